//! What a sweep counts, and its CSV. Everything is a sum, so that the results of a split sweep can
//! be added.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Contender;
use crate::model::{Network, Rational};
use crate::planner::Verdict;

/// Each set's measures are rounded to millionths, so that sums are short, exact and the same in any
/// order.
const PRECISION: u32 = 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub contender: Contender,
    pub load: Rational,
    pub deadline: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub sets: u64,
    pub planned: u64,
    pub impossible: u64,
    /// The plans that `sums` covers.
    pub measured: u64,
    /// By [`Measure`].
    sums: [Rational; 4],
}

#[derive(Clone, Copy, Debug)]
pub enum Measure {
    /// All widths added up.
    SliceWidth,
    /// Packets a slot that the slices can carry, over all links.
    SliceCapacity,
    /// Packets a slot that the schedule can carry, best effort included.
    Throughput,
    /// A flow's worst delay over its deadline, as a mean of the flows.
    DelayShare,
}

impl Tally {
    pub fn of(network: &Network, verdict: &Verdict, is_measured: bool) -> Self {
        let plan = verdict.guaranteed();
        let impossible = matches!(verdict, Verdict::Impossible(_)).into();
        let counted = Self {
            sets: 1,
            planned: plan.is_some().into(),
            impossible,
            ..Self::default()
        };
        let Some(plan) = plan.filter(|_| is_measured) else {
            return counted;
        };
        let shares = || {
            network
                .link_ids()
                .map(|link| (link, plan.activations().share(link)))
        };
        let delay_share = |flow| {
            Rational::ratio(
                plan.worst_delay(flow).unwrap_or(0),
                network.flows[flow].deadline,
            )
        };
        let measures = [
            plan.total_width().clone(),
            shares()
                .map(|(link, share)| share * plan.reserved(link))
                .sum(),
            shares()
                .map(|(link, share)| share * &network.links[link].capacity)
                .sum(),
            network.flow_ids().map(delay_share).sum::<Rational>()
                / Rational::from(network.flows.len().max(1)),
        ];
        Self {
            measured: 1,
            sums: measures.map(|measure| {
                Rational::ratio((measure * Rational::from(PRECISION)).floor(), PRECISION)
            }),
            ..counted
        }
    }

    pub fn planned_share(&self) -> f64 {
        self.planned as f64 / self.sets.max(1) as f64
    }

    pub fn mean(&self, measure: Measure) -> Option<f64> {
        (self.measured > 0).then(|| self.sums[measure as usize].to_f64() / self.measured as f64)
    }

    fn add(&mut self, other: &Self) {
        let counts = [
            &mut self.sets,
            &mut self.planned,
            &mut self.impossible,
            &mut self.measured,
        ];
        for (count, more) in
            counts
                .into_iter()
                .zip([other.sets, other.planned, other.impossible, other.measured])
        {
            *count = count.saturating_add(more);
        }
        self.sums
            .iter_mut()
            .zip(&other.sums)
            .for_each(|(sum, more)| *sum += more);
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Results(pub BTreeMap<Cell, Tally>);

#[derive(Serialize, Deserialize)]
struct Row {
    method: Contender,
    load: String,
    deadline: u64,
    sets: u64,
    planned: u64,
    impossible: u64,
    measured: u64,
    slice_width_sum: String,
    slice_capacity_sum: String,
    throughput_sum: String,
    delay_share_sum: String,
}

#[derive(Debug, thiserror::Error)]
pub enum ResultsError {
    #[error("it is not what `ptss sweep --csv` writes: {0}")]
    Csv(#[from] csv::Error),
    #[error("`{0}` is not a number")]
    Number(String),
}

impl Results {
    pub fn merged(mut self, other: Self) -> Self {
        other
            .0
            .into_iter()
            .for_each(|(cell, tally)| self.0.entry(cell).or_default().add(&tally));
        self
    }

    pub fn get(&self, contender: Contender, load: &Rational, deadline: u64) -> Option<&Tally> {
        self.0.get(&Cell {
            contender,
            load: load.clone(),
            deadline,
        })
    }

    /// The values that one part of the cells takes, in rising order.
    pub fn axis<T: Ord>(&self, part: impl Fn(&Cell) -> T) -> Vec<T> {
        self.0
            .keys()
            .map(part)
            .collect::<std::collections::BTreeSet<T>>()
            .into_iter()
            .collect()
    }

    pub fn write_csv(&self, out: impl std::io::Write) -> csv::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        for (
            cell,
            Tally {
                sets,
                planned,
                impossible,
                measured,
                sums,
            },
        ) in self.0.clone()
        {
            let [
                slice_width_sum,
                slice_capacity_sum,
                throughput_sum,
                delay_share_sum,
            ] = sums.map(|sum| sum.literal());
            let (method, load, deadline) = (cell.contender, cell.load.literal(), cell.deadline);
            table.serialize(Row {
                method,
                load,
                deadline,
                sets,
                planned,
                impossible,
                measured,
                slice_width_sum,
                slice_capacity_sum,
                throughput_sum,
                delay_share_sum,
            })?;
        }
        Ok(table.flush()?)
    }

    pub fn from_csv(text: &str) -> Result<Self, ResultsError> {
        let number = |text: String| {
            text.parse::<Rational>()
                .map_err(|_| ResultsError::Number(text))
        };
        csv::Reader::from_reader(text.as_bytes())
            .deserialize()
            .try_fold(Self::default(), |results, row| {
                let row @ Row {
                    method,
                    deadline,
                    sets,
                    planned,
                    impossible,
                    measured,
                    ..
                } = row?;
                let sums = [
                    number(row.slice_width_sum)?,
                    number(row.slice_capacity_sum)?,
                    number(row.throughput_sum)?,
                    number(row.delay_share_sum)?,
                ];
                let cell = Cell {
                    contender: method,
                    load: number(row.load)?,
                    deadline,
                };
                Ok(results.merged(Self(
                    [(
                        cell,
                        Tally {
                            sets,
                            planned,
                            impossible,
                            measured,
                            sums,
                        },
                    )]
                    .into(),
                )))
            })
    }
}
