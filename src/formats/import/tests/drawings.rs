//! GraphML, DOT and TSNKit, each as its own tools read it.

use super::support::{import, import_with, import_with_flows, refusal, sample};
use crate::formats::import::Settings;

#[test]
fn graphml_goes_by_attribute_names_defaults_and_each_edges_direction() {
    let campus = import(sample!("campus.graphml"));
    assert_eq!(campus.links(), ["R&D - Hall 10", "Hall > n2 1"]);
    assert_eq!(campus.positions(), [[174.0, -41.5]]);
    campus.reports(&[
        "capacity: 120 Mbit/s",
        "slot: 1 ms",
        "A slot is taken as 1 ms",
    ]);
    let settings = Settings {
        two_way: true,
        ..Settings::default()
    };
    let two_way = import_with(sample!("campus.graphml"), &settings);
    assert_eq!(two_way.links()[1], "Hall - n2 1");
}

#[test]
fn olsrd_labels_are_etx_subnets_or_dead() {
    let mesh = import(sample!("olsrd.dot"));
    assert_eq!(
        mesh.links(),
        ["10.1.0.1 - 10.1.0.2 50", "10.1.0.2 - 10.1.0.3 80"]
    );
    mesh.reports(&["1 dead link", "1 subnet", "Dropped 1 node with"]);
}

#[test]
fn the_whole_dot_grammar_is_read() {
    let source = r#"/* x -- y */ STRICT Graph "yard" { rankdir=LR; node [shape=box] // x -- y
# x -- y
  a:p1:n -- "b \"2\"" -- {Ü -1.5} [label=3][color="a]"]
  subgraph s { edge [capacity=7] "c" + "d" -- <e> }
  a -- cd; a [pos="1,2!"] }"#;
    let yard = import(source);
    assert_eq!(
        yard.links(),
        [
            "a - b \"2\" 7",
            "b \"2\" - Ü 7",
            "b \"2\" - -1.5 7",
            "cd - e 7",
            "a - cd 7"
        ]
    );
    assert_eq!(yard.positions(), [[1.0, 2.0]]);
    let directed = import("digraph { a -> b [label=2]; b -> c [dir=both]; c -> d [dir=back] }");
    assert_eq!(directed.links(), ["a > b 100", "b - c 100", "d > c 100"]);
}

#[test]
fn a_strict_graph_has_each_edge_once_with_its_latest_attributes() {
    let body = "a -- b [pdr=0.9]; b -- a [pdr=0.2]; c -- c; b -- c [pdr=0.6]
        edge [pdr=0.3]; b -- c; c -- d";
    let strict = import(&format!("strict graph {{ {body} }}"));
    assert_eq!(strict.links(), ["a - b 20", "b - c 60", "c - d 30"]);
    strict.reports(&["1 self-loop"]);
    let parallel = import(&format!("graph {{ {body} }}"));
    assert_eq!(parallel.links()[0], "a - b 90");

    let arrows = import("strict digraph { a -> b; c -> b; { a -> b [style=invis] } b -> a }");
    assert_eq!(sorted(arrows.links()), ["b > a 100", "c > b 100"]);
    let keyed = import("graph { a -- b [key=k, pdr=0.9]; b -- a [key=k, pdr=0.4] }");
    assert_eq!(keyed.links(), ["a - b 40"]);
}

fn sorted(mut links: Vec<String>) -> Vec<String> {
    links.sort();
    links
}

#[test]
fn a_subgraph_stands_for_all_its_members_so_far() {
    let site = import(
        "digraph { subgraph roof { p { q } } subgraph yard { subgraph roof { x } }
            hub -> subgraph roof { r }; subgraph roof { late } }",
    );
    assert_eq!(site.links(), ["hub > p 100", "hub > q 100", "hub > r 100"]);
    let both = import("digraph { subgraph s { a } -> subgraph s { b } }");
    assert_eq!(both.links(), ["a - b 100"]);
}

#[test]
fn defaults_hold_in_their_subgraph_and_give_way_to_later_values() {
    let site = import(
        r#"graph { subgraph s { edge [pdr=0.2] } a -- b; edge [pdr=0.5]; subgraph s { b -- c }
            c -- d; d -- e [pdr=""]; edge [status=down, style=invis]
            e -- f [status=up, style=""]; f -- g
            y -- z [pdr=0.1, status=up, style=solid] }"#,
    );
    // A link without a `pdr` counts as the worst that has one.
    assert_eq!(
        site.links(),
        [
            "a - b 10", "b - c 20", "c - d 50", "d - e 10", "e - f 50", "y - z 10"
        ]
    );
    site.reports(&["1 invisible edge"]);
    let placed =
        import(r#"graph { a; { node [pos="3,4"] a -- b } b -- c -- d; c, d [pos="5,6"] }"#);
    assert_eq!(placed.positions(), [[3.0, 4.0], [5.0, 6.0], [5.0, 6.0]]);
}

