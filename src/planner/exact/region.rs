//! The paper's Figure 2: the rates and deadlines that one flow can have together, alone on its
//! route.

use super::deadline::{LeastDeadline, least_deadline};
use crate::bounds::alone::{Alone, Point};
use crate::model::{FlowId, Network, Rational, Stop};

/// Program (31) is solved for frames of up to this many slots.
const LONGEST_FRAME: usize = 10;
/// Evenly spread schedules, which cost far less, are tried up to this many.
const LONGEST_SPREAD: usize = 40;
/// The parts into which the rates between the two corners are cut.
const PARTS: usize = 6;
/// The solver's budget at the flow's own rate, and again for the whole frontier.
const STEPS: u64 = 10_000_000;

/// Every point is met by its schedule, in exact arithmetic. So is any lower rate with any longer
/// deadline.
#[derive(Clone, Debug)]
pub struct Region {
    /// What the flow asks for.
    pub rate: Rational,
    pub deadline: u64,
    /// Nothing lies to the right of this rate, or under this deadline.
    pub max_rate: Rational,
    pub min_deadline: u64,
    /// Ordered round-robin (Theorem 2).
    pub deadline_optimal: Point,
    /// At `max_rate`, with the least deadline found. `None` if no schedule for that rate could be
    /// written out.
    pub throughput_optimal: Option<Point>,
    /// The corners of the staircase from one to the other, in rising order of both rate and
    /// deadline.
    pub frontier: Vec<Point>,
    /// Program (31) at the flow's own rate.
    pub at_own_rate: LeastDeadline,
    /// At each rate tried for the frontier, the solver found no frame of up to this many slots that
    /// does better. That is no proof.
    pub least_up_to: usize,
}

impl Region {
    /// `alone` must be that of flow `id`. The work is bounded, to about a second on a long route.
    /// When stopped, it returns what it has.
    pub fn new(network: &Network, id: FlowId, alone: &Alone, stop: &Stop) -> Self {
        let flow = &network.flows[id];
        let mut points = vec![alone.round_robin.clone()];
        points.extend(alone.fastest());
        let mut own_steps = STEPS;
        let at_own_rate = explore(alone, &flow.source.rate, &mut points, &mut own_steps, stop);

        let low = &alone.round_robin.rate;
        let high = &alone.max_rate;
        let mut least_up_to = LONGEST_FRAME;
        if low < high {
            // What one rate leaves of its steps goes to the next.
            let mut steps = 0;
            for part in (1..=PARTS).rev() {
                steps += STEPS / PARTS as u64;
                let rate = low + (high - low) * Rational::ratio(part, PARTS);
                let least = explore(alone, &rate, &mut points, &mut steps, stop);
                least_up_to = least_up_to.min(least.least_up_to);
            }
        }

        let frontier = staircase(points);
        Self {
            rate: flow.source.rate.clone(),
            deadline: flow.deadline,
            max_rate: high.clone(),
            min_deadline: alone.route.min_deadline(),
            deadline_optimal: alone.round_robin.clone(),
            throughput_optimal: frontier.last().filter(|point| point.rate == *high).cloned(),
            frontier,
            at_own_rate,
            least_up_to,
        }
    }
}

/// Looks for the least deadline at this rate, starting from the `points` that are known and from
/// evenly spread schedules. Adds the best to `points`, at the greatest rate that it allows.
fn explore(
    alone: &Alone,
    rate: &Rational,
    points: &mut Vec<Point>,
    steps: &mut u64,
    stop: &Stop,
) -> LeastDeadline {
    let mut known = Vec::new();
    for point in points.iter().filter(|point| point.rate >= *rate) {
        known.extend(point.schedule.clone().at_rate(&alone.widths, rate));
    }
    for frame in LONGEST_FRAME + 1..=LONGEST_SPREAD {
        if stop.is_due() {
            break;
        }
        known.extend(alone.in_frame(rate, frame));
    }
    let to_beat = known
        .into_iter()
        .min_by_key(|point| (point.deadline, point.schedule.frame));
    let least = least_deadline(alone, rate, LONGEST_FRAME, to_beat, steps, stop);
    if let Some(best) = &least.best {
        points.push(best.clone().at_greatest_rate(&alone.widths));
    }
    least
}

/// The points that no other matches in both rate and deadline, in rising order.
fn staircase(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|one, other| {
        let faster_first = other.rate.cmp(&one.rate);
        one.deadline.cmp(&other.deadline).then(faster_first)
    });
    points.dedup_by(|later, kept| later.rate <= kept.rate);
    points
}
