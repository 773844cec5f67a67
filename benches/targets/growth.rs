//! Time and memory at ten times the usual size, on fields of the same density.

use crate::planner::first_plan;
use crate::process::{Scratch, peak_megabytes};
use crate::report::{self, at_most, row};

/// The most that ten times the nodes and flows may cost.
const MOST_RATIO: f64 = 15.0;
/// Columns and rows of the usual field, and of the large one.
const FIELDS: [[usize; 2]; 2] = [[40, 25], [100, 100]];
/// The side of a square of nodes that has one gateway, in its middle.
const DISTRICT: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Fluid,
    Bursts,
    Cells,
}

pub fn run() {
    for (name, kind) in [
        ("fluid slices", Kind::Fluid),
        ("bursts", Kind::Bursts),
        ("cells", Kind::Cells),
    ] {
        let [usual, large] = FIELDS.map(|sides| cost(name, kind, sides));
        let time = large.milliseconds / usual.milliseconds;
        at_most(&format!("{name}: growth of time"), time, MOST_RATIO, "x");
        let what = format!("{name}: growth of memory");
        match (usual.megabytes, large.megabytes) {
            (Some(usual), Some(large)) => at_most(&what, large / usual, MOST_RATIO, "x"),
            _ => report::skip(&format!("{what} could not be read")),
        }
    }
}

struct Cost {
    milliseconds: f64,
    megabytes: Option<f64>,
}

fn cost(name: &str, kind: Kind, [columns, rows]: [usize; 2]) -> Cost {
    let name = format!("{name}, {} nodes", columns * rows);
    let file = Scratch::new(field(kind, columns, rows));
    let milliseconds = first_plan(&name, file.path()).milliseconds;
    row(&format!("{name}: first plan"), milliseconds, "ms", "");
    let megabytes = peak_megabytes(&["plan", file.path(), "--first", "--json"]);
    if let Some(megabytes) = megabytes {
        row(&format!("{name}: memory"), megabytes, "MB", "");
    }
    Cost {
        milliseconds,
        megabytes,
    }
}

/// A grid with a diagonal in every third square, links of mixed quality, and a flow from each node
/// that is no gateway. Routes are as long in a large field as in a small one.
fn field(kind: Kind, columns: usize, rows: usize) -> String {
    let mut links = String::new();
    let mut flows = String::new();
    for y in 0..rows {
        for x in 0..columns {
            let mut neighbours = vec![[x + 1, y], [x, y + 1]];
            if (x + 2 * y) % 3 == 0 {
                neighbours.push([x + 1, y + 1]);
            }
            for [to_x, to_y] in neighbours {
                if to_x < columns && to_y < rows {
                    let ends = format!("from: n{x}_{y}, to: n{to_x}_{to_y}");
                    let strength = strength(kind, x + to_x + 3 * to_y);
                    links += &format!("  - {{{ends}, {strength}}}\n");
                }
            }
            let [to_x, to_y] = match kind {
                Kind::Cells => [gateway(x), gateway(y)],
                Kind::Fluid | Kind::Bursts => [nearby(x, y, columns), nearby(y, x, rows)],
            };
            if [to_x, to_y] != [x, y] {
                let ends = format!("from: n{x}_{y}, to: n{to_x}_{to_y}");
                let traffic = traffic(kind, x + y);
                flows += &format!("  - {{name: f{x}_{y}, {ends}, {traffic}}}\n");
            }
        }
    }
    let settings = match kind {
        Kind::Cells => "service: cells\nrouting: planned\nchannels: 16\nreliability: 0.999\n",
        Kind::Fluid | Kind::Bursts => "",
    };
    format!("{settings}links:\n{links}flows:\n{flows}")
}

/// The middle of the district that holds this column or row.
fn gateway(place: usize) -> usize {
    place - place % DISTRICT + DISTRICT / 2
}

/// One to three columns or rows on, or back at the field's edge.
fn nearby(place: usize, turn: usize, side: usize) -> usize {
    let step = 1 + turn % 3;
    if place + step < side {
        place + step
    } else {
        place - step
    }
}

fn strength(kind: Kind, turn: usize) -> &'static str {
    let choices = match kind {
        Kind::Cells => ["pdr: 0.99", "pdr: 0.9", "pdr: 0.8"],
        Kind::Fluid | Kind::Bursts => ["capacity: 100", "capacity: 70", "capacity: 40"],
    };
    choices[turn % choices.len()]
}

fn traffic(kind: Kind, turn: usize) -> &'static str {
    let choices = match kind {
        Kind::Fluid => ["rate: 0.5, deadline: 40", "rate: 1, deadline: 60"],
        Kind::Bursts => [
            "rate: 0.25, burst: 4, deadline: 60",
            "period: 20, packets: 5, deadline: 40",
        ],
        Kind::Cells => ["period: 200, deadline: 200", "period: 400, deadline: 200"],
    };
    choices[turn % choices.len()]
}
