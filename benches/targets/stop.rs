//! How long planning goes on past its time limit. Nothing is subtracted but the limit.

use std::time::{Duration, Instant};

use ptss::{Network, Options};

use crate::process::{median_run, milliseconds};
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

pub fn run() {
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
