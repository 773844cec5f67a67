//! Where the map draws each node, and which part of the map is in sight.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::sync::Arc;

use fastrand::Rng;

use super::Motion;
use crate::model::{Network, NodeId, Stop, Topology};

/// Pairs of nodes whose distance is kept, over all. Small networks have all theirs.
const PAIRS: usize = 120_000;
const ROUNDS: i32 = 40;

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
        let ends = |network: &Network| {
            network
                .links
                .iter()
                .map(|link| link.ends())
                .collect::<Vec<_>>()
        };
        if let Some(last) = last.filter(|last| {
            last.network.nodes == network.nodes && ends(&last.network) == ends(&network)
        }) {
            return Self {
                network,
                points: last.points.clone(),
                is_to_scale: last.is_to_scale,
            };
        }
        let topology = Topology::new(&network);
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
        let ([middle_x, middle_y], [reach_x, reach_y]) = extent(points.iter().copied());
        let reach = reach_x.max(reach_y).max(f64::MIN_POSITIVE);
        let points = points
            .iter()
            .map(|[x, y]| [(x - middle_x) / reach, (y - middle_y) / reach])
            .collect();
        Self {
            network,
            points,
            is_to_scale,
        }
    }

    /// How far the nodes reach from the middle, along each axis.
    pub fn reach(&self) -> [f64; 2] {
        extent(self.points.iter().copied()).1
    }
}

/// The middle of the points' box, and half its sides.
fn extent(points: impl Iterator<Item = [f64; 2]> + Clone) -> ([f64; 2], [f64; 2]) {
    let side = |axis: usize| {
        let values = points.clone().map(|point| point[axis]);
        let (least, most) = (
            values.clone().reduce(f64::min).unwrap_or(0.0),
            values.reduce(f64::max).unwrap_or(0.0),
        );
        (least.midpoint(most), (most - least) / 2.0)
    };
    let ((x, width), (y, height)) = (side(0), side(1));
    ([x, y], [width, height])
}

/// Puts each node without a position beside a neighbour.
fn completed(mut points: Vec<Option<[f64; 2]>>, topology: &Topology) -> Vec<[f64; 2]> {
    let (middle, [width, height]) = extent(points.iter().flatten().copied());
    let step = Some(width.max(height) / (points.len() as f64).sqrt())
        .filter(|&step| step > 0.0)
        .unwrap_or(1.0);
    let beside = |[x, y]: [f64; 2], node: usize| {
        // The golden angle spreads any number of nodes round one.
        let (sine, cosine) = libm::sincos(node as f64 * TAU * 0.382);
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
                waiting.push_back((other, *points[other].insert(beside(at, other))));
            }
        }
    }
    points
        .into_iter()
        .enumerate()
        .map(|(node, at)| at.unwrap_or_else(|| beside(middle, node)))
        .collect()
}

/// Moves pairs of nodes, one at a time and ever more gently, towards their distance in hops.
fn by_stress(nodes: usize, topology: &Topology, stop: &Stop) -> Vec<[f64; 2]> {
    let mut random = Rng::with_seed(0);
    let mut pairs = wanted_distances(nodes, topology, &mut random);
    let farthest = pairs.iter().map(|&(_, _, hops)| hops).fold(1.0, f64::max);
    let mut points: Vec<[f64; 2]> = (0..nodes).map(|_| [random.f64(), random.f64()]).collect();
    random.shuffle(&mut pairs);
    for round in (0..ROUNDS).take_while(|_| !stop.is_due()) {
        let force = farthest
            * farthest
            * libm::pow(
                0.05 / (farthest * farthest),
                f64::from(round) / f64::from(ROUNDS - 1),
            );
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
    let pivots = (PAIRS / nodes.max(1)).max(12).min(nodes);
    let (mut pairs, mut nearest) = (Vec::new(), vec![usize::MAX; nodes]);
    for _ in 0..pivots {
        let pivot = (0..nodes).max_by_key(|&node| nearest[node]).unwrap_or(0);
        let (mut hops, mut waiting) = (vec![None; nodes], VecDeque::from([(pivot, 0)]));
        while let Some((node, distance)) = waiting.pop_front() {
            if hops[node].is_none() {
                hops[node] = Some(distance);
                waiting.extend(neighbours[node].iter().map(|&other| (other, distance + 1)));
            }
        }
        let out_of_reach = hops.iter().flatten().max().unwrap_or(&0) + 2;
        for node in 0..nodes {
            nearest[node] = nearest[node].min(hops[node].unwrap_or(usize::MAX));
            if nearest[node] > 0 {
                pairs.push((pivot, node, hops[node].unwrap_or(out_of_reach) as f64));
            }
        }
    }
    for (node, around) in neighbours.iter().enumerate().filter(|_| pivots < nodes) {
        for &one in around {
            pairs.push((node, one, 1.0));
            pairs.extend(
                random
                    .choice(around)
                    .filter(|&&other| other != one)
                    .map(|&other| (one, other, 2.0)),
            );
        }
    }
    pairs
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

/// In the coordinates of [`Layout::points`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: [f64; 2],
    /// 1 shows the whole network.
    pub zoom: f64,
}

impl Camera {
    pub const WHOLE: Self = Self {
        centre: [0.0; 2],
        zoom: 1.0,
    };

    pub fn on(layout: &Layout, nodes: &[NodeId]) -> Self {
        let (centre, reach) = extent(
            nodes
                .iter()
                .filter_map(|node| layout.points.get(node.index()).copied()),
        );
        let zooms = layout
            .reach()
            .into_iter()
            .zip(reach)
            .map(|(whole, part)| whole / part);
        Self {
            centre,
            zoom: (0.85 * zooms.fold(64.0, f64::min)).max(1.0),
        }
    }

    pub fn zoom_by(&mut self, factor: f64) {
        self.zoom = (self.zoom * factor).clamp(0.5, 1024.0);
    }

    pub fn shift(&mut self, by: [f64; 2]) {
        self.centre = [0, 1].map(|axis| (self.centre[axis] + by[axis]).clamp(-1.0, 1.0));
    }

    pub fn go(&mut self, motion: Motion) {
        let step = 0.15 / self.zoom;
        match motion {
            Motion::Up => self.shift([0.0, step]),
            Motion::Down => self.shift([0.0, -step]),
            Motion::Left => self.shift([-step, 0.0]),
            Motion::Right => self.shift([step, 0.0]),
            Motion::PageUp => self.zoom_by(2.0),
            Motion::PageDown => self.zoom_by(0.5),
            Motion::First | Motion::Last => *self = Self::WHOLE,
        }
    }
}
