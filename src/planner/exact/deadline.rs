//! Program (31): the least deadline of one flow alone on its route, at a given rate and with given
//! slices.

use super::program::Relation::{AtLeast, AtMost};
use super::program::{Program, times};
use super::solver;
use super::traffic::{Activity, Queues, Sender};
use crate::bounds::alone::{Alone, Point, Route, RouteSchedule};
use crate::model::{Rational, Stop};

/// Hops times slots. Longer frames are left open.
const MOST_BINARIES: usize = 240;

#[derive(Clone, Debug)]
pub struct LeastDeadline {
    /// The best schedule known. Its deadline comes from the exact replay. `None` if none carries
    /// the rate.
    pub best: Option<Point>,
    /// The solver found no frame of up to this many slots that does better. That is no proof.
    pub least_up_to: usize,
}

/// Tries each frame length up to `longest`, and takes what it uses from `steps`. `known` is a point
/// at this rate, which is positive, to beat.
///
/// Each length that could do better costs one run of the solver. It ends at the first length that
/// the solver does not settle.
pub fn least_deadline(
    alone: &Alone,
    rate: &Rational,
    longest: usize,
    known: Option<Point>,
    steps: &mut u64,
    stop: &Stop,
) -> LeastDeadline {
    let mut least = LeastDeadline {
        best: known,
        least_up_to: 0,
    };
    for spread in (1..=longest).filter_map(|frame| alone.in_frame(rate, frame)) {
        least.offer(spread);
    }
    for frame in 1..=longest {
        if !least.settle(alone, rate, frame, steps, stop) {
            break;
        }
        least.least_up_to = frame;
    }
    least
}

impl LeastDeadline {
    fn offer(&mut self, point: Point) {
        if self
            .best
            .as_ref()
            .is_none_or(|best| point.deadline < best.deadline)
        {
            self.best = Some(point);
        }
    }

    /// Looks for a better schedule of this length. Returns whether none is left to find.
    fn settle(
        &mut self,
        alone: &Alone,
        rate: &Rational,
        frame: usize,
        steps: &mut u64,
        stop: &Stop,
    ) -> bool {
        let hop_slots = frame * alone.route.hops();
        let ceiling = match &self.best {
            Some(best) => best.deadline - 1,
            // No hop holds a packet for more than a frame, if it carries the rate at all.
            None => hop_slots as u64,
        };
        if ceiling < alone.route.min_deadline() {
            return true;
        }
        let Some(counts) = alone.counts(rate, frame) else {
            return true;
        };
        if *steps == 0 || hop_slots > MOST_BINARIES || stop.is_due() {
            return false;
        }
        let (program, hops) = program(alone, rate, frame, &counts, ceiling);
        let report = solver::solve(program, None, *steps, stop);
        *steps = steps.saturating_sub(report.steps);
        let Some(solution) = report.best else {
            return report.is_final;
        };
        let schedule = read_schedule(&hops, frame, &solution.values);
        if !is_free_of_interference(&alone.route, &schedule) {
            return false;
        }
        let Some(point) = schedule.at_rate(&alone.widths, rate) else {
            return false;
        };
        // A schedule that is on time only within the solver's tolerance may hide a true one.
        let is_confirmed = point.deadline as f64 <= solution.cost.round();
        self.offer(point);
        report.is_final && is_confirmed
    }
}

/// Program (31) for one frame length, with the variables of each hop. `counts` are the hops' least
/// activations, and `ceiling` is the longest deadline of interest, at least Theorem 2's.
///
/// It has one binary and two real variables for each hop and slot.
fn program(
    alone: &Alone,
    rate: &Rational,
    frame: usize,
    counts: &[usize],
    ceiling: u64,
) -> (Program, Vec<Activity>) {
    let route = &alone.route;
    let mut program = Program::default();
    let gap = ceiling + 1 - route.hops() as u64;
    let mut hops = Vec::new();
    for (hop, &least) in counts.iter().enumerate() {
        let name = format!("h{hop}");
        hops.push(Activity::new(&mut program, &name, frame, 1, least, gap));
    }
    for clique in route.cliques() {
        for slot in 0..frame {
            let active = clique
                .iter()
                .flat_map(|&hop| times(1.0, &hops[hop].slots[slot]));
            program.require(active, AtMost, 1.0);
        }
    }
    let rarest = (0..hops.len()).min_by_key(|&hop| counts[hop]).unwrap_or(0);
    let has_rival = route.rivals(rarest).next().is_some();
    hops[rarest].start_the_frame(&mut program, has_rival);

    // No hop has to send more at once than the arrivals of a frame, or of the longest gap.
    let useful = gap.min(frame as u64) as f64;
    let mut senders = Vec::new();
    for (activity, width) in hops.iter().zip(&alone.widths) {
        let most = (width / rate).to_f64().min(useful);
        senders.push(Sender { activity, most });
    }
    let queues = Queues::new(&mut program, "f", &senders, ceiling as f64);
    let deadline = program.integer("deadline".into(), ceiling as f64);
    program.variables[deadline].cost = 1.0;
    program.require([(deadline, 1.0)], AtLeast, route.min_deadline() as f64);
    for slot in 0..frame {
        program.require(queues.total(slot).chain([(deadline, -1.0)]), AtMost, 0.0);
    }
    (program, hops)
}

fn read_schedule(hops: &[Activity], frame: usize, values: &[f64]) -> RouteSchedule {
    let slots_of = |hop: &Activity| hop.read(values).map(|(slot, _)| slot as u32).collect();
    RouteSchedule {
        frame,
        slots: hops.iter().map(slots_of).collect(),
    }
}

fn is_free_of_interference(route: &Route, schedule: &RouteSchedule) -> bool {
    let slots = &schedule.slots;
    for hop in 0..slots.len() {
        for rival in route.rivals(hop) {
            if slots[hop].iter().any(|slot| slots[rival].contains(slot)) {
                return false;
            }
        }
    }
    true
}
