//! Schedules for one route, and the rates and deadlines that they are shown to meet.

use dashu_base::Gcd;
use fixedbitset::FixedBitSet;

use super::Route;
use crate::model::{LinkId, Rational, Schedule};
use crate::queues::Departures;

/// Activations replayed in choosing the order of one frame's slots.
const MOST_REPLAYED: usize = 40_000;
const MOST_TRIES: usize = 24;

/// A schedule for one route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timetable {
    pub frame: usize,
    /// For each hop, its slots in rising order.
    pub slots: Vec<Vec<u32>>,
}

/// A rate and a deadline that can be met together, and the schedule that meets them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub rate: Rational,
    pub deadline: u64,
    pub timetable: Timetable,
}

impl Timetable {
    /// (15): hop h is active in slot h mod `period`.
    pub fn round_robin(hops: usize, period: usize) -> Self {
        Self {
            frame: period,
            slots: (0..hops).map(|hop| vec![(hop % period) as u32]).collect(),
        }
    }

    /// Gives each hop its count of slots, straight after those of the hop before, and then any slot
    /// that is still free.
    ///
    /// Without a shortcut, this succeeds whenever the counts of each φ + 1 consecutive hops fit the
    /// frame. With one, a hop that finds no room goes first in the next try.
    pub fn in_blocks(route: &Route, counts: &[usize], frame: usize) -> Option<Self> {
        let free = |active: &[FixedBitSet], hop: usize| {
            let mut taken = FixedBitSet::with_capacity(frame);
            route
                .rivals(hop)
                .for_each(|rival| taken.union_with(&active[rival]));
            taken.toggle_range(..);
            taken
        };
        let mut order: Vec<usize> = (0..route.hops()).collect();
        for attempt in 0..MOST_TRIES {
            let (mut active, mut next) = (vec![FixedBitSet::with_capacity(frame); route.hops()], 0);
            let stuck = order.iter().position(|&hop| {
                let free = free(&active, hop);
                let block = (next..frame)
                    .chain(0..next)
                    .filter(|&slot| free[slot])
                    .take(counts[hop]);
                active[hop].extend(block.clone());
                // Every other try packs the blocks towards slot 0 instead.
                next = block
                    .last()
                    .filter(|_| attempt % 2 == 0)
                    .map_or(0, |last| last + 1);
                active[hop].count_ones(..) < counts[hop]
            });
            if let Some(stuck) = stuck {
                order[..=stuck].rotate_right(1);
                continue;
            }
            order
                .iter()
                .for_each(|&hop| active[hop] = free(&active, hop));
            let slots = active
                .iter()
                .map(|slots| slots.ones().map(|slot| slot as u32).collect())
                .collect();
            return Some(Self { frame, slots });
        }
        None
    }

    /// The same slots in the order with the least delay, among those that step through the frame at
    /// a fixed stride. Such a stride turns each block into nearly even gaps. `None` if the
    /// timetable does not carry the rate.
    pub fn spread(&self, widths: &[Rational], rate: &Rational) -> Option<Point> {
        let (frame, counts) = (self.frame, self.slots.iter().map(Vec::len));
        let tries = (MOST_REPLAYED / counts.clone().sum::<usize>().max(1)).clamp(4, 48);
        // A stride equal to a hop's count spreads that hop perfectly, and one near the golden
        // section all hops well.
        let golden = frame * 618 / 1000;
        let mut strides = vec![1];
        for stride in counts.take(tries / 2).chain(golden..frame).chain(1..golden) {
            if strides.len() < tries && frame.gcd(stride) == 1 && !strides.contains(&stride) {
                strides.push(stride);
            }
        }
        strides
            .into_iter()
            .filter_map(|stride| self.strided(stride).at_rate(widths, rate))
            .min_by_key(|at| at.deadline)
    }

    /// The point at this rate, by Corollary 1. `None` if a queue grows for ever.
    pub fn at_rate(self, widths: &[Rational], rate: &Rational) -> Option<Point> {
        let deadline = Departures::new(&self.by_hop(), self.frame, rate, widths)
            .ok()?
            .worst_delay();
        Some(Point {
            rate: rate.clone(),
            deadline,
            timetable: self,
        })
    }

    /// The timetable on the links of a route.
    pub fn schedule(&self, route: &[LinkId]) -> Schedule {
        let mut links = vec![Vec::new(); self.frame];
        for (slots, &link) in self.slots.iter().zip(route) {
            slots
                .iter()
                .for_each(|&slot| links[slot as usize].push(link));
        }
        Schedule::new(links)
    }

    fn by_hop(&self) -> Vec<&[u32]> {
        self.slots.iter().map(Vec::as_slice).collect()
    }

    /// Slot t of the result is slot `t × stride` of this one.
    fn strided(&self, stride: usize) -> Self {
        let mut moved_to = vec![0; self.frame];
        (0..self.frame).for_each(|slot| moved_to[slot * stride % self.frame] = slot as u32);
        let mut slots = self.slots.clone();
        for slots in &mut slots {
            slots
                .iter_mut()
                .for_each(|slot| *slot = moved_to[*slot as usize]);
            slots.sort_unstable();
        }
        Self {
            frame: self.frame,
            slots,
        }
    }
}

impl Point {
    /// The greatest rate at which the same timetable meets the same deadline.
    pub fn at_greatest_rate(self, widths: &[Rational]) -> Self {
        let (slots, frame) = (self.timetable.by_hop(), self.timetable.frame);
        let carried = slots
            .iter()
            .zip(widths)
            .map(|(slots, width)| width * Rational::ratio(slots.len(), frame));
        let mut rate = carried.min().unwrap_or_default();
        // Each late packet gives a rate above which it stays late, so the first rate with none is
        // the greatest.
        while let Some(sent) = Departures::new(&slots, frame, &rate, widths)
            .ok()
            .filter(|_| rate > self.rate)
        {
            if sent.worst_delay() <= self.deadline {
                return Self { rate, ..self };
            }
            let (counts, span) = sent.binding_chain();
            let served: Rational = counts
                .into_iter()
                .zip(widths)
                .map(|(count, width)| width * Rational::from(count))
                .sum();
            rate = (served / Rational::from(span - self.deadline as i64)).max(self.rate.clone());
        }
        self
    }
}
