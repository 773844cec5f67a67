//! Example topologies, with positions for the map.

use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use petgraph::unionfind::UnionFind;

use crate::model::{Link, Network, Node, NodeId, Position, Rational};

/// Neighbours of a node in a random geometric network, on average.
const MEAN_DEGREE: f64 = 6.0;
/// Random points this close are always joined. It is the unit of their positions.
const RADIO_RANGE: f64 = 1.0;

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

/// Where the nodes are, and the pairs that have a link each way.
#[derive(Default)]
struct Layout {
    positions: Vec<Position>,
    edges: Vec<(usize, usize)>,
}

impl Shape {
    /// A connected network without flows, of at least two nodes named `n0`, `n1` and so on.
    pub fn build(self, nodes: usize, capacity: &Rational, seed: u64) -> Network {
        let layout = match self {
            Self::Line => line(nodes),
            Self::Ring => ring(nodes),
            Self::Grid => grid(nodes),
            Self::Tree => tree(nodes),
            Self::Random => geometric(nodes, &mut Rng::with_seed(seed)),
        };
        let mut network = Network::default();
        for (index, position) in layout.positions.into_iter().enumerate() {
            network.nodes.push(Node {
                name: format!("n{index}"),
                position: Some(Position {
                    x: to_hundredths(position.x),
                    y: to_hundredths(position.y),
                }),
                id: None,
            });
        }
        for (one, other) in layout.edges {
            let links = Link::both_ways(NodeId::new(one), NodeId::new(other), capacity);
            network.links.extend(links);
        }
        network
    }
}

/// Adding zero turns -0 into 0.
fn to_hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// Each node joined to the next.
fn chain(nodes: usize) -> Vec<(usize, usize)> {
    (1..nodes).map(|node| (node - 1, node)).collect()
}

fn line(nodes: usize) -> Layout {
    let mut positions = Vec::new();
    for node in 0..nodes {
        positions.push(Position {
            x: node as f64,
            y: 0.0,
        });
    }
    Layout {
        positions,
        edges: chain(nodes),
    }
}

/// The circle is one unit long for each node.
fn ring(nodes: usize) -> Layout {
    let circumference = nodes as f64;
    let mut positions = Vec::new();
    for node in 0..nodes {
        let (sine, cosine) = libm::sincos(TAU * node as f64 / circumference);
        positions.push(Position {
            x: sine * circumference / TAU,
            y: cosine * circumference / TAU,
        });
    }
    let mut edges = chain(nodes);
    if nodes > 2 {
        edges.push((nodes - 1, 0));
    }
    Layout { positions, edges }
}

/// Row by row from the top left. The last row may be short.
fn grid(nodes: usize) -> Layout {
    let width = (nodes - 1).isqrt() + 1;
    let last_row = (nodes - 1) / width;
    let mut layout = Layout::default();
    for node in 0..nodes {
        let column = node % width;
        let row = node / width;
        layout.positions.push(Position {
            x: column as f64,
            y: (last_row - row) as f64,
        });
        if column + 1 < width && node + 1 < nodes {
            layout.edges.push((node, node + 1));
        }
        if node + width < nodes {
            layout.edges.push((node, node + width));
        }
    }
    layout
}

/// The root is on top, and each node is over the middle of the leaves that it would have in a full
/// tree.
fn tree(nodes: usize) -> Layout {
    let mut layout = Layout::default();
    for node in 0..nodes {
        let level = (node + 1).ilog2();
        let height = nodes.ilog2() - level;
        let place_in_level = node + 1 - (1 << level);
        let leaves_below = (1_usize << height) as f64;
        layout.positions.push(Position {
            x: (place_in_level as f64 + 0.5) * leaves_below,
            y: f64::from(height),
        });
        if node > 0 {
            let parent = (node - 1) / 2;
            layout.edges.push((parent, node));
        }
    }
    layout
}

/// Points in a square. All within radio range are joined, and then the islands by their shortest
/// gaps, as in Kruskal's algorithm. petgraph's would need every pair of points as an edge, so this
/// doubles the range until one island is left.
fn geometric(nodes: usize, rng: &mut Rng) -> Layout {
    let side = (nodes as f64 * PI / MEAN_DEGREE).sqrt();
    let mut positions = Vec::with_capacity(nodes);
    for _ in 0..nodes {
        positions.push(Position {
            x: rng.f64() * side,
            y: rng.f64() * side,
        });
    }
    let mut edges = Vec::new();
    let mut islands = UnionFind::new(nodes);
    let mut island_count = nodes;
    let mut range = RADIO_RANGE;
    while island_count > 1 {
        for pair in pairs_within(&positions, range) {
            let joins_islands = islands.union(pair.earlier, pair.later);
            if joins_islands {
                island_count -= 1;
            }
            if joins_islands || range == RADIO_RANGE {
                edges.push((pair.earlier, pair.later));
            }
        }
        range *= 2.0;
    }
    edges.sort_unstable();
    Layout { positions, edges }
}

/// Two nodes, by their indices.
struct Pair {
    earlier: usize,
    later: usize,
    distance: f64,
}

/// The pairs of points at most `range` apart, nearest first. The points are sorted into squares of
/// that side, so each is compared only with those in the nine squares around it.
fn pairs_within(positions: &[Position], range: f64) -> Vec<Pair> {
    let mut squares: HashMap<(i64, i64), Vec<usize>> = HashMap::new();
    let mut pairs = Vec::new();
    for (later, here) in positions.iter().enumerate() {
        let column = (here.x / range) as i64;
        let row = (here.y / range) as i64;
        for square in squares_around(column, row) {
            let Some(members) = squares.get(&square) else {
                continue;
            };
            for &earlier in members {
                let there = positions[earlier];
                let distance = libm::hypot(here.x - there.x, here.y - there.y);
                if distance <= range {
                    pairs.push(Pair {
                        earlier,
                        later,
                        distance,
                    });
                }
            }
        }
        squares.entry((column, row)).or_default().push(later);
    }
    pairs.sort_by(|one, other| one.distance.total_cmp(&other.distance));
    pairs
}

/// A square and its eight neighbours, row by row.
fn squares_around(column: i64, row: i64) -> impl Iterator<Item = (i64, i64)> {
    (row - 1..=row + 1).flat_map(move |y| (column - 1..=column + 1).map(move |x| (x, y)))
}
