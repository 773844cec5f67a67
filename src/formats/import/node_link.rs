//! Node-link JSON: a list of nodes, and a list of links that name them by id or by position.

use std::borrow::Cow;

use super::facts::{LinkFacts, NodeFacts, is_one_of, is_true};
use super::survey::{Survey, Way, without_zero_fraction};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};
use crate::model::limits;

const LINKS: [&str; 2] = ["links", "edges"];
/// Objects in which tools keep the attributes of a node or link.
const FOLDERS: [&str; 7] = [
    "properties",
    "attributes",
    "metadata",
    "data",
    "location",
    "position",
    "flags",
];

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.links_declare_nodes = true;
    let root = Json::document(text).object()?;
    // The graph.json of older Freifunk maps, whose `tq` is the inverse of today's.
    let is_old_map = root.get("batadv").is_some();
    let (graph, links) =
        graph(root)?.ok_or_else(|| ReadError::new("it has no list of `links` or `edges`"))?;
    let listed = nodes(&graph, &["id", "node_id", "key", "name"], survey)?;
    let by_position = ends_are_positions(&graph, links, listed.len(), survey);
    if by_position {
        survey.note("Links name their ends by position in the list of nodes.");
    }
    let is_directed = graph
        .text("directed")
        .is_some_and(|directed| is_true(&directed));
    let mut is_from_meshviewer = false;
    links.each(|link| {
        let (ends, attributes) = link_parts(link)?;
        let mut facts = link_facts(&attributes)?;
        if is_old_map {
            facts.etx = facts.shares[0].take();
        }
        is_from_meshviewer |= attributes.get("source_tq").is_some();
        let way = match (
            is_old_map,
            attributes
                .text("directed")
                .map_or(is_directed, |own| is_true(&own)),
        ) {
            (true, _) => Way::Seen,
            (false, true) => Way::One,
            (false, false) => Way::Both,
        };
        let mut site = |end: Json| match position(end)
            .filter(|_| by_position)
            .and_then(|at| listed.get(at))
        {
            Some(&site) => Ok(site),
            None => {
                let id = id(end)?;
                survey
                    .find(&id)
                    .or_else(|| survey.find(without_zero_fraction(&id)))
                    .map_or_else(|| survey.site(&id), Ok)
            }
        };
        let ends = [site(ends[0])?, site(ends[1])?];
        survey.join(ends, way, facts)
    })?;
    if is_from_meshviewer {
        latitude_first(survey);
    }
    Ok(())
}

/// The object that has the links, which is the root or one just inside it, and those links.
pub fn graph(root: Object<'_>) -> Result<Option<(Object<'_>, Json<'_>)>> {
    let inner = root
        .first_of(&["batadv", "graph"])
        .filter(|inner| inner.is_object() && root.first_of(&LINKS).is_none());
    let graph = inner.map_or(Ok(root), Json::object)?;
    Ok(graph.first_of(&LINKS).map(|links| (graph, links)))
}

/// Declares the `nodes` of a graph under the first of `id_keys` that each has. Returns their sites,
/// in order.
pub fn nodes(graph: &Object, id_keys: &[&str], survey: &mut Survey) -> Result<Vec<usize>> {
    let mut listed = Vec::new();
    let mut declare = |key: Option<&str>, node: Json| {
        let attributes = if node.is_object() {
            node.object()?
        } else {
            Object::default()
        };
        let mut facts = NodeFacts::default();
        each_attribute(&attributes, 0, &mut |name, value| {
            facts.learn(name, value);
            Ok(())
        })?;
        let id = match (key, attributes.first_of(id_keys)) {
            (Some(key), _) => key.into(),
            (None, Some(own)) => id(own)?,
            (None, None) if node.is_object() => listed.len().to_string().into(),
            (None, None) => id(node)?,
        };
        listed.push(survey.declare(&id, facts)?);
        Ok(())
    };
    match graph.get("nodes") {
        Some(map) if map.is_object() => map
            .object()?
            .0
            .iter()
            .try_for_each(|(key, node)| declare(Some(key), *node))?,
        Some(list) => list.each(|node| declare(None, node))?,
        None => {}
    }
    Ok(listed)
}

