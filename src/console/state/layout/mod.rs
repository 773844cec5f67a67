//! Where the map draws each node.

mod clearance;

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::sync::Arc;

use fastrand::Rng;

use crate::model::{Network, NodeId, Stop, Topology};

/// Pairs of nodes whose distance is kept, over all. Small networks have all theirs.
const PAIRS: usize = 120_000;
const LEAST_PIVOTS: usize = 12;
const ROUNDS: i32 = 40;
/// The share of its error by which the last round moves a pair of neighbours.
const LAST_FORCE: f64 = 0.05;
/// The golden angle in turns, which spreads any number of nodes round one.
const GOLDEN_TURN: f64 = 0.382;

pub struct Layout {
    pub network: Arc<Network>,
    /// For each node, with the longer side of the whole from -1 to 1.
    pub points: Vec<[f64; 2]>,
    /// The file gives the positions, so the proportions mean something.
    pub is_to_scale: bool,
}

impl Layout {
    /// Keeps the `last` layout if the nodes and links are the same.
    pub fn new(network: Arc<Network>, last: Option<&Self>, stop: &Stop) -> Self {
        if let Some(last) = last
            && has_same_shape(&last.network, &network)
        {
            return Self {
                network,
                points: last.points.clone(),
                is_to_scale: last.is_to_scale,
            };
        }
        let topology = Topology::with_cables(&network);
        let given: Vec<_> = network
            .nodes
            .iter()
            .map(|node| node.position.map(|at| [at.x, at.y]))
            .collect();
        let is_to_scale = given.iter().flatten().count() * 2 > given.len();
        let points = if is_to_scale {
            completed(given, &topology)
        } else {
            by_stress(given.len(), &topology, stop)
        };
        let mut points = normalised(&points);
        let mut movable: Vec<NodeId> = network.node_ids().collect();
        movable.retain(|&node| !is_to_scale || network.nodes[node].position.is_none());
        clearance::clear(&network, &mut points, &movable, stop);
        let points = normalised(&points);
        Self {
            network,
            points,
            is_to_scale,
        }
    }

    /// How far the nodes reach from the middle, along each axis.
    pub fn reach(&self) -> [f64; 2] {
        Extent::of(self.points.iter().copied()).reach
    }
}

/// The box round some points.
pub struct Extent {
    pub middle: [f64; 2],
    /// Half of each side.
    pub reach: [f64; 2],
}

impl Extent {
    pub fn of(points: impl Iterator<Item = [f64; 2]> + Clone) -> Self {
        let mut middle = [0.0; 2];
        let mut reach = [0.0; 2];
        for axis in 0..2 {
            let values = points.clone().map(|point| point[axis]);
            let least = values.clone().reduce(f64::min).unwrap_or(0.0);
            let most = values.reduce(f64::max).unwrap_or(0.0);
            middle[axis] = least.midpoint(most);
            reach[axis] = (most - least) / 2.0;
        }
        Self { middle, reach }
    }

    fn longer_reach(&self) -> f64 {
        self.reach[0].max(self.reach[1])
    }
}

/// About the middle, with the longer side from -1 to 1.
fn normalised(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let extent = Extent::of(points.iter().copied());
    let [middle_x, middle_y] = extent.middle;
    let reach = extent.longer_reach().max(f64::MIN_POSITIVE);
    let moved = |[x, y]: &[f64; 2]| [(x - middle_x) / reach, (y - middle_y) / reach];
    points.iter().map(moved).collect()
}

fn has_same_shape(one: &Network, other: &Network) -> bool {
    let ends = one.links.iter().map(|link| link.ends());
    let other_ends = other.links.iter().map(|link| link.ends());
    one.nodes == other.nodes && ends.eq(other_ends)
}

/// Puts each node without a position beside a neighbour.
///
/// petgraph's `Bfs` has one start, and does not say from where it reached a node.
fn completed(mut points: Vec<Option<[f64; 2]>>, topology: &Topology) -> Vec<[f64; 2]> {
    let extent = Extent::of(points.iter().flatten().copied());
    let spacing = extent.longer_reach() / (points.len() as f64).sqrt();
    let step = if spacing > 0.0 { spacing } else { 1.0 };
    let beside = |[x, y]: [f64; 2], node: usize| {
        let (sine, cosine) = libm::sincos(node as f64 * TAU * GOLDEN_TURN);
        [x + step * cosine, y + step * sine]
    };
    let mut waiting: VecDeque<_> = points
        .iter()
        .enumerate()
        .filter_map(|(node, at)| Some((node, (*at)?)))
        .collect();
    while let Some((node, at)) = waiting.pop_front() {
        for other in topology.neighbours(NodeId::new(node)).map(NodeId::index) {
            if points[other].is_none() {
                let place = beside(at, other);
                points[other] = Some(place);
                waiting.push_back((other, place));
            }
        }
    }
    points
        .into_iter()
        .enumerate()
        .map(|(node, at)| at.unwrap_or_else(|| beside(extent.middle, node)))
        .collect()
}

