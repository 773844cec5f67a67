//! Example topologies, with positions for the map.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use petgraph::unionfind::UnionFind;

use crate::model::{Link, Network, Node, NodeId, Position, Rational};

/// Neighbours of a node in a random geometric network, on average.
const MEAN_DEGREE: f64 = 6.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Shape {
    Line,
    Ring,
    /// As square as the number of nodes allows.
    Grid,
    /// Binary, filled level by level.
    Tree,
    /// Random points, joined where they are close, and then each island to its nearest neighbour.
    #[value(alias = "geometric")]
    Random,
}

type Layout = (Vec<Position>, Vec<(usize, usize)>);

impl Shape {
    /// A connected network without flows, of at least two nodes named `n0`, `n1` and so on.
    pub fn build(self, nodes: usize, capacity: &Rational, seed: u64) -> Network {
        let at = |x: f64, y: f64| Position { x, y };
        let chain = || (1..nodes).map(|node| (node - 1, node));
        let (positions, edges): Layout = match self {
            Self::Line => (
                (0..nodes).map(|node| at(node as f64, 0.0)).collect(),
                chain().collect(),
            ),
            Self::Ring => {
                let around = |node: usize| libm::sincos(TAU * node as f64 / nodes as f64);
                let positions = (0..nodes)
                    .map(around)
                    .map(|(x, y)| at(x * nodes as f64 / TAU, y * nodes as f64 / TAU));
                (
                    positions.collect(),
                    chain()
                        .chain((nodes > 2).then_some((nodes - 1, 0)))
                        .collect(),
                )
            }
            Self::Grid => {
                let width = (nodes - 1).isqrt() + 1;
                let onwards = |node: usize| {
                    [(node, node + 1), (node, node + width)]
                        .into_iter()
                        .skip(usize::from(node % width == width - 1))
                };
                let positions = (0..nodes).map(|node| {
                    at(
                        (node % width) as f64,
                        ((nodes - 1) / width - node / width) as f64,
                    )
                });
                (
                    positions.collect(),
                    (0..nodes)
                        .flat_map(onwards)
                        .filter(|&(_, other)| other < nodes)
                        .collect(),
                )
            }
            Self::Tree => {
                let level = |node: usize| (node + 1).ilog2();
                let x = |node: usize| {
                    ((2 * (node + 1 - (1 << level(node))) + 1) << (nodes.ilog2() - level(node)))
                        as f64
                        / 2.0
                };
                let positions =
                    (0..nodes).map(|node| at(x(node), f64::from(nodes.ilog2() - level(node))));
                (
                    positions.collect(),
                    (1..nodes).map(|node| ((node - 1) / 2, node)).collect(),
                )
            }
            Self::Random => geometric(nodes, &mut Rng::with_seed(seed)),
        };
        let tidy = |value: f64| (value * 100.0).round() / 100.0 + 0.0;
        let node = |(index, Position { x, y })| Node {
            name: format!("n{index}"),
            position: Some(at(tidy(x), tidy(y))),
        };
        let link = |(from, to)| Link {
            from: NodeId::new(from),
            to: NodeId::new(to),
            capacity: capacity.clone(),
            enabled: true,
        };
        Network {
            nodes: positions.into_iter().enumerate().map(node).collect(),
            links: edges
                .into_iter()
                .flat_map(|(one, other)| [(one, other), (other, one)])
                .map(link)
                .collect(),
            ..Network::default()
        }
    }
}

/// Points in a square, in units of the radio range.
fn geometric(nodes: usize, rng: &mut Rng) -> Layout {
    let side = (nodes as f64 * PI / MEAN_DEGREE).sqrt();
    let positions: Vec<Position> = (0..nodes)
        .map(|_| Position {
            x: rng.f64() * side,
            y: rng.f64() * side,
        })
        .collect();
    let (mut islands, mut edges, mut joins, mut range) =
        (UnionFind::new(nodes), Vec::new(), 0, 1.0);
    while joins + 1 < nodes {
        for (distance, one, other) in pairs_within(&positions, range) {
            let is_join = islands.union(one, other);
            joins += usize::from(is_join);
            if is_join || (range == 1.0 && distance <= 1.0) {
                edges.push((one, other));
            }
        }
        range *= 2.0;
    }
    edges.sort_unstable();
    (positions, edges)
}

/// The pairs of points at most `range` apart, nearest first.
fn pairs_within(positions: &[Position], range: f64) -> Vec<(f64, usize, usize)> {
    let (mut cells, mut pairs) = (HashMap::<_, Vec<usize>>::new(), Vec::new());
    for (node, at) in positions.iter().enumerate() {
        let (column, row) = ((at.x / range) as i64, (at.y / range) as i64);
        let around = (0..9)
            .filter_map(|cell| cells.get(&(column + cell % 3 - 1, row + cell / 3 - 1)))
            .flatten();
        let measured = around.map(|&other| {
            (
                libm::hypot(at.x - positions[other].x, at.y - positions[other].y),
                other,
                node,
            )
        });
        pairs.extend(measured.filter(|&(distance, ..)| distance <= range));
        cells.entry((column, row)).or_default().push(node);
    }
    pairs.sort_by(|one, other| one.0.total_cmp(&other.0));
    pairs
}
