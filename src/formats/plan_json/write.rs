//! An outcome as a JSON document.

use rayon::prelude::*;
use serde::Serialize;

use super::relief::{ReliefEntry, relief_entry};
use super::rendered::Rendered;
use super::stages::{StagesEntry, stages_entry};
use super::trips::{FlowFields, NodeFields};
use super::version::FORMAT;
use crate::formats::failures_json::{self, OutageEntry};
use crate::model::{FlowId, Network, Rational, Reason, Service};
use crate::planner::optimality::{Optimality, Status};
use crate::planner::ptss::guarantees;
use crate::planner::{Changes, Method, Outcome, Verdict, WayOut};
use crate::queues::{FLOWS_PER_JOB, Plan};
use crate::report::{self, cells, routes, traffic};

/// The names of a link's sender and receiver.
type Ends<'a> = [&'a str; 2];

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    verdict: &'a str,
    method: &'a str,
    service: &'a str,
    routing: &'a str,
    cut_short: bool,
    outage: Option<OutageEntry<'a>>,
    reasons: Vec<Reason>,
    frame: Option<usize>,
    schedule: Option<Rendered<Vec<Ends<'a>>>>,
    channels_needed: Option<usize>,
    channels: Option<Vec<Vec<Option<u32>>>>,
    total_slice_width: Option<&'a Rational>,
    slice_width_bound: Option<&'a Rational>,
    airtime: Option<Rational>,
    cells_a_second: Option<Rational>,
    changes: Option<Changes>,
    planned_routes: Option<RoutesEntry<'a>>,
    flows: Rendered<FlowEntry<'a>>,
    links: Rendered<LinkEntry<'a>>,
    nodes: Vec<NodeEntry<'a>>,
    nearest_miss: Vec<Miss<'a>>,
    ways_out: Vec<WayOutEntry<'a>>,
    ptss: Option<StagesEntry<'a>>,
    exact: Option<Optimality>,
}

#[derive(Serialize)]
struct RoutesEntry<'a> {
    flows: usize,
    off_shortest: Vec<&'a str>,
}

#[derive(Serialize)]
struct FlowEntry<'a> {
    name: &'a str,
    route: Vec<&'a str>,
    rate: &'a Rational,
    period: Option<Rational>,
    packets: Option<&'a Rational>,
    burst: &'a Rational,
    deadline: u64,
    worst_delay: Option<u64>,
    worst_delay_is_bound: bool,
    slices: &'a [Rational],
    greatest_queues: &'a [Rational],
    greatest_queues_are_bounds: bool,
    /// A fluid's delay as whole packets, where the file gives their size.
    packet_delay: Option<u64>,
    packet_delay_is_bound: bool,
    late_as_packets: bool,
    /// PTSS only, for a fluid: Theorem 6's bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    delay_bound: Option<u64>,
    /// PTSS only, for a fluid: (41), for each hop.
    #[serde(skip_serializing_if = "Option::is_none")]
    excess_widths: Option<Vec<Rational>>,
    #[serde(flatten)]
    cells: Option<FlowFields<'a>>,
}

#[derive(Serialize)]
struct LinkEntry<'a> {
    link: Ends<'a>,
    wired: bool,
    activations: usize,
    least_gap: u64,
    greatest_gap: u64,
    reserved: Option<&'a Rational>,
    best_effort: Option<Rational>,
}

#[derive(Serialize)]
struct NodeEntry<'a> {
    name: &'a str,
    busy_share: Rational,
    #[serde(flatten)]
    cells: Option<NodeFields>,
}

#[derive(Serialize)]
struct Miss<'a> {
    flow: &'a str,
    deadline: u64,
    worst_delay: Option<u64>,
    worst_delay_is_bound: bool,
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

pub fn document(outcome: &Outcome) -> impl Serialize {
    let network = &outcome.network;
    let plan = outcome.verdict.plan();
    let links = match plan {
        Some(plan) => link_entries(network, plan),
        None => Vec::new(),
    };
    let of_slices = plan.filter(|_| network.service == Service::Slices);
    let of_cells = plan.filter(|_| network.service == Service::Cells);
    let ways_out = outcome.ways_out.iter();
    let stages = outcome.ptss.as_ref();
    Document {
        format: FORMAT,
        verdict: outcome.verdict.name(),
        method: outcome.method,
        service: network.service.name(),
        routing: network.routing.name(),
        cut_short: outcome.cut_short,
        outage: failures_json::outage(network),
        reasons: report::reasons(outcome),
        frame: plan.map(Plan::frame),
        schedule: plan.map(|plan| {
            Rendered::new(
                network.schedule_names(plan.schedule()),
                plan.schedule().slots_per_job(),
            )
        }),
        channels_needed: plan.map(|plan| plan.channels().needed()),
        channels: plan.map(Plan::radio_channels),
        total_slice_width: of_slices.map(Plan::total_width),
        slice_width_bound: outcome.width_bound.as_ref(),
        airtime: plan.map(Plan::airtime),
        cells_a_second: of_cells.and_then(cells::cells_a_second),
        changes: outcome.changes,
        planned_routes: plan.and_then(routes_entry),
        flows: Rendered::new(flow_entries(network, outcome), FLOWS_PER_JOB),
        links: Rendered::new(links, FLOWS_PER_JOB),
        nodes: plan.map(node_entries).unwrap_or_default(),
        nearest_miss: nearest_miss(network, &outcome.verdict),
        ways_out: ways_out.map(|way| way_out_entry(network, way)).collect(),
        ptss: stages.map(|stages| stages_entry(network, stages)),
        exact: outcome.exact.map(|found| exact_entry(network, found)),
    }
}

