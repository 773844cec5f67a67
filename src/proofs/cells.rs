//! Proofs under cells. They hold for any tries, and any routes that the file allows.
//!
//! Tries may be moved between hops, so a hop's least is what it needs if all others were perfect. A
//! trip is at least as long as its tries, and a node takes part in every try of its radio links.

use std::collections::HashMap;

use super::{Argument, ProofKind};
use crate::model::text::{list, percent};
use crate::model::{
    Exclusion, Flow, FlowId, FrameLimit, LinkId, Network, NodeId, Offset, Place, Rational, Stop,
};
use crate::routing::PathFinder;
use crate::routing::limit::Traffic;

const MOST_PROOFS: usize = 5;
/// For the search for prices.
const STEPS: u64 = 8_000_000;
const NAMED: usize = 5;

/// A flow that no tries serve, or a link or a node that is overloaded on any routes. Costs a
/// cheapest path for each flow.
pub fn quick(network: &Network) -> Vec<Argument> {
    match least_traffic(network) {
        Ok((traffic, lengths)) => overloads(&traffic, &lengths),
        Err(proofs) => proofs,
    }
}

/// Nodes that the flows cannot all avoid. Costs about [`STEPS`].
pub fn thorough(network: &Network, stop: &Stop) -> Vec<Argument> {
    let Ok((traffic, _)) = least_traffic(network) else {
        return Vec::new();
    };
    // A cable is free in the reserved slots too.
    let room = if network.has_cables() {
        Rational::ONE
    } else {
        room(network)
    };
    let Some(cut) = traffic.cut_over(&room, STEPS, stop) else {
        return Vec::new();
    };
    let message = cut.describe(network, &need_in_words(network, &cut.need));
    vec![Argument::new(
        ProofKind::CutOverloaded,
        message,
        cut.place(),
    )]
}

/// The least tries of each link and trips a slot of each flow, and each flow's shortest trip. Or
/// the proofs against flows that fail by themselves.
fn least_traffic(network: &Network) -> Result<(Traffic<'_>, Vec<u64>), Vec<Argument>> {
    let mut traffic = Traffic {
        network,
        weights: Vec::new(),
        kinds: Vec::new(),
        costs: Vec::new(),
    };
    let mut kind_of = HashMap::new();
    let mut finder = PathFinder::new(network);
    let mut lengths = Vec::new();
    let mut proofs = Vec::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let reliability = network.required_reliability(flow);
        let kind = *kind_of.entry(reliability).or_insert_with(|| {
            traffic.costs.push(least_tries(network, reliability));
            traffic.costs.len() - 1
        });
        traffic.kinds.push(kind);
        match shortest_trip(network, flow, &traffic.costs[kind], &mut finder) {
            None => proofs.push(too_lossy(network, id)),
            Some(length) if least_delay(flow, length) > flow.deadline.into() => {
                proofs.push(too_short(network, id, length))
            }
            Some(length) => {
                traffic.weights.push(least_trips(network, flow, length));
                lengths.push(length);
            }
        }
        if proofs.len() == MOST_PROOFS {
            break;
        }
    }
    if proofs.is_empty() {
        Ok((traffic, lengths))
    } else {
        Err(proofs)
    }
}

/// By link: the fewest tries with which it alone is this reliable, if the radios make so many.
fn least_tries(network: &Network, reliability: &Rational) -> Vec<Option<u64>> {
    let mut known = HashMap::new();
    let mut tries = Vec::new();
    for link in &network.links {
        let least_tries = || {
            link.losses
                .least_tries(reliability, network.cells.max_tries)
        };
        let least = known.entry(&link.losses).or_insert_with(least_tries);
        tries.push(least.map(u64::from).filter(|_| link.enabled));
    }
    tries
}

