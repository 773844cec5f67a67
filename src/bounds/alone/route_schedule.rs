//! Schedules for one route, and the rates and deadlines that they are shown to meet.

use dashu_base::Gcd;
use fixedbitset::FixedBitSet;

use super::route::Route;
use crate::model::{LinkId, Rational, Schedule};
use crate::queues::Departures;

/// Activations replayed in choosing the order of one frame's slots.
const MOST_REPLAYED: usize = 40_000;
/// The strides tried for one frame, however few or many activations it has.
const FEWEST_STRIDES: usize = 4;
const MOST_STRIDES: usize = 48;
/// Orders of the hops tried in placing their blocks.
const MOST_TRIES: usize = 24;

/// A schedule for one route.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RouteSchedule {
    pub frame: usize,
    /// For each hop, its slots in rising order.
    pub slots: Vec<Vec<u32>>,
}

/// A rate and a deadline that can be met together, and the schedule that meets them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub rate: Rational,
    pub deadline: u64,
    pub schedule: RouteSchedule,
}

impl RouteSchedule {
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
    /// frame. With one, a hop that finds no room goes first in the next try. A try costs about
    /// hops × slots.
    pub fn in_blocks(route: &Route, counts: &[usize], frame: usize) -> Option<Self> {
        let mut order: Vec<usize> = (0..route.hops()).collect();
        for attempt in 0..MOST_TRIES {
            let placement = if attempt % 2 == 0 {
                Placement::AfterLastBlock
            } else {
                Placement::Earliest
            };
            let mut blocks = Blocks::new(route, frame);
            match blocks.place(&order, counts, placement) {
                Ok(()) => return Some(blocks.filled(&order)),
                Err(stuck) => order[..=stuck].rotate_right(1),
            }
        }
        None
    }

    /// The same slots in the order with the least delay, among those that step through the frame at
    /// a fixed stride. Such a stride turns each block into nearly even gaps. `None` if the
    /// schedule does not carry the rate.
    ///
    /// It costs one exact replay for each stride.
    pub fn spread(&self, widths: &[Rational], rate: &Rational) -> Option<Point> {
        self.promising_strides()
            .into_iter()
            .filter_map(|stride| self.strided(stride).at_rate(widths, rate))
            .min_by_key(|point| point.deadline)
    }

    /// A stride equal to a hop's count spreads that hop perfectly, and one near the golden section
    /// all hops well.
    fn promising_strides(&self) -> Vec<usize> {
        let activations: usize = self.slots.iter().map(Vec::len).sum();
        let wanted = (MOST_REPLAYED / activations.max(1)).clamp(FEWEST_STRIDES, MOST_STRIDES);
        let counts = self.slots.iter().map(Vec::len).take(wanted / 2);
        let golden = self.frame * 618 / 1000;
        let mut strides = vec![1];
        for stride in counts.chain(golden..self.frame).chain(1..golden) {
            if strides.len() == wanted {
                break;
            }
            let visits_every_slot = self.frame.gcd(stride) == 1;
            if visits_every_slot && !strides.contains(&stride) {
                strides.push(stride);
            }
        }
        strides
    }

    /// The point at this positive rate, by Corollary 1 and one exact replay. `None` if a queue
    /// grows for ever.
    pub fn at_rate(self, widths: &[Rational], rate: &Rational) -> Option<Point> {
        let slots = self.by_hop();
        let departures = Departures::new(&slots, self.frame, rate, widths).ok()?;
        let deadline = departures.worst_delay();
        Some(Point {
            rate: rate.clone(),
            deadline,
            schedule: self,
        })
    }

    /// The schedule on the links of a route.
    pub fn schedule(&self, route: &[LinkId]) -> Schedule {
        let mut links = vec![Vec::new(); self.frame];
        for (slots, &link) in self.slots.iter().zip(route) {
            for &slot in slots {
                links[slot as usize].push(link);
            }
        }
        Schedule::new(links)
    }

