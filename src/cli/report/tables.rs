//! The report's tables of flows, links and nodes: their columns and their order.

use std::cmp::Reverse;

use crate::cli::table::Report;
use crate::model::{FlowId, LinkId};
use crate::planner::ptss::Guarantee;
use crate::queues::Plan;
use crate::report::tables::{
    Column, Context, FlowColumn, FlowRow, LinkColumn, LinkRow, NodeColumn, Wording, busiest_first,
};

const FLOWS: &str = "Flows, tightest first";
const NODES: &str = "Nodes, busiest first";

/// `promises` are by flow, where the plan is that of PTSS.
pub fn of_slices(report: &mut Report, plan: &Plan, promises: Vec<Option<Guarantee>>) {
    {
        use FlowColumn::*;
        let columns = [
            Name,
            Traffic,
            Delay,
            DelayAsPackets,
            DelayBound,
            Deadline,
            Slices,
            ExcessWidth,
            Buffers,
            Route,
        ];
        table(report, plan, FLOWS, columns, flows(plan, promises));
    }
    {
        use LinkColumn::*;
        let fullness = |link| plan.reserved(link) / &plan.network().links[link].capacity;
        let columns = [Name, Activations, Gaps, Reserved, BestEffort];
        table(
            report,
            plan,
            "Links, fullest first",
            columns,
            links(plan, fullness),
        );
    }
    use NodeColumn::*;
    table(
        report,
        plan,
        NODES,
        [Name, DutyCycle, BusySlots],
        busiest_first(plan).into_iter(),
    );
}

pub fn of_cells(report: &mut Report, plan: &Plan) {
    {
        use FlowColumn::*;
        let columns = [
            Name, Traffic, Offset, Delay, Deadline, Arrives, Required, Trips, Tries, Buffers, Route,
        ];
        table(report, plan, FLOWS, columns, flows(plan, Vec::new()));
    }
    {
        use LinkColumn::*;
        let cells = |link| plan.activations().of(link).len();
        let columns = [Name, Pdr, Activations, Flows];
        table(
            report,
            plan,
            "Links, busiest first",
            columns,
            links(plan, cells),
        );
    }
    use NodeColumn::*;
    let columns = [Name, DutyCycle, Cells, Sending, Receiving, Neighbours];
    table(
        report,
        plan,
        NODES,
        columns,
        busiest_first(plan).into_iter(),
    );
}

fn flows(
    plan: &Plan,
    mut promises: Vec<Option<Guarantee>>,
) -> impl ExactSizeIterator<Item = FlowRow> {
    let mut flows: Vec<FlowId> = plan.network().flow_ids().collect();
    flows.sort_by_key(|&flow| plan.margin(flow));
    flows.into_iter().map(move |flow| FlowRow {
        promise: promises.get_mut(flow.index()).and_then(Option::take),
        ..FlowRow::new(plan.network(), Some(plan), flow)
    })
}

/// Those that carry a flow, the greatest `load` first.
fn links<L: Ord>(
    plan: &Plan,
    load: impl Fn(LinkId) -> L,
) -> impl ExactSizeIterator<Item = LinkRow> {
    let network = plan.network();
    let mut links = network.used_links();
    links.sort_by_cached_key(|&link| Reverse(load(link)));
    let hops = network.hops_by_link();
    let row = move |link: LinkId| LinkRow::new(network, Some(plan), link, hops[link].clone());
    links.into_iter().map(row)
}

fn table<C: Column, const N: usize>(
    report: &mut Report,
    plan: &Plan,
    title: &str,
    columns: [C; N],
    rows: impl ExactSizeIterator<Item = C::Row>,
) {
    let context = Context {
        network: plan.network(),
        plan: Some(plan),
        wording: Wording::Full,
    };
    let headings = columns.map(|column| column.heading(context));
    let texts = |row| columns.map(|column| column.text(context, &row));
    report.table(title, headings, rows.map(texts));
}
