//! The paper's Figures 4 and 5 from a sweep's results, and its statements beside them.

use super::results::{Measure, Tally};
use super::{Contender, Results};
use crate::model::Rational;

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

impl Panel {
    /// The least and greatest x, never equal.
    pub fn x_range(&self) -> (f64, f64) {
        let xs = || {
            self.curves
                .iter()
                .flat_map(|curve| &curve.points)
                .map(|&(x, _)| x)
        };
        let (least, most) = (
            xs().reduce(f64::min).unwrap_or(0.0),
            xs().reduce(f64::max).unwrap_or(1.0),
        );
        if least < most {
            (least, most)
        } else {
            (0.0, 2.0 * most)
        }
    }
}

const LOAD: &str = "load, as a share of the rate limit";

/// Figure 4: the share of sets planned, by deadline for each load, and by load for up to three
/// deadlines.
pub fn planned_figure(results: &Results) -> Figure {
    let (loads, deadlines) = (
        results.axis(|cell| cell.load.clone()),
        results.axis(|cell| cell.deadline),
    );
    let all = results.axis(|cell| cell.contender);
    // Fill changes no verdict.
    let contenders: Vec<Contender> = all
        .iter()
        .copied()
        .filter(|contender| !contender.fills() || all.iter().all(|it| it.fills()))
        .collect();
    let panel = |title: String, x_label, cells: Vec<(f64, &Rational, u64)>| Panel {
        title,
        x_label,
        top: 100.0,
        curves: curves(results, &contenders, &cells, |tally| {
            Some(100.0 * tally.planned_share())
        }),
    };
    let by_deadline = loads
        .iter()
        .filter(|_| deadlines.len() > 1 || loads.len() == 1)
        .map(|load| {
            let cells = deadlines
                .iter()
                .map(|&deadline| (deadline as f64, load, deadline))
                .collect();
            panel(
                format!("% planned at load {}", load.literal()),
                "deadline, in slots",
                cells,
            )
        });
    let mut chosen: Vec<u64> = (1..=3)
        .filter_map(|quarter| deadlines.get(deadlines.len() * quarter / 4).copied())
        .collect();
    chosen.dedup();
    let by_load = chosen
        .into_iter()
        .filter(|_| loads.len() > 1)
        .map(|deadline| {
            panel(
                format!("% planned at deadline {deadline}"),
                LOAD,
                loads
                    .iter()
                    .map(|load| (load.to_f64(), load, deadline))
                    .collect(),
            )
        });
    Figure {
        title: "Share of the flow sets that were planned".into(),
        panels: by_deadline.chain(by_load).collect(),
    }
}

/// Figure 5: means over the planned sets, by load. `None` if the sweep measured no plans.
pub fn slices_figure(results: &Results) -> Option<Figure> {
    let deadline = results
        .0
        .iter()
        .find(|(_, tally)| tally.measured > 0)?
        .0
        .deadline;
    let (loads, contenders) = (
        results.axis(|cell| cell.load.clone()),
        results.axis(|cell| cell.contender),
    );
    let cells: Vec<_> = loads
        .iter()
        .map(|load| (load.to_f64(), load, deadline))
        .collect();
    let panel = |(title, measure): (&str, Measure)| {
        let curves = curves(results, &contenders, &cells, |tally| tally.mean(measure));
        let most = curves
            .iter()
            .flat_map(|curve| &curve.points)
            .map(|&(_, y)| y)
            .fold(1e-9, f64::max);
        let top =
            Rational::from_f64(most * 1.02).map_or(most, |most| most.ceil_to_digits(2).to_f64());
        Panel {
            title: title.into(),
            x_label: LOAD,
            top,
            curves,
        }
    };
    let measures = [
        ("slice capacity, packets a slot", Measure::SliceCapacity),
        (
            "total throughput with best effort, packets a slot",
            Measure::Throughput,
        ),
        ("true delay as a share of the deadline", Measure::DelayShare),
        ("total slice width, packets", Measure::SliceWidth),
    ];
    Some(Figure {
        title: format!("Means over the planned sets, at a deadline of {deadline}"),
        panels: measures.map(panel).into(),
    })
}

fn curves(
    results: &Results,
    contenders: &[Contender],
    cells: &[(f64, &Rational, u64)],
    y: impl Fn(&Tally) -> Option<f64>,
) -> Vec<Curve> {
    let curve = |&contender: &Contender| {
        let point = |&(x, load, deadline): &(f64, &Rational, u64)| {
            Some((x, y(results.get(contender, load, deadline)?)?))
        };
        Curve {
            contender,
            points: cells.iter().filter_map(point).collect(),
        }
    };
    contenders.iter().map(curve).collect()
}

/// The paper's two statements, each with what these results say of it.
pub fn against_the_paper(results: &Results) -> Vec<String> {
    let (loads, mut lines) = (results.axis(|cell| cell.load.clone()), Vec::new());
    let planned = |contender, load: &Rational| {
        results
            .get(contender, load, 60)
            .map(|tally| format!("{} of {}", tally.planned, tally.sets))
    };
    if let Some(found) = planned(Contender::Ptss, &Rational::ratio(1, 1000)) {
        lines.push(format!(
            "The paper: a deadline of 60 is always met at a tiny load. Here PTSS planned {found}."
        ));
    }
    for (contender, opening) in [
        (
            Contender::Ptss,
            "The paper: PTSS plans up to about 0.5 of the rate limit. Here, at a deadline of 60",
        ),
        (Contender::Auto, "The default planner"),
    ] {
        let by_load: Vec<String> = loads
            .iter()
            .filter_map(|load| {
                Some(format!(
                    "{} at {}",
                    planned(contender, load)?,
                    load.literal()
                ))
            })
            .collect();
        lines.extend((!by_load.is_empty()).then(|| format!("{opening}: {}.", by_load.join(", "))));
    }
    lines
}
