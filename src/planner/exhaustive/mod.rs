//! Exact answers for small cases, from the gaps that the deadlines allow.
//!
//! Each link must be active at least once in every `deadline − hops + 1` slots. If no order of
//! slots does even that for some set of links, there is no plan. If one does it for all links, it
//! is worth showing to the verifier.

mod any_length;
mod fixed_length;
mod pinwheel;
#[cfg(test)]
mod tests;

use self::pinwheel::{Cycle, MOST_LINKS, Pinwheel, Search};
use super::sizing;
use crate::model::text::list;
use crate::model::{Conflicts, FrameLimit, LinkId, Network, Reason, Schedule, Stop};
use crate::queues::{Guaranteed, Proposal, verify};

/// The product of the gaps of the links in one search.
const MOST_STATES: u64 = 8_000_000;
/// How many cliques of a larger network are searched, the densest first.
const CLIQUES: usize = 3;

pub enum Answer {
    Planned(Guaranteed),
    Refuted(Reason),
    Open,
}

pub fn run(network: &Network, conflicts: &Conflicts, stop: &Stop) -> Answer {
    let gaps: Vec<u64> = network
        .allowed_gaps()
        .into_iter()
        .map(|gap| gap.unwrap_or(u64::MAX).max(1))
        .collect();
    let used = network.used_links();
    let whole = most_urgent(&used, &gaps);
    let mut sets = if whole.len() == used.len() {
        vec![whole]
    } else {
        densest_cliques(conflicts, &gaps)
    };
    for links in sets.drain(..) {
        let pinwheel = Pinwheel::new(
            links.iter().map(|&link| gaps[link] as usize).collect(),
            |one, other| conflicts.interfere(links[one], links[other]),
        );
        match search(&pinwheel, network.frame, stop) {
            Search::Exhausted => return Answer::Refuted(proof(network, &links, &gaps)),
            Search::Found(cycle) if links.len() == used.len() => {
                return plan(network, &links, &cycle, stop).map_or(Answer::Open, Answer::Planned);
            }
            _ => {}
        }
    }
    Answer::Open
}

/// The links with the shortest gaps, as many as one search can hold. Leaving links out only makes a
/// proof safer.
fn most_urgent(links: &[LinkId], gaps: &[u64]) -> Vec<LinkId> {
    let (mut links, mut states) = (links.to_vec(), 1_u64);
    links.sort_by_key(|&link| gaps[link]);
    let fits = |link: &LinkId| {
        states = states.saturating_mul(gaps[*link]);
        states <= MOST_STATES
    };
    links
        .into_iter()
        .take(MOST_LINKS)
        .take_while(fits)
        .collect()
}

fn densest_cliques(conflicts: &Conflicts, gaps: &[u64]) -> Vec<Vec<LinkId>> {
    let density = |links: &Vec<LinkId>| {
        links
            .iter()
            .map(|&link| 1.0 / gaps[link] as f64)
            .sum::<f64>()
    };
    // A clique no denser than a half always has a cycle.
    let mut sets: Vec<_> = conflicts
        .clique_ids()
        .map(|clique| most_urgent(conflicts.members(clique), gaps))
        .filter(|links| density(links) > 0.5)
        .collect();
    sets.sort_by(|one, other| density(other).total_cmp(&density(one)));
    sets.truncate(CLIQUES);
    sets
}

fn search(pinwheel: &Pinwheel, limit: FrameLimit, stop: &Stop) -> Search {
    let fits = |cycle: &Cycle| match limit {
        FrameLimit::Exactly(frame) => frame.is_multiple_of(cycle.len()),
        _ => cycle.len() <= limit.longest(),
    };
    match any_length::search(pinwheel, stop) {
        // The product's own limit on the frame proves nothing about the network.
        Search::Found(cycle) if !fits(&cycle) && limit == FrameLimit::Any => Search::Unfinished,
        Search::Found(cycle) if !fits(&cycle) => {
            fixed_length::search(pinwheel, limit.lengths(), stop)
        }
        answer => answer,
    }
}

fn plan(network: &Network, links: &[LinkId], cycle: &Cycle, stop: &Stop) -> Option<Guaranteed> {
    let slot = |&active: &u32| {
        (0..links.len())
            .filter(|index| active >> index & 1 == 1)
            .map(|index| links[index])
            .collect()
    };
    let schedule = Schedule::new(cycle.iter().map(slot).collect());
    let sized = sizing::least(
        network,
        &schedule.activations(network.links.len()),
        vec![None; network.flows.len()],
        None,
        stop,
    );
    verify(
        network,
        Proposal {
            schedule,
            slices: sized.slices,
            channels: None,
        }
        .repeated_to(*network.frame.lengths().start()),
    )
    .ok()
}

fn proof(network: &Network, links: &[LinkId], gaps: &[u64]) -> Reason {
    let hops = network.hops_by_link();
    let most_urgent = |link: LinkId| {
        hops[link]
            .iter()
            .map(|hop| hop.flow)
            .min_by_key(|&flow| network.flows[flow].allowed_gap())
    };
    let flows: Vec<_> = links.iter().filter_map(|&link| most_urgent(link)).collect();
    let each = links.iter().zip(&flows).map(|(&link, &flow)| {
        format!(
            "{} every {} (for {})",
            network.link_name(link),
            gaps[link],
            network.flows[flow].name
        )
    });
    let frames = if network.frame == FrameLimit::Any {
        String::new()
    } else {
        format!(" in a frame of {}", network.frame)
    };
    let message = format!(
        "every order of slots{frames} was tried, and none serves these rivals as often as their \
         deadlines need: {}",
        list(each, MOST_LINKS)
    );
    Reason::new("no-order", message)
        .at_links(links.iter().copied())
        .at_flows(flows)
}
