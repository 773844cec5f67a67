//! Which frame lengths to try, and in what order.

use std::cmp::Reverse;
use std::collections::{HashSet, VecDeque};

use super::problem::Problem;
use crate::model::{CliqueId, LinkId, float_key};

/// Entries of one timetable. Longer frames would take more memory than they are worth.
const LARGEST_TABLE: usize = 80_000_000;
/// Links looked at in one search for a length that fits.
const SCAN_STEPS: usize = 3_000_000;
/// Links looked at between looks at the stop switch.
const LINKS_PER_LOOK: usize = 10_000;
/// Links looked at in comparing neighbouring lengths, and the most lengths that are compared.
const ROOMIEST_STEPS: usize = 10_000;
const MOST_NEIGHBOURS: usize = 16;
/// The first lengths to try after the shortest, in quarters of it.
const QUARTERS: [usize; 15] = [6, 8, 12, 16, 5, 10, 7, 14, 24, 9, 11, 20, 32, 48, 64];

/// How many activations a link must have in a frame of some length.
type LeastCount<'a> = fn(&Problem<'a>, LinkId, usize) -> usize;

pub struct Frames<'a> {
    problem: &'a Problem<'a>,
    /// Those of radio links with their summed least shares, the busiest first, as they are the
    /// likeliest not to fit.
    cliques: Vec<(CliqueId, f64)>,
    /// A shorter frame does not hold the reserved slots.
    least: usize,
    longest: usize,
    /// What each length must divide.
    fixed: Option<usize>,
}

/// Lengths from the shortest on: some multiples of it, then ever more of those between. Each costs
/// a scan, so they are found as they are asked for.
pub struct Candidates<'a> {
    frames: Frames<'a>,
    shortest: Option<usize>,
    /// Each is moved to a length nearby that fits.
    rough: VecDeque<usize>,
    seen: HashSet<usize>,
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if let Some(shortest) = self.shortest.take() {
            return Some(shortest);
        }
        while let Some(least) = self.rough.pop_front() {
            if let Some(length) = self.frames.roomiest(least, &self.seen) {
                self.seen.insert(length);
                return Some(length);
            }
        }
        None
    }
}

