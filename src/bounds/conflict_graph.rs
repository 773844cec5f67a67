//! The busiest links of a network as a [`Graph`], for the models beyond primary interference.

use std::cmp::Reverse;

use super::bottleneck::{Bottleneck, Shape};
use super::colouring::Colouring;
use super::graph::Graph;
use super::shares::Shares;
use crate::model::{Conflicts, LinkId, Rational, float_key};

/// The graph takes the square of this many bits.
const MOST_LINKS: usize = 2048;

/// A vertex for each link, with its share of the slots, and an edge where two links interfere.
pub struct ConflictGraph {
    links: Vec<LinkId>,
    shares: Vec<Rational>,
    graph: Graph,
}

impl ConflictGraph {
    /// Takes as many links from the front of `order` as a graph can hold. Costs their square.
    pub fn new(shares: &Shares, conflicts: &Conflicts, order: &[LinkId]) -> Self {
        let links = order[..order.len().min(MOST_LINKS)].to_vec();
        let mut cliques = vec![Vec::new(); conflicts.clique_ids().len()];
        for (vertex, &link) in links.iter().enumerate() {
            for &clique in conflicts.cliques_of(link) {
                cliques[clique].push(vertex);
            }
        }
        Self {
            shares: links
                .iter()
                .map(|&link| shares.exact[link].clone())
                .collect(),
            graph: Graph::of_cliques(links.len(), cliques),
            links,
        }
    }

    pub fn has_all(&self, shares: &Shares) -> bool {
        self.links.len() == shares.links.len()
    }

    pub fn colouring(&self, need: Rational) -> Colouring<'_> {
        Colouring::new(&self.graph, &self.shares, need)
    }

    /// The links behind the need, if the colouring has raised it.
    pub fn bottleneck(&self, colouring: &Colouring, shares: &Shares) -> Option<Bottleneck> {
        let mut weighted = Vec::new();
        for (vertex, weight) in &colouring.proof {
            weighted.push((self.links[*vertex], weight.clone()));
        }
        if weighted.is_empty() {
            return None;
        }
        weighted.sort_unstable();
        let (links, weights): (Vec<_>, Vec<_>) = weighted.into_iter().unzip();
        let is_clique = weights.iter().all(|weight| *weight == Rational::ONE);
        let shape = if is_clique {
            Shape::Clique
        } else {
            Shape::Weighted(weights)
        };
        Some(Bottleneck::new(shape, links, shares))
    }
}

/// The links in use, clique by clique, starting with the clique that needs most.
pub fn busiest_first(shares: &Shares, conflicts: &Conflicts) -> Vec<LinkId> {
    let mut cliques: Vec<&[LinkId]> = conflicts.cliques().collect();
    cliques.sort_by_cached_key(|links| Reverse(float_key(shares.rough_sum(links))));
    let mut is_listed = vec![false; shares.exact.len()];
    let mut order = Vec::new();
    for &link in cliques.into_iter().flatten() {
        if !is_listed[link] {
            is_listed[link] = true;
            order.push(link);
        }
    }
    order
}
