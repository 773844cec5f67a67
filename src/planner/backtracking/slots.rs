//! What one slot may hold, on fixed routes.

use crate::model::demand::Demand;
use crate::model::{LinkId, Network, Resources};

/// Each subset of the radio links is looked at, so there may be only so many.
const MOST_RADIO_LINKS: usize = 13;

pub struct Choices {
    pub network: Network,
    pub resources: Resources,
    /// The radio links in use.
    pub links: Vec<LinkId>,
    /// By link of the network: the least share of the slots for its load and its deadlines.
    pub least_shares: Vec<f64>,
    /// The maximal sets of `links` that can share a slot. An extra activation never hurts, so no
    /// other set is needed.
    pub sets: Vec<Vec<LinkId>>,
}

impl Choices {
    /// `None` if it has too many links in use.
    pub fn new(network: Network) -> Option<Self> {
        let resources = Resources::new(&network);
        let links = network.radio_links(resources.links());
        if links.len() > MOST_RADIO_LINKS {
            return None;
        }
        let mut least_shares = Vec::new();
        for (link, demand) in network.link_ids().zip(Demand::by_link(&network)) {
            least_shares.push(demand.rough_share(&network.usable_capacity(link)));
        }
        Some(Self {
            sets: maximal_sets(&resources, &links),
            network,
            resources,
            links,
            least_shares,
        })
    }
}

/// A subset is a number with one bit a link.
fn maximal_sets(resources: &Resources, links: &[LinkId]) -> Vec<Vec<LinkId>> {
    let bits = 0..links.len();
    let members = |subset: usize| -> Vec<LinkId> {
        let chosen = bits.clone().filter(|bit| subset >> bit & 1 == 1);
        chosen.map(|bit| links[bit]).collect()
    };
    let mut fits = vec![true; 1 << links.len()];
    for subset in 1..fits.len() {
        let without_last = subset ^ (1 << subset.ilog2());
        fits[subset] = fits[without_last] && share_a_slot(resources, &members(subset));
    }
    let mut sets = Vec::new();
    for subset in 0..fits.len() {
        let can_join = |bit: usize| subset >> bit & 1 == 0 && fits[subset | 1 << bit];
        if fits[subset] && !bits.clone().any(can_join) {
            sets.push(members(subset));
        }
    }
    sets
}

/// Each link takes the first channel that is free.
fn share_a_slot(resources: &Resources, links: &[LinkId]) -> bool {
    let mut is_taken = vec![false; resources.count()];
    for &link in links {
        let is_free = |&channel: &u32| {
            let mut needed = resources.occupied_by(link, channel);
            needed.all(|resource| !is_taken[resource])
        };
        let Some(channel) = resources.channels().find(is_free) else {
            return false;
        };
        for resource in resources.occupied_by(link, channel) {
            is_taken[resource] = true;
        }
    }
    true
}