impl<'a> Frames<'a> {
    /// Costs a sort of the cliques.
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let conflicts = problem.resources.conflicts();
        let mut cliques = Vec::new();
        for clique in problem.resources.radio_cliques() {
            let members = conflicts.members(clique).iter();
            cliques.push((clique, members.map(|&link| problem.least_share(link)).sum()));
        }
        cliques.sort_by_key(|&(_, share)| Reverse(float_key(share)));
        let affordable = LARGEST_TABLE / problem.table_size(1).max(1);
        Self {
            problem,
            cliques,
            least: problem.least_cycle_length(),
            longest: problem.network.frame.longest().min(affordable.max(1)),
            fixed: problem.network.frame.fixed(),
        }
    }

    /// Up to `count` short cycles that do not divide the file's fixed frame. One that serves,
    /// repeated, leaves only a seam to mend.
    pub fn stepping_stones(self, count: usize) -> Vec<usize> {
        let Some(frame) = self.fixed else {
            return Vec::new();
        };
        if frame <= 3 || !self.allows(frame) || !self.is_handy(frame) {
            return Vec::new();
        }
        let shorter = Self {
            longest: frame / 2,
            fixed: None,
            ..self
        };
        let stones = shorter
            .candidates()
            .filter(|&length| !frame.is_multiple_of(length));
        stones.take(count).collect()
    }

    /// Whether a cycle of this length can be written out as a frame that the file allows.
    pub fn allows(&self, length: usize) -> bool {
        (self.least..=self.longest).contains(&length)
            && self.fixed.is_none_or(|frame| frame.is_multiple_of(length))
    }

    /// Whether several timetables of this length can be held at once.
    pub fn is_handy(&self, length: usize) -> bool {
        self.problem.table_size(length) <= LARGEST_TABLE / 8
    }

    /// The least length from `least` to `most` in which each clique's activations fit.
    pub fn fitting(&self, least: usize, most: usize) -> Option<usize> {
        self.scan(least, most, Problem::count_for_deadlines)
    }

    /// The length to start from: the least that fits or, failing that, one that comes near.
    pub fn shortest(&self) -> usize {
        let mut least = self.least;
        for members in self.problem.resources.conflicts().cliques() {
            let loaded = members
                .iter()
                .filter(|&&link| self.problem.loads[link] > 0.0);
            least = least.max(loaded.count());
        }
        if let Some(length) = self.fitting(least, usize::MAX) {
            return length;
        }
        if let Some(length) = self.scan(least, usize::MAX, Problem::count_for_load) {
            return length;
        }
        let mut longest_first = (1..=self.longest.min(8 * least)).rev();
        longest_first
            .find(|&length| self.allows(length))
            .unwrap_or(1)
    }

    pub fn candidates(self) -> Candidates<'a> {
        let shortest = self.shortest();
        let mut rough = VecDeque::new();
        for quarters in QUARTERS {
            rough.push_back((shortest * quarters).div_ceil(4));
        }
        // A fixed frame may lie far beyond the others. It comes early if slots are reserved, since
        // a shorter cycle pays for them in each repetition.
        match self.fixed {
            Some(frame) if self.problem.resources.reserved_slots().is_empty() => {
                rough.push_back(frame);
            }
            Some(frame) => rough.push_front(frame),
            None => {}
        }
        for index in 1..=u8::MAX {
            rough.push_back(shortest + evenly_spread(index, 4 * shortest + 8));
        }
        Candidates {
            frames: self,
            shortest: Some(shortest),
            rough,
            seen: HashSet::from([shortest]),
        }
    }

    /// Of the first few new lengths from `least` on that fit, the one that loses least by rounding
    /// the activations up. Costs about [`ROOMIEST_STEPS`], beside the scans.
    pub fn roomiest(&self, least: usize, seen: &HashSet<usize>) -> Option<usize> {
        let first = self.fitting(least.min(self.longest), 2 * least)?;
        let choices =
            (ROOMIEST_STEPS / self.problem.links().len().max(1)).clamp(1, MOST_NEIGHBOURS);
        let mut near = vec![first];
        let mut last = first;
        while near.len() < choices
            && let Some(length) = self.fitting(last + 1, first + first / 6)
        {
            near.push(length);
            last = length;
        }
        near.retain(|length| self.is_handy(*length) && !seen.contains(length));
        near.into_iter()
            .min_by_key(|&length| float_key(self.crowding(length)))
    }

    /// The priced share of the slots that whole activations take in a frame of this length.
    fn crowding(&self, length: usize) -> f64 {
        let mut priced = 0.0;
        for &link in self.problem.links() {
            let count = self.problem.count_for_deadlines(link, length);
            priced += self.problem.sharing.price(link) * count as f64;
        }
        priced / length as f64
    }

    /// The least allowed length from `least` to `most` in which every clique fits. Gives up after
    /// [`SCAN_STEPS`].
    fn scan(&self, least: usize, most: usize, count: LeastCount<'a>) -> Option<usize> {
        let conflicts = self.problem.resources.conflicts();
        let mut steps = 0;
        let mut next_look = 0;
        // The clique that did not fit the last length is the likeliest not to fit this one.
        let mut suspect = None;
        for length in least..=most.min(self.longest) {
            if !self.allows(length) {
                continue;
            }
            let usable = self.problem.usable_slots(length);
            steps += self.problem.resources.reserved_slots().len();
            let mut overfull = None;
            for &(clique, share) in suspect.iter().chain(&self.cliques) {
                let members = conflicts.members(clique);
                steps += members.len();
                // Rounding up costs each link at most one slot, which most cliques have to spare.
                let at_most = share * length as f64 + members.len() as f64;
                if at_most < usable as f64 && !self.problem.network.whole_packets {
                    continue;
                }
                let needed: usize = members
                    .iter()
                    .map(|&link| count(self.problem, link, length))
                    .sum();
                if needed > usable {
                    overfull = Some((clique, share));
                    break;
                }
            }
            if overfull.is_none() {
                return Some(length);
            }
            if steps > SCAN_STEPS {
                return None;
            }
            if steps >= next_look {
                if self.problem.stop.is_due() {
                    return None;
                }
                next_look = steps + LINKS_PER_LOOK;
            }
            suspect = overfull;
        }
        None
    }
}

/// The middle of `0..range`, then its quarters, its eighths and so on, for an index of 1, 2, 3 and
/// on. Reversing the index's bits gives that order.
fn evenly_spread(index: u8, range: usize) -> usize {
    range * usize::from(index.reverse_bits()) / 256
}
