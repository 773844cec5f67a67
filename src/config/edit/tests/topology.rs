//! New links and nodes.

use super::{BLOCK, INLINE, read};
use crate::config::edit::{NewLink, NewNode, with_link, with_node};

fn link(to: &str, capacity: &str) -> NewLink {
    NewLink {
        from: "a".into(),
        to: to.into(),
        capacity: capacity.into(),
        ..NewLink::default()
    }
}

#[test]
fn a_link_says_only_what_the_file_does_not() {
    let cable = NewLink {
        wired: true,
        ..link("x: 1", "1 Gbit/s")
    };
    for (new, line) in [
        (link("e", ""), "[a, e]"),
        (link("e", "60000 kbit/s"), "[a, e]"),
        (
            cable,
            "{from: a, to: \"x: 1\", capacity: 1 Gbit/s, wired: true}",
        ),
    ] {
        let added = with_link(INLINE, &read(INLINE).units, &new).unwrap();
        assert_eq!(
            added,
            INLINE.replace("flows:", &format!("  - {line}\nflows:"))
        );
    }
    for text in [BLOCK, "capacity: 1\nlinks: []", "{capacity: 1, links: []}"] {
        let added = with_link(text, &read(text).units, &link("new", "")).unwrap();
        assert_eq!(read(&added).links.len(), read(text).links.len() + 2);
    }
    for taken in ["a", "b"] {
        assert!(with_link(INLINE, &read(INLINE).units, &link(taken, "")).is_err());
    }
}

#[test]
fn a_node_joins_the_others_in_their_style() {
    let bare = NewNode {
        name: "A".into(),
        ..NewNode::default()
    };
    let placed = NewNode {
        x: "-1".into(),
        y: "2".into(),
        ..bare.clone()
    };
    for (nodes, node, expected) in [
        ("# end", &bare, "# end\n\nnodes:\n  A: {}"),
        ("nodes: []  # none", &bare, "nodes:  # none\n  A: {}"),
        ("nodes: [a]", &bare, "nodes: [a, A]"),
        ("nodes: [a, b]", &placed, "nodes: {a, b, A: {x: -1, y: 2}}"),
        (
            "nodes:\n  a: {id: 1}  # one",
            &bare,
            "nodes:\n  a: {id: 1}  # one\n  A: {}",
        ),
        (
            "nodes:\n- a  # one\n- b-2",
            &placed,
            "nodes:\n  a:  # one\n  b-2:\n  A: {x: -1, y: 2}",
        ),
        ("nodes:\n  - a", &placed, "nodes:\n  a:\n  A: {x: -1, y: 2}"),
    ] {
        let added = with_node(&format!("links: []\n{nodes}\n"), node).unwrap();
        assert_eq!(added, format!("links: []\n{expected}\n"));
        let network = read(&added);
        let position = network.nodes.last().unwrap().position;
        assert_eq!(position.is_some(), !node.x.is_empty());
    }
}
