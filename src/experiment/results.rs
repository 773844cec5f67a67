//! What a sweep counts, and its CSV. Everything is a sum, so that the results of a split sweep can
//! be added.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::contender::Contender;
use crate::model::{Network, Rational};
use crate::planner::Verdict;
use crate::queues::Plan;

/// Each set's measures are rounded to millionths, so that sums are short, exact and the same in any
/// order.
const PRECISION: u32 = 1_000_000;

/// One contender, at one load and deadline.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    pub contender: Contender,
    pub load: Rational,
    pub deadline: u64,
}

/// What became of the flow sets of one cell.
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
    /// The tally of one flow set.
    pub fn of(network: &Network, verdict: &Verdict, is_measured: bool) -> Self {
        let mut tally = Self {
            sets: 1,
            ..Self::default()
        };
        if matches!(verdict, Verdict::Impossible(_)) {
            tally.impossible = 1;
        }
        if let Some(plan) = verdict.guaranteed() {
            tally.planned = 1;
            if is_measured {
                tally.measured = 1;
                tally.sums = measures(network, plan).map(rounded_down);
            }
        }
        tally
    }

    pub fn planned_share(&self) -> f64 {
        self.planned as f64 / self.sets.max(1) as f64
    }

    pub fn mean(&self, measure: Measure) -> Option<f64> {
        if self.measured == 0 {
            return None;
        }
        Some(self.sums[measure as usize].to_f64() / self.measured as f64)
    }

    /// The counts may come from any CSV, so they saturate.
    fn add(&mut self, other: &Self) {
        self.sets = self.sets.saturating_add(other.sets);
        self.planned = self.planned.saturating_add(other.planned);
        self.impossible = self.impossible.saturating_add(other.impossible);
        self.measured = self.measured.saturating_add(other.measured);
        for (sum, more) in self.sums.iter_mut().zip(&other.sums) {
            *sum += more;
        }
    }
}

/// In the order of [`Measure`].
fn measures(network: &Network, plan: &Plan) -> [Rational; 4] {
    let mut slice_capacity = Rational::ZERO;
    let mut throughput = Rational::ZERO;
    for link in network.link_ids() {
        let share = plan.activations().share(link);
        slice_capacity += &(&share * plan.reserved(link));
        throughput += &(&share * &network.links[link].capacity);
    }
    let mut delay_shares = Rational::ZERO;
    for flow in network.flow_ids() {
        let delay = plan.worst_delay(flow).unwrap_or(0);
        delay_shares += &Rational::ratio(delay, network.flows[flow].deadline);
    }
    let delay_share = delay_shares / Rational::from(network.flows.len().max(1));
    let slice_width = plan.total_width().clone();
    [slice_width, slice_capacity, throughput, delay_share]
}

fn rounded_down(measure: Rational) -> Rational {
    let millionths = (measure * Rational::from(PRECISION)).floor();
    Rational::ratio(millionths, PRECISION)
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Results(pub BTreeMap<Cell, Tally>);

/// A line of the CSV. Rationals are exact, as text.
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

impl Row {
    fn new(cell: &Cell, tally: &Tally) -> Self {
        let sum = |measure: Measure| tally.sums[measure as usize].literal();
        Self {
            method: cell.contender,
            load: cell.load.literal(),
            deadline: cell.deadline,
            sets: tally.sets,
            planned: tally.planned,
            impossible: tally.impossible,
            measured: tally.measured,
            slice_width_sum: sum(Measure::SliceWidth),
            slice_capacity_sum: sum(Measure::SliceCapacity),
            throughput_sum: sum(Measure::Throughput),
            delay_share_sum: sum(Measure::DelayShare),
        }
    }

    fn cell(&self) -> Result<Cell, ResultsError> {
        Ok(Cell {
            contender: self.method,
            load: number(&self.load)?,
            deadline: self.deadline,
        })
    }

    fn tally(&self) -> Result<Tally, ResultsError> {
        Ok(Tally {
            sets: self.sets,
            planned: self.planned,
            impossible: self.impossible,
            measured: self.measured,
            sums: [
                number(&self.slice_width_sum)?,
                number(&self.slice_capacity_sum)?,
                number(&self.throughput_sum)?,
                number(&self.delay_share_sum)?,
            ],
        })
    }
}

fn number(text: &str) -> Result<Rational, ResultsError> {
    text.parse().map_err(|_| ResultsError::Number(text.into()))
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
        for (cell, tally) in other.0 {
            self.add(cell, &tally);
        }
        self
    }

    fn add(&mut self, cell: Cell, tally: &Tally) {
        self.0.entry(cell).or_default().add(tally);
    }

    pub fn get(&self, contender: Contender, load: &Rational, deadline: u64) -> Option<&Tally> {
        self.0.get(&Cell {
            contender,
            load: load.clone(),
            deadline,
        })
    }

    pub fn contenders(&self) -> Vec<Contender> {
        self.axis(|cell| cell.contender)
    }

    pub fn loads(&self) -> Vec<Rational> {
        self.axis(|cell| cell.load.clone())
    }

    pub fn deadlines(&self) -> Vec<u64> {
        self.axis(|cell| cell.deadline)
    }

    /// The values that one part of the cells takes, in rising order.
    fn axis<T: Ord>(&self, part: impl Fn(&Cell) -> T) -> Vec<T> {
        let values: BTreeSet<T> = self.0.keys().map(part).collect();
        values.into_iter().collect()
    }

    pub fn write_csv(&self, out: impl std::io::Write) -> csv::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        for (cell, tally) in &self.0 {
            table.serialize(Row::new(cell, tally))?;
        }
        Ok(table.flush()?)
    }

    pub fn from_csv(text: &str) -> Result<Self, ResultsError> {
        let mut results = Self::default();
        for row in csv::Reader::from_reader(text.as_bytes()).deserialize() {
            let row: Row = row?;
            let tally = row.tally()?;
            results.add(row.cell()?, &tally);
        }
        Ok(results)
    }
}
