//! Loads a network, plans it and reads the result: `cargo run --example plan -- configs/site.yaml`.

use std::io::{Write, stdout};

use ptss::{Network, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = std::env::args().nth(1);
    let network = Network::load(argument.as_deref().unwrap_or("configs/site.yaml"))?;
    let outcome = network.plan(&Options::default());
    let mut out = stdout().lock();

    let Some(plan) = outcome.plan() else {
        writeln!(out, "{:?}: {:#?}", outcome.verdict(), outcome.reasons())?;
        writeln!(out, "Ways out: {:#?}", outcome.ways_out())?;
        return Ok(());
    };
    let frame = plan.schedule().len();
    let width = plan.total_slice_width();
    writeln!(
        out,
        "A frame of {frame} slots, and slices of {width} packets in all"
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
