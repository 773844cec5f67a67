//! PTSS as published: its speed, and how near its periods come to the optimum of program (43).

use crate::process::{median_run, peak_megabytes};
use crate::reference;
use crate::report::{self, at_most, memory_at_most};

/// The optima of (43) on the `easy` networks, solved with HiGHS.
const OPTIMA: [(&str, f64); 5] = [
    ("grid-easy", 2.852),
    ("bremen-easy", 1.140),
    ("grenoble-easy", 2.993),
    ("leipzig-easy", 2.668),
    ("rome-easy", 3.469),
];

pub fn run() {
    for (name, optimum) in OPTIMA {
        easy_network(name, optimum);
    }
    largest_network();
}

fn easy_network(name: &str, optimum: f64) {
    let Some(file) = reference::network(name) else {
        return;
    };
    let run = median_run(5, &["plan", &file, "--method", "ptss", "--json"]);
    if !run.succeeded() {
        report::miss(&format!("{name} has no plan"));
        return;
    }
    at_most(&format!("{name}: plan"), run.milliseconds, 100.0, "ms");

    let plan = run.json();
    let total = plan["ptss"]["periods_total"]["value"].as_f64().unwrap();
    let what = format!("{name}: periods over the optimum");
    at_most(&what, total / optimum, 1.01, "x");
}

fn largest_network() {
    let Some(file) = reference::network("field-10000") else {
        return;
    };
    let arguments = ["plan", &file, "--method", "ptss", "--json"];
    let run = median_run(3, &arguments);
    let what = format!("field-10000: the verdict {}", run.json()["verdict"]);
    at_most(&what, run.milliseconds, 5000.0, "ms");
    memory_at_most("field-10000", peak_megabytes(&arguments), 400.0);
}
