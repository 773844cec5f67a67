//! Why there is no guaranteed plan, for programs to act on.

use crate::planner::{Outcome, ShortfallKind, Verdict};
use crate::proofs::{Assumptions, ProofKind};
use crate::queues::{BreachKind, Violated};
use crate::{model, report};

/// What sort of finding a [`Reason`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReasonKind {
    /// A proof that there is no plan, under [`Reason::assumptions`].
    Proof(ProofKind),
    /// Why the method found none. It proves nothing.
    Shortfall(ShortfallKind),
    /// A fault of the given plan, or of the nearest miss. It proves nothing about other plans.
    Breach(BreachKind),
}

impl ReasonKind {
    /// As in JSON, such as `node-overloaded`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proof(kind) => kind.name(),
            Self::Shortfall(kind) => kind.name(),
            Self::Breach(kind) => kind.name(),
        }
    }
}

/// One finding behind a verdict, and the part of the network that it points at.
#[derive(Clone, Debug)]
pub struct Reason {
    kind: ReasonKind,
    assumptions: Option<Assumptions>,
    message: String,
    nodes: Vec<String>,
    links: Vec<[String; 2]>,
    flows: Vec<String>,
}

impl Reason {
    pub(super) fn all_of(outcome: &Outcome) -> Vec<Self> {
        let network = &outcome.network;
        let mut reasons = Vec::new();
        match &outcome.verdict {
            Verdict::Guaranteed(_) => {}
            Verdict::Impossible(proofs) => {
                for proof in proofs {
                    let kind = ReasonKind::Proof(proof.kind());
                    let mut reason = Self::new(network, kind, proof.reason());
                    reason.assumptions = Some(proof.assumptions());
                    reasons.push(reason);
                }
            }
            Verdict::NotFound { shortfall, nearest } => {
                let kind = ReasonKind::Shortfall(shortfall.kind());
                reasons.push(Self::new(
                    network,
                    kind,
                    report::shortfall(network, shortfall),
                ));
                if let Some(nearest) = nearest {
                    reasons.extend(Self::breaches(nearest));
                }
            }
            Verdict::Violated(violated) => reasons.extend(Self::breaches(violated)),
        }
        reasons
    }

    fn breaches(violated: &Violated) -> impl Iterator<Item = Self> {
        let network = violated.plan.network();
        let breaches = violated.breaches.iter();
        breaches.map(|breach| Self::new(network, ReasonKind::Breach(breach.kind), breach.reason()))
    }

    fn new(network: &model::Network, kind: ReasonKind, reason: model::Reason) -> Self {
        let nodes = reason.place.nodes.iter();
        let links = reason.place.links.iter();
        let flows = reason.place.flows.iter();
        Self {
            kind,
            assumptions: None,
            message: reason.message,
            nodes: nodes.map(|&id| network.nodes[id].name.clone()).collect(),
            links: links
                .map(|&id| network.end_names(id).map(String::from))
                .collect(),
            flows: flows.map(|&id| network.flows[id].name.clone()).collect(),
        }
    }

    /// What sort of finding it is.
    pub fn kind(&self) -> ReasonKind {
        self.kind
    }

    /// What it takes for granted, if it is a proof.
    pub fn assumptions(&self) -> Option<Assumptions> {
        self.assumptions
    }

    /// In words, which may change from one release to the next.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The names of the nodes that it points at.
    pub fn nodes(&self) -> &[String] {
        &self.nodes
    }

    /// The sender and receiver of each link that it points at.
    pub fn links(&self) -> &[[String; 2]] {
        &self.links
    }

    /// The names of the flows that it points at.
    pub fn flows(&self) -> &[String] {
        &self.flows
    }
}
