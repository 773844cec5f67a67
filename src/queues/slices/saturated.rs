//! What a route delivers if it starts empty and its source never runs dry.
//!
//! What has been delivered by some time is the cost of the cheapest chain: a walk along the route
//! that pays a slice for each activation of the hop that it is at. A cheapest chain spends less
//! than a frame at each hop but the bottleneck, so after at most a frame a hop the deliveries
//! repeat. They are worked out only as far as they are asked for.

use dashu_int::IBig;

use super::scaled::{Activation, Scaled, Timeline};

/// An activation of the last hop, and all that has been delivered with it.
#[derive(Clone)]
pub struct Delivery {
    pub time: IBig,
    pub total: IBig,
}

pub struct Saturated<'a> {
    route: &'a Scaled,
    start: u32,
    timeline: Timeline<'a>,
    /// By hop: now, and at the end of the last whole frame.
    sent: Vec<IBig>,
    sent_before: Vec<IBig>,
    deliveries: Vec<Delivery>,
    /// Where the present frame starts in `deliveries`.
    frame_begins: usize,
    /// That frame is whole, and each later one is like it.
    repeats: bool,
    /// Activations followed so far.
    pub steps: u64,
}

impl<'a> Saturated<'a> {
    /// Traffic comes from the slot after `start` on.
    pub fn new(route: &'a Scaled, start: u32) -> Self {
        Self {
            route,
            start,
            timeline: route.after(start),
            sent: vec![IBig::ZERO; route.hops()],
            sent_before: vec![IBig::ZERO; route.hops()],
            deliveries: Vec::new(),
            frame_begins: 0,
            repeats: false,
            steps: 0,
        }
    }

    /// The first delivery that reaches `amount`. `None` if it takes more than `most_steps` in all.
    pub fn delivery_of(&mut self, amount: &IBig, most_steps: u64) -> Option<Delivery> {
        while !self.repeats && self.delivered() < amount {
            if self.steps >= most_steps {
                return None;
            }
            self.step();
        }
        let mut frames = IBig::ZERO;
        let mut candidates = &self.deliveries[..];
        if amount > self.delivered() {
            frames = (amount - self.delivered() - IBig::ONE) / &self.route.per_frame + IBig::ONE;
            candidates = &self.deliveries[self.frame_begins..];
        }
        let skipped = &frames * &self.route.per_frame;
        let rest = amount - &skipped;
        let delivery = &candidates[candidates.partition_point(|delivery| delivery.total < rest)];
        Some(Delivery {
            time: &delivery.time + frames * self.route.frame,
            total: &delivery.total + skipped,
        })
    }

    /// Whether it is known that `amount`, and any more, is delivered where the frames repeat.
    pub fn repeats_at(&self, amount: &IBig) -> bool {
        self.repeats && amount + &self.route.per_frame > *self.delivered()
    }

    /// How far the deliveries ever fall behind the bottleneck's mean rate, times the frame. Assumes
    /// that they repeat.
    pub fn lag(&self) -> IBig {
        let mut lag = IBig::ZERO;
        let mut before = &IBig::ZERO;
        for Delivery { time, total } in &self.deliveries {
            lag = lag.max(time * &self.route.per_frame - before * self.route.frame);
            before = total;
        }
        lag
    }

    /// How many slices of each hop the cheapest chain up to `time` pays. With any widths, no more
    /// than that is delivered by then. Assumes that a delivery after `time` was asked for.
    pub fn cheapest_chain(&self, time: u64) -> Vec<u64> {
        let route = self.route;
        let mut skipped_frames = 0;
        if self.repeats {
            let followed = self.steps / route.activations_per_frame() as u64;
            skipped_frames = time.div_ceil(route.frame).saturating_sub(followed);
        }
        let end = time - skipped_frames * route.frame;
        let mut sent = vec![IBig::ZERO; route.hops()];
        let mut chains = vec![vec![0; route.hops()]; route.hops()];
        let mut timeline = route.after(self.start);
        while let Activation { time, hop } = timeline.advance()
            && time <= end
        {
            if send(&mut sent, hop, &route.widths[hop]) == Send::FullSlice {
                chains[hop][hop] += 1;
            } else {
                chains[hop] = chains[hop - 1].clone();
            }
        }
        let mut chain = chains.swap_remove(route.hops() - 1);
        chain[route.bottleneck] += skipped_frames * route.bottleneck_count;
        chain
    }

    fn delivered(&self) -> &IBig {
        &self.sent[self.sent.len() - 1]
    }

    fn step(&mut self) {
        let route = self.route;
        let Activation { time, hop } = self.timeline.advance();
        send(&mut self.sent, hop, &route.widths[hop]);
        if hop + 1 == route.hops() {
            self.deliveries.push(Delivery {
                time: time.into(),
                total: self.sent[hop].clone(),
            });
        }
        self.steps += 1;
        if !self
            .steps
            .is_multiple_of(route.activations_per_frame() as u64)
        {
            return;
        }
        // No frame delivers more than the bottleneck can send. Once every hop has gained that much
        // in a frame, no later one delivers less.
        let mut gains = self.sent.iter().zip(&self.sent_before);
        self.repeats = gains.all(|(now, before)| now - before >= route.per_frame);
        if !self.repeats {
            self.sent_before.clone_from(&self.sent);
            self.frame_begins = self.deliveries.len();
        }
    }
}

#[derive(PartialEq, Eq)]
enum Send {
    FullSlice,
    AllThatWaits,
}

fn send(sent: &mut [IBig], hop: usize, width: &IBig) -> Send {
    sent[hop] += width;
    if hop > 0 && sent[hop] > sent[hop - 1] {
        sent[hop] = sent[hop - 1].clone();
        return Send::AllThatWaits;
    }
    Send::FullSlice
}
