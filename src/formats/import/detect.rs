//! Telling a file's format from its content.

use super::format::Format;
use super::layout::Layout;
use super::node_link::Graph;
use super::words::is_one_of;
use super::{batadv, dot, eel, foreign, gml, k7, likeness, matrix, olsr, tossim, tsnkit};
use crate::config;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};
use crate::formats::xml;

/// A network file has one of its keys in this many first lines.
const LINES_LOOKED_AT: usize = 1000;

/// How to import a file that did not load as a network, if it is another tool's. `file` names it.
pub fn advice(text: &str, file: &str) -> Option<String> {
    let format = recognised(text).ok()??.name();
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
    if let Some(format) = recognised(text)? {
        return Ok(format);
    }
    // Other tools have the keys `nodes` and `links` too.
    if config::load(text, "").is_ok() {
        return Err(ReadError::new(
            "it is a network file already: open it with `ptss FILE`",
        ));
    }
    Err(ReadError::new(
        "it is YAML or JSON of no format that ptss knows. If it is another tool's, list its links \
         in a CSV table with the columns `from` and `to`. If it is meant as a network file, `ptss \
         plan FILE` shows its errors",
    ))
}

/// `None` for what could be a network file, which takes long to make sure of.
fn recognised(text: &str) -> Result<Option<Format>> {
    let start = text.trim_start();
    match start.chars().next() {
        None => Err(ReadError::new("it is empty")),
        Some('{') if k7::is_trace(text) => Ok(Some(Format::K7)),
        Some('{') => json_format(text),
        Some('<') => xml_format(start).map(Some),
        Some(_) if is_json_below_comments(text) => Err(ReadError::new(
            "it starts with a comment, and JSON has no comments: take that out",
        )),
        Some(_) => plain_text_format(text),
    }
}

fn is_json_below_comments(text: &str) -> bool {
    let is_content = |line: &&str| !["#", "//"].iter().any(|mark| line.starts_with(mark));
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.take(LINES_LOOKED_AT).find(is_content);
    // A network file may be written in braces too, and may have comments.
    first.is_some_and(|line| line.starts_with('{')) && text.contains("\"source\"")
}

fn xml_format(text: &str) -> Result<Format> {
    match xml::root(text).unwrap_or_default().as_str() {
        "graphml" => Ok(Format::Graphml),
        "simconf" => Ok(Format::Cooja),
        // Its reader says what is wrong with it.
        "" if text.contains("graphml") => Ok(Format::Graphml),
        other => Err(foreign::xml(other).refusal()),
    }
}

/// Almost any text splits into columns, so tables are tried last.
fn plain_text_format(text: &str) -> Result<Option<Format>> {
    let format = if dot::is_graph(text) {
        Format::Dot
    } else if gml::is_graph(text) {
        Format::Gml
    } else if olsr::is_report(text) {
        Format::Olsr
    } else if eel::is_log(text) {
        Format::Eel
    } else if tossim::is_table(text) {
        Format::Tossim
    } else if let Some(foreign) = foreign::text(text) {
        return Err(foreign.refusal());
    } else if is_yaml(text) {
        return Ok(None);
    } else {
        table_format(text)?
    };
    Ok(Some(format))
}

fn table_format(text: &str) -> Result<Format> {
    if tsnkit::is_topology(text) {
        return Ok(Format::Tsnkit);
    }
    if tsnkit::streams(text).is_some() {
        return Err(ReadError::new(
            "it holds TSNKit's streams: import the topology, and give this file to --flows",
        ));
    }
    if matrix::is_matrix(text) {
        return Ok(Format::Matrix);
    }
    let is_list = text.trim_start().starts_with('[');
    let Some(layout) = Layout::guess(text).filter(|_| !is_list) else {
        return Err(ReadError::new(
            "its format is none that ptss knows: `ptss import --help` lists them, and --format \
             names one. For a table of links, name the columns of the ends with `--ends FROM,TO`",
        ));
    };
    match likeness::doubt(&layout) {
        None => Ok(Format::Csv),
        Some(doubt) => Err(ReadError::new(format!(
            "its format is none that ptss knows. It does not look like a table of links, since \
             {doubt}. If it is one, add `--format csv`, or name the columns of the ends with \
             `--ends FROM,TO`"
        ))),
    }
}

/// Whether it has a key of a network file, or a key with a block below it.
fn is_yaml(text: &str) -> bool {
    let mut is_below_key = false;
    for line in text.lines().take(LINES_LOOKED_AT) {
        let is_in_block = line.starts_with("- ") || (line.starts_with(' ') && line.contains(": "));
        if starts_network_key(line) || (is_below_key && is_in_block) {
            return true;
        }
        is_below_key = line.trim_end().ends_with(':') && !line.trim().contains(' ');
    }
    false
}

fn starts_network_key(line: &str) -> bool {
    let Some((key, _)) = line.split_once(':') else {
        return false;
    };
    let key = key.trim();
    // A title above a table may well start with `Name:`.
    !key.eq_ignore_ascii_case("name") && is_one_of(key, config::KEYS)
}

fn json_format(text: &str) -> Result<Option<Format>> {
    if batadv::is_line_by_line(text) {
        return Ok(Some(Format::Batadv));
    }
    let root = Json::document(text).object()?;
    let kind = root.text("type").unwrap_or_default().to_lowercase();
    if kind == "networkgraph" || kind == "networkcollection" {
        return Ok(Some(Format::Netjson));
    }
    if kind == "featurecollection" || kind == "feature" {
        return Err(foreign::GEOJSON.refusal());
    }
    if olsr::is_jsoninfo(&root) {
        return Ok(Some(Format::Olsr));
    }
    if root.has("vis") {
        return Ok(Some(Format::Batadv));
    }
    if root.has("verdict") {
        return Err(ReadError::new("it is a saved plan, not a topology"));
    }
    let has_network_key = root.has("flows") || root.has("capacity") || root.has("interference");
    if has_network_key && !first_entry(&root, "links").has("source") {
        return Ok(None);
    }
    let first_node = first_entry(&root, "nodes");
    if root.has("links") && first_node.has("node_id") && !first_node.has("id") {
        return Ok(Some(Format::Meshviewer));
    }
    if Graph::find(root)?.is_some() {
        return Ok(Some(Format::NodeLink));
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
