//! A simulation from start to end: which flows run together, and for how long.
//!
//! Sliced flows never meet, so each has a run of its own, as long as it needs. Flows in shared
//! queues have one run together, and so have those of cells. Lengths count steps and not time, so
//! results repeat.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use rayon::prelude::*;

use super::arrivals::{self, Arrivals, TooManyPackets};
use super::cells::Radios;
use super::engine::{Engine, Player};
use super::ledger::Tally;
use super::service::{Queueing, Service};
use crate::model::{FlowId, Stop};

/// The longest run. Slots stay exact for readers of JSON that use floats.
pub const MOST_SLOTS: u64 = 1_000_000_000_000_000;
/// A run of the default length ends once each flow has sent in so many slots...
const ENOUGH_SENDINGS: u64 = 10_000;
/// ...or once all runs together have taken so many steps, which is about a second.
const STEPS: u64 = 2_000_000;
/// The share of one run, however many there are.
const LEAST_STEPS: u64 = 200;
/// Following the last packets may take this many times the steps that sending had.
const FOLLOWING: u64 = 4;
/// Between two looks at the clock and the progress.
const STEPS_A_LOOK: u64 = 4096;
/// The parts of one run's progress.
const TICKS: u64 = 1000;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub queueing: Queueing,
    pub seed: u64,
    /// For how long the sources send. `None` for the default length.
    pub slots: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Simulation {
    pub queueing: Queueing,
    pub seed: u64,
    /// In the order asked for.
    pub flows: Vec<FlowRun>,
    pub cut_short: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FlowRun {
    pub flow: FlowId,
    /// For how long its source sent.
    pub slots: u64,
    /// The source stopped early, because the queues held more than can be kept track of.
    pub overflowed: bool,
    /// Its packets kept to the source's limits, so what is guaranteed of the source covers them.
    pub keeps_to_limits: bool,
    pub tally: Tally,
}

/// Sends random traffic through the service, and tells what became of that of `flows`.
/// `on_progress` hears what share is done, from 0 to 1.
pub fn simulate(
    service: &Service,
    flows: &[FlowId],
    settings: &Settings,
    stop: &Stop,
    on_progress: &(dyn Fn(f64) + Sync),
) -> Result<Simulation, TooManyPackets> {
    let network = service.network;
    let run_alone = settings.queueing == Queueing::Sliced && !service.has_cells();
    let runs = if run_alone {
        arrivals::check_counts(network, flows.iter().copied())?;
        flows.len().max(1) as u64
    } else {
        arrivals::check_counts(network, network.flow_ids())?;
        1
    };
    let runner = Runner {
        service,
        settings,
        stop,
        on_progress,
        runs,
        budget: (STEPS / runs).max(LEAST_STEPS),
        ticks: AtomicU64::new(0),
    };
    let flows = if run_alone {
        flows.par_iter().map(|&flow| runner.alone(flow)).collect()
    } else if service.has_cells() {
        runner.together(
            Radios::new(service, settings.queueing, settings.seed),
            flows,
        )
    } else {
        runner.together(runner.shared_engine(), flows)
    };
    Ok(Simulation {
        queueing: settings.queueing,
        seed: settings.seed,
        flows,
        cut_short: stop.cut_short(),
    })
}

struct Runner<'a> {
    service: &'a Service<'a>,
    settings: &'a Settings,
    stop: &'a Stop,
    on_progress: &'a (dyn Fn(f64) + Sync),
    runs: u64,
    /// The steps of one run of the default length.
    budget: u64,
    /// The progress of all runs.
    ticks: AtomicU64,
}

/// How the sources of a run stopped.
#[derive(Clone, Copy)]
struct Ending {
    slots: u64,
    overflowed: bool,
}

