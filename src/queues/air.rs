//! The verifier's check of who is on the air together: interference and channels.

use rayon::prelude::*;

use super::interference::Clashes;
use super::{Breach, BreachKind, channels};
use crate::model::{Channels, LinkId, Network, Schedule, Topology};

/// The channels, and the breaches. The channels are those proposed if they serve, and otherwise
/// the verifier's own, which it holds to the same check.
pub fn check(
    network: &Network,
    schedule: &Schedule,
    mut proposed: Option<Channels>,
) -> (Channels, Vec<Breach>) {
    let topology = Topology::new(network);
    let mut breaches = check_interference(network, &topology, schedule);
    let limit = network.channels.unwrap_or(usize::MAX);
    if let Some(proposed) = &mut proposed {
        channels::clear_cables(network, schedule, proposed);
    }
    if let Some(proposed) = proposed
        && proposed.needed() <= limit
        && channels::are_valid(network, &topology, schedule, &proposed)
    {
        return (proposed, breaches);
    }
    let assigned = channels::assign(network, &topology, schedule);
    if !channels::are_valid(network, &topology, schedule, &assigned) {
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
    (assigned, breaches)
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