/// Moves pairs of nodes, one at a time and ever more gently, towards their distance in hops.
fn by_stress(nodes: usize, topology: &Topology, stop: &Stop) -> Vec<[f64; 2]> {
    let mut random = Rng::with_seed(0);
    let mut pairs = wanted_distances(nodes, topology, &mut random);
    let farthest = pairs.iter().map(|&(_, _, hops)| hops).fold(1.0, f64::max);
    let mut points: Vec<[f64; 2]> = (0..nodes).map(|_| [random.f64(), random.f64()]).collect();
    random.shuffle(&mut pairs);
    // The force decays exponentially, from one that puts even the farthest pair right at once.
    let first_force = farthest * farthest;
    for round in 0..ROUNDS {
        if stop.is_due() {
            break;
        }
        let progress = f64::from(round) / f64::from(ROUNDS - 1);
        let force = first_force * libm::pow(LAST_FORCE / first_force, progress);
        for &(one, other, hops) in &pairs {
            let apart = [0, 1].map(|axis| points[one][axis] - points[other][axis]);
            let distance = (apart[0] * apart[0] + apart[1] * apart[1]).sqrt().max(1e-9);
            let pull = (force / (hops * hops)).min(1.0) * (distance - hops) / distance / 2.0;
            for (axis, apart) in apart.into_iter().enumerate() {
                points[one][axis] -= pull * apart;
                points[other][axis] += pull * apart;
            }
        }
    }
    laid_flat(points)
}

/// Every link, some neighbours of each node among themselves, and each node against some far-flung
/// ones.
fn wanted_distances(
    nodes: usize,
    topology: &Topology,
    random: &mut Rng,
) -> Vec<(usize, usize, f64)> {
    let neighbours: Vec<Vec<usize>> = (0..nodes)
        .map(|node| {
            topology
                .neighbours(NodeId::new(node))
                .map(NodeId::index)
                .collect()
        })
        .collect();
    let pivots = (PAIRS / nodes.max(1)).max(LEAST_PIVOTS).min(nodes);
    let mut pairs = Vec::new();
    let mut nearest = vec![usize::MAX; nodes];
    for _ in 0..pivots {
        let pivot = (0..nodes).max_by_key(|&node| nearest[node]).unwrap_or(0);
        let hops = hops_from(pivot, &neighbours);
        let out_of_reach = hops.iter().flatten().max().unwrap_or(&0) + 2;
        for node in 0..nodes {
            nearest[node] = nearest[node].min(hops[node].unwrap_or(usize::MAX));
            if nearest[node] > 0 {
                pairs.push((pivot, node, hops[node].unwrap_or(out_of_reach) as f64));
            }
        }
    }
    if pivots == nodes {
        return pairs;
    }
    for (node, around) in neighbours.iter().enumerate() {
        for &one in around {
            pairs.push((node, one, 1.0));
            if let Some(&other) = random.choice(around)
                && other != one
            {
                pairs.push((one, other, 2.0));
            }
        }
    }
    pairs
}

/// The distance of each node, or `None` if it is on another island.
///
/// petgraph's `Bfs` gives no distances, and its `dijkstra` pays for a heap and a hash table.
fn hops_from(start: usize, neighbours: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut hops = vec![None; neighbours.len()];
    let mut waiting = VecDeque::from([(start, 0)]);
    while let Some((node, distance)) = waiting.pop_front() {
        if hops[node].is_none() {
            hops[node] = Some(distance);
            waiting.extend(neighbours[node].iter().map(|&other| (other, distance + 1)));
        }
    }
    hops
}

/// Turned so that the long axis lies along the screen's.
fn laid_flat(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let [mean_x, mean_y] = [0, 1]
        .map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
    let centred = || points.iter().map(|[x, y]| (x - mean_x, y - mean_y));
    let angle = libm::atan2(
        centred().map(|(x, y)| 2.0 * x * y).sum(),
        centred().map(|(x, y)| x * x - y * y).sum(),
    );
    let (sine, cosine) = libm::sincos(angle / 2.0);
    centred()
        .map(|(x, y)| [x * cosine + y * sine, y * cosine - x * sine])
        .collect()
}
