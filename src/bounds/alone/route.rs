//! A route seen by itself: which of its hops interfere.

use std::collections::{BTreeSet, HashMap};

use crate::model::{Interference, LinkId, Network, NodeId, Topology};

/// Reads routes of one network, at a cost set by each route's neighbourhood.
pub struct Routes<'a> {
    pub(super) network: &'a Network,
    /// With the hops over which two links' ends interfere. Only where nearness counts, and not just
    /// a shared node.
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

    /// `links` must be a path. Where φ ≥ 2, this costs a search of each hop's neighbourhood.
    pub fn route(&self, links: &[LinkId]) -> Route {
        let mut route = Route::line(links.len(), self.network.interference);
        let Some((topology, radius)) = &self.topology else {
            return route;
        };
        let all_hops_interfere = route.reach + 1 >= links.len();
        if all_hops_interfere {
            return route;
        }
        let places: HashMap<NodeId, usize> = self.network.route_nodes(links).zip(0..).collect();
        let mut explorer = topology.explorer();
        for (hop, &link) in links.iter().enumerate() {
            let near = explorer.within(&self.network.links[link].ends(), *radius);
            let mut rivals = BTreeSet::new();
            for &place in near.iter().filter_map(|node| places.get(node)) {
                let arriving = place.saturating_sub(1);
                let leaving = place.min(links.len() - 1);
                rivals.extend([arriving, leaving]);
            }
            rivals.retain(|rival| rival.abs_diff(hop) > route.reach);
            route.shortcuts[hop] = rivals.into_iter().collect();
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

    /// The other hops with which this one interferes.
    pub fn rivals(&self, hop: usize) -> impl Iterator<Item = usize> + '_ {
        let first = hop.saturating_sub(self.reach);
        let end = (hop + self.reach + 1).min(self.hops());
        let along = (first..end).filter(move |&other| other != hop);
        along.chain(self.shortcuts[hop].iter().copied())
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
    /// there is a shortcut. At worst quadratic in the hops.
    pub fn round_robin_period(&self) -> usize {
        let distance = |[one, other]: [usize; 2]| other - one;
        let distances: BTreeSet<usize> = self.shortcut_pairs().map(distance).collect();
        // Two hops share a slot exactly if their distance is a multiple of the period.
        let collides = |period: usize| distances.iter().any(|apart| apart.is_multiple_of(period));
        (self.reach + 1..self.hops())
            .find(|&period| !collides(period))
            .unwrap_or(self.hops())
    }

    /// Each pair once, with the earlier hop first.
    fn shortcut_pairs(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        (0..self.hops()).flat_map(|hop| {
            let later = self.shortcuts[hop].iter().filter(move |&&far| far > hop);
            later.map(move |&far| [hop, far])
        })
    }
}
