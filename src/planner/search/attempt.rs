//! One annealing run at one frame length, which can be paused and resumed.

use fastrand::Rng;
use rayon::prelude::*;

use super::baseline::Baseline;
use super::budget::{Halt, STEPS_PER_LOOK};
use super::moves::{Mover, refill, shift_capacity};
use super::problem::Problem;
use super::score::{Rule, Score};
use super::start;
use super::timetable::Timetable;
use super::widths::{self, Slicing};
use crate::bounds::width::Sharing;
use crate::model::{FlowId, LinkId};
use crate::planner::sizing;
use crate::queues::{FLOWS_PER_JOB, Proposal};

const TEMPERATURE: f32 = 0.4;
/// What a failed move adds to the weight of its flow or link.
const WEIGHT_STEP: f32 = 0.06;
/// The share of such gains that a review keeps.
const WEIGHT_KEPT: f32 = 0.95;
/// A review scores everything afresh, so it comes only after this many times that work.
const SWEEPS_PER_REVIEW: u64 = 40;
const SWEEPS_TO_FIRST_REVIEW: u64 = 3;
/// The share of moves that aim where a late packet waits.
const GUIDED: f32 = 0.6;
/// The share of a bursty flow's moves that shift capacity, and leave the timetable as it is.
const CAPACITY_MOVES: f32 = 0.3;
/// With this many late flows or more, adding up the shortfall after each move is not worth it.
const FEW_LATE: usize = 32;
/// What building a timetable costs for each entry, and judging a move before any flow is followed.
const STEPS_PER_ENTRY: usize = 6;
const STEPS_PER_MOVE: u64 = 60;
/// Slots of margin that floating point is trusted to tell from lateness.
const CLEAR_MARGIN: f32 = 0.01;

#[derive(Clone)]
pub struct Attempt<'a> {
    pub problem: &'a Problem<'a>,
    pub timetable: Timetable<'a>,
    pub score: Score<'a>,
    /// By link: how much it wants a slot that falls free.
    pub pressures: &'a [f64],
    /// The schedule to stay close to, if there is one.
    pub baseline: Option<Baseline<'a>>,
    /// Whether the slots that a move frees go to other links.
    pub refills: bool,
    pub rng: Rng,
    mover: Mover,
    /// The least shortfall so far.
    pub best: f32,
    /// The cost of scoring everything once.
    pub sweep_steps: u64,
    next_review: u64,
}

/// What a move sets out to help.
#[derive(Clone, Copy)]
enum Fault {
    Late(FlowId),
    Starved(LinkId),
}

impl<'a> Attempt<'a> {
    /// Starts from activations spread evenly by `sharing`. Costs the size of the timetable.
    pub fn fresh(
        problem: &'a Problem<'a>,
        sharing: &'a Sharing,
        frame: usize,
        mut rng: Rng,
        halt: Halt,
    ) -> Self {
        let timetable = start::spread(problem, sharing, frame, &mut rng, halt);
        let claims = problem.usual_claims.clone();
        let mut attempt = Self::new(problem, timetable, claims, &sharing.pressures, rng);
        attempt.score.evaluator.steps += (STEPS_PER_ENTRY * problem.table_size(frame)) as u64;
        attempt
    }

    /// Starts from these activations of each link and no more, and leaves free slots free.
    pub fn sparse(
        problem: &'a Problem<'a>,
        counts: &[usize],
        frame: usize,
        mut rng: Rng,
        halt: Halt,
    ) -> Self {
        let (timetable, _) = start::place(problem, &problem.sharing, counts, frame, &mut rng, halt);
        let claims = problem.usual_claims.clone();
        Self {
            refills: false,
            ..Self::new(problem, timetable, claims, &problem.sharing.pressures, rng)
        }
    }

    /// Starts from a plan, some of whose slices may be missing.
    pub fn resuming(problem: &'a Problem<'a>, plan: &Proposal, rng: Rng) -> Self {
        let links = problem.network.links.len();
        let timetable = Timetable::of(
            problem.resources,
            links,
            &plan.schedule,
            plan.channels.as_ref(),
        );
        let claims = widths::claims_like(problem, &plan.paths, &timetable);
        Self::new(problem, timetable, claims, &problem.sharing.pressures, rng)
    }

