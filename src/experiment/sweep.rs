//! Plans many seeded flow sets over a grid of loads and deadlines.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::results::{Cell, Results, Tally};
use super::{Pattern, Traffic, TrafficError};
use crate::model::{Network, Rational};
use crate::planner::{Control, Method, Options, solve};

/// A way to plan that a sweep can compare.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    clap::ValueEnum,
    serde::Serialize,
    serde::Deserialize,
)]
#[serde(rename_all = "kebab-case")]
pub enum Contender {
    Auto,
    Ptss,
    PtssFill,
    PtssGm,
    PtssGmFill,
    RoundRobin,
}

impl Contender {
    /// As in the paper's figures.
    pub fn label(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ptss => "PTSS (GSM)",
            Self::PtssFill => "GSM Fill",
            Self::PtssGm => "GM",
            Self::PtssGmFill => "GM Fill",
            Self::RoundRobin => "round-robin",
        }
    }

    pub fn fills(self) -> bool {
        matches!(self, Self::PtssFill | Self::PtssGmFill)
    }

    fn method(self) -> Method {
        match self {
            Self::Auto => Method::Auto,
            Self::Ptss | Self::PtssFill => Method::Ptss,
            Self::PtssGm | Self::PtssGmFill => Method::PtssGm,
            Self::RoundRobin => Method::RoundRobin,
        }
    }
}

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

impl Sweep {
    /// Each set depends on its seed alone, so the results of separate ranges of seeds add up to
    /// those of the whole.
    pub fn run(&self, control: &Control) -> Result<Results, TrafficError> {
        let grid: Vec<(&Rational, u64)> = self
            .loads
            .iter()
            .flat_map(|load| self.deadlines.iter().map(move |&deadline| (load, deadline)))
            .collect();
        let (done, all) = (
            AtomicU64::new(0),
            (self.seeds.end - self.seeds.start) as f64 * grid.len() as f64,
        );
        let set = |seed: u64| {
            let traffic = Traffic::draw(&self.topology, self.flows, self.pattern, seed)?;
            let point = |&(load, deadline): &(&Rational, u64)| {
                let results = self.point(
                    &traffic.at(load, deadline),
                    load,
                    deadline,
                    &control.unobserved(),
                );
                control.observer.progress(
                    "sweeping",
                    done.fetch_add(1, Ordering::Relaxed) as f64 / all,
                );
                results
            };
            Ok(grid
                .par_iter()
                .map(point)
                .reduce(Results::default, Results::merged))
        };
        self.seeds
            .clone()
            .into_par_iter()
            .map(set)
            .try_reduce(Results::default, |one, other| Ok(one.merged(other)))
    }

    fn point(
        &self,
        network: &Network,
        load: &Rational,
        deadline: u64,
        control: &Control,
    ) -> Results {
        let is_measured = self.measure_at == Some(deadline);
        let tally = |&contender: &Contender| {
            let (method, fill) = (contender.method(), contender.fills());
            let options = Options {
                method,
                fill,
                first: !is_measured,
                effort: self.effort,
                ways_out: false,
                ..Options::default()
            };
            let outcome = solve(network, &options, control);
            (
                Cell {
                    contender,
                    load: load.clone(),
                    deadline,
                },
                Tally::of(network, &outcome.verdict, is_measured),
            )
        };
        Results(self.contenders.iter().map(tally).collect())
    }
}
