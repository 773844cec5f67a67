//! One annealing run at one frame length, which can be paused and resumed.

use fastrand::Rng;

use super::anchor::Anchor;
use super::moves::{Mover, refill};
use super::problem::Problem;
use super::score::Score;
use super::timetable::Timetable;
use super::{Halt, start, widths};
use crate::bounds::width::Sharing;
use crate::model::{FlowId, LinkId, Rational};
use crate::planner::sizing;
use crate::queues::Proposal;

const TEMPERATURE: f32 = 0.4;
/// What a failed move adds to the weight of its flow or link, and the share of such gains that a
/// review keeps.
const WEIGHT_STEP: f32 = 0.06;
const WEIGHT_KEPT: f32 = 0.95;
/// A review scores everything afresh, so it comes only after this many times that work.
const SWEEPS_PER_REVIEW: u64 = 40;
/// What a review multiplies the need of a late flow by, and that of a flow with time to spare.
const MORE_NEED: f64 = 1.7;
const LESS_NEED: f64 = 0.75;
/// The shares of moves that aim where a late packet waits, that add an activation, that take the
/// activation to move from next door, and that follow a chain one turn further.
const GUIDED: f32 = 0.6;
const INSERTS: f32 = 0.45;
const NEARBY: f32 = 0.7;
const DEEPER: f32 = 0.45;

/// Steps between looks at the stop switch: well under a millisecond.
pub const STEPS_PER_LOOK: u64 = 50_000;

/// What building a timetable costs.
const STEPS_PER_CELL: usize = 6;

#[derive(Clone)]
pub struct Attempt<'a> {
    pub problem: &'a Problem<'a>,
    pub timetable: Timetable<'a>,
    pub score: Score<'a>,
    /// By link: how much it wants a slot that falls free.
    pub pressures: &'a [f64],
    /// The schedule to stay close to, if there is one.
    pub anchor: Option<Anchor<'a>>,
    pub rng: Rng,
    mover: Mover,
    /// The least shortfall so far.
    pub best: f32,
    /// The cost of scoring everything once.
    pub sweep_steps: u64,
    next_review: u64,
}

impl<'a> Attempt<'a> {
    /// Starts from activations spread evenly by `sharing`.
    pub fn fresh(
        problem: &'a Problem<'a>,
        sharing: &'a Sharing,
        frame: usize,
        mut rng: Rng,
        halt: Halt,
    ) -> Self {
        let timetable = start::spread(problem, sharing, frame, &mut rng, halt);
        let mut attempt = Self::new(
            problem,
            timetable,
            widths::first_needs(problem),
            &sharing.pressures,
            rng,
        );
        attempt.score.follower.steps += (STEPS_PER_CELL * problem.cells(frame)) as u64;
        attempt
    }

    /// Starts from a plan, some of whose slices may be missing.
    pub fn resuming(problem: &'a Problem<'a>, plan: &Proposal, rng: Rng) -> Self {
        let timetable = Timetable::of(
            problem.airspace,
            problem.loads.len(),
            &plan.schedule,
            plan.channels.as_ref(),
        );
        let gap = |link| timetable.frame() as f64 / timetable.slots(link).len().max(1) as f64;
        let needs = widths::needs_like(problem, &plan.slices, gap);
        Self::new(problem, timetable, needs, &problem.sharing.pressures, rng)
    }

    fn new(
        problem: &'a Problem<'a>,
        timetable: Timetable<'a>,
        needs: Vec<f64>,
        pressures: &'a [f64],
        rng: Rng,
    ) -> Self {
        let score = Score::new(problem, &timetable, needs);
        let (best, sweep_steps) = (score.shortfall(&timetable), score.follower.steps);
        Self {
            problem,
            timetable,
            score,
            pressures,
            anchor: None,
            rng,
            mover: Mover::default(),
            best,
            sweep_steps,
            next_review: 3 * sweep_steps,
        }
    }

