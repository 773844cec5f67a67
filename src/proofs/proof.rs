//! What a proof says, and what it takes for granted.

use crate::model::{Network, Place, Reason, Service};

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
    pub(super) const fn on_fixed_routes(service: Service) -> Self {
        Self {
            fixed_routes: true,
            service,
        }
    }

    pub(super) const fn on_any_routes(service: Service) -> Self {
        Self {
            fixed_routes: false,
            service,
        }
    }

    /// Whether an argument that takes these for granted says anything of the network. When the
    /// model grows, this is where a proof that no longer holds is kept from running.
    pub(super) fn hold_for(self, network: &Network) -> bool {
        self.service == network.service && !(self.fixed_routes && network.has_free_routes())
    }

    /// The only way to a [`Proof`]. `argue` runs only if these hold for the network.
    pub(super) fn prove(
        self,
        network: &Network,
        argue: impl FnOnce() -> Vec<Argument>,
    ) -> Vec<Proof> {
        if !self.hold_for(network) {
            return Vec::new();
        }
        let proof = |argument| Proof {
            argument,
            assumptions: self,
        };
        argue().into_iter().map(proof).collect()
    }
}

/// What a prover finds. It is a proof only under that prover's assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Argument {
    pub kind: ProofKind,
    pub message: String,
    pub place: Place,
}

impl Argument {
    pub fn new(kind: ProofKind, message: String, place: Place) -> Self {
        Self {
            kind,
            message,
            place,
        }
    }
}

/// No plan serves the flows, under these assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof {
    pub(super) argument: Argument,
    assumptions: Assumptions,
}

impl Proof {
    pub fn kind(&self) -> ProofKind {
        self.argument.kind
    }

    pub fn assumptions(&self) -> Assumptions {
        self.assumptions
    }

    /// What the proof is about, whatever counts most first.
    pub fn place(&self) -> &Place {
        &self.argument.place
    }

    pub fn reason(&self) -> Reason {
        Reason {
            kind: self.argument.kind.name(),
            message: self.argument.message.clone(),
            place: self.argument.place.clone(),
        }
    }
}
