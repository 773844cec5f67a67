//! The exact worst delay of a fluid (Corollary 1), at a cost set by its activations and not by the
//! frame length.
//!
//! Traffic is measured in slots' worth of arrivals, so `t + 1` has arrived by slot `t`. What a hop
//! has sent by its activation i is `D(i) = min(A(i), D(i − 1) + width)`, where A is what has
//! reached it. Queues only grow from empty towards the steady state, in which D gains one frame's
//! worth each frame, so the steady state has the worst delay.

use dashu_base::RemEuclid;
use dashu_int::IBig;

use crate::model::Rational;
use crate::queues::{Journey, Stage};

/// The steady state of one flow under one schedule.
pub struct Departures<'a> {
    slots: &'a [&'a [u32]],
    frame: i64,
    /// One slot's arrivals, chosen so that every width is an integer too.
    unit: IBig,
    widths: Vec<IBig>,
    /// For each hop and activation of one frame, all that the hop has sent so far.
    sent: Vec<Vec<IBig>>,
}

impl<'a> Departures<'a> {
    /// `slots` has each hop's activations. Fails with the first hop that is too slow, so that its
    /// queue grows for ever.
    pub fn new(
        slots: &'a [&'a [u32]],
        frame: usize,
        rate: &Rational,
        widths: &[Rational],
    ) -> Result<Self, usize> {
        if widths.len() != slots.len() || slots.is_empty() {
            return Err(0);
        }
        let relative: Vec<Rational> = widths.iter().map(|width| width / rate).collect();
        let unit = Rational::common_denominator(&relative);
        let widths = relative
            .iter()
            .map(|width| width.in_parts_of(&unit))
            .collect();
        let per_frame = IBig::from(&unit * frame);
        let mut state = Self {
            slots,
            frame: frame as i64,
            unit: unit.into(),
            widths,
            sent: Vec::new(),
        };
        for (hop, active) in slots.iter().enumerate() {
            let width = &state.widths[hop];
            if width * active.len() < per_frame {
                return Err(hop);
            }
            let mut sent = state.arrivals(hop, &per_frame);
            hold_to_width(&mut sent, width, &per_frame);
            state.sent.push(sent);
        }
        Ok(state)
    }

    /// The worst delay in whole slots.
    pub fn worst_delay(&self) -> u64 {
        self.peak_backlog().ceil_u64()
    }

    /// The peak of the summed queues, in slots' worth of arrivals.
    pub fn peak_backlog(&self) -> Rational {
        Rational::ratio(self.peak().queued, self.unit.clone())
    }

    /// The peak of each hop's queue, in slots' worth of arrivals.
    pub fn greatest_queues(&self) -> Vec<Rational> {
        let per_frame = &self.unit * self.frame;
        let mut greatest = Vec::new();
        for (hop, sent) in self.sent.iter().enumerate() {
            let arrived = self.arrivals(hop, &per_frame);
            let mut most = &arrived[0] - self.sent_by(hop, -1);
            for (arrived, sent_before) in arrived[1..].iter().zip(sent) {
                most = most.max(arrived - sent_before);
            }
            greatest.push(Rational::ratio(most, self.unit.clone()));
        }
        greatest
    }

    pub fn worst_journey(&self) -> Journey {
        let last = self.slots.len() - 1;
        // The packet is the first one that the last hop left behind before the peak.
        let ahead = self.sent_by(last, self.peak().activation - 1);
        let ahead = IBig::from(ahead.rem_euclid(&self.unit * self.frame));
        let arrival = i64::try_from(&ahead / &self.unit).unwrap_or(0);
        let mut ready = arrival;
        let mut stages = Vec::new();
        for hop in 0..=last {
            let mut activation = self.last_before(hop, ready) + 1;
            while self.sent_by(hop, activation) <= ahead {
                activation += 1;
            }
            let sent = self.slot_of(hop, activation);
            stages.push(Stage {
                sent: sent as u64,
                slots: (sent + 1 - ready) as u64,
            });
            ready = sent + 1;
        }
        Journey {
            start: 0,
            arrival: arrival as u64,
            stages,
        }
    }

    /// The chain of full sends behind the peak: `counts` for each hop, and `span`, such that the
    /// summed queues, in slots' worth of arrivals, are at least `span − Σ count × width / rate` for
    /// any widths, and exactly that for these.
    pub fn binding_chain(&self) -> (Vec<u64>, i64) {
        let last = self.slots.len() - 1;
        let peak = self.peak().activation;
        let mut counts = vec![0; last + 1];
        let mut activation = peak - 1;
        let mut start = 0;
        for hop in (0..=last).rev() {
            while self.sent_by(hop, activation)
                != self.arrived_by(hop, self.slot_of(hop, activation))
            {
                counts[hop] += 1;
                activation -= 1;
            }
            start = self.slot_of(hop, activation);
            activation = self.last_before(hop.saturating_sub(1), start);
        }
        (counts, self.slot_of(last, peak) - start)
    }

    /// The first of the last hop's activations at which most is queued.
    fn peak(&self) -> Peak {
        let last = self.slots.len() - 1;
        let mut peak = Peak {
            activation: 0,
            queued: IBig::ZERO,
        };
        for activation in 0..self.slots[last].len() as i64 {
            let arrived = &self.unit * (self.slot_of(last, activation) + 1);
            let queued = arrived - self.sent_by(last, activation - 1);
            if queued > peak.queued {
                peak = Peak { activation, queued };
            }
        }
        peak
    }

    /// `arrived_by` for each of the hop's activations, in one merge.
    fn arrivals(&self, hop: usize, per_frame: &IBig) -> Vec<IBig> {
        if hop == 0 {
            return self.slots[0]
                .iter()
                .map(|&slot| &self.unit * (slot + 1))
                .collect();
        }
        let upstream_slots = self.slots[hop - 1];
        let upstream_sent = &self.sent[hop - 1];
        let mut passed = 0;
        let mut arrived = Vec::with_capacity(self.slots[hop].len());
        for &slot in self.slots[hop] {
            while passed < upstream_slots.len() && upstream_slots[passed] < slot {
                passed += 1;
            }
            if passed == 0 {
                arrived.push(&upstream_sent[upstream_sent.len() - 1] - per_frame);
            } else {
                arrived.push(upstream_sent[passed - 1].clone());
            }
        }
        arrived
    }

    fn arrived_by(&self, hop: usize, slot: i64) -> IBig {
        match hop.checked_sub(1) {
            None => &self.unit * (slot + 1),
            Some(upstream) => self.sent_by(upstream, self.last_before(upstream, slot)),
        }
    }

    // Activations are numbered on through later frames, and back through earlier ones.

    fn slot_of(&self, hop: usize, activation: i64) -> i64 {
        let count = self.slots[hop].len() as i64;
        activation.div_euclid(count) * self.frame
            + i64::from(self.slots[hop][activation.rem_euclid(count) as usize])
    }

    fn sent_by(&self, hop: usize, activation: i64) -> IBig {
        let count = self.slots[hop].len() as i64;
        &self.sent[hop][activation.rem_euclid(count) as usize]
            + &self.unit * (activation.div_euclid(count) * self.frame)
    }

    fn last_before(&self, hop: usize, slot: i64) -> i64 {
        let earlier = self.slots[hop]
            .partition_point(|&active| i64::from(active) < slot.rem_euclid(self.frame));
        slot.div_euclid(self.frame) * self.slots[hop].len() as i64 + earlier as i64 - 1
    }
}

struct Peak {
    activation: i64,
    queued: IBig,
}

/// Turns what has arrived by each activation into what is sent by it, in the steady state.
fn hold_to_width(totals: &mut [IBig], width: &IBig, per_frame: &IBig) {
    // The hop empties its queue once a frame, so the first pass is right from there on. The
    // second mends what comes before, and ends where it agrees.
    let mut so_far = totals[0].clone();
    for is_second_pass in [false, true] {
        for total in totals.iter_mut() {
            so_far += width;
            if so_far < *total {
                total.clone_from(&so_far);
            } else if is_second_pass {
                return;
            } else {
                so_far.clone_from(total);
            }
        }
        so_far -= per_frame;
    }
}
