//! Slice widths for a fixed schedule.
//!
//! The least widths are a linear programme. It splits by flow, except where flows compete for a
//! full link.

mod programme;
#[cfg(test)]
mod tests;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use self::programme::{Answer, Programme};
use crate::model::{Activations, FlowId, LinkId, Network, Rational, Stop};
use crate::queues::{Departures, Guaranteed, Proposal, verify};

/// The most widths in one joint programme. Its cost grows with the cube of this.
const MOST_JOINT_WIDTHS: usize = 160;

/// For each flow, one width a hop.
pub type Slices = Vec<Vec<Rational>>;

/// For each flow, the widths that it keeps, if it does.
pub type Fixed = Vec<Option<Vec<Rational>>>;

pub struct Sized {
    pub slices: Slices,
    /// The slices are the least that serve or, if they do not serve, none do.
    pub is_exact: bool,
}

/// `rate × greatest gap` on each hop, as Theorem 6 asks.
pub fn by_greatest_gap(network: &Network, activations: &Activations) -> Slices {
    let gaps: Vec<Rational> = network
        .link_ids()
        .map(|link| {
            activations
                .gaps(link)
                .map_or(0, |gaps| gaps.greatest)
                .into()
        })
        .collect();
    network
        .flows
        .iter()
        .map(|flow| {
            flow.route
                .iter()
                .map(|&link| network.usable_width(&flow.rate * &gaps[link]))
                .collect()
        })
        .collect()
}

/// The narrowest widths with which the flow's queues stay bounded (Definition 4). Zero on a link
/// that is never active.
pub fn narrowest(network: &Network, activations: &Activations, id: FlowId) -> Vec<Rational> {
    let flow = &network.flows[id];
    let per_frame = &flow.rate * Rational::from(activations.frame());
    let width = |&link| match activations.of(link).len() {
        0 => Rational::ZERO,
        count => network.usable_width(&per_frame / Rational::from(count)),
    };
    flow.route.iter().map(width).collect()
}

/// Whether the flow meets its deadline with these widths.
pub fn serve(
    network: &Network,
    activations: &Activations,
    id: FlowId,
    widths: &[Rational],
) -> bool {
    let flow = &network.flows[id];
    let slots = activations.along(&flow.route);
    Departures::new(&slots, activations.frame(), &flow.rate, widths)
        .is_ok_and(|sent| sent.worst_delay() <= flow.deadline)
}

/// The least total width that meets every deadline. Flows with `fixed` widths keep them.
///
/// Where the programme is too large or is stopped, the result is no wider than `serving`, if that
/// is given.
pub fn least(
    network: &Network,
    activations: &Activations,
    fixed: Fixed,
    serving: Option<&Slices>,
    stop: &Stop,
) -> Sized {
    let start = |(flow, fixed): (usize, Option<Vec<Rational>>)| {
        let (flow, is_free) = (FlowId::new(flow), fixed.is_none());
        let widths = fixed.unwrap_or_else(|| narrowest(network, activations, flow));
        (
            (is_free && !stop.is_due() && !serve(network, activations, flow, &widths))
                .then_some(flow),
            widths,
        )
    };
    let (needy, floor): (Vec<_>, Slices) = fixed
        .into_par_iter()
        .enumerate()
        .with_min_len(64)
        .map(start)
        .unzip();
    let needy: Vec<FlowId> = needy.into_iter().flatten().collect();
    let programme = Programme {
        network,
        activations,
        spare: spare(network, &floor),
        floor: &floor,
        stop,
    };

    let mut sized = Sized {
        slices: floor.clone(),
        is_exact: true,
    };
    let hopeless = size_jointly(&programme, &needy, &mut sized);
    if stop.is_due() {
        return Sized {
            is_exact: false,
            slices: serving.cloned().unwrap_or(sized.slices),
        };
    }
    if !sized.is_exact {
        let by_rate = || shared_by_rate(&programme, &needy);
        if let Some(slices) =
            size_in_turn(&programme, &needy, serving.cloned().unwrap_or_else(by_rate))
        {
            sized.slices = slices;
        }
    }
    give_what_is_left(network, activations, &hopeless, &mut sized.slices);
    sized
}

