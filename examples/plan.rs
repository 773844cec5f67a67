//! Loads a network, plans it and reads the result: `cargo run --example plan -- configs/site.yaml`.

use std::io::{Write, stdout};

use ptss::{Network, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args()
        .nth(1)
        .unwrap_or("configs/site.yaml".into());
    let outcome = Network::load(file)?.plan(&Options::default());
    let mut out = stdout().lock();

    let Some(plan) = outcome.plan() else {
        writeln!(
            out,
            "{:?}: {:#?}\nWays out: {:#?}",
            outcome.verdict(),
            outcome.reasons(),
            outcome.ways_out()
        )?;
        return Ok(());
    };
    writeln!(
        out,
        "A frame of {} slots, and slices of {} packets in all",
        plan.schedule().len(),
        plan.total_slice_width()
    )?;
    for flow in plan.flows() {
        writeln!(
            out,
            "{:?} takes at most {} of its {} slots",
            flow.name, flow.worst_delay, flow.deadline
        )?;
    }
    Ok(())
}
