//! The planner of cells, beside the prototype's figures in the reference material.

use std::fs;

use crate::planner::{FirstPlan, check_independently, first_plan};
use crate::process::{Scratch, peak_megabytes, timed};
use crate::reference;
use crate::report::{self, at_least, at_most, mean, memory_at_most, row};

/// Each topology's base periods for its three kinds of flows. The files stand at these.
const PROTOTYPE: [(&str, [u64; 3]); 4] = [
    ("kiel", [49, 20, 33]),
    ("marina", [57, 22, 30]),
    ("corridors", [108, 48, 39]),
    ("hall", [106, 12, 36]),
];
const KINDS: [&str; 3] = ["collect", "loops", "plant"];
const FIELD_PERIOD: u64 = 1166;
/// The reliability of MASTER's six flows, and the prototype's frame for it.
const SIX_FLOWS: [(&str, u64); 3] = [("0.955", 10), ("0.988", 13), ("0.99998", 25)];

pub fn run() {
    let mut plans = Vec::new();
    let mut savings = Vec::new();
    for (topology, bases) in PROTOTYPE {
        for (kind, base) in KINDS.into_iter().zip(bases) {
            let Some(plan) = timed_plan(&format!("{topology}-{kind}"), 100.0) else {
                return;
            };
            let text = fs::read_to_string(&plan.file).unwrap();
            let least = least_base(&text, base);
            at_most(
                &format!("{}: least base period", plan.name),
                least as f64,
                base as f64,
                "slots",
            );
            row(
                "  none is shorter than",
                proved_limit(&text, base, least) as f64,
                "slots",
                "",
            );
            savings.push(100.0 * (1.0 - least as f64 / base as f64));
            plans.push(plan);
        }
    }
    at_least(
        "shorter than the prototype's, mean",
        mean(&savings),
        5.0,
        "%",
    );
    if let Some(field) = timed_plan("field-collect", 2000.0) {
        memory_at_most(
            "field-collect",
            peak_megabytes(&["plan", &field.file, "--first", "--json"]),
            200.0,
        );
        let file = rescaled(&fs::read_to_string(&field.file).unwrap(), FIELD_PERIOD, 450);
        let run = timed(&["plan", file.path(), "--first"]);
        if !run.succeeded() {
            report::miss("field-collect has no plan at a period of 450");
        }
        row(
            "field-collect at a period of 450",
            run.milliseconds,
            "ms",
            "",
        );
        plans.push(field);
    }
    if let Some(six) = timed_plan("kiel-six", 100.0) {
        let text = fs::read_to_string(&six.file).unwrap();
        for (reliability, target) in SIX_FLOWS {
            let text = text
                .replace("reliability: 0.988", &format!("reliability: {reliability}"))
                .replace(": 13", &format!(": {target}"));
            let what = format!("MASTER's six flows at {reliability}: least frame");
            at_most(
                &what,
                least_base(&text, target) as f64,
                target as f64,
                "slots",
            );
        }
        plans.push(six);
    }
    check_independently(&plans);
}

fn timed_plan(name: &str, target: f64) -> Option<FirstPlan> {
    let file = reference::file(&format!("packets/{name}.yaml"))?;
    let run = first_plan(name, &file);
    at_most(
        &format!("{name}: first plan"),
        run.milliseconds,
        target,
        "ms",
    );
    Some(FirstPlan {
        name: name.into(),
        file,
        run,
    })
}

/// Goes down from `base` slot by slot, until the default effort finds no plan.
fn least_base(text: &str, base: u64) -> u64 {
    let mut least = base + 1;
    while least > 2
        && timed(&["plan", rescaled(text, base, least - 1).path(), "--first"]).succeeded()
    {
        least -= 1;
    }
    least
}

/// One more than the longest base period under `planned` that is proved impossible.
fn proved_limit(text: &str, base: u64, planned: u64) -> u64 {
    let is_impossible = |&shorter: &u64| {
        let run = timed(&[
            "plan",
            rescaled(text, base, shorter).path(),
            "--first",
            "--effort",
            "0.001",
        ]);
        run.stdout.starts_with(b"IMPOSSIBLE")
    };
    (2..planned)
        .rev()
        .find(is_impossible)
        .map_or(1, |refuted| refuted + 1)
}

/// Periods are whole base periods, and deadlines halves of them, rounded down.
fn rescaled(text: &str, base: u64, new: u64) -> Scratch {
    let mut copy = String::new();
    for line in text.lines() {
        let halves = |deadline: u64| (2 * deadline).div_ceil(base);
        let line = with_number(line, "period: ", |period| period / base * new);
        copy += &with_number(&line, "deadline: ", |deadline| halves(deadline) * new / 2);
        copy.push('\n');
    }
    Scratch::new(copy)
}

fn with_number(line: &str, label: &str, change: impl Fn(u64) -> u64) -> String {
    let Some((before, rest)) = line.split_once(label) else {
        return line.into();
    };
    let (number, after) = rest.split_at(rest.find([',', '}']).unwrap());
    format!("{before}{label}{}{after}", change(number.parse().unwrap()))
}