    pub fn steps(&self) -> u64 {
        self.score.follower.steps
    }

    /// Moves until every flow is served or `steps` more are spent. Returns whether they are served.
    pub fn repair(&mut self, steps: u64, halt: Halt) -> bool {
        let (end, mut next_look) = (self.steps().saturating_add(steps), 0);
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
        if self.score.is_served() {
            return;
        }
        let (late, starved) = (self.score.late.members(), self.score.starved.members());
        let pick = self.rng.usize(..late.len() + starved.len());
        let (flow, starved) = (
            late.get(pick).copied().map(FlowId::new),
            pick.checked_sub(late.len())
                .map(|pick| LinkId::new(starved[pick])),
        );
        if let Some(flow) = flow {
            let (link, slot) = self.place_for(flow, false);
            self.propose(link, slot);
        } else if let Some(link) = starved {
            self.feed(link);
        }
        let tolerance = self.tolerance(temperature);
        if self.settle(tolerance, false).is_some_and(|cost| cost < 0.0) {
            if self.score.late.members().len() < 32 {
                self.best = self.best.min(self.score.shortfall(&self.timetable));
            }
        } else {
            flow.inspect(|&flow| self.score.flow_weights[flow] += WEIGHT_STEP);
            starved.inspect(|&link| self.score.link_weights[link] += WEIGHT_STEP);
        }
    }

    /// How much worse the next move may make things, at this temperature.
    pub fn tolerance(&mut self, temperature: f32) -> f32 {
        -temperature * libm::logf(1.0 - self.rng.f32())
    }

    /// Refills after a proposed move, and keeps or undoes it.
    pub fn settle(&mut self, tolerance: f32, must_serve: bool) -> Option<f32> {
        refill(
            self.problem,
            &mut self.timetable,
            &mut self.score,
            self.pressures,
            &mut self.rng,
        );
        self.judge(tolerance, must_serve)
    }

    /// Keeps the pending changes if they cost at most `tolerance`, and returns that cost.
    pub fn judge(&mut self, tolerance: f32, must_serve: bool) -> Option<f32> {
        self.score.follower.steps += 60;
        let drift = self
            .anchor
            .as_mut()
            .map_or(0.0, |anchor| anchor.follow(self.timetable.changes()));
        let cost = self
            .score
            .judge(&mut self.timetable, tolerance - drift, must_serve);
        if let (Some(anchor), None) = (&mut self.anchor, cost) {
            anchor.undo();
        }
        cost.map(|cost| cost + drift)
    }

    /// Lets the timetable settle where it is nearest to serving, with all flows weighing the same.
    pub fn quench(&mut self, steps: u64, halt: Halt) {
        let end = self.steps() + steps;
        while !self.score.is_served() && self.steps() < end && !halt() {
            self.score.flow_weights.fill(1.0);
            // A starved link makes its flows wait for ever.
            self.score.link_weights.fill(20.0);
            (0..8).for_each(|_| self.mend(0.0));
        }
    }

    /// The timetable as a whole frame, with exact slices: the narrowest where they serve, and
    /// otherwise the widest.
    pub fn proposal(&mut self) -> Proposal {
        let network = self.problem.network;
        let (schedule, channels) = self.timetable.schedule();
        let activations = schedule.activations(network.links.len());
        let slices = |flow: FlowId| -> Vec<Rational> {
            let narrowest = sizing::narrowest(network, &activations, flow);
            // Only the exact test can tell a delay that just meets the deadline from one that just
            // misses it.
            let worst = self.score.follow(&self.timetable, flow, true).worst;
            let serve = worst < -0.01
                || (worst <= 0.0 && sizing::serve(network, &activations, flow, &narrowest));
            if serve {
                narrowest
            } else {
                self.score.widths.exact(self.problem, flow, narrowest)
            }
        };
        let slices = network.flow_ids().map(slices).collect();
        Proposal {
            schedule,
            slices,
            channels,
        }
        .repeated_to(*network.frame.lengths().start())
    }

