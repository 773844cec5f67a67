//! Proofs that a network has no plan. Each reason returned is a whole proof, in exact arithmetic.
//!
//! A link's share of the slots is at least `load / capacity`, and at least
//! `1 / (deadline − hops + 1)` for each of its flows. Floating point only chooses where to look.

mod frames;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use super::crowd::{Crowd, Shape, percent};
use super::odd_sets;
use super::rivals::{Rivals, busiest_first};
use super::shares::{Shares, TOLERANCE};
use super::work::Work;
use crate::model::text::count;
use crate::model::{
    Conflicts, Flow, FlowId, Interference, LinkId, Network, NodeId, Rational, Reason, Stop,
};

const MOST_REASONS: usize = 5;
/// For each search of [`thorough`].
const STEPS: u64 = 50_000_000;

/// The proofs that take near-linear time: a link, a node or a clique of rivals with too much to do,
/// a deadline under the least of its route, and activations that fit no allowed frame. Each kind
/// comes worst first.
pub fn quick(network: &Network, conflicts: &Conflicts) -> Vec<Reason> {
    let shortfall = |flow: FlowId| {
        least_deadline(network, &network.flows[flow]).saturating_sub(network.flows[flow].deadline)
    };
    let (mut hasty, others): (Vec<_>, Vec<_>) =
        network.flow_ids().partition(|&flow| shortfall(flow) > 0);
    hasty.sort_by_key(|&flow| Reverse(shortfall(flow)));
    // What is already blamed stays out of the sums, so that no reason repeats another.
    let shares = Shares::by_load(network).with_deadlines(others);
    let is_overloaded =
        |link: LinkId| shares.is_crammed(link) || shares.exact[link] > Rational::ONE;
    let mut overloaded: Vec<LinkId> = shares
        .links
        .iter()
        .copied()
        .filter(|&link| is_overloaded(link))
        .collect();
    let mut is_blamed = vec![false; network.links.len()];
    overloaded.iter().for_each(|&link| is_blamed[link] = true);
    overloaded.sort_by(|&one, &other| shares.exact[other].cmp(&shares.exact[one]));

    let links = overloaded
        .iter()
        .take(MOST_REASONS)
        .map(|&link| overloaded_link(&shares, link));
    let deadlines = hasty
        .iter()
        .take(MOST_REASONS)
        .map(|&flow| short_deadline(network, flow));
    let at_nodes = if network.interference == Interference::NONE {
        Vec::new()
    } else {
        shares.links_at_nodes()
    };
    let nodes = at_nodes
        .iter()
        .enumerate()
        .map(|(node, links)| (Shape::Node(NodeId::new(node)), &links[..]));
    let mut crowds = overfull(&shares, nodes.clone(), &is_blamed);
    let has_wider_cliques = !matches!(
        network.interference,
        Interference::NONE | Interference::PRIMARY
    );
    if has_wider_cliques {
        crowds
            .iter()
            .flat_map(|crowd| &crowd.links)
            .for_each(|&link| is_blamed[link] = true);
        crowds.extend(overfull(
            &shares,
            cliques(conflicts, Shape::Clique),
            &is_blamed,
        ));
        crowds.sort_by(|one, other| other.need.cmp(&one.need));
    }

    let mut reasons = a_few_of_each([
        links.collect(),
        crowds.iter().map(|crowd| proof(crowd, &shares)).collect(),
        deadlines.collect(),
    ]);
    if reasons.is_empty() {
        let wider = cliques(conflicts, Shape::Clique).filter(|_| has_wider_cliques);
        reasons.extend(frames::no_length_fits(
            &shares,
            nodes.chain(wider).collect(),
        ));
    }
    reasons
}

/// The proofs that take a search, bounded in work: an overfull odd set, a clique of rivals that
/// `conflicts` does not list, and more neighbours than channels. It is for networks against which
/// [`quick`] has nothing.
pub fn thorough(network: &Network, conflicts: &Conflicts, stop: &Stop) -> Vec<Reason> {
    let shares = Shares::by_load(network).with_deadlines(network.flow_ids());
    let (mut crowds, at_nodes) = (Vec::new(), shares.links_at_nodes());
    let fits = |links: &Vec<LinkId>| {
        shares.rough_sum(links) < 1.0 - TOLERANCE || shares.sum(links) <= Rational::ONE
    };
    if network.interference != Interference::NONE && at_nodes.iter().all(fits) {
        let mut odd_set = None;
        // Even a search that ends early leaves a true proof, or none.
        let _ = odd_sets::search(
            &shares,
            &Rational::ONE,
            &mut odd_set,
            &mut Work::new(STEPS, stop),
        );
        crowds.extend(odd_set);
        if matches!(network.interference, Interference::Hops(2..)) {
            crowds.extend(hidden_clique(&shares, conflicts, stop));
        }
    }
    if let (Some(channels), Interference::Hops(0 | 1)) = (network.channels, network.interference) {
        let near = Conflicts::among(network, &shares.links, Interference::Hops(2));
        let nothing_blamed = vec![false; network.links.len()];
        crowds.extend(
            overfull(
                &shares,
                cliques(&near, Shape::Channels(channels)),
                &nothing_blamed,
            )
            .into_iter()
            .take(1),
        );
    }
    crowds.sort_by(|one, other| other.need.cmp(&one.need));
    crowds.iter().map(|crowd| proof(crowd, &shares)).collect()
}

