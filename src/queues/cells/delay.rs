//! The exact worst delay of one flow on its trips. Each packet takes the first free trip that
//! starts in or after the slot of its arrival, and is counted as needing all its tries.

use dashu_base::Gcd;

use crate::model::{Rational, Source, Trip};
use crate::queues::{Delay, Journey, Stage};

/// The batches followed for one flow. Past it, the delay is a safe bound.
const MOST_STEPS: u64 = 20_000_000;
/// Longer times and larger numbers of packets count as this, which is far past any deadline.
const HUGE: u64 = 1 << 60;
/// Periods with more parts to a slot than this are rounded down, which is the safe side.
const FINEST: u64 = 1 << 40;

/// The queue at a flow's source: what arrives, and the trips that serve it, frame after frame.
pub struct TripQueue<'a> {
    /// In the order of their starts.
    trips: Vec<&'a Trip>,
    frame: i128,
    /// The period is `numerator / denominator` slots.
    numerator: i128,
    denominator: i128,
    packets: i128,
    burst: i128,
    is_rounded: bool,
}

/// A packet that arrives in this slot, and leaves on this trip, both counted on through the frames.
#[derive(Clone, Copy)]
struct Packet {
    first_arrival: i128,
    arrival: i128,
    trip: i128,
}

impl<'a> TripQueue<'a> {
    /// `None` if there are too few trips, so that the queue at the source grows for ever. Assumes
    /// that each trip has slots, in rising order, of which the first is within the frame.
    pub fn new(trips: &'a [Trip], frame: usize, source: &Source) -> Option<Self> {
        let exact = source.batch_period();
        let packets = source.batch_size().ceil();
        if Rational::from(trips.len()) * &exact < &packets * Rational::from(frame) {
            return None;
        }
        let mut period = exact.clone().min(HUGE.into());
        if *period.denominator() > FINEST.into() {
            period = (period * Rational::from(FINEST)).floor() / Rational::from(FINEST);
        }
        let mut trips: Vec<&Trip> = trips.iter().collect();
        trips.sort_by_key(|trip| trip[0][0]);
        Some(Self {
            trips,
            frame: frame as i128,
            numerator: i128::try_from(period.numerator()).ok()?,
            denominator: i128::try_from(period.denominator()).ok()?,
            packets: packets.floor_u64().min(HUGE).into(),
            burst: source.burst.ceil_u64().min(HUGE).into(),
            is_rounded: period != exact,
        })
    }

    /// With an `offset`, batches arrive in that slot and once a period. Without, at any moment.
    pub fn worst_delay(&self, offset: Option<u64>) -> Delay {
        let count = self.trips.len() as i128;
        let slowest = match self.exact_offset(offset) {
            // Both ways are exact, and this one is shorter where period and frame seldom meet.
            Some(offset) if self.batches_per_cycle() > count * count => {
                self.slowest_after_a_start(offset, self.offset_classes())
            }
            _ => self.slowest(offset),
        };
        let (delay, is_exact) = match slowest {
            Some(packet) => (self.delay(packet), true),
            // What holds at any moment holds at those of an offset too.
            None => match self.slowest_at_any_moment() {
                Some(packet) => (self.delay(packet), false),
                None => (self.bound(), false),
            },
        };
        Delay {
            slots: delay.clamp(0, HUGE.into()) as u64,
            is_exact: is_exact && !self.is_rounded,
        }
    }

    /// The way of the slowest packet, if it needs its last try at each hop.
    pub fn worst_journey(&self, offset: Option<u64>) -> Option<Journey> {
        let packet = self.slowest(offset)?;
        let skipped = packet.first_arrival - packet.first_arrival % self.frame;
        let (trip, frame_start) = self.trip(packet.trip);
        let arrival = u64::try_from(packet.arrival - skipped).ok()?;
        let mut journey = Journey {
            start: (packet.first_arrival - skipped) as u64,
            arrival,
            stages: Vec::new(),
        };
        let mut ready = arrival;
        for tries in trip {
            let sent = u64::try_from(frame_start + i128::from(*tries.last()?) - skipped).ok()?;
            journey.stages.push(Stage {
                sent,
                slots: sent + 1 - ready,
            });
            ready = sent + 1;
        }
        Some(journey)
    }

    fn slowest(&self, offset: Option<u64>) -> Option<Packet> {
        match self.exact_offset(offset) {
            Some(offset) => self.slowest_on_time(offset),
            None => self.slowest_at_any_moment(),
        }
    }

    /// A burst may come at any moment, whatever the offset, and a rounded period drifts.
    fn exact_offset(&self, offset: Option<u64>) -> Option<i128> {
        let keeps_to_it = self.burst == 0 && !self.is_rounded;
        offset.filter(|_| keeps_to_it).map(i128::from)
    }

    fn slowest_at_any_moment(&self) -> Option<Packet> {
        self.slowest_after_a_start(0, 1)
    }

