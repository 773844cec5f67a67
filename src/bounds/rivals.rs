//! The busiest links of a network as a [`Graph`], for the models beyond primary interference.

use super::colouring::Colouring;
use super::crowd::{Crowd, Shape};
use super::graph::Graph;
use super::shares::Shares;
use crate::model::{Conflicts, LinkId, Rational};

/// The graph takes the square of this many bits.
const MOST_LINKS: usize = 2048;

pub struct Rivals {
    links: Vec<LinkId>,
    shares: Vec<Rational>,
    graph: Graph,
}

impl Rivals {
    /// Takes as many links from the front of `order` as a graph can hold.
    pub fn new(shares: &Shares, conflicts: &Conflicts, order: &[LinkId]) -> Self {
        let links = order[..order.len().min(MOST_LINKS)].to_vec();
        let mut cliques = vec![Vec::new(); conflicts.clique_ids().len()];
        for (vertex, &link) in links.iter().enumerate() {
            conflicts
                .cliques_of(link)
                .iter()
                .for_each(|&clique| cliques[clique].push(vertex));
        }
        let graph = Graph::of_cliques(links.len(), cliques);
        Self {
            shares: links
                .iter()
                .map(|&link| shares.exact[link].clone())
                .collect(),
            links,
            graph,
        }
    }

    pub fn has_all(&self, shares: &Shares) -> bool {
        self.links.len() == shares.links.len()
    }

    pub fn colouring(&self, need: Rational) -> Colouring<'_> {
        Colouring::new(&self.graph, &self.shares, need)
    }

    /// The links behind the need, if the colouring has raised it.
    pub fn crowd(&self, colouring: &Colouring, shares: &Shares) -> Option<Crowd> {
        let mut proof: Vec<_> = colouring
            .proof
            .iter()
            .map(|(at, weight)| (self.links[*at], weight.clone()))
            .collect();
        proof.sort_unstable();
        let (links, weights): (Vec<_>, Vec<_>) = proof.into_iter().unzip();
        let is_clique = weights.iter().all(|weight| *weight == Rational::ONE);
        let shape = if is_clique {
            Shape::Clique
        } else {
            Shape::Weighted(weights)
        };
        (!links.is_empty()).then(|| Crowd::new(shape, links, shares))
    }
}

/// The links in use, clique by clique, starting with the clique that needs most.
pub fn busiest_first(shares: &Shares, conflicts: &Conflicts) -> Vec<LinkId> {
    let mut cliques: Vec<&[LinkId]> = conflicts
        .clique_ids()
        .map(|clique| conflicts.members(clique))
        .collect();
    // Positive floats are in the order of their bits.
    cliques.sort_by_cached_key(|links| std::cmp::Reverse(shares.rough_sum(links).to_bits()));
    let mut is_listed = vec![false; shares.exact.len()];
    cliques
        .into_iter()
        .flatten()
        .copied()
        .filter(|&link| !std::mem::replace(&mut is_listed[link], true))
        .collect()
}
