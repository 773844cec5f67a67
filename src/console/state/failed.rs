//! The failures that lie over the text. They change none of it.

use std::sync::Arc;

use super::history::Travel;
use crate::model::{Failure, Network, SavedPlan};

/// So many earlier sets of failures can be brought back, each with its plan.
const MOST_STEPS: usize = 32;

/// A set of failures that was left.
struct Step {
    failures: Vec<Failure>,
    /// The plan under them.
    plan: Option<Arc<SavedPlan>>,
    /// The text at the time. Undo takes back later edits before it takes this step.
    text: Arc<str>,
}

#[derive(Default)]
pub struct Failed {
    failures: Vec<Failure>,
    undo: Vec<Step>,
    redo: Vec<Step>,
}

impl Failed {
    /// Some may be without effect, since the text has changed under them.
    pub fn all(&self) -> &[Failure] {
        &self.failures
    }

    pub fn has(&self, failure: &Failure) -> bool {
        self.failures.iter().any(|other| is_same(other, failure))
    }

    /// All of them but this one.
    pub fn without(&self, failure: &Failure) -> Vec<Failure> {
        let mut others = self.failures.clone();
        others.retain(|other| !is_same(other, failure));
        others
    }

    /// For one that has no effect, and must not regain it.
    pub fn forget(&mut self, failure: &Failure) {
        self.failures = self.without(failure);
    }

    /// `plan` is that under the failures until now. Returns the last plan under the new ones, if
    /// they have been in force before.
    pub fn change(
        &mut self,
        failures: Vec<Failure>,
        text: &Arc<str>,
        plan: Option<Arc<SavedPlan>>,
    ) -> Option<Arc<SavedPlan>> {
        let earlier = self.undo.iter().rfind(|step| step.failures == failures);
        let earlier_plan = earlier.and_then(|step| step.plan.clone());
        let step = self.leave_for(failures, text, plan);
        self.redo.clear();
        self.undo.push(step);
        if self.undo.len() > MOST_STEPS {
            self.undo.remove(0);
        }
        earlier_plan
    }

    /// Whether the next step back or on is one of these, and not an edit of the `text`.
    pub fn is_next(&self, way: Travel, text: &str) -> bool {
        let steps = match way {
            Travel::Undo => &self.undo,
            Travel::Redo => &self.redo,
        };
        steps.last().is_some_and(|step| *step.text == *text)
    }

    /// Undoes or redoes one step, and returns the plan that it leads to.
    pub fn travel(&mut self, way: Travel, plan: Option<Arc<SavedPlan>>) -> Option<Arc<SavedPlan>> {
        let step = match way {
            Travel::Undo => self.undo.pop()?,
            Travel::Redo => self.redo.pop()?,
        };
        let left = self.leave_for(step.failures, &step.text, plan);
        match way {
            Travel::Undo => self.redo.push(left),
            Travel::Redo => self.undo.push(left),
        }
        step.plan
    }

    fn leave_for(
        &mut self,
        failures: Vec<Failure>,
        text: &Arc<str>,
        plan: Option<Arc<SavedPlan>>,
    ) -> Step {
        Step {
            failures: std::mem::replace(&mut self.failures, failures),
            plan,
            text: text.clone(),
        }
    }
}

/// What the failures leave of the text's network. One that takes out no working link does not
/// count: the text has lost its node, or has switched its links off.
pub fn rest_of(written: &Arc<Network>, failures: &[Failure]) -> Arc<Network> {
    let mut in_force = failures.to_vec();
    in_force.retain(|failure| has_effect(written, failure));
    if in_force.is_empty() {
        return written.clone();
    }
    Arc::new(written.after(&in_force))
}

pub fn has_effect(written: &Network, failure: &Failure) -> bool {
    let mut links = written.link_ids();
    links.any(|link| written.links[link].enabled && failure.takes_down(written.end_names(link)))
}

/// A link is the same from either end.
fn is_same(one: &Failure, other: &Failure) -> bool {
    match other {
        Failure::Link([from, to]) if matches!(one, Failure::Link(_)) => one.takes_down([from, to]),
        _ => one == other,
    }
}