#[test]
fn links_go_as_their_arrows_are_drawn() {
    let lines = import(
        r#"graph { a -- b [dir=forward]; b -- c [dir=back]; c -- d [style="bold, invis"] }"#,
    );
    assert_eq!(lines.links(), ["a > b 100", "c > b 100"]);
    let arrows = import("digraph { <a> + \"1\" -> b [dir=none]; b -> c [dir=sideways] }");
    assert_eq!(arrows.links(), ["a1 - b 100", "b > c 100"]);
}

#[test]
fn routers_are_told_by_what_they_write_and_not_by_the_graphs_name() {
    for (source, link) in [
        ("digraph topology { p -> q [label=40] }", "p > q 100"),
        ("digraph topology { p -> q [label=2.5] }", "p > q 100"),
        (r#"digraph { "::1" -> "::2" [label=40] }"#, "::1 > ::2 100"),
        (r#"digraph { "::1" -> "::2" [label=0.4] }"#, "::1 > ::2 100"),
    ] {
        let plain = import(source);
        assert_eq!(plain.links(), [link]);
        plain.reports(&["`label`"]);
    }
    for source in [
        r#"digraph mesh { p -> q [label="2.500", style=solid] }"#,
        r#"digraph { p -> q [label="2.50"]; q -> laptop [label=TT] }"#,
        r#"digraph { p -> q2 [label="2.50"]; subgraph cluster_q { q [peripheries=2] q2 } }"#,
    ] {
        assert_eq!(
            import(source).links()[0].replace("q - p", "p - q"),
            "p - q 40"
        );
    }
}

#[test]
fn a_neighbour_that_olsrd_hears_one_way_is_not_usable() {
    let mesh = import(
        r#"digraph { "10.2.0.1" -> "10.2.0.2" [label="1.250", style=solid]
            "10.2.0.1" -> "10.2.0.3" [label="0.000", style=dashed]
            "10.2.0.2" -> "10.2.0.4" [label="0.00"] }"#,
    );
    assert_eq!(
        mesh.links(),
        ["10.2.0.1 - 10.2.0.2 80", "10.2.0.1 - 10.2.0.3 off"]
    );
    mesh.reports(&["1 dead link"]);
}

#[test]
fn a_zigbee_maps_labels_are_lqi() {
    let home = import(
        r#"digraph G { node [shape=record]
            "0x0a" [label="{hub|0x0a (0x0000)|now}"]; "0x0b" -> "0x0a" [label="102 (routes: 0x1)"]
            "0x0b" [label="{lamp|0x0b (0x0b0b)|a model}"]
            "0x0c" [style="rounded, dashed", label="{door|0x0c (0x0c0c)|a model}"]
            "0x0c" -> "0x0b" [label="51"]; "0x0c" -> "0x0a" [label="0"] }"#,
    );
    assert_eq!(home.links(), ["lamp > hub 40", "door - lamp 20"]);
    let [one, other] = ["00:11:22:33:44:55:66:01", "00:11:22:33:44:55:66:02"];
    let pair = import(&format!(
        r#"digraph {{ "{one}" -> "{other}" [label="204/153"] }}"#
    ));
    assert_eq!(pair.links(), [format!("{one} - {other} 60")]);
}