/// `None` if no route is reliable enough.
fn shortest_trip(
    network: &Network,
    flow: &Flow,
    tries: &[Option<u64>],
    finder: &mut PathFinder,
) -> Option<u64> {
    if network.is_free_to_route(flow) {
        return Some(finder.cheapest(flow.ends, |link| tries[link])?.0);
    }
    let mut at_best = Rational::ONE;
    for &link in &flow.route {
        at_best = at_best
            * network.links[link]
                .losses
                .arrives_within(network.cells.max_tries);
    }
    if at_best < *network.required_reliability(flow) {
        return None;
    }
    flow.route.iter().map(|&link| tries[link]).sum()
}

/// The packets that may come at once. Scaling a rate to zero leaves them as they are.
fn at_once(flow: &Flow) -> Rational {
    &flow.source.burst + flow.source.batch_size()
}

/// No two trips start in one slot. Without an offset, a packet may also just have missed one, but
/// that costs nothing if the next starts at once.
fn least_delay(flow: &Flow, length: u64) -> Rational {
    at_once(flow) + Rational::from(length) - Rational::ONE
}

/// Trips a slot. What comes at once must start within `deadline − length + 1` slots, and without an
/// offset it may come at any moment.
fn least_trips(network: &Network, flow: &Flow, length: u64) -> Rational {
    let mut trips = flow.source.rate.clone();
    if flow.cells.offset == Offset::AnyMoment {
        trips = trips.max(at_once(flow) / Rational::from(flow.deadline + 1 - length));
    }
    match network.frame {
        FrameLimit::Any => trips,
        FrameLimit::AtMost(frame) => trips.max(Rational::ratio(1, frame)),
        FrameLimit::Exactly(frame) => {
            let frame = Rational::from(frame);
            (trips * &frame).ceil().max(Rational::ONE) / frame
        }
    }
}

/// The greatest share of the slots that is not reserved.
fn room(network: &Network) -> Rational {
    match network.frame {
        FrameLimit::Any => Rational::ONE,
        limit => Rational::ONE - Rational::ratio(network.reserved_slots.len(), limit.longest()),
    }
}

fn need_in_words(network: &Network, need: &Rational) -> String {
    let mut words = format!("at least {} of the slots", percent(need));
    if *need <= Rational::ONE {
        words += &format!(", where {} are not reserved", percent(&room(network)));
    }
    words
}

/// A node bears the fixed routes through it, and the first or last hop of the other flows that
/// start or end there. A cable bears its own tries, and no node does.
fn overloads(traffic: &Traffic, lengths: &[u64]) -> Vec<Argument> {
    let network = traffic.network;
    let exclusion = Exclusion::of(network);
    let all_links: Vec<LinkId> = network.link_ids().collect();
    let links_at = network.links_at_nodes(&all_links);
    let has_cables = network.has_cables();
    let mut finder = None;
    // The fewest tries of a hop from or to a node. Thousands of flows may ask it of one gateway.
    let mut least_at = HashMap::new();
    let mut loads: HashMap<Bearer, Vec<(Rational, FlowId)>> = HashMap::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let tries = &traffic.costs[traffic.kinds[id]];
        let mut bear = |bearer, tries: Option<u64>| {
            let share = &traffic.weights[id] * Rational::from(tries.unwrap_or(0));
            if share.is_positive() {
                loads.entry(bearer).or_default().push((share, id));
            }
        };
        let on_air = |link: LinkId| {
            let is_wired = network.links[link].wired;
            tries[link].map(|tries| if is_wired { 0 } else { tries })
        };
        if !network.is_free_to_route(flow) {
            for &link in &flow.route {
                if exclusion == Exclusion::Nothing || network.links[link].wired {
                    bear(Bearer::Link(link), tries[link]);
                } else if exclusion == Exclusion::Everything {
                    bear(Bearer::Network, tries[link]);
                } else {
                    bear(Bearer::Node(network.links[link].from), tries[link]);
                    bear(Bearer::Node(network.links[link].to), tries[link]);
                }
            }
        } else if exclusion == Exclusion::Everything && has_cables {
            let finder = finder.get_or_insert_with(|| PathFinder::new(network));
            let quietest = finder.cheapest(flow.ends, on_air);
            bear(Bearer::Network, quietest.map(|(tries, _)| tries));
        } else if exclusion == Exclusion::Everything {
            bear(Bearer::Network, Some(lengths[id]));
        } else if exclusion != Exclusion::Nothing {
            for (side, end) in flow.ends.into_iter().enumerate() {
                let least = least_at
                    .entry((traffic.kinds[id], end, side))
                    .or_insert_with(|| {
                        let links = links_at[end].iter().copied();
                        let own = links.filter(|&link| network.links[link].ends()[side] == end);
                        own.filter_map(on_air).min()
                    });
                bear(Bearer::Node(end), *least);
            }
        }
    }
    let mut overloaded = Vec::new();
    for (bearer, parts) in loads {
        let need: Rational = parts.iter().map(|(share, _)| share).sum();
        let room = match bearer {
            Bearer::Link(link) if network.links[link].wired => Rational::ONE,
            _ => room(network),
        };
        if need > room {
            overloaded.push((need, bearer, parts));
        }
    }
    overloaded.sort_by(|one, other| other.0.cmp(&one.0).then(one.1.cmp(&other.1)));
    overloaded.truncate(MOST_PROOFS);
    overloaded
        .into_iter()
        .map(|(need, bearer, parts)| overload(network, bearer, &need, parts))
        .collect()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Bearer {
    Link(LinkId),
    Node(NodeId),
    Network,
}

