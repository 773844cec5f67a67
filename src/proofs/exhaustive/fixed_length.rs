//! Looks for a cycle of each allowed length, slot by slot, for files that limit the frame.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::pinwheel::{MOST_LINKS, Move, Pinwheel, STEPS_BETWEEN_LOOKS, Search, contains};
use crate::model::Stop;

const STEPS: usize = 2_000_000;

/// The first slots of a frame: all that matters of them for the rest.
#[derive(Clone, Copy, Default)]
struct Prefix {
    length: u16,
    /// Each link's first and latest slot, counted from 1. Zero if it has none yet.
    first: [u16; MOST_LINKS],
    latest: [u16; MOST_LINKS],
}

/// A cycle of the first of `lengths` that has one. [`Search::Exhausted`] proves that none has.
///
/// Lengths must fit in 16 bits. The search is exponential at worst, and gives up after [`STEPS`]
/// moves over all lengths.
pub fn search(pinwheel: &Pinwheel, lengths: RangeInclusive<usize>, stop: &Stop) -> Search {
    let mut steps = 0;
    for length in lengths {
        match of_length(pinwheel, length, &mut steps, stop) {
            Search::Exhausted => {}
            found_or_unfinished => return found_or_unfinished,
        }
    }
    Search::Exhausted
}

/// Searches depth first, and expands no two prefixes that allow the same endings.
/// Prefixes are made as they are reached, so there is no graph for petgraph.
fn of_length(pinwheel: &Pinwheel, length: usize, steps: &mut usize, stop: &Stop) -> Search {
    let mut moves = Vec::new();
    pinwheel.successors(0, &mut moves);
    // Any cycle can be turned so that it starts with the last link.
    let last_link = pinwheel.gaps.len() - 1;
    moves.retain(|first| contains(first.choice, last_link));
    let mut untried: Vec<(Prefix, Move)> = moves
        .drain(..)
        .map(|first| (Prefix::default(), first))
        .collect();
    let mut cycle = Vec::new();
    let mut seen = HashSet::new();
    while let Some((mut prefix, next)) = untried.pop() {
        *steps += 1;
        if *steps > STEPS || (steps.is_multiple_of(STEPS_BETWEEN_LOOKS) && stop.is_due()) {
            return Search::Unfinished;
        }
        cycle.truncate(prefix.length.into());
        cycle.push(next.choice);
        prefix.add_slot(pinwheel.members(next.choice));
        if !prefix.can_finish(pinwheel, length) {
            continue;
        }
        if cycle.len() == length {
            return Search::Found(cycle);
        }
        // The state stands for the latest slots.
        if seen.insert((prefix.length, next.state, prefix.first)) {
            pinwheel.successors(next.state, &mut moves);
            untried.extend(moves.drain(..).map(|after| (prefix, after)));
        }
    }
    Search::Exhausted
}

impl Prefix {
    fn add_slot(&mut self, links: impl Iterator<Item = usize>) {
        self.length += 1;
        for link in links {
            self.latest[link] = self.length;
            if self.first[link] == 0 {
                self.first[link] = self.length;
            }
        }
    }

    /// Whether the slots that are left can hold the activations that each link needs. `false` rules
    /// out every ending. With no slot left, `true` means that the cycle closes.
    fn can_finish(&self, pinwheel: &Pinwheel, frame: usize) -> bool {
        let slots_left = frame - usize::from(self.length);
        let mut total = 0;
        for (link, &gap) in pinwheel.gaps.iter().enumerate() {
            let needed = self.activations_needed(link, gap, frame);
            if needed > slots_left {
                return false;
            }
            total += needed;
        }
        let sizes = pinwheel.choices.iter().map(|choice| choice.count_ones());
        let most_at_once = sizes.max().unwrap_or(0) as usize;
        total <= slots_left * most_at_once
    }

    /// How many more activations take this link round the frame, to its first slot again.
    fn activations_needed(&self, link: usize, gap: usize, frame: usize) -> usize {
        if self.first[link] == 0 {
            return frame.div_ceil(gap);
        }
        let first_in_next_frame = frame + usize::from(self.first[link]);
        let distance = first_in_next_frame - usize::from(self.latest[link]);
        distance.div_ceil(gap) - 1
    }
}
