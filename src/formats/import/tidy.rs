//! From a survey to a network: its islands, names, positions and capacities, and the file that
//! holds them.

use std::collections::{HashMap, HashSet};

use petgraph::unionfind::UnionFind;

use super::facts::Role;
use super::measures::{Amount, Scale};
use super::merge::{self, Pair, Strength};
use super::survey::{Site, Survey};
use super::{Format, Settings};
use crate::config;
use crate::formats::error::{ReadError, Result};
use crate::model::text::count;
use crate::model::{Link, Network, Node, NodeId, Rational, limits};

/// Packets a slot on a perfect link, where neither the source nor the user gives a capacity.
const USUAL_CAPACITY: u32 = 100;

/// An imported network, to which flows can still be added.
pub struct Draft {
    pub(super) network: Network,
    /// The source's id of each node that it has, and the node that it became, if it was kept.
    pub(super) ids: HashMap<String, Option<NodeId>>,
    pub(super) scale: Scale,
    pub(super) notes: Vec<String>,
    format: Format,
}

impl Draft {
    pub(super) fn new(mut survey: Survey, format: Format, settings: &Settings) -> Result<Self> {
        let mut scale = Scale::new(&settings.units, survey.slot.take());
        let routers = (0..survey.sites.len())
            .filter(|&site| survey.router(site) == site)
            .count();
        let mut notes = vec![format!(
            "Read {} and {}.",
            count(routers, "node"),
            count(survey.records.len(), "link")
        )];
        notes.append(&mut survey.notes);
        let mut pairs = merge::pairs(&survey, settings, &mut scale, &mut notes);
        if pairs.is_empty() {
            return Err(ReadError::new(format!(
                "it has no link to keep, as {}. {}",
                format.name(),
                notes.join(" ")
            )));
        }
        let kept = keep_islands(&survey, &mut pairs, settings.largest_island, &mut notes);

        let mut nodes = vec![None; survey.sites.len()];
        kept.iter()
            .enumerate()
            .for_each(|(index, &site)| nodes[site] = Some(NodeId::new(index)));
        let sites: Vec<&Site> = kept.iter().map(|&site| &survey.sites[site]).collect();
        let mut network = Network {
            name: survey.name.take(),
            nodes: named_nodes(&sites, &mut notes),
            ..Network::default()
        };

        let perfect = perfect_capacity(&survey, &pairs, settings, &mut scale, &mut notes)?;
        for Pair {
            ends: [one, other],
            ways,
        } in pairs
        {
            for (way, [from, to]) in ways.into_iter().zip([[one, other], [other, one]]) {
                if let (Some(way), Some(from), Some(to)) = (way, nodes[from], nodes[to]) {
                    network.links.push(Link {
                        from,
                        to,
                        capacity: capacity(way, &perfect),
                        enabled: true,
                    });
                }
            }
        }
        let ids = survey
            .sites
            .iter()
            .enumerate()
            .map(|(index, site)| (site.id.clone(), nodes[survey.router(index)]));
        Ok(Self {
            network,
            ids: ids.collect(),
            scale,
            notes,
            format,
        })
    }

    /// The network file, and the report that it starts with. `source` names where it came from.
    pub fn finish(mut self, source: &str) -> Result<(String, Vec<String>)> {
        let too_large = || {
            ReadError::new(format!(
                "the network file would be over {} MB",
                limits::INPUT_BYTES >> 20
            ))
        };
        let network = &mut self.network;
        let named = network.links.iter().map(|link| link.from);
        let routed = network
            .flows
            .iter()
            .filter(|flow| flow.route_is_given)
            .flat_map(|flow| network.route_nodes(&flow.route));
        if named
            .chain(routed)
            .map(|node| network.nodes[node].name.len())
            .sum::<usize>()
            > limits::INPUT_BYTES
        {
            return Err(too_large());
        }
        network.units = self.scale.units();
        let mut report = vec![format!(
            "Imported from {source}, which is {}.",
            self.format.name()
        )];
        report.extend(self.notes.into_iter().chain(self.scale.assumption()));
        let mut text = config::write(network, &report);
        if let (Some(link), []) = (network.link_ids().next(), &network.flows[..]) {
            let [from, to] = network.end_names(link).map(config::scalar);
            text += "\n# Add flows here, or import again with --flows FILE.csv. Rates are packets \
                     a slot, and deadlines slots.\n";
            text += &format!(
                "# flows:\n#   - {{name: first, from: {from}, to: {to}, rate: 0.1, deadline: \
                 50}}\n"
            );
        }
        if text.len() > limits::INPUT_BYTES {
            Err(too_large())
        } else {
            Ok((text, report))
        }
    }
}