fn overload(
    network: &Network,
    bearer: Bearer,
    need: &Rational,
    mut parts: Vec<(Rational, FlowId)>,
) -> Argument {
    // A flow that passes through a node is there twice in a row.
    parts.dedup_by(|later, kept| {
        let is_same = later.1 == kept.1;
        if is_same {
            kept.0 += &later.0;
        }
        is_same
    });
    parts.sort_by(|one, other| other.0.cmp(&one.0));
    let mut place = Place {
        flows: parts.iter().map(|&(_, flow)| flow).collect(),
        ..Place::default()
    };
    let (kind, subject) = match bearer {
        Bearer::Link(link) => {
            place.links.push(link);
            (
                ProofKind::LinkOverloaded,
                format!("link {}", network.link_name(link)),
            )
        }
        Bearer::Node(node) => {
            place.nodes.push(node);
            (
                ProofKind::NodeOverloaded,
                format!("node {}", network.nodes[node].name),
            )
        }
        Bearer::Network => (
            ProofKind::CliqueOverloaded,
            "the network, with one link a slot,".into(),
        ),
    };
    let each = parts
        .iter()
        .map(|(share, flow)| format!("{} {}", network.flows[*flow].name, percent(share)));
    let message = format!(
        "{subject} needs {}, with the fewest tries: {}",
        need_in_words(network, need),
        list(each, NAMED)
    );
    Argument::new(kind, message, place)
}

fn too_lossy(network: &Network, id: FlowId) -> Argument {
    let flow = &network.flows[id];
    let routes = if network.is_free_to_route(flow) {
        "any route"
    } else {
        "its route"
    };
    let message = format!(
        "flow {} cannot reach a reliability of {} on {routes}, even with `max_tries` of {} at \
         each hop",
        flow.name,
        network.required_reliability(flow).literal(),
        network.cells.max_tries
    );
    Argument::new(
        ProofKind::TooLossy,
        message,
        Place {
            flows: vec![id],
            ..Place::default()
        },
    )
}

fn too_short(network: &Network, id: FlowId, length: u64) -> Argument {
    let flow = &network.flows[id];
    let mut message = format!(
        "flow {} has a deadline of {}, but a trip with the tries for its reliability of {} takes \
         at least {}",
        flow.name,
        network.units.slots_in_words(flow.deadline),
        network.required_reliability(flow).literal(),
        network.units.slots_in_words(length)
    );
    if at_once(flow) > Rational::ONE {
        message += &format!(", and {} packets may come at once", at_once(flow));
    }
    Argument::new(
        ProofKind::DeadlineTooShort,
        message,
        Place {
            flows: vec![id],
            ..Place::default()
        },
    )
}
