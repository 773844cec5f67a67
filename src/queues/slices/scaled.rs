//! One flow's source and slices in whole numbers, and its activations in the order of time.

use std::cmp::Reverse;

use dashu_base::Gcd;
use dashu_int::{IBig, UBig};

use crate::model::{Rational, Source};

/// One hop is active.
#[derive(Clone, Copy)]
pub struct Activation {
    /// Counted from a start, whose next slot is 1.
    pub time: u64,
    pub hop: usize,
}

/// Amounts are in parts of a packet, so small that each is whole.
pub struct Scaled {
    pub parts_per_packet: UBig,
    pub frame: u64,
    pub widths: Vec<IBig>,
    /// The hop that can send least in a frame, how often it is active, and how much that is.
    pub bottleneck: usize,
    pub bottleneck_count: u64,
    pub per_frame: IBig,
    pub rate: IBig,
    pub covering_burst: IBig,
    /// The slots after which both the schedule and the source repeat.
    pub cycle: IBig,
    burst: IBig,
    /// So much comes every `period.0 / period.1` slots. A token bucket has its rate every slot.
    batch: IBig,
    period: (IBig, IBig),
    /// One frame's slots and hops. In a slot the later hops come first, so that nothing crosses two
    /// links at once.
    activations: Vec<(u32, Reverse<usize>)>,
}

impl Scaled {
    /// Fails with the first hop that is too slow, so that its queue grows for ever.
    pub fn new(
        slots: &[&[u32]],
        frame: usize,
        source: &Source,
        widths: &[Rational],
    ) -> Result<Self, usize> {
        if widths.len() != slots.len() || slots.is_empty() {
            return Err(0);
        }
        let batch = source.batch.as_ref().unwrap_or(&source.rate);
        let covering_burst = source.covering_burst();
        let amounts = [&source.rate, &source.burst, batch, &covering_burst];
        let parts = Rational::common_denominator(widths.iter().chain(amounts));
        let widths: Vec<IBig> = widths
            .iter()
            .map(|width| width.in_parts_of(&parts))
            .collect();
        let rate = source.rate.in_parts_of(&parts);

        let sendable = |hop: usize| &widths[hop] * slots[hop].len();
        let mut bottleneck = 0;
        let mut activations = Vec::new();
        for (hop, active) in slots.iter().enumerate() {
            if sendable(hop) < &rate * frame {
                return Err(hop);
            }
            if sendable(hop) < sendable(bottleneck) {
                bottleneck = hop;
            }
            activations.extend(active.iter().map(|&slot| (slot, Reverse(hop))));
        }
        activations.sort_unstable();

        let period = batch / &source.rate;
        let repeat = period.numerator();
        Ok(Self {
            frame: frame as u64,
            bottleneck,
            bottleneck_count: slots[bottleneck].len() as u64,
            per_frame: sendable(bottleneck),
            covering_burst: covering_burst.in_parts_of(&parts),
            cycle: repeat * frame / repeat.gcd(IBig::from(frame)),
            burst: source.burst.in_parts_of(&parts),
            batch: batch.in_parts_of(&parts),
            period: (repeat.clone(), period.denominator().clone().into()),
            parts_per_packet: parts,
            widths,
            rate,
            activations,
        })
    }

    pub fn hops(&self) -> usize {
        self.widths.len()
    }

    pub fn activations_per_frame(&self) -> usize {
        self.activations.len()
    }

    /// The most that the source brings in so many slots, at least one.
    pub fn most_in(&self, slots: &IBig) -> IBig {
        let (numerator, denominator) = &self.period;
        let batches = (slots * denominator + numerator - IBig::ONE) / numerator;
        &self.burst + batches * &self.batch
    }

    /// The fewest slots in which it can bring more than `amount`, which is at least its burst.
    pub fn slots_to_exceed(&self, amount: &IBig) -> IBig {
        let (numerator, denominator) = &self.period;
        let batches = (amount - &self.burst) / &self.batch;
        batches * numerator / denominator + IBig::ONE
    }

    /// All activations after slot `start`, for ever.
    pub fn after(&self, start: u32) -> Timeline<'_> {
        let next = self.activations.partition_point(|&(slot, _)| slot <= start);
        Timeline {
            route: self,
            start: start.into(),
            next,
            frame_start: 0,
        }
    }

    pub fn in_packets(&self, parts: IBig) -> Rational {
        Rational::ratio(parts, self.parts_per_packet.clone())
    }
}

pub struct Timeline<'a> {
    route: &'a Scaled,
    start: u64,
    next: usize,
    frame_start: u64,
}

impl Timeline<'_> {
    pub fn advance(&mut self) -> Activation {
        if self.next == self.route.activations.len() {
            self.next = 0;
            self.frame_start += self.route.frame;
        }
        let (slot, Reverse(hop)) = self.route.activations[self.next];
        self.next += 1;
        Activation {
            time: self.frame_start + u64::from(slot) - self.start,
            hop,
        }
    }
}
