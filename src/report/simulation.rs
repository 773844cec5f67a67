//! A simulation in words, beside what the verifier says of the same plan.

use super::cells;
use crate::model::text::{count, list, percent, rough_percent};
use crate::model::{self, Flow, Rational, Units};
use crate::queues::Plan;
use crate::simulate::{FlowRun, Queueing, Service, Simulation};

/// With fewer packets, a 99th percentile is only the greatest delay.
const FEW_PACKETS: u64 = 100;
/// The flows that a note names.
const MOST_NAMES: usize = 5;
const ABOUT_LOSSES: &str = "Tries fail independently here, so chance puts a flow's share on \
    either side of the planned one. Real losses come in runs and differ by channel. For a margin, \
    plan with a lower `pdr` or a higher `reliability`.";

/// A simulation with the plan that it ran.
#[derive(Clone, Copy)]
pub struct Simulated<'a> {
    pub plan: &'a Plan,
    pub is_guaranteed: bool,
    pub simulation: &'a Simulation,
}

/// A row of a histogram.
pub struct Bar {
    pub delays: String,
    /// Against the longest bar, from 0 to 1.
    pub length: f64,
    /// Of the packets that arrived.
    pub share: String,
    pub is_late: bool,
}

impl Bar {
    /// Its length where the longest has `room` cells. One packet is enough to show.
    pub fn cells(&self, room: usize) -> usize {
        (self.length * room as f64).ceil() as usize
    }
}

/// The parts of a plan that the simulator may see.
pub fn service(plan: &Plan) -> Service<'_> {
    Service::new(plan.network(), plan.schedule(), plan.paths())
}

/// In at most five columns.
fn short_percent(share: f64) -> String {
    if share > 0.0 && share < 0.001 {
        return "<0.1%".into();
    }
    rough_percent(share)
}

