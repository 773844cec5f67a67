//! Changes after which a network has a plan.

use super::{Network, Number, Plan};
use crate::planner::{self, Method};
use crate::{model, report};

/// The change that a [`WayOut`] makes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relief {
    /// Lower all rates.
    #[non_exhaustive]
    ScaleRates {
        /// What each rate is multiplied by, and each period divided by.
        scale: Number,
    },
    /// Give some flows more time.
    #[non_exhaustive]
    RaiseDeadlines {
        /// Each such flow's name, and its new deadline in slots.
        deadlines: Vec<(String, u64)>,
    },
    /// Leave some flows out.
    #[non_exhaustive]
    DropFlows {
        /// Their names.
        flows: Vec<String>,
    },
}

impl Relief {
    fn new(network: &model::Network, relief: &planner::Relief) -> Self {
        let name = |flow: model::FlowId| network.flows[flow].name.clone();
        match relief {
            planner::Relief::ScaleRates(scale) => Self::ScaleRates {
                scale: Number::of(scale),
            },
            planner::Relief::RaiseDeadlines(raised) => Self::RaiseDeadlines {
                deadlines: raised
                    .iter()
                    .map(|&(flow, slots)| (name(flow), slots))
                    .collect(),
            },
            planner::Relief::DropFlows(dropped) => Self::DropFlows {
                flows: dropped.iter().map(|&flow| name(flow)).collect(),
            },
        }
    }
}

/// A change to a network that has no plan, and the guaranteed plan that shows it is enough.
#[derive(Clone, Debug)]
pub struct WayOut {
    relief: Relief,
    message: String,
    network: Network,
    plan: Plan,
}

impl WayOut {
    pub(super) fn new(network: &model::Network, way: &planner::WayOut) -> Self {
        Self {
            relief: Relief::new(network, &way.relief),
            message: report::relief(network, &way.relief),
            network: Network(way.relief.applied_to(network)),
            plan: Plan {
                plan: way.plan.clone(),
                method: Method::Auto.name(),
            },
        }
    }

    /// What to change.
    pub fn relief(&self) -> &Relief {
        &self.relief
    }

    /// The change in words, which may differ from one release to the next.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The network with the change made.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// A plan of the changed network. A run that [starts from](super::Options::start_from) it has
    /// a plan too, which a fresh run may not find.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }
}
