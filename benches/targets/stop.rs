//! How long commands go on past their time limit.

use std::time::{Duration, Instant};

use ptss::{Network, Options};

use crate::generated::joined;
use crate::process::{Scratch, median_run, milliseconds, timed};
use crate::reference;
use crate::report::{at_most, greatest, median, row};

/// Networks, and factors on their deadlines. The shorter ones make the search go on in vain.
const CASES: [(&str, f64); 4] = [
    ("rome-tight", 1.0),
    ("rome-tight", 0.6),
    ("aachen-large", 1.0),
    ("aachen-large", 0.3),
];
const LIMITS_IN_MILLISECONDS: [u64; 5] = [20, 60, 150, 400, 900];
const RUNS: usize = 3;
/// Each is run on each awkward network. The file's path follows the first word.
const COMMANDS: [&str; 12] = [
    "plan --json",
    "plan --goal margin",
    "plan --goal airtime",
    "plan --method ptss",
    "plan --method ptss-gm --fill",
    "plan --method round-robin",
    "plan --method exact",
    "headroom",
    "failures",
    "bounds",
    "trace",
    "simulate",
];
const COMMAND_LIMITS: [f64; 2] = [0.2, 1.0];

pub fn run() {
    reference_networks();
    for (name, text) in awkward_networks() {
        every_command(name, Scratch::new(text).path());
    }
    if let Some(file) = reference::network("field-10000") {
        every_command("field-10000", &file);
    }
}

/// Networks on which some step that comes before, within or after the search takes long.
fn awkward_networks() -> [(&'static str, String); 6] {
    let bursts = |flow: usize| {
        let period = ["997", "10007/7", "360000"][flow % 3];
        let burst = [0, 100, 5000, 0][flow % 4];
        format!(
            "period: {period}, packets: {}, burst: {burst}, deadline: 3000",
            1 + flow % 50
        )
    };
    let daily = |flow: usize| match flow % 3 {
        0 => "period: 24 h, packets: 500 MB, deadline: 24 h".into(),
        1 => "period: 100 ms, deadline: 100 ms".into(),
        _ => "rate: 1 kbit/s, deadline: 1 h".into(),
    };
    let light = |_| "rate: 3, deadline: 200".into();
    let batches = |_| "period: 97, packets: 5, deadline: 500".into();
    let free = "routing: planned, capacity: 100";
    let long_frame = "capacity: 100, frame: 65521, reserved_slots: [0, 5]";
    let units = "slot: 1 ms, packet: 1500 B, capacity: 54 Mbit/s";
    let spokes: Vec<[usize; 2]> = (1..=3000).map(|leaf| [0, leaf]).collect();
    let reports = joined(3000, |flow| {
        format!(
            "{{name: f{flow}, route: [{}, 0], rate: 0.01, deadline: 9000}},\n",
            flow + 1
        )
    });
    [
        (
            "2,000 fixed routes",
            grid(40, 2000, "capacity: 1000", light),
        ),
        ("2,000 free routes, overloaded", grid(40, 2000, free, light)),
        (
            "200 flows with bursts",
            grid(12, 200, "capacity: 100", bursts),
        ),
        ("a frame of 65,521", grid(6, 30, long_frame, batches)),
        ("daily batches", grid(4, 12, units, daily)),
        (
            "a star of 3,000",
            format!("{{capacity: 100, links: {spokes:?}, flows: [{reports}]}}"),
        ),
    ]
}

/// A square grid with flows between seeded random nodes. `keys` gives each its traffic.
fn grid(side: usize, flows: usize, settings: &str, keys: impl Fn(usize) -> String) -> String {
    let nodes = side * side;
    let mut links = Vec::new();
    for node in 0..nodes {
        if node % side > 0 {
            links.push([node - 1, node]);
        }
        if node >= side {
            links.push([node - side, node]);
        }
    }
    let flows = joined(flows, |flow| {
        let mut rng = fastrand::Rng::with_seed(flow as u64);
        let from = rng.usize(..nodes);
        let to = (from + rng.usize(1..nodes)) % nodes;
        format!(
            "{{name: f{flow}, from: {from}, to: {to}, {}}},\n",
            keys(flow)
        )
    });
    format!("{{{settings}, links: {links:?}, flows: [{flows}]}}")
}

fn every_command(name: &str, file: &str) {
    // With no schedule, `check` ends once it has loaded the file.
    let loading = median_run(RUNS, &["check", file]).milliseconds;
    let mut longest = (0.0, "");
    for command in COMMANDS {
        let overrun = overrun_of_command(command, file) - loading;
        if overrun > longest.0 {
            longest = (overrun, command);
        }
    }
    let (overrun, command) = longest;
    at_most(
        &format!("{name}: past the limit, in `{command}`"),
        overrun,
        300.0,
        "ms",
    );
    // The limit ends the planning, but a table is always written whole.
    let export = overrun_of_command("export --to csv", file) - loading;
    row("  `export --to csv`, with its writing", export, "ms", "");
}

/// The most milliseconds that a whole process takes beyond its limit.
fn overrun_of_command(command: &str, file: &str) -> f64 {
    let overruns = COMMAND_LIMITS.map(|limit| {
        let seconds = limit.to_string();
        let mut arguments: Vec<&str> = command.split(' ').collect();
        arguments.insert(1, file);
        arguments.extend(["--time-limit", &seconds]);
        timed(&arguments).milliseconds - limit * 1e3
    });
    greatest(&overruns)
}

fn reference_networks() {
    for (name, scale) in CASES {
        let Some(file) = reference::network(name) else {
            continue;
        };
        let file = reference::with_deadlines_scaled(&file, scale);
        let network = Network::load(file.path()).unwrap();

        let mut in_library = Vec::new();
        let mut as_process = Vec::new();
        for limit in LIMITS_IN_MILLISECONDS.map(Duration::from_millis) {
            if let Some(overrun) = overrun_in_library(&network, limit) {
                in_library.push(overrun);
                as_process.push(overrun_as_process(file.path(), limit));
            }
        }
        let what = format!(
            "{name}, deadlines x{scale}: past the limit, longest of {}",
            in_library.len()
        );
        at_most(&what, greatest(&in_library), 50.0, "ms");
        let what = "  as a process, with loading and printing";
        row(what, greatest(&as_process), "ms", "");
    }
}

/// The median milliseconds from the limit until `plan` returns. `None` if every run ends by itself
/// within the limit, which says nothing about stopping.
fn overrun_in_library(network: &Network, limit: Duration) -> Option<f64> {
    let options = Options::default().time_limit(limit);
    let mut overruns = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let _outcome = network.plan(&options);
        if let Some(overrun) = start.elapsed().checked_sub(limit) {
            overruns.push(milliseconds(overrun));
        }
    }
    if overruns.is_empty() {
        return None;
    }
    Some(median(&overruns))
}

/// The limit's clock starts once the file is loaded, so a whole process takes longer.
fn overrun_as_process(file: &str, limit: Duration) -> f64 {
    let seconds = limit.as_secs_f64().to_string();
    let run = median_run(RUNS, &["plan", file, "--time-limit", &seconds]);
    run.milliseconds - milliseconds(limit)
}
