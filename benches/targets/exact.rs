//! The two exact programs: their time on the known cases, and how far the default planner is from
//! the optimum.

use fastrand::Rng;

use crate::bounds::line;
use crate::support::*;

const NETWORKS: usize = 40;

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder
        .path()
        .join("network.yaml")
        .to_string_lossy()
        .into_owned();
    let on = |text: &str, arguments: &[&str]| {
        std::fs::write(&file, text).unwrap();
        timed(&[arguments, &[&file, "--json"]].concat())
    };
    let lines: [(&[u32], _); 4] = [
        (&[2, 3], "6/5"),
        (&[1, 2, 3], "2/3"),
        (&[2, 1, 2], "2/3"),
        (&[6, 3, 2, 6], "6/5"),
    ];
    for (widths, rate) in lines {
        let run = on(&line(widths, rate), &["bounds", "--no-plan", "--flow", "f"]);
        assert_eq!(
            run.json()["flows"][0]["region"]["own_rate_frames_checked"],
            10
        );
        at_most(
            &format!("program (31), widths {widths:?}"),
            run.milliseconds,
            5000.0,
            "ms",
        );
    }
    for deadline in [10, 9, 8, 6, 5, 4] {
        let example = include_str!("../../configs/two-hops.yaml")
            .replace("deadline: 10", &format!("deadline: {deadline}"));
        let run = on(
            &(example + "max_frame: 8\n"),
            &["plan", "--method", "exact"],
        );
        at_most(
            &format!("program (37), deadline {deadline}"),
            run.milliseconds,
            5000.0,
            "ms",
        );
    }

    let total = |run: &Timed| run.json()["total_slice_width"]["value"].as_f64();
    let (mut ratios, mut times, mut open) = (Vec::new(), Vec::new(), 0);
    for seed in 0.. {
        let text = small_network(&mut Rng::with_seed(seed));
        let exact = on(&text, &["plan", "--method", "exact"]);
        match exact.json()["exact"]["status"].as_str() {
            Some("optimal") => {
                times.push(exact.milliseconds);
                ratios.extend(
                    total(&on(&text, &["plan"]))
                        .zip(total(&exact))
                        .map(|(found, optimum)| found / optimum),
                );
            }
            Some("best-found" | "unfinished") => open += 1,
            _ => {}
        }
        if times.len() == NETWORKS {
            break;
        }
    }
    let missed = NETWORKS - ratios.len();
    let at_optimum = ratios.iter().filter(|&&ratio| ratio < 1.0 + 1e-9).count();
    row(
        "small networks solved to the optimum",
        NETWORKS as f64,
        "",
        &format!("{open} more left open"),
    );
    row(
        "  exact: median time",
        quantile(times.clone(), 0.5),
        "ms",
        &format!("longest {:.0}", quantile(times, 1.0)),
    );
    row(
        "  default planner: at the optimum",
        at_optimum as f64,
        "",
        &format!("{missed} not planned"),
    );
    row(
        "  default planner over the optimum: mean",
        ratios.iter().sum::<f64>() / ratios.len() as f64,
        "x",
        "",
    );
    row(
        "  default planner over the optimum: worst",
        quantile(ratios, 1.0),
        "x",
        "",
    );
}

/// A tree of 4 to 7 nodes, with 2 to 4 flows whose deadlines bind, and frames of up to 10 slots.
fn small_network(rng: &mut Rng) -> String {
    let nodes = rng.usize(4..=7);
    let links: Vec<[usize; 2]> = (1..nodes)
        .map(|node| [rng.usize(node.saturating_sub(3)..node), node])
        .collect();
    let flows = (0..rng.usize(2..=4)).map(|name| {
        let from = rng.usize(..nodes);
        let (to, rate, deadline) = (
            (from + rng.usize(1..nodes)) % nodes,
            rng.u32(1..=9),
            rng.u32(5..=12),
        );
        format!(
            "  - {{name: f{name}, from: {from}, to: {to}, rate: {rate}, deadline: {deadline}}}\n"
        )
    });
    format!(
        "capacity: 60\nmax_frame: 10\nlinks: {links:?}\nflows:\n{}",
        flows.collect::<String>()
    )
}
