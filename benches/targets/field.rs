//! A large network of the kind of the reference `field-10000`: nodes strewn over a square, each
//! linked to those in range, and flows on given routes of up to 8 hops.

use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

use fastrand::Rng;

const MEAN_NEIGHBOURS: f64 = 7.0;
const MOST_HOPS: usize = 8;
const CAPACITY: f64 = 100.0;
const BUSIEST_SHARE: f64 = 0.6;
/// A flow's rate is in proportion to one of these.
const WEIGHTS: [f64; 5] = [1.0, 1.0, 2.0, 5.0, 10.0];
/// A flow's deadline is one of these, times two more than its hops.
const SLOTS_A_HOP: [usize; 3] = [8, 12, 24];

struct Flow {
    route: Vec<usize>,
    weight: f64,
    deadline: usize,
}

/// The file of a field with so many nodes, and as many flows.
pub fn text(size: usize) -> String {
    let mut rng = Rng::with_seed(1);
    let neighbours = scatter(size, &mut rng);
    let mut flows = Vec::new();
    while flows.len() < size {
        flows.extend(draw_flow(&neighbours, &mut rng));
    }

    let mut text = String::from("interference: primary\nlinks:\n");
    for (to, near) in neighbours.iter().enumerate() {
        for from in near.iter().filter(|&&from| from < to) {
            text += &format!("  - {{from: n{from}, to: n{to}, capacity: {CAPACITY}}}\n");
        }
    }
    text += "flows:\n";
    let unit = BUSIEST_SHARE * CAPACITY / greatest_load(size, &flows);
    for (index, flow) in flows.iter().enumerate() {
        let stops: Vec<String> = flow.route.iter().map(|node| format!("n{node}")).collect();
        let route = stops.join(", ");
        let rate = flow.weight * unit;
        let deadline = flow.deadline;
        text += &format!(
            "  - {{name: f{index}, route: [{route}], rate: {rate:.4}, deadline: {deadline}}}\n"
        );
    }
    text
}

/// For each node, those within a distance of 1.
fn scatter(size: usize, rng: &mut Rng) -> Vec<Vec<usize>> {
    let side = (size as f64 * PI / MEAN_NEIGHBOURS).sqrt();
    let mut neighbours = vec![Vec::new(); size];
    // The nodes in each unit square, so that a node is compared only with those of nine squares.
    let mut squares: HashMap<[i64; 2], Vec<(usize, [f64; 2])>> = HashMap::new();
    for node in 0..size {
        let [x, y] = [rng.f64() * side, rng.f64() * side];
        let [column, row] = [x as i64, y as i64];
        for around in 0..9 {
            let square = [column - 1 + around % 3, row - 1 + around / 3];
            for &(other, [other_x, other_y]) in squares.get(&square).into_iter().flatten() {
                if (x - other_x).hypot(y - other_y) < 1.0 {
                    neighbours[node].push(other);
                    neighbours[other].push(node);
                }
            }
        }
        squares
            .entry([column, row])
            .or_default()
            .push((node, [x, y]));
    }
    neighbours
}

/// On a shortest path from a random node to any within reach. `None` if that node has no links.
fn draw_flow(neighbours: &[Vec<usize>], rng: &mut Rng) -> Option<Flow> {
    let source = rng.usize(..neighbours.len());
    let mut seen = HashSet::from([source]);
    // Breadth first. Each entry is a node, and the index of the entry that it was reached from.
    let mut reached = vec![(source, 0)];
    let mut frontier = 0..1;
    for _ in 0..MOST_HOPS {
        for index in frontier.clone() {
            for &next in &neighbours[reached[index].0] {
                if seen.insert(next) {
                    reached.push((next, index));
                }
            }
        }
        frontier = frontier.end..reached.len();
    }

    let mut index = rng.choice(1..reached.len())?;
    let mut route = Vec::new();
    while index != 0 {
        let (node, before) = reached[index];
        route.push(node);
        index = before;
    }
    route.push(source);
    route.reverse();
    Some(Flow {
        weight: rng.choice(WEIGHTS)?,
        deadline: (route.len() + 1) * rng.choice(SLOTS_A_HOP)?,
        route,
    })
}

/// The most weight that any node sends and receives.
fn greatest_load(size: usize, flows: &[Flow]) -> f64 {
    let mut loads = vec![0.0; size];
    for flow in flows {
        for &node in flow.route.windows(2).flatten() {
            loads[node] += flow.weight;
        }
    }
    loads.into_iter().fold(0.0, f64::max)
}
