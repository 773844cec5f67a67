//! Moving nodes off the links that are not theirs, where they would seem to be a stop.

use std::f64::consts::TAU;

use crate::model::{Network, NodeId, Stop};

/// About a row of a small terminal, where the layout reaches from -1 to 1.
const WIDEST_CLEARANCE: f64 = 0.12;
const DIRECTIONS: usize = 12;
/// The distances by which a node may move, in clearances.
const STEPS: [f64; 3] = [1.5, 2.5, 4.0];
/// Movable nodes times links. A network with more is too crowded for this to show.
const MOST_WORK: usize = 200_000;

type Point = [f64; 2];

/// Gives each `movable` node that lacks clearance the nearest place that has it, if there is one.
pub fn clear(network: &Network, points: &mut [Point], movable: &[NodeId], stop: &Stop) {
    if movable.len() * network.links.len() > MOST_WORK {
        return;
    }
    let wanted = WIDEST_CLEARANCE.min(0.5 / (points.len() as f64).sqrt());
    // Nodes that were added last give way first.
    for &node in movable.iter().rev() {
        if stop.is_due() {
            return;
        }
        let [x, y] = points[node];
        let mut best = (clearance(network, points, node, [x, y]), [x, y]);
        for step in STEPS {
            if best.0 >= wanted {
                break;
            }
            for direction in 0..DIRECTIONS {
                let (sine, cosine) = libm::sincos(TAU * direction as f64 / DIRECTIONS as f64);
                let place = [x + step * wanted * cosine, y + step * wanted * sine];
                let clearance = clearance(network, points, node, place);
                if clearance > best.0 {
                    best = (clearance, place);
                }
            }
        }
        if best.0 >= wanted {
            points[node] = best.1;
        }
    }
}

/// From the `place` to the nearest other node, or link of others.
fn clearance(network: &Network, points: &[Point], node: NodeId, place: Point) -> f64 {
    let mut least = f64::INFINITY;
    for link in &network.links {
        if !link.ends().contains(&node) {
            least = least.min(to_segment(place, points[link.from], points[link.to]));
        }
    }
    for other in network.node_ids().filter(|&other| other != node) {
        least = least.min(to_segment(place, points[other], points[other]));
    }
    least
}

fn to_segment([x, y]: Point, from: Point, to: Point) -> f64 {
    let [across, up] = [to[0] - from[0], to[1] - from[1]];
    let squared_length = (across * across + up * up).max(f64::MIN_POSITIVE);
    let along = (((x - from[0]) * across + (y - from[1]) * up) / squared_length).clamp(0.0, 1.0);
    let [off_x, off_y] = [x - from[0] - along * across, y - from[1] - along * up];
    (off_x * off_x + off_y * off_y).sqrt()
}
