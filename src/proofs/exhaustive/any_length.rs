//! Looks for a cycle of any length among a pinwheel's states.
//!
//! With no link idle, the first state is at least as good as any other, so every cycle can be
//! reached from it.
//!
//! The states are made as they are reached, within a budget, so there is no graph for petgraph.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

use super::pinwheel::{Cycle, Move, Pinwheel, STEPS_BETWEEN_LOOKS, Search};
use crate::model::Stop;

const STEPS: usize = 40_000_000;
/// States looked at in shortening a cycle.
const SHORTENING_STEPS: usize = 200_000;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Unseen,
    OnPath,
    DeadEnd,
}

/// A move on the path, and where its successors start on the stack of untried moves.
struct Step {
    taken: Move,
    first_untried: u32,
}

/// Searches depth first, until the path meets itself. [`Search::Exhausted`] proves that there is no
/// cycle of any length.
///
/// Each state is expanded at most once, and takes a byte. It gives up after [`STEPS`] moves.
pub fn search(pinwheel: &Pinwheel, stop: &Stop) -> Search {
    let mut marks = vec![Mark::Unseen; pinwheel.states()];
    let mut path: Vec<Step> = Vec::new();
    let mut untried = vec![Move {
        choice: 0,
        state: 0,
    }];
    for step in 0..STEPS {
        if step % STEPS_BETWEEN_LOOKS == 0 && stop.is_due() {
            break;
        }
        while let Some(done) = path.pop_if(|last| last.first_untried as usize == untried.len()) {
            marks[done.taken.state as usize] = Mark::DeadEnd;
        }
        let Some(next) = untried.pop() else {
            return Search::Exhausted;
        };
        match marks[next.state as usize] {
            Mark::DeadEnd => {}
            Mark::Unseen => {
                marks[next.state as usize] = Mark::OnPath;
                path.push(Step {
                    taken: next,
                    first_untried: untried.len() as u32,
                });
                pinwheel.successors(next.state, &mut untried);
            }
            Mark::OnPath => {
                let shortest = shortest_through(pinwheel, next.state);
                return Search::Found(shortest.unwrap_or_else(|| closed_by(next, &path)));
            }
        }
    }
    Search::Unfinished
}

/// The cycle that `last` makes by going back to a state on the path.
fn closed_by(last: Move, path: &[Step]) -> Cycle {
    let from_that_state = path
        .iter()
        .skip_while(|step| step.taken.state != last.state);
    let choices = from_that_state.skip(1).map(|step| step.taken.choice);
    choices.chain([last.choice]).collect()
}

/// The shortest cycle through `start`, by a breadth-first search. `None` if that would look at more
/// than [`SHORTENING_STEPS`] states.
fn shortest_through(pinwheel: &Pinwheel, start: u32) -> Option<Cycle> {
    // For each state that was reached, the state before it and the choice between them.
    let mut came_by = HashMap::new();
    let mut queue = VecDeque::from([start]);
    let mut moves = Vec::new();
    while !came_by.contains_key(&start) {
        if came_by.len() >= SHORTENING_STEPS {
            return None;
        }
        let state = queue.pop_front()?;
        pinwheel.successors(state, &mut moves);
        for next in moves.drain(..) {
            if let Entry::Vacant(entry) = came_by.entry(next.state) {
                entry.insert((state, next.choice));
                queue.push_back(next.state);
            }
        }
    }
    let mut cycle = Cycle::new();
    let mut state = start;
    loop {
        let &(before, choice) = came_by.get(&state)?;
        cycle.push(choice);
        state = before;
        if state == start {
            break;
        }
    }
    cycle.reverse();
    Some(cycle)
}
