//! The paper's Figure 2: the rates and deadlines that one flow can have together, alone on its
//! route.

use super::deadline::{LeastDeadline, least_deadline};
use crate::bounds::alone::{Alone, Point};
use crate::bounds::report::{self, Section};
use crate::model::text::count;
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
    /// At each rate tried for the frontier, no frame of up to this many slots does better.
    pub least_up_to: usize,
}

impl Region {
    /// The work is bounded, to about a second on a long route. When stopped, it returns what it
    /// has.
    pub fn new(network: &Network, id: FlowId, alone: &Alone, stop: &Stop) -> Self {
        let (flow, low, high) = (&network.flows[id], &alone.round_robin.rate, &alone.max_rate);
        let mut frontier: Vec<Point> = [alone.round_robin.clone()]
            .into_iter()
            .chain(alone.fastest())
            .collect();
        let mut solve = |rate: &Rational, steps: &mut u64| {
            let known = frontier
                .iter()
                .filter(|point| point.rate >= *rate)
                .map(|point| point.timetable.clone());
            let known = known.filter_map(|timetable| timetable.at_rate(&alone.widths, rate));
            let longer = (LONGEST_FRAME + 1..=LONGEST_SPREAD).take_while(|_| !stop.is_due());
            let known = known.chain(longer.filter_map(|frame| alone.in_frame(rate, frame)));
            let known = known.min_by_key(|point| (point.deadline, point.timetable.frame));
            let least = least_deadline(alone, rate, LONGEST_FRAME, known, steps, stop);
            frontier.extend(
                least
                    .best
                    .clone()
                    .map(|best| best.at_greatest_rate(&alone.widths)),
            );
            least
        };
        let at_own_rate = solve(&flow.rate, &mut { STEPS });
        let (mut steps, mut least_up_to) = (0, LONGEST_FRAME);
        for part in (1..=PARTS).rev().filter(|_| low < high) {
            steps += STEPS / PARTS as u64;
            let rate = low + (high - low) * Rational::ratio(part, PARTS);
            least_up_to = least_up_to.min(solve(&rate, &mut steps).least_up_to);
        }

        frontier
            .sort_by(|one, other| (one.deadline, &other.rate).cmp(&(other.deadline, &one.rate)));
        frontier.dedup_by(|later, kept| later.rate <= kept.rate);
        Self {
            rate: flow.rate.clone(),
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

    pub fn section(&self, network: &Network) -> Section {
        let slots = |slots| network.units.slots_in_words(slots);
        let mut section = Section::new("Its feasible region, alone on its route");
        for point in &self.frontier {
            let rate = report::rate(network, &point.rate);
            section.add(
                format!("within {}", slots(point.deadline)),
                format!("up to {rate}"),
                "Figure 2",
            );
        }
        let checked =
            |frames: usize| format!("no frame of up to {} does better", count(frames, "slot"));
        if self.deadline_optimal.rate < self.max_rate {
            section.add("at the rates tried", checked(self.least_up_to), "(31)");
        }
        let own = match &self.at_own_rate.best {
            Some(best) if best.deadline == self.min_deadline => {
                format!("{}, the least of all", slots(best.deadline))
            }
            Some(best) => format!(
                "{}; {}",
                slots(best.deadline),
                checked(self.at_own_rate.least_up_to)
            ),
            None if self.rate > self.max_rate => "none: the rate is over the greatest".into(),
            None => "no schedule was found".into(),
        };
        section.add("deadline at its own rate", own, "(31)");
        if let Some(best) = &self.at_own_rate.best {
            section.add(
                "  its schedule",
                report::schedule_in_words(&best.timetable),
                "",
            );
        }
        let demand = match &self.at_own_rate.best {
            Some(best) if best.deadline <= self.deadline => "inside the region",
            _ if self.rate > self.max_rate || self.deadline < self.min_deadline => {
                "outside the region"
            }
            _ => "beyond the schedules found, but not proved to be outside",
        };
        section.add("what it asks for", demand, "");
        section
    }
}
