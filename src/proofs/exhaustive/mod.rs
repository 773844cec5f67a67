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
use super::proof::{Argument, Assumptions, Proof, ProofKind};
use crate::model::text::list;
use crate::model::{
    Conflicts, FrameLimit, LinkId, Network, Place, Resources, Schedule, Service, Stop,
};

const ASSUMPTIONS: Assumptions = Assumptions::on_fixed_routes(Service::Slices);

/// The product of the gaps of the links in one search.
const MOST_STATES: u64 = 8_000_000;
/// How many cliques of a larger network are searched, the densest first.
const CLIQUES: usize = 3;
/// A clique that is no denser than this always has a cycle.
const SURELY_SCHEDULABLE: f64 = 0.5;

pub enum Orders {
    /// A cycle in which no gap of any link is too long. Its delays may still be.
    Found(Schedule),
    Refuted(Proof),
    Open,
}

/// Searches the whole network if it is small, and otherwise its densest cliques. Each search visits
/// at most [`MOST_STATES`] states.
pub fn run(network: &Network, resources: &Resources, stop: &Stop) -> Orders {
    if !ASSUMPTIONS.hold_for(network) {
        return Orders::Open;
    }
    let conflicts = resources.conflicts();
    let mut gaps = Vec::new();
    for gap in network.allowed_gaps() {
        gaps.push(gap.unwrap_or(u64::MAX).max(1));
    }
    let used = network.used_links();
    if used.is_empty() {
        return Orders::Open;
    }
    let whole = most_urgent(&used, &gaps);
    let sets = if whole.len() == used.len() {
        vec![whole]
    } else {
        densest_cliques(conflicts, &gaps)
    };
    for links in sets {
        let own_gaps = links.iter().map(|&link| gaps[link] as usize).collect();
        let interfere = |one: usize, other: usize| conflicts.interfere(links[one], links[other]);
        match search(&Pinwheel::new(own_gaps, interfere), network.frame, stop) {
            Search::Exhausted => {
                let mut proofs =
                    ASSUMPTIONS.prove(network, || vec![argument(network, &links, &gaps)]);
                return proofs.pop().map_or(Orders::Open, Orders::Refuted);
            }
            Search::Found(cycle) if links.len() == used.len() => {
                return Orders::Found(schedule(&links, &cycle));
            }
            Search::Found(_) | Search::Unfinished => {}
        }
    }
    Orders::Open
}

/// The links with the shortest gaps, as many as one search can hold. Leaving links out only makes a
/// proof safer.
fn most_urgent(links: &[LinkId], gaps: &[u64]) -> Vec<LinkId> {
    let mut by_gap = links.to_vec();
    by_gap.sort_by_key(|&link| gaps[link]);
    let mut chosen = Vec::new();
    let mut states = 1_u64;
    for link in by_gap {
        states = states.saturating_mul(gaps[link]);
        if states > MOST_STATES || chosen.len() == MOST_LINKS {
            break;
        }
        chosen.push(link);
    }
    chosen
}

fn densest_cliques(conflicts: &Conflicts, gaps: &[u64]) -> Vec<Vec<LinkId>> {
    let density =
        |links: &[LinkId]| -> f64 { links.iter().map(|&link| 1.0 / gaps[link] as f64).sum() };
    let mut sets: Vec<_> = conflicts
        .cliques()
        .map(|members| most_urgent(members, gaps))
        .collect();
    sets.retain(|links| density(links) > SURELY_SCHEDULABLE);
    sets.sort_by(|one, other| density(other).total_cmp(&density(one)));
    sets.truncate(CLIQUES);
    sets
}

/// Looks for a cycle of any length first, since that is far quicker than trying each length.
fn search(pinwheel: &Pinwheel, limit: FrameLimit, stop: &Stop) -> Search {
    let cycle = match any_length::search(pinwheel, stop) {
        Search::Found(cycle) => cycle,
        none => return none,
    };
    let fits = match limit.fixed() {
        Some(frame) => frame.is_multiple_of(cycle.len()),
        None => cycle.len() <= limit.longest(),
    };
    if fits {
        Search::Found(cycle)
    } else if limit == FrameLimit::Any {
        // The product's own limit on the frame proves nothing about the network.
        Search::Unfinished
    } else {
        fixed_length::search(pinwheel, limit.lengths(), stop)
    }
}

fn schedule(links: &[LinkId], cycle: &Cycle) -> Schedule {
    let mut slots = Vec::new();
    for &active in cycle {
        let members = (0..links.len()).filter(|bit| active >> bit & 1 == 1);
        slots.push(members.map(|bit| links[bit]).collect());
    }
    Schedule::new(slots)
}

fn argument(network: &Network, links: &[LinkId], gaps: &[u64]) -> Argument {
    let hops = network.hops_by_link();
    let mut place = Place {
        links: links.to_vec(),
        ..Place::default()
    };
    let mut each = Vec::new();
    for &link in links {
        let flows = hops[link].iter().map(|hop| hop.flow);
        if let Some(flow) = flows.min_by_key(|&flow| network.flows[flow].allowed_gap()) {
            let name = &network.flows[flow].name;
            each.push(format!(
                "{} every {} (for {name})",
                network.link_name(link),
                gaps[link]
            ));
            place.flows.push(flow);
        }
    }
    let frames = match network.frame {
        FrameLimit::Any => String::new(),
        limit => format!(" in a frame of {limit}"),
    };
    let message = format!(
        "every order of slots{frames} was tried, and none serves these rivals as often as their \
         deadlines need: {}",
        list(each, MOST_LINKS)
    );
    Argument::new(ProofKind::NoOrder, message, place)
}
