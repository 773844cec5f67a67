//! GML.

use super::support::{import, refusal, sample};

#[test]
fn labels_places_and_the_best_of_parallel_edges_are_read() {
    let harbour = import(sample!("harbour.gml"));
    assert_eq!(
        harbour.links(),
        ["café - crane [north] 75", "crane [north] - pier 25"]
    );
    assert_eq!(harbour.positions(), [[1.5, -2.0], [4.0, 6.0]]);
    assert_eq!(harbour.network.name.as_deref(), Some("Harbour"));
}

#[test]
fn directions_are_the_graphs_or_those_of_yeds_arrows() {
    let stated_last = import("graph [ edge [ source 1 target 2 ] directed 1 ]");
    assert_eq!(stated_last.links(), ["1 > 2 100"]);
    let drawn = import(
        r#"Creator "yFiles" graph [ directed 1
        edge [ source 1 target 2 graphics [ fill "black" ] ]
        edge [ source 2 target 3 graphics [ targetArrow "standard" ] ]
        edge [ source 3 target 4 graphics [ sourceArrow "standard" ] ] ]"#,
    );
    assert_eq!(drawn.links(), ["1 - 2 100", "2 > 3 100", "4 > 3 100"]);
}

#[test]
fn what_is_broken_is_refused_at_its_line() {
    let deep = format!("graph [ {}", "a [ ".repeat(100_000));
    for (source, message) in [
        ("graph [\nedge [ source 1 ] ]", "line 2: this edge lacks"),
        ("graph [\nnode [ label \"a ] ]", "line 2: this is not valid"),
        ("graph [ edge [ source 1 target 2 ]", "ends before a `]`"),
        (&deep, "more than 32 lists"),
    ] {
        assert!(refusal(source, None).contains(message), "{message}");
    }
}
