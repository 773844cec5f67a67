//! Tables of links, traces and flows.

mod measures;
mod states;

use std::io::Write;

use super::support::{import, import_with, import_with_flows, refusal, sample};
use crate::formats::import::{Settings, unpack};
use crate::model::{Rational, Source};

#[test]
fn k7_takes_the_mean_of_each_direction_packed_or_not() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(sample!("field.k7").as_bytes()).unwrap();
    let unpacked = unpack(packer.finish().unwrap()).unwrap();
    let field = import(&unpacked.content);
    // The last was heard on one channel of two.
    assert_eq!(field.links(), ["0 - 1 75", "1 > 2 10"]);
    field.reports(&["Dropped 1 row without", "1 link for one direction"]);
}

#[test]
fn tsnkit_streams_become_a_flow_for_each_listener() {
    let topology = sample!("line.tsnkit-topology.csv");
    let line = import_with_flows(topology, sample!("line.tsnkit-streams.csv"));
    // A packet takes 12 µs at 1 Gbit/s. The stream sends a tenth of one every 100 such slots.
    assert_eq!(line.links(), ["0 - 1 1", "1 > 2 10"]);
    let flows = &line.network.flows;
    let names: Vec<&str> = flows.iter().map(|flow| flow.name.as_str()).collect();
    assert_eq!(names, ["stream-0-to-1", "stream-0-to-2"]);
    for flow in flows {
        assert_eq!(
            flow.source,
            Source::periodic(&100.into(), Rational::ratio(1, 10))
        );
        assert_eq!(flow.deadline, 108);
    }
    line.reports(&["period: 1.2 ms, packets: 150 B, deadline"]);
}

#[test]
fn a_sheet_gives_periods_sizes_and_bursts() {
    let yard = import_with_flows(
        sample!("yard.links.csv"),
        sample!("yard.periodic-flows.csv"),
    );
    yard.reports(&[
        "{name: control, from: gate, to: quay, period: 20 ms, deadline",
        "{name: level, from: quay, to: gate, period: 1.5 s, packets: 127 B, deadline",
        "{name: scan, from: mast, to: gate, period: 100 ms, packets: 2, burst: 3, deadline",
        "{name: video, from: mast, to: quay, rate: 2 Mbit/s, burst: 20, deadline",
        "{name: meter, from: gate, to: mast, rate: 101.6 kbit/s, deadline",
    ]);
    assert!(!yard.file.contains("not read"), "{}", yard.file);
}

#[test]
fn a_sheet_says_how_it_reads_what_overlaps() {
    for (columns, cells, source, note) in [
        (
            "rate,period",
            "0.5,6",
            "period: 6, packets: 3,",
            "For 1 flow with both",
        ),
        (
            "rate,period,packets",
            "0.5,6,4",
            "period: 6, packets: 4,",
            "with both",
        ),
        (
            "rate,period,packets",
            "0.5,6,2",
            "period: 6, packets: 3,",
            "with both",
        ),
        ("rate,size", "0.5,100", "rate: 0.5,", "`size` are not read"),
        // TSNKit's headings, but not its units.
        (
            "size,period",
            "3 kB,5 ms",
            "period: 5 ms, packets: 2,",
            "Added 1",
        ),
        (
            "size_bytes,period_ms",
            "3000,5",
            "period: 5 ms, packets: 2,",
            "Added 1",
        ),
    ] {
        let flows = format!("src,dst,deadline,{columns}\na,b,9,{cells}");
        import_with_flows("a b\nb c", &flows).reports(&[source, note]);
    }
    for (columns, cells, message) in [
        ("rate,period", ",", "needs a `rate` or a `period`"),
        ("period,size", "5,100", "size `100` has no unit"),
        (
            "period,size,packets",
            "5,1 B,2 B",
            "packets `2 B` is a size",
        ),
        ("period,burst", "5,-1", "burst `-1` is below zero"),
        ("rate", "\"127 B/1,000 ms\"", "decimals or thousands"),
    ] {
        let flows = format!("from,to,deadline,{columns}\na,b,9,{cells}");
        let refusal = refusal("a b\nb c", Some(&flows));
        assert!(refusal.contains(message), "{refusal}");
    }
}

#[test]
fn a_capacity_may_name_its_interval() {
    // In a slot of 1 ms, a packet of 1,500 bytes and a fifth of one.
    for column in ["capacity", "rate"] {
        let links = import(&format!(
            "from,to,{column}\na,b,15 kB/10 ms\nb,c,1 packet/5 ms"
        ));
        assert_eq!(links.links(), ["a - b 1", "b - c 0.2"]);
    }
}

#[test]
fn tables_read_alike_however_they_are_saved() {
    for source in [
        "source,target,quality\na,b,0.5\nb,c,1",
        "Links from the survey, May\n\n;;\nID;Quality;To;From\n1;0,5;b;a\n;;;\n2;1,0;c;b;\n",
        "sep=;\nsrc_node;dst_node;PDR (%)\na;b;50\nb;c;100",
        "# node1\tnode2\tetx\na\tb\t2\n# gone\tb\t1\nb\tc\t1",
        "from   to  quality\n a     b   50%\n b     c   100%",
        "\"Node A\", \"Node B\", tq\n\"a\", \"b\", 127.5\nb, c, 255",
        "near,far,quality\na,b,\"0,5\"\nb,c,1",
    ] {
        assert_eq!(
            import(source).links(),
            ["a - b 50", "b - c 100"],
            "{source}"
        );
    }
    for source in [
        "a b\nb c",
        "My mesh survey\na b {'weight': 2}\nb c {}",
        "Title\na;b\nb;c",
        "a|b|wifi\nb|c|wifi",
    ] {
        assert_eq!(
            import(source).links(),
            ["a - b 100", "b - c 100"],
            "{source}"
        );
    }
    assert_eq!(import("node1,node2\nnode3,node4").links().len(), 2);
    assert_eq!(
        import("1.0,2\n2.0,010").links(),
        ["1 - 2 100", "2 - 010 100"]
    );
    let chosen = Settings {
        ends: Some(["3".into(), "2".into()]),
        ..Settings::default()
    };
    assert_eq!(
        import_with("x,b,a\ny,c,b", &chosen).links(),
        ["a - b 100", "b - c 100"]
    );
}

#[test]
fn flows_take_units_from_their_headings_and_nodes_by_name_or_id() {
    let yard = import_with_flows(sample!("yard.links.csv"), sample!("yard.flows.csv"));
    assert_eq!(
        yard.links(),
        ["gate - mast 2", "mast - café 0.625", "café - quay 1"]
    );
    yard.reports(&[
        "{name: video, from: gate, to: quay, rate: 1.5 Mbit/s, deadline: 40 ms}",
        "{name: alarm, route: [café, mast, gate], rate: 12 kbit/s, deadline: 25 ms}",
    ]);
    let flows = "From;To;Rate;Deadline;Owner\na3;church;0,5;10,0;someone";
    let village = import_with_flows(sample!("village.meshviewer.json"), flows);
    village.reports(&[
        "{name: flow-1, from: barn-a3, to: church, rate: 0.5, deadline: 10}",
        "not read: owner",
    ]);
}
