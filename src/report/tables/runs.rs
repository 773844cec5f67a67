//! The table of a simulation: what became of each flow's packets.

use crate::model::Rational;
use crate::model::text::percent;
use crate::report::cells;
use crate::report::plan::at_most;
use crate::report::simulation::Simulated;
use crate::simulate::{FlowRun, Queueing};

#[derive(Clone, Copy)]
pub enum RunColumn {
    Name,
    Sent,
    Arrived,
    ShareArrived,
    SharePlanned,
    OnTime,
    Late,
    Median,
    Percentile99,
    Greatest,
    /// The plan's.
    WorstDelay,
    Deadline,
    Queue,
    /// The mean that were used, and the cells of a trip.
    Tries,
}

impl RunColumn {
    pub fn all(simulated: Simulated) -> [Self; 10] {
        use RunColumn::*;
        if simulated.has_cells() {
            [
                Name,
                Sent,
                ShareArrived,
                SharePlanned,
                Late,
                Median,
                Greatest,
                WorstDelay,
                Deadline,
                Tries,
            ]
        } else {
            [
                Name,
                Sent,
                Arrived,
                OnTime,
                Median,
                Percentile99,
                Greatest,
                WorstDelay,
                Deadline,
                Queue,
            ]
        }
    }

    pub fn heading(self, simulated: Simulated) -> &'static str {
        match self {
            Self::Name => "flow",
            Self::Sent => "sent",
            Self::Arrived | Self::ShareArrived => "arrived",
            Self::SharePlanned => "planned",
            Self::OnTime => "on time",
            Self::Late => "late",
            Self::Median => "median",
            Self::Percentile99 => "99%",
            Self::Greatest => "greatest",
            Self::WorstDelay => match simulated.simulation.queueing {
                Queueing::Shared if simulated.has_cells() => "worst if held",
                Queueing::Shared => "worst if sliced",
                Queueing::Sliced if simulated.is_guaranteed => "guaranteed",
                Queueing::Sliced => "worst case",
            },
            Self::Deadline => "deadline",
            Self::Queue => "queue",
            Self::Tries => "tries",
        }
    }

    pub fn text(self, simulated: Simulated, run: &FlowRun) -> String {
        self.figure(simulated, run).unwrap_or_else(|| "-".into())
    }

    fn figure(self, simulated: Simulated, run: &FlowRun) -> Option<String> {
        let (plan, tally) = (simulated.plan, &run.tally);
        let time = |slots| simulated.units().show_slots(slots);
        let share = |part| (tally.decided() > 0).then(|| Rational::ratio(part, tally.decided()));
        Some(match self {
            Self::Name => simulated.flow(run).name.clone(),
            Self::Sent => tally.sent.to_string(),
            Self::Arrived => tally.arrived().to_string(),
            Self::ShareArrived => cells::reliability(&share(tally.arrived())?),
            Self::SharePlanned => cells::delivered(plan, run.flow),
            Self::OnTime => percent(&share(simulated.on_time(run))?),
            Self::Late => (tally.arrived() - simulated.on_time(run)).to_string(),
            Self::Median => time(tally.delays.percentile(50)?),
            Self::Percentile99 => time(tally.delays.percentile(99)?),
            Self::Greatest => time(tally.delays.greatest()?),
            Self::WorstDelay => {
                let Some(slots) = plan.worst_delay(run.flow) else {
                    return Some("unbounded".into());
                };
                let mark = if run.keeps_to_limits { "" } else { " *" };
                format!(
                    "{}{}{mark}",
                    at_most(plan.delay_is_bound(run.flow)),
                    time(slots)
                )
            }
            Self::Deadline => time(simulated.flow(run).deadline),
            Self::Queue => tally.greatest_queue().rounded(),
            Self::Tries => {
                let used = share(tally.tries.iter().sum())?.to_f64();
                let cells: u32 = plan.trips(run.flow)?.tries().iter().sum();
                format!("{used:.2} of {cells}")
            }
        })
    }
}
