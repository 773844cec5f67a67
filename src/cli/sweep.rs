//! `ptss sweep`.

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

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    scenario: Scenario,
    /// The paper's experiment: 32 flows on a 4x4 grid, all methods, slices measured at a deadline
    /// of 60
    #[arg(long, conflicts_with_all = ["topology", "nodes", "flows", "gateway", "interference"])]
    paper: bool,
    /// Shares of the greatest rate that all flows could have together
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "0.001,0.2,0.5,0.7,0.9,1", value_parser = input::positive)]
    loads: Vec<Rational>,
    /// In slots
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "15,20,25,30,35,40,45,50,55,60,65,70,75"
    )]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=limits::DEADLINE))]
    deadlines: Vec<u64>,
    /// [default: auto,ptss, or all with --paper]
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    methods: Vec<Contender>,
    /// How many flow sets: the seeds from 0
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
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

fn seeds(text: &str) -> Result<Range<u64>, &'static str> {
    let range = text
        .split_once("..")
        .and_then(|(first, end)| Some(first.parse().ok()?..end.parse().ok()?));
    range
        .filter(|range| !range.is_empty())
        .ok_or("give a range such as 0..50, which leaves out 50")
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
    let figures = [
        ("planned.svg", Some(experiment::planned_figure(&results))),
        ("slices.svg", experiment::slices_figure(&results)),
    ];
    let figures = || {
        figures
            .iter()
            .filter_map(|(name, figure)| Some((name, figure.as_ref()?)))
    };
    if arguments.csv {
        output::stream(|out| output::csv_to_io(results.write_csv(out)))?;
    } else {
        let mut report = Report::default();
        for (_, figure) in figures() {
            experiment::draw_text(figure)
                .iter()
                .for_each(|line| report.line(line));
            report.line("");
        }
        if arguments.paper {
            report.line(
                "The paper's network is lost. A 4x4 grid, with the same longest route, stands in \
                 for it.",
            );
            experiment::against_the_paper(&results)
                .iter()
                .for_each(|line| report.item(line));
        }
        output::print(report.text())?;
    }
    for (file, figure) in
        figures().filter_map(|(name, figure)| Some((arguments.svg.as_ref()?.join(name), figure)))
    {
        let svg =
            experiment::draw_svg(figure).map_err(|error| Failure::cannot("draw", &file, error))?;
        output::deliver(Some(&file), &svg)?;
    }
    Ok(Status::Done)
}

fn sweep(arguments: &Arguments) -> Result<Results, Failure> {
    if let Some(deadline) = arguments
        .measure_at
        .filter(|deadline| !arguments.deadlines.contains(deadline))
    {
        return Err(Failure::Other(format!(
            "--measure-at {deadline} is not among the --deadlines"
        )));
    }
    let (topology, pattern) = arguments.scenario.topology(0)?;
    let usual = if arguments.paper {
        Contender::value_variants()
    } else {
        &[Contender::Auto, Contender::Ptss]
    };
    let sweep = Sweep {
        topology,
        flows: arguments.scenario.flows as usize,
        pattern,
        seeds: arguments.seeds.clone().unwrap_or(0..arguments.sets),
        loads: distinct(&arguments.loads),
        deadlines: distinct(&arguments.deadlines),
        contenders: distinct(if arguments.methods.is_empty() {
            usual
        } else {
            &arguments.methods
        }),
        measure_at: arguments.measure_at.or(arguments.paper.then_some(60)),
        effort: arguments.effort,
    };
    Ok(sweep.run(&Control {
        observer: &Progress::new(),
        ..Control::default()
    })?)
}

fn distinct<T: Ord + Clone>(values: &[T]) -> Vec<T> {
    values
        .iter()
        .cloned()
        .collect::<std::collections::BTreeSet<T>>()
        .into_iter()
        .collect()
}

fn merge(parts: &[PathBuf]) -> Result<Results, Failure> {
    let read = |part: &Path| {
        Results::from_csv(&input::text(part)?.content)
            .map_err(|error| Failure::cannot("read", part, error))
    };
    parts.iter().try_fold(Results::default(), |whole, part| {
        Ok(whole.merged(read(part)?))
    })
}
