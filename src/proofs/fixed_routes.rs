//! Which proofs are tried under slices on the routes in force, in what order, and how many are
//! shown.

use std::cmp::Reverse;

use super::overload::{self, LinkSet};
use super::{Argument, deadlines, frames};
use crate::bounds::bottleneck::Shape;
use crate::bounds::shares::Shares;
use crate::model::{Exclusion, FlowId, Network, NodeId, Resources, Stop};

const MOST_PROOFS: usize = 5;

/// The proofs that take near-linear time: a link, a node or a clique with too much to do, a
/// deadline under the least of its route, and activations that fit no allowed frame. Each kind
/// comes worst first. `resources` covers the links in use.
pub fn quick(network: &Network, resources: &Resources) -> Vec<Argument> {
    let slots_short = |flow: &FlowId| deadlines::slots_short(network, *flow);
    let (mut hasty, others): (Vec<_>, Vec<_>) =
        network.flow_ids().partition(|flow| slots_short(flow) > 0);
    hasty.sort_by_key(|flow| Reverse(slots_short(flow)));
    // What is already blamed stays out of the sums, so that no proof repeats another.
    let shares = Shares::by_load(network).with_deadlines(others);
    let overloaded = overload::links(&shares);
    let mut is_blamed = vec![false; network.links.len()];
    for &link in &overloaded {
        is_blamed[link] = true;
    }

    let at_nodes = shares.links_at_nodes();
    let mut sets = Vec::new();
    if resources.exclusion() >= Exclusion::Ends {
        for (node, links) in at_nodes.iter().enumerate() {
            sets.push(LinkSet {
                shape: Shape::Node(NodeId::new(node)),
                links,
            });
        }
    }
    let mut bottlenecks = overload::sets(&shares, &sets, &is_blamed, MOST_PROOFS);
    if resources.exclusion() > Exclusion::Ends {
        for &link in bottlenecks.iter().flat_map(|bottleneck| &bottleneck.links) {
            is_blamed[link] = true;
        }
        let cliques = overload::cliques(network, resources.conflicts(), &Shape::Clique);
        bottlenecks.extend(overload::sets(&shares, &cliques, &is_blamed, MOST_PROOFS));
        bottlenecks.sort_by(|one, other| other.need.cmp(&one.need));
        sets.extend(cliques);
    }

    let of_links = overloaded
        .iter()
        .take(MOST_PROOFS)
        .map(|&link| overload::link_proof(&shares, link));
    let of_sets = bottlenecks
        .iter()
        .map(|bottleneck| overload::proof(bottleneck, &shares));
    let of_deadlines = hasty
        .iter()
        .take(MOST_PROOFS)
        .map(|&flow| deadlines::too_short(network, flow));
    let mut proofs = a_few_of_each(vec![
        of_links.collect(),
        of_sets.collect(),
        of_deadlines.collect(),
    ]);
    if proofs.is_empty()
        && let Some(proof) = frames::no_length_fits(&shares, sets)
    {
        proofs.push(proof);
    }
    proofs
}

/// The proofs that take a search, bounded in work: an overfull odd set, a clique that `resources`
/// does not list, and more neighbours than channels. It is for networks against which [`quick`]
/// has nothing.
pub fn thorough(network: &Network, resources: &Resources, stop: &Stop) -> Vec<Argument> {
    let shares = Shares::by_load(network).with_deadlines(network.flow_ids());
    let mut bottlenecks = Vec::new();
    if resources.exclusion() >= Exclusion::Ends && overload::each_node_fits(&shares) {
        if let Some(odd_set) = overload::odd_set(&shares, stop) {
            bottlenecks.push(odd_set);
        }
        if resources.exclusion() == Exclusion::Neighbourhood
            && let Some(clique) = overload::hidden_clique(&shares, resources.conflicts(), stop)
        {
            bottlenecks.push(clique);
        }
    }
    if let Some(limit) = resources.channel_limit() {
        let sets = overload::cliques(
            network,
            &limit.neighbourhoods,
            &Shape::Channels(limit.channels),
        );
        let nothing_blamed = vec![false; network.links.len()];
        bottlenecks.extend(overload::sets(&shares, &sets, &nothing_blamed, 1));
    }
    bottlenecks.sort_by(|one, other| other.need.cmp(&one.need));
    bottlenecks
        .iter()
        .map(|bottleneck| overload::proof(bottleneck, &shares))
        .collect()
}

/// Shortens the longest list until a handful are left, so that each kind of fault is heard of.
fn a_few_of_each(mut kinds: Vec<Vec<Argument>>) -> Vec<Argument> {
    while kinds.iter().map(Vec::len).sum::<usize>() > MOST_PROOFS {
        if let Some(longest) = kinds.iter_mut().max_by_key(|proofs| proofs.len()) {
            longest.pop();
        }
    }
    kinds.into_iter().flatten().collect()
}
