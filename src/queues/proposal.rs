//! What a planner hands to the verifier.

use crate::model::{Channels, Network, PlannedPath, Rational, Route, Schedule, Trips};

/// For each flow, one width a hop.
pub type Slices = Vec<Vec<Rational>>;

/// It promises nothing, and the verifier trusts none of it.
#[derive(Clone, Debug)]
pub struct Proposal {
    pub schedule: Schedule,
    /// For each flow.
    pub paths: Vec<PlannedPath>,
    /// They are judged as they are. Without them, the verifier assigns channels itself.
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
        let routes = network.flows.iter().map(|flow| &flow.route);
        Self {
            schedule,
            paths: sliced(routes, slices),
            channels,
        }
    }

    /// The schedule is the cells of the trips.
    pub fn of_trips(frame: usize, routes: Vec<Route>, trips: Vec<Trips>) -> Self {
        let mut paths = Vec::with_capacity(routes.len());
        for (route, trips) in routes.into_iter().zip(trips) {
            paths.push(PlannedPath::Trips { route, trips });
        }
        Self {
            schedule: Schedule::of_trips(frame, &paths),
            paths,
            channels: None,
        }
    }

    /// `None` if it has trips.
    pub fn slices(&self) -> Option<Slices> {
        let widths = self.paths.iter().map(|path| Some(path.widths()?.to_vec()));
        widths.collect()
    }

    pub fn with_slices(&self, slices: Slices) -> Self {
        Self {
            schedule: self.schedule.clone(),
            paths: sliced(self.paths.iter().map(PlannedPath::route), slices),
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

/// The routes that `slices` has no entry for get none.
fn sliced<'a>(routes: impl Iterator<Item = &'a Route>, slices: Slices) -> Vec<PlannedPath> {
    let mut slices = slices.into_iter();
    let with_widths = |route: &Route| PlannedPath::Slices {
        route: route.clone(),
        widths: slices.next().unwrap_or_default(),
    };
    routes.map(with_widths).collect()
}

fn cycled<T: Clone>(slots: &[T], frame: usize) -> Vec<T> {
    slots.iter().cycle().take(frame).cloned().collect()
}
