//! Plans many seeded flow sets over a grid of loads and deadlines.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::contender::Contender;
use super::results::{Cell, Results, Tally};
use super::traffic::{Pattern, Traffic, TrafficError};
use crate::model::{Network, Rational};
use crate::planner::{Control, Options, solve};

pub struct Sweep {
    pub topology: Network,
    pub flows: usize,
    pub pattern: Pattern,
    /// One flow set for each.
    pub seeds: Range<u64>,
    /// Shares of λ*.
    pub loads: Vec<Rational>,
    pub deadlines: Vec<u64>,
    pub contenders: Vec<Contender>,
    /// At this deadline the search also shrinks its slices, and the plans are measured.
    pub measure_at: Option<u64>,
    pub effort: f64,
}

/// One point of a sweep's grid.
struct Point<'a> {
    load: &'a Rational,
    deadline: u64,
}

/// Counts the points that are done, over all seeds and on all threads.
struct Progress {
    done: AtomicU64,
    all: f64,
}

impl Progress {
    fn advance(&self, control: &Control) {
        let done = self.done.fetch_add(1, Ordering::Relaxed);
        control
            .observer
            .progress("sweeping", done as f64 / self.all);
    }
}

impl Sweep {
    /// Each set depends on its seed alone, so the results of separate ranges of seeds add up to
    /// those of the whole.
    pub fn run(&self, control: &Control) -> Result<Results, TrafficError> {
        let grid = self.grid();
        let sets = self.seeds.end - self.seeds.start;
        let progress = Progress {
            done: AtomicU64::new(0),
            all: sets as f64 * grid.len() as f64,
        };
        self.seeds
            .clone()
            .into_par_iter()
            .map(|seed| self.run_set(seed, &grid, &progress, control))
            .try_reduce(Results::default, |one, other| Ok(one.merged(other)))
    }

    fn grid(&self) -> Vec<Point<'_>> {
        let mut grid = Vec::new();
        for load in &self.loads {
            for &deadline in &self.deadlines {
                grid.push(Point { load, deadline });
            }
        }
        grid
    }

    /// Plans one flow set at each point of the grid.
    fn run_set(
        &self,
        seed: u64,
        grid: &[Point],
        progress: &Progress,
        control: &Control,
    ) -> Result<Results, TrafficError> {
        let traffic = Traffic::draw(&self.topology, self.flows, self.pattern, seed)?;
        let results = grid
            .par_iter()
            .map(|point| self.run_point(&traffic, point, progress, control))
            .reduce(Results::default, Results::merged);
        Ok(results)
    }

    /// Plans one flow set at one point, with each contender.
    fn run_point(
        &self,
        traffic: &Traffic,
        point: &Point,
        progress: &Progress,
        control: &Control,
    ) -> Results {
        let network = traffic.at(point.load, point.deadline);
        let is_measured = self.measure_at == Some(point.deadline);
        let unobserved = control.unobserved();
        let mut results = Results::default();
        for &contender in &self.contenders {
            let options = Options {
                method: contender.method(),
                fill: contender.fills(),
                first: !is_measured,
                effort: self.effort,
                ways_out: false,
                ..Options::default()
            };
            let outcome = solve(&network, &options, &unobserved);
            let cell = Cell {
                contender,
                load: point.load.clone(),
                deadline: point.deadline,
            };
            let tally = Tally::of(&network, &outcome.verdict, is_measured);
            results.0.insert(cell, tally);
        }
        progress.advance(control);
        results
    }
}
