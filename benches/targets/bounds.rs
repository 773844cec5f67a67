//! The rate limit and the feasible region: whole runs of `ptss bounds`, loading included.

use std::fs;

use crate::generated::{line_with_slices, ring};
use crate::process::{Scratch, Timed, median_run};
use crate::reference;
use crate::report::{self, at_most, row};

/// In milliseconds, for up to 150 nodes and for more.
const SMALL_TARGET: f64 = 100.0;
const LARGE_TARGET: f64 = 5000.0;

const NETWORKS: [(&str, f64); 7] = [
    ("grid-full", SMALL_TARGET),
    ("bremen-full", SMALL_TARGET),
    ("grenoble-full", SMALL_TARGET),
    ("leipzig-full", SMALL_TARGET),
    ("rome-full", SMALL_TARGET),
    ("aachen-large", LARGE_TARGET),
    ("field-10000", LARGE_TARGET),
];

pub fn run() {
    for (name, target) in NETWORKS {
        if let Some(file) = reference::network(name) {
            exact_limit(name, &file, target);
            limit_under_two_hops(name, &file);
        }
    }
    // With every node full, no node can be ruled out before the search for odd sets.
    for reach in [1, 6] {
        let name = format!("149 full nodes of degree {}", 2 * reach);
        exact_limit(&name, full_ring(149, reach).path(), SMALL_TARGET);
    }
    feasible_region(&[6, 3, 2, 6]);
    feasible_region(&[37, 90, 41, 64, 23, 77, 55, 100]);
}

fn rate_limit(file: &str) -> Timed {
    median_run(3, &["bounds", file, "--no-plan", "--json"])
}

fn exact_limit(name: &str, file: &str, target: f64) {
    let run = rate_limit(file);
    let bounds = run.json();
    if bounds["rate_scale_limit"] != bounds["rate_scale_reached"] {
        report::miss(&format!("{name}: the rate limit is not exact"));
        return;
    }
    let what = format!("{name}: exact rate limit");
    at_most(&what, run.milliseconds, target, "ms");
}

fn limit_under_two_hops(name: &str, file: &str) {
    let mut text = String::from("interference: 2\n");
    for line in fs::read_to_string(file).unwrap().lines() {
        if !line.starts_with("interference:") {
            text += line;
            text.push('\n');
        }
    }
    let run = rate_limit(Scratch::new(text).path());
    let bounds = run.json();
    let upper = bounds["rate_scale_limit"]["value"].as_f64().unwrap();
    let lower = bounds["rate_scale_reached"]["value"].as_f64().unwrap();
    let what = format!("{name}, 2-hop interference: rate limit");
    let remark = format!("the upper end is {:.3} times the lower", upper / lower);
    row(&what, run.milliseconds, "ms", &remark);
}

fn feasible_region(widths: &[u32]) {
    let file = Scratch::new(line_with_slices(widths, "1"));
    let arguments = ["bounds", file.path(), "--no-plan", "--flow", "f", "--json"];
    let run = median_run(3, &arguments);
    let bounds = run.json();
    let checked = &bounds["flows"][0]["region"]["frontier_frames_checked"];
    let what = format!("feasible region of {} hops", widths.len());
    let remark = format!("frames checked: {checked}");
    row(&what, run.milliseconds, "ms", &remark);
}

/// A ring with the same flow of one hop on every link.
fn full_ring(nodes: usize, reach: usize) -> Scratch {
    let mut links = String::new();
    let mut flows = String::new();
    for [from, to] in ring(nodes, reach) {
        let route = format!("[{from}, {to}]");
        links += &format!("  - {route}\n");
        flows += &format!("  - {{name: f{from}-{to}, route: {route}, rate: 1, deadline: 99}}\n");
    }
    Scratch::new(format!("capacity: 100\nlinks:\n{links}flows:\n{flows}"))
}
