//! What a timetable costs, kept up to date move by move.

use super::delay::{Follower, Lateness};
use super::pool::Pool;
use super::problem::Problem;
use super::timetable::Timetable;
use super::widths::Widths;
use crate::model::{Flow, FlowId, LinkId};

/// The cost of being late at all, and of each activation that a link is short of.
const LATE: f32 = 0.5;
const STARVED: f32 = 6.0;
/// How much the lateness of other deliveries counts beside the worst. It shows progress where the
/// worst does not move.
const OTHER_DELIVERIES: f32 = 0.3;
/// The width, in slots' worth of arrivals, that making up one slot of lateness tends to take.
const WIDENING: f32 = 0.6;

/// How one flow fares.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// With its widest slices, or with its narrowest where those are tried and serve.
    pub lateness: Lateness,
    /// A guess at the packets that its slices need beyond the narrowest. Only while widths count.
    pub widening: f32,
}

impl Standing {
    pub fn is_late(self) -> bool {
        self.lateness.worst > 0.0
    }
}

#[derive(Clone)]
pub struct Score<'a> {
    problem: &'a Problem<'a>,
    pub widths: Widths,
    pub follower: Follower,
    /// What a packet of slice width costs. Zero until there is a plan to narrow.
    pub width_price: f32,
    /// By flow. Weights grow on whatever stays wrong.
    pub standings: Vec<Standing>,
    pub flow_weights: Vec<f32>,
    /// The cost of a slot of lateness, which is higher for a flow with little time for each hop.
    scales: Vec<f32>,
    /// By link.
    pub needs: Vec<usize>,
    counts: Vec<usize>,
    pub link_weights: Vec<f32>,
    /// Flows that are late, links with too few activations, and flows that need wider slices than
    /// the narrowest.
    pub late: Pool,
    pub starved: Pool,
    pub widened: Pool,
    // Scratch for one move.
    touched: Vec<LinkId>,
    rescored: Vec<(FlowId, Standing)>,
    seen_in: Vec<u32>,
    moves: u32,
}

impl<'a> Score<'a> {
    pub fn new(problem: &'a Problem<'a>, timetable: &Timetable, needs: Vec<f64>) -> Self {
        let (network, flows, links) = (problem.network, problem.rates.len(), problem.loads.len());
        let scale = |flow: &Flow| {
            2.0 * (flow.route.len() as f32 / flow.deadline as f32)
                .max(1.0 / timetable.frame() as f32)
                .sqrt()
        };
        let mut score = Self {
            problem,
            widths: Widths::new(needs),
            follower: Follower::default(),
            width_price: 0.0,
            standings: vec![Standing::default(); flows],
            flow_weights: vec![1.0; flows],
            scales: network.flows.iter().map(scale).collect(),
            needs: network
                .link_ids()
                .map(|link| problem.need(link, timetable.frame()))
                .collect(),
            counts: vec![0; links],
            link_weights: vec![1.0; links],
            late: Pool::new(flows),
            starved: Pool::new(links),
            widened: Pool::new(flows),
            touched: Vec::new(),
            rescored: Vec::new(),
            seen_in: vec![0; flows],
            moves: 0,
        };
        score.refresh(timetable);
        score
    }

    pub fn is_served(&self) -> bool {
        self.late.members().is_empty() && self.starved.members().is_empty()
    }

    /// How far the timetable is from serving, without the weights.
    pub fn shortfall(&self, timetable: &Timetable) -> f32 {
        let late = self
            .late
            .members()
            .iter()
            .map(|&flow| self.penalty(FlowId::new(flow), self.standings[flow].lateness));
        let missing = self
            .starved
            .members()
            .iter()
            .map(|&link| self.needs[link] - timetable.slots(LinkId::new(link)).len());
        late.sum::<f32>() + STARVED * missing.sum::<usize>() as f32
    }

    /// Scores everything afresh, after the needs or the price of width have changed.
    pub fn refresh(&mut self, timetable: &Timetable) {
        for &link in self.problem.links() {
            self.counts[link] = timetable.slots(link).len();
            self.widths
                .share(self.problem, link, self.counts[link], timetable.frame());
            self.starved
                .set(link.index(), self.counts[link] < self.needs[link]);
        }
        for flow in self.problem.network.flow_ids() {
            let standing = self.standing(timetable, flow);
            self.record(flow, standing);
        }
    }

    /// Follows the flow with its narrowest or its widest slices.
    pub fn follow(&mut self, timetable: &Timetable, flow: FlowId, narrowest: bool) -> Lateness {
        let widths = if narrowest {
            &self.widths.narrowest
        } else {
            &self.widths.widest
        };
        self.follower.follow(
            timetable,
            self.problem.route(flow),
            &widths[self.problem.hops(flow)],
            self.problem.network.flows[flow].deadline,
        )
    }

