//! Measures the release binary against the product's targets: `cargo bench`, or
//! `cargo bench -- SECTION...`.
//!
//! Some sections read the reference networks, in the folder `PTSS_SHARED` or else `../shared`.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::print_stdout)]

mod bounds;
mod console;
mod exact;
mod files;
mod planner;
mod ptss_method;
mod support;
#[path = "../../tests/cli/terminal.rs"]
pub mod terminal;

const SECTIONS: &[(&str, fn())] = &[
    ("ptss", ptss_method::run),
    ("first", planner::first_plans),
    ("width", planner::finished_plans),
    ("deadlines", planner::shorter_deadlines),
    ("grids", planner::random_grids),
    ("replan", planner::replans),
    ("stop", planner::cancellation),
    ("pinwheels", planner::pinwheels),
    ("cp-sat", planner::against_cp_sat),
    ("bounds", bounds::run),
    ("exact", exact::run),
    ("files", files::run),
    ("sweep", planner::paper_sweep),
    ("console", console::run),
];

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    for (name, run) in SECTIONS
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        println!("\n== {name}");
        run();
    }
}
