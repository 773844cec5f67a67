//! The playing slot, and the queues of one flow in every slot.

use std::sync::Arc;
use std::time::Duration;

use super::answer::MethodAnswer;
use crate::model::{FlowId, Rational, Stop};
use crate::queues::Replay;

/// Slots a second.
const SPEEDS: [u32; 11] = [1, 2, 4, 8, 16, 32, 64, 256, 1024, 4096, 16_384];
const DEFAULT_SPEED: usize = 3;
const SHORTEST_TICK: Duration = Duration::from_millis(50);
/// Queue sizes kept of a flow that never settles, or is slow to.
const MOST_SAMPLES: usize = 2_000_000;
/// Frames kept of a flow whose queue grows for ever.
const GROWING_FRAMES: usize = 64;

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

/// The exact replay from empty queues until a frame repeats, so its size does not grow with the
/// time played.
pub struct Trace {
    pub answer: Arc<MethodAnswer>,
    pub flow: FlowId,
    hops: usize,
    /// By slot, then by hop.
    queues: Vec<f64>,
    /// The last so many slots repeat for ever: a frame, or else the whole trace starts again.
    period: usize,
    pub peak: f64,
    /// The first slot with that peak.
    pub worst_slot: u64,
    pub hop_peaks: Vec<f64>,
}

impl Trace {
    pub fn new(answer: Arc<MethodAnswer>, flow: FlowId, stop: &Stop) -> Option<Self> {
        let plan = answer.plan()?;
        let frame = plan.frame();
        let hops = answer.network.flows[flow].route.len();
        let most = if plan.worst_delay(flow).is_some() {
            usize::MAX
        } else {
            frame * GROWING_FRAMES
        };
        let mut queues = Vec::new();
        let mut frame_start = Vec::new();
        let mut period = None;
        let mut peak = 0.0;
        let mut worst_slot = 0;
        let mut hop_peaks = vec![0.0; hops];
        let slots = most.min(MOST_SAMPLES / hops);
        let replay = Replay::new(plan, flow);
        for (slot, exact) in replay.take(slots).enumerate() {
            if slot % frame == 0 {
                if stop.is_due() {
                    return None;
                }
                if exact == frame_start {
                    period = Some(frame);
                    break;
                }
                frame_start.clone_from(&exact);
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
                worst_slot = slot as u64;
            }
        }
        let period = period.unwrap_or(queues.len() / hops);
        Some(Self {
            answer,
            flow,
            hops,
            queues,
            period,
            peak,
            worst_slot,
            hop_peaks,
        })
    }

    /// The queue at each hop, after the slot's arrivals.
    pub fn at(&self, slot: u64) -> &[f64] {
        let settled = (self.queues.len() / self.hops - self.period) as u64;
        let index = if slot < settled {
            slot
        } else {
            settled + (slot - settled) % self.period as u64
        };
        &self.queues[index as usize * self.hops..][..self.hops]
    }

    pub fn total(&self, slot: u64) -> f64 {
        self.at(slot).iter().sum()
    }
}
