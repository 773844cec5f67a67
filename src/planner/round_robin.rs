//! The baseline: colour the conflict graph greedily, and give each colour one slot of the frame.

use std::cmp::Reverse;

use super::{Airspace, Verdict, ptss};
use crate::model::{Network, Reason, Stop};

pub fn run(network: &Network, airspace: &Airspace, filled: bool, stop: &Stop) -> Verdict {
    let conflicts = airspace.conflicts();
    let rivals = |link| {
        conflicts
            .cliques_of(link)
            .iter()
            .map(|&clique| conflicts.members(clique).len())
            .sum::<usize>()
    };
    let mut links: Vec<_> = airspace.links().iter().map(|&link| (link, 1)).collect();
    links.sort_by_cached_key(|&(link, _)| Reverse(rivals(link)));

    let mut colours = ptss::pack(airspace, &links, Some(1), stop);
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
        ptss::fill(&mut colours, airspace, &links);
    }
    ptss::judge(
        network,
        airspace,
        &colours,
        &(0..colours.len()).collect::<Vec<_>>(),
    )
}
