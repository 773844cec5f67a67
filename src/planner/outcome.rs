//! What a run of a planner, or of `check`, comes to.

use super::exact::Optimality;
use super::ptss::Stages;
use crate::model::text::{count, list};
use crate::model::{FlowId, Network, Rational, Reason, SavedPlan, Schedule};
use crate::queues::{Guaranteed, Plan, Violated};

#[derive(Clone, Debug)]
pub enum Verdict {
    Guaranteed(Guaranteed),
    /// Each reason is a proof by itself.
    Impossible(Vec<Reason>),
    /// Nothing is proved. `nearest` is the plan that came closest, and its breaches are among the
    /// reasons.
    NotFound {
        reasons: Vec<Reason>,
        nearest: Option<Violated>,
    },
    /// A given plan breaks a rule or a deadline.
    Violated(Violated),
}

impl Verdict {
    pub fn not_found(reason: Reason, nearest: Option<Violated>) -> Self {
        let breaches = nearest
            .iter()
            .flat_map(|nearest| nearest.breaches.iter().cloned());
        Self::NotFound {
            reasons: std::iter::once(reason).chain(breaches).collect(),
            nearest,
        }
    }

    /// As in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Guaranteed(_) => "guaranteed",
            Self::Impossible(_) => "impossible",
            Self::NotFound { .. } => "not-found",
            Self::Violated(_) => "violated",
        }
    }

    pub fn reasons(&self) -> &[Reason] {
        match self {
            Self::Guaranteed(_) => &[],
            Self::Impossible(reasons) | Self::NotFound { reasons, .. } => reasons,
            Self::Violated(violated) => &violated.breaches,
        }
    }

    pub fn guaranteed(&self) -> Option<&Guaranteed> {
        if let Self::Guaranteed(plan) = self {
            Some(plan)
        } else {
            None
        }
    }

    /// The plan that the verdict is about: guaranteed, or violated.
    pub fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Guaranteed(plan) => Some(plan),
            Self::Violated(violated) => Some(&violated.plan),
            Self::Impossible(_) | Self::NotFound { .. } => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub verdict: Verdict,
    /// A [`Method`](super::Method)'s name, or `given`.
    pub method: &'static str,
    /// Each stage's result, where the method is PTSS.
    pub ptss: Option<Stages>,
    /// What the solver found out, where the method is exact.
    pub exact: Option<Optimality>,
    /// No plan has a smaller total slice width.
    pub width_bound: Option<Rational>,
    /// Against the plan that the run started from.
    pub changes: Option<Changes>,
    pub ways_out: Vec<WayOut>,
    /// A time limit or a cancellation ended the run early, so it may not repeat.
    pub cut_short: bool,
}

impl Outcome {
    pub fn new(verdict: Verdict, method: &'static str) -> Self {
        Self {
            verdict,
            method,
            ptss: None,
            exact: None,
            width_bound: None,
            changes: None,
            ways_out: Vec::new(),
            cut_short: false,
        }
    }
}

/// How much of a schedule has to be sent to the radios again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Changes {
    /// Slots whose links differ. All of them, if the frame's length does.
    pub slots: usize,
    /// Activations that are new, and that are gone.
    pub added: usize,
    pub removed: usize,
    pub previous_frame: usize,
}

impl Changes {
    pub fn between(before: &SavedPlan, network: &Network, after: &Schedule) -> Self {
        let links = before.links_in(network);
        let (previous_frame, old) = (before.slots.len(), before.slots.iter().map(Vec::len).sum());
        let mut changes = Self {
            slots: after.frame(),
            added: after.slots().iter().map(Vec::len).sum(),
            removed: old,
            previous_frame,
        };
        for (old, new) in before
            .slots
            .iter()
            .zip(after.slots())
            .filter(|_| previous_frame == after.frame())
        {
            let kept = old
                .iter()
                .filter(|&&link| links[link].is_some_and(|link| new.binary_search(&link).is_ok()))
                .count();
            changes.slots -= usize::from(kept == old.len() && kept == new.len());
            changes.added -= kept;
            changes.removed -= kept;
        }
        changes
    }
}

/// A change to the flows, and the verified plan that shows it is enough.
#[derive(Clone, Debug)]
pub struct WayOut {
    pub relief: Relief,
    /// The guaranteed plan of the changed network. A run that starts from it keeps it.
    pub plan: SavedPlan,
    /// The same plan, for the network that [`Relief::applied_to`] gives.
    pub verified: Guaranteed,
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
            Self::ScaleRates(scale) => changed
                .flows
                .iter_mut()
                .for_each(|flow| flow.rate = &flow.rate * scale),
            Self::RaiseDeadlines(deadlines) => deadlines
                .iter()
                .for_each(|&(flow, slots)| changed.flows[flow].deadline = slots),
            Self::DropFlows(dropped) => {
                let mut is_dropped = vec![false; network.flows.len()];
                dropped.iter().for_each(|&flow| is_dropped[flow] = true);
                let mut is_dropped = is_dropped.into_iter();
                changed.flows.retain(|_| is_dropped.next() == Some(false));
            }
        }
        changed
    }

    pub fn describe(&self, network: &Network) -> String {
        const NAMED: usize = 6;
        match self {
            Self::ScaleRates(scale) => format!("scale all rates by {}", scale.literal()),
            Self::RaiseDeadlines(deadlines) => {
                let each = deadlines.iter().map(|&(flow, slots)| {
                    let (flow, units) = (&network.flows[flow], &network.units);
                    format!(
                        "{} from {} to {}",
                        flow.name,
                        units.show_slots(flow.deadline),
                        units.show_slots(slots)
                    )
                });
                format!(
                    "raise {}: {}",
                    count(deadlines.len(), "deadline"),
                    list(each, NAMED)
                )
            }
            Self::DropFlows(flows) => {
                format!(
                    "drop {}: {}",
                    count(flows.len(), "flow"),
                    list(flows.iter().map(|&flow| &network.flows[flow].name), NAMED)
                )
            }
        }
    }
}
