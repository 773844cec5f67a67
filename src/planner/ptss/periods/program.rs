//! The conditions (42), and a choice of periods that keeps track of how it stands against them.

use crate::model::bisect::first_true;
use crate::model::{Hop, LinkId, Network, Rational};
use crate::planner::Shortfall;

/// Looks at a flow's slack, for the exchanges and for branch and bound each.
const STEPS: usize = 400_000;

pub struct Program<'a> {
    pub network: &'a Network,
    /// Those that carry a flow.
    pub links: Vec<LinkId>,
    pub hops: Vec<Vec<Hop>>,
    /// The longest period that each link's capacity, flows and frame allow.
    pub longest: Vec<u64>,
    /// Changed through [`Self::set`], which keeps `slack` true.
    pub periods: Vec<u64>,
    /// Each flow's deadline minus the periods on its route.
    pub slack: Vec<i64>,
    /// What the present search has spent.
    pub steps: usize,
}

impl<'a> Program<'a> {
    /// All periods start at 0. Fails at the first link that no period serves.
    pub fn new(network: &'a Network) -> Result<Self, Shortfall> {
        let links = network.used_links();
        let hops = network.hops_by_link();
        let loads = network.loads();
        let gaps = network.allowed_gaps();
        let mut longest = vec![0; network.links.len()];
        for &link in &links {
            let capacity = network.usable_capacity(link);
            let by_capacity = (&capacity / &loads[link]).floor_u64();
            let by_deadlines = gaps[link].unwrap_or(0);
            let by_frame = network.frame.longest() as u64;
            let mut period = by_capacity.min(by_deadlines).min(by_frame);
            if network.whole_packets {
                let overflows = |period| whole_widths(network, &hops[link], period) > capacity;
                period = first_true(1..period + 1, overflows) - 1;
            }
            if period == 0 {
                return Err(Shortfall::PtssPeriods { link });
            }
            longest[link] = period;
        }
        let deadlines = network.flows.iter().map(|flow| flow.deadline as i64);
        Ok(Self {
            network,
            links,
            hops,
            longest,
            periods: vec![0; network.links.len()],
            slack: deadlines.collect(),
            steps: 0,
        })
    }

    /// It costs a step for each flow on the link.
    pub fn set(&mut self, link: LinkId, period: u64) {
        let growth = period as i64 - self.periods[link] as i64;
        self.periods[link] = period;
        for hop in &self.hops[link] {
            self.slack[hop.flow] -= growth;
        }
        self.steps += self.hops[link].len();
    }

    pub fn lengthen(&mut self, link: LinkId) {
        self.set(link, self.periods[link] + 1);
    }

    pub fn shorten(&mut self, link: LinkId) {
        self.set(link, self.periods[link] - 1);
    }

    /// It costs a step for each flow on the link.
    pub fn can_lengthen(&mut self, link: LinkId) -> bool {
        self.steps += self.hops[link].len();
        self.periods[link] < self.longest[link]
            && self.hops[link].iter().all(|hop| self.slack[hop.flow] > 0)
    }

    /// What lengthening a period by one saves.
    pub fn gain(&self, link: LinkId) -> f64 {
        let period = self.periods[link];
        1.0 / (period * (period + 1)) as f64
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps > STEPS
    }

    pub fn all_are_longest(&self) -> bool {
        self.links
            .iter()
            .all(|&link| self.periods[link] == self.longest[link])
    }

    /// `Σ 1/period`, in floating point.
    pub fn total(&self) -> f64 {
        self.links
            .iter()
            .map(|&link| 1.0 / self.periods[link] as f64)
            .sum()
    }

    pub fn sorted_periods(&self) -> Vec<u64> {
        let mut periods: Vec<u64> = self.links.iter().map(|&link| self.periods[link]).collect();
        periods.sort_unstable();
        periods
    }
}

/// `Σ 1/period`, at one exact addition for each run of equal periods.
pub fn exact_total(sorted_periods: &[u64]) -> Rational {
    let runs = sorted_periods.chunk_by(u64::eq);
    runs.map(|run| Rational::ratio(run.len(), run[0])).sum()
}

/// The summed slices of these hops at this period, each rounded up to whole packets.
fn whole_widths(network: &Network, hops: &[Hop], period: u64) -> Rational {
    let width = |hop: &Hop| (&network.flows[hop.flow].source.rate * Rational::from(period)).ceil();
    hops.iter().map(width).sum()
}
