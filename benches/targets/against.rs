//! This build beside another, which `PTSS_BASELINE` names: the same plans, and as soon.

use std::time::{Duration, Instant};

use serde_json::Value;

use crate::process::{BINARY, Scratch, timed, timed_program};
use crate::reference;
use crate::report::{self, at_least, at_most, mean, median, row};

const METHODS: [&str; 2] = ["auto", "ptss"];
/// This build's time to a first plan, over the baseline's.
const GREATEST_RATIO: f64 = 1.05;
/// Short runs are noisy and cheap, so pairs are timed until there are this many and the time is up.
const LEAST_PAIRS: usize = 15;
const LEAST_TIME: Duration = Duration::from_secs(4);

pub fn run() {
    let Ok(baseline) = std::env::var("PTSS_BASELINE") else {
        report::skip("PTSS_BASELINE names no other ptss binary");
        return;
    };
    let mut networks = Vec::new();
    for name in reference::all_networks() {
        if let Some(file) = reference::network(&name) {
            networks.push((name, file));
        }
    }
    if networks.is_empty() {
        return;
    }
    for method in METHODS {
        compare_plans(&baseline, &networks, method);
    }
    compare_first_plan_times(&baseline, &networks);
}

/// Each network is its name and its file.
fn compare_plans(baseline: &str, networks: &[(String, String)], method: &str) {
    let mut same = 0_u32;
    for (name, file) in networks {
        let arguments = ["plan", file, "--method", method, "--json"];
        let ours = timed(&arguments);
        let theirs = timed_program(baseline, &arguments);
        if ours.stdout.is_empty() {
            println!("{name}, {method}: no result: {}", ours.stderr);
        } else if let Some(path) = first_difference(&ours.json(), &theirs.json()) {
            println!("{name}, {method}: differs at {path}");
        } else if ours.status != theirs.status {
            println!("{name}, {method}: the exit status differs");
        } else {
            same += 1;
        }
    }
    let what = format!("{method}: networks whose JSON has all of the baseline's");
    at_least(&what, same.into(), networks.len() as f64, "");
}

/// The path of a value of theirs that ours lacks. A release may add fields, so ours may have more.
fn first_difference(ours: &Value, theirs: &Value) -> Option<String> {
    let below =
        |step: String, ours, theirs| Some(format!(".{step}{}", first_difference(ours, theirs)?));
    match (ours, theirs) {
        (Value::Object(_), Value::Object(fields)) => fields
            .iter()
            .find_map(|(key, value)| below(key.clone(), &ours[key], value)),
        (Value::Array(own), Value::Array(items)) if own.len() == items.len() => {
            (0..items.len()).find_map(|index| below(index.to_string(), &own[index], &items[index]))
        }
        _ if ours == theirs => None,
        _ => Some(String::new()),
    }
}

fn compare_first_plan_times(baseline: &str, networks: &[(String, String)]) {
    // How a file lies in the page cache changes its start-up by a tenth, so both are copied alike.
    let our_copy = Scratch::copy_of(BINARY);
    let their_copy = Scratch::copy_of(baseline);
    let ours = our_copy.path();
    let baseline = their_copy.path();
    let mut logarithms = Vec::new();
    for (name, file) in networks {
        let arguments = ["plan", file, "--first", "--json"];
        // These untimed runs also bring both programs and the file into memory.
        if !timed_program(ours, &arguments).succeeded()
            || !timed_program(baseline, &arguments).succeeded()
        {
            report::miss(&format!("{name}: one of the two has no first plan"));
            continue;
        }
        let pairs = interleaved(ours, baseline, &arguments);
        let ratios: Vec<f64> = pairs.iter().map(|pair| pair.ours / pair.theirs).collect();
        let theirs: Vec<f64> = pairs.iter().map(|pair| pair.theirs).collect();
        let what = format!(
            "{name}: first plan over the baseline's {:.1} ms, {} pairs",
            median(&theirs),
            pairs.len()
        );
        let ratio = median(&ratios);
        at_most(&what, ratio, GREATEST_RATIO, "x");
        logarithms.push(ratio.ln());
    }
    row("geometric mean of these", mean(&logarithms).exp(), "x", "");
}

/// The milliseconds of two runs, one straight after the other, so that both meet the same load.
struct Pair {
    ours: f64,
    theirs: f64,
}

fn interleaved(ours: &str, baseline: &str, arguments: &[&str]) -> Vec<Pair> {
    let time_ours = || timed_program(ours, arguments).milliseconds;
    let time_theirs = || timed_program(baseline, arguments).milliseconds;
    let start = Instant::now();
    let mut pairs = Vec::new();
    while pairs.len() < LEAST_PAIRS || start.elapsed() < LEAST_TIME {
        // They take turns to go first, in case that favours one.
        if pairs.len().is_multiple_of(2) {
            let ours = time_ours();
            let theirs = time_theirs();
            pairs.push(Pair { ours, theirs });
        } else {
            let theirs = time_theirs();
            let ours = time_ours();
            pairs.push(Pair { ours, theirs });
        }
    }
    pairs
}
