//! A simulation of cells in words: what arrived, beside the share that the plan gives.

use super::cells;
use crate::model::Rational;
use crate::queues::Plan;
use crate::simulate::{FlowRun, Queueing, Simulation};

const NONE: &str = "-";

pub const NOTE: &str = "Tries fail independently here, so chance puts a flow's share on either \
    side of the planned one. Real losses come in runs and differ by channel. For a margin, plan \
    with a lower `pdr` or a higher `reliability`.";

pub fn queues(queueing: Queueing) -> &'static str {
    match queueing {
        Queueing::Sliced => "each packet held for its trip",
        Queueing::Shared => "one first-in first-out queue a link, and no holding for trips",
    }
}

/// What became of the packets, but for those that are not yet due.
pub fn summary(plan: &Plan, simulation: &Simulation) -> String {
    let (mut decided, mut arrived, mut late) = (0, 0, 0);
    for run in &simulation.flows {
        decided += run.tally.decided();
        arrived += run.tally.arrived();
        late += late_packets(plan, run);
    }
    let share = share_of(arrived, decided);
    let late = if late == 0 {
        "none".into()
    } else {
        late.to_string()
    };
    format!("{arrived} of {decided} packets arrived ({share}), {late} of them late")
}

/// `worst` heads the plan's worst delay.
pub fn headings(worst: &'static str) -> [&'static str; 10] {
    [
        "flow", "sent", "arrived", "planned", "late", "median", "greatest", worst, "deadline",
        "tries",
    ]
}

/// The cells under [`headings`].
pub fn row(plan: &Plan, run: &FlowRun, worst: String) -> [String; 10] {
    let network = plan.network();
    let flow = &network.flows[run.flow];
    let tally = &run.tally;
    let time = |slots: Option<u64>| slots.map_or(NONE.into(), |n| network.units.show_slots(n));
    [
        flow.name.clone(),
        tally.sent.to_string(),
        share_of(tally.arrived(), tally.decided()),
        cells::delivered(plan, run.flow),
        late_packets(plan, run).to_string(),
        time(tally.delays.percentile(50)),
        time(tally.delays.greatest()),
        worst,
        time(Some(flow.deadline)),
        tries_a_packet(plan, run),
    ]
}

fn late_packets(plan: &Plan, run: &FlowRun) -> u64 {
    let deadline = plan.network().flows[run.flow].deadline;
    run.tally.arrived() - run.tally.delays.within(deadline)
}

/// The mean that were used, and the cells of a trip.
fn tries_a_packet(plan: &Plan, run: &FlowRun) -> String {
    let Some(trips) = plan.trips(run.flow).filter(|_| run.tally.decided() > 0) else {
        return NONE.into();
    };
    let used: u64 = run.tally.tries.iter().sum();
    let cells: u32 = trips.tries().iter().sum();
    format!("{:.2} of {cells}", used as f64 / run.tally.decided() as f64)
}

fn share_of(part: u64, whole: u64) -> String {
    if whole == 0 {
        return NONE.into();
    }
    cells::reliability(&Rational::ratio(part, whole))
}
