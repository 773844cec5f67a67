//! Where a network without a plan is in trouble, and which flows are there.

use crate::model::{Conflicts, FlowId, Hop, LinkId, Network, Place, Service};
use crate::planner::Verdict;
use crate::proofs::Proof;
use crate::queues::{BreachKind, Violated};

/// Where a proof or a near miss points.
pub struct Trouble {
    pub place: Place,
    pub is_lateness: bool,
}

pub fn from_verdict(verdict: &Verdict) -> Vec<Trouble> {
    let mut troubles = match verdict {
        Verdict::Impossible(proofs) => from_proofs(proofs),
        _ => verdict
            .nearest_miss()
            .map(from_near_miss)
            .unwrap_or_default(),
    };
    troubles.retain(|trouble| trouble.place != Place::default());
    troubles
}

pub fn from_proofs(proofs: &[Proof]) -> Vec<Trouble> {
    proofs
        .iter()
        .map(|proof| Trouble {
            place: proof.place().clone(),
            is_lateness: false,
        })
        .collect()
}

pub fn from_near_miss(miss: &Violated) -> Vec<Trouble> {
    // The miss may have other routes than the file, so only it can tell which flows a link carries.
    let network = miss.plan.network();
    let hops = network.hops_by_link();
    let mut troubles = Vec::new();
    for breach in &miss.breaches {
        let mut place = breach.place.clone();
        if network.service == Service::Cells && place.flows.is_empty() {
            for &link in &breach.place.links {
                place.flows.extend(hops[link].iter().map(|hop| hop.flow));
            }
        }
        troubles.push(Trouble {
            place,
            is_lateness: breach.kind == BreachKind::Late,
        });
    }
    troubles
}

pub fn conflicts_in_use(network: &Network) -> Conflicts {
    Conflicts::among(network, &network.used_links(), network.interference)
}

/// The flows on the links that interfere with these, with repeats.
pub fn rivals(conflicts: &Conflicts, hops: &[Vec<Hop>], links: &[LinkId]) -> Vec<FlowId> {
    let mut flows = Vec::new();
    for &clique in links.iter().flat_map(|&link| conflicts.cliques_of(link)) {
        for &rival in conflicts.members(clique) {
            flows.extend(hops[rival].iter().map(|hop| hop.flow));
        }
    }
    flows
}
