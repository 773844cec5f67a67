//! Which frame lengths to try, and in what order.

use std::collections::HashSet;

use super::problem::Problem;
use crate::model::{CliqueId, FrameLimit, LinkId};

/// Entries of one timetable. Longer frames would take more memory than they are worth.
const MOST_CELLS: usize = 80_000_000;
/// Links looked at in one search for a length that fits.
const SCAN_STEPS: usize = 3_000_000;
/// Links looked at in comparing neighbouring lengths.
const ROOMIEST_STEPS: usize = 10_000;

pub struct Frames<'a> {
    problem: &'a Problem<'a>,
    /// The busiest first, as they are the likeliest not to fit.
    cliques: Vec<CliqueId>,
    longest: usize,
    /// What each length must divide.
    fixed: Option<usize>,
}

impl<'a> Frames<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let conflicts = problem.airspace.conflicts();
        let share = |&link: &LinkId| {
            (problem.loads[link] / problem.capacities[link]).max(problem.urgencies[link])
        };
        let mut cliques: Vec<CliqueId> = conflicts.clique_ids().collect();
        cliques.sort_by_cached_key(|&clique| {
            !conflicts
                .members(clique)
                .iter()
                .map(share)
                .sum::<f64>()
                .to_bits()
        });
        let affordable = MOST_CELLS / problem.cells(1).max(1);
        let fixed = if let FrameLimit::Exactly(frame) = problem.network.frame {
            Some(frame)
        } else {
            None
        };
        Self {
            problem,
            cliques,
            longest: problem.network.frame.longest().min(affordable.max(1)),
            fixed,
        }
    }

    /// Short cycles that do not divide the file's fixed frame. One that serves, repeated, leaves
    /// only a seam to mend.
    pub fn stepping_stones(self) -> impl Iterator<Item = usize> + Send + 'a {
        let frame = self
            .fixed
            .filter(|&frame| self.allows(frame) && self.is_handy(frame))
            .unwrap_or(0);
        let shorter = (frame > 3).then_some(Self {
            longest: frame / 2,
            fixed: None,
            ..self
        });
        shorter
            .into_iter()
            .flat_map(Self::candidates)
            .filter(move |&length| !frame.is_multiple_of(length))
    }

    /// Whether a cycle of this length can be written out as a frame that the file allows.
    pub fn allows(&self, length: usize) -> bool {
        length <= self.longest && self.fixed.is_none_or(|frame| frame.is_multiple_of(length))
    }

    /// Whether several timetables of this length can be held at once.
    pub fn is_handy(&self, length: usize) -> bool {
        self.problem.cells(length) <= MOST_CELLS / 8
    }

    /// The least length from `least` to `most` in which each clique's needs fit.
    pub fn fitting(&self, least: usize, most: usize) -> Option<usize> {
        self.scan(least, most, Problem::need_in_time)
    }

    /// The length to start from: the least that fits or, failing that, one that comes near.
    pub fn shortest(&self) -> usize {
        let conflicts = self.problem.airspace.conflicts();
        let loaded = |&clique: &CliqueId| {
            conflicts
                .members(clique)
                .iter()
                .filter(|&&link| self.problem.loads[link] > 0.0)
                .count()
        };
        let least = self.cliques.iter().map(loaded).max().unwrap_or(1).max(1);
        let near = || {
            (1..=self.longest.min(8 * least))
                .rev()
                .find(|&length| self.allows(length))
        };
        self.fitting(least, usize::MAX)
            .or_else(|| self.scan(least, usize::MAX, Problem::need))
            .or_else(near)
            .unwrap_or(1)
    }

    /// Lengths from the shortest on: some multiples of it, then ever more of those between.
    pub fn candidates(self) -> impl Iterator<Item = usize> + Send + 'a {
        let shortest = self.shortest();
        let in_quarters = [6, 8, 12, 16, 5, 10, 7, 14, 24, 9, 11, 20, 32, 48, 64];
        let coarse = in_quarters.map(|quarters| (shortest * quarters).div_ceil(4));
        let between = (1..=u8::MAX).map(move |index| {
            shortest + (4 * shortest + 8) * usize::from(index.reverse_bits()) / 256
        });
        // A fixed frame may lie far beyond these.
        let rough = coarse.into_iter().chain(self.fixed).chain(between);
        let mut seen = HashSet::from([shortest]);
        std::iter::once(shortest).chain(rough.filter_map(move |least| {
            self.roomiest(least, &seen)
                .inspect(|&length| _ = seen.insert(length))
        }))
    }

    /// Of the first few new lengths from `least` on that fit, the one that loses least by rounding
    /// the needs up.
    pub fn roomiest(&self, least: usize, seen: &HashSet<usize>) -> Option<usize> {
        let (problem, first) = (
            self.problem,
            self.fitting(least.min(self.longest), 2 * least)?,
        );
        let choices = (ROOMIEST_STEPS / problem.links().len().max(1)).clamp(1, 16);
        let near = std::iter::successors(Some(first), |&length| {
            self.fitting(length + 1, first + first / 6)
        });
        let crowding = |&length: &usize| {
            let priced = problem.links().iter().map(|&link| {
                problem.sharing.price(link) * problem.need_in_time(link, length) as f64
            });
            (priced.sum::<f64>() / length as f64).to_bits()
        };
        near.take(choices)
            .filter(|length| self.is_handy(*length) && !seen.contains(length))
            .min_by_key(crowding)
    }

    fn scan(
        &self,
        least: usize,
        most: usize,
        need: fn(&Problem<'a>, LinkId, usize) -> usize,
    ) -> Option<usize> {
        let (conflicts, mut steps, mut suspect) = (self.problem.airspace.conflicts(), 0, None);
        for length in (least..=most.min(self.longest)).filter(|&length| self.allows(length)) {
            let mut overflows = |&clique: &CliqueId| {
                steps += conflicts.members(clique).len();
                conflicts
                    .members(clique)
                    .iter()
                    .map(|&link| need(self.problem, link, length))
                    .sum::<usize>()
                    > length
            };
            suspect = suspect
                .into_iter()
                .chain(self.cliques.iter().copied())
                .find(&mut overflows);
            if suspect.is_none() || steps > SCAN_STEPS {
                return suspect.is_none().then_some(length);
            }
        }
        None
    }
}