    /// Keeps the timetable's pending changes if they cost at most `tolerance`, and otherwise undoes
    /// them.
    ///
    /// With `must_serve`, no flow may become late and no link starved. Returns the change in cost,
    /// if they were kept.
    pub fn judge(
        &mut self,
        timetable: &mut Timetable,
        tolerance: f32,
        must_serve: bool,
    ) -> Option<f32> {
        self.gather(timetable);
        let cost = self.cost_of_changes(timetable, tolerance, must_serve);
        if cost.is_some() {
            timetable.keep();
            while let Some((flow, standing)) = self.rescored.pop() {
                self.record(flow, standing);
            }
        } else {
            timetable.undo();
            self.rescored.clear();
        }
        self.reshare(timetable);
        self.touched.iter().for_each(|&link| {
            self.starved
                .set(link.index(), self.counts[link] < self.needs[link])
        });
        cost
    }

    /// Lists the links that changed, those that lost activations first: their flows are the
    /// likeliest to end the move.
    fn gather(&mut self, timetable: &Timetable) {
        self.touched.clear();
        for is_added in [false, true] {
            for change in timetable
                .changes()
                .iter()
                .filter(|change| change.is_added == is_added)
            {
                if !self.touched.contains(&change.link) {
                    self.touched.push(change.link);
                }
            }
        }
        self.follower.steps += 40 * timetable.changes().len() as u64;
    }

    fn reshare(&mut self, timetable: &Timetable) {
        for &link in &self.touched {
            let count = timetable.slots(link).len();
            if std::mem::replace(&mut self.counts[link], count) != count {
                self.widths
                    .share(self.problem, link, count, timetable.frame());
                self.follower.steps += 3 * self.problem.slices[link].len() as u64;
            }
        }
    }

    fn cost_of_changes(
        &mut self,
        timetable: &Timetable,
        tolerance: f32,
        must_serve: bool,
    ) -> Option<f32> {
        let (problem, frame) = (self.problem, timetable.frame() as f64);
        // The change in cost if every flow that is yet to be rescored turned out perfect.
        let mut cost = 0.0;
        self.moves += 1;
        for &link in &self.touched {
            let [before, after] = [self.counts[link], timetable.slots(link).len()];
            let missing = |count: usize| self.needs[link].saturating_sub(count) as f32;
            if must_serve && missing(after) > 0.0 {
                return None;
            }
            cost += STARVED * self.link_weights[link] * (missing(after) - missing(before));
            if self.width_price > 0.0 && before != after {
                let width = |count: usize| problem.narrowest(link, frame / (count as f64).max(0.5));
                cost += self.width_price * (width(after) - width(before)) as f32;
            }
            for slice in &problem.slices[link] {
                if std::mem::replace(&mut self.seen_in[slice.flow], self.moves) != self.moves {
                    let standing = self.standings[slice.flow];
                    cost -= self.cost(slice.flow, standing);
                    self.rescored.push((slice.flow, standing));
                }
            }
        }
        self.follower.steps += 2 * self.rescored.len() as u64;
        if cost > tolerance {
            return None;
        }
        self.reshare(timetable);
        // The flows nearest their deadlines are the likeliest to end the move early.
        for tight in [true, false] {
            for index in 0..self.rescored.len() {
                let flow = self.rescored[index].0;
                if (self.standings[flow].lateness.worst * self.scales[flow] > -2.0) != tight {
                    continue;
                }
                let standing = self.standing(timetable, flow);
                cost += self.cost(flow, standing);
                if cost > tolerance || (must_serve && standing.is_late()) {
                    return None;
                }
                self.rescored[index].1 = standing;
            }
        }
        Some(cost)
    }

    fn standing(&mut self, timetable: &Timetable, flow: FlowId) -> Standing {
        if self.width_price == 0.0 {
            return Standing {
                lateness: self.follow(timetable, flow, false),
                widening: 0.0,
            };
        }
        match self.follow(timetable, flow, true) {
            lateness if lateness.worst <= 0.0 => Standing {
                lateness,
                widening: 0.0,
            },
            narrow => {
                let widening = WIDENING
                    * (narrow.worst + OTHER_DELIVERIES * (narrow.summed - narrow.worst))
                    * self.problem.rates[flow] as f32;
                Standing {
                    lateness: self.follow(timetable, flow, false),
                    widening,
                }
            }
        }
    }

    fn record(&mut self, flow: FlowId, standing: Standing) {
        self.standings[flow] = standing;
        self.late.set(flow.index(), standing.is_late());
        self.widened.set(flow.index(), standing.widening > 0.0);
    }

    fn cost(&self, flow: FlowId, standing: Standing) -> f32 {
        let late = if standing.is_late() {
            self.flow_weights[flow] * self.penalty(flow, standing.lateness)
        } else {
            0.0
        };
        late + self.width_price * standing.widening
    }

    fn penalty(&self, flow: FlowId, Lateness { worst, summed }: Lateness) -> f32 {
        LATE + self.scales[flow] * (worst + OTHER_DELIVERIES * (summed - worst))
    }
}
