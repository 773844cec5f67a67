//! A route seen by itself: which of its hops interfere.

use std::collections::{BTreeSet, HashMap};

use crate::model::{Interference, LinkId, Network, NodeId, Topology};

/// Reads routes of one network, at a cost set by each route's neighbourhood.
pub struct Routes<'a> {
    pub(super) network: &'a Network,
    /// Only where nearness counts, and not just a shared node.
    topology: Option<(Topology, u32)>,
}

impl<'a> Routes<'a> {
    pub fn new(network: &'a Network) -> Self {
        let topology = match network.interference {
            Interference::Hops(reach @ 2..) => Some((Topology::new(network), reach - 1)),
            _ => None,
        };
        Self { network, topology }
    }

    pub fn route(&self, links: &[LinkId]) -> Route {
        let mut route = Route::line(links.len(), self.network.interference);
        let Some((topology, radius)) = self
            .topology
            .as_ref()
            .filter(|_| route.reach + 1 < links.len())
        else {
            return route;
        };
        let places: HashMap<NodeId, usize> = self.network.route_nodes(links).zip(0..).collect();
        let mut explorer = topology.explorer();
        for (hop, &link) in links.iter().enumerate() {
            let near = explorer.within(&self.network.links[link].ends(), *radius);
            let places = near.iter().filter_map(|node| places.get(node));
            let hops =
                places.flat_map(|&place| [place.saturating_sub(1), place.min(links.len() - 1)]);
            let beyond: BTreeSet<usize> = hops
                .filter(|other| other.abs_diff(hop) > route.reach)
                .collect();
            route.shortcuts[hop] = beyond.into_iter().collect();
        }
        route
    }
}

/// Hops are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    /// Each hop interferes with this many on either side: the paper's φ, but at most hops − 1.
    pub reach: usize,
    /// For each hop, the hops further off with which it interferes all the same, over links outside
    /// the route.
    shortcuts: Vec<Vec<usize>>,
}

impl Route {
    /// A route with nothing around it, as the paper assumes.
    pub fn line(hops: usize, interference: Interference) -> Self {
        Self {
            reach: interference.reach_on_line(hops),
            shortcuts: vec![Vec::new(); hops],
        }
    }

    pub fn hops(&self) -> usize {
        self.shortcuts.len()
    }

    pub fn has_shortcut(&self) -> bool {
        self.shortcuts.iter().any(|beyond| !beyond.is_empty())
    }

    pub fn rivals(&self, hop: usize) -> impl Iterator<Item = usize> + '_ {
        let along = hop.saturating_sub(self.reach)..(hop + self.reach + 1).min(self.hops());
        along
            .filter(move |&other| other != hop)
            .chain(self.shortcuts[hop].iter().copied())
    }

    /// Sets of hops of which at most one can be active. Each hop, and each pair of rivals, is in
    /// one.
    pub fn cliques(&self) -> impl Iterator<Item = Vec<usize>> + '_ {
        let windows = (self.reach..self.hops()).map(|last| (last - self.reach..=last).collect());
        windows.chain(self.shortcut_pairs().map(Vec::from))
    }

    /// Theorem 2: no schedule meets a shorter deadline, at any rate. Without a shortcut,
    /// round-robin meets this one.
    pub fn min_deadline(&self) -> u64 {
        (self.hops() + self.reach) as u64
    }

    /// The shortest period at which ordered round-robin is free of interference: φ + 1, unless
    /// there is a shortcut.
    pub fn round_robin_period(&self) -> usize {
        let distances: BTreeSet<usize> = self
            .shortcut_pairs()
            .map(|[one, other]| other - one)
            .collect();
        let is_free = |period: &usize| {
            distances
                .iter()
                .all(|distance| !distance.is_multiple_of(*period))
        };
        (self.reach + 1..self.hops())
            .find(is_free)
            .unwrap_or(self.hops())
    }

    fn shortcut_pairs(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let pairs = self
            .shortcuts
            .iter()
            .enumerate()
            .flat_map(|(hop, far)| far.iter().map(move |&other| [hop, other]));
        pairs.filter(|[hop, other]| hop < other)
    }
}
