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
        let at = from.floor_char_boundary(
            from.bytes()
                .zip(to.bytes())
                .take_while(|(one, other)| one == other)
                .count(),
        );
        let (from, to) = (&from[at..], &to[at..]);
        let shared = from
            .bytes()
            .rev()
            .zip(to.bytes().rev())
            .take_while(|(one, other)| one == other)
            .count();
        let length = from.ceil_char_boundary(from.len() - shared);
        Self {
            at,
            length,
            replacement: to[..to.len() - (from.len() - length)].into(),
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
            (&last.cause, &step.cause) == (&Cause::Letter, &Cause::Letter)
                && step.at.abs_diff(last.at + last.length) <= 4
        };
        if let Some(last) = self.undo.pop_back_if(is_same_word) {
            step = Step::between(new, &last.applied_to(old), Cause::Letter, last.plan);
        }
        push(&mut self.undo, step);
    }

    /// The text one step back or on from `text`, whose plan is `plan`.
    pub fn travel(
        &mut self,
        back: bool,
        text: &str,
        plan: Option<Arc<SavedPlan>>,
    ) -> Option<(String, Step)> {
        let (from, to) = if back {
            (&mut self.undo, &mut self.redo)
        } else {
            (&mut self.redo, &mut self.undo)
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
    while steps.len() > MOST_STEPS || steps.len() > 1 && bytes(steps) > MOST_BYTES {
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
            assert_eq!(&history.travel(true, new, None).unwrap().0, old);
        }
        for [old, new] in texts.array_windows() {
            assert_eq!(&history.travel(false, old, None).unwrap().0, new);
        }
    }
}
