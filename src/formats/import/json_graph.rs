//! Nodes, links and their attributes, as all the JSON formats write them.

use std::borrow::Cow;

use super::facts::{LinkFacts, LinkKey, NodeFacts};
use super::survey::Survey;
use super::words::{is_one_of, without_zero_fraction};
use crate::formats::error::Result;
use crate::formats::json::{Json, Member, Object};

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
const SOURCE_KEYS: [&str; 3] = ["source", "from", "src"];
const TARGET_KEYS: [&str; 3] = ["target", "to", "dst"];
/// Folders inside one another.
const DEEPEST_FOLDER: usize = 2;

/// Declares the `nodes` of a graph under the first of `id_keys` that each has. Returns their sites,
/// in order.
pub fn declare_nodes(graph: &Object, id_keys: &[&str], survey: &mut Survey) -> Result<Vec<usize>> {
    let mut sites = Vec::new();
    let Some(nodes) = graph.get("nodes") else {
        return Ok(sites);
    };
    if nodes.is_object() {
        for Member { key, value } in nodes.object()?.members {
            let facts = node_facts(&node_attributes(value)?)?;
            sites.push(survey.declare(&key, facts)?);
        }
        return Ok(sites);
    }
    nodes.each(|node| {
        let attributes = node_attributes(node)?;
        let facts = node_facts(&attributes)?;
        let id = match attributes.first_of(id_keys) {
            Some(own) => node_id(own)?,
            // A node without an id goes by its position in the list.
            None if node.is_object() => sites.len().to_string().into(),
            None => node_id(node)?,
        };
        sites.push(survey.declare(&id, facts)?);
        Ok(())
    })?;
    Ok(sites)
}

/// A node that is a bare id has none.
pub fn node_attributes(node: Json<'_>) -> Result<Object<'_>> {
    if node.is_object() {
        node.object()
    } else {
        Ok(Object::default())
    }
}

fn node_facts(attributes: &Object) -> Result<NodeFacts> {
    let mut facts = NodeFacts::default();
    each_attribute(attributes, 0, &mut |name, value| {
        facts.learn(name, value.unwrap_or_default());
        Ok(())
    })?;
    Ok(facts)
}

/// An id as text, so that `7`, `7.0` and `"7"` are one node.
pub fn node_id(mut value: Json<'_>) -> Result<Cow<'_, str>> {
    // D3 replaces each end by the whole node.
    if value.is_object()
        && let Some(own) = value.object()?.first_of(&["id", "name"])
    {
        value = own;
    }
    // NetworkX names the nodes of a grid by tuples.
    if value.is_list() {
        let is_wrapping = |c: char| c.is_whitespace() || "[]\"".contains(c);
        return Ok(value.raw().replace(is_wrapping, "").into());
    }
    let Some(text) = value.text() else {
        return Err(value.error("this is not a node's id"));
    };
    if value.raw().starts_with('"') {
        Ok(text)
    } else {
        Ok(without_zero_fraction(value.raw()).into())
    }
}

/// A link whose ends and attributes have not been looked into yet.
pub struct JsonLink<'a> {
    pub ends: [Json<'a>; 2],
    pub attributes: Object<'a>,
}

impl<'a> JsonLink<'a> {
    pub fn parse(link: Json<'a>) -> Result<Self> {
        if link.is_list() {
            return Self::from_list(link);
        }
        let attributes = link.object()?;
        let from = attributes.first_of(&SOURCE_KEYS);
        let to = attributes.first_of(&TARGET_KEYS);
        let (Some(from), Some(to)) = (from, to) else {
            return Err(link.error("this link lacks a `source` or a `target`"));
        };
        Ok(Self {
            ends: [from, to],
            attributes,
        })
    }

    /// `[from, to]`, or `[from, to, attributes]`.
    fn from_list(link: Json<'a>) -> Result<Self> {
        let items = link.items(3, "items in a link")?;
        let [from, to, ..] = items[..] else {
            return Err(link.error("this link does not have two ends"));
        };
        let attributes = match items.get(2) {
            Some(third) if third.is_object() => third.object()?,
            _ => Object::default(),
        };
        Ok(Self {
            ends: [from, to],
            attributes,
        })
    }

    pub fn end_ids(&self) -> Result<[Cow<'a, str>; 2]> {
        let [from, to] = self.ends;
        Ok([node_id(from)?, node_id(to)?])
    }

    /// `own` has the keys that the format's reader takes itself.
    pub fn facts(&self, own: &[&str]) -> Result<LinkFacts> {
        let mut facts = LinkFacts::default();
        let mut taken = Vec::new();
        each_attribute(&self.attributes, 0, &mut |name, value| {
            let is_end = is_one_of(name, &SOURCE_KEYS) || is_one_of(name, &TARGET_KEYS);
            match value {
                _ if is_end || is_one_of(name, own) => {}
                // An infinite cost is a dead link, but a weight may as well be a strength.
                Some("Infinity") if name == "weight" => {}
                Some(value) => {
                    facts.learn_once(name, LinkKey::of_attribute(name), value, &mut taken)?;
                }
                None => facts.not_read(name),
            }
            Ok(())
        })?;
        Ok(facts)
    }
}

/// Hands over the name and text of each attribute, also of those in [`FOLDERS`]. Any other list
/// or object has no text.
fn each_attribute(
    object: &Object,
    depth: usize,
    learn: &mut dyn FnMut(&str, Option<&str>) -> Result<()>,
) -> Result<()> {
    for Member { key, value } in &object.members {
        if let Some(text) = value.text() {
            learn(key, Some(&text))?;
        } else if value.is_list() && key == "pos" {
            learn(key, Some(value.raw()))?;
        } else if value.is_object() && depth < DEEPEST_FOLDER && is_one_of(key, &FOLDERS) {
            each_attribute(&value.object()?, depth + 1, learn)?;
        } else if !value.is_null() {
            learn(key, None)?;
        }
    }
    Ok(())
}