    fn new(
        problem: &'a Problem<'a>,
        timetable: Timetable<'a>,
        claims: Vec<f64>,
        pressures: &'a [f64],
        rng: Rng,
    ) -> Self {
        let score = Score::new(problem, &timetable, claims);
        let sweep_steps = score.evaluator.steps;
        Self {
            problem,
            best: score.shortfall(&timetable),
            timetable,
            score,
            pressures,
            baseline: None,
            refills: true,
            rng,
            mover: Mover::default(),
            sweep_steps,
            next_review: SWEEPS_TO_FIRST_REVIEW * sweep_steps,
        }
    }

    pub fn steps(&self) -> u64 {
        self.score.evaluator.steps
    }

    /// Moves until every flow is served or `steps` more are spent. Returns whether they are served.
    pub fn repair(&mut self, steps: u64, halt: Halt) -> bool {
        let end = self.steps().saturating_add(steps);
        let mut next_look = 0;
        while !self.score.is_served() && self.steps() < end {
            if self.steps() >= next_look {
                if halt() {
                    break;
                }
                next_look = self.steps() + STEPS_PER_LOOK;
            }
            if self.steps() >= self.next_review {
                self.review();
            } else {
                self.mend(TEMPERATURE);
            }
        }
        self.score.is_served()
    }

    /// One move for one late flow or starved link, whose weight grows if the move does not help.
    fn mend(&mut self, temperature: f32) {
        let Some(fault) = self.random_fault() else {
            return;
        };
        if let Fault::Late(flow) = fault
            && self.problem.bursts[flow].is_some()
            && self.rng.f32() < CAPACITY_MOVES
        {
            let tolerance = self.tolerance(temperature);
            self.score.evaluator.steps += STEPS_PER_MOVE;
            shift_capacity(
                self.problem,
                &self.timetable,
                &mut self.score,
                flow,
                tolerance,
                &mut self.rng,
            );
            return;
        }
        match fault {
            Fault::Late(flow) => {
                let (link, slot) = self.place_for(flow, Slicing::Widest);
                self.propose(link, slot);
            }
            Fault::Starved(link) => {
                self.mover.feed(
                    self.problem.resources,
                    &mut self.timetable,
                    link,
                    &mut self.rng,
                );
            }
        }
        let tolerance = self.tolerance(temperature);
        let cost = self.settle(tolerance, Rule::MayFail);
        let has_helped = cost.is_some_and(|cost| cost < 0.0);
        if !has_helped {
            match fault {
                Fault::Late(flow) => self.score.flow_weights[flow] += WEIGHT_STEP,
                Fault::Starved(link) => self.score.link_weights[link] += WEIGHT_STEP,
            }
        } else if self.score.late.members().len() < FEW_LATE {
            self.best = self.best.min(self.score.shortfall(&self.timetable));
        }
    }

    fn random_fault(&mut self) -> Option<Fault> {
        if self.score.is_served() {
            return None;
        }
        let late = self.score.late.members();
        let starved = self.score.starved.members();
        let pick = self.rng.usize(..late.len() + starved.len());
        if pick < late.len() {
            Some(Fault::Late(FlowId::new(late[pick])))
        } else {
            Some(Fault::Starved(LinkId::new(starved[pick - late.len()])))
        }
    }

    /// Makes the link active in the slot or, if it is already, moves it away. Not yet judged.
    pub fn propose(&mut self, link: LinkId, slot: usize) {
        self.mover
            .aim(&mut self.timetable, link, slot, &mut self.rng);
    }

    /// How much worse the next move may make things, at this temperature.
    pub fn tolerance(&mut self, temperature: f32) -> f32 {
        -temperature * libm::logf(1.0 - self.rng.f32())
    }

    /// Refills after a proposed move, and keeps or undoes it.
    pub fn settle(&mut self, tolerance: f32, rule: Rule) -> Option<f32> {
        if self.refills {
            refill(
                self.problem,
                &mut self.timetable,
                &mut self.score,
                self.pressures,
                &mut self.rng,
            );
        }
        self.judge(tolerance, rule)
    }

