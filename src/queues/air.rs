//! The verifier's check of who is on the air together: interference and channels.

use rayon::prelude::*;

use super::interference::Clashes;
use super::{Breach, BreachKind, channels};
use crate::model::text::count;
use crate::model::{Channels, LinkId, Network, Schedule, Topology};

/// The channels, and the breaches. Channels that are proposed are judged as they are. Without
/// them the verifier assigns its own, and holds those to the same check.
pub fn check(
    network: &Network,
    schedule: &Schedule,
    proposed: Option<Channels>,
) -> (Channels, Vec<Breach>) {
    let topology = Topology::new(network);
    let mut breaches = check_interference(network, &topology, schedule);
    let is_given = proposed.is_some();
    let mut channels = proposed.unwrap_or_else(|| channels::assign(network, &topology, schedule));
    if !channels.fit(schedule) {
        let message = "the plan has not one channel for each link of each slot";
        breaches.push(Breach::new(BreachKind::Channels, message));
        return (channels::assign(network, &topology, schedule), breaches);
    }
    channels::clear_cables(network, schedule, &mut channels);
    check_collisions(network, &topology, schedule, &channels, &mut breaches);

    let limit = network.channels.unwrap_or(usize::MAX);
    for (slot, used) in channels.0.iter().enumerate() {
        let needed = used.iter().max().map_or(0, |&highest| highest as usize + 1);
        if needed <= limit {
            continue;
        }
        let message = if is_given {
            let channels = count(limit, "channel");
            let highest = needed - 1;
            format!(
                "slot {slot} uses channel {highest}, but the file has {channels}, counted from 0"
            )
        } else {
            format!("slot {slot} takes {needed} channels, but the file has {limit}")
        };
        breaches.push(Breach::new(BreachKind::Channels, message));
    }
    (channels, breaches)
}

fn check_collisions(
    network: &Network,
    topology: &Topology,
    schedule: &Schedule,
    channels: &Channels,
    breaches: &mut Vec<Breach>,
) {
    let slots = schedule.slots().par_iter().zip(&channels.0);
    let start = || Clashes::new(network, topology);
    let colliding: Vec<Vec<(u32, [LinkId; 2])>> = slots
        .with_min_len(schedule.slots_per_job())
        .map_init(start, |clashes, (links, channels)| {
            channels::collisions(clashes, links, channels)
        })
        .collect();
    for (slot, pairs) in colliding.into_iter().enumerate() {
        for (channel, [one, other]) in pairs {
            let message = format!(
                "slot {slot}: {} and {} are neighbours, and both on channel {channel}",
                network.link_name(one),
                network.link_name(other)
            );
            let breach = Breach::new(BreachKind::Channels, message);
            breaches.push(breach.at_link(one).at_link(other));
        }
    }
}

fn check_interference(network: &Network, topology: &Topology, schedule: &Schedule) -> Vec<Breach> {
    let slots = schedule
        .slots()
        .par_iter()
        .with_min_len(schedule.slots_per_job());
    let start = || Clashes::new(network, topology);
    let clashing: Vec<Vec<[LinkId; 2]>> = slots
        .map_init(start, |clashes, links| {
            clashes.among(links, network.interference)
        })
        .collect();
    let mut breaches = Vec::new();
    for (slot, pairs) in clashing.into_iter().enumerate() {
        for [one, other] in pairs {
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
    breaches
}