/// Theorem 2: no schedule meets a shorter deadline on this route, at any rate.
pub fn least_deadline(network: &Network, flow: &Flow) -> u64 {
    (flow.route.len() + network.interference.reach_on_line(flow.route.len())) as u64
}

/// For a link with more flows than whole packets.
pub(super) fn crammed(shares: &Shares, link: LinkId) -> Reason {
    let message = format!(
        "link {} has a capacity of {}, but needs a whole packet for each flow, and has {}",
        shares.network.link_name(link),
        shares.network.links[link].capacity.literal(),
        count(shares.hops[link].len(), "flow")
    );
    Crowd::new(Shape::Link, vec![link], shares)
        .placed(Reason::new("link-overloaded", message), shares)
}

fn overloaded_link(shares: &Shares, link: LinkId) -> Reason {
    if shares.is_crammed(link) {
        return crammed(shares, link);
    }
    let mut reason = proof(&Crowd::new(Shape::Link, vec![link], shares), shares);
    let fluid = &shares.loads[link] / &shares.network.links[link].capacity;
    if fluid < shares.exact[link] {
        reason.message += &format!(" (in whole packets; {} without them)", percent(&fluid));
    }
    reason
}

fn short_deadline(network: &Network, id: FlowId) -> Reason {
    let (flow, units) = (&network.flows[id], &network.units);
    let message = format!(
        "flow {} has a deadline of {}, but its route of {} takes at least {} under {}, even with \
         no other traffic",
        flow.name,
        units.slots_in_words(flow.deadline),
        count(flow.route.len(), "hop"),
        units.slots_in_words(least_deadline(network, flow)),
        network.interference
    );
    Reason::new("deadline-too-short", message)
        .at_flows([id])
        .at_links(flow.route.iter().copied())
}

fn proof(crowd: &Crowd, shares: &Shares) -> Reason {
    let kind = match crowd.shape {
        Shape::Link => "link-overloaded",
        Shape::Node(_) => "node-overloaded",
        Shape::Clique | Shape::Weighted(_) => "clique-overloaded",
        Shape::OddSet(_) => "odd-set-overloaded",
        Shape::Channels(_) => "channels-overloaded",
    };
    crowd.reason(kind, shares)
}

fn cliques(conflicts: &Conflicts, shape: Shape) -> impl Iterator<Item = (Shape, &[LinkId])> {
    conflicts
        .clique_ids()
        .map(move |clique| (shape.clone(), conflicts.members(clique)))
}

/// The fullest few of the sets that need more than all slots and have no blamed link.
fn overfull<'a>(
    shares: &Shares,
    sets: impl Iterator<Item = (Shape, &'a [LinkId])>,
    is_blamed: &[bool],
) -> Vec<Crowd> {
    let mut suspects: Vec<_> = (sets.map(|(shape, links)| (shares.rough_sum(links), shape, links)))
        .filter(|(rough, _, links)| {
            *rough > 1.0 - TOLERANCE && links.iter().all(|&link| !is_blamed[link])
        })
        .collect();
    suspects.sort_by(|one, other| other.0.total_cmp(&one.0));
    let crowds = suspects
        .into_iter()
        .map(|(_, shape, links)| Crowd::new(shape, links.to_vec(), shares));
    crowds
        .filter(|crowd| crowd.need > Rational::ONE)
        .take(MOST_REASONS)
        .collect()
}

fn hidden_clique(shares: &Shares, conflicts: &Conflicts, stop: &Stop) -> Option<Crowd> {
    let rivals = Rivals::new(shares, conflicts, &busiest_first(shares, conflicts));
    let mut colouring = rivals.colouring(Rational::ONE);
    colouring.weigh_cliques(&mut Work::new(STEPS, stop));
    rivals.crowd(&colouring, shares)
}

/// Shortens the longest list until a handful are left, so that each kind of fault is heard of.
fn a_few_of_each(mut kinds: [Vec<Reason>; 3]) -> Vec<Reason> {
    while kinds.iter().map(Vec::len).sum::<usize>() > MOST_REASONS {
        kinds
            .iter_mut()
            .max_by_key(|reasons| reasons.len())
            .and_then(Vec::pop);
    }
    kinds.into_iter().flatten().collect()
}