    /// Keeps the pending changes if they cost at most `tolerance`, and returns that cost.
    pub fn judge(&mut self, tolerance: f32, rule: Rule) -> Option<f32> {
        self.score.evaluator.steps += STEPS_PER_MOVE;
        let drift = match &mut self.baseline {
            Some(baseline) => baseline.record(self.timetable.changes()),
            None => 0.0,
        };
        let cost = self
            .score
            .judge(&mut self.timetable, tolerance - drift, rule);
        if cost.is_none()
            && let Some(baseline) = &mut self.baseline
        {
            baseline.undo();
        }
        Some(cost? + drift)
    }

    /// Lets the timetable settle where it is nearest to serving, with all flows weighing the same.
    pub fn quench(&mut self, steps: u64, halt: Halt) {
        /// A starved link makes its flows wait for ever.
        const STARVED_WEIGHT: f32 = 20.0;
        const MOVES_PER_RESET: usize = 8;
        let end = self.steps() + steps;
        while !self.score.is_served() && self.steps() < end && !halt() {
            self.score.flow_weights.fill(1.0);
            self.score.link_weights.fill(STARVED_WEIGHT);
            for _ in 0..MOVES_PER_RESET {
                self.mend(0.0);
            }
        }
    }

    /// The timetable as a whole frame, with exact slices: the narrowest where they serve, and
    /// otherwise the widest. Costs a sweep, in exact arithmetic for the flows near their deadlines.
    pub fn proposal(&mut self) -> Proposal {
        let problem = self.problem;
        let network = problem.network;
        let (schedule, channels) = self.timetable.schedule();
        let activations = schedule.activations(network.links.len());
        let mut lateness = Vec::new();
        for flow in network.flow_ids() {
            lateness.push(
                self.score
                    .evaluate(&self.timetable, flow, Slicing::Narrowest)
                    .worst,
            );
        }
        let widths = &self.score.widths;
        let slices_of = |(flow, worst): (usize, f32)| {
            let flow = FlowId::new(flow);
            let narrowest = sizing::narrowest(network, &activations, flow);
            // Only the exact test can tell a delay that just meets the deadline from one that just
            // misses it.
            let serve = worst < -CLEAR_MARGIN
                || (worst <= 0.0
                    && !problem.stop.is_due()
                    && sizing::serve(network, &activations, flow, &narrowest));
            if serve {
                narrowest
            } else {
                widths.exact(problem, flow, narrowest)
            }
        };
        let flows = lateness
            .into_par_iter()
            .enumerate()
            .with_min_len(FLOWS_PER_JOB);
        let slices = flows.map(slices_of).collect();
        Proposal::new(network, schedule, slices, channels).repeated_to(network.frame.shortest())
    }

    /// A link and a slot where an activation may help the flow: mostly where a late packet waits.
    pub fn place_for(&mut self, flow: FlowId, slicing: Slicing) -> (LinkId, usize) {
        let route = self.problem.route(flow);
        if self.rng.f32() < GUIDED
            && let Some(place) =
                self.score
                    .waiting_place(&self.timetable, flow, slicing, &mut self.rng)
        {
            return place;
        }
        let link = route[self.rng.usize(..route.len())];
        (link, self.rng.usize(..self.timetable.frame()))
    }

    /// Shifts spare capacity towards the flows that are late, and lets old weights fade. Costs a
    /// sweep.
    fn review(&mut self) {
        let score = &mut self.score;
        for flow in self.problem.network.flow_ids() {
            let worst = score.standings[flow].lateness.worst;
            score
                .widths
                .review_claims(self.problem, &self.timetable, flow, worst);
        }
        for weight in score.flow_weights.iter_mut().chain(&mut score.link_weights) {
            *weight = 1.0 + (*weight - 1.0) * WEIGHT_KEPT;
        }
        score.refresh(&self.timetable);
        self.best = self.best.min(score.shortfall(&self.timetable));
        let mut sweeps = SWEEPS_PER_REVIEW;
        if self.problem.has_bursts {
            sweeps /= widths::REVIEWS_WITH_BURSTS;
        }
        self.next_review = self.steps() + sweeps * self.sweep_steps;
    }
}
