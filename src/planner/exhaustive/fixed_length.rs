//! Looks for a cycle of each allowed length, slot by slot, for files that limit the frame.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::MOST_LINKS;
use super::pinwheel::{Pinwheel, Search};
use crate::model::Stop;

const STEPS: usize = 2_000_000;

/// The first slots of a frame: all that matters of them for the rest.
#[derive(Clone, Copy, Default)]
struct Prefix {
    state: u32,
    /// Each link's first and latest slot, counted from 1. Zero if it has none yet.
    first: [u16; MOST_LINKS],
    latest: [u16; MOST_LINKS],
}

pub fn search(pinwheel: &Pinwheel, lengths: RangeInclusive<usize>, stop: &Stop) -> Search {
    let mut steps = 0;
    let mut answers = lengths.map(|length| of_length(pinwheel, length, &mut steps, stop));
    answers
        .find(|answer| !matches!(answer, Search::Exhausted))
        .unwrap_or(Search::Exhausted)
}

fn of_length(pinwheel: &Pinwheel, length: usize, steps: &mut usize, stop: &Stop) -> Search {
    let links = pinwheel.gaps.len();
    // Any cycle can be turned so that it starts with the last link.
    let (mut next, mut cycle, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    pinwheel.successors(0, &mut next);
    let starts = next
        .drain(..)
        .filter(|(_, choice)| choice >> (links - 1) == 1);
    let mut untried: Vec<_> = starts
        .map(|(state, choice)| (0, Prefix::default(), state, choice))
        .collect();
    while let Some((slot, mut prefix, state, choice)) = untried.pop() {
        *steps += 1;
        if *steps > STEPS || (steps.is_multiple_of(4096) && stop.is_due()) {
            return Search::Unfinished;
        }
        cycle.truncate(slot);
        cycle.push(choice);
        prefix.state = state;
        for link in (0..links).filter(|link| choice >> link & 1 == 1) {
            prefix.latest[link] = cycle.len() as u16;
            if prefix.first[link] == 0 {
                prefix.first[link] = prefix.latest[link];
            }
        }
        if !can_finish(pinwheel, &prefix, length, length - cycle.len()) {
            continue;
        }
        if cycle.len() == length {
            return Search::Found(cycle);
        }
        if seen.insert((cycle.len() as u16, prefix.state, prefix.first)) {
            pinwheel.successors(state as usize, &mut next);
            untried.extend(
                next.drain(..)
                    .map(|(state, choice)| (cycle.len(), prefix, state, choice)),
            );
        }
    }
    Search::Exhausted
}

/// Whether the slots that are left can hold the activations that each link needs to reach its first
/// slot again.
fn can_finish(pinwheel: &Pinwheel, prefix: &Prefix, length: usize, left: usize) -> bool {
    let needed = pinwheel
        .gaps
        .iter()
        .enumerate()
        .map(|(link, &gap)| match prefix.first[link] {
            0 => length.div_ceil(gap),
            first => {
                (length + usize::from(first) - usize::from(prefix.latest[link])).div_ceil(gap) - 1
            }
        });
    let at_once = pinwheel
        .choices
        .iter()
        .map(|choice| choice.count_ones() as usize)
        .max()
        .unwrap_or(0);
    needed.clone().all(|count| count <= left) && needed.sum::<usize>() <= left * at_once
}