/// A link's two ends, and its attributes.
pub fn link_parts(link: Json<'_>) -> Result<([Json<'_>; 2], Object<'_>)> {
    if link.is_list() {
        return match link.items(3, "items in a link")?[..] {
            [from, to, attributes] if attributes.is_object() => {
                Ok(([from, to], attributes.object()?))
            }
            [from, to, ..] => Ok(([from, to], Object::default())),
            _ => Err(link.error("this link does not have two ends")),
        };
    }
    let attributes = link.object()?;
    match [["source", "from", "src"], ["target", "to", "dst"]]
        .map(|keys| attributes.first_of(&keys))
    {
        [Some(from), Some(to)] => Ok(([from, to], attributes)),
        _ => Err(link.error("this link lacks a `source` or a `target`")),
    }
}

pub fn link_facts(attributes: &Object) -> Result<LinkFacts> {
    let mut facts = LinkFacts::default();
    each_attribute(attributes, 0, &mut |name, value| {
        facts.learn_named(name, value)
    })?;
    Ok(facts)
}

/// An id as text, so that `7`, `7.0` and `"7"` are one node.
pub fn id(value: Json<'_>) -> Result<Cow<'_, str>> {
    // D3 replaces each end by the whole node.
    let value = if value.is_object() {
        value.object()?.first_of(&["id", "name"]).unwrap_or(value)
    } else {
        value
    };
    match value.text() {
        Some(text) if value.raw().starts_with('"') => Ok(text),
        Some(_) => Ok(without_zero_fraction(value.raw()).into()),
        // NetworkX names the nodes of a grid by tuples.
        None if value.is_list() => Ok(value
            .raw()
            .replace(|c: char| c.is_whitespace() || "[]\"".contains(c), "")
            .into()),
        None => Err(value.error("this is not a node's id")),
    }
}

fn each_attribute(
    object: &Object,
    depth: usize,
    learn: &mut dyn FnMut(&str, &str) -> Result<()>,
) -> Result<()> {
    for (name, value) in &object.0 {
        match value.text() {
            Some(text) => learn(name, &text)?,
            None if value.is_list() && name == "pos" => learn(name, value.raw())?,
            None if value.is_object() && depth < 2 && is_one_of(name, &FOLDERS) => {
                each_attribute(&value.object()?, depth + 1, learn)?;
            }
            None => {}
        }
    }
    Ok(())
}

fn position(end: Json) -> Option<usize> {
    without_zero_fraction(end.raw()).parse().ok()
}

/// Whether every end is a position in the list of nodes, and they cannot all be ids.
fn ends_are_positions(graph: &Object, links: Json, nodes: usize, survey: &Survey) -> bool {
    // NetworkX wrote `graph` as a list in the years when it wrote positions.
    let (mut fit_ids, mut seen) = (!graph.get("graph").is_some_and(Json::is_list), 0);
    let all_fit = links.each(|link| {
        seen += 1;
        for end in link_parts(link)?.0 {
            let fits = position(end).is_some_and(|at| at < nodes) && seen <= limits::LINKS;
            fits.then_some(())
                .ok_or_else(|| ReadError::new("not a position"))?;
            fit_ids &= survey.find(&id(end)?).is_some();
        }
        Ok(())
    });
    all_fit.is_ok() && !fit_ids
}

/// meshnet-lab turns meshviewer files into this format with the latitude as `x`, and the longitude
/// as `y`.
fn latitude_first(survey: &mut Survey) {
    let mut positions = survey.sites.iter().filter_map(|site| site.facts.on_plane());
    if positions.all(|at| at.x.abs() <= 90.0 && at.y.abs() <= 180.0) {
        for facts in survey
            .sites
            .iter_mut()
            .map(|site| &mut site.facts)
            .filter(|facts| facts.on_globe().is_none())
        {
            facts.globe = [facts.plane[1], facts.plane[0]];
        }
    }
}
