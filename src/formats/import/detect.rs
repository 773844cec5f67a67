//! Telling a file's format from its content.

use super::format::Format;
use super::node_link::Graph;
use super::words::is_one_of;
use super::{batadv, dot, edge_list, k7, tsnkit};
use crate::config;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};

/// A network file has one of its keys in this many first lines.
const LINES_LOOKED_AT: usize = 1000;

/// How to import a file that did not load as a network, if it is another tool's. `file` names it.
pub fn advice(text: &str, file: &str) -> Option<String> {
    let format = format(text).ok()?.name();
    let file = shell_word(file);
    Some(format!(
        "it is {format}, not a network file: import it with `ptss import {file} -o network.yaml`"
    ))
}

/// The text as one word of a shell command, in quotes if it needs them.
fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./".contains(c);
    if text.chars().all(is_plain) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// Whether to ask for [`advice`] first: JSON is also YAML, and a large topology takes long to fail
/// as a network.
pub fn looks_foreign(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"source\":")
}

pub fn format(text: &str) -> Result<Format> {
    let start = text.trim_start();
    match start.chars().next() {
        None => Err(ReadError::new("it is empty")),
        Some('{') if k7::is_trace(text) => Ok(Format::K7),
        Some('{') => json_format(text),
        Some('<') if start.contains("graphml") => Ok(Format::Graphml),
        Some('<') => Err(ReadError::new("it is XML or HTML, but not GraphML")),
        Some('[') => Err(unknown()),
        Some(_) => plain_text_format(text),
    }
}

/// Almost any text could be a table of links, so that is tried last.
fn plain_text_format(text: &str) -> Result<Format> {
    if dot::is_graph(text) {
        return Ok(Format::Dot);
    }
    if text.lines().take(LINES_LOOKED_AT).any(starts_network_key) {
        return Err(already_a_network());
    }
    if tsnkit::is_topology(text) {
        return Ok(Format::Tsnkit);
    }
    if tsnkit::streams(text).is_some() {
        return Err(ReadError::new(
            "it holds TSNKit's streams: import the topology, and give this file to --flows",
        ));
    }
    if edge_list::is_table(text) {
        return Ok(Format::Csv);
    }
    Err(unknown())
}

fn starts_network_key(line: &str) -> bool {
    let Some((key, _)) = line.split_once(':') else {
        return false;
    };
    let key = key.trim();
    // A title above a table may well start with `Name:`.
    !key.eq_ignore_ascii_case("name") && is_one_of(key, config::KEYS)
}

fn json_format(text: &str) -> Result<Format> {
    if batadv::is_line_by_line(text) {
        return Ok(Format::Batadv);
    }
    let root = Json::document(text).object()?;
    let kind = root.text("type").unwrap_or_default().to_lowercase();
    if kind == "networkgraph" || kind == "networkcollection" {
        return Ok(Format::Netjson);
    }
    if root.has("vis") {
        return Ok(Format::Batadv);
    }
    if root.has("verdict") {
        return Err(ReadError::new("it is a saved plan, not a topology"));
    }
    let has_network_key = root.has("flows") || root.has("capacity") || root.has("interference");
    if has_network_key && !first_entry(&root, "links").has("source") {
        return Err(already_a_network());
    }
    let first_node = first_entry(&root, "nodes");
    if root.has("links") && first_node.has("node_id") && !first_node.has("id") {
        return Ok(Format::Meshviewer);
    }
    if Graph::find(root)?.is_some() {
        return Ok(Format::NodeLink);
    }
    Err(ReadError::new(
        "it is JSON, but has no list of `links` or `edges`",
    ))
}

/// The object that the list under `key` starts with, or else an empty one.
fn first_entry<'a>(root: &Object<'a>, key: &str) -> Object<'a> {
    match root.get(key).and_then(Json::first) {
        Some(item) => item.object().unwrap_or_default(),
        None => Object::default(),
    }
}

fn already_a_network() -> ReadError {
    ReadError::new("it is a network file already: open it with `ptss FILE`")
}

fn unknown() -> ReadError {
    ReadError::new(
        "its format is none that ptss knows: `ptss import --help` lists them, and --format names \
         one",
    )
}
