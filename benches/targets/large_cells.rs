//! The planner of cells on networks that are wide, long or dense: first plans and time limits.

use std::time::Instant;

use ptss::Network;

use crate::planner::first_plan;
use crate::process::{Scratch, median_run, peak_megabytes};
use crate::reference;
use crate::report::{at_most, greatest, memory_at_most};

/// Sensors, their period, and the file's other keys.
const STARS: [(usize, u64, &str); 4] = [
    (2000, 30_000, ""),
    (5000, 75_000, ""),
    (5000, 75_000, "frame: 60000"),
    (5000, 75_000, "channels: 16"),
];
/// Networks of the reference material, and the milliseconds for a first plan.
const OTHERS: [(&str, f64); 2] = [("line", 10_000.0), ("clique", 2000.0)];
const LIMITS_IN_SECONDS: [f64; 4] = [0.02, 0.1, 0.4, 1.0];
const RUNS: usize = 3;

pub fn run() {
    for (sensors, period, keys) in STARS {
        let name = format!("star of {sensors} {keys}");
        let file = Scratch::new(star(sensors, period, keys));
        measure(name.trim_end(), file.path(), 5000.0);
    }
    for (name, target) in OTHERS {
        if let Some(file) = reference::file(&format!("reports/planner/{name}.yaml")) {
            measure(name, &file, target);
        }
    }
}

fn measure(name: &str, file: &str, target: f64) {
    let milliseconds = first_plan(name, file).milliseconds;
    at_most(&format!("{name}: first plan"), milliseconds, target, "ms");
    let megabytes = peak_megabytes(&["plan", file, "--first", "--json"]);
    memory_at_most(name, megabytes, 400.0);

    let start = Instant::now();
    Network::load(file).unwrap();
    let loading = start.elapsed().as_secs_f64() * 1e3;
    let mut overruns = Vec::new();
    // Under cells the goal of width is that of air time.
    for goal in ["airtime", "margin"] {
        for limit in LIMITS_IN_SECONDS {
            let seconds = limit.to_string();
            let run = median_run(
                RUNS,
                &["plan", file, "--goal", goal, "--time-limit", &seconds],
            );
            overruns.push(run.milliseconds - loading - limit * 1e3);
        }
    }
    let what = format!("{name}: past the time limit");
    at_most(&what, greatest(&overruns), 300.0, "ms");
}

/// Each sensor needs 3 tries, and reports once a period, at any moment and within a period.
fn star(sensors: usize, period: u64, keys: &str) -> String {
    let mut links = String::new();
    let mut flows = String::new();
    for sensor in 0..sensors {
        let ends = format!("from: s{sensor}, to: gw");
        links += &format!("  - {{{ends}, pdr: 0.9}}\n");
        flows +=
            &format!("  - {{name: f{sensor}, {ends}, period: {period}, deadline: {period}}}\n");
    }
    format!("service: cells\n{keys}\nlinks:\n{links}flows:\n{flows}")
}
