//! What a planner hands to the verifier.

use crate::model::{Channels, Network, Rational, Route, Schedule, Trips};

/// For each flow, one width a hop.
pub type Slices = Vec<Vec<Rational>>;

/// What each flow gets of the schedule.
#[derive(Clone, Debug)]
pub enum Allocation {
    Slices(Slices),
    Trips(Vec<Trips>),
}

impl Allocation {
    /// None under cells.
    pub fn slices(&self) -> &Slices {
        static NONE: Slices = Vec::new();
        match self {
            Self::Slices(slices) => slices,
            Self::Trips(_) => &NONE,
        }
    }

    /// None under slices.
    pub fn trips(&self) -> &[Trips] {
        match self {
            Self::Slices(_) => &[],
            Self::Trips(trips) => trips,
        }
    }
}

/// It promises nothing, and the verifier trusts none of it.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub schedule: Schedule,
    /// For each flow.
    pub routes: Vec<Route>,
    pub allocation: Allocation,
    /// Without them, the verifier assigns channels itself.
    pub channels: Option<Channels>,
}

impl Proposal {
    /// On the routes in force in `network`.
    pub fn new(
        network: &Network,
        schedule: Schedule,
        slices: Slices,
        channels: Option<Channels>,
    ) -> Self {
        Self {
            schedule,
            routes: network.routes(),
            allocation: Allocation::Slices(slices),
            channels,
        }
    }

    /// The schedule is the cells of the trips.
    pub fn of_trips(frame: usize, routes: Vec<Route>, trips: Vec<Trips>) -> Self {
        Self {
            schedule: Schedule::of_trips(frame, routes.iter().zip(&trips)),
            routes,
            allocation: Allocation::Trips(trips),
            channels: None,
        }
    }

    pub fn with_slices(&self, slices: Slices) -> Self {
        Self {
            schedule: self.schedule.clone(),
            routes: self.routes.clone(),
            allocation: Allocation::Slices(slices),
            channels: self.channels.clone(),
        }
    }

    /// The same cycle, written out as often as fits in `frame`, and at least once.
    pub fn repeated_to(self, frame: usize) -> Self {
        let cycle = self.schedule.frame();
        self.with_frame((frame / cycle).max(1) * cycle)
    }

    /// The shortest cycle that the schedule is a repetition of.
    pub fn least_cycle(self) -> Self {
        let slots = self.schedule.slots();
        let frame = slots.len();
        for cycle in 1..frame {
            if frame.is_multiple_of(cycle) && slots[cycle..] == slots[..frame - cycle] {
                return self.with_frame(cycle);
            }
        }
        self
    }

    /// The first `frame` slots of the endless schedule.
    pub fn with_frame(mut self, frame: usize) -> Self {
        if frame == self.schedule.frame() {
            return self;
        }
        self.schedule = Schedule::new(cycled(self.schedule.slots(), frame));
        if let Some(channels) = &mut self.channels {
            channels.0 = cycled(&channels.0, frame);
        }
        self
    }
}

fn cycled<T: Clone>(slots: &[T], frame: usize) -> Vec<T> {
    slots.iter().cycle().take(frame).cloned().collect()
}
