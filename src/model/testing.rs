//! Small networks for tests, and plain restatements of the model to hold the fast code to.

use fastrand::Rng;

use super::*;

/// A network of two-way links of one capacity, between nodes named `n0`, `n1` and so on.
pub fn network(edges: &[(usize, usize)], capacity: impl Into<Rational>) -> Network {
    let capacity = capacity.into();
    let mut network = Network::default();
    for &(one, other) in edges {
        for index in network.nodes.len()..=one.max(other) {
            network.nodes.push(Node {
                name: format!("n{index}"),
                position: None,
                id: None,
            });
        }
        let links = Link::both_ways(NodeId::new(one), NodeId::new(other), &capacity);
        network.links.extend(links);
    }
    network
}

/// A line of `hops` two-way links. The forward link of hop h is link 2h.
pub fn line(hops: usize, capacity: impl Into<Rational>) -> Network {
    let edges: Vec<_> = (0..hops).map(|hop| (hop, hop + 1)).collect();
    network(&edges, capacity)
}

/// Adds a flow on a shortest path, named `f0`, `f1` and so on.
pub fn add_flow(
    network: &mut Network,
    from: usize,
    to: usize,
    rate: impl Into<Rational>,
    deadline: u64,
) {
    let route = Router::new(network)
        .shortest_path(NodeId::new(from), NodeId::new(to))
        .unwrap();
    let name = format!("f{}", network.flows.len());
    let ends = [from, to].map(NodeId::new);
    let source = Source::fluid(rate.into());
    network
        .flows
        .push(Flow::new(name, ends, route, source, deadline));
}

/// The paper's Section 2.2. Links 0 to 3 are ab, ba, bc and cb.
pub fn two_hop_example(deadline: u64) -> Network {
    let mut network = line(2, 100);
    add_flow(&mut network, 0, 2, 9, deadline);
    add_flow(&mut network, 2, 0, 1, deadline);
    network
}

/// A pinwheel instance: a star with a one-hop flow of tiny rate for each deadline.
pub fn star(deadlines: &[u64]) -> Network {
    let edges: Vec<_> = (1..=deadlines.len()).map(|leaf| (leaf, 0)).collect();
    let mut star = network(&edges, 1);
    for (index, &deadline) in deadlines.iter().enumerate() {
        add_flow(
            &mut star,
            index + 1,
            0,
            Rational::ratio(1, 10_000_000),
            deadline,
        );
    }
    star
}

/// One link a slot, by index.
pub fn one_by_one(links: &[usize]) -> Schedule {
    Schedule::new(links.iter().map(|&link| vec![LinkId::new(link)]).collect())
}

/// A connected network of up to 9 nodes and 6 flows, under any interference model. One in three
/// has cables.
pub fn random_network(rng: &mut Rng) -> Network {
    let nodes = rng.usize(2..=9);
    let mut edges = Vec::new();
    for node in 1..nodes {
        edges.push((rng.usize(node.saturating_sub(3)..node), node));
    }
    for _ in 0..rng.usize(..4) {
        let later = rng.usize(1..nodes);
        edges.push((rng.usize(..later), later));
    }
    edges.sort_unstable();
    edges.dedup();
    let mut network = network(&edges, 1);
    for link in &mut network.links {
        link.capacity = rng.u32(10..60).into();
    }
    network.interference = match rng.u32(..10) {
        reach @ 0..=4 => Interference::Hops(reach),
        5 => Interference::Total,
        _ => Interference::PRIMARY,
    };
    for _ in 0..rng.usize(1..=6) {
        let from = rng.usize(..nodes);
        let to = (from + rng.usize(1..nodes)) % nodes;
        add_flow(
            &mut network,
            from,
            to,
            Rational::ratio(rng.u32(1..8), rng.u32(2..8)),
            rng.u64(8..80),
        );
    }
    lay_cables(&mut network, &mut Rng::with_seed(rng.get_seed()));
    network
}

/// One time in three, makes some links cables: mostly in both directions, and now and then in one.
pub fn lay_cables(network: &mut Network, rng: &mut Rng) {
    if rng.u8(..3) > 0 {
        return;
    }
    for pair in (0..network.links.len()).step_by(2) {
        let is_wired = rng.u8(..5) < 2;
        network.links[pair].wired = is_wired;
        network.links[pair + 1].wired = is_wired != (rng.u8(..8) == 0);
    }
}

/// Makes both directions of the edge at this index a cable.
pub fn wire(network: &mut Network, edge: usize) {
    network.links[2 * edge].wired = true;
    network.links[2 * edge + 1].wired = true;
}

pub fn used_cables(network: &Network) -> Vec<LinkId> {
    let mut links = network.used_links();
    links.retain(|&link| network.links[link].wired);
    links
}

/// A schedule free of interference in which each used link is active at least once.
pub fn random_schedule(network: &Network, rng: &mut Rng) -> Schedule {
    let mut used = network.used_links();
    let mut slots: Vec<Vec<LinkId>> = used.iter().map(|&link| vec![link]).collect();
    slots.resize(used.len() + rng.usize(..6), Vec::new());
    rng.shuffle(&mut slots);
    for slot in &mut slots {
        rng.shuffle(&mut used);
        for &link in &used {
            if rng.bool() && can_join(network, slot, link) {
                slot.push(link);
            }
        }
    }
    Schedule::new(slots)
}

