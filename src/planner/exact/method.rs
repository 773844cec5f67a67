//! `--method exact`: program (37) for each frame length, starting from the default planner's plan.

use serde::Serialize;

use super::solver;
use super::widths::{Built, Size, Widths};
use crate::bounds::width;
use crate::model::text::{count, rounded};
use crate::model::{Channels, Network, Reason, Schedule};
use crate::planner::{Airspace, Control, Options, Verdict, sizing};
use crate::queues::{Guaranteed, Proposal, verify};

/// The largest program that is worth trying.
const LARGEST: Size = Size {
    binaries: 600,
    variables: 6000,
};
/// Longer frames are tried only where the file or the load allows no shorter.
const LONGEST_FRAME: usize = 64;
/// The solver's budget at an effort of 1.
const STEPS: f64 = 5e8;
/// A plan has to be better by this share for the solver to tell it from the best so far.
const RESOLUTION: f64 = 1e-5;

/// What the solver found out. It works in floating point, so none of this is a proof.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Optimality {
    pub status: Status,
    /// The paper's K̂.
    pub frames_up_to: usize,
    /// No plan within those frames has a smaller total slice width. `None` without a plan.
    pub lower_bound: Option<f64>,
    /// The share of the plan's total that lies above that.
    pub gap: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    /// No plan within the frames is narrower.
    Optimal,
    /// There is a plan, and the solver did not finish.
    BestFound,
    /// There is no plan within the frames.
    None,
    /// No plan was found, and the solver did not finish.
    Unfinished,
}

impl Optimality {
    pub fn describe(&self) -> String {
        let frames = format!("frames of up to {}", count(self.frames_up_to, "slot"));
        match self.status {
            Status::Optimal => format!("optimal for {frames}"),
            Status::BestFound => format!(
                "the best found, at most {}% over the optimum for {frames}; --effort buys more",
                rounded(self.gap.map_or(0.0, |gap| 100.0 * gap / (1.0 - gap)))
            ),
            Status::None => {
                format!(
                    "the solver finds no plan for {frames}; it works in floating point, so that \
                     is no proof"
                )
            }
            Status::Unfinished => {
                format!("the solver ended before it had settled {frames}; --effort buys more")
            }
        }
    }
}

/// `start` runs the default planner. There is no [`Optimality`] if it gives a proof, or if the
/// program is too large.
pub fn run(
    network: &Network,
    airspace: &Airspace,
    options: &Options,
    control: &Control,
    start: impl FnOnce() -> Verdict,
) -> (Verdict, Option<Optimality>) {
    let widths = Widths::new(network, airspace);
    let (shortest, wanted) = widths.frames().into_inner();
    let can_try = |&frame: &usize| {
        let size = widths.size(frame);
        size.binaries <= LARGEST.binaries && size.variables <= LARGEST.variables
    };
    let Some(longest) = (shortest..=wanted.min(LONGEST_FRAME.max(shortest)))
        .take_while(can_try)
        .last()
    else {
        return (
            Verdict::not_found(too_large(widths.size(shortest), shortest), None),
            None,
        );
    };
    let (best, nearest) = match start() {
        Verdict::Guaranteed(plan) => (Some(plan), None),
        Verdict::NotFound { nearest, .. } => (None, nearest),
        proved => return (proved, None),
    };
    let floor = width::lower_bound(network, airspace.conflicts()).to_f64();
    let open = (shortest..=longest)
        .filter(|&frame| widths.fits(frame))
        .map(|frame| Open {
            frame,
            bound: floor,
            spent: 0,
        });
    let mut search = Search {
        network,
        widths: &widths,
        control,
        wants_first: options.first,
        best,
    };
    let open = search.run(open.collect(), (STEPS * options.effort) as u64);

    let total = search.best.as_ref().map(|plan| plan.total_width().to_f64());
    let lower_bound = total.map(|total| open.iter().map(|open| open.bound).fold(total, f64::min));
    let status = match (&search.best, open.is_empty()) {
        (Some(_), true) => Status::Optimal,
        (Some(_), false) => Status::BestFound,
        (None, true) => Status::None,
        (None, false) => Status::Unfinished,
    };
    let gap = total.zip(lower_bound).map(|(total, bound)| {
        if bound < total {
            1.0 - bound / total
        } else {
            0.0
        }
    });
    let optimality = Optimality {
        status,
        frames_up_to: longest,
        lower_bound,
        gap,
    };
    let kind = if status == Status::None {
        "exact-none"
    } else {
        "exact-unfinished"
    };
    let not_found = || Verdict::not_found(Reason::new(kind, optimality.describe()), nearest);
    (
        search.best.map_or_else(not_found, Verdict::Guaranteed),
        Some(optimality),
    )
}

