//! Looks for a cycle of any length among a pinwheel's states.
//!
//! With no link idle, the first state is at least as good as any other, so every cycle can be
//! reached from it.

use std::collections::{HashMap, VecDeque};

use super::pinwheel::{Cycle, Pinwheel, Search};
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

/// A state on the path, the choice that led to it, and where its untried successors start.
struct Step {
    state: u32,
    choice: u32,
    untried: u32,
}

pub fn search(pinwheel: &Pinwheel, stop: &Stop) -> Search {
    let mut marks = vec![Mark::Unseen; pinwheel.states()];
    let (mut path, mut untried) = (Vec::<Step>::new(), vec![(0, 0)]);
    for step in 0..STEPS {
        if step % 4096 == 0 && stop.is_due() {
            break;
        }
        while let Some(done) = path.pop_if(|last| last.untried as usize == untried.len()) {
            marks[done.state as usize] = Mark::DeadEnd;
        }
        let Some((state, choice)) = untried.pop() else {
            return Search::Exhausted;
        };
        match marks[state as usize] {
            Mark::DeadEnd => {}
            Mark::Unseen => {
                marks[state as usize] = Mark::OnPath;
                path.push(Step {
                    state,
                    choice,
                    untried: untried.len() as u32,
                });
                pinwheel.successors(state as usize, &mut untried);
            }
            Mark::OnPath => {
                let around = path
                    .iter()
                    .skip_while(|step| step.state != state)
                    .skip(1)
                    .map(|step| step.choice);
                return Search::Found(
                    shortest_through(pinwheel, state)
                        .unwrap_or_else(|| around.chain([choice]).collect()),
                );
            }
        }
    }
    Search::Unfinished
}

fn shortest_through(pinwheel: &Pinwheel, start: u32) -> Option<Cycle> {
    let (mut came_by, mut queue, mut next) = (HashMap::new(), VecDeque::from([start]), Vec::new());
    while !came_by.contains_key(&start) {
        let state = queue
            .pop_front()
            .filter(|_| came_by.len() < SHORTENING_STEPS)?;
        pinwheel.successors(state as usize, &mut next);
        for (successor, choice) in next.drain(..) {
            came_by.entry(successor).or_insert_with(|| {
                queue.push_back(successor);
                (state, choice)
            });
        }
    }
    let back = |&(state, _): &(u32, u32)| came_by.get(&state).copied().filter(|_| state != start);
    let mut cycle: Cycle = std::iter::successors(came_by.get(&start).copied(), back)
        .map(|(_, choice)| choice)
        .collect();
    cycle.reverse();
    Some(cycle)
}
