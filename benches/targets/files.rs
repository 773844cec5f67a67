//! Loading and importing large files.

use std::fs;

use crate::generated::{joined, topologies};
use crate::process::{Scratch, median_run, peak_megabytes};
use crate::reference;
use crate::report::{self, at_most, memory_at_most};

/// What one run may take.
pub struct Allowance {
    pub milliseconds: f64,
    pub megabytes: f64,
}

const READING: Allowance = Allowance {
    milliseconds: 500.0,
    megabytes: 200.0,
};

impl Allowance {
    /// Judges a command, whose standard error must have `message` to show that it got that far.
    pub fn judge(&self, what: &str, arguments: &[&str], message: &str) {
        let run = median_run(3, arguments);
        if !run.stderr.contains(message) {
            let said = run.stderr.lines().next().unwrap_or_default();
            report::miss(&format!(
                "{what}: expected `{message}`, and got `{said:.200}`"
            ));
        }
        at_most(what, run.milliseconds, self.milliseconds, "ms");
        memory_at_most(what, peak_megabytes(arguments), self.megabytes);
    }

    /// Judges loading alone: `check` loads the network, and then stops at an empty plan.
    pub fn judge_load(&self, what: &str, network: &str, message: &str) {
        let network = Scratch::new(network);
        let plan = Scratch::new("{}");
        self.judge(what, &["check", network.path(), plan.path()], message);
    }

    pub fn judge_import(&self, what: &str, source: impl AsRef<[u8]>, message: &str) {
        let source = Scratch::new(source);
        self.judge(what, &["import", source.path()], message);
    }
}

pub fn run() {
    for name in ["field-1000", "field-10000"] {
        if let Some(file) = reference::network(name) {
            load(name, &fs::read_to_string(file).unwrap());
        }
    }
    for leaves in [5_000, 50_000] {
        load(
            &format!("a star of {leaves} links and flows"),
            &star(leaves),
        );
    }

    for (format, text) in topologies(10_000, 0) {
        let what = format!("import 10,000 nodes, 40,000 links: {format}");
        READING.judge_import(&what, text, "Kept 10000");
    }
    let table = joined(5_000, |leaf| format!("hub,n{leaf}\n"));
    READING.judge_import("import a star of 5,000 links", table, "Kept");
}

fn load(name: &str, network: &str) {
    READING.judge_load(&format!("load {name}"), network, "no schedule");
}

/// Each leaf has a flow to the next, whose route the loader has to find.
fn star(leaves: usize) -> String {
    let links = joined(leaves, |leaf| format!("- [hub, n{leaf}]\n"));
    let flows = joined(leaves, |leaf| {
        let next = (leaf + 1) % leaves;
        format!("- {{name: f{leaf}, from: n{leaf}, to: n{next}, rate: 1, deadline: 9}}\n")
    });
    format!("capacity: 1\nlinks:\n{links}flows:\n{flows}")
}
