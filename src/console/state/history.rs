//! Undo and redo, for typing, what-ifs and reloads alike. A step holds only the part of the text
//! that changed.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::model::SavedPlan;

const MOST_STEPS: usize = 500;
const MOST_BYTES: usize = 16 << 20;
/// So many of the latest steps bring their plan back with their text.
const STEPS_WITH_PLANS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A letter of a word. It is undone with the letters before it.
    Letter,
    /// Any other change, in words.
    Other(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Travel {
    Undo,
    Redo,
}

pub struct Step {
    /// The byte at which the texts part.
    pub at: usize,
    /// Bytes of the present text to take out, and what to put there.
    length: usize,
    replacement: String,
    pub cause: Cause,
    /// The plan of the text that the step leads to.
    pub plan: Option<Arc<SavedPlan>>,
}

impl Step {
    fn between(from: &str, to: &str, cause: Cause, plan: Option<Arc<SavedPlan>>) -> Self {
        let shared_start = shared_bytes(from.bytes(), to.bytes());
        let at = from.floor_char_boundary(shared_start);
        let from = &from[at..];
        let to = &to[at..];
        let shared_end = shared_bytes(from.bytes().rev(), to.bytes().rev());
        let length = from.ceil_char_boundary(from.len() - shared_end);
        let kept_end = from.len() - length;
        Self {
            at,
            length,
            replacement: to[..to.len() - kept_end].into(),
            cause,
            plan,
        }
    }

    fn applied_to(&self, text: &str) -> String {
        [
            &text[..self.at],
            &self.replacement,
            &text[self.at + self.length..],
        ]
        .concat()
    }
}

fn shared_bytes(one: impl Iterator<Item = u8>, other: impl Iterator<Item = u8>) -> usize {
    one.zip(other)
        .take_while(|(one, other)| one == other)
        .count()
}

#[derive(Default)]
pub struct History {
    undo: VecDeque<Step>,
    redo: VecDeque<Step>,
}

impl History {
    /// `plan` is that of the `old` text.
    pub fn record(&mut self, old: &str, new: &str, cause: Cause, plan: Option<Arc<SavedPlan>>) {
        self.redo.clear();
        let mut step = Step::between(new, old, cause, plan);
        let is_same_word = |last: &mut Step| {
            let is_adjacent = step.at.abs_diff(last.at + last.length) <= char::MAX_LEN_UTF8;
            last.cause == Cause::Letter && step.cause == Cause::Letter && is_adjacent
        };
        if let Some(last) = self.undo.pop_back_if(is_same_word) {
            step = Step::between(new, &last.applied_to(old), Cause::Letter, last.plan);
        }
        push(&mut self.undo, step);
    }

    /// The text one step back or on from `text`, whose plan is `plan`.
    pub fn travel(
        &mut self,
        way: Travel,
        text: &str,
        plan: Option<Arc<SavedPlan>>,
    ) -> Option<(String, Step)> {
        let (from, to) = match way {
            Travel::Undo => (&mut self.undo, &mut self.redo),
            Travel::Redo => (&mut self.redo, &mut self.undo),
        };
        let step = from.pop_back()?;
        let reached = step.applied_to(text);
        push(to, Step::between(&reached, text, step.cause.clone(), plan));
        Some((reached, step))
    }
}

fn push(steps: &mut VecDeque<Step>, step: Step) {
    steps.push_back(step);
    if let Some(old) = steps.iter_mut().nth_back(STEPS_WITH_PLANS) {
        old.plan = None;
    }
    let bytes = |steps: &VecDeque<Step>| {
        steps
            .iter()
            .map(|step| step.replacement.len())
            .sum::<usize>()
    };
    while steps.len() > MOST_STEPS || (steps.len() > 1 && bytes(steps) > MOST_BYTES) {
        steps.pop_front();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_series_of_texts_is_walked_back_and_on() {
        let mut random = fastrand::Rng::with_seed(1);
        // `é` and `ĩ` end in the same byte, and `é` and `è` start with it.
        let mut text = || {
            (0..random.usize(..6))
                .map(|_| ['a', 'é', 'è', 'ĩ', '\n'][random.usize(..5)])
                .collect()
        };
        let texts: Vec<String> = (0..300).map(|_| text()).collect();
        let mut history = History::default();
        for [old, new] in texts.array_windows() {
            history.record(old, new, Cause::Other(String::new()), None);
        }
        for [old, new] in texts.array_windows().rev() {
            assert_eq!(&history.travel(Travel::Undo, new, None).unwrap().0, old);
        }
        for [old, new] in texts.array_windows() {
            assert_eq!(&history.travel(Travel::Redo, old, None).unwrap().0, new);
        }
    }
}
