//! A plan's main figures in words.

use super::cells::cells_a_second;
use super::routes;
use super::traffic::{ABOUT_A_FLUID, amount, is_all_fluid};
use crate::model::text::count;
use crate::model::{FlowId, LinkId, Network, PlannedPath, Rational, Service, Units};
use crate::planner::Changes;
use crate::planner::ptss::Periods;
use crate::queues::Plan;

/// The digits of a buffer's size, which is rounded up so that it is never too small.
const BUFFER_DIGITS: i32 = 4;

pub fn frame(plan: &Plan) -> String {
    plan.network().units.slots_in_words(plan.frame() as u64)
}

/// `a -> b (level)`, or the bare link for a cell that carries no try.
pub fn cell_label(network: &Network, link: LinkId, flow: Option<FlowId>) -> String {
    let name = network.link_name(link);
    match flow {
        Some(flow) => format!("{name} ({})", network.flows[flow].name),
        None => name,
    }
}

/// All slices added up, and how that compares with the lower bound.
pub fn total_width(plan: &Plan, lower_bound: Option<&Rational>) -> String {
    let mut words = format!("{} packets in all", plan.total_width().rounded());
    if let Some(bound) = lower_bound
        && bound.is_positive()
    {
        let ratio = (plan.total_width() / bound).to_f64();
        let bound = bound.rounded();
        let scope = routes::scope(plan.network());
        words += &format!(" ({ratio:.3} times the lower bound of {bound}{scope})");
    }
    words
}

/// What goes before a figure that may be only a safe upper bound.
pub fn at_most(is_bound: bool) -> &'static str {
    if is_bound { "at most " } else { "" }
}

/// For a sentence: `40 ms`, or else `20 slots`.
pub fn delay_in_words(units: &Units, slots: u64, is_bound: bool) -> String {
    let delay = units.time(slots).unwrap_or_else(|| count(slots, "slot"));
    format!("{}{delay}", at_most(is_bound))
}

/// Each hop's greatest queue, in packets. Under cells it is that of the source, since further on a
/// flow never has two packets in one queue.
pub fn buffers(plan: &Plan, flow: FlowId) -> String {
    let Some(buffers) = plan.buffers(flow) else {
        return "-".into();
    };
    let sizes: Vec<String> = match plan.path(flow) {
        PlannedPath::Slices { .. } => buffers.by_hop.iter().map(buffer).collect(),
        PlannedPath::Trips { .. } => vec![buffers.by_hop[0].to_string()],
    };
    format!("{}{}", at_most(!buffers.is_exact), sizes.join(" "))
}

pub fn buffer(packets: &Rational) -> String {
    packets.ceil_to_digits(BUFFER_DIGITS).rounded()
}

/// `3 activations a slot`. Under cells, `40 cells a second` if the file says how long a slot is.
pub fn airtime(plan: &Plan) -> String {
    match (plan.network().service, cells_a_second(plan)) {
        (Service::Slices, _) => format!("{} a slot", amount(&plan.airtime(), "activation")),
        (Service::Cells, None) => format!("{} a slot", amount(&plan.airtime(), "cell")),
        (Service::Cells, Some(cells)) => format!("{} a second", amount(&cells, "cell")),
    }
}

/// The flow that is nearest to its deadline, if any keeps up.
pub fn tightest(plan: &Plan) -> Option<String> {
    let network = plan.network();
    let margins = network
        .flow_ids()
        .filter_map(|flow| Some((plan.margin(flow)?, &network.flows[flow].name, flow)));
    let (margin, name, flow) = margins.min()?;
    let at_least = if plan.delay_is_bound(flow) {
        "at least "
    } else {
        ""
    };
    Some(format!(
        "{name}, {at_least}{} to spare",
        count(margin, "slot")
    ))
}

pub fn changes(plan: &Plan, changes: &Changes) -> String {
    let slots = count(plan.frame(), "slot");
    let added = count(changes.added, "activation");
    let mut cells = format!("{added} added, {} removed", changes.removed);
    for (number, fate) in [
        (changes.retuned, "on another channel"),
        (changes.reassigned, "for another flow"),
    ] {
        if number > 0 {
            cells += &format!(", {number} {fate}");
        }
    }
    let mut words = format!("{} of {slots} ({cells})", changes.slots);
    if changes.routes > 0 || plan.network().has_free_routes() {
        words += &format!(", and {}", count(changes.routes, "route"));
    }
    if changes.resized > 0 {
        words += &format!(", and the slices of {}", count(changes.resized, "flow"));
    }
    if changes.offsets > 0 {
        words += &format!(", and {}", count(changes.offsets, "offset"));
    }
    words
}

/// The result of program (43).
pub fn periods(periods: &Periods) -> String {
    let proof = if periods.proved_optimal {
        "proved optimal".into()
    } else {
        format!(
            "not proved optimal, but none is below {}",
            periods.shown_lower_bound()
        )
    };
    format!("rates add up to {} ({proof})", periods.total.rounded())
}

/// What the stages of PTSS do not cover, a sentence or two each.
pub fn ptss_caveats(network: &Network) -> Vec<String> {
    let mut caveats = Vec::new();
    if network.has_free_routes() {
        let routes = "PTSS chooses no routes. These stages are on the shortest, or on those of the \
                      default planner's first plan.";
        caveats.push(routes.into());
    }
    if !is_all_fluid(network) {
        caveats.push(format!(
            "These stages are {ABOUT_A_FLUID}. The verdict is about the flows as they are."
        ));
    }
    caveats
}
