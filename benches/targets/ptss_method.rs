//! PTSS as published: its speed, and how near its periods come to the optimum of program (43).

use crate::support::*;

/// The optima of (43) on the `easy` networks, solved with HiGHS.
const OPTIMA: [(&str, f64); 5] = [
    ("grid", 2.852),
    ("bremen", 1.140),
    ("grenoble", 2.993),
    ("leipzig", 2.668),
    ("rome", 3.469),
];

pub fn run() {
    for (name, optimum) in OPTIMA {
        let Some(file) = network(&format!("{name}-easy")) else {
            continue;
        };
        let run = median_run(5, &["plan", &file, "--method", "ptss", "--json"]);
        assert_eq!(run.status, Some(0));
        at_most(&format!("{name}-easy: plan"), run.milliseconds, 100.0, "ms");
        let total = run.json()["ptss"]["periods_total"]["value"]
            .as_f64()
            .unwrap();
        at_most(
            &format!("{name}-easy: periods over the optimum"),
            total / optimum,
            1.01,
            "x",
        );
    }
    if let Some(file) = network("field-10000") {
        let arguments = ["plan", &file, "--method", "ptss", "--json"];
        at_most(
            "field-10000: verdict",
            median_run(3, &arguments).milliseconds,
            5000.0,
            "ms",
        );
        at_most(
            "field-10000: memory",
            peak_megabytes(&arguments),
            400.0,
            "MB",
        );
    }
}
