//! Timing whole processes, and printing each figure beside its target.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const BINARY: &str = env!("CARGO_BIN_EXE_ptss");

/// A file among the reference material. Says so if it is not there.
pub fn shared(relative: &str) -> Option<String> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let path = std::env::var_os("PTSS_SHARED")
        .map_or_else(beside, PathBuf::from)
        .join(relative);
    if !path.exists() {
        println!("skipped: no {relative}");
    }
    path.exists().then(|| path.to_string_lossy().into_owned())
}

/// A reference network, such as `grid-easy`.
pub fn network(name: &str) -> Option<String> {
    shared(&format!("networks/{name}.yaml"))
}

pub struct Timed {
    pub milliseconds: f64,
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
}

impl Timed {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }
}

/// One run of the binary, from start to exit.
pub fn timed(arguments: &[&str]) -> Timed {
    let start = Instant::now();
    let output = Command::new(BINARY)
        .args(arguments)
        .stderr(Stdio::null())
        .output()
        .unwrap();
    Timed {
        milliseconds: start.elapsed().as_secs_f64() * 1e3,
        status: output.status.code(),
        stdout: output.stdout,
    }
}

/// The run with the median time.
pub fn median_run(runs: usize, arguments: &[&str]) -> Timed {
    let mut all: Vec<Timed> = (0..runs).map(|_| timed(arguments)).collect();
    all.sort_by(|one, other| one.milliseconds.total_cmp(&other.milliseconds));
    all.swap_remove(runs / 2)
}

/// The value below which this share of the samples lies.
pub fn quantile(mut samples: Vec<f64>, share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[((samples.len() as f64 * share) as usize).min(samples.len() - 1)]
}

/// A field of Linux's status of a process, such as `VmHWM` or `VmRSS`, in MB.
pub fn megabytes(process: u32, field: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with(field))?;
    Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1024.0)
}

/// The peak resident memory of one run, read every millisecond.
pub fn peak_megabytes(arguments: &[&str]) -> f64 {
    let mut child = Command::new(BINARY)
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        peak = megabytes(child.id(), "VmHWM").unwrap_or(peak);
        std::thread::sleep(Duration::from_millis(1));
    }
    peak
}

pub fn at_most(what: &str, figure: f64, target: f64, unit: &str) {
    row(
        what,
        figure,
        unit,
        &format!(
            "<= {target}: {}",
            if figure <= target { "met" } else { "MISSED" }
        ),
    );
}

pub fn at_least(what: &str, figure: f64, target: f64, unit: &str) {
    row(
        what,
        figure,
        unit,
        &format!(
            ">= {target}: {}",
            if figure >= target { "met" } else { "MISSED" }
        ),
    );
}

pub fn row(what: &str, figure: f64, unit: &str, remark: &str) {
    println!("{what:<58} {figure:>10.3} {unit:<6} {remark}");
}
