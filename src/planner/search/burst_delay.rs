//! The search's worst delay for periods and bursts, in floating point.
//!
//! A straight bound, at the cost of one fluid, clears most flows. For the others each start of the
//! greediest source is followed hop by hop, as the verifier does, but only for the arrivals that
//! the bound leaves in doubt. Where that would take long the bound stands, so the search errs on
//! the safe side.

use super::delay::{DelayEvaluator, Lateness, SLOT};
use super::timetable::Timetable;
use crate::model::{Flow, LinkId};

/// The most slices of one hop that are followed from one start.
const MOST_SLICES: f64 = 40.0;
/// Amounts that differ by this share, or by this much, count as equal.
const TOLERANCE: f64 = 1e-8;
/// The slots of lateness that any miss counts as, and each slot's worth of traffic that is overdue.
const SLIVER: f64 = 0.05;
const DEFICIT: f64 = 0.2;
const STEPS_PER_SEND: u64 = 3;

/// A flow's source, in slots' worth of its least service rate.
#[derive(Clone, Copy)]
pub struct Burst {
    rate: f64,
    burst: f64,
    /// A token bucket has its rate as its batch, every slot.
    batch: f64,
    period: f64,
    covering_burst: f64,
}

impl Burst {
    /// `None` for a fluid.
    pub fn of(flow: &Flow) -> Option<Self> {
        let source = &flow.source;
        if source.is_fluid() {
            return None;
        }
        let unit = flow.least_service_rate();
        let batch = source.batch.as_ref().unwrap_or(&source.rate);
        Some(Self {
            rate: (&source.rate / &unit).to_f64(),
            burst: (&source.burst / &unit).to_f64(),
            batch: (batch / &unit).to_f64(),
            period: (batch / &source.rate).to_f64(),
            covering_burst: (source.covering_burst() / &unit).to_f64(),
        })
    }

    pub fn at_once(&self) -> f64 {
        self.burst + self.batch
    }

    /// A wider slice gains next to nothing, on a link with this mean gap.
    pub fn useful_width(&self, gap: f64) -> f64 {
        self.most_in(3.0 * gap).max(2.0 * gap) + 0.01
    }

    fn most_in(&self, slots: f64) -> f64 {
        self.burst + self.batch * (slots / self.period * (1.0 - 1e-12)).ceil()
    }

    fn slots_to_exceed(&self, amount: f64) -> f64 {
        let batches = ((generously(amount) - self.burst) / self.batch)
            .floor()
            .max(0.0);
        (batches * self.period * (1.0 + 1e-12)).floor() + 1.0
    }
}

fn generously(amount: f64) -> f64 {
    amount * (1.0 + TOLERANCE) + TOLERANCE
}

/// One flow under one timetable.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub timetable: &'a Timetable<'a>,
    pub route: &'a [LinkId],
    pub widths: &'a [i64],
    pub source: &'a Burst,
    pub deadline: u64,
}

/// A hop has sent this much by this time, which is counted from the start.
#[derive(Clone, Copy)]
struct Send {
    time: i64,
    total: f64,
}

/// The slowest traffic of one start.
#[derive(Clone, Copy)]
struct Slowest {
    /// The activation of the first hop after which the source begins.
    start: usize,
    arrival: i64,
    delivery: i64,
}

impl Slowest {
    fn delay(self) -> i64 {
        self.delivery - self.arrival + 1
    }
}

/// Scratch space, and what is known of the flow that was last evaluated.
#[derive(Clone, Default)]
pub struct BurstEvaluator {
    relative_widths: Vec<i64>,
    /// By hop and activation: how many slots ago the latest traffic came that it can send.
    ages: Vec<Vec<i64>>,
    /// By hop, for the start that was last followed.
    sends: Vec<Vec<Send>>,
    /// The source is taken to stop after this many slots.
    horizon: f64,
    /// Some start was still busy when it did.
    met_horizon: bool,
    late: Vec<Slowest>,
}