impl<'a> Simulated<'a> {
    pub fn flow(&self, run: &FlowRun) -> &'a Flow {
        &self.plan.network().flows[run.flow]
    }

    pub fn has_cells(&self) -> bool {
        self.plan.network().service == model::Service::Cells
    }

    /// How the packets waited.
    pub fn queues(&self) -> &'static str {
        match self.simulation.queueing {
            Queueing::Sliced if self.has_cells() => "each packet held for its trip",
            Queueing::Shared if self.has_cells() => {
                "one first-in first-out queue a link, and no holding for trips"
            }
            Queueing::Sliced => "a queue and a slice for each flow",
            Queueing::Shared => "one first-in first-out queue a link",
        }
    }

    /// Of the table of [`RunColumn`](super::tables::RunColumn)s.
    pub fn title(&self) -> &'static str {
        match (self.has_cells(), self.units().slot.is_some()) {
            (true, true) => "Flows (tries are the mean that a packet used, of its trip's)",
            (true, false) => {
                "Flows (delays are in slots, and tries the mean that a packet used, of its trip's)"
            }
            (false, true) => "Flows (the greatest queue is in packets)",
            (false, false) => "Flows (delays are in slots, and the greatest queue in packets)",
        }
    }

    pub fn on_time(&self, run: &FlowRun) -> u64 {
        run.tally.delays.within(self.flow(run).deadline)
    }

    /// The delay that no packet of this run can pass, if there is such a guarantee.
    pub fn guaranteed_delay(&self, run: &FlowRun) -> Option<u64> {
        let is_sliced = self.simulation.queueing == Queueing::Sliced;
        if !self.is_guaranteed || !is_sliced || !run.keeps_to_limits {
            return None;
        }
        self.plan.worst_delay(run.flow)
    }

    /// What became of all packets.
    pub fn summary(&self) -> String {
        let mut decided = Rational::ZERO;
        let mut arrived = Rational::ZERO;
        let mut on_time = Rational::ZERO;
        let mut not_yet_due = Rational::ZERO;
        for run in &self.simulation.flows {
            decided += &run.tally.decided().into();
            arrived += &run.tally.arrived().into();
            on_time += &self.on_time(run).into();
            not_yet_due += &run.tally.not_yet_due.into();
        }
        if decided.is_zero() && not_yet_due.is_zero() {
            return "no packet was sent".into();
        }
        if decided.is_zero() {
            return format!("all {not_yet_due} packets were not yet due");
        }
        let mut words = if self.has_cells() {
            let share = cells::reliability(&(&arrived / &decided));
            let late = &arrived - on_time;
            let late = if late.is_zero() {
                "none".into()
            } else {
                late.to_string()
            };
            format!("{arrived} of {decided} packets arrived ({share}), {late} of them late")
        } else {
            let share = percent(&(&on_time / &decided));
            format!("{on_time} of {decided} packets were on time ({share})")
        };
        if !not_yet_due.is_zero() {
            words += &format!(", and {not_yet_due} more were not yet due");
        }
        words
    }

    /// The flow whose slowest packet came nearest to its deadline, or passed it furthest.
    pub fn tightest(&self) -> Option<&'a FlowRun> {
        let part_of_deadline = |run: &&FlowRun| {
            let greatest = run.tally.delays.greatest()?;
            Some(Rational::ratio(greatest, self.flow(run).deadline))
        };
        // Of equals, the first in the file.
        let runs = self.simulation.flows.iter().rev();
        runs.max_by_key(part_of_deadline)
    }

    /// At most `most` bars, shortest delays first.
    pub fn histogram(&self, run: &FlowRun, most: usize) -> Vec<Bar> {
        let deadline = self.flow(run).deadline;
        let bins = run.tally.delays.bins(most, deadline);
        let longest = bins.iter().map(|bin| bin.packets).max().unwrap_or(1);
        let arrived = run.tally.arrived();
        let mut bars = Vec::new();
        for bin in bins {
            let mut delays = self.time(bin.first);
            if bin.last > bin.first {
                delays += &format!(" to {}", self.time(bin.last));
            }
            bars.push(Bar {
                delays,
                length: bin.packets as f64 / longest as f64,
                share: short_percent(bin.packets as f64 / arrived as f64),
                is_late: bin.first > deadline,
            });
        }
        bars
    }

    /// What a reader must know of the figures of these runs.
    pub fn notes(&self, runs: &[FlowRun]) -> Vec<String> {
        let mut notes = Vec::new();
        if self.simulation.queueing == Queueing::Shared {
            notes.push("This is no guarantee: other moments may give longer delays.".into());
        }
        if !self.is_guaranteed {
            notes.push("This plan is not guaranteed. Interference is not simulated.".into());
        }
        if self.has_cells() {
            notes.push(ABOUT_LOSSES.into());
        }
        let mut note = |applies: fn(&FlowRun) -> bool, lead: &str, words: &str| {
            let concerned = runs.iter().filter(|run| applies(run));
            let names: Vec<&str> = concerned.map(|run| self.flow(run).name.as_str()).collect();
            if !names.is_empty() {
                notes.push(format!("{lead}{}: {words}", list(names, MOST_NAMES)));
            }
        };
        note(
            |run| !run.keeps_to_limits,
            "* ",
            "the guarantee is for a fluid, and does not cover these evenly spaced whole packets. \
             Give a `period`, or a `burst` of a packet or more.",
        );
        note(
            |run| run.overflowed,
            "",
            "sending stopped early, with more packets than can be kept track of.",
        );
        note(
            |run| run.tally.unfinished() > run.tally.not_yet_due,
            "",
            "some packets were still queued when the run gave up on them. They do not count as on \
             time, and the delays leave them out.",
        );
        note(
            |run| run.tally.not_yet_due > 0,
            "",
            "some packets were on their way and not yet due when the run ended. The shares and \
             the delays leave them out.",
        );
        note(
            has_few_packets,
            "",
            &format!(
                "fewer than {}, which says little of rare delays.",
                count(FEW_PACKETS, "packet")
            ),
        );
        notes
    }

    pub fn units(&self) -> &'a Units {
        &self.plan.network().units
    }

    fn time(&self, slots: u64) -> String {
        self.units().show_slots(slots)
    }
}

/// Too few to say much of rare delays.
pub fn has_few_packets(run: &FlowRun) -> bool {
    run.tally.decided() < FEW_PACKETS
}