    /// Where an activation may help the flow: mostly where a late packet waits.
    pub fn place_for(&mut self, flow: FlowId, narrowest: bool) -> (LinkId, usize) {
        let route = self.problem.route(flow);
        let waiting = (self.rng.f32() < GUIDED).then(|| {
            self.score.follow(&self.timetable, flow, narrowest);
            self.score
                .follower
                .waiting_place(&self.timetable, route, &mut self.rng)
        });
        waiting.flatten().unwrap_or_else(|| {
            (
                route[self.rng.usize(..route.len())],
                self.rng.usize(..self.timetable.frame()),
            )
        })
    }

    /// Makes the link active in the slot, by a new activation or by moving one. If it is already,
    /// moves it away.
    pub fn propose(&mut self, link: LinkId, slot: usize) {
        let (frame, slots) = (self.timetable.frame(), self.timetable.slots(link));
        let (from, to) = if self.timetable.is_active(link, slot) {
            let reach = (frame / slots.len()).max(2);
            (
                slot,
                (slot + frame * reach - reach + self.rng.usize(..=2 * reach)) % frame,
            )
        } else if slots.is_empty() || self.rng.f32() < INSERTS {
            return self.mover.insert(&mut self.timetable, link, slot);
        } else if self.rng.f32() < NEARBY {
            let (back, on) = self.timetable.distances(link, slot);
            (
                (if self.rng.usize(..back + on) < on {
                    slot + frame - back
                } else {
                    slot + on
                }) % frame,
                slot,
            )
        } else {
            (slots[self.rng.usize(..slots.len())].into(), slot)
        };
        if !self.timetable.is_active(link, to) {
            let depth = self.depth();
            self.mover.swap(&mut self.timetable, link, from, to, depth);
        }
    }

    /// Gives a starved link another activation. Sometimes a rival moves aside for it, and does not
    /// leave.
    fn feed(&mut self, link: LinkId) {
        let frame = self.timetable.frame();
        let (slot, other) = (self.rng.usize(..frame), self.rng.usize(..frame));
        let mut rivals = self
            .problem
            .airspace
            .occupied_by(link, 0)
            .filter_map(|space| self.timetable.owner(space, slot));
        let rival = rivals.nth(self.rng.usize(..4));
        if let Some(rival) = rival.filter(|&rival| !self.timetable.is_active(rival, other)) {
            let depth = self.depth();
            self.mover
                .swap(&mut self.timetable, rival, slot, other, depth);
        }
        if !self.timetable.is_active(link, slot) {
            self.mover.insert(&mut self.timetable, link, slot);
        }
    }

    fn depth(&mut self) -> usize {
        1 + std::iter::repeat_with(|| self.rng.f32())
            .take(12)
            .take_while(|&draw| draw < DEEPER)
            .count()
    }

    /// Shifts spare capacity towards the flows that are late, and lets old weights fade.
    fn review(&mut self) {
        let score = &mut self.score;
        for flow in self.problem.network.flow_ids() {
            let worst = score.standings[flow].lateness.worst;
            let factor = if worst > 0.0 {
                MORE_NEED
            } else if worst < -1.0 {
                LESS_NEED
            } else {
                1.0
            };
            let usual = widths::usual_need(self.problem, flow);
            score.widths.needs[self.problem.hops(flow)]
                .iter_mut()
                .for_each(|need| *need = (*need * factor).clamp(usual / 100.0, usual * 100.0));
        }
        let weights = score.flow_weights.iter_mut().chain(&mut score.link_weights);
        weights.for_each(|weight| *weight = 1.0 + (*weight - 1.0) * WEIGHT_KEPT);
        score.refresh(&self.timetable);
        self.best = self.best.min(score.shortfall(&self.timetable));
        self.next_review = self.steps() + SWEEPS_PER_REVIEW * self.sweep_steps;
    }
}
