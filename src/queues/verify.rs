//! The one verifier. It uses no floating point, and nothing in it can overflow.

use std::sync::Arc;

use rayon::prelude::*;

use super::interference::Clashes;
use super::{Departures, Guaranteed, Plan, Proposal, Violated, channels};
use crate::model::text::count;
use crate::model::{Activations, Channels, FlowId, Network, Rational, Reason, Schedule, Topology};

/// Judges a proposal against every rule of the network: frame, interference, channels, capacity and
/// deadlines.
pub fn verify(network: &Network, proposal: Proposal) -> Result<Guaranteed, Violated> {
    let Proposal {
        schedule,
        mut slices,
        channels,
    } = proposal;
    slices.resize(network.flows.len(), Vec::new());
    let activations = schedule.activations(network.links.len());
    let mut breaches = Vec::new();

    let topology = Topology::new(network);
    let mut clashes = Clashes::new(network, &topology);
    check_frame(network, &schedule, &activations, &mut breaches);
    check_interference(network, &schedule, &mut clashes, &mut breaches);
    let fits = |channels: &Channels| {
        network
            .channels
            .is_none_or(|limit| channels.needed() <= limit)
    };
    let channels = (channels.filter(|channels| {
        fits(channels) && channels::are_valid(channels, &schedule, &mut clashes)
    }))
    .unwrap_or_else(|| channels::assign(network, &topology, &schedule));
    check_channels(network, &channels, &mut breaches);
    let reserved = check_capacity(network, &slices, &mut breaches);

    let flows = (0..network.flows.len())
        .into_par_iter()
        .with_min_len(64)
        .map(FlowId::new);
    let (delays, late): (Vec<_>, Vec<_>) = flows
        .map(|flow| check_flow(network, &activations, flow, &slices[flow]))
        .unzip();
    breaches.extend(late.into_iter().flatten());

    let total_width = reserved.iter().sum();
    let plan = Arc::new(Plan {
        schedule,
        activations,
        channels,
        slices,
        delays,
        reserved,
        total_width,
    });
    if breaches.is_empty() {
        Ok(Guaranteed(plan))
    } else {
        Err(Violated { plan, breaches })
    }
}

fn check_frame(
    network: &Network,
    schedule: &Schedule,
    activations: &Activations,
    breaches: &mut Vec<Reason>,
) {
    if !network.frame.lengths().contains(&schedule.frame()) {
        let message = format!(
            "the frame has {}, but must have {}",
            count(schedule.frame(), "slot"),
            network.frame
        );
        breaches.push(Reason::new("frame", message));
    }
    for link in network
        .link_ids()
        .filter(|&link| !network.links[link].enabled)
    {
        if let Some(slot) = activations.of(link).first() {
            let message = format!(
                "slot {slot} uses {}, which is switched off",
                network.link_name(link)
            );
            breaches.push(Reason::new("missing-link", message).at_links([link]));
        }
    }
}

fn check_interference(
    network: &Network,
    schedule: &Schedule,
    clashes: &mut Clashes,
    breaches: &mut Vec<Reason>,
) {
    for (slot, links) in schedule.slots().iter().enumerate() {
        for pair in clashes.among(links, network.interference) {
            let [one, other] = pair.map(|link| network.link_name(link));
            let message = format!(
                "slot {slot}: {one} and {other} cannot both be active under {}",
                network.interference
            );
            breaches.push(Reason::new("interference", message).at_links(pair));
        }
    }
}

fn check_channels(network: &Network, channels: &Channels, breaches: &mut Vec<Reason>) {
    let Some(limit) = network.channels else {
        return;
    };
    for (slot, used) in channels.0.iter().enumerate() {
        if let Some(highest) = used
            .iter()
            .max()
            .filter(|&&highest| highest as usize >= limit)
        {
            let message = format!(
                "slot {slot} takes {} channels, but the file has {limit}",
                highest + 1
            );
            breaches.push(Reason::new("channels", message));
        }
    }
}

/// Returns what is reserved on each link.
fn check_capacity(
    network: &Network,
    slices: &[Vec<Rational>],
    breaches: &mut Vec<Reason>,
) -> Vec<Rational> {
    let mut reserved = vec![Rational::ZERO; network.links.len()];
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        for (&link, width) in flow.route.iter().zip(&slices[id]) {
            reserved[link] += width;
            if network.whole_packets && !width.is_integer() {
                let (name, link_name) = (&flow.name, network.link_name(link));
                let message = format!(
                    "flow {name} has a slice of {width} on {link_name}, which is not whole packets"
                );
                breaches.push(
                    Reason::new("whole-packets", message)
                        .at_flows([id])
                        .at_links([link]),
                );
            }
        }
    }
    for link in network
        .link_ids()
        .filter(|&link| reserved[link] > network.links[link].capacity)
    {
        let (name, sum, capacity) = (
            network.link_name(link),
            reserved[link].ceil_to_digits(6).literal(),
            network.links[link].capacity.literal(),
        );
        let message =
            format!("the slices on {name} add up to {sum}, over its capacity of {capacity}");
        breaches.push(Reason::new("capacity", message).at_links([link]));
    }
    reserved
}

/// The flow's worst delay, and its breach if it has one.
fn check_flow(
    network: &Network,
    activations: &Activations,
    id: FlowId,
    widths: &[Rational],
) -> (Option<u64>, Option<Reason>) {
    let flow = &network.flows[id];
    let name = &flow.name;
    if widths.len() != flow.route.len() {
        let message = format!(
            "flow {name} has {} for its {}",
            count(widths.len(), "slice"),
            count(flow.route.len(), "hop")
        );
        return (
            None,
            Some(Reason::new("missing-slices", message).at_flows([id])),
        );
    }
    let slots = activations.along(&flow.route);
    match Departures::new(&slots, activations.frame(), &flow.rate, widths) {
        Ok(departures) => {
            let delay = departures.worst_delay();
            let breach = (delay > flow.deadline).then(|| {
                let (hop, wait) = departures.worst_journey().longest_wait();
                let message = format!(
                    "flow {name} takes {}, {} past its deadline of {}; it waits longest at {} ({})",
                    network.units.slots_in_words(delay),
                    delay - flow.deadline,
                    flow.deadline,
                    network.link_name(flow.route[hop]),
                    count(wait, "slot"),
                );
                Reason::new("late", message)
                    .at_flows([id])
                    .at_links([flow.route[hop]])
            });
            (Some(delay), breach)
        }
        Err(hop) => {
            let link = flow.route[hop];
            let served = activations.share(link) * &widths[hop];
            let cause = match slots[hop] {
                [] => "the schedule never activates it".to_owned(),
                _ => {
                    format!(
                        "its slice carries {} packets a slot, and {} arrive",
                        served.literal(),
                        flow.rate.literal()
                    )
                }
            };
            let message = format!(
                "the queue of flow {name} at {} grows for ever: {cause}",
                network.link_name(link)
            );
            (
                None,
                Some(
                    Reason::new("unstable", message)
                        .at_flows([id])
                        .at_links([link]),
                ),
            )
        }
    }
}
