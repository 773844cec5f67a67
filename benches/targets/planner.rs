//! The default planner: speed, slice width and reach.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use ptss::{Network, Options};

use crate::support::*;

const MESHES: [&str; 5] = ["grid", "bremen", "grenoble", "leipzig", "rome"];
const LARGE: [&str; 4] = ["nyc-large", "aachen-large", "field-1000", "field-10000"];

fn small_networks() -> impl Iterator<Item = String> {
    MESHES
        .into_iter()
        .flat_map(|mesh| ["easy", "tight", "full"].map(|kind| format!("{mesh}-{kind}")))
}

fn first_plan(file: &str) -> Timed {
    median_run(5, &["plan", file, "--first", "--json"])
}

fn holds(file: &str, plan: &[u8]) -> bool {
    let Some(checker) = shared("tools/check_plan.py") else {
        return false;
    };
    let mut child = Command::new("python3")
        .args(["-B", &checker, file, "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(plan).unwrap();
    child.wait().unwrap().success()
}

/// A copy of a reference network, whose flows are one a line, with `key` scaled on the flows that
/// `chosen` picks by index.
fn scaled(
    file: &str,
    key: &str,
    scale: f64,
    chosen: impl Fn(usize) -> bool,
) -> tempfile::NamedTempFile {
    let (mut copy, mut flows, key) = (
        tempfile::NamedTempFile::new().unwrap(),
        0..,
        format!("{key}: "),
    );
    for line in std::fs::read_to_string(file).unwrap().lines() {
        match line
            .split_once(&key)
            .filter(|_| chosen(flows.next().unwrap()))
        {
            Some((before, rest)) => {
                let (number, after) = rest.split_at(rest.find([',', '}']).unwrap());
                writeln!(
                    copy,
                    "{before}{key}{:.6}{after}",
                    number.parse::<f64>().unwrap() * scale
                )
            }
            None => writeln!(copy, "{line}"),
        }
        .unwrap();
    }
    copy
}

fn path(file: &tempfile::NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

pub fn first_plans() {
    let (mut accepted, mut fields) = (0, Vec::new());
    for name in small_networks().chain(LARGE.map(String::from)) {
        let Some(file) = network(&name) else { return };
        let run = first_plan(&file);
        accepted += u32::from(holds(&file, &run.stdout));
        let target = match name.as_str() {
            "field-10000" => 2000.0,
            large if LARGE.contains(&large) => 1000.0,
            grid if grid.starts_with("grid") => 20.0,
            _ => 250.0,
        };
        at_most(
            &format!("{name}: first plan"),
            run.milliseconds,
            target,
            "ms",
        );
        fields.extend(
            name.starts_with("field")
                .then_some((run.milliseconds, file)),
        );
    }
    at_least(
        "networks accepted by the independent checker",
        accepted.into(),
        19.0,
        "",
    );
    at_most(
        "field-10000 over field-1000",
        fields[1].0 / fields[0].0,
        15.0,
        "x",
    );
    at_most(
        "field-10000: memory",
        peak_megabytes(&["plan", &fields[1].1, "--first", "--json"]),
        400.0,
        "MB",
    );
}

pub fn finished_plans() {
    for name in small_networks().chain(LARGE.map(String::from)) {
        let Some(file) = network(&name) else { return };
        let run = timed(&["plan", &file, "--json"]);
        let plan = run.json();
        let ratio = plan["total_slice_width"]["value"].as_f64().unwrap()
            / plan["slice_width_bound"]["value"].as_f64().unwrap();
        let what = format!(
            "{name}: width over the bound (frame {}, {:.0} ms)",
            plan["frame"], run.milliseconds
        );
        if name.ends_with("easy") {
            at_most(&what, ratio, 1.05, "x")
        } else {
            row(&what, ratio, "x", "")
        }
    }
}

/// Shortens all deadlines, 5% at a time, until the default effort fails. That last run also times a
/// search in vain.
pub fn shorter_deadlines() {
    for mesh in MESHES {
        let Some(file) = network(&format!("{mesh}-tight")) else {
            return;
        };
        let attempt = |percent: u32| {
            (
                percent,
                timed(&[
                    "plan",
                    path(&scaled(
                        &file,
                        "deadline",
                        1.0 - f64::from(percent) / 100.0,
                        |_| true,
                    )),
                    "--first",
                    "--json",
                ]),
            )
        };
        let (percent, run) = (5..100)
            .step_by(5)
            .map(attempt)
            .find(|(_, run)| run.status != Some(0))
            .unwrap();
        let (what, reached) = (
            format!("{mesh}-tight: planned with deadlines shorter by"),
            f64::from(percent - 5),
        );
        if mesh == "grid" {
            row(&what, reached, "%", "")
        } else {
            at_least(&what, reached, 10.0, "%")
        }
        let (verdict, ways) = (
            run.json()["verdict"].clone(),
            run.json()["ways_out"].as_array().unwrap().len(),
        );
        at_most(
            &format!("  at {percent}%: {verdict} and {ways} ways out"),
            run.milliseconds,
            2000.0,
            "ms",
        );
    }
}

pub fn random_grids() {
    for (load, deadline) in [("0.7", "16"), ("0.95", "24"), ("1", "30")] {
        let run = timed(&[
            "sweep",
            "--loads",
            load,
            "--deadlines",
            deadline,
            "--methods",
            "auto",
            "--effort",
            "1",
            "--csv",
        ]);
        let planned = csv::Reader::from_reader(&run.stdout[..])
            .records()
            .next()
            .unwrap()
            .unwrap()[4]
            .parse()
            .unwrap();
        at_least(
            &format!("4x4 grid at load {load}, deadline {deadline}: sets planned of 100"),
            planned,
            95.0,
            "",
        );
    }
}

/// One flow at a time gets 20% more rate or a 20% shorter deadline, from a finished plan.
pub fn replans() {
    for name in small_networks().filter(|name| name != "grid-full") {
        let Some(file) = network(&name) else { return };
        let mut before = tempfile::NamedTempFile::new().unwrap();
        before
            .write_all(&timed(&["plan", &file, "--json"]).stdout)
            .unwrap();
        let options = Options::default().start_from(
            &Network::load(&file)
                .unwrap()
                .plan(&Options::default())
                .plan()
                .unwrap(),
        );
        let (mut in_library, mut whole, mut changed) = (Vec::new(), Vec::new(), 0.0);
        for flow in 0..30 {
            let (key, scale) = [("rate", 1.2), ("deadline", 0.8)][flow % 2];
            let edited = scaled(&file, key, scale, |index| index == flow);
            let start = Instant::now();
            Network::load(edited.path()).unwrap().plan(&options);
            in_library.push(start.elapsed().as_secs_f64() * 1e3);
            let run = timed(&["plan", path(&edited), "--from", path(&before), "--json"]);
            let plan = run.json();
            changed += plan["changes"]["slots"]
                .as_f64()
                .zip(plan["frame"].as_f64())
                .map_or(1.0, |(slots, frame)| slots / frame);
            whole.push(run.milliseconds);
        }
        at_most(
            &format!("{name}: load and replan, median"),
            quantile(in_library, 0.5),
            20.0,
            "ms",
        );
        row(
            "  as a process, from JSON to JSON",
            quantile(whole, 0.5),
            "ms",
            &format!("{:.0}% of slots changed on average", changed / 0.3),
        );
    }
}

/// Stars that are too dense for any known rule, with deadlines that multiply to at most 5 million.
pub fn pinwheels() {
    let (mut rng, mut slowest, mut decided, mut stars) =
        (fastrand::Rng::with_seed(1), 0.0_f64, 0, 0);
    while stars < 100 {
        let deadlines: Vec<f64> = (0..rng.usize(3..=8))
            .map(|_| (2.0 + rng.f64().powi(3) * 60.0 + rng.f64() * 6.0).floor())
            .collect();
        if deadlines.iter().product::<f64>() > 5e6
            || !(0.88..=1.0).contains(&deadlines.iter().map(|deadline| 1.0 / deadline).sum::<f64>())
        {
            continue;
        }
        let mut file = tempfile::NamedTempFile::new().unwrap();
        let links: String = (0..deadlines.len())
            .map(|leaf| format!("[n{leaf}, hub], "))
            .collect();
        writeln!(file, "capacity: 1\nlinks: [{links}]\nflows:").unwrap();
        for (leaf, deadline) in deadlines.iter().enumerate() {
            writeln!(
                file,
                "- {{name: f{leaf}, route: [n{leaf}, hub], rate: 1e-6, deadline: {deadline}}}"
            )
            .unwrap();
        }
        let run = timed(&["plan", path(&file), "--json"]);
        decided += u32::from(run.json()["verdict"] != "not-found");
        (slowest, stars) = (slowest.max(run.milliseconds), stars + 1);
    }
    at_least(
        "dense stars planned or refuted, of 100",
        decided.into(),
        100.0,
        "",
    );
    at_most("the slowest of them", slowest, 1000.0, "ms");
}

/// How long a run goes on past its time limit, beyond what a run with no time at all takes to load
/// and print.
pub fn cancellation() {
    for (name, scale) in [
        ("rome-tight", 1.0),
        ("rome-tight", 0.6),
        ("aachen-large", 1.0),
        ("aachen-large", 0.3),
    ] {
        let Some(file) = network(name) else { return };
        let file = scaled(&file, "deadline", scale, |_| true);
        let run = |limit: f64| {
            median_run(
                3,
                &[
                    "plan",
                    path(&file),
                    "--time-limit",
                    &(limit / 1e3).to_string(),
                ],
            )
            .milliseconds
        };
        let overhead = run(0.0);
        let worst = [20.0, 60.0, 150.0, 400.0, 900.0]
            .map(|limit| run(limit) - limit - overhead)
            .into_iter()
            .fold(0.0, f64::max);
        at_most(
            &format!("{name}, deadlines x{scale}: longest time to stop"),
            worst,
            50.0,
            "ms",
        );
    }
}

/// Needs Python with `ortools`, and takes up to a minute for each network.
pub fn against_cp_sat() {
    let Some(baseline) = shared("tools/cpsat_baseline.py") else {
        return;
    };
    // The baseline has to be told a frame length that works.
    for (mesh, frame) in MESHES.into_iter().zip(["8", "21", "36", "20", "36"]) {
        let Some(file) = network(&format!("{mesh}-tight")) else {
            return;
        };
        let output = Command::new("python3")
            .args(["-B", &baseline, &file, frame])
            .output()
            .unwrap();
        let answer = String::from_utf8(output.stdout).unwrap();
        let Some((status, seconds)) = answer.trim().split_once(' ') else {
            return println!("skipped: `pip install ortools pyyaml` first");
        };
        let factor = seconds.parse::<f64>().unwrap() * 1e3 / first_plan(&file).milliseconds;
        at_least(
            &format!("{mesh}-tight: faster than CP-SAT ({status}, {seconds} s)"),
            factor,
            if mesh == "grid" { 100.0 } else { 200.0 },
            "x",
        );
    }
}

pub fn paper_sweep() {
    at_most(
        "the paper's experiment, extended",
        timed(&["sweep", "--paper", "--csv"]).milliseconds / 1e3,
        300.0,
        "s",
    );
}
