//! Tables of links, traces and flows.

use std::io::Write;

use super::support::{import, import_with, import_with_flows, sample};
use crate::formats::import::{Settings, unpack};
use crate::model::Rational;

#[test]
fn k7_takes_the_mean_of_each_direction_packed_or_not() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(sample!("field.k7").as_bytes()).unwrap();
    let unpacked = unpack(packer.finish().unwrap()).unwrap();
    let field = import(&unpacked.content);
    assert_eq!(field.links(), ["0 - 1 75", "1 > 2 20"]);
    field.reports(&["Dropped 1 row without", "1 link for one direction"]);
}

#[test]
fn tsnkit_streams_become_a_flow_for_each_listener() {
    let topology = sample!("line.tsnkit-topology.csv");
    let line = import_with_flows(topology, sample!("line.tsnkit-streams.csv"));
    // A packet takes 120 µs at 100 Mbit/s. The stream sends a tenth of a packet in ten such slots.
    assert_eq!(line.links(), ["0 - 1 10", "1 > 2 1"]);
    let flows = line
        .network
        .flows
        .iter()
        .map(|flow| (flow.name.as_str(), flow.source.rate.clone(), flow.deadline));
    let rate = Rational::ratio(1, 100);
    assert_eq!(
        flows.collect::<Vec<_>>(),
        [
            ("stream-0-to-1", rate.clone(), 10),
            ("stream-0-to-2", rate, 10)
        ]
    );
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
        "near,far,quality\na,b,\"0,5\"\nb,c,n/a",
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
