//! What the map shows, and where: the whole network, the chosen route or the chosen node's
//! neighbours.

use std::f64::consts::TAU;

use ratatui::layout::Rect;

use crate::console::state::{Layout, MethodAnswer, NodeRow};
use crate::model::{LinkId, Network, NodeId};

/// Columns for each node of a route, so that its name has room.
const COLUMNS_A_STOP: usize = 12;
/// A ring of neighbours leaves room for their names at its sides.
const RING_WIDTH: f64 = 0.7;

pub struct Scene {
    /// For each node of the network, from -1 to 1. Only those of the nodes shown mean anything.
    pub points: Vec<[f64; 2]>,
    /// How far from the middle the pane must reach, along each axis.
    pub reach: [f64; 2],
    /// How much longer a unit may be drawn along one axis than along the other.
    pub most_stretch: f64,
    pub nodes: Vec<NodeId>,
    pub links: Vec<LinkId>,
    /// Neighbours for which there was no room.
    pub left_out: usize,
}

impl Scene {
    pub fn whole(network: &Network, layout: &Layout) -> Self {
        Self {
            points: layout.points.clone(),
            reach: layout.reach(),
            most_stretch: if layout.is_to_scale { 1.0 } else { 2.0 },
            nodes: network.node_ids().collect(),
            links: network.link_ids().collect(),
            left_out: 0,
        }
    }

    /// From left to right, and back and forth if it is long.
    pub fn route(network: &Network, route: &[LinkId], area: Rect) -> Self {
        let mut scene = Self::diagram(network);
        scene.nodes = network.route_nodes(route).collect();
        scene.links = route.to_vec();
        let most_in_a_row = (usize::from(area.width) / COLUMNS_A_STOP).max(2);
        let rows = scene.nodes.len().div_ceil(most_in_a_row).max(1);
        let in_a_row = scene.nodes.len().div_ceil(rows);
        let spread = |index: usize, count: usize| (2 * index + 1) as f64 / count as f64 - 1.0;
        for (stop, &node) in scene.nodes.iter().enumerate() {
            let row = stop / in_a_row;
            let way = if row.is_multiple_of(2) { 1.0 } else { -1.0 };
            scene.points[node] = [way * spread(stop % in_a_row, in_a_row), -spread(row, rows)];
        }
        scene
    }

    /// The node in a ring of its neighbours. Those of the most loaded links are sure of a place.
    pub fn surroundings(answer: &MethodAnswer, node: &NodeRow, area: Rect) -> Self {
        let network = &answer.network;
        let room = (usize::from(area.height) * 3 / 2).max(4);
        let mut scene = Self::diagram(network);
        let mut is_seen = vec![false; network.nodes.len()];
        let mut is_shown = vec![false; network.nodes.len()];
        for &link in &node.links {
            let [from, to] = network.links[link].ends();
            let other = if from == node.id { to } else { from };
            if !is_seen[other] && scene.nodes.len() < room {
                scene.nodes.push(other);
                is_shown[other] = true;
            } else if !is_seen[other] {
                scene.left_out += 1;
            }
            is_seen[other] = true;
            if is_shown[other] {
                scene.links.push(link);
            }
        }
        // In the order of the file, they keep their places as the loads change.
        scene.nodes.sort_unstable();
        for (place, &other) in scene.nodes.iter().enumerate() {
            let (sine, cosine) = libm::sincos(TAU * place as f64 / scene.nodes.len() as f64);
            scene.points[other] = [RING_WIDTH * cosine, 0.9 * sine];
        }
        scene.nodes.push(node.id);
        scene
    }

    /// Empty, and free to fill the pane.
    fn diagram(network: &Network) -> Self {
        Self {
            points: vec![[0.0; 2]; network.nodes.len()],
            reach: [1.0; 2],
            most_stretch: f64::MAX.sqrt(),
            nodes: Vec::new(),
            links: Vec::new(),
            left_out: 0,
        }
    }
}
