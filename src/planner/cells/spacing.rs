//! How many trips a flow needs in a frame, and where each may lie beside the others.

use super::problem::{FlowSpec, Problem};
use crate::model::{FlowId, Offset};

/// A trip's slots, counted on through the frames. They may be negative.
pub type Slots = Vec<i64>;

/// Where a trip may lie.
#[derive(Clone, Copy)]
pub struct Window {
    pub earliest: i64,
    pub latest: i64,
    /// The most slots from its first try through its last.
    pub longest: i64,
}

/// A flow's trips in one frame, spread evenly.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub trips: usize,
    /// How long a trip may be, if all are evenly spaced copies of one.
    pub longest: i64,
    /// The moments of the frame at which a timed flow's batches arrive, if each has trips of its
    /// own. `None` if the trips serve arrivals at any moment.
    batches: Option<i64>,
}

impl Spacing {
    /// The fewest trips of this length, if so many fit a frame.
    pub fn new(spec: &FlowSpec, frame: usize, length: usize) -> Option<Self> {
        spec.ideal_rate(length)?;
        let frame = frame as i64;
        let at_any_moment = Self::at_any_moment(spec, frame, length);
        if !spec.is_timed() {
            return at_any_moment;
        }
        let batches = frame * spec.period_denominator / spec.arrival_grid(frame);
        let trips = batches.saturating_mul(spec.packets);
        if trips > frame || at_any_moment.is_some_and(|spacing| (spacing.trips as i64) < trips) {
            return at_any_moment;
        }
        Some(Self {
            trips: trips as usize,
            longest: spec.deadline,
            batches: Some(batches),
        })
    }

    fn at_any_moment(spec: &FlowSpec, frame: i64, length: usize) -> Option<Self> {
        let least = (frame as f64 / spec.longest_gap(length) - 1e-9)
            .ceil()
            .max(1.0) as i64;
        'counts: for trips in least..=frame {
            let keeps_up = i128::from(trips) * i128::from(spec.period_numerator)
                >= i128::from(frame * spec.period_denominator) * i128::from(spec.packets);
            if !keeps_up {
                continue;
            }
            let mut longest = i64::MAX;
            for (later, limit) in limits(spec, trips) {
                longest = longest.min(limit + 1 - (later * frame + trips - 1) / trips);
                if longest < length as i64 {
                    continue 'counts;
                }
            }
            return Some(Self {
                trips: trips as usize,
                longest,
                batches: None,
            });
        }
        None
    }

    /// How far a trip lies after the first, if all are evenly spaced.
    pub fn shift(&self, frame: usize, trip: usize) -> i64 {
        match self.batches {
            Some(batches) => trip as i64 / (self.trips as i64 / batches) * frame as i64 / batches,
            None => (trip * frame / self.trips) as i64,
        }
    }

    /// Where the first trip may lie, if all are evenly spaced. `from` is any slot.
    pub fn first_window(&self, spec: &FlowSpec, frame: usize, length: usize, from: i64) -> Window {
        let longest = self.longest.min((length + frame) as i64);
        if let Some(offset) = self.fixed_offset(spec, frame) {
            return Window {
                earliest: offset,
                latest: offset + spec.deadline.min(frame as i64 + longest) - 1,
                longest,
            };
        }
        let starts = frame as i64 / self.batches.unwrap_or(self.trips as i64) + 1;
        Window {
            earliest: from,
            latest: from + starts + longest.min(2 * length as i64 + 16),
            longest,
        }
    }

    /// Where one of several trips may lie while the others stay. Takes O(trips) time.
    pub fn window(&self, spec: &FlowSpec, frame: usize, trips: &[Slots], index: usize) -> Window {
        let count = trips.len() as i64;
        let trip = |at: i64| {
            let slots = &trips[at.rem_euclid(count) as usize];
            let frame_start = at.div_euclid(count) * frame as i64;
            (slots[0] + frame_start, slots[slots.len() - 1] + frame_start)
        };
        let own = index as i64;
        let (start, end) = trip(own);
        // A trip does not move further than this at once, which bounds the work.
        let reach = frame as i64;
        let mut window = Window {
            earliest: start - reach,
            latest: end + reach,
            longest: spec.deadline,
        };
        if self.batches.is_some() {
            let shift = self.shift(frame, index);
            if let Some(offset) = self.fixed_offset(spec, frame) {
                window.keep_within(offset + shift, offset + shift + spec.deadline - 1);
                return window;
            }
            // Some offset has to suit all trips.
            for other in (0..trips.len()).filter(|&other| other != index) {
                let (start, end) = trip(other as i64);
                let apart = shift - self.shift(frame, other);
                window.keep_within(
                    end + apart - spec.deadline + 1,
                    start + apart + spec.deadline - 1,
                );
            }
            return window;
        }
        window.keep_within(trip(own - 1).0 + 1, trip(own + 1).1 - 1);
        for (later, limit) in limits(spec, count) {
            if later % count == 0 {
                window.longest = window.longest.min(limit - later / count * frame as i64 + 1);
            } else {
                window.keep_within(trip(own + later).1 - limit, trip(own - later).0 + limit);
            }
        }
        window
    }

    /// The latest offset that these trips serve, within the frame.
    pub fn offset(&self, frame: usize, trips: &[Slots]) -> u64 {
        let each = trips
            .iter()
            .enumerate()
            .map(|(index, slots)| slots[0] - self.shift(frame, index));
        each.min().unwrap_or(0).rem_euclid(frame as i64) as u64
    }

    fn fixed_offset(&self, spec: &FlowSpec, frame: usize) -> Option<i64> {
        match (self.batches, spec.offset) {
            (Some(_), Offset::At(offset)) => Some((offset % frame as u64) as i64),
            _ => None,
        }
    }
}

/// For a flow and the length of its trips, the trips a slot that it needs in this frame.
pub fn rate_in_frame(problem: &Problem, frame: usize) -> impl Fn(FlowId, usize) -> Option<f64> {
    move |flow, length| {
        let spacing = Spacing::new(&problem.specs[flow], frame, length)?;
        Some(spacing.trips as f64 / frame as f64)
    }
}

impl Window {
    fn keep_within(&mut self, earliest: i64, latest: i64) {
        self.earliest = self.earliest.max(earliest);
        self.latest = self.latest.min(latest);
    }
}

/// For each batch of the greediest source that just misses a trip: how many trips later its last
/// packet leaves, and how long after the start of the missed one that trip must end.
fn limits(spec: &FlowSpec, trips: i64) -> impl Iterator<Item = (i64, i64)> {
    (0..spec.batches_to_follow(trips)).map(|batch| {
        (
            spec.burst + (batch + 1) * spec.packets,
            spec.deadline + batch * spec.period_numerator / spec.period_denominator,
        )
    })
}
