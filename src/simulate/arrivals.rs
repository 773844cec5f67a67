//! Random traffic that keeps to a source's limits.
//!
//! Batches fall due at least a period apart, which is all that a periodic source may do. A source
//! with no period has batches of one packet. A burst is made by holding traffic back and letting it
//! go at once: if no more than `burst` is ever held, no window gains more than `burst`.

use fastrand::Rng;

use crate::model::{FlowId, Network, Rational, Source};

/// The share of its time that a source pauses, at most. Each pause moves it to a random place in
/// the frame. Without them, a period of whole frames would meet the same delay every time.
const PAUSED_SHARE: f64 = 0.02;
/// Packets in one slot. More could overflow the counts.
const MOST_AT_ONCE: u64 = 1_000_000_000_000;

#[derive(Clone, Debug, thiserror::Error)]
#[error("flow `{0}` may bring more than 10^12 packets in one slot")]
pub struct TooManyPackets(String);

/// Batches of one size that join the first hop's queue in one slot.
#[derive(Clone, Debug)]
pub struct Arrival {
    pub slot: u64,
    pub batches: u64,
    /// Of each batch, in packets.
    pub size: Rational,
}

impl Arrival {
    /// What is left over after the full packets is one short packet.
    pub fn packets_a_batch(&self) -> u64 {
        self.size.ceil_u64()
    }
}

pub struct Arrivals {
    rng: Rng,
    frame: u64,
    batch: Rational,
    period: Rational,
    /// The whole batches that may be held back.
    most_batches_held: u64,
    /// Where the burst is less than a batch: the packets of one that may wait for the next.
    most_packets_held: u64,
    packets_held: u64,
    /// When the next batch falls due, in slots.
    due: Rational,
    may_pause: bool,
}

impl Arrivals {
    pub fn new(source: &Source, frame: u64, mut rng: Rng) -> Self {
        let batch = source.batch_size();
        let period = &batch / &source.rate;
        let spare = spare_burst(source);
        let most_batches_held = (&spare / &batch).floor_u64();
        let most_packets_held = if most_batches_held == 0 {
            spare.floor_u64()
        } else {
            0
        };
        let phase = rng.u64(..period.ceil_u64().max(frame));
        Self {
            rng,
            frame,
            batch,
            period,
            most_batches_held,
            most_packets_held,
            packets_held: 0,
            due: phase.into(),
            may_pause: true,
        }
    }

    /// The first batch comes in this slot, and the others exactly a period apart.
    pub fn keep_to_offset(&mut self, offset: u64) {
        self.due = offset.into();
        self.may_pause = false;
    }

    /// The next arrival, in a later slot than the last.
    pub fn draw(&mut self) -> Arrival {
        let mut held = 0;
        if self.most_batches_held > 0 && self.rng.bool() {
            held = self.rng.u64(1..=self.most_batches_held);
            self.due += &(&self.period * Rational::from(held));
        }
        let slot = self.due.floor();
        let rest_of_slot = &slot + Rational::ONE - &self.due;
        let due_in_slot = (rest_of_slot / &self.period).ceil_u64();
        self.due += &(&self.period * Rational::from(due_in_slot));

        let batches = held + due_in_slot;
        let mut size = self.batch.clone();
        if self.most_packets_held > 0 && batches == 1 {
            size += &self.packets_held.into();
            self.packets_held = self.rng.u64(..=self.most_packets_held);
            size -= &self.packets_held.into();
        }
        if self.may_pause {
            self.pause_now_and_then(batches);
        }
        Arrival {
            slot: slot.floor_u64(),
            batches,
            size,
        }
    }

    fn pause_now_and_then(&mut self, batches: u64) {
        let earned = PAUSED_SHARE * self.period.to_f64() * batches as f64;
        let mean_pause = self.frame as f64 / 2.0;
        if self.rng.f64() * mean_pause < earned {
            self.due += &self.rng.u64(..self.frame).into();
        }
    }
}

/// Whether whole packets at the source's rate can keep to its limits. Most fluids' cannot.
pub fn keeps_to_limits(source: &Source) -> bool {
    !spare_burst(source).is_negative()
}

/// Seeded by a flow's name, so that its traffic stays the same when other flows change.
pub fn rng_of(name: &str, seed: u64) -> Rng {
    let mut rng = Rng::with_seed(seed);
    for byte in name.bytes() {
        rng = Rng::with_seed(rng.u64(..) ^ u64::from(byte));
    }
    rng
}

pub fn check_counts(
    network: &Network,
    senders: impl Iterator<Item = FlowId>,
) -> Result<(), TooManyPackets> {
    for id in senders {
        if !can_be_counted(&network.flows[id].source) {
            return Err(TooManyPackets(network.flows[id].name.clone()));
        }
    }
    Ok(())
}

/// Whether the packets of one slot are few enough to count.
fn can_be_counted(source: &Source) -> bool {
    let batch = source.batch_size();
    let at_once = &source.burst + &source.rate + &batch;
    let smallest_packet = batch.min(Rational::ONE);
    at_once / smallest_packet <= MOST_AT_ONCE.into()
}

/// The burst that is left for holding traffic back. Negative if whole packets alone need more.
fn spare_burst(source: &Source) -> Rational {
    if source.batch.is_some() {
        return source.burst.clone();
    }
    // At a rate of a / b, evenly spaced packets run up to 1 − 1 / b ahead of the fluid.
    let lead = Rational::ONE - Rational::ratio(1, source.rate.denominator().clone());
    &source.burst - lead
}
