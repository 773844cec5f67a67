//! `ptss sweep`.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::generate::Scenario;
use super::input;
use super::output::{self, Failure, Status};
use super::progress::Progress;
use super::table::Report;
use crate::experiment::{self, Contender, Results, Sweep};
use crate::model::{Rational, limits};
use crate::planner::Control;

/// The deadline at which the paper measures slices.
const PAPER_MEASURES_AT: u64 = 60;
/// All flow sets share one topology.
const TOPOLOGY_SEED: u64 = 0;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scenario: Scenario,
    /// The paper's experiment: 32 flows on a 4x4 grid, all methods, slices measured at a deadline
    /// of 60
    #[arg(long, conflicts_with_all = ["topology", "nodes", "flows", "gateway", "interference"])]
    paper: bool,
    /// Shares of the greatest rate that all flows could have together
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(default_value = "0.001,0.2,0.5,0.7,0.9,1", value_parser = input::positive)]
    loads: Vec<Rational>,
    /// In slots
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(default_value = "15,20,25,30,35,40,45,50,55,60,65,70,75")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=limits::DEADLINE))]
    deadlines: Vec<u64>,
    /// [default: auto,ptss, or all with --paper]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    methods: Vec<Contender>,
    /// How many flow sets: the seeds from 0
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    sets: u64,
    /// The flow sets with seeds from FIRST up to but not including END, to split a sweep
    #[arg(long, value_name = "FIRST..END", conflicts_with = "sets", value_parser = seeds)]
    seeds: Option<Range<u64>>,
    /// At this one of the deadlines, shrink slices and measure the plans
    #[arg(long, value_name = "DEADLINE")]
    measure_at: Option<u64>,
    /// The search's budget for each set, as a share of that of `plan`
    #[arg(long, value_name = "FACTOR", default_value = "0.2", value_parser = input::effort)]
    effort: f64,
    /// Plan nothing, and add up these results of --csv
    #[arg(long, value_name = "PART.csv", num_args = 1..)]
    merge: Vec<PathBuf>,
    /// Print CSV in place of the curves
    #[arg(long)]
    csv: bool,
    /// Also write the figures into this folder
    #[arg(long, value_name = "DIR")]
    svg: Option<PathBuf>,
}

/// Parses `--seeds`.
fn seeds(text: &str) -> Result<Range<u64>, &'static str> {
    const HELP: &str = "give a range such as 0..50, which leaves out 50";
    let (first, end) = text.split_once("..").ok_or(HELP)?;
    let first = first.parse().map_err(|_| HELP)?;
    let end = end.parse().map_err(|_| HELP)?;
    if first >= end {
        return Err(HELP);
    }
    Ok(first..end)
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    // A folder that cannot be made should not cost a whole sweep.
    if let Some(folder) = &arguments.svg {
        std::fs::create_dir_all(folder).map_err(|error| Failure::cannot("make", folder, error))?;
    }
    let results = if arguments.merge.is_empty() {
        sweep(arguments)?
    } else {
        merge(&arguments.merge)?
    };

    if arguments.csv {
        output::stream_csv(|out| results.write_csv(out))?;
    } else {
        let mut report = curves(&results);
        if arguments.paper {
            compare_with_paper(&mut report, &results);
        }
        output::print(report.text())?;
    }
    if let Some(folder) = &arguments.svg {
        write_figures(folder, &results)?;
    }
    Ok(Status::Done)
}

fn sweep(arguments: &Arguments) -> Result<Results, Failure> {
    let measure_at = arguments.deadline_to_measure_at()?;
    let (topology, pattern) = arguments.scenario.topology(TOPOLOGY_SEED)?;
    let sweep = Sweep {
        topology,
        flows: arguments.scenario.flows as usize,
        pattern,
        seeds: arguments.seeds.clone().unwrap_or(0..arguments.sets),
        loads: sorted_distinct(&arguments.loads),
        deadlines: sorted_distinct(&arguments.deadlines),
        contenders: sorted_distinct(arguments.contenders()),
        measure_at,
        effort: arguments.effort,
    };
    let control = Control {
        observer: &Progress::new(),
        ..Control::default()
    };
    Ok(sweep.run(&control)?)
}

impl Arguments {
    fn deadline_to_measure_at(&self) -> Result<Option<u64>, Failure> {
        match self.measure_at {
            Some(deadline) if self.deadlines.contains(&deadline) => Ok(Some(deadline)),
            Some(deadline) => Err(Failure::Other(format!(
                "--measure-at {deadline} is not among the --deadlines"
            ))),
            None if self.paper => Ok(Some(PAPER_MEASURES_AT)),
            None => Ok(None),
        }
    }

    fn contenders(&self) -> &[Contender] {
        if !self.methods.is_empty() {
            &self.methods
        } else if self.paper {
            Contender::value_variants()
        } else {
            &[Contender::Auto, Contender::Ptss]
        }
    }
}

fn sorted_distinct<T: Ord + Clone>(values: &[T]) -> Vec<T> {
    let distinct: BTreeSet<T> = values.iter().cloned().collect();
    distinct.into_iter().collect()
}

fn merge(parts: &[PathBuf]) -> Result<Results, Failure> {
    let mut whole = Results::default();
    for path in parts {
        let csv = input::text(path)?.content;
        let part = Results::from_csv(&csv).map_err(|error| Failure::cannot("read", path, error))?;
        whole = whole.merged(part);
    }
    Ok(whole)
}

/// The figures, drawn in text.
fn curves(results: &Results) -> Report {
    let mut figures = vec![experiment::planned_figure(results)];
    if let Some(slices) = experiment::slices_figure(results) {
        figures.push(slices);
    }
    let mut report = Report::default();
    for figure in &figures {
        for line in experiment::draw_text(figure) {
            report.line(line);
        }
        report.line("");
    }
    report
}

fn compare_with_paper(report: &mut Report, results: &Results) {
    report.line(
        "The paper's network is lost. A 4x4 grid, with the same longest route, stands in for it.",
    );
    for line in experiment::against_the_paper(results) {
        report.item(line);
    }
}

fn write_figures(folder: &Path, results: &Results) -> Result<(), Failure> {
    let planned = experiment::planned_figure(results);
    write_svg(&folder.join("planned.svg"), experiment::draw_svg(&planned))?;
    if let Some(slices) = experiment::slices_figure(results) {
        write_svg(&folder.join("slices.svg"), experiment::draw_svg(&slices))?;
    }
    Ok(())
}

fn write_svg(file: &Path, drawn: Result<String, impl Display>) -> Result<(), Failure> {
    let svg = drawn.map_err(|error| Failure::cannot("draw", file, error))?;
    output::deliver(Some(file), &svg)
}
