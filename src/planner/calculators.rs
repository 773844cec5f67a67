//! The bounds of a network, a flow or a link, worked out in one call, with those that
//! need a planner.

use rayon::prelude::*;
use serde::Serialize;

use super::Outcome;
use super::exact::Region;
use super::ptss::{initial_periods, pack, total_rate};
use crate::bounds::alone::{Alone, Routes};
use crate::bounds::under_plan::{FlowBounds, PlanBounds};
use crate::bounds::{RateLimit, rate_scale_limit};
use crate::model::Resources;
use crate::model::{FlowId, Network, Rational, Service, Stop};
use crate::queues::Plan;

/// ln 2, rounded down at 18 places.
const LN_2: (u64, u64) = (693_147_180_559_945_309, 10_u64.pow(18));

/// All that `ptss bounds` reports. The paper is about slices, so under cells it has no figures.
#[derive(Debug)]
pub struct Findings {
    /// With the plan's routes in force.
    pub network: Network,
    /// Where the plan comes from. `None` if none was asked for.
    pub outcome: Option<Outcome>,
    pub whole: NetworkBounds,
    pub flows: Vec<FlowFindings>,
    pub cut_short: bool,
}

#[derive(Debug)]
pub struct FlowFindings {
    pub id: FlowId,
    pub alone: Alone,
    pub under_plan: Option<FlowBounds>,
    /// Only for the flows that were named.
    pub region: Option<Region>,
}

impl Findings {
    /// For the `named` flows with their feasible regions, or else for all flows without.
    pub fn new(network: &Network, outcome: Option<Outcome>, named: &[FlowId], stop: &Stop) -> Self {
        let network = outcome.as_ref().map_or(network, |outcome| &outcome.network);
        let plan = outcome.as_ref().and_then(|outcome| outcome.verdict.plan());
        let whole = match outcome {
            Some(_) => NetworkBounds::new(network, plan, stop),
            None => NetworkBounds::without_planners(network, stop),
        };
        let routes = Routes::new(network);
        let flow = |id: FlowId| {
            let alone = routes.alone(id);
            let region = (!named.is_empty()).then(|| Region::new(network, id, &alone, stop));
            let under_plan = plan.filter(|_| !stop.is_overdue()).and_then(|plan| {
                plan.worst_journey_until(id, stop);
                FlowBounds::new(network, plan, id)
            });
            FlowFindings {
                id,
                alone,
                under_plan,
                region,
            }
        };
        let flows: Vec<FlowId> = if !applies_to(network) {
            Vec::new()
        } else if named.is_empty() {
            network.flow_ids().collect()
        } else {
            named.to_vec()
        };
        let flows = flows.into_par_iter().map(flow).collect();
        Self {
            network: network.clone(),
            outcome,
            whole,
            flows,
            cut_short: stop.cut_short(),
        }
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.outcome.as_ref()?.verdict.plan()
    }
}

/// Whether the paper's bounds say anything of this network.
pub fn applies_to(network: &Network) -> bool {
    network.service == Service::Slices
}

/// All that is said of the network as a whole.
#[derive(Clone, Debug, Default)]
pub struct NetworkBounds {
    pub rate_limit: Option<RateLimit>,
    pub plan: Option<PlanBounds>,
    pub matchings: Option<MatchingTotals>,
}

impl NetworkBounds {
    pub fn new(network: &Network, plan: Option<&Plan>, stop: &Stop) -> Self {
        if !applies_to(network) {
            return Self::default();
        }
        Self {
            plan: plan.map(|plan| PlanBounds::new(network, plan)),
            matchings: MatchingTotals::new(network, stop),
            ..Self::without_planners(network, stop)
        }
    }

    /// The rate limit alone.
    pub fn without_planners(network: &Network, stop: &Stop) -> Self {
        if !applies_to(network) {
            return Self::default();
        }
        Self {
            rate_limit: rate_scale_limit(network, stop),
            plan: None,
            matchings: None,
        }
    }
}

/// The share of the slots that PTSS's matchings need, from the periods of program (43).
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct MatchingTotals {
    /// (44), by Greedy Matching.
    pub gm_total: Rational,
    /// (45), by Greedy Super-Matching. As in PTSS, it falls back on plain matchings where they do
    /// better (Lemma 4).
    pub gsm_total: Rational,
    /// Lemma 5: step-down rates are then sure to fit.
    pub within_ln_2: bool,
    /// Theorem 7's χ′ and Δ.
    pub super_matchings: usize,
    pub greatest_degree: usize,
}

impl MatchingTotals {
    /// `None` if there are no flows, if (43) has no solution, or if it was stopped.
    pub fn new(network: &Network, stop: &Stop) -> Option<Self> {
        if stop.is_due() {
            return None;
        }
        let periods = initial_periods(network, stop).ok()?.by_link;
        let resources = Resources::among(network, network.used_links());
        let plain = pack(&resources, &periods, Some(1), stop);
        let grown = pack(&resources, &periods, None, stop);
        if periods.is_empty() || stop.is_due() {
            return None;
        }
        let gm_total = total_rate(&plain);
        let best = if total_rate(&grown) <= gm_total {
            grown
        } else {
            plain
        };
        let gsm_total = total_rate(&best);
        let at_nodes = network.links_at_nodes(&network.radio_links(resources.links()));
        Some(Self {
            within_ln_2: gsm_total <= Rational::ratio(LN_2.0, LN_2.1),
            gm_total,
            gsm_total,
            super_matchings: best.len(),
            greatest_degree: at_nodes.iter().map(Vec::len).max().unwrap_or(0),
        })
    }
}
