//! What ways out and headroom print is typed into the file, which must then have a plan.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::{assert_contains, items, piped};

/// Each with the microseconds that it takes, as a fraction.
const SLOTS: [(&str, u64, u64); 4] = [
    ("625 us", 625, 1),
    ("1/3 ms", 1000, 3),
    ("7.8125 ms", 15_625, 2),
    ("10 ms", 10_000, 1),
];

#[derive(Clone)]
struct Flow {
    route: &'static str,
    /// `rate` or `period`.
    key: &'static str,
    traffic: String,
    deadline: String,
    /// Further keys, each after a comma.
    rest: String,
}

#[derive(Clone)]
struct File {
    head: String,
    flows: Vec<Flow>,
}

impl File {
    /// A line of three links that is mostly overloaded or too slow.
    fn random(rng: &mut Rng, has_cells: bool) -> Self {
        let (slot, microseconds, parts) = SLOTS[rng.usize(..SLOTS.len())];
        let time = |slots: u64| format!("{}/{parts} us", slots * microseconds);
        let mut head = format!("slot: {slot}\npacket: 127 B\nmax_frame: 24\n");
        head += if has_cells {
            "service: cells\nreliability: 0.99\n"
        } else {
            "capacity: 3\n"
        };
        head += "links: [[a, b], {from: b, to: c, pdr: 0.97}, [c, d]]\n";
        let mut flows = Vec::new();
        for _ in 0..rng.usize(1..=3) {
            let mut flow = Flow {
                route: ["a, b", "a, b, c", "d, c, b"][rng.usize(..3)],
                key: "period",
                traffic: time(rng.u64(3..15)),
                deadline: time(rng.u64(1..20)),
                rest: String::new(),
            };
            if has_cells && rng.bool() {
                flow.rest += ", offset: auto";
            } else if !has_cells && rng.bool() {
                flow.rest += &format!(", packets: {}", rng.u32(1..30));
            } else if !has_cells {
                flow.key = "rate";
                let kilobits = rng.u64(200_000..2_000_000) * parts / microseconds;
                flow.traffic = format!("{kilobits} kbit/s");
            }
            flows.push(flow);
        }
        Self { head, flows }
    }

    fn text(&self) -> String {
        let mut text = format!("{}flows:\n", self.head);
        for (index, flow) in self.flows.iter().enumerate() {
            text += &format!(
                "  - {{name: f{index}, route: [{}], {}: {}, deadline: {}{}}}\n",
                flow.route, flow.key, flow.traffic, flow.deadline, flow.rest
            );
        }
        text
    }

    fn flow(&mut self, name: &str) -> &mut Flow {
        &mut self.flows[name[1..].parse::<usize>().unwrap()]
    }

    /// Makes one part of a way out's message, such as `raise 1 deadline: f0 from 5 ms to 6 ms`.
    fn follow(&mut self, words: &str) {
        if let Some(rest) = words.strip_prefix("scale all rates by ") {
            return self.scale_rates(fraction(rest.split(' ').next().unwrap()));
        }
        let (action, list) = words.split_once(": ").unwrap();
        for item in list.split(", ").flat_map(|item| item.split(" and ")) {
            let flow = self.flow(item.split(' ').next().unwrap());
            let after_to = |text: &str| text.rsplit_once(" to ").unwrap().1.to_owned();
            if action.starts_with("drop") {
                flow.rest += ", enabled: false";
            } else if action.contains("reliability") {
                flow.rest += &format!(", reliability: {}", after_to(action));
            } else if action.contains("deadline") {
                flow.deadline = after_to(item);
            } else {
                flow.traffic = after_to(item);
            }
        }
    }

    fn scale_rates(&mut self, [numerator, denominator]: [u128; 2]) {
        for flow in &mut self.flows {
            flow.traffic = match flow.key {
                "rate" => scaled(&flow.traffic, [numerator, denominator]),
                _ => scaled(&flow.traffic, [denominator, numerator]),
            };
        }
    }

    /// Takes what a line of `headroom` says was planned. Returns what that is about, if anything.
    fn take_room(&mut self, line: &str) -> Option<String> {
        let (what, rest) = line.split_once(": planned at ")?;
        let planned = rest.split(';').next().unwrap();
        let (figure, value) = planned.split_once(" (").unwrap_or((planned, ""));
        let value = value.trim_end_matches(')').rsplit("every ").next().unwrap();
        let [numerator, denominator] = fraction(figure.trim_start_matches('x'));
        match what {
            "all rates" => self.scale_rates([numerator, denominator]),
            "all periods" => self.scale_rates([denominator, numerator]),
            "all deadlines" => {
                for flow in &mut self.flows {
                    flow.deadline = scaled(&flow.deadline, [numerator, denominator]);
                }
            }
            "the reliability of every flow" => {
                self.head = self.head.replace("0.99\n", &format!("{figure}\n"));
            }
            "the rate of f0" | "the period of f0" => self.flows[0].traffic = value.into(),
            "the deadline of f0" => self.flows[0].deadline = value.into(),
            "the reliability of f0" => self.flows[0].rest += &format!(", reliability: {figure}"),
            _ => panic!("{line}"),
        }
        Some(what.into())
    }

