//! Links that exclude each other, and together need more than all slots.
//!
//! A link's share of the slots is at least `load / capacity`, and at least
//! `1 / (deadline − hops + 1)` for each of its flows. A burst counts in the load as the rate that
//! passes it in those slots.

use super::{Argument, ProofKind};
use crate::bounds::bottleneck::{Bottleneck, Shape};
use crate::bounds::conflict_graph::{ConflictGraph, busiest_first};
use crate::bounds::odd_sets;
use crate::bounds::shares::{Shares, TOLERANCE};
use crate::bounds::work::Work;
use crate::model::text::percent;
use crate::model::{Conflicts, LinkId, Network, Rational, Stop};

/// For each search.
const STEPS: u64 = 50_000_000;

/// Links that cannot all be active at once, and why not.
#[derive(Clone)]
pub struct LinkSet<'a> {
    pub shape: Shape,
    pub links: &'a [LinkId],
}

/// The cliques of radio links. A cable is held to no limit but its own, in [`links`].
pub fn cliques<'a>(network: &Network, conflicts: &'a Conflicts, shape: &Shape) -> Vec<LinkSet<'a>> {
    conflicts
        .cliques()
        .filter(|links| !network.links[links[0]].wired)
        .map(|links| LinkSet {
            shape: shape.clone(),
            links,
        })
        .collect()
}

/// The links that need more than all slots by themselves, the fullest first.
pub fn links(shares: &Shares) -> Vec<LinkId> {
    let mut links = shares.links.clone();
    links.retain(|&link| shares.is_crammed(link) || shares.exact[link] > Rational::ONE);
    links.sort_by(|&one, &other| shares.exact[other].cmp(&shares.exact[one]));
    links
}

/// Up to `most` of the sets that need more than all slots and have no blamed link, the fullest
/// first. Costs a floating-point sum for each set, and exact ones for those near or over full.
pub fn sets(shares: &Shares, sets: &[LinkSet], is_blamed: &[bool], most: usize) -> Vec<Bottleneck> {
    let mut suspects = Vec::new();
    for set in sets {
        let rough = shares.rough_sum(set.links);
        if rough > 1.0 - TOLERANCE && set.links.iter().all(|&link| !is_blamed[link]) {
            suspects.push((rough, set));
        }
    }
    suspects.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut overfull = Vec::new();
    for (_, set) in suspects {
        let bottleneck = Bottleneck::new(set.shape.clone(), set.links.to_vec(), shares);
        if bottleneck.need > Rational::ONE {
            overfull.push(bottleneck);
        }
        if overfull.len() == most {
            break;
        }
    }
    overfull
}

pub fn each_node_fits(shares: &Shares) -> bool {
    shares.links_at_nodes().iter().all(|links| {
        shares.rough_sum(links) < 1.0 - TOLERANCE || shares.sum(links) <= Rational::ONE
    })
}

/// An overfull odd set. Assumes that a node has one active link at a time, and that
/// [`each_node_fits`]. Costs at most [`STEPS`].
pub fn odd_set(shares: &Shares, stop: &Stop) -> Option<Bottleneck> {
    let mut found = None;
    // Even a search that ends early leaves a true proof, or none.
    let _ = odd_sets::search(
        shares,
        &Rational::ONE,
        &mut found,
        &mut Work::new(STEPS, stop),
    );
    found
}

/// An overfull clique that `conflicts` does not list. Costs at most [`STEPS`].
pub fn hidden_clique(shares: &Shares, conflicts: &Conflicts, stop: &Stop) -> Option<Bottleneck> {
    let graph = ConflictGraph::new(shares, conflicts, &busiest_first(shares, conflicts));
    let mut colouring = graph.colouring(Rational::ONE);
    colouring.weigh_cliques(&mut Work::new(STEPS, stop));
    graph.bottleneck(&colouring, shares)
}

/// Assumes that the link is one of [`links`].
pub fn link_proof(shares: &Shares, link: LinkId) -> Argument {
    let bottleneck = Bottleneck::new(Shape::Link, vec![link], shares);
    let mut message = bottleneck.describe(shares);
    let as_fluid = shares.as_fluid(link);
    if as_fluid < shares.exact[link] && shares.urgent[link].is_none() {
        message += &format!(" (in whole packets; {} without them)", percent(&as_fluid));
    }
    worded(&bottleneck, shares, message)
}

/// Assumes that the bottleneck needs more than all slots.
pub fn proof(bottleneck: &Bottleneck, shares: &Shares) -> Argument {
    worded(bottleneck, shares, bottleneck.describe(shares))
}

fn worded(bottleneck: &Bottleneck, shares: &Shares, message: String) -> Argument {
    let kind = match bottleneck.shape {
        Shape::Link => ProofKind::LinkOverloaded,
        Shape::Node(_) => ProofKind::NodeOverloaded,
        Shape::Clique | Shape::Weighted(_) => ProofKind::CliqueOverloaded,
        Shape::OddSet(_) => ProofKind::OddSetOverloaded,
        Shape::Channels(_) => ProofKind::ChannelsOverloaded,
    };
    Argument::new(kind, message, bottleneck.place(shares))
}
