//! The document of `bounds --json`.

use serde::Serialize;

use super::plan_json::FORMAT;
use crate::bounds::alone::Point;
use crate::bounds::under_plan::{FlowBounds, LinkBounds, PlanBounds};
use crate::model::{Flow, FrameLimit, Network, Rational, Reason};
use crate::planner::Outcome;
use crate::planner::calculators::{Findings, FlowFindings, MatchingTotals, applies_to};
use crate::planner::exact::Region;
use crate::report::bounds::ONLY_FOR_SLICES;

/// The names of a link's sender and receiver.
type Ends<'a> = [&'a str; 2];

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    service: &'a str,
    routing: &'a str,
    /// Why there are no figures, if there are none.
    note: Option<&'a str>,
    cut_short: bool,
    rate_scale_limit: Option<&'a Rational>,
    rate_scale_reached: Option<&'a Rational>,
    /// The file's keys that these two figures leave out. Under them, less may be possible.
    left_out: Vec<&'static str>,
    bottleneck: Option<&'a Reason>,
    flows: Vec<FlowEntry<'a>>,
    plan: Option<PlanEntry<'a>>,
    matchings: Option<&'a MatchingTotals>,
}

#[derive(Serialize)]
struct FlowEntry<'a> {
    name: &'a str,
    /// The flow's figures hold for this route alone.
    route: Vec<&'a str>,
    /// Otherwise the figures for the flow alone are those of a fluid of its mean rate.
    is_fluid: bool,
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

pub fn document(findings: &Findings) -> impl Serialize {
    let network = &findings.network;
    let whole = &findings.whole;
    let limit = whole.rate_limit.as_ref();
    let flows = findings.flows.iter();
    let outcome = findings.outcome.as_ref();
    Document {
        format: FORMAT,
        service: network.service.name(),
        routing: network.routing.name(),
        note: (!applies_to(network)).then_some(ONLY_FOR_SLICES),
        cut_short: findings.cut_short,
        rate_scale_limit: limit.map(|limit| &limit.upper),
        rate_scale_reached: limit.map(|limit| &limit.reached),
        left_out: keys_left_out(network),
        bottleneck: limit.map(|limit| &limit.bottleneck),
        flows: flows.map(|found| flow_entry(network, found)).collect(),
        plan: outcome.map(|outcome| plan_entry(network, outcome, whole.plan.as_ref())),
        matchings: whole.matchings.as_ref(),
    }
}

fn keys_left_out(network: &Network) -> Vec<&'static str> {
    let mut keys = Vec::new();
    match network.frame {
        FrameLimit::Any => {}
        FrameLimit::AtMost(_) => keys.push("max_frame"),
        FrameLimit::Exactly(_) => keys.push("frame"),
    }
    if network.channels.is_some() {
        keys.push("channels");
    }
    if !network.reserved_slots.is_empty() {
        keys.push("reserved_slots");
    }
    let sources = || network.flows.iter().map(|flow| &flow.source);
    if sources().any(|source| source.batch.is_some()) {
        keys.push("period");
    }
    if sources().any(|source| source.burst.is_positive()) {
        keys.push("burst");
    }
    keys
}

fn flow_entry<'a>(network: &'a Network, found: &'a FlowFindings) -> FlowEntry<'a> {
    let flow = &network.flows[found.id];
    let alone = &found.alone;
    let bottleneck = alone.bottleneck.iter().map(|&hop| flow.route[hop]);
    let region = found.region.as_ref();
    FlowEntry {
        name: &flow.name,
        route: network.route_names(&flow.route),
        is_fluid: flow.source.is_fluid(),
        min_deadline: alone.route.min_deadline(),
        max_rate: &alone.max_rate,
        max_rate_reached: &alone.max_rate_reached,
        bottleneck: bottleneck.map(|link| network.end_names(link)).collect(),
        shares: alone.shares(),
        has_shortcut: alone.route.has_shortcut(),
        round_robin: point_entry(network, flow, &alone.round_robin),
        under_plan: found.under_plan.as_ref(),
        region: region.map(|region| region_entry(network, flow, region)),
    }
}

fn point_entry<'a>(network: &'a Network, flow: &Flow, point: &'a Point) -> PointEntry<'a> {
    let schedule = point.schedule.schedule(&flow.route);
    PointEntry {
        rate: &point.rate,
        deadline: point.deadline,
        schedule: network.schedule_names(&schedule),
    }
}

fn region_entry<'a>(network: &'a Network, flow: &Flow, region: &'a Region) -> RegionEntry<'a> {
    let entry = |point: &'a Point| point_entry(network, flow, point);
    // A fluid's deadline says nothing of what a flow with bursts can have.
    let at_own_rate = region
        .at_own_rate
        .best
        .as_ref()
        .filter(|_| flow.source.is_fluid());
    RegionEntry {
        throughput_optimal: region.throughput_optimal.as_ref().map(entry),
        frontier: region.frontier.iter().map(entry).collect(),
        frontier_frames_checked: region.least_up_to,
        at_own_rate: at_own_rate.map(entry),
        own_rate_frames_checked: region.at_own_rate.least_up_to,
    }
}

fn plan_entry<'a>(
    network: &'a Network,
    outcome: &'a Outcome,
    bounds: Option<&'a PlanBounds>,
) -> PlanEntry<'a> {
    let links = match bounds {
        Some(bounds) => link_entries(network, bounds),
        None => Vec::new(),
    };
    PlanEntry {
        method: outcome.method,
        verdict: outcome.verdict.name(),
        frame: outcome.verdict.plan().map(|plan| plan.frame()),
        meets_sufficient_conditions: bounds
            .filter(|bounds| bounds.applies)
            .map(PlanBounds::meets_corollary_3),
        links,
    }
}

fn link_entries<'a>(network: &'a Network, plan: &'a PlanBounds) -> Vec<LinkEntry<'a>> {
    let mut entries = Vec::new();
    for (link, bounds) in &plan.links {
        if let Some(bounds) = bounds {
            entries.push(LinkEntry {
                link: network.end_names(*link),
                bounds,
            });
        }
    }
    entries
}
