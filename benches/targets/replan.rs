//! Planning again from a finished plan, after one flow gets 20% more rate or a 20% shorter
//! deadline.

use std::time::Instant;

use ptss::{Network, Options, Verdict};

use crate::process::{Scratch, milliseconds, timed};
use crate::reference;
use crate::report::{self, at_most, greatest, mean, median, row};

/// So many flows are changed, one at a time.
const EDITS: usize = 30;
/// A key that changes, and its factor.
pub type Change = (&'static str, f64);
pub const MORE_RATE: Change = ("rate", 1.2);
pub const SHORTER_DEADLINE: Change = ("deadline", 0.8);

/// What is measured of an edit that is not proved impossible. A proof can come before any planning,
/// so its time would flatter the median. A search in vain counts, with all of its time.
#[derive(Default)]
struct Replans {
    in_library: Vec<f64>,
    as_process: Vec<f64>,
    /// For each that ended in a plan, the share of its slots that changed.
    changed: Vec<f64>,
}

pub fn run() {
    for name in reference::small_networks() {
        let Some(file) = reference::network(&name) else {
            continue;
        };
        judge(&name, &file, &[MORE_RATE, SHORTER_DEADLINE], 20.0);
    }
}

/// Makes each change in turn, to the first flow that has its key, then to the second, and so on.
pub fn judge(name: &str, file: &str, changes: &[Change], target: f64) {
    match measure(file, changes) {
        Some(replans) => print_rows(name, &replans, target),
        None => report::miss(&format!("{name} has no plan to start from")),
    }
}

fn measure(file: &str, changes: &[Change]) -> Option<Replans> {
    let finished = Network::load(file).unwrap().plan(&Options::default());
    let options = Options::default().start_from(&finished.plan()?);
    let saved = Scratch::new(finished.to_json());

    let mut replans = Replans::default();
    for edit in 0..EDITS {
        let (key, scale) = changes[edit % changes.len()];
        let flow = edit / changes.len();
        let edited = reference::scaled(file, key, scale, |index| index == flow);

        let start = Instant::now();
        let outcome = Network::load(edited.path()).unwrap().plan(&options);
        let elapsed = start.elapsed();
        if outcome.verdict() == Verdict::Impossible {
            continue;
        }
        replans.in_library.push(milliseconds(elapsed));

        let run = timed(&["plan", edited.path(), "--from", saved.path(), "--json"]);
        replans.as_process.push(run.milliseconds);
        if run.succeeded() {
            let plan = run.json();
            let slots = plan["changes"]["slots"].as_f64().unwrap();
            let frame = plan["frame"].as_f64().unwrap();
            replans.changed.push(slots / frame);
        }
    }
    Some(replans)
}

fn print_rows(name: &str, replans: &Replans, target: f64) {
    let counted = replans.in_library.len();
    let what = format!("{name}: load and replan in the library, median of {counted}");
    at_most(&what, median(&replans.in_library), target, "ms");
    row("  the longest", greatest(&replans.in_library), "ms", "");

    let what = "  as a process, from JSON to JSON, median";
    row(what, median(&replans.as_process), "ms", "");

    let planned = replans.changed.len();
    let verdicts = format!(
        "{planned} planned, {} not found, {} impossible and left out",
        counted - planned,
        EDITS - counted
    );
    let percent = mean(&replans.changed) * 100.0;
    row("  slots changed, mean", percent, "%", &verdicts);
}
