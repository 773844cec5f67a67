//! NetJSON's NetworkGraph, alone or in a NetworkCollection.

use super::facts::LinkKey;
use super::json_graph::{JsonLink, declare_nodes, node_attributes};
use super::survey::{Repeats, Survey, Way};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};

/// Collections inside one another.
const DEEPEST: usize = 3;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let root = Json::document(text).object()?;
    let graphs = read_graphs(&root, 0, survey)?;
    if graphs > 1 {
        survey.note(&format!("Joined the {graphs} graphs of the collection."));
    } else {
        // A graph has a link for each interface, but several may show one at different times.
        survey.repeats = Repeats::Parallel;
    }
    Ok(())
}

/// Reads a graph, or all those of a collection, and returns how many that was.
fn read_graphs(object: &Object, depth: usize, survey: &mut Survey) -> Result<usize> {
    if let Some(members) = object.get("collection") {
        if depth == DEEPEST {
            let things = "collections inside one another";
            return Err(ReadError::over_limit(DEEPEST, things));
        }
        let mut graphs = 0;
        members.each(|member| {
            graphs += read_graphs(&member.object()?, depth + 1, survey)?;
            Ok(())
        })?;
        return Ok(graphs);
    }
    // A collection may also hold routes and device configurations, which have no `links`.
    let Some(links) = object.get("links") else {
        return Ok(0);
    };
    read_graph(object, links, survey)?;
    Ok(1)
}

fn read_graph(graph: &Object, links: Json, survey: &mut Survey) -> Result<()> {
    if survey.name.is_none()
        && let Some(label) = graph.text("label")
        && !label.is_empty()
    {
        survey.name = Some(label.into_owned());
    }
    read_nodes(graph, survey)?;
    // batman-adv's TQ is written as its inverse, which runs like ETX.
    let metric = graph.text("metric").unwrap_or_default().to_lowercase();
    let cost_is_etx = metric.contains("etx") || metric == "tq";
    links.each(|link| read_link(link, cost_is_etx, survey))
}

/// All nodes are declared before any address is read, since an address may be a later node's id.
fn read_nodes(graph: &Object, survey: &mut Survey) -> Result<()> {
    let mut routers = declare_nodes(graph, &["id"], survey)?.into_iter();
    if let Some(nodes) = graph.get("nodes")
        && nodes.is_list()
    {
        nodes.each(|node| match routers.next() {
            Some(router) => read_local_addresses(node, router, survey),
            None => Ok(()),
        })?;
    }
    Ok(())
}

/// Links may name a router by any of its addresses. One that is also a node's id stays that node's.
fn read_local_addresses(node: Json, router: usize, survey: &mut Survey) -> Result<()> {
    let addresses = match node_attributes(node)?.get("local_addresses") {
        Some(addresses) if addresses.is_list() => addresses,
        _ => return Ok(()),
    };
    addresses.each(|address| {
        let address = address.text().unwrap_or_default();
        if address.is_empty() {
            return Ok(());
        }
        let site = survey.site(&address)?;
        if !survey.sites[site].is_declared {
            survey.add_address(router, site);
        }
        Ok(())
    })
}

fn read_link(entry: Json, cost_is_etx: bool, survey: &mut Survey) -> Result<()> {
    let Ok(link) = JsonLink::parse(entry) else {
        // Only a missing end is forgiven: what is not even an object is refused.
        entry.object()?;
        survey.note("Links that lack a `source` or a `target` are dropped.");
        return Ok(());
    };
    let mut facts = link.facts(&[])?;
    if cost_is_etx && let Some(cost) = link.attributes.text("cost") {
        facts.learn(&LinkKey::Etx, &cost)?;
        facts.has_cost = false;
    }
    let [from, to] = link.end_ids()?;
    survey.link([&from, &to], Way::Seen, facts)
}
