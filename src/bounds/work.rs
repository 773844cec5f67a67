//! A budget of steps, so that a search that may not finish still gives the same answer on every
//! machine.

use crate::model::Stop;

/// Steps between two looks at the clock.
const STRIDE: u64 = 20_000;

/// The budget is spent, or the run was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unfinished;

/// A step is about one operation on machine words.
pub struct Work<'a> {
    left: u64,
    since_look: u64,
    stop: &'a Stop,
}

impl<'a> Work<'a> {
    /// What an operation on exact numbers costs.
    pub const EXACT: usize = 40;

    pub fn new(steps: u64, stop: &'a Stop) -> Self {
        Self {
            left: steps,
            since_look: 0,
            stop,
        }
    }

    /// Fails once the budget is spent or the run is stopped, and from then on.
    pub fn spend(&mut self, steps: usize) -> Result<(), Unfinished> {
        self.left = self.left.saturating_sub(steps as u64);
        self.since_look += steps as u64;
        if self.since_look >= STRIDE {
            self.since_look = 0;
            if self.stop.is_due() {
                self.left = 0;
            }
        }
        if self.left == 0 {
            Err(Unfinished)
        } else {
            Ok(())
        }
    }
}
