//! Telling a file's format from its content.

use super::{Format, batadv, dot, edge_list, k7, node_link, tsnkit};
use crate::config;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;

/// How to import a file that did not load as a network, if it is another tool's. `file` names it.
pub fn advice(text: &str, file: &str) -> Option<String> {
    let format = format(text).ok()?.name();
    let is_word = file
        .chars()
        .all(|c| c.is_alphanumeric() || "-_./".contains(c));
    let file = if is_word {
        file.to_owned()
    } else {
        format!("'{}'", file.replace('\'', r"'\''"))
    };
    Some(format!(
        "it is {format}, not a network file: import it with `ptss import {file} -o network.yaml`"
    ))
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
        _ if dot::is_graph(text) => Ok(Format::Dot),
        _ if text.lines().take(LINES_LOOKED_AT).any(starts_network_key) => Err(already_a_network()),
        _ if tsnkit::is_topology(text) => Ok(Format::Tsnkit),
        _ if tsnkit::streams(text).is_some() => Err(ReadError::new(
            "it holds TSNKit's streams: import the topology, and give this file to --flows",
        )),
        _ if edge_list::is_table(text) => Ok(Format::Csv),
        _ => Err(unknown()),
    }
}

const LINES_LOOKED_AT: usize = 1000;

fn starts_network_key(line: &str) -> bool {
    let key = line.split_once(':').map(|(key, _)| key.trim());
    // A title above a table may well start with `Name:`.
    key.is_some_and(|key| {
        config::KEYS
            .iter()
            .any(|known| *known != "name" && key.eq_ignore_ascii_case(known))
    })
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
    if root.get("vis").is_some() {
        return Ok(Format::Batadv);
    }
    if root.get("verdict").is_some() {
        return Err(ReadError::new("it is a saved plan, not a topology"));
    }
    let first = |list| {
        root.get(list)
            .and_then(Json::first)
            .and_then(|item| item.object().ok())
            .unwrap_or_default()
    };
    if first("links").get("source").is_none()
        && root
            .first_of(&["flows", "capacity", "interference"])
            .is_some()
    {
        return Err(already_a_network());
    }
    let first_node = first("nodes");
    match (root.get("links"), node_link::graph(root)?) {
        (Some(_), _) if first_node.get("node_id").is_some() && first_node.get("id").is_none() => {
            Ok(Format::Meshviewer)
        }
        (_, Some(_)) => Ok(Format::NodeLink),
        (_, None) => Err(ReadError::new(
            "it is JSON, but has no list of `links` or `edges`",
        )),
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
