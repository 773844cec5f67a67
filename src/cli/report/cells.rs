//! The parts of the report that a plan of cells has.

use std::cmp::Reverse;

use crate::cli::table::Report;
use crate::model::text::{count, percent};
use crate::model::{FlowId, LinkId};
use crate::queues::Plan;
use crate::report::{self, cells, traffic};

/// A line for each of its sentences.
pub fn caveat(report: &mut Report) {
    for sentence in cells::CAVEAT.split_inclusive(". ") {
        report.item(sentence.trim_end());
    }
}

/// `12 in 3 trips`.
pub fn totals(plan: &Plan) -> String {
    let mut cells = 0;
    let mut trips = 0;
    for of_flow in plan
        .network()
        .flow_ids()
        .filter_map(|flow| plan.trips(flow))
    {
        cells += of_flow.cell_count();
        trips += of_flow.trips.len();
    }
    format!("{cells} in {}", count(trips, "trip"))
}

pub fn flows(report: &mut Report, plan: &Plan) {
    let mut flows: Vec<FlowId> = plan.network().flow_ids().collect();
    flows.sort_by_key(|&flow| plan.margin(flow));
    let headings = [
        "flow", "traffic", "offset", "delay", "deadline", "arrives", "required", "trips", "tries",
        "buffer", "route",
    ];
    let rows = flows.iter().map(|&flow| flow_row(plan, flow));
    report.table("Flows, tightest first", headings, rows);
}

fn flow_row(plan: &Plan, id: FlowId) -> [String; 11] {
    let network = plan.network();
    let flow = &network.flows[id];
    let trips = plan.trips(id).map_or(0, |trips| trips.trips.len());
    // Trips that are out of shape have no delay either, and the breach says which it is.
    let delay = match plan.worst_delay(id) {
        Some(_) => report::plan::worst_delay(plan, id),
        None => "-".into(),
    };
    [
        flow.name.clone(),
        traffic::in_words(&network.units, &flow.source),
        cells::offset(plan, id),
        delay,
        network.units.show_slots(flow.deadline),
        cells::delivered(plan, id),
        cells::required(network, id),
        trips.to_string(),
        cells::tries(plan, id),
        buffer_at_source(plan, id),
        network.route_names(&flow.route).join(" > "),
    ]
}

/// Further on, a flow never has two packets in one queue.
fn buffer_at_source(plan: &Plan, flow: FlowId) -> String {
    let Some(buffers) = plan.buffers(flow) else {
        return "-".into();
    };
    let at_most = report::plan::at_most(!buffers.is_exact);
    format!("{at_most}{}", buffers.by_hop[0])
}

pub fn links(report: &mut Report, plan: &Plan) {
    let network = plan.network();
    let cells_of = |link: LinkId| plan.activations().of(link).len();
    let mut links = network.used_links();
    links.sort_by_key(|&link| Reverse(cells_of(link)));

    let hops = network.hops_by_link();
    let rows = links.iter().map(|&link| {
        [
            report::plan::link_label(network, link),
            network.links[link].pdr.literal(),
            cells_of(link).to_string(),
            hops[link].len().to_string(),
        ]
    });
    report.table(
        "Links, busiest first",
        ["link", "pdr", "cells", "flows"],
        rows,
    );
}

pub fn nodes(report: &mut Report, plan: &Plan) {
    let mut loads = cells::node_loads(plan);
    loads.retain(|load| load.cells() > 0);
    loads.sort_by(|one, other| other.duty_cycle.cmp(&one.duty_cycle));

    let headings = [
        "node",
        "duty cycle",
        "cells",
        "send",
        "receive",
        "neighbours",
    ];
    let rows = loads.iter().map(|load| {
        [
            plan.network().nodes[load.node].name.clone(),
            percent(&load.duty_cycle),
            load.cells().to_string(),
            load.sending.to_string(),
            load.receiving.to_string(),
            load.neighbours.to_string(),
        ]
    });
    report.table("Nodes, busiest first", headings, rows);
}
