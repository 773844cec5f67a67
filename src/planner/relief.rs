//! Changes to a network that has no plan.

use crate::model::{FlowId, Network, Rational, Routing, Service, Source};
use crate::queues::Guaranteed;

/// A change to the network, and the verified plan that shows it is enough.
#[derive(Clone, Debug)]
pub struct WayOut {
    pub relief: Relief,
    /// Of the changed network. A run that starts from this plan keeps it.
    pub plan: Guaranteed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Relief {
    ScaleRates(Rational),
    /// Under slices, mean rates in packets a slot. Periods grow to match.
    LowerRates(Vec<(FlowId, Rational)>),
    RaiseDeadlines(Vec<(FlowId, u64)>),
    DropFlows(Vec<FlowId>),
    /// Under cells, in slots. Deadlines grow too only where neither alone helped.
    LengthenPeriods {
        periods: Vec<(FlowId, u64)>,
        deadlines: Vec<(FlowId, u64)>,
    },
    /// Under cells. Each of the flows asked for more.
    LowerReliability {
        flows: Vec<FlowId>,
        reliability: Rational,
    },
    /// `service: cells` in place of slices.
    UseCells,
    /// `routing: planned` in place of shortest paths. Given routes stay.
    PlanRoutes,
}

impl Relief {
    /// How many flows of the network give something up.
    pub fn flows_touched(&self, network: &Network) -> usize {
        match self {
            Self::PlanRoutes | Self::UseCells => 0,
            Self::ScaleRates(_) => network.flows.len(),
            Self::LowerRates(rates) => rates.len(),
            Self::RaiseDeadlines(deadlines) => deadlines.len(),
            Self::LengthenPeriods { periods, deadlines } => periods.len().max(deadlines.len()),
            Self::DropFlows(flows) | Self::LowerReliability { flows, .. } => flows.len(),
        }
    }

    /// The network with this change made.
    pub fn applied_to(&self, network: &Network) -> Network {
        let mut changed = network.clone();
        match self {
            Self::ScaleRates(scale) => {
                for flow in &mut changed.flows {
                    flow.source.rate = &flow.source.rate * scale;
                }
            }
            Self::LowerRates(rates) => {
                for (flow, rate) in rates {
                    changed.flows[*flow].source.rate = rate.clone();
                }
            }
            Self::RaiseDeadlines(deadlines) => set_deadlines(&mut changed, deadlines),
            Self::LengthenPeriods { periods, deadlines } => {
                for &(flow, slots) in periods {
                    let source = &mut changed.flows[flow].source;
                    let packets = source.batch_size();
                    *source =
                        Source::periodic(&slots.into(), packets).with_burst(source.burst.clone());
                }
                set_deadlines(&mut changed, deadlines);
            }
            Self::LowerReliability { flows, reliability } => {
                for &flow in flows {
                    changed.flows[flow].cells.reliability = Some(reliability.clone());
                }
            }
            Self::UseCells => use_cells(&mut changed),
            Self::PlanRoutes => changed.routing = Routing::Planned,
            Self::DropFlows(dropped) => changed = network.without_flows(dropped),
        }
        changed
    }
}

fn set_deadlines(network: &mut Network, deadlines: &[(FlowId, u64)]) {
    for &(flow, slots) in deadlines {
        network.flows[flow].deadline = slots;
    }
}

/// As the file would read with `service: cells`.
fn use_cells(network: &mut Network) {
    network.service = Service::Cells;
    for flow in &mut network.flows {
        flow.source = flow.source.for_cells();
        flow.slices = None;
    }
}
