//! A first timetable for a frame length: how often each link is active, spread evenly, then every
//! slot filled.

use std::cmp::Reverse;
use std::collections::binary_heap::{BinaryHeap, PeekMut};

use fastrand::Rng;

use super::budget::Halt;
use super::problem::Problem;
use super::timetable::Timetable;
use crate::bounds::width::Sharing;
use crate::model::{Conflicts, LinkId, float_key};

/// Starting slots that are compared for each link.
const OFFSETS: usize = 8;
/// The part of its share that a link gets at once, which saves most of the steps of one by one.
const HEAD_START: f64 = 0.7;

/// Activations handed out so far.
struct Allotment<'a> {
    conflicts: &'a Conflicts,
    /// By link.
    counts: Vec<usize>,
    /// By clique: the slots that are left. Negative where it is overfull.
    room: Vec<i64>,
}

impl Allotment<'_> {
    fn raise(&mut self, link: LinkId, count: usize) {
        let more = count.saturating_sub(self.counts[link]);
        for &clique in self.conflicts.cliques_of(link) {
            self.room[clique] -= more as i64;
        }
        self.counts[link] += more;
    }

    /// Returns whether it fits.
    fn raise_if_it_fits(&mut self, link: LinkId, count: usize) -> bool {
        let more = count.saturating_sub(self.counts[link]) as i64;
        let fits = self
            .conflicts
            .cliques_of(link)
            .iter()
            .all(|&clique| self.room[clique] >= more);
        if fits {
            self.raise(link, count);
        }
        fits
    }
}

/// By link: whole activations near the sharing's, as many as the cliques hold, and at least what
/// each link's load needs. Costs a heap operation for each activation past the head start.
pub fn counts(problem: &Problem, sharing: &Sharing, frame: usize) -> Vec<usize> {
    let conflicts = problem.resources.conflicts();
    let mut allotment = Allotment {
        conflicts,
        counts: vec![0; problem.loads.len()],
        room: vec![problem.usable_slots(frame) as i64; conflicts.clique_ids().len()],
    };
    let mut links = problem.links().to_vec();
    links.retain(|&link| problem.loads[link] > 0.0);
    // A cable takes nothing from any other link.
    for &cable in problem.resources.cables() {
        allotment.counts[cable] = frame;
    }
    links.retain(|&link| !problem.resources.is_cable(link));
    for &link in &links {
        allotment.raise(link, problem.count_for_load(link, frame).min(frame));
    }
    for &link in &links {
        allotment.raise_if_it_fits(link, problem.count_for_deadlines(link, frame));
    }
    for &link in &links {
        let head_start = (sharing.share(link) * frame as f64 * HEAD_START) as usize;
        allotment.raise_if_it_fits(link, head_start.saturating_sub(1));
    }

    let first_gain = |&link: &LinkId| (gain(sharing, link, allotment.counts[link]), link);
    let mut by_gain: BinaryHeap<_> = links.iter().map(first_gain).collect();
    while let Some(mut best) = by_gain.peek_mut() {
        let (_, link) = *best;
        let count = allotment.counts[link] + 1;
        if allotment.raise_if_it_fits(link, count) {
            *best = (gain(sharing, link, count), link);
        } else {
            PeekMut::pop(best);
        }
    }
    allotment.counts
}

/// What one more activation saves for its price, as a key: `1/n − 1/(n + 1) = 1/(n(n + 1))`.
fn gain(sharing: &Sharing, link: LinkId, count: usize) -> u64 {
    float_key(sharing.pressures[link] / sharing.price(link) / (count * (count + 1)) as f64)
}

/// A key that is equal for prices within about a quarter of each other: the float's exponent and
/// the first two bits of its fraction.
fn price_class(price: f64) -> u64 {
    float_key(price) >> (f64::MANTISSA_DIGITS - 3)
}

/// Places the sharing's activations, and then fills every slot. Costs the timetable's size.
pub fn spread<'a>(
    problem: &Problem<'a>,
    sharing: &Sharing,
    frame: usize,
    rng: &mut Rng,
    halt: Halt,
) -> Timetable<'a> {
    let counts = counts(problem, sharing, frame);
    let (mut timetable, links) = place(problem, sharing, &counts, frame, rng, halt);
    for &link in &links {
        if halt() {
            return timetable;
        }
        timetable.fill(link, 0..frame);
    }
    timetable
}

/// Spreads so many activations of each link, the most contested links first. Also returns the links
/// in that order.
pub fn place<'a>(
    problem: &Problem<'a>,
    sharing: &Sharing,
    counts: &[usize],
    frame: usize,
    rng: &mut Rng,
    halt: Halt,
) -> (Timetable<'a>, Vec<LinkId>) {
    let mut timetable = Timetable::new(problem.resources, counts.len(), frame);
    let mut links = problem.links().to_vec();
    links.retain(|&link| counts[link] > 0);
    rng.shuffle(&mut links);
    // Links whose slots cost about the same go in the order of their counts, as a frequent link is
    // harder to keep even.
    links.sort_by_cached_key(|&link| Reverse((price_class(sharing.price(link)), counts[link])));

    let mut free = Vec::new();
    for &link in &links {
        if halt() {
            break;
        }
        free.clear();
        free.extend((0..frame).filter(|&slot| timetable.free_channel(link, slot).is_some()));
        timetable.fill(link, evenly(&free, counts[link], frame, rng));
    }
    (timetable, links)
}

/// Some of the free slots.
struct Choice {
    slots: Vec<usize>,
    /// The summed squares of their gaps.
    unevenness: usize,
}

/// Up to `count` of the `free` slots, which are in rising order, with gaps as equal as they allow.
pub fn evenly(free: &[usize], count: usize, frame: usize, rng: &mut Rng) -> Vec<usize> {
    if count >= free.len() {
        return free.to_vec();
    }
    let tries = if count == 1 {
        1
    } else {
        OFFSETS.min(free.len())
    };
    let mut best = evenly_from(free, rng.usize(..free.len()), count, frame);
    for _ in 1..tries {
        let choice = evenly_from(free, rng.usize(..free.len()), count, frame);
        if choice.unevenness < best.unevenness {
            best = choice;
        }
    }
    best.slots
}

/// Starts at `free[first]`, and takes the free slot nearest to each ideal place. Costs one pass.
fn evenly_from(free: &[usize], first: usize, count: usize, frame: usize) -> Choice {
    let distance = |passed: usize| distance_round_the_frame(free, first, passed, frame);
    let mut choice = Choice {
        slots: vec![free[first]],
        unevenness: 0,
    };
    let mut passed = 0;
    for turn in 1..count {
        let previous = distance(passed);
        // Distances are multiplied by the count, so that the ideal one is a whole number.
        let error = |passed: usize| (distance(passed) * count).abs_diff(turn * frame);
        let still_to_place = count - turn;
        passed += 1;
        while passed + still_to_place < free.len() && error(passed + 1) <= error(passed) {
            passed += 1;
        }
        choice.unevenness += (distance(passed) - previous).pow(2);
        choice.slots.push((free[first] + distance(passed)) % frame);
    }
    choice.unevenness += (frame - distance(passed)).pow(2);
    choice
}

/// The slots from `free[first]` to the free slot that comes `passed` places later.
fn distance_round_the_frame(free: &[usize], first: usize, passed: usize, frame: usize) -> usize {
    let index = first + passed;
    if index < free.len() {
        free[index] - free[first]
    } else {
        free[index - free.len()] + frame - free[first]
    }
}
