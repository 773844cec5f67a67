//! The formats that are JSON.

use super::support::{import, import_with, refusal, sample};
use crate::formats::import::Settings;

#[test]
fn netjson_scales_by_the_worse_etx() {
    let roofs = import(sample!("roofs.netjson.json"));
    assert_eq!(roofs.links(), ["tower - café 50", "tower - 10.0.0.3 100"]);
    assert_eq!(roofs.positions(), [[8.25, 50.5]]);
    roofs.reports(&[
        "1 repeated node",
        "1 self-loop",
        "1 dead link",
        "1 subnet",
        "1 node with no link",
        "name: Roofs",
    ]);
    roofs.reports(&["100 packets a slot (the default of --capacity), scaled by its quality"]);
}

#[test]
fn a_cost_that_is_not_etx_is_neither_capacity_nor_death() {
    let other = import(&sample!("roofs.netjson.json").replace("ETX", "ff_dat_metric"));
    assert_eq!(
        other.links(),
        [
            "tower - café 100",
            "tower - 10.0.0.3 100",
            "10.0.0.3 - 10.0.0.4 100"
        ]
    );
    assert_eq!(
        import("a,b,10\nb,c,100\nb,a,10").links(),
        ["a - b 100", "b - c 100"]
    );
}

#[test]
fn meshviewer_keeps_the_best_radio_link_of_each_pair() {
    let village = import(sample!("village.meshviewer.json"));
    assert_eq!(
        village.links(),
        [
            "church - barn-a2 85",
            "barn-a2 - barn-a3 25",
            "a4 - mill 25"
        ]
    );
    assert_eq!(village.positions(), [[7.5, 51.25]]);
    village.reports(&[
        "1 parallel link",
        "1 tunnel",
        "1 cable",
        "2 islands, the largest of 3",
        "no quality for 1",
    ]);
}

#[test]
fn a_routers_report_loses_links_to_nodes_that_it_does_not_list() {
    let source = sample!("village.meshviewer.json");
    let village = import(&source.replace(r#""target": "a5""#, r#""target": "gone""#));
    assert_eq!(village.links().len(), 2);
    village.reports(&["Dropped 1 undeclared node, which only links name: gone"]);
}

#[test]
fn settings_choose_links_and_capacity() {
    let village = sample!("village.meshviewer.json");
    let links = |settings| import_with(village, &settings).links();
    let all_links = Settings {
        all_links: true,
        ..Settings::default()
    };
    assert_eq!(links(all_links).len(), 5);
    let largest_island = Settings {
        largest_island: true,
        ..Settings::default()
    };
    assert_eq!(links(largest_island).len(), 2);
    let settings = Settings {
        min_quality: 0.85,
        capacity: Some("24 Mbit/s".into()),
        ..Settings::default()
    };
    // 24 Mbit/s is two packets of 1,500 bytes in each millisecond.
    assert_eq!(links(settings), ["church - barn 1.7", "a4 - mill 1"]);
    let without_radio = import(&village.replace("wifi", "other"));
    assert_eq!(without_radio.links().len(), 4);
}

#[test]
fn each_output_of_batadv_vis_joins_a_routers_addresses() {
    let a = "02:00:00:00:00:0a";
    let b = "02:00:00:00:00:0b";
    let b2 = "02:00:00:00:01:0b";
    let c = "02:00:00:00:00:0c";
    let client = "02:00:00:00:cc:01";
    let lines = format!(
        r#"{{"primary": "{a}"}}
{{"router": "{a}", "neighbor": "{b2}", "label": "1.250"}}
{{"router": "{a}", "gateway": "{client}", "label": "TT"}}
{{"primary": "{b}"}}
{{"secondary": "{b2}", "of": "{b}"}}
{{"router": "{b}", "neighbor": "{c}", "label": "1.000"}}
{{"primary": "{c}"}}"#
    );
    let dot = format!(
        r#"digraph {{ "{a}" -> "{b2}" [label="1.250"] "{a}" -> "{client}" [label="TT"]
subgraph "cluster_{b}" {{ "{b}" "{b2}" [peripheries=2] }} "{b}" -> "{c}" [label="1.000"] }}"#
    );
    for source in [sample!("three.batadv.json"), &lines, &dot] {
        let mesh = import(source);
        assert_eq!(
            mesh.links(),
            [format!("{a} - {b} 80"), format!("{b} - {c} 100")]
        );
        assert!(!mesh.file.contains(":cc:"));
    }
}

