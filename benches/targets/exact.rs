//! The two exact programs: their time on the known cases, and how far the default planner is from
//! the optimum.

use fastrand::Rng;

use crate::generated::line_with_slices;
use crate::process::{Scratch, Timed, timed};
use crate::report::{self, at_most, greatest, mean, median, row};

/// In milliseconds.
const KNOWN_CASE_TARGET: f64 = 5000.0;
/// Small networks are drawn until so many are solved to the optimum.
const NETWORKS: usize = 40;

pub fn run() {
    program_31(&[2, 3], "6/5");
    program_31(&[1, 2, 3], "2/3");
    program_31(&[2, 1, 2], "2/3");
    program_31(&[6, 3, 2, 6], "6/5");
    for deadline in [10, 9, 8, 6, 5, 4] {
        program_37(deadline);
    }
    distance_from_the_optimum();
}

fn program_31(widths: &[u32], rate: &str) {
    let file = Scratch::new(line_with_slices(widths, rate));
    let run = timed(&["bounds", file.path(), "--no-plan", "--flow", "f", "--json"]);
    let what = format!("program (31), widths {widths:?}");
    if run.json()["flows"][0]["region"]["own_rate_frames_checked"] != 10 {
        report::miss(&format!("{what}: not solved for frames of up to 10 slots"));
        return;
    }
    at_most(&what, run.milliseconds, KNOWN_CASE_TARGET, "ms");
}

fn program_37(deadline: u64) {
    let example = include_str!("../../configs/two-hops.yaml");
    let text = example.replace("deadline: 10", &format!("deadline: {deadline}"));
    let run = plan(&Scratch::new(text + "max_frame: 8\n"), "exact");
    let what = format!(
        "program (37), deadline {deadline}: {}",
        run.json()["verdict"]
    );
    at_most(&what, run.milliseconds, KNOWN_CASE_TARGET, "ms");
}

fn plan(file: &Scratch, method: &str) -> Timed {
    timed(&["plan", file.path(), "--method", method, "--json"])
}

fn total_width(run: &Timed) -> Option<f64> {
    run.json()["total_slice_width"]["value"].as_f64()
}

fn distance_from_the_optimum() {
    let mut times = Vec::new();
    let mut ratios = Vec::new();
    let mut left_open = 0;
    let mut seed = 0;
    while times.len() < NETWORKS {
        let file = Scratch::new(small_network(&mut Rng::with_seed(seed)));
        seed += 1;
        let exact = plan(&file, "exact");
        match exact.json()["exact"]["status"].as_str() {
            Some("optimal") => {
                times.push(exact.milliseconds);
                if let Some(found) = total_width(&plan(&file, "auto")) {
                    ratios.push(found / total_width(&exact).unwrap());
                }
            }
            Some("best-found" | "unfinished") => left_open += 1,
            _ => {}
        }
    }

    let remark = format!("{left_open} more left open");
    row(
        "small networks solved to the optimum",
        NETWORKS as f64,
        "",
        &remark,
    );
    let remark = format!("longest {:.0}", greatest(&times));
    row("  exact: median time", median(&times), "ms", &remark);

    let at_optimum = ratios.iter().filter(|&&ratio| ratio < 1.0 + 1e-9).count();
    let remark = format!("{} not planned", NETWORKS - ratios.len());
    row("  auto: at the optimum", at_optimum as f64, "", &remark);
    row("  auto over the optimum: mean", mean(&ratios), "x", "");
    row("  auto over the optimum: worst", greatest(&ratios), "x", "");
}

/// A tree of 4 to 7 nodes, with 2 to 4 flows whose deadlines bind, and frames of up to 10 slots.
fn small_network(rng: &mut Rng) -> String {
    let nodes = rng.usize(4..=7);
    let mut links = Vec::new();
    for node in 1..nodes {
        let parent = rng.usize(node.saturating_sub(3)..node);
        links.push([parent, node]);
    }
    let mut text = format!("capacity: 60\nmax_frame: 10\nlinks: {links:?}\nflows:\n");
    for flow in 0..rng.usize(2..=4) {
        let from = rng.usize(..nodes);
        let to = (from + rng.usize(1..nodes)) % nodes;
        let rate = rng.u32(1..=9);
        let deadline = rng.u32(5..=12);
        let demand = format!("rate: {rate}, deadline: {deadline}");
        text += &format!("  - {{name: f{flow}, from: {from}, to: {to}, {demand}}}\n");
    }
    text
}
