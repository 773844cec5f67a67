//! Reading the paper's bounds.

use std::sync::Arc;

use super::Number;
use crate::formats::bounds_json;
use crate::model::{self, Stop};
use crate::planner::Outcome;
use crate::planner::calculators::{Findings, FlowFindings, applies_to};

/// What is possible at all in a network, as `ptss bounds` works it out.
///
/// The paper's bounds are about slices. Under cells there are none: see [`Bounds::apply`].
#[derive(Clone, Debug)]
pub struct Bounds {
    findings: Arc<Findings>,
}

/// The main bounds of one flow.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowBounds {
    /// As in the file.
    pub name: String,
    /// The nodes of the route that these figures hold for. It is the planner's choice, where the
    /// network leaves it one.
    pub route: Vec<String>,
    /// The least deadline of the flow alone on its route, at a vanishing rate (Theorem 2).
    pub min_deadline: u64,
    /// The greatest rate of the flow alone on its route, with its `slices` or else whole links
    /// (Theorem 3).
    pub max_rate: Number,
    /// Under the plan, no slices give a shorter worst delay (Lemma 2).
    pub delay_lower_bound: Option<u64>,
    /// Under the plan, the lesser of the bounds of Theorems 4 and 6 whose conditions hold.
    pub delay_upper_bound: Option<u64>,
}

impl Bounds {
    pub(super) fn new(network: &model::Network, outcome: Option<Outcome>) -> Self {
        Self {
            findings: Findings::new(network, outcome, &[], &Stop::default()).into(),
        }
    }

    /// `false` under cells, where there are no limits and no flows to read here.
    pub fn apply(&self) -> bool {
        applies_to(&self.findings.network)
    }

    /// No schedule carries all rates times more than this (the paper's λ*/λ), on any routes that
    /// the network allows. `None` with no flows, and under cells.
    pub fn rate_scale_limit(&self) -> Option<Number> {
        self.findings
            .whole
            .rate_limit
            .as_ref()
            .map(|limit| Number::of(&limit.upper))
    }

    /// Some schedule carries all rates times this. It is the limit, where that is known exactly.
    /// That schedule need not keep the file's frame limit, channels or reserved slots.
    pub fn rate_scale_reached(&self) -> Option<Number> {
        self.findings
            .whole
            .rate_limit
            .as_ref()
            .map(|limit| Number::of(&limit.reached))
    }

    /// The enabled flows, in the order of the file.
    pub fn flows(&self) -> Vec<FlowBounds> {
        let flows = self.findings.flows.iter();
        flows.map(|found| self.flow(found)).collect()
    }

    fn flow(&self, found: &FlowFindings) -> FlowBounds {
        let network = &self.findings.network;
        let flow = &network.flows[found.id];
        let route = network.route_names(&flow.route);
        let under_plan = found.under_plan.as_ref();
        FlowBounds {
            name: flow.name.clone(),
            route: route.into_iter().map(String::from).collect(),
            min_deadline: found.alone.route.min_deadline(),
            max_rate: Number::of(&found.alone.max_rate),
            delay_lower_bound: under_plan.and_then(|bounds| bounds.delay_lower_bound),
            delay_upper_bound: under_plan
                .iter()
                .flat_map(|bounds| [bounds.delay_bound_by_frame, bounds.delay_bound_by_gaps])
                .flatten()
                .min(),
        }
    }

    /// Every figure, as `ptss bounds --json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&bounds_json::document(&self.findings)).unwrap_or_default()
    }

    /// As [`Bounds::to_json`] for one flow, with its feasible region from program (31). `None` if
    /// no flow has this name.
    pub fn flow_to_json(&self, name: &str) -> Option<String> {
        let flow = self.findings.network.flow_named(name)?;
        let findings = Findings::new(
            &self.findings.network,
            self.findings.outcome.clone(),
            &[flow],
            &Stop::default(),
        );
        serde_json::to_string(&bounds_json::document(&findings)).ok()
    }
}
