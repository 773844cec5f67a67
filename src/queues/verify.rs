//! The one verifier. It uses no floating point, and nothing in it can overflow.

use std::ops::Deref;
use std::sync::Arc;

use rayon::prelude::*;

use super::interference::Clashes;
use super::{Breach, BreachKind, Departures, Plan, Proposal, Slices, channels, routes};
use crate::model::text::count;
use crate::model::{Activations, Channels, FlowId, Network, Rational, Schedule, Topology};

/// Flows that one thread judges at a time, so that small networks stay on one.
const FLOWS_PER_JOB: usize = 64;

/// A plan that passed the exact check, with the network that it passed for. Only [`verify`] can
/// make one. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Guaranteed(Arc<Plan>);

/// A plan that failed the exact check, with each breach.
#[derive(Clone, Debug)]
pub struct Violated {
    pub plan: Arc<Plan>,
    pub breaches: Vec<Breach>,
}

impl Deref for Guaranteed {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.0
    }
}

/// Judges a proposal against every rule of the network: routes, frame, interference, channels,
/// capacity and deadlines.
pub fn verify(network: &Network, proposal: Proposal) -> Result<Guaranteed, Violated> {
    let Proposal {
        schedule,
        routes,
        mut slices,
        channels,
    } = proposal;
    let mut breaches = Vec::new();
    let network = routes::adopt(network, routes, &mut breaches);
    slices.resize(network.flows.len(), Vec::new());
    let mut is_routed = vec![true; network.flows.len()];
    for &flow in breaches.iter().flat_map(|breach| &breach.place.flows) {
        is_routed[flow] = false;
        slices[flow].clear();
    }

    let activations = schedule.activations(network.links.len());
    check_frame(&network, &activations, &mut breaches);
    let channels = check_air(&network, &schedule, channels, &mut breaches);
    let reserved = check_capacity(&network, &slices, &mut breaches);

    let judge = |flow: usize| check_flow(&network, &activations, FlowId::new(flow), &slices[flow]);
    let flows = (0..network.flows.len()).into_par_iter();
    let judged: Vec<_> = flows.with_min_len(FLOWS_PER_JOB).map(judge).collect();
    let mut delays = Vec::new();
    for (flow, (delay, breach)) in judged.into_iter().enumerate() {
        delays.push(delay);
        if is_routed[flow]
            && let Some(breach) = breach
        {
            breaches.push(breach);
        }
    }

    let plan = Arc::new(Plan {
        total_width: reserved.iter().sum(),
        network,
        schedule,
        activations,
        channels,
        slices,
        delays,
        reserved,
    });
    if breaches.is_empty() {
        Ok(Guaranteed(plan))
    } else {
        Err(Violated { plan, breaches })
    }
}

fn check_frame(network: &Network, activations: &Activations, breaches: &mut Vec<Breach>) {
    if !network.frame.lengths().contains(&activations.frame()) {
        let length = count(activations.frame(), "slot");
        let message = format!("the frame has {length}, but must have {}", network.frame);
        breaches.push(Breach::new(BreachKind::Frame, message));
    }
    for link in network.link_ids() {
        if !network.links[link].enabled
            && let Some(slot) = activations.of(link).first()
        {
            let name = network.link_name(link);
            let message = format!("slot {slot} uses {name}, which is switched off");
            breaches.push(Breach::new(BreachKind::MissingLink, message).at_link(link));
        }
    }
}

/// Checks interference and channels. Returns the channels: those proposed if they serve, and
/// otherwise the verifier's own, which it holds to the same check.
fn check_air(
    network: &Network,
    schedule: &Schedule,
    proposed: Option<Channels>,
    breaches: &mut Vec<Breach>,
) -> Channels {
    let topology = Topology::new(network);
    let mut clashes = Clashes::new(network, &topology);
    for (slot, links) in schedule.slots().iter().enumerate() {
        for [one, other] in clashes.among(links, network.interference) {
            let message = format!(
                "slot {slot}: {} and {} cannot both be active under {}",
                network.link_name(one),
                network.link_name(other),
                network.interference
            );
            let breach = Breach::new(BreachKind::Interference, message);
            breaches.push(breach.at_link(one).at_link(other));
        }
    }

    let limit = network.channels.unwrap_or(usize::MAX);
    if let Some(proposed) = proposed
        && proposed.needed() <= limit
        && channels::are_valid(&proposed, schedule, &mut clashes)
    {
        return proposed;
    }
    let assigned = channels::assign(network, &topology, schedule);
    if !channels::are_valid(&assigned, schedule, &mut clashes) {
        let message = "no channels were found that keep neighbouring links apart";
        breaches.push(Breach::new(BreachKind::Channels, message));
    }
    for (slot, used) in assigned.0.iter().enumerate() {
        let needed = used.iter().max().map_or(0, |&highest| highest as usize + 1);
        if needed > limit {
            let message = format!("slot {slot} takes {needed} channels, but the file has {limit}");
            breaches.push(Breach::new(BreachKind::Channels, message));
        }
    }
    assigned
}

/// Returns what is reserved on each link.
fn check_capacity(network: &Network, slices: &Slices, breaches: &mut Vec<Breach>) -> Vec<Rational> {
    let mut reserved = vec![Rational::ZERO; network.links.len()];
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        for (&link, width) in flow.route.iter().zip(&slices[id]) {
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

/// The flow's worst delay, and its breach if it has one.
fn check_flow(
    network: &Network,
    activations: &Activations,
    id: FlowId,
    widths: &[Rational],
) -> (Option<u64>, Option<Breach>) {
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
    let slots = activations.along(&flow.route);
    let departures = match Departures::new(&slots, activations.frame(), &flow.rate, widths) {
        Ok(departures) => departures,
        Err(hop) => {
            return (
                None,
                Some(unstable(network, activations, id, hop, &widths[hop])),
            );
        }
    };
    let delay = departures.worst_delay();
    if delay <= flow.deadline {
        return (Some(delay), None);
    }
    let (hop, wait) = departures.worst_journey().longest_wait();
    let message = format!(
        "flow {} takes {}, {} past its deadline of {}; it waits longest at {} ({})",
        flow.name,
        network.units.slots_in_words(delay),
        delay - flow.deadline,
        flow.deadline,
        network.link_name(flow.route[hop]),
        count(wait, "slot"),
    );
    let breach = Breach::new(BreachKind::Late, message);
    (
        Some(delay),
        Some(breach.at_flow(id).at_link(flow.route[hop])),
    )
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
    let cause = if activations.of(link).is_empty() {
        "the schedule never activates it".to_owned()
    } else {
        let served = activations.share(link) * width;
        format!(
            "its slice carries {} packets a slot, and {} arrive",
            served.literal(),
            flow.rate.literal()
        )
    };
    let message = format!(
        "the queue of flow {} at {} grows for ever: {cause}",
        flow.name,
        network.link_name(link)
    );
    Breach::new(BreachKind::Unstable, message)
        .at_flow(id)
        .at_link(link)
}
