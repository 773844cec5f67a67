//! What a timetable costs, kept up to date move by move.

use fastrand::Rng;

use super::burst_delay::{BurstEvaluator, Passage};
use super::delay::{DelayEvaluator, Lateness};
use super::problem::Problem;
use super::timetable::Timetable;
use super::widths::{Slicing, Widths};
use crate::model::{Flow, FlowId, LinkId};
use crate::planner::pool::Pool;

/// The cost of being late at all.
const LATE: f32 = 0.5;
/// The cost of each activation that a link is short of.
const STARVED: f32 = 6.0;
/// How much the lateness of other deliveries counts beside the worst. It shows progress where the
/// worst does not move.
const OTHER_DELIVERIES: f32 = 0.3;
/// The width, in slots' worth of arrivals, that making up one slot of lateness tends to take.
const WIDENING: f32 = 0.6;
/// A flow whose scaled margin is under this is near its deadline.
const TIGHT: f32 = 2.0;
/// What bookkeeping costs.
const STEPS_PER_CHANGE: u64 = 40;
const STEPS_PER_SLICE: u64 = 3;
const STEPS_PER_FLOW: u64 = 2;

/// What a move may do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    MayFail,
    /// No flow may become late, and no link starved.
    MustServe,
}

/// How one flow fares.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
    pub evaluator: DelayEvaluator,
    burst_evaluator: BurstEvaluator,
    /// What a packet of slice width costs. Zero until there is a plan to narrow.
    pub width_price: f32,
    /// What an activation costs. Zero unless the goal is air time.
    pub activation_price: f32,
    /// By flow.
    pub standings: Vec<Standing>,
    /// By flow, and by link. Weights grow on whatever stays wrong.
    pub flow_weights: Vec<f32>,
    pub link_weights: Vec<f32>,
    /// By flow: the cost of a slot of lateness.
    scales: Vec<f32>,
    /// By link: the activations that carry its load, and those that `widths` is shared for.
    pub least_counts: Vec<usize>,
    counts: Vec<usize>,
    /// Flows that are late.
    pub late: Pool,
    /// Links with too few activations.
    pub starved: Pool,
    /// Flows that need wider slices than the narrowest.
    pub widened: Pool,
    // Scratch for one move.
    touched: Vec<LinkId>,
    rescored: Vec<(FlowId, Standing)>,
    /// By flow: the last move that touched it.
    seen_in: Vec<u32>,
    moves: u32,
}

