//! Sending random packets through a plan, and reading what became of them.

use std::time::Duration;

use super::{Error, ErrorKind, Number, Plan};
use crate::formats::simulation_json;
use crate::model::{FlowId, Stop};
use crate::report::simulation::{Simulated, service};
use crate::simulate::{self, FlowRun, Queueing, Settings};

/// How to simulate. The default is that of `ptss simulate`, and each method is one of its flags.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SimulationOptions {
    settings: Settings,
    time_limit: Option<Duration>,
}

impl SimulationOptions {
    /// Chooses how links keep the packets that wait.
    pub fn queues(mut self, queueing: Queueing) -> Self {
        self.settings.queueing = queueing;
        self
    }

    /// Seeds the traffic and the losses. One seed gives one result, on any number of cores.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Sets for how long the sources send, up to 10^15 slots.
    pub fn slots(mut self, slots: u64) -> Self {
        self.settings.slots = Some(slots);
        self
    }

    /// Ends the run after this long, with the figures so far.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.time_limit = Some(limit);
        self
    }
}

/// What became of random packets under a [`Plan`].
#[derive(Clone, Debug)]
pub struct Simulation {
    plan: Plan,
    simulation: simulate::Simulation,
}

/// What became of one flow's packets. Delays are in slots, and `None` if no packet arrived.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowSimulation {
    /// As in the file.
    pub name: String,
    /// For how long its source sent.
    pub slots: u64,
    /// The packets that it sent.
    pub sent: u64,
    /// Those that arrived. The others were lost, or still queued when the run gave up on them.
    pub arrived: u64,
    /// Those that used up a hop's tries. Under slices, none.
    pub lost: u64,
    /// Under cells, the share that the plan expects to arrive.
    pub reliability: Option<Number>,
    /// Under cells, the tries that its packets made at each hop.
    pub tries: Vec<u64>,
    /// Those that arrived within the deadline.
    pub on_time: u64,
    /// Those that were on their way when the run ended, and could still have been on time.
    pub not_yet_due: u64,
    /// Half of the packets that arrived took no longer.
    pub median_delay: Option<u64>,
    /// 99 in 100 of them took no longer.
    pub p99_delay: Option<u64>,
    /// None of them took longer.
    pub greatest_delay: Option<u64>,
    /// What no packet can pass. `None` for shared queues, and for a fluid that whole packets
    /// cannot keep to.
    pub guaranteed_delay: Option<u64>,
    /// The longest queue that it joined at any hop, in packets.
    pub greatest_queue: Number,
    /// Each delay with its number of packets, shortest first.
    pub delays: Vec<(u64, u64)>,
}

impl Plan {
    /// Sends whole packets at seeded random moments, as `ptss simulate` does. It fails only for a
    /// flow that may bring more than 10^12 packets in one slot.
    ///
    /// ```
    /// use ptss::{Network, Options, SimulationOptions};
    ///
    /// let network: Network = "
    /// capacity: 10
    /// links: [[a, b], [b, c]]
    /// flows: [{name: video, from: a, to: c, rate: 2, deadline: 10}]
    /// ".parse()?;
    /// let plan = network.plan(&Options::default()).plan().ok_or("no plan")?;
    /// let simulation = plan.simulate(&SimulationOptions::default().slots(1000))?;
    /// for flow in simulation.flows() {
    ///     assert_eq!(flow.on_time, flow.sent);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn simulate(&self, options: &SimulationOptions) -> Result<Simulation, Error> {
        let flows: Vec<FlowId> = self.plan.network().flow_ids().collect();
        let service = service(&self.plan);
        let stop = Stop::after(options.time_limit);
        let simulation = simulate::simulate(&service, &flows, &options.settings, &stop, &|_| {})
            .map_err(|error| Error::cannot(ErrorKind::Unsupported, "simulate", error))?;
        Ok(Simulation {
            plan: self.clone(),
            simulation,
        })
    }
}

impl Simulation {
    /// The enabled flows, in the order of the file.
    pub fn flows(&self) -> Vec<FlowSimulation> {
        let runs = self.simulation.flows.iter();
        runs.map(|run| self.flow(run)).collect()
    }

    /// What a reader must know of the figures, in words.
    pub fn notes(&self) -> Vec<String> {
        self.simulated().notes(&self.simulation.flows)
    }

    /// Whether the time limit ended the run early, so that it may not repeat.
    pub fn was_cut_short(&self) -> bool {
        self.simulation.cut_short
    }

    /// Everything, as `ptss simulate --json` prints it.
    pub fn to_json(&self) -> String {
        let document = simulation_json::document("guaranteed", self.simulated());
        // Writing to a string fails only for maps with keys that are not text, and it has none.
        serde_json::to_string(&document).unwrap_or_default()
    }

    fn simulated(&self) -> Simulated<'_> {
        Simulated {
            plan: &self.plan.plan,
            is_guaranteed: true,
            simulation: &self.simulation,
        }
    }

    fn flow(&self, run: &FlowRun) -> FlowSimulation {
        let simulated = self.simulated();
        let tally = &run.tally;
        FlowSimulation {
            name: simulated.flow(run).name.clone(),
            slots: run.slots,
            sent: tally.sent,
            arrived: tally.arrived(),
            lost: tally.lost,
            reliability: simulated
                .plan
                .reliability(run.flow)
                .as_ref()
                .map(Number::of),
            tries: tally.tries.clone(),
            on_time: simulated.on_time(run),
            not_yet_due: tally.not_yet_due,
            median_delay: tally.delays.percentile(50),
            p99_delay: tally.delays.percentile(99),
            greatest_delay: tally.delays.greatest(),
            guaranteed_delay: simulated.guaranteed_delay(run),
            greatest_queue: Number::of(&tally.greatest_queue()),
            delays: tally.delays.counts().collect(),
        }
    }
}
