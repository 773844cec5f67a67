//! Program (31): the least deadline of one flow alone on its route, at a given rate and with given
//! slices.

use super::program::Relation::{AtLeast, AtMost};
use super::program::{Program, times};
use super::solver;
use super::traffic::{Activity, Queues};
use crate::bounds::alone::{Alone, Point, Timetable};
use crate::model::{Rational, Stop};

/// Hops times slots. Longer frames are left open.
const MOST_BINARIES: usize = 240;

#[derive(Clone, Debug)]
pub struct LeastDeadline {
    /// The best schedule known. Its deadline comes from the exact replay. `None` if none carries
    /// the rate.
    pub best: Option<Point>,
    /// The solver found that no frame of up to this many slots does better.
    pub least_up_to: usize,
}

/// Tries each frame length up to `longest`, and takes what it uses from `steps`. `known` is a point
/// at this rate to beat.
pub fn least_deadline(
    alone: &Alone,
    rate: &Rational,
    longest: usize,
    known: Option<Point>,
    steps: &mut u64,
    stop: &Stop,
) -> LeastDeadline {
    let spread = (1..=longest).filter_map(|frame| alone.in_frame(rate, frame));
    let mut best = known
        .into_iter()
        .chain(spread)
        .min_by_key(|point| point.deadline);
    for frame in 1..=longest {
        // No hop holds a packet for more than a frame, if it carries the rate at all.
        let ceiling = best
            .as_ref()
            .map_or((frame * alone.route.hops()) as u64, |best| {
                best.deadline - 1
            });
        let Some(counts) = alone
            .counts(rate, frame)
            .filter(|_| ceiling >= alone.route.min_deadline())
        else {
            continue;
        };
        if *steps == 0 || frame * alone.route.hops() > MOST_BINARIES || stop.is_due() {
            return LeastDeadline {
                best,
                least_up_to: frame - 1,
            };
        }
        let (program, hops) = program(alone, rate, frame, &counts, ceiling);
        let answer = solver::solve(program, None, *steps, stop);
        *steps = steps.saturating_sub(answer.steps);
        let mut is_confirmed = answer.is_final;
        if let Some((point, deadline)) = answer.best {
            let slots = hops
                .iter()
                .map(|hop| hop.read(&point).map(|(slot, _)| slot as u32).collect())
                .collect();
            let found = Some(Timetable { frame, slots })
                .filter(|found| is_free_of_interference(alone, found));
            let found = found.and_then(|found| found.at_rate(&alone.widths, rate));
            is_confirmed &= found
                .as_ref()
                .is_some_and(|found| found.deadline as f64 <= deadline.round());
            best = best
                .into_iter()
                .chain(found)
                .min_by_key(|point| point.deadline);
        }
        if !is_confirmed {
            return LeastDeadline {
                best,
                least_up_to: frame - 1,
            };
        }
    }
    LeastDeadline {
        best,
        least_up_to: longest,
    }
}

fn program(
    alone: &Alone,
    rate: &Rational,
    frame: usize,
    counts: &[usize],
    ceiling: u64,
) -> (Program, Vec<Activity>) {
    let (route, mut program) = (&alone.route, Program::default());
    let gap = ceiling + 1 - route.hops() as u64;
    let activity =
        |(hop, &least)| Activity::new(&mut program, &format!("h{hop}"), frame, 1, least, gap);
    let hops: Vec<Activity> = counts.iter().enumerate().map(activity).collect();
    for (clique, slot) in route
        .cliques()
        .flat_map(|clique| (0..frame).map(move |slot| (clique.clone(), slot)))
    {
        program.require(
            clique
                .iter()
                .flat_map(|&hop| times(1.0, &hops[hop].slots[slot])),
            AtMost,
            1.0,
        );
    }
    let rarest = (0..hops.len()).min_by_key(|&hop| counts[hop]).unwrap_or(0);
    hops[rarest].anchor(&mut program, route.reach > 0);

    let most = |width: &Rational| (width / rate).to_f64().min(gap.min(frame as u64) as f64);
    let limits: Vec<_> = hops.iter().zip(alone.widths.iter().map(most)).collect();
    let queues = Queues::new(&mut program, "f", &limits, ceiling as f64);
    let deadline = program.integer("deadline".into(), ceiling as f64);
    program.variables[deadline].cost = 1.0;
    program.require([(deadline, 1.0)], AtLeast, route.min_deadline() as f64);
    (0..frame).for_each(|slot| {
        program.require(queues.total(slot).chain([(deadline, -1.0)]), AtMost, 0.0)
    });
    (program, hops)
}

fn is_free_of_interference(alone: &Alone, timetable: &Timetable) -> bool {
    let slots = &timetable.slots;
    (0..slots.len()).all(|hop| {
        alone
            .route
            .rivals(hop)
            .all(|rival| slots[hop].iter().all(|slot| !slots[rival].contains(slot)))
    })
}
