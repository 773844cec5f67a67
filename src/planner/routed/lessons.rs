//! What a choice of routes that has no plan teaches the balancer.

use crate::model::{LinkId, Place};
use crate::queues::{BreachKind, Violated};
use crate::routing::Balancer;

/// Tells the balancer which flows were late, and which links had too few slots.
pub fn learn_from(balancer: &mut Balancer, miss: &Violated) {
    let mut late = Vec::new();
    let mut starved = Vec::new();
    for breach in &miss.breaches {
        if breach.kind == BreachKind::Late {
            late.extend(&breach.place.flows);
        } else {
            starved.extend(&breach.place.links);
        }
    }
    balancer.hurry(&late);
    balancer.relieve(&starved);
}

pub fn links_of(places: &[Place]) -> Vec<LinkId> {
    let links = places.iter().flat_map(|place| &place.links);
    links.copied().collect()
}
