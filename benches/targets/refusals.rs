//! Refusing networks, topologies and plans that are past a limit.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::files::Allowance;
use crate::generated::{joined, topologies};
use crate::process::Scratch;

const REFUSING: Allowance = Allowance {
    milliseconds: 3000.0,
    megabytes: 400.0,
};
const MEGABYTE: usize = 1 << 20;
const ONE_LINK: &str = "capacity: 1\nlinks: [[a, b]]\n";

pub fn run() {
    large_networks();
    networks_that_grow_as_they_load();
    sources();
    plans();
}

fn refuse_network(what: &str, text: &str, message: &str) {
    REFUSING.judge_load(&format!("refuse {what}"), text, message);
}

fn refuse_source(what: &str, content: impl AsRef<[u8]>, message: &str) {
    REFUSING.judge_import(&format!("refuse {what}"), content, message);
}

fn refuse_plan(too_many: &str, json: &str, message: &str) {
    let network = concat!(env!("CARGO_MANIFEST_DIR"), "/configs/two-hops.yaml");
    let plan = Scratch::new(json);
    let what = format!("refuse a plan of 60 MB, too many {too_many}");
    REFUSING.judge(&what, &["check", network, plan.path()], message);
}

fn large_networks() {
    refuse_network("65 MB", &"#".repeat(65 * MEGABYTE), "64 MB");

    let nodes = joined(100_001, |node| format!("  n{node:0600}: {{x: 1, y: 2}}\n"));
    let text = format!("nodes:\n{nodes}");
    refuse_network("60 MB, too many nodes", &text, "nodes");

    let text = line_of(3_000_000);
    refuse_network("60 MB, too many nodes in links", &text, "100000 nodes");

    let text = filled("links:\n", "- {from: a, to: b, capacity: 1}\n", "");
    refuse_network("60 MB, too many links", &text, "500000 entries");

    let padded_flows = flows(100_001, |flow| format!("from: a, to: b, x-n: {flow:0550}"));
    let text = format!("{ONE_LINK}{padded_flows}");
    refuse_network("60 MB, too many flows", &text, "100000 entries");

    let text = filled("{x-list: [", "a,", "a]}");
    refuse_network("60 MB in one pair of braces", &text, "5000000 values");

    let text = filled("links: ", "[", "");
    refuse_network("60 MB of nesting", &text, "limit");

    let text = filled("links: []\ncapacity: ", "1", "");
    refuse_network("a number of 60 MB", &text, "256 kB");
}

fn networks_that_grow_as_they_load() {
    let text = doubling(|alias| format!("[{alias}, {alias}]"));
    refuse_network("aliases of aliases", &text, "aliases");

    let text = doubling(|alias| format!("{{<<: [{alias}, {alias}]}}"));
    refuse_network("merges of merges", &text, "aliases");

    let route = joined(1000, |node| format!("{node},"));
    let by_alias = flows(4_000, |_| "route: *r".into());
    let text = format!("{}x-r: &r [{route}]\n{by_alias}", line_of(999));
    refuse_network("long routes by alias", &text, "2000000 hops");

    let to_the_end = flows(100_000, |flow| format!("from: {}, to: 99999", flow / 2));
    let text = line_of(99_999) + &to_the_end;
    refuse_network("100,000 long shortest paths", &text, "2000000 hops");

    let to_nowhere = flows(100_000, |flow| format!("from: 0, to: x{flow}"));
    let text = line_of(99_999) + &to_nowhere;
    refuse_network("100,000 flows to unknown nodes", &text, "unknown node");
}

fn sources() {
    for (format, text) in topologies(100_001, 50) {
        let what = format!("{} MB, too many nodes: {format}", text.len() / MEGABYTE);
        refuse_source(&what, text, "100000 nodes");
    }

    // Packed files in a row unpack as one.
    let mut packer = GzEncoder::new(Vec::new(), Compression::default());
    packer.write_all(&vec![b' '; MEGABYTE]).unwrap();
    let packed_megabyte = packer.finish().unwrap();
    refuse_source("gzip of 10 GB", packed_megabyte.repeat(10_000), "64 MB");

    let entities = joined(12, |level| {
        let ten_of_the_last = format!("&e{level};").repeat(10);
        format!("<!ENTITY e{} \"{ten_of_the_last}\">", level + 1)
    });
    let text = format!("<!DOCTYPE graphml [<!ENTITY e0 \"x\">{entities}]><graphml>&e12;</graphml>");
    refuse_source("XML entities", text, "entity");

    for (format, start, level) in [
        ("JSON", "{\"links\":", "["),
        ("GraphML", "<graphml>", "<a>"),
        ("DOT", "graph ", "{"),
    ] {
        let what = format!("60 MB of nesting: {format}");
        refuse_source(&what, filled(start, level, ""), "32");
    }
}

fn plans() {
    let json = filled(r#"{"schedule":["#, "[],", "[]]}");
    refuse_plan("slots", &json, "65535 slots");

    let start = r#"{"schedule":[[]],"flows":["#;
    let json = filled(start, r#"{"name":"f","route":[]},"#, "{}]}");
    refuse_plan("flows", &json, "100000 flows");

    let start = r#"{"schedule":[[]],"flows":[{"name":"f","route":["#;
    let json = filled(start, r#""a","#, r#""a"]}]}"#);
    refuse_plan("hops", &json, "2000000 hops");
}

/// 60 MB, nearly all of it `item`.
fn filled(start: &str, item: &str, end: &str) -> String {
    [start, &item.repeat(60 * MEGABYTE / item.len()), end].concat()
}

/// A network of nodes `0` to `hops` in a line, with no flows.
fn line_of(hops: usize) -> String {
    let links = joined(hops, |node| format!("- [{node}, {}]\n", node + 1));
    format!("capacity: 1\nlinks:\n{links}")
}

/// The `flows` of a network. `way` gives the keys that say where each goes.
fn flows(count: usize, way: impl Fn(usize) -> String) -> String {
    let entries = joined(count, |flow| {
        format!("- {{name: f{flow}, {}, rate: 1, deadline: 9}}\n", way(flow))
    });
    format!("flows:\n{entries}")
}

/// A network with 40 anchors, each of which is made by `twice` from an alias of the one before.
fn doubling(twice: impl Fn(&str) -> String) -> String {
    let mut text = format!("{ONE_LINK}x-0: &a0 {{k: v}}\n");
    for level in 1..=40 {
        let value = twice(&format!("*a{}", level - 1));
        text += &format!("x-{level}: &a{level} {value}\n");
    }
    text
}
