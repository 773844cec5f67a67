//! NetJSON's NetworkGraph, alone or in a NetworkCollection.

use super::facts::LinkKey;
use super::node_link::{id, link_facts, link_parts, nodes};
use super::survey::{Survey, Way};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};

/// Collections inside one another.
const DEEPEST: usize = 3;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let mut graphs = 0;
    member(&Json::document(text).object()?, 0, &mut graphs, survey)?;
    if graphs > 1 {
        survey.note(&format!("Joined the {graphs} graphs of the collection."));
    }
    Ok(())
}

/// A collection may also hold routes and device configurations, which have no `links`.
fn member(object: &Object, depth: usize, graphs: &mut usize, survey: &mut Survey) -> Result<()> {
    match (object.get("collection"), object.get("links")) {
        (Some(_), _) if depth == DEEPEST => Err(ReadError::over_limit(
            DEEPEST,
            "collections inside one another",
        )),
        (Some(members), _) => {
            members.each(|inner| member(&inner.object()?, depth + 1, graphs, survey))
        }
        (None, Some(links)) => {
            *graphs += 1;
            graph(object, links, survey)
        }
        (None, None) => Ok(()),
    }
}

fn graph(graph: &Object, links: Json, survey: &mut Survey) -> Result<()> {
    survey.name = survey
        .name
        .take()
        .or_else(|| Some(graph.text("label")?.into_owned()).filter(|name| !name.is_empty()));
    let mut listed = nodes(graph, &["id"], survey)?.into_iter();
    if let Some(nodes) = graph.get("nodes").filter(|nodes| nodes.is_list()) {
        nodes.each(|node| {
            listed
                .next()
                .map_or(Ok(()), |router| local_addresses(node, router, survey))
        })?;
    }
    // batman-adv's TQ is written as its inverse, which runs like ETX.
    let metric = graph.text("metric").unwrap_or_default().to_lowercase();
    let is_etx = metric.contains("etx") || metric == "tq";
    links.each(|link| {
        let Ok(([from, to], attributes)) = link_parts(link) else {
            link.object()?;
            survey.note("Links that lack a `source` or a `target` are dropped.");
            return Ok(());
        };
        let mut facts = link_facts(&attributes)?;
        if let Some(cost) = attributes.text("cost").filter(|_| is_etx) {
            facts.learn(&LinkKey::Etx, &cost)?;
            facts.has_cost = false;
        }
        survey.link([&id(from)?, &id(to)?], Way::Seen, facts)
    })
}

/// Links may name a router by any of its addresses. One that is also a node's id stays that node's.
fn local_addresses(node: Json, router: usize, survey: &mut Survey) -> Result<()> {
    let addresses = if node.is_object() {
        node.object()?.get("local_addresses")
    } else {
        None
    };
    addresses
        .filter(|addresses| addresses.is_list())
        .map_or(Ok(()), |addresses| {
            addresses.each(|address| {
                let Some(address) = address.text().filter(|address| !address.is_empty()) else {
                    return Ok(());
                };
                let address = survey.site(&address)?;
                if !survey.sites[address].is_declared {
                    survey.add_address(router, address);
                }
                Ok(())
            })
        })
}
