//! From a survey to a network, and the file that holds it.

mod directions;

use std::collections::HashMap;

use super::dropped_cables::DroppedCables;
use super::format::Format;
use super::measures::Scale;
use super::merge::{self, Pair};
use super::settings::Settings;
use super::survey::{Site, Survey};
use super::{capacities, cells, islands, names};
use crate::config;
use crate::formats::error::{ReadError, Result};
use crate::model::text::count;
use crate::model::{
    Link, LinkId, Losses, Network, NodeId, Rational, Routing, Service, Units, limits,
};

const MEGABYTE: usize = 1 << 20;

/// An imported network, to which flows can still be added.
pub struct Draft {
    pub(super) network: Network,
    /// The source's id of each node that it has, and the node that it became, if it was kept.
    pub(super) ids: HashMap<String, Option<NodeId>>,
    pub(super) dropped_cables: DroppedCables,
    pub(super) scale: Scale,
    pub(super) notes: Vec<String>,
    /// What the user must not miss. It comes after all notes.
    warning: Option<String>,
    format: Format,
}

impl Draft {
    pub(super) fn new(mut survey: Survey, format: Format, settings: &Settings) -> Result<Self> {
        let mut suited = if settings.has_cells() {
            cells::usual_units()
        } else {
            Units::default()
        };
        suited.slot = survey.slot.take().or(suited.slot);
        let mut scale = Scale::new(&settings.units, suited);
        if survey.may_list_directions && !settings.two_way {
            directions::mark_unanswered(&mut survey);
        }
        let mut notes = vec![note_on_size(&survey)];
        notes.append(&mut survey.notes);
        notes.extend(survey.unread.note());

        let merged = merge::pairs(&survey, settings, &mut scale, &mut notes);
        let mut pairs = merged.pairs;
        if pairs.is_empty() {
            return Err(ReadError::new(format!(
                "it has no link to keep, as {}. {}",
                format.name(),
                notes.join(" ")
            )));
        }
        let kept = islands::keep(&survey, &mut pairs, settings.largest_island, &mut notes);
        let kept_sites: Vec<&Site> = kept.iter().map(|&site| &survey.sites[site]).collect();
        let nodes = names::nodes(&kept_sites, &mut notes);
        let mut warning;
        let quality = if settings.has_cells() {
            warning = cells::report(&pairs, settings, &mut notes);
            Quality::IsPdr
        } else {
            let perfect = capacities::perfect(&survey, &pairs, settings, &mut scale, &mut notes)?;
            warning = capacities::warning(&pairs, settings);
            Quality::Scales(perfect)
        };
        if !pairs.iter().any(Pair::works) {
            warning = Some("Warning: no link is enabled, so no flow has a path yet.".into());
        }

        let mut node_of_site = vec![None; survey.sites.len()];
        for (index, &site) in kept.iter().enumerate() {
            node_of_site[site] = Some(NodeId::new(index));
        }
        let mut ids = HashMap::with_capacity(survey.sites.len());
        for (index, site) in survey.sites.iter().enumerate() {
            ids.insert(site.id.clone(), node_of_site[survey.router(index)]);
        }
        let dropped_cables = DroppedCables::new(&survey, &pairs, &merged.dropped_cables, &kept);
        let network = Network {
            name: survey.name,
            service: settings.service,
            // The fewest hops would take the longest links, which are the slowest and lose the
            // most.
            routing: Routing::Planned,
            nodes: nodes.into(),
            links: links(pairs, &node_of_site, &quality).into(),
            ..Network::default()
        };
        Ok(Self {
            network,
            ids,
            dropped_cables,
            scale,
            notes,
            warning,
            format,
        })
    }

