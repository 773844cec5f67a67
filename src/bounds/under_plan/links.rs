//! Each link's gaps under a plan, and Corollary 3's conditions on all of them.

use serde::Serialize;

use crate::model::{FlowId, Gaps, LinkId, Network, Rational};
use crate::queues::Plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Regularity {
    /// All gaps are equal.
    Regular,
    /// They differ by one slot.
    AlmostRegular,
    Irregular,
}

impl Regularity {
    pub(super) fn of(gaps: &Gaps) -> Self {
        match gaps.greatest - gaps.least {
            0 => Self::Regular,
            1 => Self::AlmostRegular,
            _ => Self::Irregular,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Regular => "regular",
            Self::AlmostRegular => "almost regular",
            Self::Irregular => "irregular",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct LinkBounds {
    /// (7).
    pub share: Rational,
    pub least_gap: u64,
    pub greatest_gap: u64,
    pub regularity: Regularity,
    /// The summed `rate × greatest gap` of its flows.
    pub width_by_gap: Rational,
    /// That is within the link's capacity, as Corollary 3 asks.
    pub fits_capacity: bool,
}

impl LinkBounds {
    /// `flows` are those that cross the link. `None` if it is never active.
    pub fn new(
        network: &Network,
        plan: &Plan,
        link: LinkId,
        flows: impl Iterator<Item = FlowId>,
    ) -> Option<Self> {
        let gaps = plan.activations().gaps(link)?;
        let width = |flow: FlowId| {
            network.usable_width(&network.flows[flow].source.rate * Rational::from(gaps.greatest))
        };
        let width_by_gap: Rational = flows.map(width).sum();
        Some(Self {
            share: plan.activations().share(link),
            least_gap: gaps.least,
            greatest_gap: gaps.greatest,
            regularity: Regularity::of(&gaps),
            fits_capacity: width_by_gap <= network.links[link].capacity,
            width_by_gap,
        })
    }
}

/// Corollary 3's conditions (42), which are enough for a schedule to serve all flows, but not
/// needed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanBounds {
    /// Each link that carries a flow.
    pub links: Vec<(LinkId, Option<LinkBounds>)>,
    /// The flows whose summed greatest gaps are over their deadlines.
    pub slow_flows: Vec<FlowId>,
    /// The links that cannot hold `rate × greatest gap` for all their flows.
    pub full_links: Vec<LinkId>,
    /// Every flow is a fluid. Otherwise the conditions promise nothing.
    pub applies: bool,
}

impl PlanBounds {
    /// Linear in the plan's activations and the routes' hops.
    pub fn new(network: &Network, plan: &Plan) -> Self {
        let hops = network.hops_by_link();
        let mut links = Vec::new();
        let mut full_links = Vec::new();
        let mut greatest_gaps = vec![None; network.links.len()];
        for link in network.used_links() {
            let flows = hops[link].iter().map(|hop| hop.flow);
            let bounds = LinkBounds::new(network, plan, link, flows);
            greatest_gaps[link] = bounds.as_ref().map(|bounds| bounds.greatest_gap);
            if bounds.as_ref().is_none_or(|bounds| !bounds.fits_capacity) {
                full_links.push(link);
            }
            links.push((link, bounds));
        }
        let is_slow = |&id: &FlowId| {
            let flow = &network.flows[id];
            let summed: Option<u64> = flow.route.iter().map(|&link| greatest_gaps[link]).sum();
            summed.is_none_or(|summed| summed > flow.deadline)
        };
        Self {
            links,
            slow_flows: network.flow_ids().filter(is_slow).collect(),
            full_links,
            applies: network.flows.iter().all(|flow| flow.source.is_fluid()),
        }
    }

    pub fn meets_corollary_3(&self) -> bool {
        self.applies && self.slow_flows.is_empty() && self.full_links.is_empty()
    }
}
