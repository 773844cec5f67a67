//! Slices on routes that the planner chooses, and the largest network on given routes.

use std::fs;

use crate::field;
use crate::planner::{FirstPlan, check_independently, first_plan};
use crate::process::{Scratch, median_run, peak_megabytes, timed};
use crate::reference::{self, MESHES};
use crate::report::{self, at_least, at_most, mean, memory_at_most, row};

/// For each of [`MESHES`], from the reference material: the scale on the rates of its `tight` file
/// at which the routed file stands.
const FILE_SCALES: [f64; 5] = [1.94, 5.15, 2.90, 1.43, 1.64];
/// The same for the busiest node's share at scale 1, if flows could split. No routes do better.
const SPLITTABLE_SHARES: [f64; 5] = [0.449, 0.151, 0.335, 0.595, 0.463];
const LARGEST_FIELD: usize = 99_000;

pub fn run() {
    meshes();
    if let Some(file) = reference::network("field-10000") {
        let free = with_free_routes(&fs::read_to_string(file).unwrap());
        large("field-10000 with free routes", &free, 4000.0, 400.0);
    }
    let name = format!("a field of {LARGEST_FIELD} on given routes");
    large(&name, &field::text(LARGEST_FIELD), 8000.0, 600.0);
}

fn meshes() {
    let mut plans = Vec::new();
    let mut gains = Vec::new();
    for (index, mesh) in MESHES.into_iter().enumerate() {
        let Some(file) = reference::file(&format!("routed/{mesh}.yaml")) else {
            return;
        };
        let name = format!("routed/{mesh}");
        let run = first_plan(&name, &file);
        at_most(
            &format!("{name}: first plan"),
            run.milliseconds,
            500.0,
            "ms",
        );
        gains.push(100.0 * (greatest_scale(&file) - 1.0));
        let splittable = 1.0 / (SPLITTABLE_SHARES[index] * FILE_SCALES[index]);
        limit_against(&file, splittable);
        plans.push(FirstPlan { name, file, run });
    }
    at_least(
        "greatest rates above the files', mean",
        mean(&gains),
        5.0,
        "%",
    );
    check_independently(&plans);
}

/// What `ptss headroom` plans at the default effort. Zero if that is nothing.
fn greatest_scale(file: &str) -> f64 {
    let run = timed(&["headroom", file, "--json"]);
    let room = run.json();
    let found = room["rate_scale"]["value"].as_f64().unwrap_or(0.0);
    let limit = room["rate_scale_limit"]["value"].as_f64().unwrap_or(0.0);
    let remark = format!("proved impossible above {limit:.3}");
    row("  greatest rate scale, by `headroom`", found, "x", &remark);
    row("  that run", run.milliseconds, "ms", "");
    found
}

/// Compares the limit of `ptss bounds` with the greatest scale that split flows could have.
fn limit_against(file: &str, splittable: f64) {
    let bounds = timed(&["bounds", file, "--no-plan", "--json"]).json();
    let limit = bounds["rate_scale_limit"]["value"].as_f64().unwrap();
    let what = format!("  limit of {limit:.3} over the splittable optimum of {splittable:.3}");
    at_most(&what, 100.0 * (limit / splittable - 1.0), 2.0, "%");
}

fn large(name: &str, text: &str, milliseconds: f64, megabytes: f64) {
    let file = Scratch::new(text);
    let arguments = ["plan", file.path(), "--first", "--json"];
    let run = median_run(3, &arguments);
    if !run.succeeded() {
        report::miss(&format!("{name} has no first plan"));
    }
    at_most(
        &format!("{name}: first plan"),
        run.milliseconds,
        milliseconds,
        "ms",
    );
    memory_at_most(name, peak_megabytes(&arguments), megabytes);
}

/// A reference network with only the ends of each route. These files have one flow a line.
fn with_free_routes(text: &str) -> String {
    let mut copy = String::from("routing: planned\n");
    for line in text.lines() {
        if let Some((before, rest)) = line.split_once("route: [") {
            let (route, after) = rest.split_once(']').unwrap();
            let (from, _) = route.split_once(", ").unwrap();
            let (_, to) = route.rsplit_once(", ").unwrap();
            copy += &format!("{before}from: {from}, to: {to}{after}");
        } else {
            copy += line;
        }
        copy.push('\n');
    }
    copy
}
