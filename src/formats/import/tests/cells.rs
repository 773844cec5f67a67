//! Imports for `service: cells`.

use super::support::{Imported, import_with, try_import};
use crate::formats::import::Settings;
use crate::model::{Routing, Service, Source};

fn cells() -> Settings {
    Settings {
        service: Service::Cells,
        ..Settings::default()
    }
}

fn pdrs(Imported { network, .. }: &Imported) -> Vec<String> {
    let described = |link| {
        format!(
            "{} {}",
            network.link_name(link),
            network.links[link].losses.pdr().literal()
        )
    };
    network.link_ids().map(described).collect()
}

#[test]
fn each_direction_keeps_its_own_ratio() {
    let table = "from,to,pdr,capacity,directed\n7,007,0.9999,5,yes\n007,7,0.4,9,yes\n7,gw,,9,no\n";
    let imported = import_with(table, &cells());
    assert_eq!(
        pdrs(&imported),
        [
            "7 -> 007 0.999",
            "007 -> 7 0.4",
            "7 -> gw 0.4",
            "gw -> 7 0.4"
        ]
    );
    let ids: Vec<_> = imported.network.nodes.iter().map(|node| node.id).collect();
    assert_eq!(ids, [Some(7), None, None]);
    assert_eq!(imported.network.routing, Routing::Planned);
    imported.reports(&["no quality for 1 link"]);
    assert!(!imported.file.contains("capacity"), "{}", imported.file);
}

#[test]
fn a_channel_that_heard_nothing_lowers_the_ratio() {
    let trace = "{\"channels\": [11, 12, 13, 14]}\nsrc,dst,channel,pdr\n\
                 1,2,11,1\n1,2,12,0.8\n1,2,12.0,0.6\n2,1,,0.9\n";
    let imported = import_with(trace, &cells());
    // A mean of 0.8, on two channels of four.
    assert_eq!(pdrs(&imported), ["1 -> 2 0.4", "2 -> 1 0.9"]);
}

#[test]
fn flows_come_in_whole_packets() {
    let flows = "from,to,period,packets,size,rate,burst,deadline\n\
                 a,b,1 s,3,20 B,,,1 s\na,b,,,,0.25,0.5,9\n";
    let imported = try_import("from,to\na,b\n", Some(flows), &cells()).unwrap();
    let flows = &imported.network.flows;
    assert_eq!(flows[0].source, Source::periodic(&100.into(), 3.into()));
    assert_eq!(
        flows[1].source,
        Source::periodic(&4.into(), 1.into()).with_burst(1.into())
    );
    imported.reports(&["A slot is taken as 10 ms, and a packet as 100 B"]);
}

#[test]
fn a_channel_with_many_rows_does_not_outweigh_the_others() {
    let trace = "{\"channels\": [11, 12]}\nsrc,dst,channel,pdr\n\
                 1,2,11,1\n1,2,11,1\n1,2,11,1\n1,2,12,0.2\n2,1,[11;12],0.9\n";
    let imported = import_with(trace, &cells());
    assert_eq!(pdrs(&imported), ["1 -> 2 0.6", "2 -> 1 0.9"]);
}

#[test]
fn links_without_a_pdr_get_a_warning() {
    let imported = import_with("from,to\na,b\n", &cells());
    imported.reports(&["Warning: no `pdr` is known for 1 of 1 link."]);
}
