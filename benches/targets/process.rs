//! The time and memory of whole processes, and files to run them on.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::{NamedTempFile, TempPath};

pub const BINARY: &str = env!("CARGO_BIN_EXE_ptss");

/// A file that is removed when this is dropped.
pub struct Scratch(TempPath);

impl Scratch {
    pub fn new(content: impl AsRef<[u8]>) -> Self {
        let path = NamedTempFile::new().unwrap().into_temp_path();
        fs::write(&path, content).unwrap();
        Self(path)
    }

    /// With the original's permissions.
    pub fn copy_of(original: &str) -> Self {
        let copy = Self::new("");
        fs::copy(original, copy.path()).unwrap();
        copy
    }

    pub fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }
}

pub struct Timed {
    pub milliseconds: f64,
    pub status: Option<i32>,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Timed {
    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_slice(&self.stdout) {
            Ok(document) => document,
            Err(error) => panic!("{error}: {}", self.stderr),
        }
    }

    /// Whether the plan is guaranteed, or the command did its job.
    pub fn succeeded(&self) -> bool {
        self.status == Some(0)
    }
}

pub fn milliseconds(duration: Duration) -> f64 {
    duration.as_secs_f64() * 1e3
}

/// One run of this build, from start to exit.
pub fn timed(arguments: &[&str]) -> Timed {
    timed_program(BINARY, arguments)
}

pub fn timed_program(program: &str, arguments: &[&str]) -> Timed {
    let start = Instant::now();
    let output = Command::new(program).args(arguments).output();
    let elapsed = start.elapsed();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    Timed {
        milliseconds: milliseconds(elapsed),
        status: output.status.code(),
        stdout: output.stdout,
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// Of so many runs, the one with the median time.
pub fn median_run(runs: usize, arguments: &[&str]) -> Timed {
    let mut all: Vec<Timed> = (0..runs).map(|_| timed(arguments)).collect();
    all.sort_by(|one, other| one.milliseconds.total_cmp(&other.milliseconds));
    all.swap_remove(runs / 2)
}

/// The peak resident memory of one run, read every millisecond.
pub fn peak_megabytes(arguments: &[&str]) -> Option<f64> {
    let mut child = Command::new(BINARY)
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak = None;
    while child.try_wait().unwrap().is_none() {
        peak = status_megabytes(child.id(), "VmHWM").or(peak);
        std::thread::sleep(Duration::from_millis(1));
    }
    peak
}

pub fn resident_megabytes(process: u32) -> Option<f64> {
    status_megabytes(process, "VmRSS")
}

/// A field of Linux's status of a process, whose line reads `VmRSS:  1234 kB`.
fn status_megabytes(process: u32, field: &str) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find(|line| line.starts_with(field))?;
    let kilobytes: f64 = line.split_whitespace().nth(1)?.parse().ok()?;
    Some(kilobytes / 1024.0)
}

/// The processor time of all living threads, from Linux's scheduler.
pub fn processor_seconds(process: u32) -> Option<f64> {
    let mut nanoseconds = 0.0;
    for thread in fs::read_dir(format!("/proc/{process}/task")).ok()? {
        let statistics = fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
        let time_running = statistics.split(' ').next()?;
        nanoseconds += time_running.parse::<f64>().ok()?;
    }
    Some(nanoseconds / 1e9)
}
