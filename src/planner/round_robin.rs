//! The baseline: colour the conflict graph greedily, and give each colour one slot of the frame.

use std::cmp::Reverse;

use super::{Airspace, Verdict, ptss};
use crate::model::{LinkId, Network, Reason, Stop};

/// Colours the links with the most rivals first. It costs a pass over the links for each colour,
/// and one verification. A failure proves nothing.
pub fn run(network: &Network, airspace: &Airspace, filled: bool, stop: &Stop) -> Verdict {
    let conflicts = airspace.conflicts();
    let summed_clique_sizes = |link: LinkId| -> usize {
        let cliques = conflicts.cliques_of(link).iter();
        cliques.map(|&clique| conflicts.members(clique).len()).sum()
    };
    // With all periods equal, Greedy Matching is a greedy colouring.
    let mut periods: Vec<_> = airspace.links().iter().map(|&link| (link, 1)).collect();
    periods.sort_by_cached_key(|&(link, _)| Reverse(summed_clique_sizes(link)));
    let mut colours = ptss::pack(airspace, &periods, Some(1), stop);
    if stop.is_due() {
        return Verdict::not_found(super::cut_short(), None);
    }
    if colours.len() > network.frame.longest() {
        let message = format!(
            "the colouring needs {} slots, but the frame may have {}",
            colours.len(),
            network.frame
        );
        return Verdict::not_found(Reason::new("round-robin-frame", message), None);
    }
    if filled {
        ptss::fill(&mut colours, airspace, &periods);
    }
    let cycle: Vec<usize> = (0..colours.len()).collect();
    ptss::judge(network, airspace, &colours, &cycle)
}
