//! Which nodes to keep: those with a link, or only the largest island of them.

use std::cmp::Reverse;
use std::collections::HashSet;

use petgraph::unionfind::UnionFind;

use super::facts::Role;
use super::merge::Pair;
use super::survey::Survey;
use crate::model::text::count;

/// The sites that keep a link, in the source's order. Takes the pairs of all others out of `pairs`.
pub fn keep(
    survey: &Survey,
    pairs: &mut Vec<Pair>,
    only_largest: bool,
    notes: &mut Vec<String>,
) -> Vec<usize> {
    let islands = Islands::new(survey.sites.len(), pairs);
    let mut is_linked = vec![false; survey.sites.len()];
    for end in pairs.iter().flat_map(|pair| pair.ends) {
        is_linked[end] = true;
    }
    let unlinked = unlinked_routers(survey, &is_linked);
    if unlinked > 0 {
        let nodes = count(unlinked, "node");
        notes.push(format!("Dropped {nodes} with no link left."));
    }

    let mut kept: Vec<usize> = (0..survey.sites.len())
        .filter(|&site| is_linked[site])
        .collect();
    let island_count = islands.count();
    let largest = islands.largest();
    let largest_size = islands.sizes[largest];
    if only_largest && island_count > 0 && kept.len() > largest_size {
        let others: HashSet<usize> = kept.iter().map(|&site| islands.of_site[site]).collect();
        let smaller = count(others.len() - 1, "smaller island");
        let nodes = count(kept.len() - largest_size, "node");
        notes.push(format!("Dropped {smaller} of {nodes} in all."));
        let is_on_largest = |site: &usize| islands.of_site[*site] == largest;
        kept.retain(is_on_largest);
        pairs.retain(|pair| pair.ends.iter().all(is_on_largest));
    }

    let nodes = count(kept.len(), "node");
    let links = count(pairs.len(), "link");
    let disabled = match pairs.iter().filter(|pair| !pair.works()).count() {
        0 => String::new(),
        disabled => format!(", {disabled} of them with `enabled: false`"),
    };
    notes.push(format!("Kept {nodes} and {links}{disabled}."));
    let wired = pairs.iter().filter(|pair| pair.is_wired).count();
    if wired > 0 {
        notes.push(format!(
            "Marked {} as wired: cables and tunnels take no air time.",
            count(wired, "link")
        ));
    }
    if island_count > 1 && !only_largest {
        notes.push(format!(
            "They form {island_count} islands, the largest of {largest_size} nodes: see \
             --largest-island."
        ));
    }
    let one_way = pairs.iter().filter(|pair| pair.is_one_way()).count();
    if one_way > 0 {
        let links = count(one_way, "link");
        notes.push(format!(
            "Kept {links} for one direction only: see --two-way. If a radio link needs its \
             acknowledgements back, switch it off."
        ));
    }
    kept
}

/// The groups of sites that working links join, in either direction. Each goes by one of its sites.
struct Islands {
    of_site: Vec<usize>,
    /// The number of sites in each.
    sizes: Vec<usize>,
}

impl Islands {
    fn new(sites: usize, pairs: &[Pair]) -> Self {
        let mut joined = UnionFind::new(sites);
        for pair in pairs.iter().filter(|pair| pair.works()) {
            joined.union(pair.ends[0], pair.ends[1]);
        }
        let of_site: Vec<usize> = joined.into_labeling();
        let mut sizes = vec![0; sites];
        for &island in &of_site {
            sizes[island] += 1;
        }
        Self { of_site, sizes }
    }

    /// A site on its own does not count.
    fn count(&self) -> usize {
        self.sizes.iter().filter(|&&size| size > 1).count()
    }

    /// Of equals, the one that the source names first.
    fn largest(&self) -> usize {
        let islands = self.of_site.iter().copied();
        islands
            .min_by_key(|&island| Reverse(self.sizes[island]))
            .unwrap_or(0)
    }
}

/// Subnets, clients and the like are left out of the count, since they have notes of their own.
fn unlinked_routers(survey: &Survey, is_linked: &[bool]) -> usize {
    let served: HashSet<usize> = survey
        .records
        .iter()
        .filter(|record| record.facts.leads_to != Role::Router)
        .map(|record| record.ends[1])
        .collect();
    let mut unlinked = 0;
    for (site, &is_linked) in is_linked.iter().enumerate() {
        if !is_linked && survey.is_plain_router(site) && !served.contains(&site) {
            unlinked += 1;
        }
    }
    unlinked
}