/// The sites that keep a link, in the source's order.
fn keep_islands(
    survey: &Survey,
    pairs: &mut Vec<Pair>,
    only_largest: bool,
    notes: &mut Vec<String>,
) -> Vec<usize> {
    let mut joined = UnionFind::new(survey.sites.len());
    for pair in pairs.iter() {
        joined.union(pair.ends[0], pair.ends[1]);
    }
    let (island, mut sizes) = (joined.into_labeling(), vec![0usize; survey.sites.len()]);
    island.iter().for_each(|&island| sizes[island] += 1);
    let largest = island
        .iter()
        .copied()
        .rev()
        .max_by_key(|&island| sizes[island])
        .unwrap_or(0);
    let (linked, alone): (Vec<usize>, Vec<usize>) =
        (0..island.len()).partition(|&site| sizes[island[site]] > 1);
    let served = survey
        .records
        .iter()
        .filter(|record| record.facts.leads_to != Role::Router);
    let served: HashSet<usize> = served.map(|record| record.ends[1]).collect();
    let alone = alone
        .into_iter()
        .filter(|site| survey.is_plain_router(*site) && !served.contains(site))
        .count();
    if alone > 0 {
        notes.push(format!(
            "Dropped {} with no link left.",
            count(alone, "node")
        ));
    }

    let (islands, mut kept) = (sizes.iter().filter(|&&size| size > 1).count(), linked);
    if islands > 1 && only_largest {
        let others = count(kept.len() - sizes[largest], "node");
        notes.push(format!(
            "Dropped {} of {others} in all.",
            count(islands - 1, "smaller island")
        ));
        kept.retain(|&site| island[site] == largest);
        pairs.retain(|pair| island[pair.ends[0]] == largest);
    }
    notes.push(format!(
        "Kept {} and {}.",
        count(kept.len(), "node"),
        count(pairs.len(), "link")
    ));
    if islands > 1 && !only_largest {
        notes.push(format!(
            "They form {islands} islands, the largest of {} nodes: see --largest-island.",
            sizes[largest]
        ));
    }
    match pairs
        .iter()
        .filter(|pair| pair.ways.contains(&None))
        .count()
    {
        0 => {}
        one_way => notes.push(format!(
            "Kept {} for one direction only: see --two-way.",
            count(one_way, "link")
        )),
    }
    kept
}

/// Each node goes by its label or else its id, and by both where labels repeat.
fn named_nodes(sites: &[&Site], notes: &mut Vec<String>) -> Vec<Node> {
    let wish = |site: &'_ Site| site.facts.label.clone().unwrap_or_else(|| site.id.clone());
    let mut wishes = HashMap::<String, usize>::new();
    sites
        .iter()
        .for_each(|site| *wishes.entry(wish(site)).or_default() += 1);
    // Degrees and a drawing's coordinates cannot share a map.
    let is_on_globe = sites.iter().any(|site| site.facts.on_globe().is_some());
    if is_on_globe {
        notes.push("Positions are in degrees: x is the longitude, and y the latitude.".into());
    }
    let mut made_up = HashSet::new();
    let nodes = sites.iter().map(|site| {
        let mut name = wish(site);
        if wishes[&name] > 1 && name != site.id {
            name = format!("{name}-{}", site.id);
            while wishes.contains_key(&name) || !made_up.insert(name.clone()) {
                name.push('_');
            }
        }
        Node {
            name,
            position: if is_on_globe {
                site.facts.on_globe()
            } else {
                site.facts.on_plane()
            },
        }
    });
    let nodes = nodes.collect();
    if !made_up.is_empty() {
        notes.push(format!(
            "Added the id to the name of {}, since names repeat.",
            count(made_up.len(), "node")
        ));
    }
    nodes
}

/// The capacity that quality scales: the user's, or else the least that the source states, or else
/// the usual one.
fn perfect_capacity(
    survey: &Survey,
    pairs: &[Pair],
    settings: &Settings,
    scale: &mut Scale,
    notes: &mut Vec<String>,
) -> Result<Rational> {
    let given = settings
        .capacity
        .as_ref()
        .map(|text| Amount::rate(text, "", "--capacity"))
        .transpose()?;
    let least = pairs
        .iter()
        .flat_map(|pair| pair.ways.iter().flatten())
        .filter_map(|way| way.capacity.as_ref())
        .min();
    let lacking = || {
        pairs.iter().filter_map(|pair| {
            pair.ways
                .iter()
                .flatten()
                .find(|way| way.capacity.is_none())
        })
    };
    let (lacks, unmeasured) = (
        lacking().count(),
        lacking().filter(|way| way.quality.is_none()).count(),
    );
    let stated = || {
        survey
            .records
            .iter()
            .filter_map(|record| record.facts.capacity.as_ref())
    };
    if stated().any(|capacity| !capacity.has_unit()) {
        notes.push("Capacities without a unit are read as packets a slot.".into());
    }
    if lacks == 0 {
        let unused = if given.is_some() {
            ", so --capacity is not used"
        } else {
            ""
        };
        notes.push(format!(
            "Every link has its capacity from the source{unused}."
        ));
        return Ok(Rational::ONE);
    }
    let (perfect, origin) = match (given, least) {
        (Some(given), _) => (scale.value(&given), "from --capacity"),
        (None, Some(least)) => (least.clone(), "the least that it gives; see --capacity"),
        (None, None) => (USUAL_CAPACITY.into(), "the default of --capacity"),
    };
    let shown = scale
        .units()
        .bit_rate(&perfect)
        .unwrap_or_else(|| format!("{} packets a slot", perfect.rounded()));
    let scaled = if unmeasured < lacks {
        ", scaled by its quality"
    } else {
        ""
    };
    notes.push(format!(
        "The source gives no capacity for {}: each gets {shown} ({origin}){scaled}.",
        count(lacks, "link")
    ));
    if unmeasured > 0 && unmeasured < lacks {
        notes.push(format!(
            "It gives no quality for {unmeasured} of them, which count as perfect."
        ));
    }
    if unmeasured > 0 && survey.records.iter().any(|record| record.facts.has_cost) {
        notes.push(
            "Its costs or weights are not ETX, and say nothing of capacity, so they are not used."
                .into(),
        );
    }
    if survey
        .records
        .iter()
        .any(|record| record.facts.has_unclear_speed)
    {
        notes.push("Speeds without a clear unit, such as Mbit/s, are not used.".into());
    }
    Ok(perfect)
}

fn capacity(way: Strength, perfect: &Rational) -> Rational {
    // Two digits, rounded down, once the float's own error is out of the way.
    let share = |quality: f32| {
        Rational::ratio(((quality * 1e6).round() as u32).max(1), 1_000_000).floor_to_digits(2)
    };
    way.capacity
        .unwrap_or_else(|| way.quality.map_or(Rational::ONE, share) * perfect)
}
