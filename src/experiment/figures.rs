//! The paper's Figures 4 and 5 from a sweep's results, and its statements beside them.

use super::contender::Contender;
use super::results::{Measure, Results, Tally};
use crate::model::Rational;

const LOAD_LABEL: &str = "load, as a share of the rate limit";
/// The y axis of a mean reaches this far over its highest point, rounded up to `AXIS_DIGITS`.
const AXIS_MARGIN: f64 = 1.02;
const AXIS_DIGITS: i32 = 2;
/// Gives the y axis some height where all means are 0.
const LEAST_TOP: f64 = 1e-9;
/// The deadline of which the paper's statements speak.
const PAPER_DEADLINE: u64 = 60;

pub struct Figure {
    pub title: String,
    pub panels: Vec<Panel>,
}

pub struct Panel {
    pub title: String,
    pub x_label: &'static str,
    /// The y axis runs from 0 to here.
    pub top: f64,
    pub curves: Vec<Curve>,
}

pub struct Curve {
    pub contender: Contender,
    /// In rising order of x.
    pub points: Vec<(f64, f64)>,
}

impl Figure {
    /// Each panel has a curve for each of these.
    pub(super) fn contenders(&self) -> Vec<Contender> {
        match self.panels.first() {
            Some(panel) => panel.curves.iter().map(|curve| curve.contender).collect(),
            None => Vec::new(),
        }
    }
}

impl Panel {
    /// The least and greatest x, never equal.
    pub fn x_range(&self) -> (f64, f64) {
        let points = self.curves.iter().flat_map(|curve| &curve.points);
        let xs = points.map(|&(x, _)| x);
        let least = xs.clone().reduce(f64::min).unwrap_or(0.0);
        let most = xs.reduce(f64::max).unwrap_or(1.0);
        if least < most {
            (least, most)
        } else {
            (0.0, 2.0 * most)
        }
    }
}

/// A place on the x axis, and the load and deadline whose results are drawn there.
struct Sample<'a> {
    x: f64,
    load: &'a Rational,
    deadline: u64,
}

fn along_deadlines<'a>(load: &'a Rational, deadlines: &[u64]) -> Vec<Sample<'a>> {
    let mut samples = Vec::new();
    for &deadline in deadlines {
        let x = deadline as f64;
        samples.push(Sample { x, load, deadline });
    }
    samples
}

fn along_loads(loads: &[Rational], deadline: u64) -> Vec<Sample<'_>> {
    let mut samples = Vec::new();
    for load in loads {
        let x = load.to_f64();
        samples.push(Sample { x, load, deadline });
    }
    samples
}

/// Figure 4: the share of sets planned, by deadline for each load, and by load for up to three
/// deadlines.
pub fn planned_figure(results: &Results) -> Figure {
    let loads = results.loads();
    let deadlines = results.deadlines();
    let mut contenders = results.contenders();
    // Fill changes no verdict.
    if contenders.iter().any(|contender| !contender.fills()) {
        contenders.retain(|contender| !contender.fills());
    }
    let percent_planned = |tally: &Tally| Some(100.0 * tally.planned_share());

    let mut panels = Vec::new();
    if deadlines.len() > 1 || loads.len() == 1 {
        for load in &loads {
            let samples = along_deadlines(load, &deadlines);
            panels.push(Panel {
                title: format!("% planned at load {}", load.literal()),
                x_label: "deadline, in slots",
                top: 100.0,
                curves: curves(results, &contenders, &samples, percent_planned),
            });
        }
    }
    if loads.len() > 1 {
        for deadline in quartiles(&deadlines) {
            let samples = along_loads(&loads, deadline);
            panels.push(Panel {
                title: format!("% planned at deadline {deadline}"),
                x_label: LOAD_LABEL,
                top: 100.0,
                curves: curves(results, &contenders, &samples, percent_planned),
            });
        }
    }
    Figure {
        title: "Share of the flow sets that were planned".into(),
        panels,
    }
}