/// Sizes each flow alone, then together those that overfill a link. Returns the flows that no
/// widths serve.
fn size_jointly(programme: &Programme, needy: &[FlowId], sized: &mut Sized) -> Vec<FlowId> {
    let network = programme.network;
    let (mut groups, mut hopeless) = (UnionFind::new(network.flows.len()), Vec::new());
    let (mut pending, mut rivals): (Vec<Vec<FlowId>>, _) = (
        needy.iter().map(|&flow| vec![flow]).collect(),
        needy.to_vec(),
    );
    while !pending.is_empty() {
        let answers: Vec<Answer> = pending
            .par_iter()
            .with_min_len(4)
            .map(|group| programme.solve(group))
            .collect();
        for (group, answer) in pending.drain(..).zip(answers) {
            match answer {
                Answer::Widths(widths) => group
                    .iter()
                    .zip(widths)
                    .for_each(|(&flow, widths)| sized.slices[flow] = widths),
                Answer::None if group.len() == 1 => hopeless.push(group[0]),
                Answer::None => return hopeless,
                Answer::Unknown => sized.is_exact = false,
            }
        }
        rivals.retain(|flow| hopeless.binary_search(flow).is_err());
        let (spare, mut first_on, mut merged) = (
            spare(network, &sized.slices),
            vec![None; network.links.len()],
            Vec::new(),
        );
        for &flow in rivals.iter().filter(|_| sized.is_exact) {
            for &link in network.flows[flow]
                .route
                .iter()
                .filter(|&&link| spare[link].is_negative())
            {
                if groups.union(first_on[link].get_or_insert(flow).index(), flow.index()) {
                    merged.push(flow.index());
                }
            }
        }
        let mut members = vec![Vec::new(); network.flows.len()];
        rivals
            .iter()
            .for_each(|&flow| members[groups.find_mut(flow.index())].push(flow));
        pending.extend(
            merged
                .into_iter()
                .map(|flow| std::mem::take(&mut members[groups.find(flow)]))
                .filter(|group| !group.is_empty()),
        );
        if pending.iter().any(|group| {
            group
                .iter()
                .map(|&flow| network.flows[flow].route.len())
                .sum::<usize>()
                > MOST_JOINT_WIDTHS
        }) {
            sized.is_exact = false;
            break;
        }
    }
    hopeless
}

/// From widths that fit the links, narrows one flow after another within what the rest leave.
/// `None` if one stays late.
fn size_in_turn(whole: &Programme, needy: &[FlowId], start: Slices) -> Option<Slices> {
    let (network, mut slices) = (whole.network, whole.floor.clone());
    needy
        .iter()
        .for_each(|&flow| slices[flow].clone_from(&start[flow]));
    let mut programme = Programme {
        spare: spare(network, &slices),
        ..*whole
    };
    let mut all_serve = false;
    // A second pass lets the first flows use what the later ones gave up.
    for _ in 0..2 {
        all_serve = true;
        for &flow in needy {
            let (route, floor) = (&network.flows[flow].route, &whole.floor[flow]);
            (0..route.len())
                .for_each(|hop| programme.spare[route[hop]] += &(&slices[flow][hop] - &floor[hop]));
            match programme.solve(&[flow]) {
                Answer::Widths(mut widths) => slices[flow] = widths.swap_remove(0),
                _ => all_serve &= serve(network, whole.activations, flow, &slices[flow]),
            }
            (0..route.len())
                .for_each(|hop| programme.spare[route[hop]] -= &(&slices[flow][hop] - &floor[hop]));
        }
    }
    all_serve.then_some(slices)
}

/// Each link's spare capacity, shared among these flows by their rates.
fn shared_by_rate(programme: &Programme, needy: &[FlowId]) -> Slices {
    let (network, mut slices) = (programme.network, programme.floor.clone());
    let mut loads = vec![Rational::ZERO; network.links.len()];
    let flows = || needy.iter().map(|&id| (id, &network.flows[id]));
    flows().for_each(|(_, flow)| {
        flow.route
            .iter()
            .for_each(|&link| loads[link] += &flow.rate)
    });
    for (id, flow) in flows() {
        for (width, &link) in slices[id].iter_mut().zip(&flow.route) {
            let share =
                programme.spare[link].clone().max(Rational::ZERO) * &flow.rate / &loads[link];
            *width += &if network.whole_packets {
                share.floor()
            } else {
                share
            };
        }
    }
    slices
}

/// Widens late flows as far as that helps, so that their delays show the schedule's fault and not
/// the slices'.
fn give_what_is_left(
    network: &Network,
    activations: &Activations,
    flows: &[FlowId],
    slices: &mut Slices,
) {
    let mut spare = if flows.is_empty() {
        Vec::new()
    } else {
        spare(network, slices)
    };
    for &id in flows {
        let flow = &network.flows[id];
        let enough = network.usable_width(&flow.rate * Rational::from(activations.frame()));
        for (width, &link) in slices[id].iter_mut().zip(&flow.route) {
            let more = (&enough - &*width)
                .min(spare[link].clone())
                .max(Rational::ZERO);
            *width += &more;
            spare[link] -= &more;
        }
    }
}

/// The capacity of each link that these slices leave. Negative where they overfill it.
fn spare(network: &Network, slices: &Slices) -> Vec<Rational> {
    let mut spare: Vec<Rational> = network
        .link_ids()
        .map(|link: LinkId| network.usable_capacity(link))
        .collect();
    for (flow, widths) in network.flows.iter().zip(slices) {
        flow.route
            .iter()
            .zip(widths)
            .for_each(|(&link, width)| spare[link] -= width);
    }
    spare
}

/// The schedule of a proposal whose slices serve, verified with the least slices that do. `None` if
/// it is stopped.
pub fn tightened(network: &Network, proposal: Proposal, stop: &Stop) -> Option<Guaranteed> {
    let activations = proposal.schedule.activations(network.links.len());
    let least = least(
        network,
        &activations,
        vec![None; network.flows.len()],
        Some(&proposal.slices),
        stop,
    );
    if stop.is_due() {
        return None;
    }
    verify(
        network,
        Proposal {
            slices: least.slices,
            ..proposal.clone()
        },
    )
    .or_else(|_| verify(network, proposal))
    .ok()
}
