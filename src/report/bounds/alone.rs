//! The wording for a flow alone on its route.

use super::network::note_what_is_left_out;
use super::numbers::{number, rate};
use super::section::Section;
use crate::bounds::alone::{Alone, Point, RouteSchedule};
use crate::model::text::{count, list};
use crate::model::{Flow, FlowId, Interference, Network, Rational};
use crate::report::routes::OTHER_ROUTES;
use crate::report::traffic;

/// Hops or slots in one row.
const LISTED: usize = 12;

/// `fastest` is that of [`Alone::fastest`].
pub fn alone(network: &Network, id: FlowId, alone: &Alone, fastest: Option<&Point>) -> Section {
    let flow = &network.flows[id];
    let mut section = Section::new(format!("Flow {}, alone on its route", flow.name));
    add_demand(&mut section, network, flow, alone);
    add_least_deadline(&mut section, network, alone);
    add_greatest_rate(&mut section, network, flow, alone);
    add_trade_off(&mut section, network, alone, fastest);
    note_what_is_left_out(&mut section, network);
    if network.is_free_to_route(flow) {
        section.add("left out", OTHER_ROUTES, "");
    }
    section
}

fn rate_within(network: &Network, packets: &Rational, deadline: u64) -> String {
    let deadline = network.units.slots_in_words(deadline);
    format!("{} within {deadline}", rate(network, packets))
}

fn add_demand(section: &mut Section, network: &Network, flow: &Flow, alone: &Alone) {
    section.add("route", network.route_names(&flow.route).join(" > "), "");
    if flow.source.is_fluid() {
        let demand = rate_within(network, &flow.source.rate, flow.deadline);
        section.add("asks for", demand, "");
    } else {
        let traffic = traffic::in_words(&network.units, &flow.source);
        let deadline = network.units.slots_in_words(flow.deadline);
        section.add("asks for", format!("{traffic}, within {deadline}"), "");
        let mean = rate(network, &flow.source.rate);
        let caveat =
            format!("a fluid of {mean}: the flow itself may take longer than any figure here");
        section.add("taken as", caveat, "");
    }
    let widths = list(alone.widths.iter().map(number), LISTED);
    let origin = if flow.slices.is_some() {
        "the file's own"
    } else {
        "the links' whole capacities"
    };
    section.add("slices", format!("{widths}: {origin}"), "");
}

fn add_least_deadline(section: &mut Section, network: &Network, alone: &Alone) {
    let bound = network.units.slots_in_words(alone.route.min_deadline());
    let least = if alone.meets_min_deadline() {
        bound
    } else if alone.route.has_shortcut() {
        format!("at least {bound}: only a bound, since a shortcut makes more of the hops interfere")
    } else {
        format!("at least {bound}: only a bound, since hops interfere across a cable")
    };
    section.add("least deadline", least, "Theorem 2");
    let round_robin = &alone.round_robin;
    let met = rate_within(network, &round_robin.rate, round_robin.deadline);
    section.add("ordered round-robin", met, "Theorem 2");
    let schedule = schedule_in_words(&round_robin.schedule);
    section.add("  its schedule", schedule, "(15)");
}

fn add_greatest_rate(section: &mut Section, network: &Network, flow: &Flow, alone: &Alone) {
    let paper = match network.interference {
        Interference::NONE => "(22)",
        Interference::PRIMARY if alone.route.hops() > 1 => "Theorem 3",
        Interference::Total => "(23)",
        Interference::Hops(_) => "(11)",
    };
    let upper = rate(network, &alone.max_rate);
    let greatest = if alone.max_rate_reached == alone.max_rate {
        upper
    } else {
        format!("between {} and {upper}", number(&alone.max_rate_reached))
    };
    section.add("greatest rate", greatest, paper);
    let link_name = |&hop: &usize| network.link_name(flow.route[hop]);
    let bottleneck = list(alone.bottleneck.iter().map(link_name), LISTED);
    section.add("  bottleneck", bottleneck, "");
    let shares = list(alone.shares().iter().map(number), LISTED);
    let is_of_pairs = alone.route.reach == 1 && !alone.route.has_shortcut();
    let paper = if is_of_pairs { "(30)" } else { "" };
    section.add("  shares of the slots", shares, paper);
}

/// What the greatest rate costs in delay.
fn add_trade_off(section: &mut Section, network: &Network, alone: &Alone, fastest: Option<&Point>) {
    if alone.has_no_trade_off() {
        let none = "none: round-robin has the greatest rate too";
        section.add("trade-off", none, "Corollary 2");
        return;
    }
    let Some(fastest) = fastest else {
        let why = if alone.route.has_shortcut() {
            "none was found"
        } else {
            "it needs too long a frame to write out"
        };
        section.add("  a schedule for it", why, "");
        return;
    };
    let schedule = schedule_in_words(&fastest.schedule);
    section.add("  a schedule for it", schedule, "");
    let all_interfere = alone.route.reach + 1 == alone.route.hops();
    let paper = if network.interference == Interference::Total && all_interfere {
        "(24)"
    } else {
        "Corollary 1"
    };
    let deadline = network.units.slots_in_words(fastest.deadline);
    section.add("  its deadline", deadline, paper);
}

/// `2 slots, with hops 1+3 | 2`.
pub fn schedule_in_words(schedule: &RouteSchedule) -> String {
    let shown = schedule.frame.min(2 * LISTED);
    let mut slots: Vec<String> = (0..shown as u32)
        .map(|slot| hops_in_slot(schedule, slot))
        .collect();
    if shown < schedule.frame {
        slots.push("...".into());
    }
    let frame = count(schedule.frame, "slot");
    format!("{frame}, with hops {}", slots.join(" | "))
}

/// `1+3`, counted from 1, or `-` for an idle slot.
fn hops_in_slot(schedule: &RouteSchedule, slot: u32) -> String {
    let mut hops = Vec::new();
    for (hop, slots) in schedule.slots.iter().enumerate() {
        if slots.binary_search(&slot).is_ok() {
            hops.push((hop + 1).to_string());
        }
    }
    if hops.is_empty() {
        "-".into()
    } else {
        hops.join("+")
    }
}
