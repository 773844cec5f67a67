//! An outcome as a JSON document.

use serde::Serialize;

use super::FORMAT;
use crate::model::{FlowId, LinkId, Network, Rational, Reason};
use crate::planner::exact::Optimality;
use crate::planner::ptss::{Member, Stages, guarantees};
use crate::planner::{Changes, Method, Outcome, Relief, Verdict, WayOut};
use crate::queues::Plan;

type Ends<'a> = [&'a str; 2];

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    verdict: &'a str,
    method: &'a str,
    cut_short: bool,
    reasons: &'a [Reason],
    frame: Option<usize>,
    schedule: Option<Vec<Vec<Ends<'a>>>>,
    channels_needed: Option<usize>,
    channels: Option<&'a [Vec<u32>]>,
    total_slice_width: Option<&'a Rational>,
    slice_width_bound: Option<&'a Rational>,
    changes: Option<Changes>,
    flows: Vec<FlowEntry<'a>>,
    links: Vec<LinkEntry<'a>>,
    nearest_miss: Vec<Miss<'a>>,
    ways_out: Vec<WayOutEntry<'a>>,
    ptss: Option<StagesEntry<'a>>,
    exact: Option<Optimality>,
}

#[derive(Serialize)]
struct FlowEntry<'a> {
    name: &'a str,
    route: Vec<&'a str>,
    rate: &'a Rational,
    deadline: u64,
    worst_delay: Option<u64>,
    slices: &'a [Rational],
    /// PTSS only: Theorem 6's bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    delay_bound: Option<u64>,
    /// PTSS only: (41), for each hop.
    #[serde(skip_serializing_if = "Option::is_none")]
    excess_widths: Option<Vec<Rational>>,
}

#[derive(Serialize)]
struct LinkEntry<'a> {
    link: Ends<'a>,
    activations: usize,
    least_gap: u64,
    greatest_gap: u64,
    reserved: &'a Rational,
    best_effort: Rational,
}

#[derive(Serialize)]
struct Miss<'a> {
    flow: &'a str,
    deadline: u64,
    worst_delay: Option<u64>,
    waits_at: Option<Ends<'a>>,
}

#[derive(Serialize)]
struct WayOutEntry<'a> {
    message: String,
    #[serde(flatten)]
    relief: ReliefEntry<'a>,
    /// The verified plan of the changed network, as a document of its own.
    plan: serde_json::Value,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum ReliefEntry<'a> {
    ScaleRates { scale: &'a Rational },
    RaiseDeadlines { deadlines: Vec<Deadline<'a>> },
    DropFlows { flows: Vec<&'a str> },
}

#[derive(Serialize)]
struct Deadline<'a> {
    flow: &'a str,
    deadline: u64,
}

#[derive(Serialize)]
struct StagesEntry<'a> {
    periods: Vec<Period<'a>>,
    periods_total: Option<&'a Rational>,
    periods_lower_bound: Option<f64>,
    periods_proved_optimal: bool,
    matchings: Vec<Matching<'a>>,
    matching_total: Rational,
    step_down_total: Rational,
    cycle: &'a [usize],
}

#[derive(Serialize)]
struct Period<'a> {
    link: Ends<'a>,
    period: u64,
}

#[derive(Serialize)]
struct Matching<'a> {
    period: u64,
    step_down_rate: Option<&'a Rational>,
    super_links: Vec<SuperLinkEntry<'a>>,
    filled: Vec<Ends<'a>>,
}

#[derive(Serialize)]
struct SuperLinkEntry<'a> {
    turns: usize,
    links: Vec<Ends<'a>>,
}

pub fn document<'a>(network: &'a Network, outcome: &'a Outcome) -> impl Serialize + 'a {
    let plan = outcome.verdict.plan();
    Document {
        format: FORMAT,
        verdict: outcome.verdict.name(),
        method: outcome.method,
        cut_short: outcome.cut_short,
        reasons: outcome.verdict.reasons(),
        frame: plan.map(Plan::frame),
        schedule: plan.map(|plan| network.schedule_names(plan.schedule())),
        channels_needed: plan.map(|plan| plan.channels().needed()),
        channels: plan.map(|plan| &plan.channels().0[..]),
        total_slice_width: plan.map(Plan::total_width),
        slice_width_bound: outcome.width_bound.as_ref(),
        changes: outcome.changes,
        flows: flows(network, outcome),
        links: plan
            .iter()
            .flat_map(|plan| network.link_ids().filter_map(|id| link(network, plan, id)))
            .collect(),
        nearest_miss: nearest_miss(network, &outcome.verdict),
        ways_out: outcome
            .ways_out
            .iter()
            .map(|way| way_out(network, way))
            .collect(),
        ptss: outcome.ptss.as_ref().map(|done| stages(network, done)),
        exact: outcome.exact,
    }
}