#[test]
fn a_label_is_read_if_it_says_what_it_measures_and_listed_if_not() {
    let named = import(r#"graph { a -- b [label="PDR: 0.7"]; b -- c [label="etx=4"] }"#);
    assert_eq!(named.links(), ["a - b 70", "b - c 25"]);
    assert!(!named.file.contains("`label`"), "{}", named.file);
    assert_eq!(
        import(r#"graph { a -- b [label="24 Mbit/s"] }"#).links(),
        ["a - b 2"]
    );
    let other = import(r#"graph { a -- b [label="via the mast", xlabel=3, style=dotted] }"#);
    other.reports(&["`label`", "`xlabel`", "`style`"]);
}

#[test]
fn a_bad_value_in_dot_is_refused_with_its_line() {
    let refusal = refusal("graph {\n a -- b\n b -- c [pdr=good]\n c -- d }", None);
    assert!(refusal.starts_with("line 3: `good`"), "{refusal}");
}

/// A path `a`, `b`, `c`, ..., in which each edge holds one of `contents`.
fn graphml(keys: &str, edge_default: &str, contents: &[&str]) -> String {
    let mut edges = String::new();
    for ((source, target), content) in ('a'..).zip('b'..).zip(contents) {
        edges += &format!("<edge source='{source}' target='{target}'>{content}</edge>");
    }
    format!("<graphml>{keys}<graph edgedefault='{edge_default}'>{edges}</graph></graphml>")
}

#[test]
fn graphml_defaults_count_like_data_where_an_edge_has_none() {
    for (domain, name, default, data) in [
        ("for='edge'", "pdr", "0", "1"),
        ("for='all'", "prr", " 0.0E0 ", "1.0"),
        ("", "capacity", "0", "100"),
        ("for='edge'", "enabled", "False", "true"),
        ("for='edge'", "enabled", "0", "1"),
        ("for='edge'", "status", "down", "up"),
    ] {
        let key =
            format!("<key id='k' {domain} attr.name='{name}'><default>{default}</default></key>");
        let data = format!("<data key='k'>{data}</data>");
        let path = import(&graphml(
            &key,
            "undirected",
            &[&data, "", "<data key='k'/>"],
        ));
        let mut working = path.links();
        working.retain(|link| !link.ends_with("off"));
        assert_eq!(working, ["a - b 100"], "{key}");
    }
    let keys = "<key id='p' attr.name='pdr'><default>1</default></key>
        <key id='q' attr.name='quality'/><key id='r' attr.name='owner'><default>x</default></key>";
    let path = import(&graphml(keys, "undirected", &["<data key='q'>0.3</data>"]));
    assert_eq!(path.links(), ["a - b 30"]);
    path.reports(&["`owner`"]);
}

#[test]
fn parallel_edges_with_a_time_are_samples_of_one_link() {
    let dot = "graph { a -- b [pdr=0.75, time=1]; a -- b [pdr=0.25, time=2] }";
    assert_eq!(import(dot).links(), ["a - b 50"]);
    let samples = [
        "<data key='pdr'>0.75</data><data key='date'>2001-02-03</data>",
        "<data key='pdr'>0.25</data><data key='date'>2001-02-04</data>",
    ];
    let path = graphml("", "undirected", &samples);
    let pair = path.replace("target='c'", "target='a'");
    assert_eq!(import(&pair).links(), ["a - b 50"]);
}

#[test]
fn yeds_edges_go_as_their_arrows_are_drawn() {
    let arrows = [
        ("none", "none"),
        ("none", "standard"),
        ("delta", "none"),
        ("standard", "white_delta"),
    ];
    let drawn = arrows.map(|(source, target)| {
        format!(
            "<data key='d'><y:PolyLineEdge><y:Arrows source='{source}' target='{target}'/>
            <y:EdgeLabel>36 Mbit/s<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge></data>"
        )
    });
    let path = import(&graphml(
        "",
        "directed",
        &drawn.each_ref().map(String::as_str),
    ));
    assert_eq!(path.links(), ["a - b 3", "b > c 3", "d > c 3", "d - e 3"]);
    assert!(!path.file.contains("Not read"), "{}", path.file);
}

#[test]
fn graphml_reads_its_first_graph_with_those_inside_it() {
    let nested = import(
        "<graphml><graph edgedefault='directed'><node id='group'>
        <data key='d'><y:NodeLabel>Hall<y:LabelModel/></y:NodeLabel></data>
        <graph><node id='a'/><edge source='a' target='group'/></graph></node></graph>
        <graph><edge source='x' target='y'/></graph></graphml>",
    );
    assert_eq!(nested.links(), ["a > Hall 100"]);
    nested.reports(&["first graph"]);
    let late = graphml("", "directed", &[""]).replace("</graph>", "</graph><key id='pdr'/>");
    assert!(refusal(&late, None).contains("move it before <graph>"));
}

#[test]
fn tsnkit_rates_are_gigabits_and_other_columns_are_listed() {
    let topology = "link,q_num,rate,t_proc,t_prop\n\"(4, 5)\",8,100,900,0\n\"(5, 6)\",8,10,900,0
\"(6, 7)\",8,0.1,900,0\n\"(7, 8)\",8,1000,900,0";
    let streams = "stream,src,dst,size,period,deadline,jitter\n0,4,[5],300,6000000,600000,10";
    let line = import_with_flows(topology, streams);
    assert_eq!(
        line.links(),
        ["4 > 5 1000", "5 > 6 100", "6 > 7 1", "7 > 8 10000"]
    );
    line.reports(&[
        "10 Gbit/s",
        "`q_num`, `t_proc`, `t_prop`",
        "not read: jitter",
    ]);
}
