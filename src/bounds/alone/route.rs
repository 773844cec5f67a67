//! A route seen by itself: which of its hops interfere.

use std::collections::{BTreeSet, HashMap, HashSet};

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
        let is_wired = |hop: usize| self.network.links[links[hop]].wired;
        let mut route = Route::with_cables(links.len(), self.network.interference, is_wired);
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
            if is_wired(hop) {
                continue;
            }
            let near = explorer.within(&self.network.links[link].ends(), *radius);
            let mut rivals = BTreeSet::new();
            for &place in near.iter().filter_map(|node| places.get(node)) {
                let arriving = place.saturating_sub(1);
                let leaving = place.min(links.len() - 1);
                rivals.extend([arriving, leaving]);
            }
            let in_reach = |rival: usize| {
                route.line_of[rival] == route.line_of[hop] && rival.abs_diff(hop) <= route.reach
            };
            rivals.retain(|&rival| !is_wired(rival) && !in_reach(rival));
            route.shortcuts[hop] = rivals.into_iter().collect();
        }
        route
    }
}

/// Hops are counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    /// Each hop interferes with this many on either side in its line: the paper's φ, but less than
    /// the hops of the longest line.
    pub reach: usize,
    /// The hops, in rising order, parted into lines. Without cables there is one. Each cable is a
    /// line of its own, and ends that of the radio hops before it, unless interference is total.
    lines: Vec<Vec<usize>>,
    /// For each hop, the index of its line.
    line_of: Vec<usize>,
    /// For each hop, the hops further off with which it interferes all the same, over links outside
    /// the route.
    shortcuts: Vec<Vec<usize>>,
}

impl Route {
    /// A route with nothing around it, as the paper assumes.
    #[cfg(test)]
    pub fn line(hops: usize, interference: Interference) -> Self {
        Self::with_cables(hops, interference, |_| false)
    }

    fn with_cables(
        hops: usize,
        interference: Interference,
        is_wired: impl Fn(usize) -> bool,
    ) -> Self {
        let mut lines: Vec<Vec<usize>> = Vec::new();
        let mut line_of = Vec::with_capacity(hops);
        let mut radio_line = None;
        for hop in 0..hops {
            let line = if is_wired(hop) {
                if interference != Interference::Total {
                    radio_line = None;
                }
                lines.len()
            } else {
                *radio_line.get_or_insert(lines.len())
            };
            if line == lines.len() {
                lines.push(Vec::new());
            }
            lines[line].push(hop);
            line_of.push(line);
        }
        let longest = lines.iter().map(Vec::len).max().unwrap_or(0);
        Self {
            reach: interference.reach_on_line(longest),
            lines,
            line_of,
            shortcuts: vec![Vec::new(); hops],
        }
    }

    /// Each line, with the size of its windows: so many of its hops in a row all interfere.
    pub fn lines(&self) -> impl Iterator<Item = (&[usize], usize)> {
        let lines = self.lines.iter();
        lines.map(|line| (line.as_slice(), line.len().min(self.reach + 1)))
    }

    pub fn windows(&self) -> impl Iterator<Item = &[usize]> {
        self.lines().flat_map(|(line, size)| line.windows(size))
    }

    pub fn hops(&self) -> usize {
        self.shortcuts.len()
    }

    pub fn has_shortcut(&self) -> bool {
        self.shortcuts.iter().any(|beyond| !beyond.is_empty())
    }

    /// The other hops with which this one interferes.
    pub fn rivals(&self, hop: usize) -> impl Iterator<Item = usize> + '_ {
        let line = &self.lines[self.line_of[hop]];
        let place = line.partition_point(|&other| other < hop);
        let first = place.saturating_sub(self.reach);
        let end = (place + self.reach + 1).min(line.len());
        let along = line[first..end].iter().filter(move |&&other| other != hop);
        along.chain(&self.shortcuts[hop]).copied()
    }

    /// Sets of hops of which at most one can be active. Each hop, and each pair of rivals, is in
    /// one.
    pub fn cliques(&self) -> impl Iterator<Item = Vec<usize>> + '_ {
        let windows = self.windows().map(Vec::from);
        windows.chain(self.shortcut_pairs().map(Vec::from))
    }

    /// Theorem 2: no schedule meets a shorter deadline, at any rate. Round-robin meets this one,
    /// unless hops interfere over a shortcut or across a cable.
    pub fn min_deadline(&self) -> u64 {
        (self.hops() + self.reach) as u64
    }

    /// The shortest period at which ordered round-robin is free of interference: φ + 1, unless
    /// hops interfere over a shortcut or across a cable. At worst quadratic in the hops.
    pub fn round_robin_period(&self) -> usize {
        let distance = |[one, other]: [usize; 2]| other - one;
        let distances: BTreeSet<usize> = self.shortcut_pairs().map(distance).collect();
        // Two hops share a slot exactly if their distance is a multiple of the period.
        let collides = |period: usize| {
            distances.iter().any(|apart| apart.is_multiple_of(period))
                || self.collides_across_cables(period)
        };
        (self.reach + 1..self.hops())
            .find(|&period| !collides(period))
            .unwrap_or(self.hops())
    }

    /// Only under total interference does a line pass over a cable, and then all its hops
    /// interfere.
    fn collides_across_cables(&self, period: usize) -> bool {
        let passes_a_cable = |line: &&Vec<usize>| line[line.len() - 1] - line[0] >= line.len();
        self.lines.iter().filter(passes_a_cable).any(|line| {
            let mut taken = HashSet::new();
            !line.iter().all(|hop| taken.insert(hop % period))
        })
    }

    /// Each pair once, with the earlier hop first.
    fn shortcut_pairs(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        (0..self.hops()).flat_map(|hop| {
            let later = self.shortcuts[hop].iter().filter(move |&&far| far > hop);
            later.map(move |&far| [hop, far])
        })
    }
}
