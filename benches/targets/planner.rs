//! The default planner's speed, and the width of its slices.

use crate::process::{Scratch, Timed, median_run, peak_megabytes, timed, timed_program};
use crate::reference::{self, LARGE, MESHES};
use crate::report::{self, at_least, at_most, memory_at_most, row};

/// The milliseconds in which the default effort ends on up to 150 nodes, plan or no plan.
pub const WHOLE_RUN_TARGET: f64 = 2000.0;

/// A run that ends without a plan is a miss, however quick.
pub fn first_plan(name: &str, file: &str) -> Timed {
    let run = median_run(5, &["plan", file, "--first", "--json"]);
    if !run.succeeded() {
        report::miss(&format!("{name} has no first plan"));
    }
    run
}

/// In milliseconds.
fn first_plan_target(name: &str) -> f64 {
    if name == "field-10000" {
        2000.0
    } else if LARGE.contains(&name) {
        1000.0
    } else if name.starts_with("grid") {
        20.0
    } else {
        250.0
    }
}

pub fn first_plans() {
    let mut plans = Vec::new();
    for name in reference::all_networks() {
        let Some(file) = reference::network(&name) else {
            continue;
        };
        let run = first_plan(&name, &file);
        let what = format!("{name}: first plan");
        at_most(&what, run.milliseconds, first_plan_target(&name), "ms");
        plans.push(FirstPlan { name, file, run });
    }
    check_independently(&plans);
    growth(&plans);
}

pub struct FirstPlan {
    pub name: String,
    pub file: String,
    pub run: Timed,
}

pub fn check_independently(plans: &[FirstPlan]) {
    let Some(checker) = reference::file("tools/check_plan.py") else {
        return;
    };
    let mut accepted = 0_u32;
    for plan in plans {
        let saved = Scratch::new(&plan.run.stdout);
        let check = timed_program("python3", &["-B", &checker, &plan.file, saved.path()]);
        if check.succeeded() {
            accepted += 1;
        } else {
            let stdout = String::from_utf8_lossy(&check.stdout);
            println!("{}: {stdout}{}", plan.name, check.stderr);
        }
    }
    let what = "networks accepted by the independent checker";
    at_least(what, accepted.into(), plans.len() as f64, "");
}

/// What ten times the nodes and flows cost.
fn growth(plans: &[FirstPlan]) {
    let named = |name: &str| plans.iter().find(|plan| plan.name == name);
    let Some(small) = named("field-1000") else {
        return;
    };
    let Some(large) = named("field-10000") else {
        return;
    };
    let ratio = large.run.milliseconds / small.run.milliseconds;
    at_most("field-10000 over field-1000", ratio, 15.0, "x");
    let peak = peak_megabytes(&["plan", &large.file, "--first", "--json"]);
    memory_at_most("field-10000", peak, 400.0);
}

pub fn finished_plans() {
    for name in reference::all_networks() {
        let Some(file) = reference::network(&name) else {
            continue;
        };
        let run = timed(&["plan", &file, "--json"]);
        if !run.succeeded() {
            report::miss(&format!("{name} has no plan"));
            continue;
        }
        let plan = run.json();
        let width = plan["total_slice_width"]["value"].as_f64().unwrap();
        let bound = plan["slice_width_bound"]["value"].as_f64().unwrap();
        let what = format!("{name}: width over the bound, frame {}", plan["frame"]);
        if name.ends_with("easy") {
            at_most(&what, width / bound, 1.05, "x");
        } else {
            row(&what, width / bound, "x", "");
        }

        let what = format!("{name}: finished run");
        if LARGE.contains(&name.as_str()) {
            row(&what, run.milliseconds, "ms", "");
        } else {
            at_most(&what, run.milliseconds, WHOLE_RUN_TARGET, "ms");
        }
    }
}

/// Needs Python with `ortools`, and takes up to a minute for each network.
pub fn against_cp_sat() {
    /// CP-SAT has to be told a frame length that works, for each of [`MESHES`].
    const FRAMES: [&str; 5] = ["8", "21", "36", "20", "36"];

    let Some(script) = reference::file("tools/cpsat_baseline.py") else {
        return;
    };
    for (mesh, frame) in MESHES.into_iter().zip(FRAMES) {
        let name = format!("{mesh}-tight");
        let Some(file) = reference::network(&name) else {
            continue;
        };
        let solver = timed_program("python3", &["-B", &script, &file, frame]);
        let answer = String::from_utf8(solver.stdout).unwrap();
        let Some((status, seconds)) = answer.trim().split_once(' ') else {
            report::skip("CP-SAT did not run: `pip install ortools pyyaml` first");
            return;
        };
        let solver_milliseconds = seconds.parse::<f64>().unwrap() * 1e3;
        let factor = solver_milliseconds / first_plan(&name, &file).milliseconds;
        let target = if mesh == "grid" { 100.0 } else { 200.0 };
        let what = format!("{name}: faster than CP-SAT ({status}, {seconds} s)");
        at_least(&what, factor, target, "x");
    }
}

pub fn paper_sweep() {
    let run = timed(&["sweep", "--paper", "--csv"]);
    assert!(run.succeeded(), "{}", run.stderr);
    let seconds = run.milliseconds / 1e3;
    at_most("the paper's experiment, extended", seconds, 300.0, "s");
}