    /// The greediest source, started as soon as it can after each trip's start. Modulo the frame,
    /// it can at `offset` plus any multiple of `apart / denominator` slots. With n trips, batch
    /// k + n waits no longer than batch k, since the trips keep up.
    fn slowest_after_a_start(&self, offset: i128, apart: i128) -> Option<Packet> {
        let count = self.trips.len() as i128;
        let mut steps = 0;
        let mut slowest = None;
        for missed in 0..count {
            let too_late = (self.start(missed) + 1) * self.denominator;
            let first = too_late + (offset * self.denominator - too_late).rem_euclid(apart);
            let first_arrival = first / self.denominator;
            let mut trip = missed + self.burst;
            for batch in 0..count {
                let arrival = (first + batch * self.numerator) / self.denominator;
                // If nothing waits, a fresh start covers the rest.
                if batch > 0 && self.start(trip) < arrival {
                    break;
                }
                trip += self.packets;
                slowest = self.slower(
                    slowest,
                    Packet {
                        first_arrival,
                        arrival,
                        trip,
                    },
                );
                steps += 1;
            }
            if steps > MOST_STEPS {
                return None;
            }
        }
        slowest
    }

    /// Follows the batches for two cycles of period and frame. A backlog that the first leaves is
    /// the steady one, since the trips keep up.
    fn slowest_on_time(&self, offset: i128) -> Option<Packet> {
        let batches_per_cycle = self.batches_per_cycle();
        if 2 * batches_per_cycle > MOST_STEPS.into() {
            return None;
        }
        let mut slowest = None;
        let mut free = 0;
        for batch in 0..2 * batches_per_cycle {
            let arrival = offset + self.slots_to_batch(batch);
            free = self.first_trip_from(arrival).max(free) + self.packets;
            slowest = self.slower(
                slowest,
                Packet {
                    first_arrival: offset,
                    arrival,
                    trip: free - 1,
                },
            );
        }
        slowest
    }

    /// The batches until period and frame repeat together.
    fn batches_per_cycle(&self) -> i128 {
        self.frame * self.denominator / self.offset_classes()
    }

    /// The greatest common divisor of the frame and the period's numerator.
    fn offset_classes(&self) -> i128 {
        self.numerator.unsigned_abs().gcd(self.frame.unsigned_abs()) as i128
    }

    /// A burst and a batch wait for their trips at the mean rate, and at most a frame more.
    fn bound(&self) -> i128 {
        let count = self.trips.len() as i128;
        let longest = (0..count)
            .map(|trip| self.end(trip) - self.start(trip))
            .max()
            .unwrap_or(0);
        (self.burst + self.packets) * self.frame / count + self.frame + longest + 2
    }

    fn slower(&self, known: Option<Packet>, packet: Packet) -> Option<Packet> {
        match known {
            Some(known) if self.delay(known) >= self.delay(packet) => Some(known),
            _ => Some(packet),
        }
    }

    fn delay(&self, packet: Packet) -> i128 {
        self.end(packet.trip) - packet.arrival + 1
    }

    fn slots_to_batch(&self, batch: i128) -> i128 {
        batch * self.numerator / self.denominator
    }

    fn first_trip_from(&self, slot: i128) -> i128 {
        let within = (slot % self.frame) as u64;
        let earlier = self.trips.partition_point(|trip| trip[0][0] < within);
        slot / self.frame * self.trips.len() as i128 + earlier as i128
    }

    /// With the slot in which its frame starts.
    fn trip(&self, index: i128) -> (&Trip, i128) {
        let count = self.trips.len() as i128;
        (
            self.trips[(index % count) as usize],
            index / count * self.frame,
        )
    }

    fn start(&self, index: i128) -> i128 {
        let (trip, frame_start) = self.trip(index);
        frame_start + i128::from(trip[0][0])
    }

    fn end(&self, index: i128) -> i128 {
        let (trip, frame_start) = self.trip(index);
        let last = trip
            .last()
            .and_then(|tries| tries.last())
            .copied()
            .unwrap_or(0);
        frame_start + i128::from(last)
    }
}

/// The offset with the least worst delay. Assumes what [`TripQueue::new`] does.
///
/// Offsets that differ by a multiple of the frame, or of the period's numerator, have the same
/// delays, so it tries one of each class. If that takes too long, it tries the trips' starts.
pub fn best_offset(trips: &[Trip], frame: usize, source: &Source) -> u64 {
    const MOST_STARTS: usize = 256;
    let Some(queue) = TripQueue::new(trips, frame, source) else {
        return 0;
    };
    let starts = trips.iter().take(MOST_STARTS).map(|trip| trip[0][0]);
    let mut offsets: Vec<u64> = starts.collect();
    if 2 * queue.frame * queue.denominator <= MOST_STEPS.into() && !queue.is_rounded {
        offsets.extend(0..queue.offset_classes() as u64);
    }
    let delay = |&offset: &u64| queue.worst_delay(Some(offset)).slots;
    offsets.into_iter().min_by_key(delay).unwrap_or(0)
}
