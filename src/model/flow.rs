//! Traffic from one node to another, with its deadline.

use super::{CellKeys, FlowId, NodeId, PlannedPath, Rational, Route, Source, Trips};

#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub name: String,
    /// Its source and its destination.
    pub ends: [NodeId; 2],
    /// The route that the bounds, the proofs and the planners work on: at least one enabled link,
    /// end to end, through no node twice. In a plan's network it is that of the plan's path.
    pub route: Route,
    /// The file names the route. Otherwise it is a shortest path, and any path would do.
    pub route_is_given: bool,
    pub source: Source,
    /// Slots. At least 1.
    pub deadline: u64,
    /// Flows of lower priority are offered for dropping first.
    pub priority: i64,
    /// The file's own widths, one a hop.
    pub slices: Option<Vec<Rational>>,
    pub cells: CellKeys,
}

impl Flow {
    /// With the usual priority, and no slices or trips of its own. `route` joins the `ends`.
    pub fn new(
        name: String,
        ends: [NodeId; 2],
        route: Route,
        source: Source,
        deadline: u64,
    ) -> Self {
        Self {
            name,
            ends,
            route,
            route_is_given: true,
            source,
            deadline,
            priority: 0,
            slices: None,
            cells: CellKeys::default(),
        }
    }

    /// The longest gap that any link of the route may have: deadline − hops + 1. Zero if no gap is
    /// short enough.
    pub fn allowed_gap(&self) -> u64 {
        (self.deadline + 1).saturating_sub(self.route.len() as u64)
    }

    /// The packets a slot that each hop must be able to send, on average, in any plan: the mean
    /// rate, or more if a burst is to pass in time.
    ///
    /// What comes at once may come at any moment, and has [`Self::allowed_gap`] slots to cross each
    /// link. So every window of that length must carry it.
    pub fn least_service_rate(&self) -> Rational {
        self.least_service_rate_over(self.route.len())
    }

    /// The same on a route of so many hops. It is no less on a longer one.
    pub fn least_service_rate_over(&self, hops: usize) -> Rational {
        if self.source.is_fluid() {
            return self.source.rate.clone();
        }
        let window = (self.deadline + 1).saturating_sub(hops as u64).max(1);
        let for_burst = self.source.at_once() / Rational::from(window);
        for_burst.max(self.source.rate.clone())
    }

    /// The file's own trips, with no offset. It has none if the file gives none.
    pub fn own_trips(&self) -> PlannedPath {
        PlannedPath::Trips {
            route: self.route.clone(),
            trips: Trips {
                offset: None,
                trips: self.cells.trips.clone().unwrap_or_default(),
            },
        }
    }

    /// Moves the flow to another path. The file's widths go with it if they are all the same.
    pub fn reroute(&mut self, route: Route) {
        self.slices = match self.slices.as_deref() {
            Some([first, rest @ ..]) if rest.iter().all(|width| width == first) => {
                Some(vec![first.clone(); route.len()])
            }
            _ => None,
        };
        self.cells.trips = None;
        self.route = route;
    }
}

/// A flow's passage over one link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hop {
    pub flow: FlowId,
    /// Counted from 0 along the route.
    pub index: usize,
}
