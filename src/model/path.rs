//! What a plan gives a flow: a route, with its slices or with its trips.

use super::{FlowId, LinkId, Rational, Route, Service};

/// `R` is the route: links of the plan's network, or in a saved plan the names of its nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PlannedPath<R = Route> {
    /// One width a hop.
    Slices {
        route: R,
        widths: Vec<Rational>,
    },
    Trips {
        route: R,
        trips: Trips,
    },
}

/// For each hop, the slots of its tries. The first is within the frame, and the others count on
/// past its end.
pub type Trip = Vec<Vec<u64>>;

/// The cells of one path.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trips {
    /// The slot of the first batch, for a flow that has an offset.
    pub offset: Option<u64>,
    pub trips: Vec<Trip>,
}

/// One try of one packet. All counts start at 0, and tries sort in the order of these fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Try {
    pub flow: FlowId,
    pub trip: usize,
    pub hop: usize,
    pub attempt: usize,
    /// Counted from the start of the frame in which the trip starts, and on past its end.
    pub slot: u64,
}

impl<R> PlannedPath<R> {
    /// With no slices and no trips.
    pub fn unserved(service: Service, route: R) -> Self {
        match service {
            Service::Slices => Self::Slices {
                route,
                widths: Vec::new(),
            },
            Service::Cells => Self::Trips {
                route,
                trips: Trips::default(),
            },
        }
    }

    pub fn service(&self) -> Service {
        match self {
            Self::Slices { .. } => Service::Slices,
            Self::Trips { .. } => Service::Cells,
        }
    }

    pub fn route(&self) -> &R {
        match self {
            Self::Slices { route, .. } | Self::Trips { route, .. } => route,
        }
    }

    pub fn widths(&self) -> Option<&[Rational]> {
        match self {
            Self::Slices { widths, .. } => Some(widths),
            Self::Trips { .. } => None,
        }
    }

    pub fn trips(&self) -> Option<&Trips> {
        match self {
            Self::Slices { .. } => None,
            Self::Trips { trips, .. } => Some(trips),
        }
    }

    /// The same slices or trips, with the route written another way.
    pub fn with_route<S>(&self, route: S) -> PlannedPath<S> {
        match self {
            Self::Slices { widths, .. } => PlannedPath::Slices {
                route,
                widths: widths.clone(),
            },
            Self::Trips { trips, .. } => PlannedPath::Trips {
                route,
                trips: trips.clone(),
            },
        }
    }

    /// Every try of every trip, in order. Slices make none.
    pub fn each_try(&self, flow: FlowId) -> Vec<Try> {
        let Self::Trips { trips, .. } = self else {
            return Vec::new();
        };
        let mut tries = Vec::with_capacity(trips.cell_count());
        for (trip, hops) in trips.trips.iter().enumerate() {
            for (hop, slots) in hops.iter().enumerate() {
                for (attempt, &slot) in slots.iter().enumerate() {
                    tries.push(Try {
                        flow,
                        trip,
                        hop,
                        attempt,
                        slot,
                    });
                }
            }
        }
        tries
    }
}

/// Every try of these paths, one for each flow, with its link. A trip that is out of shape may have
/// more hops than its route, and those are left out.
pub fn tries_on_links(paths: &[PlannedPath]) -> impl Iterator<Item = (LinkId, Try)> {
    paths.iter().enumerate().flat_map(|(flow, path)| {
        let tries = path.each_try(FlowId::new(flow)).into_iter();
        tries.filter_map(|one| Some((*path.route().get(one.hop)?, one)))
    })
}

/// For each hop.
pub fn tries_of(trip: &Trip) -> Vec<u32> {
    trip.iter().map(|slots| slots.len() as u32).collect()
}

impl Trips {
    /// For each hop, as the first trip has them.
    pub fn tries(&self) -> Vec<u32> {
        self.trips.first().map(tries_of).unwrap_or_default()
    }

    pub fn cell_count(&self) -> usize {
        self.trips.iter().flatten().map(Vec::len).sum()
    }
}

impl Try {
    pub fn slot_of_frame(&self, frame: usize) -> usize {
        (self.slot % frame as u64) as usize
    }
}