/// Interference straight from its definition.
pub fn interfere(network: &Network, one: LinkId, other: LinkId) -> bool {
    if network.links[one].wired || network.links[other].wired {
        return false;
    }
    let Interference::Hops(reach) = network.interference else {
        return true;
    };
    let mut near = network.links[one].ends().to_vec();
    for _ in 1..reach {
        let touching = network
            .links
            .iter()
            .filter(|link| !link.wired && link.ends().iter().any(|end| near.contains(end)));
        near = touching.flat_map(Link::ends).collect();
    }
    reach > 0
        && network.links[other]
            .ends()
            .iter()
            .any(|end| near.contains(end))
}

/// The worst delay by a plain replay, slot by slot, until a frame repeats. `None` if a queue grows
/// for ever.
pub fn replayed_delay(schedule: &Schedule, flow: &Flow, widths: &[Rational]) -> Option<u64> {
    for (link, width) in flow.route.iter().zip(widths) {
        let active = schedule
            .slots()
            .iter()
            .filter(|slot| slot.contains(link))
            .count();
        if width * Rational::from(active) < &flow.source.rate * Rational::from(schedule.frame()) {
            return None;
        }
    }
    let mut queues = vec![Rational::ZERO; widths.len() + 1];
    let mut peak = Rational::ZERO;
    loop {
        let before = queues.clone();
        for slot in schedule.slots() {
            queues[0] += &flow.source.rate;
            peak = peak.max(queues.iter().sum());
            for hop in (0..widths.len())
                .rev()
                .filter(|&hop| slot.contains(&flow.route[hop]))
            {
                let sent = queues[hop].clone().min(widths[hop].clone());
                queues[hop] -= &sent;
                queues[hop + 1] += &sent;
            }
            queues[widths.len()] = Rational::ZERO;
        }
        if queues == before {
            return Some((peak / &flow.source.rate).ceil_u64());
        }
    }
}

/// Every set of used links that can share a slot, and to which no other can be added.
pub fn every_slot(network: &Network) -> Vec<Vec<LinkId>> {
    let links = network.used_links();
    let mut sets = vec![Vec::new()];
    for &link in &links {
        for mut set in sets.clone() {
            if can_join(network, &set, link) {
                set.push(link);
                sets.push(set);
            }
        }
    }
    sets.retain(|set| links.iter().all(|&link| !can_join(network, set, link)));
    sets
}

fn can_join(network: &Network, slot: &[LinkId], link: LinkId) -> bool {
    slot.iter()
        .all(|&other| other != link && !interfere(network, link, other))
}

pub fn is_free_of_interference(network: &Network, schedule: &Schedule) -> bool {
    schedule
        .slots()
        .iter()
        .all(|slot| (0..slot.len()).all(|index| can_join(network, &slot[..index], slot[index])))
}

/// Every schedule of [`every_slot`] with this frame length, up to where it starts. An extra
/// activation never hurts.
pub fn every_schedule(network: &Network, frame: usize) -> Vec<Schedule> {
    let sets = every_slot(network);
    let mut schedules = Vec::new();
    for code in 0..sets.len().pow(frame as u32) {
        let digit = |place: usize| code / sets.len().pow(place as u32) % sets.len();
        let order: Vec<usize> = (0..frame).map(digit).collect();
        let rotated = |start: usize| [&order[start..], &order[..start]].concat();
        if (1..frame).all(|start| rotated(start) >= order) {
            schedules.push(Schedule::new(
                order.iter().map(|&set| sets[set].clone()).collect(),
            ));
        }
    }
    schedules
}

/// A token bucket or batches, mostly with a burst. Some periods are fractions of slots.
pub fn random_source(rng: &mut Rng) -> Source {
    let burst = Rational::ratio(rng.u32(..8), 2);
    if rng.bool() {
        return Source::fluid(Rational::ratio(rng.u32(1..5), rng.u32(2..5))).with_burst(burst);
    }
    let period = Rational::ratio(rng.u32(1..10), rng.u32(1..3));
    Source::periodic(&period, rng.u32(1..5).into()).with_burst(burst)
}

pub struct Played {
    pub worst_delay: u64,
    pub greatest_queues: Vec<Rational>,
}

/// Plays these arrivals, one for each slot from 0 on, until all have left. `slots` has each hop's
/// activations.
pub fn play(
    slots: &[Vec<u32>],
    frame: usize,
    widths: &[Rational],
    arrivals: &[Rational],
) -> Played {
    let hops = widths.len();
    let mut played = Played {
        worst_delay: 0,
        greatest_queues: vec![Rational::ZERO; hops],
    };
    // The last is what has left.
    let mut queues = vec![Rational::ZERO; hops + 1];
    let mut entered = Rational::ZERO;
    let mut waiting = std::collections::VecDeque::new();
    let mut slot = 0;
    while slot < arrivals.len() || !waiting.is_empty() {
        if let Some(arrived) = arrivals.get(slot)
            && arrived.is_positive()
        {
            queues[0] += arrived;
            entered += arrived;
            waiting.push_back((slot, entered.clone()));
        }
        for hop in (0..hops).rev() {
            if queues[hop] > played.greatest_queues[hop] {
                played.greatest_queues[hop] = queues[hop].clone();
            }
            if slots[hop].contains(&((slot % frame) as u32)) {
                let sent = queues[hop].clone().min(widths[hop].clone());
                queues[hop] -= &sent;
                queues[hop + 1] += &sent;
            }
        }
        while let Some((arrival, _)) = waiting.pop_front_if(|(_, total)| *total <= queues[hops]) {
            played.worst_delay = played.worst_delay.max((slot - arrival + 1) as u64);
        }
        slot += 1;
    }
    played
}