#[test]
fn no_owner_or_address_is_copied() {
    for source in [
        sample!("village.meshviewer.json"),
        sample!("roofs.netjson.json"),
    ] {
        let file = import(source).file;
        for private in ["owner", "2001:db8", "10.9.0.1"] {
            assert!(!file.contains(private), "{private}");
        }
    }
}

#[test]
fn node_link_ends_are_ids_of_any_type_or_positions() {
    let lab = import(sample!("lab.nodelink.json"));
    assert_eq!(lab.links(), ["1 - door 50", "door - 3 50", "3 - ghost 50"]);
    assert_eq!(lab.positions(), [[6.25, 50.5]]);
    lab.reports(&["Added 1 undeclared node"]);
    for (source, link) in [
        (
            r#"{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}"#,
            "b - a 100",
        ),
        (
            r#"{"graph": [], "nodes": [{"id": 1}, {"id": 0}],
                "links": [{"source": 0, "target": 1}]}"#,
            "1 - 0 100",
        ),
        (
            r#"{"graph": {}, "nodes": [{"id": 1}, {"id": 0}],
                "links": [{"source": 0, "target": 1}]}"#,
            "0 - 1 100",
        ),
        (
            r#"{"directed": true, "links": [{"source": [0, 0], "target": [0, 1], "weight": 7}]}"#,
            "0,0 > 0,1 100",
        ),
        (
            r#"{"batadv": {"nodes": [{"id": "a"}, {"id": "b"}],
                "links": [{"source": 0, "target": 1, "tq": 4}]}}"#,
            "a - b 25",
        ),
    ] {
        assert_eq!(import(source).links(), [link]);
    }
}

#[test]
fn tq_0_both_ways_is_dead_only_where_the_file_reports_any() {
    let map = |tq: f32| {
        format!(
            r#"{{"nodes": [{{"node_id": "a"}}, {{"node_id": "b"}}, {{"node_id": "c"}}], "links": [
                {{"source": "a", "target": "b", "source_tq": {tq}, "target_tq": 0}},
                {{"source": "b", "target": "c", "source_tq": 0, "target_tq": 0}}]}}"#
        )
    };
    assert_eq!(import(&map(0.7)).links(), ["a - b 70"]);
    assert_eq!(import(&map(0.0)).links(), ["a - b 100", "b - c 100"]);
}

#[test]
fn olsrd2_gives_bit_rates_of_which_the_lower_counts() {
    let mesh = import(
        r#"{"type": "NetworkGraph", "metric": "ff_dat_metric", "links": [
            {"source": "a", "target": "b", "cost": 89, "cost_text": "24Mbit/s",
             "properties": {"in_text": "6Mbit/s", "hops": [1], "outgoing_tree": "true"}},
            {"source": "b", "target": "c", "cost": 9, "cost_text": "infinite"}]}"#,
    );
    // A packet in each millisecond is 12 Mbit/s.
    assert_eq!(mesh.links(), ["a - b 0.5"]);
    mesh.reports(&["Not read of the links: `hops`, `outgoing_tree`."]);
}

#[test]
fn pythons_numbers_are_not_given_and_leave_lines_and_strings_alone() {
    let graph = import(
        r#"{"nodes": [{"id": "a NaN", "x": NaN, "y": -Infinity, "name": NaN}], "links": [
            {"source": "a NaN", "target": "b", "capacity": 8, "pdr": NaN},
            {"source": "b", "target": "c", "capacity":Infinity, "weight": Infinity},
            {"source": "c", "target": "d", "etx": Infinity}]}"#,
    );
    // The second has no measure beside one that has, and gets half of the least capacity.
    assert_eq!(graph.links(), ["a NaN - b 8", "b - c 4"]);
    assert!(graph.positions().is_empty());
    let broken = "{\"links\": [\n{\"source\": 1, \"target\": 2, \"w\": NaN},\n{\"source\": 1}]}";
    assert!(refusal(broken, None).starts_with("line 3: this link lacks"));
    assert!(refusal(r#"{"links": [NaN1]}"#, None).contains("not valid JSON"));
}
