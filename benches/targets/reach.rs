//! How hard a network the default planner still solves.

use fastrand::Rng;

use crate::generated::joined;
use crate::planner::WHOLE_RUN_TARGET;
use crate::process::{Scratch, Timed, timed};
use crate::reference::{self, MESHES};
use crate::report::{at_least, at_most, greatest, row};

/// Deadlines shrink by so many percent at a time.
const STEP: u32 = 5;
const STARS: u32 = 100;

/// Shortens all deadlines until the default effort fails, and times that last run.
pub fn shorter_deadlines() {
    for mesh in MESHES {
        let name = format!("{mesh}-tight");
        let Some(file) = reference::network(&name) else {
            continue;
        };
        let (percent, run) = first_failure(&file);
        let what = format!("{name}: planned with deadlines shorter by");
        let reached = f64::from(percent - STEP);
        if mesh == "grid" {
            row(&what, reached, "%", "");
        } else {
            at_least(&what, reached, 10.0, "%");
        }

        let outcome = run.json();
        let verdict = outcome["verdict"].as_str().unwrap();
        let ways = outcome["ways_out"].as_array().unwrap().len();
        let what = format!("{name} at {percent}%: {verdict}, and {ways} ways out");
        at_most(&what, run.milliseconds, WHOLE_RUN_TARGET, "ms");
    }
}

/// The least percentage off all deadlines that leaves no plan, and the run that found none.
fn first_failure(file: &str) -> (u32, Timed) {
    let mut percent = STEP;
    loop {
        let scale = 1.0 - f64::from(percent) / 100.0;
        let tighter = reference::with_deadlines_scaled(file, scale);
        let run = timed(&["plan", tighter.path(), "--first", "--json"]);
        if !run.succeeded() {
            return (percent, run);
        }
        percent += STEP;
    }
}

pub fn random_grids() {
    /// The column of `sweep --csv` that counts the sets with a plan.
    const PLANNED: usize = 4;

    for (load, deadline) in [(0.7, 16), (0.95, 24), (1.0, 30)] {
        let line =
            format!("sweep --loads {load} --deadlines {deadline} --methods auto --effort 1 --csv");
        let arguments: Vec<&str> = line.split(' ').collect();
        let run = timed(&arguments);
        let mut table = csv::Reader::from_reader(run.stdout.as_slice());
        let only_row = table.records().next().unwrap().unwrap();
        let planned = only_row[PLANNED].parse().unwrap();
        let what = format!("4x4 grid at load {load}, deadline {deadline}: sets planned of 100");
        at_least(&what, planned, 95.0, "");
    }
}

pub fn pinwheels() {
    let mut rng = Rng::with_seed(1);
    let mut times = Vec::new();
    let mut decided = 0_u32;
    for _ in 0..STARS {
        let file = Scratch::new(star(&dense_deadlines(&mut rng)));
        let run = timed(&["plan", file.path(), "--json"]);
        if run.json()["verdict"] != "not-found" {
            decided += 1;
        }
        times.push(run.milliseconds);
    }
    let what = format!("dense stars planned or refuted, of {STARS}");
    at_least(&what, decided.into(), STARS.into(), "");
    at_most("the slowest of them", greatest(&times), 1000.0, "ms");
}

/// Deadlines that are too dense for any known rule, and multiply to at most 5 million.
fn dense_deadlines(rng: &mut Rng) -> Vec<f64> {
    loop {
        let mut deadlines = Vec::new();
        for _ in 0..rng.usize(3..=8) {
            // The cube makes most deadlines short, and a few long.
            let skewed = rng.f64().powi(3) * 60.0;
            let even = rng.f64() * 6.0;
            deadlines.push((2.0 + skewed + even).floor());
        }
        let product: f64 = deadlines.iter().product();
        let density: f64 = deadlines.iter().map(|deadline| 1.0 / deadline).sum();
        if product <= 5e6 && (0.88..=1.0).contains(&density) {
            return deadlines;
        }
    }
}

/// A star with a flow of next to no rate from each leaf to the hub.
fn star(deadlines: &[f64]) -> String {
    let links = joined(deadlines.len(), |leaf| format!("[n{leaf}, hub], "));
    let flows = joined(deadlines.len(), |leaf| {
        let deadline = deadlines[leaf];
        format!("- {{name: f{leaf}, route: [n{leaf}, hub], rate: 1e-6, deadline: {deadline}}}\n")
    });
    format!("capacity: 1\nlinks: [{links}]\nflows:\n{flows}")
}
