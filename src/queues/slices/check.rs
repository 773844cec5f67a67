//! The verifier's check of slices: capacity and deadlines.

use rayon::prelude::*;

use super::bursts::MOST_STEPS;
use super::tandem::Tandem;
use crate::model::text::count;
use crate::model::{Activations, FlowId, Network, PlannedPath, Rational, Stop};
use crate::queues::judgement::Judgement;
use crate::queues::{Breach, BreachKind, Delay, FLOWS_PER_JOB};

/// `paths` has slices for each flow.
pub fn check(
    network: &Network,
    activations: &Activations,
    paths: &[PlannedPath],
    stop: &Stop,
) -> Judgement {
    let slices: Vec<&[Rational]> = paths.iter().filter_map(PlannedPath::widths).collect();
    let mut judgement = Judgement::default();
    judgement.reserved = check_capacity(network, &slices, &mut judgement.breaches);
    for (delay, breach) in check_flows(network, activations, &slices, stop) {
        judgement.delays.push(delay);
        judgement.breaches.extend(breach);
    }
    judgement
}

/// Returns what is reserved on each link.
fn check_capacity(
    network: &Network,
    slices: &[&[Rational]],
    breaches: &mut Vec<Breach>,
) -> Vec<Rational> {
    let mut reserved = vec![Rational::ZERO; network.links.len()];
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        for (&link, width) in flow.route.iter().zip(slices[id.index()]) {
            reserved[link] += width;
            if network.whole_packets && !width.is_integer() {
                let message = format!(
                    "flow {} has a slice of {width} on {}, which is not whole packets",
                    flow.name,
                    network.link_name(link)
                );
                let breach = Breach::new(BreachKind::WholePackets, message);
                breaches.push(breach.at_flow(id).at_link(link));
            }
        }
    }
    for (id, link) in network.link_ids().zip(&network.links) {
        if reserved[id] > link.capacity {
            let message = format!(
                "the slices on {} add up to {}, over its capacity of {}",
                network.link_name(id),
                reserved[id].ceil_to_digits(6).literal(),
                link.capacity.literal()
            );
            breaches.push(Breach::new(BreachKind::Capacity, message).at_link(id));
        }
    }
    reserved
}

fn check_flows(
    network: &Network,
    activations: &Activations,
    slices: &[&[Rational]],
    stop: &Stop,
) -> Vec<(Option<Delay>, Option<Breach>)> {
    let flows = slices.par_iter().enumerate().with_min_len(FLOWS_PER_JOB);
    flows
        .map(|(flow, widths)| check_flow(network, activations, FlowId::new(flow), widths, stop))
        .collect()
}

/// The flow's worst delay, and its breach if it has one.
fn check_flow(
    network: &Network,
    activations: &Activations,
    id: FlowId,
    widths: &[Rational],
    stop: &Stop,
) -> (Option<Delay>, Option<Breach>) {
    let flow = &network.flows[id];
    if widths.len() != flow.route.len() {
        let message = format!(
            "flow {} has {} for its {}",
            flow.name,
            count(widths.len(), "slice"),
            count(flow.route.len(), "hop")
        );
        return (
            None,
            Some(Breach::new(BreachKind::MissingSlices, message).at_flow(id)),
        );
    }
    if stop.is_overdue() {
        let message = format!("flow {} was not judged in time", flow.name);
        return (
            None,
            Some(Breach::new(BreachKind::Late, message).at_flow(id)),
        );
    }
    let tandem = Tandem::new(activations, flow, widths).within(stop, network.flows.len());
    match tandem.worst_delay() {
        Err(hop) => (
            None,
            Some(unstable(network, activations, id, hop, &widths[hop])),
        ),
        Ok(delay) if delay.slots <= flow.deadline => (Some(delay), None),
        Ok(delay) => {
            // Following the late packet takes as long again.
            let tandem = tandem.within(stop, network.flows.len());
            (Some(delay), Some(late(network, id, &tandem, delay)))
        }
    }
}

fn late(network: &Network, id: FlowId, tandem: &Tandem, delay: Delay) -> Breach {
    let flow = &network.flows[id];
    let mut breach = Breach::new(
        BreachKind::Late,
        format!(
            "flow {} {} {}, {} past its deadline of {}",
            flow.name,
            if delay.is_exact {
                "takes"
            } else {
                "may take up to"
            },
            network.units.slots_in_words(delay.slots),
            delay.slots - flow.deadline,
            flow.deadline,
        ),
    );
    if !delay.is_exact {
        breach.message +=
            &format!(" (a safe bound: the exact check takes over {MOST_STEPS} steps)");
    } else if let Some(journey) = tandem.worst_journey() {
        let (hop, wait) = journey.longest_wait();
        let link = network.link_name(flow.route[hop]);
        breach.message += &format!("; it waits longest at {link} ({})", count(wait, "slot"));
        breach = breach.at_link(flow.route[hop]);
    }
    breach.at_flow(id)
}

fn unstable(
    network: &Network,
    activations: &Activations,
    id: FlowId,
    hop: usize,
    width: &Rational,
) -> Breach {
    let flow = &network.flows[id];
    let link = flow.route[hop];
    let rate = &flow.source.rate;
    let mut cause = "the schedule never activates it".to_owned();
    if !activations.of(link).is_empty() {
        let served = activations.share(link) * width;
        cause = match &network.units.slot {
            Some(seconds) => format!(
                "{} packets a second arrive, and {} leave",
                (rate / seconds).rounded(),
                (served / seconds).floor_to_digits(3).rounded()
            ),
            None => format!(
                "its slice carries {} packets a slot, and {} arrive",
                served.literal(),
                rate.literal()
            ),
        };
    }
    if width.is_positive() {
        let frame = activations.frame();
        let needed = (rate * Rational::from(frame) / width).ceil_u64();
        if needed <= frame as u64 {
            cause += &format!(". With this slice, the link needs {needed} of the {frame} slots");
        }
    }
    let message = format!(
        "the queue of flow {} at {} grows for ever: {cause}",
        flow.name,
        network.link_name(link)
    );
    Breach::new(BreachKind::Unstable, message)
        .at_flow(id)
        .at_link(link)
}
