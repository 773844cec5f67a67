//! The playing slot, and the queues of one flow in every slot.

use std::sync::Arc;
use std::time::Duration;

use super::answer::MethodAnswer;
use crate::model::{FlowId, Rational, Source, Stop};
use crate::queues::{Plan, Replay};
use crate::report::WorstCase;

/// Slots a second.
const SPEEDS: [u32; 11] = [1, 2, 4, 8, 16, 32, 64, 256, 1024, 4096, 16_384];
const DEFAULT_SPEED: usize = 3;
const SHORTEST_TICK: Duration = Duration::from_millis(50);
/// Queue sizes kept of a flow that never settles, or is slow to.
const MOST_SAMPLES: usize = 2_000_000;
/// Frames kept of a flow whose queue grows for ever.
const GROWING_FRAMES: usize = 64;
/// Queue sizes kept after the worst journey of a flow that is no fluid, which may take very long to
/// repeat.
const SAMPLES_AFTER_WORST: usize = 20_000;

pub struct Player {
    pub slot: u64,
    pub is_playing: bool,
    speed: usize,
    /// The part of a slot that has passed.
    partial: f64,
}

impl Player {
    pub fn new() -> Self {
        Self {
            slot: 0,
            is_playing: true,
            speed: DEFAULT_SPEED,
            partial: 0.0,
        }
    }

    pub fn slots_a_second(&self) -> u32 {
        SPEEDS[self.speed]
    }

    pub fn change_speed(&mut self, by: isize) {
        self.speed = self.speed.saturating_add_signed(by).min(SPEEDS.len() - 1);
    }

    /// The time between two frames of the screen.
    pub fn interval(&self) -> Duration {
        (Duration::from_secs(1) / self.slots_a_second()).max(SHORTEST_TICK)
    }

    pub fn advance(&mut self, time: Duration) {
        self.partial += time.as_secs_f64() * f64::from(self.slots_a_second());
        self.slot += self.partial as u64;
        self.partial = self.partial.fract();
    }

    pub fn pause_at(&mut self, slot: u64) {
        self.slot = slot;
        self.is_playing = false;
    }

    pub fn step(&mut self) {
        self.pause_at(self.slot + 1);
    }

    pub fn step_back(&mut self) {
        self.pause_at(self.slot.saturating_sub(1));
    }

    pub fn slot_in(&self, frame: usize) -> usize {
        (self.slot % frame as u64) as usize
    }
}

/// The exact replay from empty queues until it repeats, so its size does not grow with the
/// time played.
pub struct Trace {
    pub answer: Arc<MethodAnswer>,
    pub flow: FlowId,
    hops: usize,
    /// By slot, then by hop.
    queues: Vec<f64>,
    /// The last so many slots repeat for ever. Without that, the whole trace starts again.
    period: Option<usize>,
    pub case: WorstCase,
    pub peak: f64,
    /// The first slot with that peak.
    pub peak_slot: u64,
    pub hop_peaks: Vec<f64>,
}

impl Trace {
    pub fn new(answer: Arc<MethodAnswer>, flow: FlowId, stop: &Stop) -> Option<Self> {
        let plan = answer.plan()?;
        let frame = plan.frame();
        let source = &answer.network.flows[flow].source;
        let hops = answer.network.flows[flow].route.len();
        let case = WorstCase::new(plan, flow);
        let cycle = cycle_of_arrivals(source, frame);
        // A burst comes once, so arrivals repeat only after it.
        let first_to_repeat = if source.is_fluid() {
            0
        } else {
            case.start as usize + 1
        };
        let mut queues = Vec::new();
        let mut cycle_start = Vec::new();
        let mut period = None;
        let mut peak = 0.0;
        let mut peak_slot = 0;
        let mut hop_peaks = vec![0.0; hops];
        let slots = slots_to_keep(plan, flow, &case);
        let replay = Replay::new(plan, flow)?;
        for (slot, exact) in replay.take(slots).enumerate() {
            if slot % frame == 0 && stop.is_due() {
                return None;
            }
            if slot >= first_to_repeat && (slot - first_to_repeat) % cycle == 0 {
                if exact == cycle_start {
                    period = Some(cycle);
                    break;
                }
                cycle_start.clone_from(&exact);
            }
            queues.extend(exact.iter().map(Rational::to_f64));
            let now = &queues[slot * hops..];
            for (hop_peak, &queue) in hop_peaks.iter_mut().zip(now) {
                *hop_peak = f64::max(*hop_peak, queue);
            }
            let total: f64 = now.iter().sum();
            // Equal sums may differ in their last bits.
            if total > peak * (1.0 + 1e-12) {
                peak = total;
                peak_slot = slot as u64;
            }
        }
        Some(Self {
            answer,
            flow,
            hops,
            queues,
            period,
            case,
            peak,
            peak_slot,
            hop_peaks,
        })
    }

    /// The queue at each hop, after the slot's arrivals.
    pub fn at(&self, slot: u64) -> &[f64] {
        let kept = self.kept();
        let index = match self.period {
            Some(period) if slot >= kept => kept - period as u64 + (slot - kept) % period as u64,
            _ => slot % kept,
        };
        &self.queues[index as usize * self.hops..][..self.hops]
    }

    fn kept(&self) -> u64 {
        (self.queues.len() / self.hops) as u64
    }

    pub fn is_fluid(&self) -> bool {
        self.answer.network.flows[self.flow].source.is_fluid()
    }

    /// The slot in which the slowest packet is oldest. A fluid has its peak then.
    pub fn worst_slot(&self) -> u64 {
        if self.is_fluid() || self.case.slots == 0 {
            return self.peak_slot;
        }
        match self.period {
            Some(_) => self.case.slots - 1,
            // The journey may be longer than what is kept.
            None => self.case.slots.min(self.kept()) - 1,
        }
    }

    /// The slots that the oldest packet in the queues has been on its way.
    pub fn age_of_oldest(&self, slot: u64) -> u64 {
        let since_empty = if self.period.is_some() {
            slot
        } else {
            slot % self.kept()
        };
        self.case.age_of_oldest(self.total(slot), since_empty)
    }

    pub fn total(&self, slot: u64) -> f64 {
        self.at(slot).iter().sum()
    }
}

/// The slots after which both the schedule and the source do the same again.
fn cycle_of_arrivals(source: &Source, frame: usize) -> usize {
    let Some(period) = source.period() else {
        return frame;
    };
    // Batches with a period of a / b fall in the same slots every a slots. The numerator of
    // a / frame, in lowest terms, is the frames until the two agree.
    let frames = Rational::ratio(period.numerator().clone(), frame);
    let slots = Rational::from(frames.numerator().clone()) * Rational::from(frame);
    usize::try_from(slots.floor_u64()).unwrap_or(usize::MAX)
}

/// Whole frames where they fit, so that a trace that starts again keeps in step with the schedule.
fn slots_to_keep(plan: &Plan, id: FlowId, case: &WorstCase) -> usize {
    let flow = &plan.network().flows[id];
    let frame = plan.frame();
    let hops = flow.route.len();
    let most = MOST_SAMPLES / hops;
    if plan.worst_delay(id).is_none() {
        return most.min(frame * GROWING_FRAMES);
    }
    if flow.source.is_fluid() {
        return most;
    }
    let journey = case.slots.min(most as u64) as usize;
    let wanted = journey + SAMPLES_AFTER_WORST / hops;
    most.min(wanted.next_multiple_of(frame))
}
