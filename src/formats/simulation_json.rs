//! The JSON of `ptss simulate`.

use serde::Serialize;

use crate::model::Rational;
use crate::report::simulation::Simulated;
use crate::simulate::{FlowRun, Queueing};

#[derive(Serialize)]
pub struct Document<'a> {
    format: u32,
    verdict: &'a str,
    queues: &'static str,
    seed: u64,
    cut_short: bool,
    notes: Vec<String>,
    flows: Vec<Flow<'a>>,
}

#[derive(Serialize)]
struct Flow<'a> {
    name: &'a str,
    slots: u64,
    sent: u64,
    arrived: u64,
    on_time: u64,
    unfinished: u64,
    not_yet_due: u64,
    median_delay: Option<u64>,
    p99_delay: Option<u64>,
    greatest_delay: Option<u64>,
    guaranteed_delay: Option<u64>,
    worst_delay: Option<u64>,
    worst_delay_is_bound: bool,
    deadline: u64,
    within_limits: bool,
    greatest_queue: Rational,
    greatest_queues: &'a [Rational],
    delays: Vec<(u64, u64)>,
    #[serde(flatten)]
    losses: Option<Losses<'a>>,
}

/// Only under cells.
#[derive(Serialize)]
struct Losses<'a> {
    lost: u64,
    reliability: Option<Rational>,
    tries: &'a [u64],
}

/// `verdict` is the name of the plan's.
pub fn document<'a>(verdict: &'a str, simulated: Simulated<'a>) -> Document<'a> {
    let simulation = simulated.simulation;
    let runs = &simulation.flows;
    Document {
        format: 1,
        verdict,
        queues: match simulation.queueing {
            Queueing::Sliced => "sliced",
            Queueing::Shared => "shared",
        },
        seed: simulation.seed,
        cut_short: simulation.cut_short,
        notes: simulated.notes(runs),
        flows: runs.iter().map(|run| flow(simulated, run)).collect(),
    }
}

fn flow<'a>(simulated: Simulated<'a>, run: &'a FlowRun) -> Flow<'a> {
    let tally = &run.tally;
    Flow {
        name: &simulated.flow(run).name,
        slots: run.slots,
        sent: tally.sent,
        arrived: tally.arrived(),
        on_time: simulated.on_time(run),
        unfinished: tally.unfinished(),
        not_yet_due: tally.not_yet_due,
        median_delay: tally.delays.percentile(50),
        p99_delay: tally.delays.percentile(99),
        greatest_delay: tally.delays.greatest(),
        guaranteed_delay: simulated.guaranteed_delay(run),
        worst_delay: simulated.plan.worst_delay(run.flow),
        worst_delay_is_bound: simulated.plan.delay_is_bound(run.flow),
        deadline: simulated.flow(run).deadline,
        within_limits: run.keeps_to_limits,
        greatest_queue: tally.greatest_queue(),
        greatest_queues: &tally.queues,
        delays: tally.delays.counts().collect(),
        losses: simulated.has_cells().then(|| Losses {
            lost: tally.lost,
            reliability: simulated.plan.reliability(run.flow),
            tries: &tally.tries,
        }),
    }
}
