//! The document of `bounds --json`.

use serde::Serialize;

use super::plan_json::FORMAT;
use crate::bounds::alone::Point;
use crate::bounds::under_plan::{FlowBounds, LinkBounds, PlanBounds};
use crate::model::{Network, Rational, Reason};
use crate::planner::Outcome;
use crate::planner::calculators::{Findings, FlowFindings, MatchingTotals};
use crate::planner::exact::Region;

type Ends<'a> = [&'a str; 2];

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    cut_short: bool,
    rate_scale_limit: Option<&'a Rational>,
    rate_scale_reached: Option<&'a Rational>,
    bottleneck: Option<&'a Reason>,
    flows: Vec<FlowEntry<'a>>,
    plan: Option<PlanEntry<'a>>,
    matchings: Option<&'a MatchingTotals>,
}

#[derive(Serialize)]
struct FlowEntry<'a> {
    name: &'a str,
    min_deadline: u64,
    max_rate: &'a Rational,
    max_rate_reached: &'a Rational,
    bottleneck: Vec<Ends<'a>>,
    shares: Vec<Rational>,
    has_shortcut: bool,
    round_robin: PointEntry<'a>,
    under_plan: Option<&'a FlowBounds>,
    region: Option<RegionEntry<'a>>,
}

#[derive(Serialize)]
struct PointEntry<'a> {
    rate: &'a Rational,
    deadline: u64,
    schedule: Vec<Vec<Ends<'a>>>,
}

#[derive(Serialize)]
struct RegionEntry<'a> {
    throughput_optimal: Option<PointEntry<'a>>,
    frontier: Vec<PointEntry<'a>>,
    frontier_frames_checked: usize,
    at_own_rate: Option<PointEntry<'a>>,
    own_rate_frames_checked: usize,
}

#[derive(Serialize)]
struct PlanEntry<'a> {
    method: &'a str,
    verdict: &'a str,
    frame: Option<usize>,
    meets_sufficient_conditions: Option<bool>,
    links: Vec<LinkEntry<'a>>,
}

#[derive(Serialize)]
struct LinkEntry<'a> {
    link: Ends<'a>,
    #[serde(flatten)]
    bounds: &'a LinkBounds,
}

pub fn document<'a>(network: &'a Network, findings: &'a Findings) -> impl Serialize + 'a {
    let whole = &findings.whole;
    let limit = whole.rate_limit.as_ref();
    Document {
        format: FORMAT,
        cut_short: findings.cut_short,
        rate_scale_limit: limit.map(|limit| &limit.upper),
        rate_scale_reached: limit.map(|limit| &limit.reached),
        bottleneck: limit.map(|limit| &limit.bottleneck),
        flows: findings
            .flows
            .iter()
            .map(|found| flow(network, found))
            .collect(),
        plan: findings
            .outcome
            .as_ref()
            .map(|outcome| plan(network, outcome, whole.plan.as_ref())),
        matchings: whole.matchings.as_ref(),
    }
}

fn flow<'a>(network: &'a Network, found: &'a FlowFindings) -> FlowEntry<'a> {
    let (flow, alone) = (&network.flows[found.id], &found.alone);
    let point = |point: &'a Point| PointEntry {
        rate: &point.rate,
        deadline: point.deadline,
        schedule: network.schedule_names(&point.timetable.schedule(&flow.route)),
    };
    let region = |region: &'a Region| RegionEntry {
        throughput_optimal: region.throughput_optimal.as_ref().map(point),
        frontier: region.frontier.iter().map(point).collect(),
        frontier_frames_checked: region.least_up_to,
        at_own_rate: region.at_own_rate.best.as_ref().map(point),
        own_rate_frames_checked: region.at_own_rate.least_up_to,
    };
    FlowEntry {
        name: &flow.name,
        min_deadline: alone.route.min_deadline(),
        max_rate: &alone.max_rate,
        max_rate_reached: &alone.max_rate_reached,
        bottleneck: alone
            .bottleneck
            .iter()
            .map(|&hop| network.end_names(flow.route[hop]))
            .collect(),
        shares: alone.shares(),
        has_shortcut: alone.route.has_shortcut(),
        round_robin: point(&alone.round_robin),
        under_plan: found.under_plan.as_ref(),
        region: found.region.as_ref().map(region),
    }
}

fn plan<'a>(
    network: &'a Network,
    outcome: &'a Outcome,
    bounds: Option<&'a PlanBounds>,
) -> PlanEntry<'a> {
    let links = bounds.into_iter().flat_map(|bounds| &bounds.links);
    PlanEntry {
        method: outcome.method,
        verdict: outcome.verdict.name(),
        frame: outcome.verdict.plan().map(|plan| plan.frame()),
        meets_sufficient_conditions: bounds.map(PlanBounds::meets_corollary_3),
        links: links
            .filter_map(|(link, bounds)| {
                Some(LinkEntry {
                    link: network.end_names(*link),
                    bounds: bounds.as_ref()?,
                })
            })
            .collect(),
    }
}
