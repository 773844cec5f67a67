//! Prints each figure beside its target, and keeps what was missed or skipped for the last lines.

use std::process::ExitCode;
use std::sync::{Mutex, MutexGuard};

struct Tally {
    section: &'static str,
    met: usize,
    missed: Vec<String>,
    skipped: Vec<String>,
}

static TALLY: Mutex<Tally> = Mutex::new(Tally {
    section: "",
    met: 0,
    missed: Vec::new(),
    skipped: Vec::new(),
});

fn tally() -> MutexGuard<'static, Tally> {
    TALLY.lock().unwrap()
}

pub fn begin_section(name: &'static str) {
    println!("\n== {name}");
    tally().section = name;
}

/// A figure that has no target.
pub fn row(what: &str, figure: f64, unit: &str, remark: &str) {
    println!("{what:<66} {figure:>10.3} {unit:<6} {remark}");
}

/// A figure that is NaN misses.
pub fn at_most(what: &str, figure: f64, target: f64, unit: &str) {
    judge(
        what,
        figure,
        unit,
        &format!("<= {target}"),
        figure <= target,
    );
}

/// A figure that is NaN misses.
pub fn at_least(what: &str, figure: f64, target: f64, unit: &str) {
    judge(
        what,
        figure,
        unit,
        &format!(">= {target}"),
        figure >= target,
    );
}

fn judge(what: &str, figure: f64, unit: &str, target: &str, is_met: bool) {
    if is_met {
        row(what, figure, unit, &format!("{target}: met"));
        tally().met += 1;
    } else {
        row(what, figure, unit, &format!("{target}: MISSED"));
        record_miss(&format!("{what}: {figure:.3} {unit}, not {target}"));
    }
}

/// Judges peak memory, which can be read only on Linux and only while a process lasts.
pub fn memory_at_most(what: &str, megabytes: Option<f64>, target: f64) {
    let what = format!("{what}: memory");
    match megabytes {
        Some(megabytes) => at_most(&what, megabytes, target, "MB"),
        None => skip(&format!("{what} could not be read")),
    }
}

/// A miss that has no figure, such as a timed run that did not do the job that its row names.
pub fn miss(why: &str) {
    println!("MISSED: {why}");
    record_miss(why);
}

fn record_miss(why: &str) {
    let mut tally = tally();
    let line = format!("{}: {why}", tally.section);
    tally.missed.push(line);
}

/// Says that something was not measured, once for each section and cause.
pub fn skip(why: &str) {
    let mut tally = tally();
    let line = format!("{}: {why}", tally.section);
    if !tally.skipped.contains(&line) {
        println!("skipped: {why}");
        tally.skipped.push(line);
    }
}

/// Prints the last lines, and returns the exit status.
pub fn finish() -> ExitCode {
    let tally = tally();
    println!();
    for line in &tally.skipped {
        println!("skipped in {line}");
    }
    for line in &tally.missed {
        println!("MISSED in {line}");
    }
    println!("{} targets met, {} missed", tally.met, tally.missed.len());
    if tally.missed.is_empty() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// The value below which this share of the samples lies. NaN if there are none.
pub fn quantile(samples: &[f64], share: f64) -> f64 {
    if samples.is_empty() {
        return f64::NAN;
    }
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = (sorted.len() as f64 * share) as usize;
    sorted[rank.min(sorted.len() - 1)]
}

pub fn median(samples: &[f64]) -> f64 {
    quantile(samples, 0.5)
}

pub fn greatest(samples: &[f64]) -> f64 {
    quantile(samples, 1.0)
}

pub fn mean(samples: &[f64]) -> f64 {
    samples.iter().sum::<f64>() / samples.len() as f64
}
