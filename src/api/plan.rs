//! Reading a guaranteed plan.

use super::{Bounds, Number};
use crate::model::{self, FlowId};
use crate::planner;
use crate::queues::Guaranteed;

/// A schedule and slices that passed the exact check. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) plan: Guaranteed,
    pub(super) method: &'static str,
}

/// How one flow fares under a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowPlan {
    /// As in the file.
    pub name: String,
    /// The names of its nodes, from source to destination.
    pub route: Vec<String>,
    /// In slots.
    pub deadline: u64,
    /// The true worst delay, in slots.
    pub worst_delay: u64,
    /// For each hop, the packets that it may send whenever that link is active.
    pub slices: Vec<Number>,
}

impl Plan {
    /// For each slot of the frame, the sender and receiver of each active link.
    pub fn schedule(&self) -> Vec<Vec<[&str; 2]>> {
        self.plan.network().schedule_names(self.plan.schedule())
    }

    /// A channel, counted from 0, for each link of [`Plan::schedule`].
    pub fn channels(&self) -> &[Vec<u32>] {
        &self.plan.channels().0
    }

    /// The enabled flows, in the order of the file.
    pub fn flows(&self) -> Vec<FlowPlan> {
        let flow = |(id, flow): (FlowId, &model::Flow)| FlowPlan {
            name: flow.name.clone(),
            route: self
                .plan
                .network()
                .route_names(&flow.route)
                .into_iter()
                .map(String::from)
                .collect(),
            deadline: flow.deadline,
            worst_delay: self.plan.worst_delay(id).unwrap_or(flow.deadline),
            slices: self.plan.slices(id).iter().map(Number::of).collect(),
        };
        self.plan
            .network()
            .flow_ids()
            .zip(&self.plan.network().flows)
            .map(flow)
            .collect()
    }

    /// All slice widths added up.
    pub fn total_slice_width(&self) -> Number {
        Number::of(self.plan.total_width())
    }

    /// All of the paper's bounds, with those for this plan.
    pub fn bounds(&self) -> Bounds {
        let outcome = planner::Outcome::of_plan(&self.plan, self.method);
        Bounds::new(self.plan.network(), Some(outcome))
    }
}
