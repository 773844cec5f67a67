//! Reading how much room a network has.

use super::{Number, Options};
use crate::model::{self, FlowId};
use crate::planner::{self, headroom};

/// How far rates can grow, deadlines shrink and reliability rise, each with the others as they are.
#[derive(Clone, Debug)]
pub struct Headroom(headroom::Headroom);

impl Headroom {
    pub(super) fn new(network: &model::Network, flow: Option<FlowId>, options: &Options) -> Self {
        Self(planner::headroom(
            network,
            flow,
            &options.planning,
            &options.control(),
        ))
    }

    /// The greatest scale of the rates. It divides the periods.
    pub fn rates(&self) -> Reach {
        Reach(self.0.rate.clone())
    }

    /// The least scale of the deadlines, which then round down.
    pub fn deadlines(&self) -> Reach {
        Reach(self.0.deadline.clone())
    }

    /// Under cells, the highest reliability for which a guaranteed plan was found, if any was.
    pub fn highest_reliability(&self) -> Option<Number> {
        self.0.reliability.as_ref()?.found.as_ref().map(Number::of)
    }

    /// Under cells, proved: neither this reliability nor any higher has a plan. `None` if none was
    /// refuted.
    pub fn reliability_limit(&self) -> Option<Number> {
        self.0
            .reliability
            .as_ref()?
            .refuted
            .as_ref()
            .map(Number::of)
    }

    /// Whether the time limit ended the run early, so that there may be more room.
    pub fn was_cut_short(&self) -> bool {
        self.0.cut_short
    }
}

/// A scale with a plan, beside one that is proved to be the end. Between them nothing is known.
#[derive(Clone, Debug)]
pub struct Reach(headroom::Reach);

impl Reach {
    /// The furthest scale for which a guaranteed plan was found, if any was.
    pub fn found(&self) -> Option<Number> {
        self.0.found.as_ref().map(Number::of)
    }

    /// Proved: no scale beyond this has a plan. `None` if it is proved that no scale at all has
    /// one, or if there are no flows.
    pub fn limit(&self) -> Option<Number> {
        self.0.limit.as_ref().map(Number::of)
    }
}
