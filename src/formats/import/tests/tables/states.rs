//! Links that are dead, planned, switched off or heard one way.

use crate::formats::import::Settings;
use crate::formats::import::tests::support::{import, import_with};

/// The links of a table whose second link has `value` under `heading`.
fn links(heading: &str, working: &str, value: &str) -> Vec<String> {
    import(&format!("from,to,{heading}\na,b,{working}\nb,c,{value}")).links()
}

#[test]
fn what_is_out_of_use_is_kept_but_not_enabled() {
    for (heading, working, values) in [
        ("enabled", "Y", &["0", "no", "OFF", "N", "False", "0.0"][..]),
        ("is_active", "1", &["0"]),
        ("disabled", "0", &["1", "yes"]),
        ("symmetric", "true", &["false"]),
        ("type", "wifi", &["planned"]),
        (
            "Link Status",
            "In service",
            &["Proposed", "potential", "testing"],
        ),
        (
            "state",
            "UP",
            &["maintenance", "decommissioned", "ASYM", "wobbly"],
        ),
    ] {
        for value in values {
            let links = links(heading, working, value);
            assert_eq!(links, ["a - b 100", "b - c off"], "{heading} {value}");
        }
    }
    import("from,to,status\na,b,up\nb,c,planned\nc,d,wobbly").reports(&[
        "Wrote 1 link with `enabled: false`: planned or switched off.",
        "not known to mean working (`wobbly`)",
        "Kept 4 nodes and 3 links, 2 of them with",
    ]);
    import("from,to,status\na,b,planned").reports(&["Warning: no link is enabled"]);
}

#[test]
fn what_is_dead_is_dropped() {
    for (heading, working, value) in [
        ("up", "yes", "0"),
        ("down", "no", "yes"),
        ("status", "ok", "Link down"),
        ("etx", "1", "inf"),
        ("pdr", "1", "0"),
    ] {
        assert_eq!(links(heading, working, value), ["a - b 100"], "{heading}");
    }
    assert_eq!(links("speed", "12 Mbit/s", "0 Mbit/s"), ["a - b 1"]);
    assert_eq!(import("a,b,up\nb,c,down").links(), ["a - b 100"]);
}

#[test]
fn a_node_out_of_use_takes_its_links_with_it() {
    let mesh = import(
        r#"{"nodes": [{"id": "a", "state": "Ohio"}, {"id": "b", "status": "Installed"},
                      {"id": "c", "status": "planned"}, {"id": "d", "is_online": 0}],
            "links": [["a", "b"], ["b", "c"], ["b", "d"]]}"#,
    );
    assert_eq!(mesh.links(), ["a - b 100", "b - c off"]);
}

#[test]
fn a_link_that_is_not_answered_is_heard_one_way() {
    let table = "src,dst,pdr\na,b,1\nb,a,0.9\nb,c,1\nc,b,1\na,c,1";
    assert_eq!(
        import(table).links(),
        ["a - b 90", "b - c 100", "a - c off"]
    );
    let two_way = Settings {
        two_way: true,
        ..Settings::default()
    };
    assert_eq!(import_with(table, &two_way).links()[2], "a - c 100");
    let deaf = import("src,dst,pdr\na,b,1\nb,c,1\nc,b,0");
    assert_eq!(deaf.links(), ["a - b 100", "b - c off"]);
}

#[test]
fn only_links_that_work_join_islands_or_displace_a_cable() {
    let settings = Settings {
        largest_island: true,
        all_links: true,
        ..Settings::default()
    };
    let table = "from,to,type,status\na,b,wifi,planned\na,b,fiber,up\nb,c,wifi,up\n\
                 a,c,wifi,planned\nc,d,wifi,planned\nd,e,wifi,up";
    let mesh = import_with(table, &settings);
    assert_eq!(mesh.links(), ["a - b 100", "b - c 100", "a - c off"]);
}
