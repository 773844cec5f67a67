//! The keys of `service: cells`.

use super::read;
use crate::config::{load, write};
use crate::model::{Offset, Rational, Routing, Service, Source};

const CELLS: &str = "service: cells\nslot: 10 ms\npacket: 100 B";

fn with_flow(top: &str, keys: &str) -> String {
    format!("{top}\nlinks: [[a, b]]\nflows: [{{name: f, from: a, to: b, deadline: 9, {keys}}}]")
}

/// The file's one error, with its mend.
fn only_error(text: &str) -> String {
    let errors = load(text, "").unwrap_err().diagnostics;
    assert_eq!(errors.len(), 1, "{text}\n{errors:?}");
    format!("{}: {}", errors[0].message, errors[0].help)
}

#[test]
fn every_key_is_read_and_written() {
    let network = read(
        "service: Cells
routing: planned
slot: 10 ms
frame: 10
reserved_slots: [9, 0, 9]
reliability: 99.5 %
max_tries: 3
nodes: {a: {id: 0}, b: {id: 7, x: 1, y: 2}}
links: [{from: a, to: b, pdr: 80%}, {from: b, to: c, pdr: 2/3, directed: true}, [c, d]]
flows:
  - {name: f, from: a, to: c, period: 10, deadline: 9, offset: 30 ms, trips: [[[3, 4], [11]]]}
  - {name: g, from: b, to: a, period: 10, deadline: 9, offset: Auto, reliability: 1}
  - {name: h, from: b, to: a, period: 10, deadline: 9, offset: 0 s}",
    );
    assert_eq!(
        (network.service, network.routing),
        (Service::Cells, Routing::Planned)
    );
    assert_eq!(network.reserved_slots, [0, 9]);
    assert_eq!(network.cells.max_tries, 3);
    let ids: Vec<_> = network.nodes.iter().map(|node| node.id).collect();
    assert_eq!(ids, [Some(0), Some(7), None, None]);
    let pdrs: Vec<_> = network
        .links
        .iter()
        .map(|link| link.losses.pdr().literal())
        .collect();
    assert_eq!(pdrs, ["0.8", "0.8", "2/3", "1", "1"]);
    let flows = &network.flows;
    let offsets: Vec<_> = flows.iter().map(|flow| flow.cells.offset).collect();
    assert_eq!(offsets, [Offset::At(3), Offset::Auto, Offset::At(0)]);
    let required = [0, 1].map(|flow| network.required_reliability(&flows[flow]).literal());
    assert_eq!(required, ["0.995", "1"]);
    assert_eq!(flows[0].cells.trips, Some(vec![vec![vec![3, 4], vec![11]]]));

    let written = write(&network, &[]);
    assert_eq!(read(&written), network);
    assert!(!written.contains("capacity"), "{written}");
}

#[test]
fn packets_are_whole() {
    let batches =
        |slots: &str, packets: u32| Source::periodic(&slots.parse().unwrap(), packets.into());
    for (keys, source) in [
        ("rate: 2/5", batches("5/2", 1)),
        (
            "rate: 2, burst: 101 B",
            batches("1/2", 1).with_burst(2.into()),
        ),
        ("period: 1 s, packets: 250 B", batches("100", 3)),
        (
            "period: 8, packets: 1 bit, burst: 0, offset: 1",
            batches("8", 1),
        ),
    ] {
        assert_eq!(
            read(&with_flow(CELLS, keys)).flows[0].source,
            source,
            "{keys}"
        );
    }
}

#[test]
fn a_wrong_flow_gets_one_error_with_the_mend() {
    for (keys, expected) in [
        ("packets: 1.5", "write `packets: 2`"),
        ("burst: 1/2 packets", "write `burst: 1`"),
        ("burst: 1, offset: auto", "a flow of its own"),
        ("slices: [1, 2]", "has no `slices`"),
        ("offset: 25 ms", "write `offset: 3`"),
        ("offset: -1", "below zero"),
        ("offset: soon", "or `auto`"),
        ("offset: 1e13", "too late"),
        ("reliability: 99.9", "a percentage such as"),
        ("reliability: 0", "not above zero"),
        ("trips: [[1, 2]]", "a list of trips"),
        ("trips: [[[-1]]]", "cannot be `-1`"),
        ("trips: [[[1]]]", "`frame: 100`"),
    ] {
        let error = only_error(&with_flow(CELLS, &format!("period: 9, {keys}")));
        assert!(error.contains(expected), "{keys}: {error}");
    }
}

#[test]
fn a_wrong_setting_gets_one_error_with_the_mend() {
    for (keys, expected) in [
        ("max_tries: 0", "from 1 to 64"),
        ("routing: best", "write shortest"),
        ("max_frame: 8\nreserved_slots: [0, 8]", "the last is 7"),
        ("nodes: {a: {id: 1}, b: {id: 1.0}}", "`a` has 1 already"),
    ] {
        let error = only_error(&with_flow(&format!("{CELLS}\n{keys}"), "period: 9"));
        assert!(error.contains(expected), "{keys}: {error}");
    }
    let dead = only_error("service: cells\nlinks: [{from: a, to: b, pdr: 0}]");
    assert!(dead.contains("`enabled: false`"), "{dead}");
    let misspelt = only_error(&with_flow("service: cell", "period: 9, offset: 1"));
    assert!(misspelt.starts_with("unknown service"), "{misspelt}");
}

#[test]
fn slices_take_only_the_keys_that_are_not_for_cells_alone() {
    for (top, keys) in [
        ("reliability: 0.9", ""),
        ("max_tries: 2", ""),
        ("", "reliability: 0.9"),
        ("", "offset: 0"),
        ("", "trips: [[[0]]]"),
    ] {
        let text = with_flow(
            &format!("capacity: 1\n{top}"),
            &format!("period: 9, {keys}"),
        );
        assert!(only_error(&text).contains("needs `service: cells`"));
    }
    let network = read(
        "capacity: 1\nrouting: shortest\nreserved_slots: 2\nlinks: [{from: a, to: b, pdr: 0.5}]",
    );
    assert_eq!(*network.links[0].losses.pdr(), Rational::ratio(1, 2));
    assert_eq!(read(&write(&network, &[])), network);
}