impl Runner<'_> {
    fn alone(&self, flow: FlowId) -> FlowRun {
        let sources = vec![self.arrivals(flow)];
        let mut engine = Engine::new(self.service.sliced(flow), sources, self.lots());
        let ending = self.send(&mut engine, vec![0]);
        self.follow(&mut engine);
        let tally = self.tallies(engine, &[flow]).swap_remove(0);
        self.result(flow, ending, tally)
    }

    fn shared_engine(&self) -> Engine<'_> {
        let all = self.service.network.flow_ids();
        let sources = all.map(|flow| self.arrivals(flow)).collect();
        Engine::new(self.service.shared(), sources, self.lots())
    }

    /// All flows send, since they fill the queues that the `watched` ones wait in.
    fn together(&self, mut engine: impl Player, watched: &[FlowId]) -> Vec<FlowRun> {
        let places = watched.iter().map(|flow| flow.index()).collect();
        let ending = self.send(&mut engine, places);
        self.follow(&mut engine);
        let all: Vec<FlowId> = self.service.network.flow_ids().collect();
        let tallies = self.tallies(engine, &all);
        let result = |&flow: &FlowId| self.result(flow, ending, tallies[flow].clone());
        watched.iter().map(result).collect()
    }

    /// Plays while the sources send. `wanting` are the flows that need enough packets.
    fn send(&self, engine: &mut impl Player, mut wanting: Vec<usize>) -> Ending {
        let last = self.settings.slots.unwrap_or(MOST_SLOTS).min(MOST_SLOTS);
        let mut ending = Ending {
            slots: last,
            overflowed: false,
        };
        let mut next_look = 0;
        let mut ticks = 0;
        while let Some(slot) = engine.next_slot()
            && slot < last
        {
            if engine.steps() >= next_look {
                next_look = engine.steps() + STEPS_A_LOOK;
                self.advance(&mut ticks, self.share_done(engine, slot));
                if self.stop.is_due() {
                    ending.slots = slot;
                    break;
                }
            }
            engine.play(slot);
            while let Some(&flow) = wanting.last()
                && engine.sendings(flow) >= ENOUGH_SENDINGS
            {
                wanting.pop();
            }
            let has_enough = wanting.is_empty() || engine.steps() >= self.budget;
            ending.overflowed = engine.is_full();
            if ending.overflowed || (self.settings.slots.is_none() && has_enough) {
                ending.slots = slot + 1;
                break;
            }
        }
        self.advance(&mut ticks, 1.0);
        ending
    }

    /// Plays until the queues are empty. It gives up only on those that would take very long.
    fn follow(&self, engine: &mut impl Player) {
        engine.silence_sources();
        let most_steps = engine.steps() + FOLLOWING * engine.steps().max(self.budget);
        let mut next_look = 0;
        while let Some(slot) = engine.next_slot()
            && engine.steps() < most_steps
        {
            if engine.steps() >= next_look {
                next_look = engine.steps() + STEPS_A_LOOK;
                if self.stop.is_due() {
                    return;
                }
            }
            engine.play(slot);
        }
    }

    /// Of the run's `flows`, when it has ended.
    fn tallies(&self, engine: impl Player, flows: &[FlowId]) -> Vec<Tally> {
        // If nothing more would happen, what still waits never arrives.
        let Some(next_slot) = engine.next_slot() else {
            return engine.into_tallies();
        };
        let all_waiting = engine.all_waiting();
        let mut tallies = engine.into_tallies();
        for waiting in all_waiting {
            let deadline = self.service.network.flows[flows[waiting.flow]].deadline;
            if next_slot < waiting.arrival + deadline {
                tallies[waiting.flow].not_yet_due += waiting.packets;
            }
        }
        tallies
    }

    fn share_done(&self, engine: &impl Player, slot: u64) -> f64 {
        match self.settings.slots {
            Some(slots) => slot as f64 / slots as f64,
            None => engine.steps() as f64 / self.budget as f64,
        }
    }

    /// One run has come from its `ticks` to this share.
    fn advance(&self, ticks: &mut u64, share: f64) {
        let reached = (share.min(1.0) * TICKS as f64) as u64;
        let gain = reached.saturating_sub(*ticks);
        *ticks += gain;
        let total = self.ticks.fetch_add(gain, Ordering::Relaxed) + gain;
        (self.on_progress)(total as f64 / (self.runs * TICKS) as f64);
    }

    fn arrivals(&self, id: FlowId) -> Arrivals {
        let flow = &self.service.network.flows[id];
        let rng = arrivals::rng_of(&flow.name, self.settings.seed);
        Arrivals::new(&flow.source, self.service.frame, rng)
    }

    fn lots(&self) -> Rng {
        Rng::with_seed(self.settings.seed)
    }

    fn result(&self, flow: FlowId, ending: Ending, tally: Tally) -> FlowRun {
        let source = &self.service.network.flows[flow].source;
        FlowRun {
            flow,
            slots: ending.slots,
            overflowed: ending.overflowed,
            keeps_to_limits: self.service.has_cells() || arrivals::keeps_to_limits(source),
            tally,
        }
    }
}
