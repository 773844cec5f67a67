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
    /// Under cells, send less often.
    #[non_exhaustive]
    LengthenPeriods {
        /// Each such flow's name, and its new period in slots.
        periods: Vec<(String, u64)>,
        /// The same for the deadlines that grow with them. Empty if the periods are enough.
        deadlines: Vec<(String, u64)>,
    },
    /// Under cells, let some flows lose more packets.
    #[non_exhaustive]
    LowerReliability {
        /// Their names.
        flows: Vec<String>,
        /// The least share of each one's packets that then arrive.
        reliability: Number,
    },
    /// Write `service: cells` in place of slices.
    UseCells,
    /// Write `routing: planned`, so that the planner chooses each route that is not given.
    PlanRoutes,
    /// Under slices, slow only the few flows at fault.
    #[non_exhaustive]
    LowerRates {
        /// Each such flow's name, and its new mean rate in packets a slot. A periodic flow keeps
        /// its batches, and its period grows to match.
        rates: Vec<(String, Number)>,
    },
}

impl Relief {
    fn new(network: &model::Network, relief: &planner::Relief) -> Self {
        let name = |flow: model::FlowId| network.flows[flow].name.clone();
        let names = |flows: &[model::FlowId]| flows.iter().map(|&flow| name(flow)).collect();
        let by_name = |slots: &[(model::FlowId, u64)]| {
            slots
                .iter()
                .map(|&(flow, slots)| (name(flow), slots))
                .collect()
        };
        match relief {
            planner::Relief::ScaleRates(scale) => Self::ScaleRates {
                scale: Number::of(scale),
            },
            planner::Relief::LowerRates(lowered) => Self::LowerRates {
                rates: lowered
                    .iter()
                    .map(|(flow, rate)| (name(*flow), Number::of(rate)))
                    .collect(),
            },
            planner::Relief::RaiseDeadlines(raised) => Self::RaiseDeadlines {
                deadlines: by_name(raised),
            },
            planner::Relief::DropFlows(dropped) => Self::DropFlows {
                flows: names(dropped),
            },
            planner::Relief::LengthenPeriods { periods, deadlines } => Self::LengthenPeriods {
                periods: by_name(periods),
                deadlines: by_name(deadlines),
            },
            planner::Relief::LowerReliability { flows, reliability } => Self::LowerReliability {
                flows: names(flows),
                reliability: Number::of(reliability),
            },
            planner::Relief::UseCells => Self::UseCells,
            planner::Relief::PlanRoutes => Self::PlanRoutes,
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