    /// The network file, and the report that it starts with. `source` names where it came from.
    pub fn finish(mut self, source: &str) -> Result<(String, Vec<String>)> {
        // Long names on many links would fill the memory before the text could be measured.
        if bytes_of_names(&self.network) > limits::INPUT_BYTES {
            return Err(too_large());
        }
        let format = self.format.name();
        let mut report = vec![format!("Imported from {source}, which is {format}.")];
        report.append(&mut self.notes);
        if let Some(assumption) = self.scale.assumption() {
            report.push(assumption);
        }
        report.extend(self.warning.take());

        self.network.units = self.scale.units();
        check_digits(&self.network)?;
        let mut text = config::write(&self.network, &report);
        if self.network.flows.is_empty()
            && let Some(link) = self.network.enabled_links().into_iter().next()
        {
            text += &example_flow(&self.network, link);
        }
        if text.len() > limits::INPUT_BYTES {
            return Err(too_large());
        }
        Ok((text, report))
    }
}

fn note_on_size(survey: &Survey) -> String {
    let routers = (0..survey.sites.len())
        .filter(|&site| survey.router(site) == site)
        .count();
    let nodes = count(routers, "node");
    let links = count(survey.records.len(), "link");
    format!("Read {nodes} and {links}.")
}

/// What a link's quality becomes.
enum Quality {
    /// Its capacity, as a share of this one.
    Scales(Rational),
    IsPdr,
}

/// A link for each direction that a pair has.
fn links(pairs: Vec<Pair>, node_of_site: &[Option<NodeId>], quality: &Quality) -> Vec<Link> {
    let mut links = Vec::new();
    for pair in pairs {
        let [Some(one), Some(other)] = pair.ends.map(|site| node_of_site[site]) else {
            continue;
        };
        let directions = pair.ways.into_iter().zip(pair.disabled);
        for ([from, to], (working, disabled)) in
            [[one, other], [other, one]].into_iter().zip(directions)
        {
            let enabled = working.is_some();
            if let Some(strength) = working.or(disabled) {
                let (capacity, pdr) = match quality {
                    Quality::Scales(perfect) => {
                        (capacities::of_link(strength, perfect), Rational::ONE)
                    }
                    Quality::IsPdr => (Rational::ONE, cells::pdr(&strength)),
                };
                links.push(Link {
                    from,
                    to,
                    capacity,
                    enabled,
                    wired: pair.is_wired,
                    losses: Losses::of_pdr(pdr),
                });
            }
        }
    }
    links
}

/// Converting a number to other units can make it longer than a network file allows.
fn check_digits(network: &Network) -> Result<()> {
    for flow in &network.flows {
        if !config::source_fits(&flow.source, &network.units) {
            return Err(ReadError::new(format!(
                "the traffic of flow `{}` takes more than {} digits to write: round it",
                config::shortened(&flow.name),
                limits::DIGITS
            )));
        }
    }
    Ok(())
}

/// The least that the file would spend on the names in its links and routes.
fn bytes_of_names(network: &Network) -> usize {
    let mut bytes = 0;
    for link in &network.links {
        bytes += network.nodes[link.from].name.len();
    }
    for flow in &network.flows {
        if flow.route_is_given {
            for node in network.route_nodes(&flow.route) {
                bytes += network.nodes[node].name.len();
            }
        }
    }
    bytes
}

/// A comment that shows how to add a flow over this link.
fn example_flow(network: &Network, link: LinkId) -> String {
    let [from, to] = network.end_names(link).map(config::scalar);
    let carried = network.links[link].capacity.clone().min(Rational::ONE);
    let rate = (carried / Rational::from(10)).floor_to_digits(1).literal();
    let (units, demand) = match network.service {
        Service::Slices => (
            "Rates are packets a slot, and deadlines slots",
            format!("rate: {rate}, deadline: 50"),
        ),
        Service::Cells => (
            "Periods and deadlines are slots",
            "period: 200, deadline: 200".into(),
        ),
    };
    format!(
        "\n# Add flows here, or import again with --flows FILE.csv. {units}.\n\
         # flows:\n\
         #   - {{name: first, from: {from}, to: {to}, {demand}}}\n"
    )
}

fn too_large() -> ReadError {
    let megabytes = limits::INPUT_BYTES / MEGABYTE;
    ReadError::new(format!("the network file would be over {megabytes} MB"))
}
