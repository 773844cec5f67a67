//! The rate limit and the feasible region: the time of whole runs of `ptss bounds`, loading
//! included.

use crate::support::*;

const MESHES: [&str; 5] = ["grid", "bremen", "grenoble", "leipzig", "rome"];

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    let write = |text: String| {
        let file = folder.path().join("network.yaml");
        std::fs::write(&file, text).unwrap();
        file.to_string_lossy().into_owned()
    };
    let limit = |file: &str| median_run(3, &["bounds", file, "--no-plan", "--json"]);
    let exact_within = |name: &str, file: &str, target: f64| {
        let run = limit(file);
        assert_eq!(
            run.json()["rate_scale_limit"],
            run.json()["rate_scale_reached"]
        );
        at_most(
            &format!("{name}: exact rate limit"),
            run.milliseconds,
            target,
            "ms",
        );
    };
    let sizes = MESHES.iter().map(|mesh| (format!("{mesh}-full"), 100.0));
    let sizes: Vec<_> = sizes
        .chain([
            ("aachen-large".into(), 5000.0),
            ("field-10000".into(), 5000.0),
        ])
        .collect();
    for (name, target) in &sizes {
        network(name)
            .into_iter()
            .for_each(|file| exact_within(name, &file, *target));
    }
    // With every node full, no node can be ruled out before the search for odd sets.
    exact_within("ring of 149 full nodes", &write(ring(149, 1)), 100.0);
    exact_within("149 full nodes of degree 12", &write(ring(149, 6)), 100.0);

    for (name, _) in &sizes {
        let Some(file) = network(name) else { continue };
        let text = std::fs::read_to_string(file).unwrap();
        let rest: Vec<&str> = text
            .lines()
            .filter(|line| !line.starts_with("interference:"))
            .collect();
        let run = limit(&write(format!("interference: 2\n{}", rest.join("\n"))));
        let [upper, lower] = ["rate_scale_limit", "rate_scale_reached"]
            .map(|end| run.json()[end]["value"].as_f64().unwrap());
        let remark = format!("the upper end is {:.3} times the lower", upper / lower);
        row(
            &format!("{name}, 2-hop interference: rate limit"),
            run.milliseconds,
            "ms",
            &remark,
        );
    }
    for widths in [&[6, 3, 2, 6][..], &[37, 90, 41, 64, 23, 77, 55, 100]] {
        let run = median_run(
            3,
            &[
                "bounds",
                &write(line(widths, "1")),
                "--no-plan",
                "--flow",
                "f",
                "--json",
            ],
        );
        let checked = &run.json()["flows"][0]["region"]["frontier_frames_checked"];
        row(
            &format!("feasible region of {} hops", widths.len()),
            run.milliseconds,
            "ms",
            &format!("frames checked: {checked}"),
        );
    }
}

/// Each node sends one hop to each of the next `reach`.
fn ring(nodes: usize, reach: usize) -> String {
    let edges =
        || (0..nodes).flat_map(|from| (1..=reach).map(move |step| (from, (from + step) % nodes)));
    let links: String = edges()
        .map(|(from, to)| format!("  - [{from}, {to}]\n"))
        .collect();
    let flow = |(from, to)| {
        format!("  - {{name: f{from}-{to}, route: [{from}, {to}], rate: 1, deadline: 99}}\n")
    };
    format!(
        "capacity: 100\nlinks:\n{links}flows:\n{}",
        edges().map(flow).collect::<String>()
    )
}

/// One flow `f` with these slices.
pub fn line(widths: &[u32], rate: &str) -> String {
    let links: Vec<[usize; 2]> = (0..widths.len()).map(|hop| [hop, hop + 1]).collect();
    let flow = format!(
        "{{name: f, from: 0, to: {}, rate: {rate}, deadline: 99, slices: {widths:?}}}",
        widths.len()
    );
    format!("{{capacity: 100, links: {links:?}, flows: [{flow}]}}")
}
