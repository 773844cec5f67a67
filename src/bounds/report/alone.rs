//! The wording for a flow alone on its route.

use super::{Section, note_what_is_left_out, number, rate};
use crate::bounds::alone::{Alone, Point, Timetable};
use crate::model::text::{count, list};
use crate::model::{FlowId, Interference, Network};

/// Hops or slots in one row.
const LISTED: usize = 12;

/// `fastest` is that of [`Alone::fastest`].
pub fn alone(network: &Network, id: FlowId, alone: &Alone, fastest: Option<&Point>) -> Section {
    let (flow, slots) = (&network.flows[id], |slots| {
        network.units.slots_in_words(slots)
    });
    let mut section = Section::new(format!("Flow {}, alone on its route", flow.name));
    section.add("route", network.route_names(&flow.route).join(" > "), "");
    section.add(
        "asks for",
        format!(
            "{} within {}",
            rate(network, &flow.rate),
            slots(flow.deadline)
        ),
        "",
    );
    let origin = if flow.slices.is_some() {
        "the file's own"
    } else {
        "the links' whole capacities"
    };
    section.add(
        "slices",
        format!(
            "{}: {origin}",
            list(alone.widths.iter().map(number), LISTED)
        ),
        "",
    );

    let (least, round_robin) = (slots(alone.route.min_deadline()), &alone.round_robin);
    let least = match alone.meets_min_deadline() {
        true => least,
        false => format!(
            "at least {least}: only a bound, since a shortcut makes more of the hops interfere"
        ),
    };
    section.add("least deadline", least, "Theorem 2");
    let met = format!(
        "{} within {}",
        rate(network, &round_robin.rate),
        slots(round_robin.deadline)
    );
    section.add("ordered round-robin", met, "Theorem 2");
    section.add(
        "  its schedule",
        schedule_in_words(&round_robin.timetable),
        "(15)",
    );

    greatest_rate(&mut section, network, id, alone);
    if alone.has_no_trade_off() {
        section.add(
            "trade-off",
            "none: round-robin has the greatest rate too",
            "Corollary 2",
        );
    } else if let Some(fastest) = fastest {
        let paper = if network.interference == Interference::Total {
            "(24)"
        } else {
            "Corollary 1"
        };
        section.add(
            "  a schedule for it",
            schedule_in_words(&fastest.timetable),
            "",
        );
        section.add("  its deadline", slots(fastest.deadline), paper);
    } else {
        let why = if alone.route.has_shortcut() {
            "none was found"
        } else {
            "it needs too long a frame to write out"
        };
        section.add("  a schedule for it", why, "");
    }
    note_what_is_left_out(&mut section, network);
    section
}

fn greatest_rate(section: &mut Section, network: &Network, id: FlowId, alone: &Alone) {
    let paper = match network.interference {
        Interference::NONE => "(22)",
        Interference::PRIMARY if alone.route.hops() > 1 => "Theorem 3",
        Interference::Total => "(23)",
        Interference::Hops(_) => "(11)",
    };
    let greatest = match alone.max_rate_reached == alone.max_rate {
        true => rate(network, &alone.max_rate),
        false => format!(
            "between {} and {}",
            number(&alone.max_rate_reached),
            rate(network, &alone.max_rate)
        ),
    };
    section.add("greatest rate", greatest, paper);
    let links = alone
        .bottleneck
        .iter()
        .map(|&hop| network.link_name(network.flows[id].route[hop]));
    section.add("  bottleneck", list(links, LISTED), "");
    let shares = list(alone.shares().iter().map(number), LISTED);
    section.add(
        "  shares of the slots",
        shares,
        if alone.route.reach == 1 { "(30)" } else { "" },
    );
}

/// `2 slots, with hops 1+3 | 2`.
pub fn schedule_in_words(timetable: &Timetable) -> String {
    let slot = |slot: u32| {
        let active = timetable
            .slots
            .iter()
            .zip(1..)
            .filter(|(slots, _)| slots.binary_search(&slot).is_ok());
        active
            .map(|(_, hop): (_, usize)| hop.to_string())
            .collect::<Vec<_>>()
            .join("+")
    };
    let slots = (0..timetable.frame.min(2 * LISTED) as u32).map(slot);
    let slots: Vec<String> = slots
        .map(|hops| if hops.is_empty() { "-".into() } else { hops })
        .collect();
    let rest = if timetable.frame > slots.len() {
        " | ..."
    } else {
        ""
    };
    format!(
        "{}, with hops {}{rest}",
        count(timetable.frame, "slot"),
        slots.join(" | ")
    )
}