fn routes_entry(plan: &Plan) -> Option<RoutesEntry<'_>> {
    let choice = routes::Choice::new(plan.network())?;
    Some(RoutesEntry {
        flows: choice.free,
        off_shortest: choice.names_off_shortest(plan.network()),
    })
}

fn flow_entries<'a>(network: &'a Network, outcome: &'a Outcome) -> Vec<FlowEntry<'a>> {
    let plan = outcome.verdict.plan();
    // This works out every flow's delay as packets, once.
    let late_as_packets = plan.map(Plan::late_as_packets).unwrap_or_default();
    let flows = (0..network.flows.len())
        .into_par_iter()
        .with_min_len(FLOWS_PER_JOB);
    let mut entries: Vec<FlowEntry> = flows
        .map(|id| flow_entry(network, plan, FlowId::new(id)))
        .collect();
    let Some(plan) = plan else {
        return entries;
    };
    for flow in late_as_packets {
        entries[flow].late_as_packets = true;
    }
    if outcome.ptss.is_some() {
        for (entry, guarantee) in entries.iter_mut().zip(guarantees(network, plan)) {
            if let Some(guarantee) = guarantee {
                entry.delay_bound = Some(guarantee.delay_bound);
                entry.excess_widths = Some(guarantee.excess_widths);
            }
        }
    }
    entries
}

/// All but what is worked out for all flows at once.
fn flow_entry<'a>(network: &'a Network, plan: Option<&'a Plan>, id: FlowId) -> FlowEntry<'a> {
    let flow = &network.flows[id];
    let buffers = plan.and_then(|plan| plan.buffers(id));
    let packet_delay = plan.and_then(|plan| plan.packet_delay(id));
    let has_cells = network.service == Service::Cells;
    FlowEntry {
        name: &flow.name,
        route: network.route_names(&flow.route),
        rate: &flow.source.rate,
        period: flow.source.period(),
        packets: flow.source.batch.as_ref(),
        burst: &flow.source.burst,
        deadline: flow.deadline,
        worst_delay: plan.and_then(|plan| plan.worst_delay(id)),
        worst_delay_is_bound: plan.is_some_and(|plan| plan.delay_is_bound(id)),
        slices: plan
            .and_then(|plan| plan.path(id).widths())
            .unwrap_or_default(),
        greatest_queues: buffers.map_or(&[], |buffers| &buffers.by_hop),
        greatest_queues_are_bounds: buffers.is_some_and(|buffers| !buffers.is_exact),
        packet_delay: packet_delay.map(|delay| delay.slots),
        packet_delay_is_bound: packet_delay.is_some_and(|delay| !delay.is_exact),
        late_as_packets: false,
        delay_bound: None,
        excess_widths: None,
        cells: has_cells.then(|| FlowFields::new(network, plan, id)),
    }
}

/// One for each node that is ever busy.
fn node_entries(plan: &Plan) -> Vec<NodeEntry<'_>> {
    let network = plan.network();
    let has_cells = network.service == Service::Cells;
    let mut entries = Vec::new();
    for load in report::tables::node_loads(plan) {
        if load.duty_cycle.is_positive() {
            entries.push(NodeEntry {
                name: &network.nodes[load.node].name,
                cells: has_cells.then(|| NodeFields::new(&load)),
                busy_share: load.duty_cycle,
            });
        }
    }
    entries
}

/// The solver's program is about a fluid, so it settles nothing where a flow is none.
fn exact_entry(network: &Network, found: Optimality) -> Optimality {
    if traffic::is_all_fluid(network) {
        return found;
    }
    let status = match found.status {
        Status::Optimal | Status::BestFound => Status::BestFound,
        Status::None | Status::Unfinished => Status::Unfinished,
    };
    Optimality {
        status,
        lower_bound: None,
        gap: None,
        ..found
    }
}

/// One for each link that is ever active.
fn link_entries<'a>(network: &'a Network, plan: &'a Plan) -> Vec<LinkEntry<'a>> {
    let has_slices = network.service == Service::Slices;
    let mut entries = Vec::new();
    for link in network.link_ids() {
        let Some(gaps) = plan.activations().gaps(link) else {
            continue;
        };
        entries.push(LinkEntry {
            link: network.end_names(link),
            wired: network.links[link].wired,
            activations: plan.activations().of(link).len(),
            least_gap: gaps.least,
            greatest_gap: gaps.greatest,
            reserved: has_slices.then(|| plan.reserved(link)),
            best_effort: has_slices.then(|| plan.best_effort(link)),
        });
    }
    entries
}

/// The flows that the best attempt fails, where no plan was found.
fn nearest_miss<'a>(network: &'a Network, verdict: &Verdict) -> Vec<Miss<'a>> {
    let Some(nearest) = verdict.nearest_miss() else {
        return Vec::new();
    };
    let mut misses = Vec::new();
    for breach in &nearest.breaches {
        let Some(&id) = breach.place.flows.first() else {
            continue;
        };
        let flow = &network.flows[id];
        let waits_at = breach.place.links.first();
        misses.push(Miss {
            flow: &flow.name,
            deadline: flow.deadline,
            worst_delay: nearest.plan.worst_delay(id),
            worst_delay_is_bound: nearest.plan.delay_is_bound(id),
            waits_at: waits_at.map(|&link| network.end_names(link)),
        });
    }
    misses
}

fn way_out_entry<'a>(network: &'a Network, way: &'a WayOut) -> WayOutEntry<'a> {
    let outcome = Outcome::of_plan(&way.plan, Method::Auto.name());
    WayOutEntry {
        message: report::relief(network, &way.relief),
        relief: relief_entry(network, &way.relief),
        plan: serde_json::to_value(document(&outcome)).unwrap_or_default(),
    }
}
