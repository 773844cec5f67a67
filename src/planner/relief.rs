//! Changes to a network that has no plan.

use crate::model::{FlowId, Network, Rational};
use crate::queues::Guaranteed;

/// A change to the flows, and the verified plan that shows it is enough.
#[derive(Clone, Debug)]
pub struct WayOut {
    pub relief: Relief,
    /// Of the changed network. A run that starts from this plan keeps it.
    pub plan: Guaranteed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Relief {
    ScaleRates(Rational),
    RaiseDeadlines(Vec<(FlowId, u64)>),
    DropFlows(Vec<FlowId>),
}

impl Relief {
    /// The network with this change made.
    pub fn applied_to(&self, network: &Network) -> Network {
        let mut changed = network.clone();
        match self {
            Self::ScaleRates(scale) => {
                for flow in &mut changed.flows {
                    flow.source.rate = &flow.source.rate * scale;
                }
            }
            Self::RaiseDeadlines(deadlines) => {
                for &(flow, slots) in deadlines {
                    changed.flows[flow].deadline = slots;
                }
            }
            Self::DropFlows(dropped) => changed = network.without_flows(dropped),
        }
        changed
    }
}
