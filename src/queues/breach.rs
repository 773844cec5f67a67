//! The ways in which a plan can fail the exact check.

use crate::model::{FlowId, LinkId, Place, Reason};

/// The rule that a plan breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BreachKind {
    /// The frame has a length that the file does not allow.
    Frame,
    /// The plan uses a link that is gone or switched off.
    MissingLink,
    /// The plan has no route for a flow, or none that the file allows.
    MissingFlow,
    /// Two links of a slot interfere.
    Interference,
    /// A slot takes more channels than there are.
    Channels,
    /// The slices of a link add up to more than its capacity.
    Capacity,
    /// A slice is not whole packets, and the file asks for them.
    WholePackets,
    /// A flow has not one slice a hop.
    MissingSlices,
    /// The slices that were judged may not be the best for the schedule.
    SlicesNotExact,
    /// A link is on the air in a reserved slot.
    ReservedSlot,
    /// A flow has no trips, or they are out of order, or they differ in their tries.
    Trips,
    /// A hop is tried more often than the radios do.
    Tries,
    /// Two packets may meet in a link's queue.
    PacketsMeet,
    /// The schedule is not exactly the cells of the trips.
    StrayCells,
    /// Too few of a flow's packets arrive.
    Unreliable,
    /// A queue grows for ever.
    Unstable,
    /// A flow misses its deadline.
    Late,
}

impl BreachKind {
    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Frame => "frame",
            Self::MissingLink => "missing-link",
            Self::MissingFlow => "missing-flow",
            Self::Interference => "interference",
            Self::Channels => "channels",
            Self::Capacity => "capacity",
            Self::WholePackets => "whole-packets",
            Self::MissingSlices => "missing-slices",
            Self::SlicesNotExact => "slices-not-exact",
            Self::ReservedSlot => "reserved-slot",
            Self::Trips => "trips",
            Self::Tries => "tries",
            Self::PacketsMeet => "packets-meet",
            Self::StrayCells => "stray-cells",
            Self::Unreliable => "unreliable",
            Self::Unstable => "unstable",
            Self::Late => "late",
        }
    }
}

/// One fault of one plan. It proves nothing about other plans.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub kind: BreachKind,
    pub message: String,
    pub place: Place,
}

impl Breach {
    pub fn new(kind: BreachKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            place: Place::default(),
        }
    }

    pub fn at_link(mut self, link: LinkId) -> Self {
        self.place.links.push(link);
        self
    }

    pub fn at_flow(mut self, flow: FlowId) -> Self {
        self.place.flows.push(flow);
        self
    }

    pub fn reason(&self) -> Reason {
        Reason {
            kind: self.kind.name(),
            message: self.message.clone(),
            place: self.place.clone(),
        }
    }
}