impl BurstEvaluator {
    /// Costs a fluid and, if the flow is near its deadline, up to [`MOST_SLICES`] for each hop and
    /// each activation of the first. Assumes widths that keep up.
    pub fn evaluate(&mut self, passage: Passage, fluid: &mut DelayEvaluator) -> Lateness {
        let Passage {
            timetable,
            route,
            source,
            ..
        } = passage;
        self.late.clear();
        let service_rate = service_rate(passage);
        self.relative_widths.clear();
        self.relative_widths.extend(
            passage
                .widths
                .iter()
                .map(|&width| ((width as f64 / service_rate) as i64 + 1).min(SLOT << 16)),
        );
        let lag = f64::from(
            fluid
                .evaluate(timetable, route, &self.relative_widths, 0)
                .worst,
        );
        // The bound on the lateness of the first slot's traffic, and what each slot takes off it.
        let first = lag * (1.0 + 1e-6) + (source.covering_burst + source.rate) / service_rate
            - 1.0
            - passage.deadline as f64;
        let slope = (1.0 - source.rate / service_rate).max(1e-12);

        let narrowest = passage
            .widths
            .iter()
            .min()
            .map_or(0.0, |&width| width as f64 / SLOT as f64);
        let affordable = source.slots_to_exceed(MOST_SLICES * narrowest) - 1.0;
        if first <= 0.0
            || affordable < 1.0
            || route.iter().any(|&link| timetable.slots(link).is_empty())
        {
            return Lateness {
                worst: first as f32,
                summed: first.max(0.0) as f32,
            };
        }
        self.horizon = (first / slope).ceil().min(affordable).min(1e15);
        let mut lateness = self.follow_each_start(passage, &mut fluid.steps);
        let beyond = (first - slope * self.horizon) as f32;
        if self.met_horizon && beyond > 0.0 {
            lateness.worst = lateness.worst.max(beyond);
            lateness.summed += beyond;
        }
        lateness
    }

    /// A link and a slot in which late traffic of the flow that was last evaluated waits for it.
    pub fn waiting_place(
        &mut self,
        passage: Passage,
        rng: &mut fastrand::Rng,
    ) -> Option<(LinkId, usize)> {
        let slowest = *rng.choice(&self.late)?;
        self.follow(passage, slowest.start);
        let amount = passage.source.most_in(slowest.arrival as f64);
        let moment = rng.i64(slowest.arrival..=slowest.delivery);
        let start = i64::from(passage.timetable.slots(passage.route[0])[slowest.start]);
        let slot = (start + moment) as usize % passage.timetable.frame();
        for (&link, sends) in passage.route.iter().zip(&self.sends) {
            let done = sends.partition_point(|send| send.time < moment);
            let has_passed =
                done == sends.len() || (done > 0 && generously(sends[done - 1].total) >= amount);
            if !has_passed {
                return Some((link, slot));
            }
        }
        None
    }

    /// A guess at the width that the flow needs beyond its narrowest, in slots' worth of its least
    /// service rate: its burst must pass in the activations that its first packet leaves time for.
    pub fn widening(&mut self, passage: Passage) -> f32 {
        let Passage {
            timetable, route, ..
        } = passage;
        if route.iter().any(|&link| timetable.slots(link).is_empty()) {
            return 0.0;
        }
        self.find_ages(passage);
        let frame = timetable.frame() as i64;
        let last = route.len() - 1;
        let slots = timetable.slots(route[last]);
        let mut latency = 0;
        let mut next = i64::from(slots[0]) + frame;
        for (&slot, age) in slots.iter().zip(&self.ages[last]).rev() {
            latency = latency.max(next - i64::from(slot) + age);
            next = slot.into();
        }
        let spare = (passage.deadline as f64 - latency as f64).max(0.0);
        let mut widening = 0.0;
        for &link in route {
            let gap = frame as f64 / timetable.slots(link).len() as f64;
            let activations = (0.5 + spare / gap).max(1.0);
            widening += (passage.source.at_once() / activations - gap).max(0.0);
        }
        widening as f32
    }

    fn follow_each_start(&mut self, passage: Passage, steps: &mut u64) -> Lateness {
        self.find_ages(passage);
        self.met_horizon = false;
        let mut lateness = Lateness {
            worst: f32::MIN,
            summed: 0.0,
        };
        for start in 0..passage.timetable.slots(passage.route[0]).len() {
            let slowest = self.follow(passage, start);
            let sends: usize = self.sends[..passage.route.len()].iter().map(Vec::len).sum();
            *steps += STEPS_PER_SEND * (sends + 2 * passage.route.len()) as u64;
            let mut late = (slowest.delay() - passage.deadline as i64) as f32;
            if late > 0.0 {
                late = late.min((SLIVER + DEFICIT * self.deficit(passage)) as f32);
            }
            lateness.worst = lateness.worst.max(late);
            if late > 0.0 {
                lateness.summed += late;
                self.late.push(slowest);
            }
        }
        lateness
    }

