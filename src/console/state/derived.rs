//! Values that are worked out in the background, and only while a view shows them.

use crate::model::{FlowId, Stop};

/// What a value was made from: a count of the answers or networks seen, and a flow.
pub type Stamp = (u64, Option<FlowId>);

/// The last value stays until the next is ready, so that nothing flickers.
pub struct Derived<T> {
    wanted: Option<Stamp>,
    stop: Stop,
    value: Option<(Stamp, T)>,
}

impl<T> Default for Derived<T> {
    fn default() -> Self {
        Self { wanted: None, stop: Stop::default(), value: None }
    }
}

impl<T> Derived<T> {
    /// If the wish is new, cancels the work on the last and returns the switch for the next.
    pub fn want(&mut self, stamp: Stamp) -> Option<Stop> {
        (self.wanted.replace(stamp) != Some(stamp)).then(|| {
            std::mem::take(&mut self.stop).cancel();
            self.stop.clone()
        })
    }

    pub fn accept(&mut self, stamp: Stamp, value: T) {
        if self.wanted == Some(stamp) {
            self.value = Some((stamp, value));
        }
    }

    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref().map(|(_, value)| value)
    }

    pub fn is_pending(&self) -> bool {
        self.wanted != self.value.as_ref().map(|&(stamp, _)| stamp)
    }
}
