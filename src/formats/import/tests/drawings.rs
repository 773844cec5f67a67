//! GraphML and DOT.

use super::support::{import, import_with, sample};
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
