//! Measures the release binary against the product's targets: `cargo bench`, or
//! `cargo bench -- SECTION...`. A miss makes it exit with 1.
//!
//! To add a section, write a function that measures with [`process`] and gives each figure to
//! [`report`], and name it in [`SECTIONS`]. `docs/benchmarks.md` has an example.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::print_stdout)]

mod against;
mod bounds;
mod bursts;
mod cells;
mod console;
mod exact;
mod failures;
mod field;
mod files;
mod generated;
mod growth;
mod large_cells;
mod open_console;
mod planner;
mod process;
mod ptss_method;
mod reach;
mod reference;
mod refusals;
mod replan;
mod report;
mod routed;
mod stop;
#[path = "../../tests/cli/terminal.rs"]
pub mod terminal;

use std::process::ExitCode;

const SECTIONS: &[(&str, fn())] = &[
    ("ptss", ptss_method::run),
    ("first", planner::first_plans),
    ("width", planner::finished_plans),
    ("deadlines", reach::shorter_deadlines),
    ("grids", reach::random_grids),
    ("replan", replan::run),
    ("failures", failures::run),
    ("stop", stop::run),
    ("bursts", bursts::run),
    ("cells", cells::run),
    ("large-cells", large_cells::run),
    ("routed", routed::run),
    ("growth", growth::run),
    ("pinwheels", reach::pinwheels),
    ("cp-sat", planner::against_cp_sat),
    ("bounds", bounds::run),
    ("exact", exact::run),
    ("files", files::run),
    ("refusals", refusals::run),
    ("sweep", planner::paper_sweep),
    ("console", console::run),
    ("against", against::run),
];

fn main() -> ExitCode {
    // Cargo adds flags of its own, such as `--bench`.
    let arguments = std::env::args().skip(1);
    let wanted: Vec<String> = arguments.filter(|word| !word.starts_with('-')).collect();

    let known: Vec<&str> = SECTIONS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !known.contains(&name.as_str())) {
        println!(
            "There is no section `{unknown}`. There are: {}",
            known.join(" ")
        );
        return ExitCode::from(2);
    }

    for &(name, run) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            report::begin_section(name);
            run();
        }
    }
    report::finish()
}
