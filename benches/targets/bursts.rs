//! The default planner on periods and bursts.

use std::fs;

use crate::planner::{FirstPlan, check_independently, first_plan};
use crate::process::{Scratch, timed};
use crate::reference;
use crate::replan::{self, MORE_RATE, SHORTER_DEADLINE};
use crate::report::{at_least, at_most, row};

/// Deadlines shrink by so many percent at a time.
const STEP: u64 = 2;

pub fn run() {
    let mut plans = Vec::new();
    for mesh in ["bremen", "grenoble", "leipzig"] {
        let name = format!("bursty/{mesh}");
        let Some(file) = reference::file(&format!("{name}.yaml")) else {
            continue;
        };
        let run = first_plan(&name, &file);
        at_most(
            &format!("{name}: first plan"),
            run.milliseconds,
            250.0,
            "ms",
        );
        replan::judge(
            &name,
            &file,
            &[MORE_RATE, SHORTER_DEADLINE, ("period", 0.8)],
            30.0,
        );

        let mut percent = 0;
        while timed(&["plan", shortened(&file, percent + STEP).path(), "--first"]).succeeded() {
            percent += STEP;
        }
        at_least(
            &format!("{name}: planned with deadlines shorter by"),
            percent as f64,
            20.0,
            "%",
        );
        let simulation = timed(&["simulate", &file, "--first"]);
        row(
            &format!("{name}: a default simulation"),
            simulation.milliseconds,
            "ms",
            "",
        );
        plans.push(FirstPlan { name, file, run });
    }
    check_independently(&plans);
}

/// Rounds up to whole slots. Otherwise one percent would take half of a deadline of 2.
fn shortened(file: &str, percent: u64) -> Scratch {
    let mut copy = String::new();
    for line in fs::read_to_string(file).unwrap().lines() {
        if let Some((before, rest)) = line.split_once("deadline: ") {
            let deadline: u64 = rest.trim_end_matches('}').parse().unwrap();
            let shorter = (deadline * 100_u64.saturating_sub(percent)).div_ceil(100);
            copy += &format!("{before}deadline: {shorter}}}");
        } else {
            copy += line;
        }
        copy.push('\n');
    }
    Scratch::new(copy)
}