/// The values a quarter, a half and three quarters of the way along, each once.
fn quartiles(sorted: &[u64]) -> Vec<u64> {
    let mut chosen = Vec::new();
    for quarter in 1..=3 {
        if let Some(&value) = sorted.get(sorted.len() * quarter / 4) {
            chosen.push(value);
        }
    }
    chosen.dedup();
    chosen
}

/// Figure 5: means over the planned sets, by load. `None` if the sweep measured no plans.
pub fn slices_figure(results: &Results) -> Option<Figure> {
    let (measured_cell, _) = results.0.iter().find(|(_, tally)| tally.measured > 0)?;
    let deadline = measured_cell.deadline;
    let loads = results.loads();
    let contenders = results.contenders();
    let samples = along_loads(&loads, deadline);
    let measures = [
        ("slice capacity, packets a slot", Measure::SliceCapacity),
        (
            "total throughput with best effort, packets a slot",
            Measure::Throughput,
        ),
        ("true delay as a share of the deadline", Measure::DelayShare),
        ("total slice width, packets", Measure::SliceWidth),
    ];
    let mut panels = Vec::new();
    for (title, measure) in measures {
        let curves = curves(results, &contenders, &samples, |tally| tally.mean(measure));
        panels.push(Panel {
            title: title.into(),
            x_label: LOAD_LABEL,
            top: round_top(&curves),
            curves,
        });
    }
    Some(Figure {
        title: format!("Means over the planned sets, at a deadline of {deadline}"),
        panels,
    })
}

/// A round number a little over the highest point.
fn round_top(curves: &[Curve]) -> f64 {
    let points = curves.iter().flat_map(|curve| &curve.points);
    let highest = points.map(|&(_, y)| y).fold(LEAST_TOP, f64::max);
    match Rational::from_f64(highest * AXIS_MARGIN) {
        Some(top) => top.ceil_to_digits(AXIS_DIGITS).to_f64(),
        None => highest,
    }
}

/// A curve for each contender, with a point at each sample for which `height` has a value.
fn curves(
    results: &Results,
    contenders: &[Contender],
    samples: &[Sample],
    height: impl Fn(&Tally) -> Option<f64>,
) -> Vec<Curve> {
    let mut curves = Vec::new();
    for &contender in contenders {
        let mut points = Vec::new();
        for sample in samples {
            if let Some(tally) = results.get(contender, sample.load, sample.deadline)
                && let Some(y) = height(tally)
            {
                points.push((sample.x, y));
            }
        }
        curves.push(Curve { contender, points });
    }
    curves
}

/// The paper's two statements, each with what these results say of it.
pub fn against_the_paper(results: &Results) -> Vec<String> {
    let mut lines = Vec::new();
    let tiny_load = Rational::ratio(1, 1000);
    if let Some(planned) = sets_planned(results, Contender::Ptss, &tiny_load) {
        lines.push(format!(
            "The paper: a deadline of {PAPER_DEADLINE} is always met at a tiny load. Here PTSS \
             planned {planned}."
        ));
    }
    if let Some(planned) = sets_planned_by_load(results, Contender::Ptss) {
        lines.push(format!(
            "The paper: PTSS plans up to about 0.5 of the rate limit. Here, at a deadline of \
             {PAPER_DEADLINE}: {planned}."
        ));
    }
    if let Some(planned) = sets_planned_by_load(results, Contender::Auto) {
        lines.push(format!("The default planner: {planned}."));
    }
    lines
}

/// `7 of 10`, at the paper's deadline.
fn sets_planned(results: &Results, contender: Contender, load: &Rational) -> Option<String> {
    let tally = results.get(contender, load, PAPER_DEADLINE)?;
    Some(format!("{} of {}", tally.planned, tally.sets))
}

/// `7 of 10 at 0.5, 2 of 10 at 0.6`.
fn sets_planned_by_load(results: &Results, contender: Contender) -> Option<String> {
    let mut parts = Vec::new();
    for load in results.loads() {
        if let Some(planned) = sets_planned(results, contender, &load) {
            parts.push(format!("{planned} at {}", load.literal()));
        }
    }
    if parts.is_empty() {
        return None;
    }
    Some(parts.join(", "))
}
