//! Small networks for tests, and plain restatements of the model to hold the fast code to.

use fastrand::Rng;

use super::*;

/// A network of two-way links of one capacity, between nodes named `n0`, `n1` and so on.
pub fn network(edges: &[(usize, usize)], capacity: impl Into<Rational>) -> Network {
    let capacity = capacity.into();
    let nodes = edges
        .iter()
        .map(|&(one, other)| one.max(other) + 1)
        .max()
        .unwrap_or(0);
    let link = |(from, to)| Link {
        from: NodeId::new(from),
        to: NodeId::new(to),
        capacity: capacity.clone(),
        enabled: true,
    };
    Network {
        nodes: (0..nodes)
            .map(|index| Node {
                name: format!("n{index}"),
                position: None,
            })
            .collect(),
        links: edges
            .iter()
            .flat_map(|&(one, other)| [(one, other), (other, one)])
            .map(link)
            .collect(),
        ..Network::default()
    }
}

/// A line of `hops` two-way links. The forward link of hop h is link 2h.
pub fn line(hops: usize, capacity: impl Into<Rational>) -> Network {
    network(
        &(0..hops).map(|hop| (hop, hop + 1)).collect::<Vec<_>>(),
        capacity,
    )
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
    network.flows.push(Flow {
        name,
        route,
        route_is_given: true,
        rate: rate.into(),
        deadline,
        priority: 0,
        slices: None,
    });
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
    let mut star = network(
        &(1..=deadlines.len())
            .map(|leaf| (leaf, 0))
            .collect::<Vec<_>>(),
        1,
    );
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

/// A connected network of up to 9 nodes and 6 flows, under any interference model.
pub fn random_network(rng: &mut Rng) -> Network {
    let nodes = rng.usize(2..=9);
    let mut edges: Vec<_> = (1..nodes)
        .map(|node| (rng.usize(node.saturating_sub(3)..node), node))
        .collect();
    for _ in 0..rng.usize(..4) {
        let later = rng.usize(1..nodes);
        edges.push((rng.usize(..later), later));
    }
    edges.sort_unstable();
    edges.dedup();
    let mut network = network(&edges, 1);
    network
        .links
        .iter_mut()
        .for_each(|link| link.capacity = rng.u32(10..60).into());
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
    network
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
            if rng.bool()
                && slot
                    .iter()
                    .all(|&other| other != link && !interfere(network, link, other))
            {
                slot.push(link);
            }
        }
    }
    Schedule::new(slots)
}

/// Interference straight from its definition.
pub fn interfere(network: &Network, one: LinkId, other: LinkId) -> bool {
    let Interference::Hops(reach) = network.interference else {
        return true;
    };
    let mut near = network.links[one].ends().to_vec();
    for _ in 1..reach {
        let touching = network
            .links
            .iter()
            .filter(|link| link.ends().iter().any(|end| near.contains(end)));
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
        if width * Rational::from(active) < &flow.rate * Rational::from(schedule.frame()) {
            return None;
        }
    }
    let (mut queues, mut peak) = (vec![Rational::ZERO; widths.len() + 1], Rational::ZERO);
    loop {
        let before = queues.clone();
        for slot in schedule.slots() {
            queues[0] += &flow.rate;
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
            return Some((peak / &flow.rate).ceil_u64());
        }
    }
}

/// Every set of used links that can share a slot, and to which no other can be added.
pub fn every_slot(network: &Network) -> Vec<Vec<LinkId>> {
    let (links, mut sets) = (network.used_links(), vec![Vec::new()]);
    let fits = |set: &[LinkId], link| {
        set.iter()
            .all(|&other| other != link && !interfere(network, link, other))
    };
    for &link in &links {
        let grown: Vec<_> = sets
            .iter()
            .filter(|set| fits(set, link))
            .map(|set| [&set[..], &[link]].concat())
            .collect();
        sets.extend(grown);
    }
    sets.retain(|set| links.iter().all(|&link| !fits(set, link)));
    sets
}

/// Every schedule of [`every_slot`] with this frame length, up to where it starts. An extra
/// activation never hurts.
pub fn every_schedule(network: &Network, frame: usize) -> Vec<Schedule> {
    let sets = every_slot(network);
    let digits = |code: usize| {
        (0..frame as u32)
            .map(|place| code / sets.len().pow(place) % sets.len())
            .collect()
    };
    let is_first = |slots: &Vec<usize>| {
        (1..frame).all(|start| [&slots[start..], &slots[..start]].concat() >= *slots)
    };
    let orders = (0..sets.len().pow(frame as u32))
        .map(digits)
        .filter(is_first);
    orders
        .map(|slots| Schedule::new(slots.iter().map(|&set| sets[set].clone()).collect()))
        .collect()
}
