//! What is taken for a table of links, and what is not.

use super::support::{import, import_with, refusal};
use crate::formats::import::{Format, Settings, advice, unpack};

#[test]
fn lists_of_links_need_no_header() {
    let tree: String = (1..30)
        .map(|node| format!("{node} {}\n", node / 3))
        .collect();
    let ring: String = (0..12)
        .map(|node| format!("{node},{}\n", (node + 1) % 12))
        .collect();
    for (source, links) in [
        ("a,b", 1),
        ("x y\ny z", 2),
        ("1 2 0.9\n2 3 0.8\n3 1 0.7", 3),
        ("0 1\n1 2\n2 0\n3 4", 4),
        ("hub,a\nhub,b\nhub,c", 3),
        ("a,b,5\nb,c\nc,d,7", 3),
        ("10.0.0.1 10.0.0.2\n10.0.0.2 10.0.0.3", 2),
        ("02:00:00:00:00:01;02:00:00:00:00:02", 1),
        ("Town Hall,Mast (north)\nMast (north),St. Anne's", 2),
        ("tx,rx\na,b\nc,d\ne,f", 3),
        ("time,src,dst\n12:00:01,1,2\n12:00:02,3,4\n12:00:03,5,6", 3),
        (&tree, 29),
        (&ring, 12),
    ] {
        assert_eq!(import(source).links().len(), links, "{source}");
    }
}

#[test]
fn other_tables_and_texts_are_refused_with_the_reason() {
    let readings: String = (1..40)
        .map(|at| format!("{at},{}\n", 20 + at % 4))
        .collect();
    for (source, reason) in [
        ("2024-05-01 10:00:00,a,b\n2024-05-01 10:00:05,b,a", "a time"),
        ("start,end\n09:00,10:30\n10:30,11:00", "a time"),
        ("52.51,13.40\n52.52,13.41", "a measurement"),
        ("id,x,y\n1,0,0\n2,10,0", "column `x`"),
        ("name,type\na,b\nc,b", "column `type`"),
        ("gate,10,20\nmast,30,40", "the same nodes"),
        ("1 10 20\n2 30 40\n3 50 60\n4 70 80", "the same nodes"),
        ("a,router\nb,sensor\nc,sensor", "the same nodes"),
        ("tx,rx\n1200,3400\n1350,3900\n1800,4100", "the same nodes"),
        ("0 0\n0 10\n10 0\n10 10", "as coordinates do"),
        ("0 1 2 3\n1 2\n2 3 4\n3 4\n4 0\n5 0", "differ in length"),
        ("1 19 17 2 13 94 3 32 34", "more columns than rows"),
        ("0 0.0 5 5\n1 0.0 9 5\n1 60.0 9 9", "has decimals"),
        ("3 2\n0 1\n1 2", "counts the nodes"),
        ("x = f(a, b)\ny = f(b, c)", "code"),
        ("When the mast was up at last, we went home", "prose"),
        ("from,to,rate,deadline\na,b,1,9", "--flows"),
        (&readings, "counts up"),
    ] {
        let refusal = refusal(source, None);
        assert!(refusal.contains(reason), "{source}: {refusal}");
        assert!(refusal.contains("--format csv"), "{refusal}");
        assert_eq!(advice(source, "file"), None);
    }
}

#[test]
fn the_user_can_insist_on_a_table() {
    let as_csv = Settings {
        format: Some(Format::Csv),
        ..Settings::default()
    };
    assert_eq!(import_with("a,b\nc,d\ne,f", &as_csv).links().len(), 3);
    let by_ends = Settings {
        ends: Some(["2".into(), "3".into()]),
        ..Settings::default()
    };
    let links = import_with("link a b\nlink b c", &by_ends).links();
    assert_eq!(links, ["a - b 100", "b - c 100"]);
}

#[test]
fn known_formats_are_named() {
    for (source, name) in [
        ("*Vertices 2\n*Edges\n1 2", "Pajek"),
        ("%%MatrixMarket matrix\n2 2 1\n1 2", "Matrix Market"),
        ("c two\np edge 2 1\ne 1 2", "DIMACS"),
        ("2 1\n0\t5\t5\n1\t9\t9\n0\t1\t6", "Inet"),
        ("$node_(0) set X_ 5.0", "ns-2 mobility"),
        ("s 1.5 _0_ AGT --- 0 cbr 512", "ns-2 trace"),
        ("+ 2 /NodeList/0/DeviceList/0 x", "ns-3 trace"),
        ("network Two\n{\n submodules:\n}", "NED"),
        ("[General]\nnetwork = Two", "OMNeT++ ini"),
        ("node n1 {\n type router\n}", "CORE"),
        ("<?xml version='1.0'?><!-- no graphml --><gexf/>", "GEXF"),
        ("<platform><nem id='1'/></platform>", "EMANE"),
        ("<kml></kml>", "KML"),
        ("{\"type\": \"FeatureCollection\"}", "GeoJSON"),
        ("nodes:\n  - {id: 1, role: relay}", "another tool's"),
        ("services:\n  web: {}", "another tool's"),
        ("{\"flows\": {\"a\": 1}}", "another tool's"),
    ] {
        let refusal = refusal(source, None);
        assert!(refusal.contains(name), "{source}: {refusal}");
    }
    let capture = unpack(b"\xd4\xc3\xb2\xa1\x02\0\x04\0".to_vec()).unwrap_err();
    assert!(capture.to_string().contains("packet capture"));
}
