mod cells;

use super::*;
use crate::model::{FrameLimit, Interference, Network, Rational, Source};

fn read(text: &str) -> Network {
    load(text, "test.yaml").unwrap_or_else(|error| panic!("{error}"))
}

/// Each error as `line:column message`.
fn errors(text: &str) -> Vec<String> {
    let mut located = Vec::new();
    for error in load(text, "test.yaml").unwrap_err().diagnostics {
        let Point { line, column } = error.span.start;
        located.push(format!("{}:{} {}", line + 1, column + 1, error.message));
    }
    located
}

#[test]
fn every_key_is_read() {
    let network = read(
        "version: 1
name: Two hops
interference: 2
capacity: 100
max_frame: 64
nodes: {a: {x: 0, y: -1.5}}
links: [[a, b], {from: b, to: c, capacity: 40}, {from: c, to: d, directed: true, enabled: false}]
flows:
  - {name: video, from: a, to: c, rate: 0.1, deadline: 10, priority: 2}
  - {name: alarm, route: [c, b, a], rate: 1/4, deadline: 10, slices: 4}
  - {name: later, route: [c, d], rate: 1, deadline: 10, enabled: false}
schedule: [[a -> b], [], [[c, b]]]",
    );
    assert_eq!(network.interference, Interference::Hops(2));
    assert_eq!(network.frame, FrameLimit::AtMost(64));
    let capacities: Vec<_> = network
        .links
        .iter()
        .map(|link| (link.capacity.to_u64().unwrap(), link.enabled))
        .collect();
    assert_eq!(
        capacities,
        [
            (100, true),
            (100, true),
            (40, true),
            (40, true),
            (100, false)
        ]
    );
    assert_eq!(
        network.route_names(&network.flows[0].route),
        ["a", "b", "c"]
    );
    assert_eq!(network.flows[0].source.rate, Rational::ratio(1, 10));
    assert_eq!(network.flows[0].priority, 2);
    assert_eq!(network.flows[1].slices, Some(vec![4.into(); 2]));
    assert_eq!(network.disabled_flows[..], ["later"]);
    let schedule = network.schedule.unwrap();
    let slot_sizes: Vec<usize> = schedule.slots().iter().map(Vec::len).collect();
    assert_eq!(slot_sizes, [1, 0, 1]);
}

#[test]
fn names_are_text_as_typed() {
    let network =
        read("capacity: 1\nlinks: [[1, 010], [1e3, no], [10.0.0.1, 02:00:00:00:00:01], [null, ~]]");
    let names: Vec<_> = network
        .nodes
        .iter()
        .map(|node| node.name.as_str())
        .collect();
    assert_eq!(
        names,
        [
            "1",
            "010",
            "1e3",
            "no",
            "10.0.0.1",
            "02:00:00:00:00:01",
            "null",
            "~"
        ]
    );
}

#[test]
fn merges_case_quotes_and_markers_change_nothing() {
    let clean =
        "capacity: 10\nlinks: [[a, b]]\nflows: [{name: f, from: a, to: b, rate: 1, deadline: 10}]";
    let dressed = "\u{feff}---
x-base: &base {rate: '1', deadline: 99}
Capacity: 10.0
INTERFERENCE: Primary
links: [[a, b]]
flows: [{<<: *base, Name: f, from: a, to: b, deadline: 10.0, enabled: True}]
...
";
    assert_eq!(read(dressed), read(clean));
}

#[test]
fn a_deadline_rounds_down_to_whole_slots() {
    let network = read(
        "slot: 2 ms
capacity: 1
links: [[a, b]]
flows: [{name: f, from: a, to: b, rate: 50 packets/s, deadline: 41.9 ms}]",
    );
    assert_eq!(network.flows[0].deadline, 20);
    assert_eq!(network.flows[0].source.rate, Rational::ratio(1, 10));
}

/// A file of one flow, on line 5, with these keys beside its name, ends and deadline.
fn with_source(keys: &str) -> String {
    format!(
        "slot: 10 ms\npacket: 127 B\ncapacity: 254 B/5 ms\nlinks: [[a, b]]
flows: [{{name: f, from: a, to: b, deadline: 9, {keys}}}]"
    )
}

#[test]
fn sources_are_read_exactly() {
    let fluid = |packets: u32, slots: u32| Source::fluid(Rational::ratio(packets, slots));
    let periodic =
        |slots: &str, packets: u32| Source::periodic(&slots.parse().unwrap(), packets.into());
    for (keys, source) in [
        ("rate: 1 packet/5 s", fluid(1, 500)),
        ("rate: 127 B/10 ms", fluid(1, 1)),
        ("rate: 1/4, burst: 0", fluid(1, 4)),
        ("rate: 2, burst: 381 B", fluid(2, 1).with_burst(3.into())),
        ("period: 5 s", periodic("500", 1)),
        ("period: 25 ms, packets: 254 B", periodic("5/2", 2)),
        (
            "period: 1/3, packets: 4 packets, burst: 0 B",
            periodic("1/3", 4),
        ),
        (
            "period: 8 slots, burst: 2",
            periodic("8", 1).with_burst(2.into()),
        ),
        ("period: 4, <<: {rate: 1}", periodic("4", 1)),
        ("rate: 1, <<: {period: 4, packets: 2}", fluid(1, 1)),
        ("packets: 2, <<: [{period: 4}, {rate: 1}]", periodic("4", 2)),
    ] {
        let network = read(&with_source(keys));
        assert_eq!(network.flows[0].source, source, "{keys}");
        assert_eq!(network.links[0].capacity, 4.into());
    }
}

