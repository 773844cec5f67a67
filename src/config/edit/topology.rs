//! New links and nodes.

use super::draft::{Draft, plain};
use super::error::EditError;
use super::source::Source;
use crate::config::quantity::{self, Measure};
use crate::config::yaml::lookup::field;
use crate::config::yaml::{Value, inline_list, scalar};
use crate::model::Units;

/// Each value as it would be typed in the file. An empty one is left out.
#[derive(Clone, Debug, Default)]
pub struct NewLink {
    pub from: String,
    pub to: String,
    pub capacity: String,
    pub pdr: String,
    pub wired: bool,
    pub directed: bool,
}

/// Each value as it would be typed in the file. An empty one is left out.
#[derive(Clone, Debug, Default)]
pub struct NewNode {
    pub name: String,
    pub x: String,
    pub y: String,
    pub id: String,
}

/// Adds a link after the others. A capacity that is the file's own is not repeated.
pub fn with_link(text: &str, units: &Units, link: &NewLink) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    let source = &draft.source;
    let rate = |written| quantity::read(written, Measure::Rate, units).ok();
    let default = field(&source.root, "capacity").and_then(Value::text);
    let is_default = default.is_some_and(|default| rate(default) == rate(&link.capacity));
    let switch = |is_on| if is_on { "true" } else { "" };
    let details = entries(&[
        ("capacity", if is_default { "" } else { &link.capacity }),
        ("pdr", &link.pdr),
        ("wired", switch(link.wired)),
        ("directed", switch(link.directed)),
    ]);
    let [from, to] = [scalar(&link.from), scalar(&link.to)];
    let item = if details.is_empty() {
        inline_list([from, to])
    } else {
        format!("{{from: {from}, to: {to}, {details}}}")
    };
    let links = written_in_place(source, "links")?;
    let splices = match links.and_then(|links| source.push(links, &item)) {
        Some(splice) => vec![splice],
        None => source.set_list("links", &[item]),
    };
    draft.splice(splices);
    draft.finish()
}

/// Adds a node to `nodes`. A list of names becomes a map if the node has more than a name.
pub fn with_node(text: &str, node: &NewNode) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    let source = &draft.source;
    let name = scalar(&node.name);
    let details = entries(&[("x", &node.x), ("y", &node.y), ("id", &node.id)]);
    let entry = format!("{name}: {{{details}}}");
    let splices = match written_in_place(source, "nodes")? {
        Some(nodes) if nodes.entries().is_some() => vec![source.add(nodes, &entry)],
        Some(nodes) if nodes.list().is_some_and(|names| !names.is_empty()) => {
            if details.is_empty() {
                Vec::from_iter(source.push(nodes, &name))
            } else {
                source.list_as_map(nodes, &entry)
            }
        }
        _ => source.set_map("nodes", &[entry]),
    };
    draft.splice(splices);
    draft.finish()
}

/// `key: value, key: value`, of those that have a value.
fn entries(pairs: &[(&str, &str)]) -> String {
    let mut written = Vec::new();
    for (key, value) in pairs {
        match value.strip_prefix('-') {
            Some(size) if plain(size) == size => written.push(format!("{key}: {value}")),
            _ if value.is_empty() => {}
            _ => written.push(format!("{key}: {}", plain(value))),
        }
    }
    written.join(", ")
}

/// A key of the top level, unless it is an alias, which has no place for more.
fn written_in_place<'s, 't>(
    source: &'s Source<'t>,
    key: &str,
) -> Result<Option<&'s Value<'t>>, EditError> {
    match field(&source.root, key) {
        Some(value) if source.is_alias(value) => Err(EditError::Invalid(format!(
            "`{key}` is an alias: add to its anchor in the text"
        ))),
        value => Ok(value),
    }
}