    fn by_hop(&self) -> Vec<&[u32]> {
        self.slots.iter().map(Vec::as_slice).collect()
    }

    /// Slot t of the result is slot `t × stride` of this one. The stride must have no factor in
    /// common with the frame.
    fn strided(&self, stride: usize) -> Self {
        let mut moved_to = vec![0; self.frame];
        for slot in 0..self.frame {
            moved_to[slot * stride % self.frame] = slot as u32;
        }
        let mut moved = self.clone();
        for slots in &mut moved.slots {
            for slot in slots.iter_mut() {
                *slot = moved_to[*slot as usize];
            }
            slots.sort_unstable();
        }
        moved
    }

    /// Lemma 1: the greatest rate at which no queue grows for ever.
    fn carried_rate(&self, widths: &[Rational]) -> Rational {
        let shares = self
            .slots
            .iter()
            .map(|slots| Rational::ratio(slots.len(), self.frame));
        let rates = shares.zip(widths).map(|(share, width)| width * share);
        rates.min().unwrap_or_default()
    }
}

impl Point {
    /// The greatest rate at which the same schedule meets the same deadline.
    ///
    /// Each late packet gives a rate above which it stays late, so the first rate with none is the
    /// greatest. Each rate tried costs one exact replay.
    pub fn at_greatest_rate(self, widths: &[Rational]) -> Self {
        let slots = self.schedule.by_hop();
        let mut rate = self.schedule.carried_rate(widths);
        while rate > self.rate {
            let Ok(departures) = Departures::new(&slots, self.schedule.frame, &rate, widths) else {
                break;
            };
            if departures.worst_delay() <= self.deadline {
                return Self { rate, ..self };
            }
            let (counts, span) = departures.binding_chain();
            let mut served = Rational::ZERO;
            for (count, width) in counts.into_iter().zip(widths) {
                served += &(width * Rational::from(count));
            }
            rate = served / Rational::from(span - self.deadline as i64);
        }
        self
    }
}

/// Where the search for a hop's slots starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    AfterLastBlock,
    Earliest,
}

/// A schedule while its hops are placed.
struct Blocks<'a> {
    route: &'a Route,
    frame: usize,
    /// For each hop, its slots.
    active: Vec<FixedBitSet>,
}

impl<'a> Blocks<'a> {
    fn new(route: &'a Route, frame: usize) -> Self {
        Self {
            route,
            frame,
            active: vec![FixedBitSet::with_capacity(frame); route.hops()],
        }
    }

    /// The slots in which no rival of this hop is active.
    fn free_slots(&self, hop: usize) -> FixedBitSet {
        let mut slots = FixedBitSet::with_capacity(self.frame);
        for rival in self.route.rivals(hop) {
            slots.union_with(&self.active[rival]);
        }
        slots.toggle_range(..);
        slots
    }

    /// Gives each hop its count of slots. Fails with the place in `order` of the first hop that
    /// finds too few.
    fn place(
        &mut self,
        order: &[usize],
        counts: &[usize],
        placement: Placement,
    ) -> Result<(), usize> {
        let mut start = 0;
        for (place, &hop) in order.iter().enumerate() {
            let free = self.free_slots(hop);
            let around = (start..self.frame).chain(0..start);
            let block: Vec<usize> = around
                .filter(|&slot| free[slot])
                .take(counts[hop])
                .collect();
            if block.len() < counts[hop] {
                return Err(place);
            }
            if placement == Placement::AfterLastBlock {
                start = block.last().map_or(0, |last| last + 1);
            }
            self.active[hop].extend(block);
        }
        Ok(())
    }

    /// The schedule in which each hop, in this order, has also taken all slots that are free.
    fn filled(mut self, order: &[usize]) -> RouteSchedule {
        for &hop in order {
            self.active[hop] = self.free_slots(hop);
        }
        let listed = |slots: &FixedBitSet| slots.ones().map(|slot| slot as u32).collect();
        RouteSchedule {
            frame: self.frame,
            slots: self.active.iter().map(listed).collect(),
        }
    }
}
