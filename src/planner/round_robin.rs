//! The baseline: colour the conflict graph greedily, and give each colour one slot of the frame.

use std::cmp::Reverse;

use super::{Shortfall, Verdict, ptss};
use crate::model::Resources;
use crate::model::{LinkId, Network, Stop};

/// Colours the links with the most rivals first. It costs a pass over the links for each colour,
/// and one verification. A failure proves nothing.
pub fn run(network: &Network, resources: &Resources, filled: bool, stop: &Stop) -> Verdict {
    let conflicts = resources.conflicts();
    let summed_clique_sizes = |link: LinkId| -> usize {
        let cliques = conflicts.cliques_of(link).iter();
        cliques.map(|&clique| conflicts.members(clique).len()).sum()
    };
    // With all periods equal, Greedy Matching is a greedy colouring.
    let links = network.radio_links(resources.links());
    let mut periods: Vec<_> = links.into_iter().map(|link| (link, 1)).collect();
    periods.sort_by_cached_key(|&(link, _)| Reverse(summed_clique_sizes(link)));
    let mut colours = ptss::pack(resources, &periods, Some(1), stop);
    if stop.is_due() {
        return Verdict::not_found(Shortfall::CutShort);
    }
    let slots = colours.len() + resources.reserved_slots().len();
    if slots > network.frame.longest() {
        return Verdict::not_found(Shortfall::RoundRobinFrame { slots });
    }
    if filled {
        ptss::fill(&mut colours, resources, &periods);
    }
    let cycle: Vec<usize> = (0..colours.len()).collect();
    ptss::judge(network, resources, &colours, &cycle, stop)
}