impl<'a> Score<'a> {
    /// Costs a sweep: every flow is evaluated once.
    pub fn new(problem: &'a Problem<'a>, timetable: &Timetable, claims: Vec<f64>) -> Self {
        let network = problem.network;
        let flows = network.flows.len();
        let links = network.links.len();
        let frame = timetable.frame();
        let mut score = Self {
            problem,
            widths: Widths::new(claims),
            evaluator: DelayEvaluator::default(),
            burst_evaluator: BurstEvaluator::default(),
            width_price: 0.0,
            activation_price: 0.0,
            standings: vec![Standing::default(); flows],
            flow_weights: vec![1.0; flows],
            link_weights: vec![1.0; links],
            scales: network
                .flows
                .iter()
                .map(|flow| lateness_scale(flow, frame))
                .collect(),
            least_counts: network
                .link_ids()
                .map(|link| problem.count_for_load(link, frame))
                .collect(),
            counts: vec![0; links],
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

    /// How far the timetable is from serving, without the weights. Costs the faults.
    pub fn shortfall(&self, timetable: &Timetable) -> f32 {
        let mut lateness = 0.0;
        for &flow in self.late.members() {
            lateness += self.penalty(FlowId::new(flow), self.standings[flow].lateness);
        }
        let mut missing = 0;
        for &link in self.starved.members() {
            missing += self.least_counts[link] - timetable.slots(LinkId::new(link)).len();
        }
        lateness + STARVED * missing as f32
    }

    /// Scores everything afresh, after the claims or the price of width have changed.
    pub fn refresh(&mut self, timetable: &Timetable) {
        for &link in self.problem.links() {
            let count = timetable.slots(link).len();
            self.counts[link] = count;
            self.widths
                .share(self.problem, link, count, timetable.frame());
            self.starved
                .set(link.index(), count < self.least_counts[link]);
        }
        for flow in self.problem.network.flow_ids() {
            let standing = self.standing(timetable, flow);
            self.record(flow, standing);
        }
    }

    /// Costs the activations on the flow's route.
    pub fn evaluate(&mut self, timetable: &Timetable, flow: FlowId, slicing: Slicing) -> Lateness {
        let widths = &self.widths.table(slicing)[self.problem.hops(flow)];
        if let Some(passage) = passage(self.problem, timetable, flow, widths) {
            return self.burst_evaluator.evaluate(passage, &mut self.evaluator);
        }
        let deadline = self.problem.network.flows[flow].deadline;
        self.evaluator
            .evaluate(timetable, self.problem.route(flow), widths, deadline)
    }

    /// A link and a slot in which a late packet of the flow waits for it.
    pub fn waiting_place(
        &mut self,
        timetable: &Timetable,
        flow: FlowId,
        slicing: Slicing,
        rng: &mut Rng,
    ) -> Option<(LinkId, usize)> {
        self.evaluate(timetable, flow, slicing);
        let widths = &self.widths.table(slicing)[self.problem.hops(flow)];
        match passage(self.problem, timetable, flow, widths) {
            Some(passage) => self.burst_evaluator.waiting_place(passage, rng),
            None => self
                .evaluator
                .waiting_place(timetable, self.problem.route(flow), rng),
        }
    }

    /// Keeps the timetable's pending changes if they cost at most `tolerance`, and otherwise undoes
    /// them. Returns the change in cost, if they were kept. At most, it evaluates each flow on a
    /// changed link.
    pub fn judge(&mut self, timetable: &mut Timetable, tolerance: f32, rule: Rule) -> Option<f32> {
        self.gather(timetable);
        let cost = self.cost_of_changes(timetable, tolerance, rule);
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
        for &link in &self.touched {
            self.starved
                .set(link.index(), self.counts[link] < self.least_counts[link]);
        }
        cost
    }

    /// Multiplies the claims of some slices, and keeps that if it costs at most `tolerance`.
    /// Returns the change in cost, if it was kept. At most, it evaluates each flow on their links.
    pub fn judge_claims(
        &mut self,
        timetable: &Timetable,
        slices: &[(LinkId, usize)],
        factor: f64,
        tolerance: f32,
    ) -> Option<f32> {
        self.touched.clear();
        self.touched.extend(slices.iter().map(|&(link, _)| link));
        self.scale_claims(timetable, slices, factor);
        let cost = self.cost_of_changes(timetable, tolerance, Rule::MayFail);
        if cost.is_some() {
            while let Some((flow, standing)) = self.rescored.pop() {
                self.record(flow, standing);
            }
        } else {
            self.rescored.clear();
            self.scale_claims(timetable, slices, 1.0 / factor);
        }
        cost
    }

    /// `factor` is a power of two, so that scaling back restores the widths.
    fn scale_claims(&mut self, timetable: &Timetable, slices: &[(LinkId, usize)], factor: f64) {
        for &(link, hop) in slices {
            self.widths.claims[hop] *= factor;
            self.widths
                .share(self.problem, link, self.counts[link], timetable.frame());
            self.evaluator.steps += STEPS_PER_SLICE * self.problem.slices[link].len() as u64;
        }
    }

    /// Lists the links that changed, those that lost activations first: their flows are the
    /// likeliest to end the move.
    fn gather(&mut self, timetable: &Timetable) {
        self.touched.clear();
        for is_added in [false, true] {
            for change in timetable.changes() {
                if change.is_added == is_added && !self.touched.contains(&change.link) {
                    self.touched.push(change.link);
                }
            }
        }
        self.evaluator.steps += STEPS_PER_CHANGE * timetable.changes().len() as u64;
    }

    /// Shares out each touched link whose number of activations has changed.
    fn reshare(&mut self, timetable: &Timetable) {
        for &link in &self.touched {
            let count = timetable.slots(link).len();
            if self.counts[link] != count {
                self.counts[link] = count;
                self.widths
                    .share(self.problem, link, count, timetable.frame());
                self.evaluator.steps += STEPS_PER_SLICE * self.problem.slices[link].len() as u64;
            }
        }
    }

    /// `None` as soon as the move is lost.
    fn cost_of_changes(
        &mut self,
        timetable: &Timetable,
        tolerance: f32,
        rule: Rule,
    ) -> Option<f32> {
        let mut cost = self.cost_at_best(timetable, rule)?;
        if cost > tolerance {
            return None;
        }
        self.reshare(timetable);
        // The flows nearest their deadlines are the likeliest to end the move early.
        for takes_tight in [true, false] {
            for index in 0..self.rescored.len() {
                let flow = self.rescored[index].0;
                let is_tight = self.standings[flow].lateness.worst * self.scales[flow] > -TIGHT;
                if is_tight != takes_tight {
                    continue;
                }
                let standing = self.standing(timetable, flow);
                cost += self.cost(flow, standing);
                if cost > tolerance || (rule == Rule::MustServe && standing.is_late()) {
                    return None;
                }
                self.rescored[index].1 = standing;
            }
        }
        Some(cost)
    }

    /// The change in cost if every flow on a touched link turned out perfect. Lists those flows in
    /// `rescored`. `None` if a link is starved against the rule.
    fn cost_at_best(&mut self, timetable: &Timetable, rule: Rule) -> Option<f32> {
        let problem = self.problem;
        let frame = timetable.frame() as f64;
        let mut cost = 0.0;
        self.moves += 1;
        for &link in &self.touched {
            let before = self.counts[link];
            let after = timetable.slots(link).len();
            let missing = |count: usize| self.least_counts[link].saturating_sub(count) as f32;
            if rule == Rule::MustServe && missing(after) > 0.0 {
                return None;
            }
            cost += STARVED * self.link_weights[link] * (missing(after) - missing(before));
            cost += self.activation_price * (after as f32 - before as f32);
            if self.width_price > 0.0 && before != after {
                let width = |count: usize| problem.narrowest(link, frame / (count as f64).max(0.5));
                cost += self.width_price * (width(after) - width(before)) as f32;
            }
            for slice in &problem.slices[link] {
                if self.seen_in[slice.flow] != self.moves {
                    self.seen_in[slice.flow] = self.moves;
                    let standing = self.standings[slice.flow];
                    cost -= self.cost(slice.flow, standing);
                    self.rescored.push((slice.flow, standing));
                }
            }
        }
        self.evaluator.steps += STEPS_PER_FLOW * self.rescored.len() as u64;
        Some(cost)
    }

    fn standing(&mut self, timetable: &Timetable, flow: FlowId) -> Standing {
        let mut widening = 0.0;
        let narrowest = &self.widths.table(Slicing::Narrowest)[self.problem.hops(flow)];
        if self.width_price != 0.0
            && let Some(passage) = passage(self.problem, timetable, flow, narrowest)
        {
            widening = self.burst_evaluator.widening(passage) * self.problem.rates[flow] as f32;
        } else if self.width_price != 0.0 {
            let lateness = self.evaluate(timetable, flow, Slicing::Narrowest);
            if lateness.worst <= 0.0 {
                return Standing { lateness, widening };
            }
            widening = WIDENING * slots_late(lateness) * self.problem.rates[flow] as f32;
        }
        Standing {
            lateness: self.evaluate(timetable, flow, Slicing::Widest),
            widening,
        }
    }

    fn record(&mut self, flow: FlowId, standing: Standing) {
        self.standings[flow] = standing;
        self.late.set(flow.index(), standing.is_late());
        self.widened.set(flow.index(), standing.widening > 0.0);
    }

    fn cost(&self, flow: FlowId, standing: Standing) -> f32 {
        let for_width = self.width_price * standing.widening;
        if !standing.is_late() {
            return for_width;
        }
        self.flow_weights[flow] * self.penalty(flow, standing.lateness) + for_width
    }

    fn penalty(&self, flow: FlowId, lateness: Lateness) -> f32 {
        LATE + self.scales[flow] * slots_late(lateness)
    }
}

/// The worst lateness, and a part of the rest.
fn slots_late(Lateness { worst, summed }: Lateness) -> f32 {
    worst + OTHER_DELIVERIES * (summed - worst)
}

/// A slot of lateness costs more for a flow with little time for each hop.
fn lateness_scale(flow: &Flow, frame: usize) -> f32 {
    let hops_per_slot = flow.route.len() as f32 / flow.deadline as f32;
    2.0 * hops_per_slot.max(1.0 / frame as f32).sqrt()
}

/// `None` for a fluid.
fn passage<'a>(
    problem: &'a Problem,
    timetable: &'a Timetable,
    flow: FlowId,
    widths: &'a [i64],
) -> Option<Passage<'a>> {
    Some(Passage {
        source: problem.bursts[flow].as_ref()?,
        timetable,
        route: problem.route(flow),
        widths,
        deadline: problem.network.flows[flow].deadline,
    })
}