fn flows<'a>(network: &'a Network, outcome: &'a Outcome) -> Vec<FlowEntry<'a>> {
    let plan = outcome.verdict.plan();
    let mut by_theorem_6 = plan
        .filter(|_| outcome.ptss.is_some())
        .map(|plan| guarantees(network, plan).into_iter());
    let entry = |id: FlowId| {
        let flow = &network.flows[id];
        let (delay_bound, excess_widths) = by_theorem_6
            .as_mut()
            .and_then(Iterator::next)
            .map(|it| (it.delay_bound, it.excess_widths))
            .unzip();
        FlowEntry {
            name: &flow.name,
            route: network.route_names(&flow.route),
            rate: &flow.rate,
            deadline: flow.deadline,
            worst_delay: plan.and_then(|plan| plan.worst_delay(id)),
            slices: plan.map_or(&[], |plan| plan.slices(id)),
            delay_bound,
            excess_widths,
        }
    };
    network.flow_ids().map(entry).collect()
}

fn link<'a>(network: &'a Network, plan: &'a Plan, id: LinkId) -> Option<LinkEntry<'a>> {
    let gaps = plan.activations().gaps(id)?;
    Some(LinkEntry {
        link: network.end_names(id),
        activations: plan.activations().of(id).len(),
        least_gap: gaps.least,
        greatest_gap: gaps.greatest,
        reserved: plan.reserved(id),
        best_effort: plan.best_effort(network, id),
    })
}

fn nearest_miss<'a>(network: &'a Network, verdict: &Verdict) -> Vec<Miss<'a>> {
    let Verdict::NotFound {
        nearest: Some(nearest),
        ..
    } = verdict
    else {
        return Vec::new();
    };
    let miss = |breach: &Reason| {
        let &id = breach.place.flows.first()?;
        let (flow, waits_at) = (
            &network.flows[id],
            breach
                .place
                .links
                .first()
                .map(|&link| network.end_names(link)),
        );
        Some(Miss {
            flow: &flow.name,
            deadline: flow.deadline,
            worst_delay: nearest.plan.worst_delay(id),
            waits_at,
        })
    };
    nearest.breaches.iter().filter_map(miss).collect()
}

fn way_out<'a>(network: &'a Network, way: &'a WayOut) -> WayOutEntry<'a> {
    let name = |flow: FlowId| network.flows[flow].name.as_str();
    let relief = match &way.relief {
        Relief::ScaleRates(scale) => ReliefEntry::ScaleRates { scale },
        Relief::RaiseDeadlines(raised) => ReliefEntry::RaiseDeadlines {
            deadlines: raised
                .iter()
                .map(|&(flow, deadline)| Deadline {
                    flow: name(flow),
                    deadline,
                })
                .collect(),
        },
        Relief::DropFlows(flows) => ReliefEntry::DropFlows {
            flows: flows.iter().copied().map(name).collect(),
        },
    };
    let (changed, outcome) = (
        way.relief.applied_to(network),
        Outcome::new(
            Verdict::Guaranteed(way.verified.clone()),
            Method::Auto.name(),
        ),
    );
    let plan = serde_json::to_value(document(&changed, &outcome)).unwrap_or_default();
    WayOutEntry {
        message: way.relief.describe(network),
        relief,
        plan,
    }
}

fn stages<'a>(network: &'a Network, stages: &'a Stages) -> StagesEntry<'a> {
    let periods = stages.periods.as_ref();
    let names = |members: &[Member]| {
        members
            .iter()
            .map(|member| network.end_names(member.link))
            .collect()
    };
    let matchings = stages
        .matchings
        .iter()
        .enumerate()
        .map(|(index, matching)| Matching {
            period: matching.period,
            step_down_rate: stages.step_down.get(index),
            super_links: matching
                .super_links
                .iter()
                .map(|it| SuperLinkEntry {
                    turns: it.turns,
                    links: names(&it.members),
                })
                .collect(),
            filled: names(&matching.filled),
        });
    let by_link = periods.iter().flat_map(|periods| &periods.by_link);
    StagesEntry {
        periods: by_link
            .map(|&(link, period)| Period {
                link: network.end_names(link),
                period,
            })
            .collect(),
        periods_total: periods.map(|periods| &periods.total),
        periods_lower_bound: periods.map(|periods| periods.lower_bound),
        periods_proved_optimal: periods.is_some_and(|periods| periods.proved_optimal),
        matchings: matchings.collect(),
        matching_total: stages.matching_total(),
        step_down_total: stages.step_down_total(),
        cycle: &stages.cycle,
    }
}