#[test]
fn a_source_that_is_unclear_gets_one_error() {
    for (keys, message) in [
        ("rate: 1, period: 4", "both a `rate` and a `period`"),
        ("<<: {rate: 1, period: 4}", "both a `rate` and a `period`"),
        ("rate: 1, packets: 4", "`packets` needs a `period`"),
        ("packets: 4", "no `rate` or `period`"),
        ("burst: 4", "no `rate` or `period`"),
        ("perid: 4", "unknown key `perid`"),
        ("period: 0", "period `0` is not above zero"),
        ("period: 4 B", "no time"),
        ("period: 4, packets: 0", "packets `0` is not above zero"),
        ("period: 4, packets: 2 Mbit/s", "is a rate"),
        ("rate: 1, burst: -1", "burst `-1` is below zero"),
        ("rate: 1, burst: 5 ms", "no size"),
        ("rate: 5 s", "is a time, and not a rate"),
    ] {
        let errors = errors(&with_source(keys));
        assert!(
            errors.len() == 1 && errors[0].contains(message),
            "{keys}: {errors:?}"
        );
    }
}

#[test]
fn a_flow_has_one_destination() {
    let text = with_source("rate: 1").replace("to: b", "to: [a, b]");
    assert_eq!(
        errors(&text),
        ["5:32 a flow has one destination, and this is a list"]
    );
}

#[test]
fn one_pass_reports_every_error() {
    let text = "capacty: 5
links: [{from: gate, to: b, capacity: 0}, {from: c, to: d, capacity: .inf}]
flows:
  - {name: f, from: gaet, to: b, rate: -1, deadline: 5}
  - {name: f, route: [gate, c], rate: 9,5, deadline: 5}
  - {name: g, route: [gate, b, gate], rate: 1, rate: 2, deadline: 5}
  - {name: h, from: b, to: d, rate: 1}";
    let expected = [
        "1:1 unknown key `capacty` in the file",
        "2:39 capacity `0` is not above zero",
        "2:70 capacity `.inf` is not finite",
        "4:21 unknown node `gaet`",
        "4:40 rate `-1` is not above zero",
        "5:12 duplicate name: line 4 has a flow `f` already",
        "5:29 there is no link from `gate` to `c`",
        "5:39 the comma in `9,5` ends the value, inside braces",
        "6:32 the route passes through `gate` twice",
        "6:48 duplicate key `rate`",
        "7:5 this flow has no `deadline`",
        "7:28 there is no path from `b` to `d`",
    ];
    assert_eq!(errors(text), expected);
}

#[test]
fn a_report_shows_the_line_and_the_mend() {
    let text = "capacity: 1
links: [[東, gate]]
flows: [{name: 東, route: [gaet, 東], rate: 1, deadline: 1}]";
    let error = load(text, "n.yaml");
    let expected = "n.yaml:3:27: unknown node `gaet`
  3 | flows: [{name: 東, route: [gaet, 東], rate: 1, deadline: 1}]
    |                            ^^^^
    = did you mean `gate`?";
    assert_eq!(error.unwrap_err().to_string(), expected);
}

#[test]
fn aliases_cannot_blow_up() {
    let mut text = "x-0: &a0 [aaaaaaaaaaaaaaaa]\n".to_owned();
    for level in 1..12 {
        let aliases = vec![format!("*a{}", level - 1); 9].join(", ");
        text += &format!("x-{level}: &a{level} [{aliases}]\n");
    }
    assert!(errors(&text)[0].contains("over 64 MB"));
}

#[test]
fn what_an_editor_hides_is_named() {
    assert_eq!(
        errors("capacity:\u{a0}1\nlinks: []"),
        ["1:10 this is a no-break space"]
    );
    assert_eq!(
        errors("```yaml\nlinks: []\n```"),
        ["1:1 this is a Markdown fence"]
    );
    assert_eq!(
        errors("links:\n\t- [a, b]"),
        ["2:2 this line is indented with a tab"]
    );
}

#[test]
fn each_error_on_a_long_line_shows_its_own_surroundings() {
    let text = format!(
        "capacity: 1\nlinks: [[a, a],{0}[b, b],{0}[c, c]]",
        " ".repeat(200)
    );
    let report = load(&text, "").unwrap_err().to_string();
    let shown: Vec<&str> = report
        .lines()
        .filter_map(|line| line.strip_prefix("  2 | "))
        .map(str::trim)
        .collect();
    assert_eq!(shown, ["links: [[a, a],", "[b, b],", "[c, c]]"]);
}
