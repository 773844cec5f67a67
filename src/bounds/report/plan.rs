//! The wording for a plan, and for one flow or link under it.

use super::{Section, number, rate};
use crate::bounds::under_plan::{FlowBounds, LinkBounds, PlanBounds, Regularity, SliceBounds};
use crate::model::text::{count, list};
use crate::model::{FlowId, LinkId, Network};
use crate::queues::Plan;

const NAMED: usize = 4;
const NEVER_ACTIVE: &str = "the link is never active";

pub fn whole_plan(network: &Network, plan: &Plan, bounds: &PlanBounds) -> Section {
    let mut section = Section::new("The plan");
    section.add(
        "frame",
        network.units.slots_in_words(plan.frame() as u64),
        "",
    );
    let links = |kind| {
        bounds
            .links
            .iter()
            .flat_map(|(_, link)| link)
            .filter(|link| link.regularity == kind)
            .count()
    };
    let kinds = [
        Regularity::Regular,
        Regularity::AlmostRegular,
        Regularity::Irregular,
    ];
    section.add(
        "links",
        kinds
            .map(|kind| format!("{} {}", links(kind), kind.name()))
            .join(", "),
        "Section 6",
    );
    let verdict = if bounds.meets_corollary_3() {
        "met"
    } else {
        "not met, which a plan can do without"
    };
    section.add("sufficient conditions", verdict, "Corollary 3");

    let slow = list(
        bounds
            .slow_flows
            .iter()
            .map(|&flow| &network.flows[flow].name),
        NAMED,
    );
    let gaps = if bounds.slow_flows.is_empty() {
        "within every deadline".into()
    } else {
        format!("over the deadline for {slow}")
    };
    section.add("  summed greatest gaps", gaps, "(42)");
    let full = list(
        bounds
            .full_links
            .iter()
            .map(|&link| network.link_name(link)),
        NAMED,
    );
    let widths = if bounds.full_links.is_empty() {
        "within every capacity".into()
    } else {
        format!("over the capacity of {full}")
    };
    section.add("  rate × greatest gap", widths, "(42)");
    section
}

/// Three sections: the flow's delay, its slices, and its slowest packet.
pub fn flow_under_plan(network: &Network, plan: &Plan, id: FlowId) -> Vec<Section> {
    let flow = &network.flows[id];
    let mut delays = Section::new(format!("Flow {}, under the plan", flow.name));
    let Some(bounds) = FlowBounds::new(network, plan, id) else {
        delays.add("slices", "the plan has none for this flow", "");
        return vec![delays];
    };
    let slots = |slots: Option<u64>, otherwise: &str| {
        slots.map_or(otherwise.into(), |slots| {
            network.units.slots_in_words(slots)
        })
    };
    let not_by_frame = match bounds.worst_delay {
        None => "does not apply: the slices do not carry the rate",
        Some(_) => "does not apply: consecutive hops share a slot",
    };
    let not_by_gaps = "does not apply: a slice is under rate × greatest gap";
    delays.add(
        "greatest rate carried",
        rate(network, &bounds.max_rate),
        "Lemma 1",
    );
    delays.add(
        "delay at least",
        slots(bounds.delay_lower_bound, "for ever: a hop is never active"),
        "Lemma 2",
    );
    delays.add(
        "true worst delay",
        slots(bounds.worst_delay, "for ever: a queue keeps growing"),
        "Corollary 1",
    );
    delays.add(
        "at most, by the frame",
        slots(bounds.delay_bound_by_frame, not_by_frame),
        "Theorem 4",
    );
    delays.add(
        "at most, by the gaps",
        slots(bounds.delay_bound_by_gaps, not_by_gaps),
        "Theorem 6",
    );
    delays.add("deadline", slots(Some(flow.deadline), ""), "");

    let (mut slices, mut packet) = (
        Section::new("Its slices"),
        Section::new("Its slowest packet"),
    );
    for (&link, slice) in flow.route.iter().zip(&bounds.slices) {
        add_slice(&mut slices, network.link_name(link), slice);
        if let (Some(spent), Some(deficit), Some(gaps)) = (
            slice.worst_packet_slots,
            slice.delay_deficit,
            plan.activations().gaps(link),
        ) {
            let (spent, quota) = (count(spent, "slot"), gaps.greatest);
            packet.add(
                network.link_name(link),
                format!("{spent} of a quota of {quota}; delay deficit {deficit}"),
                "(39)",
            );
        }
    }
    [delays, slices, packet]
        .into_iter()
        .filter(|section| !section.rows.is_empty())
        .collect()
}

fn add_slice(section: &mut Section, label: String, slice: &SliceBounds) {
    let (Some(least), Some(excess)) = (&slice.least_width, &slice.excess) else {
        return section.add(label, NEVER_ACTIVE, "");
    };
    section.add(
        label,
        format!(
            "width {}; the least that keeps up is {}",
            number(&slice.width),
            number(least)
        ),
        "Definition 4",
    );
    section.add(
        "  excess",
        format!("{} more for rate × greatest gap", number(excess)),
        "(41)",
    );
    if let Some(share) = &slice.excess_share_bound {
        section.add(
            "  as a share",
            format!("at most {share} of the width"),
            "Theorem 8",
        );
    }
}

pub fn link_under_plan(network: &Network, plan: &Plan, link: LinkId) -> Section {
    let mut section = Section::new(format!("Link {}, under the plan", network.link_name(link)));
    let flows = network
        .flow_ids()
        .filter(|&flow| network.flows[flow].route.contains(&link));
    let Some(bounds) = LinkBounds::new(network, plan, link, flows) else {
        section.add("share of the slots", NEVER_ACTIVE, "(7)");
        return section;
    };
    section.add("share of the slots", number(&bounds.share), "(7)");
    let gaps = format!(
        "{} to {}: {}",
        bounds.least_gap,
        count(bounds.greatest_gap, "slot"),
        bounds.regularity.name()
    );
    section.add("gaps", gaps, "Section 6");
    let (side, capacity) = (
        if bounds.fits_capacity {
            "within"
        } else {
            "over"
        },
        number(&network.links[link].capacity),
    );
    section.add(
        "rate × greatest gap",
        format!(
            "{} in all, {side} the capacity of {capacity}",
            number(&bounds.width_by_gap)
        ),
        "Corollary 3",
    );
    section
}
