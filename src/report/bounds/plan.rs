//! The wording for a plan, and for one flow or link under it.

use super::numbers::{number, rate};
use super::section::Section;
use crate::bounds::under_plan::{FlowBounds, LinkBounds, PlanBounds, Regularity, SliceBounds};
use crate::model::text::{count, list};
use crate::model::{Flow, FlowId, LinkId, Network};
use crate::queues::Plan;
use crate::report::plan::at_most;

/// Flows or links in one row.
const NAMED: usize = 4;
const NEVER_ACTIVE: &str = "the link is never active";
const NO_FLUID: &str = "does not apply: the flow is no fluid";

pub fn whole_plan(network: &Network, plan: &Plan, bounds: &PlanBounds) -> Section {
    let mut section = Section::new("The plan");
    let frame = network.units.slots_in_words(plan.frame() as u64);
    section.add("frame", frame, "");
    section.add("links", links_by_regularity(bounds), "Section 6");
    if !bounds.applies {
        let why = "do not apply: a flow has a period or a burst";
        section.add("sufficient conditions", why, "Corollary 3");
        return section;
    }
    let verdict = if bounds.meets_corollary_3() {
        "met"
    } else {
        "not met, which a plan can do without"
    };
    section.add("sufficient conditions", verdict, "Corollary 3");

    let gaps = if bounds.slow_flows.is_empty() {
        "within every deadline".into()
    } else {
        let names = bounds.slow_flows.iter().map(|&id| &network.flows[id].name);
        format!("over the deadline for {}", list(names, NAMED))
    };
    section.add("  summed greatest gaps", gaps, "(42)");
    let widths = if bounds.full_links.is_empty() {
        "within every capacity".into()
    } else {
        let names = bounds.full_links.iter().map(|&id| network.link_name(id));
        format!("over the capacity of {}", list(names, NAMED))
    };
    section.add("  rate × greatest gap", widths, "(42)");
    section
}

/// `2 regular, 0 almost regular, 1 irregular`.
fn links_by_regularity(bounds: &PlanBounds) -> String {
    let tally = |kind: Regularity| {
        let active = bounds.links.iter().flat_map(|(_, link)| link);
        let links = active.filter(|link| link.regularity == kind).count();
        format!("{links} {}", kind.name())
    };
    let kinds = [
        Regularity::Regular,
        Regularity::AlmostRegular,
        Regularity::Irregular,
    ];
    kinds.map(tally).join(", ")
}

/// Up to three sections: the flow's delay, its slices, and its slowest packet.
pub fn flow_under_plan(network: &Network, plan: &Plan, id: FlowId) -> Vec<Section> {
    let flow = &network.flows[id];
    let mut delays = Section::new(format!("Flow {}, under the plan", flow.name));
    let Some(bounds) = FlowBounds::new(network, plan, id) else {
        delays.add("slices", "the plan has none for this flow", "");
        return vec![delays];
    };
    add_delays(&mut delays, network, flow, &bounds);
    let mut slices = Section::new(if flow.source.is_fluid() {
        "Its slices"
    } else {
        "Its slices, against a fluid of its mean rate"
    });
    for (&link, slice) in flow.route.iter().zip(&bounds.slices) {
        add_slice(&mut slices, network.link_name(link), slice);
    }
    let packet = slowest_packet(network, plan, flow, &bounds);
    let mut sections = vec![delays, slices, packet];
    sections.retain(|section| !section.rows.is_empty());
    sections
}

fn add_delays(section: &mut Section, network: &Network, flow: &Flow, bounds: &FlowBounds) {
    let slots_or = |slots: Option<u64>, otherwise: &str| match slots {
        Some(slots) => network.units.slots_in_words(slots),
        None => otherwise.into(),
    };
    let carried = rate(network, &bounds.max_rate);
    section.add("greatest rate carried", carried, "Lemma 1");

    let least = slots_or(bounds.delay_lower_bound, "for ever: a hop is never active");
    section.add("delay at least", least, "Lemma 2");

    let worst = slots_or(bounds.worst_delay, "for ever: a queue keeps growing");
    let is_fluid = flow.source.is_fluid();
    let worst = format!("{}{worst}", at_most(bounds.worst_delay_is_bound));
    let paper = if is_fluid { "Corollary 1" } else { "" };
    section.add("true worst delay", worst, paper);

    let not_by_frame = match bounds.worst_delay {
        _ if !is_fluid => NO_FLUID,
        None => "does not apply: the slices do not carry the rate",
        Some(_) => "does not apply: consecutive hops share a slot",
    };
    let by_frame = slots_or(bounds.delay_bound_by_frame, not_by_frame);
    section.add("at most, by the frame", by_frame, "Theorem 4");

    let not_by_gaps = if is_fluid {
        "does not apply: a slice is under rate × greatest gap"
    } else {
        NO_FLUID
    };
    let by_gaps = slots_or(bounds.delay_bound_by_gaps, not_by_gaps);
    section.add("at most, by the gaps", by_gaps, "Theorem 6");

    section.add("deadline", network.units.slots_in_words(flow.deadline), "");
}

fn add_slice(section: &mut Section, label: String, slice: &SliceBounds) {
    let (Some(least), Some(excess)) = (&slice.least_width, &slice.excess) else {
        section.add(label, NEVER_ACTIVE, "");
        return;
    };
    let width = number(&slice.width);
    let widths = format!(
        "width {width}; the least that keeps up is {}",
        number(least)
    );
    section.add(label, widths, "Definition 4");
    let excess = format!("{} more for rate × greatest gap", number(excess));
    section.add("  excess", excess, "(41)");
    if let Some(share) = &slice.excess_share_bound {
        let share = format!("at most {share} of the width");
        section.add("  as a share", share, "Theorem 8");
    }
}

fn slowest_packet(network: &Network, plan: &Plan, flow: &Flow, bounds: &FlowBounds) -> Section {
    let mut section = Section::new("Its slowest packet");
    for (&link, slice) in flow.route.iter().zip(&bounds.slices) {
        if let Some(spent) = slice.worst_packet_slots
            && let Some(deficit) = slice.delay_deficit
            && let Some(gaps) = plan.activations().gaps(link)
        {
            let spent = count(spent, "slot");
            let quota = gaps.greatest;
            let stay = format!("{spent} of a quota of {quota}; delay deficit {deficit}");
            section.add(network.link_name(link), stay, "(39)");
        }
    }
    section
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

    let greatest = count(bounds.greatest_gap, "slot");
    let regularity = bounds.regularity.name();
    let gaps = format!("{} to {greatest}: {regularity}", bounds.least_gap);
    section.add("gaps", gaps, "Section 6");

    let width = number(&bounds.width_by_gap);
    let side = if bounds.fits_capacity {
        "within"
    } else {
        "over"
    };
    let capacity = number(&network.links[link].capacity);
    let widths = format!("{width} in all, {side} the capacity of {capacity}");
    section.add("rate × greatest gap", widths, "Corollary 3");
    section
}
