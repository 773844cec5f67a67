//! The loss of each link and each node, on the networks with free routes.

use crate::process::{peak_megabytes, timed};
use crate::reference;
use crate::report::{self, at_most, row};

const LEIPZIG_SECONDS: f64 = 5.0;

pub fn run() {
    for mesh in reference::MESHES {
        let Some(file) = reference::file(&format!("routed/{mesh}.yaml")) else {
            continue;
        };
        let arguments = ["failures", &file, "--json"];
        let run = timed(&arguments);
        if !run.succeeded() {
            report::miss(&format!("routed/{mesh} has no plan to start from"));
            continue;
        }
        let survey = run.json();
        let failures = survey["failures"].as_array().unwrap();
        let what = format!("routed/{mesh}: {} failures", failures.len());
        let seconds = run.milliseconds / 1e3;
        if mesh == "leipzig" {
            at_most(&what, seconds, LEIPZIG_SECONDS, "s");
            if let Some(megabytes) = peak_megabytes(&arguments) {
                row("  peak memory", megabytes, "MB", "");
            }
        } else {
            row(&what, seconds, "s", "");
        }
        let open = failures.iter().filter(|one| one["verdict"] == "not-found");
        row("  neither planned nor refuted", open.count() as f64, "", "");
    }
}
