//! How far rates can grow, deadlines shrink and reliability rise: what a plan was found for, beside
//! what is proved out of reach.

mod cells;
mod room;
mod slices;

pub use room::{DIGITS, Headroom, Reach, Reliability, scaled_deadline};

use super::probe::Prober;
use super::{Control, Options, search};
use crate::model::{FlowId, Network, Service};
use room::PROBE;

pub fn headroom(
    network: &Network,
    flow: Option<FlowId>,
    options: &Options,
    control: &Control,
) -> Headroom {
    let mut headroom = Headroom {
        flow,
        rate: Reach::default(),
        deadline: Reach::default(),
        reliability: None,
        cut_short: false,
    };
    if network.flows.is_empty() {
        return headroom;
    }
    let flows = match flow {
        Some(flow) => vec![flow],
        None => network.flow_ids().collect(),
    };
    let prober = prober(network, options, control);
    match network.service {
        Service::Slices => slices::measure(&mut headroom, network, flows, prober),
        Service::Cells => cells::measure(&mut headroom, network, &flows, &prober),
    }
    headroom.cut_short = control.stop.cut_short();
    headroom
}

/// Only the [`Headroom::rate`] of all flows.
pub fn rate_headroom(network: &Network, options: &Options, control: &Control) -> Reach {
    if network.flows.is_empty() {
        return Reach::default();
    }
    let prober = prober(network, options, control);
    match network.service {
        Service::Slices => slices::all_rates(network, prober),
        Service::Cells => cells::all_rates(network, &prober),
    }
}

fn prober<'a>(network: &Network, options: &Options, control: &'a Control<'a>) -> Prober<'a> {
    Prober {
        seed: options.seed,
        steps: search::budget(network, options.effort) / PROBE,
        searches_left: usize::MAX.into(),
        control,
    }
}
