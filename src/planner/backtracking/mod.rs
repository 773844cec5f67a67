//! The last resort for small networks of slices: backtracking over routes and short frames.
//!
//! Annealing judges a schedule with widths from a rule of thumb, at a few frame lengths. Where a
//! network has no slack, only one length and one set of widths may serve. This search tries each
//! length, and finds the widths exactly. It proves nothing, since it leaves out long frames.

mod routes;
mod search;
mod slots;
#[cfg(test)]
mod tests;

use fastrand::Rng;

use crate::model::{Network, Stop};
use crate::planner::search::budget;
use crate::planner::{Options, Verdict};
use crate::queues::{Guaranteed, verify_until};
use search::{Ending, Search};
use slots::Choices;

/// A network with more hops in all, or more links, is left to annealing.
const MOST_HOPS: usize = 24;
const MOST_LINKS: usize = 200;
/// The slots of the longest cycle that is tried.
const LONGEST_CYCLE: usize = 20;
/// The partial schedules that each search may judge in the first round. Each round doubles them.
const FIRST_NODES: u64 = 32;

/// The `verdict` of annealing, unless that found no plan and this search does.
pub fn after(verdict: Verdict, network: &Network, options: &Options, stop: &Stop) -> Verdict {
    if !matches!(verdict, Verdict::NotFound { .. }) {
        return verdict;
    }
    let steps = budget(network, options.effort);
    find(network, options.seed, steps, stop).map_or(verdict, Verdict::Guaranteed)
}

/// Gives each choice of routes and length a search, in rounds of growing budgets, so that no
/// hopeless one uses up the `steps`. A plan that fewer steps find, more find too.
pub fn find(network: &Network, seed: u64, steps: u64, stop: &Stop) -> Option<Guaranteed> {
    if network.hop_count() > MOST_HOPS || network.links.len() > MOST_LINKS {
        return None;
    }
    let mut routings = Vec::new();
    for routed in routes::combinations(network, stop) {
        if stop.is_due() {
            return None;
        }
        routings.extend(Choices::new(routed));
    }
    let mut open = Vec::new();
    for length in cycle_lengths(network) {
        open.extend(routings.iter().map(|choices| (choices, length)));
    }

    let mut rng = Rng::with_seed(seed);
    let mut steps_left = steps;
    let mut nodes = FIRST_NODES;
    while !open.is_empty() {
        let mut unfinished = Vec::new();
        for (choices, length) in open {
            let mut search = Search::new(choices, length, rng.fork(), stop);
            match search.run(nodes, &mut steps_left) {
                Ending::Found(cycle) => {
                    let proposal = cycle.repeated_to(network.frame.shortest());
                    if let Ok(plan) = verify_until(network, proposal, stop)? {
                        return Some(plan);
                    }
                }
                Ending::Exhausted => {}
                Ending::Unfinished => unfinished.push((choices, length)),
            }
            if steps_left == 0 || stop.is_due() {
                return None;
            }
        }
        open = unfinished;
        nodes = nodes.saturating_mul(2);
    }
    None
}

/// A cycle is the frame, and so must hold the reserved slots, unless it is repeated to make a fixed
/// one.
fn cycle_lengths(network: &Network) -> Vec<usize> {
    let mut lengths: Vec<usize> = (1..=LONGEST_CYCLE.min(network.frame.longest())).collect();
    match network.frame.fixed() {
        Some(frame) => lengths.retain(|&length| frame.is_multiple_of(length)),
        None => lengths.retain(|&length| network.reserved_slots.iter().all(|&slot| slot < length)),
    }
    lengths
}
