//! What a proof says, and what it takes for granted.

use crate::model::{Place, Reason, Service};

/// The argument of a proof that there is no plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofKind {
    /// A deadline is under the least that its route allows.
    DeadlineTooShort,
    /// A burst cannot pass a link of its route in time.
    BurstTooLarge,
    /// A link needs more than all slots.
    LinkOverloaded,
    /// The links at a node need more than all slots.
    NodeOverloaded,
    /// Links that interfere need more than all slots.
    CliqueOverloaded,
    /// The links among an odd number of nodes need more than all slots.
    OddSetOverloaded,
    /// Neighbouring links need more than all slots of all channels.
    ChannelsOverloaded,
    /// Nodes that the flows cannot avoid need more than all their slots.
    CutOverloaded,
    /// No tries reach a flow's reliability.
    TooLossy,
    /// Whole activations fit in no frame that the file allows.
    FrameTooShort,
    /// Every order of slots was tried.
    NoOrder,
    /// Failures have left some flows no path.
    CutOff,
}

impl ProofKind {
    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::DeadlineTooShort => "deadline-too-short",
            Self::BurstTooLarge => "burst-too-large",
            Self::LinkOverloaded => "link-overloaded",
            Self::NodeOverloaded => "node-overloaded",
            Self::CliqueOverloaded => "clique-overloaded",
            Self::OddSetOverloaded => "odd-set-overloaded",
            Self::ChannelsOverloaded => "channels-overloaded",
            Self::CutOverloaded => "cut-overloaded",
            Self::TooLossy => "too-lossy",
            Self::FrameTooShort => "frame-too-short",
            Self::NoOrder => "no-order",
            Self::CutOff => "cut-off",
        }
    }
}

/// What a proof takes for granted, beside the links, flows and interference of its network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assumptions {
    /// Each flow keeps the route that it has. Otherwise the proof holds for any routes that the
    /// file allows.
    pub fixed_routes: bool,
    /// The other service may have a plan.
    pub service: Service,
}

impl Assumptions {
    /// Slices, on the routes in force.
    pub(super) const SLICES_ON_FIXED_ROUTES: Self = Self {
        fixed_routes: true,
        service: Service::Slices,
    };

    pub(super) const SLICES_ON_ANY_ROUTES: Self = Self {
        fixed_routes: false,
        service: Service::Slices,
    };

    pub(super) fn cells(fixed_routes: bool) -> Self {
        Self {
            fixed_routes,
            service: Service::Cells,
        }
    }
}

/// No plan serves the flows, under these assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    kind: ProofKind,
    assumptions: Assumptions,
    message: String,
    place: Place,
}

impl Proof {
    pub(super) fn new(
        kind: ProofKind,
        assumptions: Assumptions,
        message: String,
        place: Place,
    ) -> Self {
        Self {
            kind,
            assumptions,
            message,
            place,
        }
    }

    pub fn kind(&self) -> ProofKind {
        self.kind
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }

    /// What the proof is about, whatever counts most first.
    pub fn place(&self) -> &Place {
        &self.place
    }

    pub fn reason(&self) -> Reason {
        Reason {
            kind: self.kind.name(),
            message: self.message.clone(),
            place: self.place.clone(),
        }
    }
}
