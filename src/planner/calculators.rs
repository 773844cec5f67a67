//! The bounds of a network, a flow or a link, worked out and worded in one call, with those that
//! need a planner.

use rayon::prelude::*;
use serde::Serialize;

use super::exact::Region;
use super::ptss::{initial_periods, pack, total_rate};
use super::{Airspace, Outcome};
use crate::bounds::alone::{Alone, Routes};
use crate::bounds::report::{self, Section};
use crate::bounds::under_plan::{FlowBounds, PlanBounds};
use crate::bounds::{RateLimit, rate_scale_limit};
use crate::model::text::count;
use crate::model::{FlowId, Network, Rational, Stop};
use crate::queues::Plan;

/// ln 2, rounded down at 18 places.
const LN_2: (u64, u64) = (693_147_180_559_945_309, 10_u64.pow(18));

/// All that `ptss bounds` reports.
#[derive(Debug)]
pub struct Findings {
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
        let (plan, routes) = (
            outcome.as_ref().and_then(|outcome| outcome.verdict.plan()),
            Routes::new(network),
        );
        let whole = match outcome {
            Some(_) => NetworkBounds::new(network, plan, stop),
            None => NetworkBounds::without_planners(network, stop),
        };
        let flow = |id: FlowId| {
            let alone = routes.alone(id);
            let region = (!named.is_empty()).then(|| Region::new(network, id, &alone, stop));
            FlowFindings {
                id,
                alone,
                under_plan: plan.and_then(|plan| FlowBounds::new(network, plan, id)),
                region,
            }
        };
        let flows: Vec<FlowId> = if named.is_empty() {
            network.flow_ids().collect()
        } else {
            named.to_vec()
        };
        let flows = flows.into_par_iter().map(flow).collect();
        Self {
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

/// All that is said of the network as a whole.
#[derive(Clone, Debug)]
pub struct NetworkBounds {
    pub rate_limit: Option<RateLimit>,
    pub plan: Option<PlanBounds>,
    pub matchings: Option<MatchingTotals>,
}

impl NetworkBounds {
    pub fn new(network: &Network, plan: Option<&Plan>, stop: &Stop) -> Self {
        Self {
            plan: plan.map(|plan| PlanBounds::new(network, plan)),
            matchings: MatchingTotals::new(network, stop),
            ..Self::without_planners(network, stop)
        }
    }

    /// The rate limit alone.
    pub fn without_planners(network: &Network, stop: &Stop) -> Self {
        Self {
            rate_limit: rate_scale_limit(network, stop),
            plan: None,
            matchings: None,
        }
    }

    /// `plan` is the one that these bounds were made from.
    pub fn sections(&self, network: &Network, plan: Option<&Plan>) -> Vec<Section> {
        let whole_plan = plan
            .zip(self.plan.as_ref())
            .map(|(plan, bounds)| report::whole_plan(network, plan, bounds));
        let matchings = self.matchings.as_ref().map(MatchingTotals::section);
        [
            Some(report::network(network, self.rate_limit.as_ref())),
            whole_plan,
            matchings,
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

/// A flow alone on its route, and then under the plan. It costs little however large the network
/// is.
///
/// The feasible region takes longer, so it is apart: [`Region`].
pub fn flow_sections(network: &Network, plan: Option<&Plan>, flow: FlowId) -> Vec<Section> {
    let alone = Routes::new(network).alone(flow);
    let mut sections = vec![report::alone(
        network,
        flow,
        &alone,
        alone.fastest().as_ref(),
    )];
    sections.extend(
        plan.into_iter()
            .flat_map(|plan| report::flow_under_plan(network, plan, flow)),
    );
    sections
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
        let (periods, airspace) = (
            initial_periods(network, stop).ok()?.by_link,
            Airspace::new(network),
        );
        let [plain, grown] = [Some(1), None].map(|rounds| pack(&airspace, &periods, rounds, stop));
        let gm_total = total_rate(&plain);
        let best = if total_rate(&grown) <= gm_total {
            grown
        } else {
            plain
        };
        let mut degrees = vec![0; network.nodes.len()];
        periods
            .iter()
            .flat_map(|&(link, _)| network.links[link].ends())
            .for_each(|end| degrees[end] += 1);
        let gsm_total = total_rate(&best);
        (!periods.is_empty() && !stop.is_due()).then(|| Self {
            within_ln_2: gsm_total <= Rational::ratio(LN_2.0, LN_2.1),
            gm_total,
            gsm_total,
            super_matchings: best.len(),
            greatest_degree: degrees.into_iter().max().unwrap_or(0),
        })
    }

    fn section(&self) -> Section {
        let mut section = Section::new("The share of the slots that PTSS needs");
        section.add(
            "with matchings (GM)",
            report::number(&self.gm_total),
            "(44)",
        );
        section.add(
            "with super-matchings (GSM)",
            report::number(&self.gsm_total),
            "Lemma 4",
        );
        let test = match self.within_ln_2 {
            true => "yes, so step-down rates are sure to fit",
            false if self.gsm_total > Rational::ONE => "no, and over 1 no step-down rates fit",
            false => "no, but step-down rates may still fit",
        };
        section.add("within ln 2", test, "Lemma 5");
        let (made, degree) = (
            count(self.super_matchings, "super-matching"),
            count(self.greatest_degree, "link"),
        );
        section.add(
            "as a statistic only",
            format!("{made}, and up to {degree} at a node"),
            "Theorem 7",
        );
        section
    }
}
