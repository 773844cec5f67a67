//! How a caller watches and stops a run.

use super::Verdict;
use crate::model::Stop;
use crate::queues::Guaranteed;

/// Hears of a run while it lasts.
pub trait Observer: Sync {
    /// A guaranteed plan that is better than any before it.
    fn better_plan(&self, _plan: &Guaranteed) {}

    /// There is no plan, and ways out are sought next.
    fn no_plan(&self, _verdict: &Verdict) {}

    /// What is being done, and the share of its budget that is spent, from 0 to 1.
    fn progress(&self, _activity: &str, _spent: f64) {}
}

impl Observer for () {}

/// The caller's hold on a run.
#[derive(Clone)]
pub struct Control<'a> {
    pub stop: Stop,
    pub observer: &'a dyn Observer,
}

impl Control<'_> {
    /// With nobody watching.
    pub fn stopped_by(stop: &Stop) -> Control<'static> {
        Control {
            stop: stop.clone(),
            observer: &(),
        }
    }

    /// Stopped by the same switch, with nobody watching.
    pub fn unobserved(&self) -> Control<'static> {
        Self::stopped_by(&self.stop)
    }
}

impl Default for Control<'_> {
    fn default() -> Self {
        Self::stopped_by(&Stop::default())
    }
}