fn too_large(size: Size, frame: usize) -> Reason {
    let message = format!(
        "program (37) is too large to try: it needs a frame of at least {}, which takes {} \
         variables, {} of them binary, where the limits are {} and {}. Use --method auto, or \
         `ptss export --to lp` and another solver",
        count(frame, "slot"),
        size.variables,
        size.binaries,
        LARGEST.variables,
        LARGEST.binaries
    );
    Reason::new("exact-too-large", message)
}

/// A frame length that may still hold a better plan.
struct Open {
    frame: usize,
    /// No plan of this length is narrower.
    bound: f64,
    /// The steps that were not enough to settle it.
    spent: u64,
}

struct Search<'a> {
    network: &'a Network,
    widths: &'a Widths<'a>,
    control: &'a Control<'a>,
    wants_first: bool,
    best: Option<Guaranteed>,
}

impl Search<'_> {
    /// Returns the lengths that stay open. Each gets ever larger shares of the budget, so that the
    /// easy ones lower the ceiling for the hard ones. Starting again also spares the solver from
    /// ruling out ties with its own best.
    fn run(&mut self, mut open: Vec<Open>, budget: u64) -> Vec<Open> {
        let mut left = budget;
        for thrift in [256, 32, 6, 1] {
            let mut waiting = open.len() as u64 + 1;
            open.retain_mut(|open| {
                waiting -= 1;
                let steps = left / waiting / thrift;
                let has_enough = self.wants_first && self.best.is_some();
                if has_enough
                    || !self.could_gain(open)
                    || steps <= open.spent
                    || self.control.stop.is_due()
                {
                    return self.could_gain(open);
                }
                let activity = format!("solving for a frame of {}", open.frame);
                self.control
                    .observer
                    .progress(&activity, 1.0 - left as f64 / budget as f64);
                let is_settled = self.settle(open, steps);
                left = left.saturating_sub(open.spent);
                !is_settled
            });
        }
        open.retain(|open| self.could_gain(open));
        open
    }

    /// The most that a better plan can have in all.
    fn ceiling(&self) -> Option<f64> {
        let total = self.best.as_ref()?.total_width().to_f64();
        Some(
            (total * (1.0 - RESOLUTION)).min(if self.network.whole_packets {
                total - 0.5
            } else {
                total
            }),
        )
    }

    fn could_gain(&self, open: &Open) -> bool {
        self.ceiling().is_none_or(|ceiling| open.bound < ceiling)
    }

    fn settle(&mut self, open: &mut Open, steps: u64) -> bool {
        let Built { program, links } = self.widths.build(open.frame);
        let answer = solver::solve(program, self.ceiling(), steps, &self.control.stop);
        (open.bound, open.spent) = (open.bound.max(answer.bound), answer.steps);
        let Some((point, cost)) = answer.best else {
            return answer.is_final;
        };
        let (schedule, channels) = self.widths.schedule(&links, open.frame, &point);
        self.offer(schedule, channels);
        // A schedule that serves only within the solver's tolerance may hide a true one behind it.
        answer.is_final
            && self
                .ceiling()
                .is_some_and(|ceiling| ceiling <= cost * (1.0 + RESOLUTION))
    }

    /// Gives the schedule its exact least widths, and keeps it if the verifier passes it and it is
    /// the best so far.
    fn offer(&mut self, schedule: Schedule, channels: Option<Channels>) {
        let (network, activations) = (self.network, schedule.activations(self.network.links.len()));
        let slices = sizing::least(
            network,
            &activations,
            vec![None; network.flows.len()],
            None,
            &self.control.stop,
        )
        .slices;
        let is_better = |plan: &Guaranteed| {
            self.best
                .as_ref()
                .is_none_or(|best| plan.total_width() < best.total_width())
        };
        if let Some(plan) = verify(
            network,
            Proposal {
                schedule,
                slices,
                channels,
            },
        )
        .ok()
        .filter(is_better)
        {
            self.control.observer.better_plan(&plan);
            self.best = Some(plan);
        }
    }
}