    fn find_ages(
        &mut self,
        Passage {
            timetable, route, ..
        }: Passage,
    ) {
        if self.ages.len() < route.len() {
            self.ages.resize(route.len(), Vec::new());
            self.sends.resize(route.len(), Vec::new());
        }
        self.ages[0].clear();
        self.ages[0].resize(timetable.slots(route[0]).len(), 0);
        for hop in 1..route.len() {
            let (before, own) = self.ages.split_at_mut(hop);
            let upstream_slots = timetable.slots(route[hop - 1]);
            let earlier = timetable.earlier(route[hop - 1]);
            own[0].clear();
            for &slot in timetable.slots(route[hop]) {
                let (upstream, frames_back) = match earlier[usize::from(slot)] {
                    0 => (upstream_slots.len() - 1, timetable.frame() as i64),
                    passed => (usize::from(passed) - 1, 0),
                };
                let wait = i64::from(slot) + frames_back - i64::from(upstream_slots[upstream]);
                own[0].push(before[hop - 1][upstream] + wait);
            }
        }
    }

    /// Follows each hop until it has sent all that can have reached it. From then on a later start
    /// is as bad, so the hop counts as holding nothing back.
    fn follow(&mut self, passage: Passage, start: usize) -> Slowest {
        let Passage {
            timetable,
            route,
            source,
            ..
        } = passage;
        let frame = timetable.frame() as i64;
        let origin = i64::from(timetable.slots(route[0])[start]);
        let mut first_time = 0;
        for (hop, &link) in route.iter().enumerate() {
            let (before, own) = self.sends.split_at_mut(hop);
            let upstream = before.last().map_or(&[][..], Vec::as_slice);
            let sends = &mut own[0];
            sends.clear();
            let slots = timetable.slots(link);
            let width = passage.widths[hop] as f64 / SLOT as f64;
            let ready = origin + first_time + 1;
            let mut index = usize::from(timetable.earlier(link)[(ready % frame) as usize]);
            let mut frame_start = ready - ready % frame - origin;
            let mut passed = 0;
            let mut total = 0.0;
            loop {
                if index == slots.len() {
                    index = 0;
                    frame_start += frame;
                }
                let time = frame_start + i64::from(slots[index]);
                while passed < upstream.len() && upstream[passed].time < time {
                    passed += 1;
                }
                total += width;
                if passed < upstream.len() {
                    total = total.min(upstream[passed - 1].total);
                }
                sends.push(Send { time, total });
                let reached = (time - self.ages[hop][index]) as f64;
                if passed == upstream.len()
                    && generously(total) >= source.most_in(reached.min(self.horizon))
                {
                    self.met_horizon |= reached > self.horizon;
                    break;
                }
                index += 1;
            }
            first_time = sends[0].time;
        }
        self.slowest(passage, start)
    }

    fn slowest(&self, passage: Passage, start: usize) -> Slowest {
        let mut slowest = Slowest {
            start,
            arrival: 1,
            delivery: 0,
        };
        let mut before = 0.0;
        for send in &self.sends[passage.route.len() - 1] {
            let arrival = passage.source.slots_to_exceed(before).min(1e15) as i64;
            let candidate = Slowest {
                start,
                arrival,
                delivery: send.time,
            };
            if candidate.delay() > slowest.delay() {
                slowest = candidate;
            }
            before = send.total;
        }
        slowest
    }

    /// The most by which the start that was last followed falls short of what is due. Traffic that
    /// misses an activation by a sliver is nearer to being on time than its delay says.
    fn deficit(&self, passage: Passage) -> f64 {
        let mut deficit = 0.0_f64;
        let mut before = 0.0;
        for send in &self.sends[passage.route.len() - 1] {
            let overdue = send.time - passage.deadline as i64;
            if overdue > 0 {
                deficit = deficit.max(passage.source.most_in(overdue as f64) - before);
            }
            before = send.total;
        }
        deficit
    }
}

/// What the slowest hop sends in a slot, on average. A hop that is never active counts as active
/// once a frame.
fn service_rate(
    Passage {
        timetable,
        route,
        widths,
        ..
    }: Passage,
) -> f64 {
    let mut least = f64::MAX;
    for (&link, &width) in route.iter().zip(widths) {
        least = least.min(width as f64 * timetable.slots(link).len().max(1) as f64);
    }
    least / (SLOT as f64 * timetable.frame() as f64)
}