    #[track_caller]
    fn assert_has_plan(&self, printed: &str) {
        let run = piped(&["plan", "-", "--first"], self.text());
        let (text, stdout, stderr) = (self.text(), run.stdout, run.stderr);
        assert_eq!(run.status, 0, "{printed}\n{text}{stdout}{stderr}");
    }
}

/// `3`, `0.25` or `1/4`.
fn fraction(text: &str) -> [u128; 2] {
    if let Some((numerator, denominator)) = text.split_once('/') {
        return [numerator, denominator].map(|part| part.parse().unwrap());
    }
    let places = text.split_once('.').map_or(0, |(_, rest)| rest.len());
    let digits = text.replace('.', "").parse().unwrap();
    [digits, 10_u128.pow(places as u32)]
}

/// A value with a unit, times a fraction.
fn scaled(value: &str, scale: [u128; 2]) -> String {
    let (number, unit) = value.split_once(' ').unwrap();
    let [numerator, denominator] = fraction(number);
    format!("{}/{} {unit}", numerator * scale[0], denominator * scale[1])
}

#[test]
fn each_way_out_works_as_it_is_printed() {
    let mut rng = Rng::with_seed(1);
    let mut kinds = BTreeSet::new();
    for case in 0..30 {
        let file = File::random(&mut rng, case % 2 == 0);
        let arguments = ["plan", "-", "--first", "--json", "--effort", "0.1"];
        for way in items(&piped(&arguments, file.text()).json()["ways_out"]) {
            let message = way["message"].as_str().unwrap();
            let mut changed = file.clone();
            for part in message.split("; and ") {
                changed.follow(part);
            }
            changed.assert_has_plan(message);
            kinds.insert(way["kind"].as_str().unwrap().to_owned());
        }
    }
    assert_eq!(kinds.len(), 6, "{kinds:?}");
}

#[test]
fn each_headroom_works_as_it_is_printed() {
    let mut rng = Rng::with_seed(2);
    let mut kinds = BTreeSet::new();
    for case in 0..16 {
        let file = File::random(&mut rng, case % 2 == 0);
        let mut arguments = vec!["headroom", "-", "--effort", "0.05"];
        if case % 4 < 2 {
            arguments.extend(["--flow", "f0"]);
        }
        for line in piped(&arguments, file.text()).stdout.lines() {
            let mut changed = file.clone();
            if let Some(kind) = changed.take_room(line) {
                changed.assert_has_plan(line);
                kinds.insert(kind);
            }
        }
    }
    assert_eq!(kinds.len(), 8, "{kinds:?}");
}

#[test]
fn figures_are_not_rounded() {
    // 3 packets over a link of one a slot take 3 slots.
    let batch = "{slot: 7.8125 ms, capacity: 1, links: [[a, b]],
        flows: [{name: f, from: a, to: b, period: 1 s, packets: 3, deadline: 2}]}";
    let report = piped(&["plan", "-"], batch).stdout;
    assert_contains(&report, "f from 15.625 ms to 23.4375 ms");

    // Two hops that share a node take two slots of each period.
    let timed = "{service: cells, max_frame: 18, links: [[a, b], [b, c]],
        flows: [{name: f, from: a, to: c, period: 18, offset: 0, deadline: 2}]}";
    let report = piped(&["headroom", "-"], timed).stdout;
    assert_contains(&report, "planned at x1/9 (the shortest 2 slots)");
}

#[test]
fn cells_are_offered_only_if_the_file_then_loads() {
    for (link, flow, loads) in [
        ("", "{name: g, enabled: false}", true),
        (
            "",
            "{name: g, route: [a, b], period: 9, packets: 50 B, deadline: 9}",
            true,
        ),
        (
            "",
            "{name: g, route: [a, b], period: 9, packets: 0.5, deadline: 9}",
            false,
        ),
        (
            "",
            "{name: g, route: [a, b], period: 9, deadline: 9, slices: 1}",
            false,
        ),
        ("", "{name: g, enabled: false, slices: 1}", false),
        (
            "{from: b, to: c, capacity: 0.5}",
            "{name: g, enabled: false}",
            false,
        ),
    ] {
        let text = format!(
            "packet: 100 B\nwhole_packets: true\ncapacity: 1\nlinks: [[a, b], {link}]\nflows:
  - {{name: e, route: [a, b], period: 9, deadline: 9}}
  - {{name: f, route: [a, b], period: 9, deadline: 9}}
  - {flow}\n"
        );
        let report = piped(&["plan", "-"], &text).stdout;
        assert_eq!(report.contains("service: cells"), loads, "{text}{report}");
        let as_cells = piped(&["plan", "-", "--first"], text + "service: cells");
        assert_eq!(as_cells.status, if loads { 0 } else { 2 });
    }
}
