//! Flows that are pinned and freed.

use super::read;
use crate::config::edit::{EditError, with_route};

const SQUARE: &str = "capacity: 9\nlinks: [[a, b], [b, c], [a, d], [d, e], [e, c]]\nflows:\n";
const LONG_WAY: Option<&str> = Some("a d e c");

fn routed(flows: &str, stops: Option<&str>) -> Result<String, EditError> {
    let text = format!("{SQUARE}{flows}");
    let stops: Option<Vec<String>> = stops.map(|all| all.split(' ').map(String::from).collect());
    let changed = with_route(&text, &read(&text), "f", stops.as_deref())?;
    Ok(changed.strip_prefix(SQUARE).unwrap().into())
}

#[test]
fn pinning_and_freeing_leaves_no_trace() {
    for flow in [
        "- {name: f, from: a, to: c, rate: 1, deadline: 9}  # one\n",
        "- name: f\n  from: a  # here\n  to: c\n  rate: 1\n  deadline: 9\n",
    ] {
        let pinned = routed(flow, LONG_WAY).unwrap();
        assert!(pinned.contains("route: [a, d, e, c]"), "{pinned}");
        assert_eq!(routed(&pinned, None).unwrap(), flow);
    }
}

#[test]
fn the_ends_take_the_place_of_a_route() {
    for (pinned, free) in [
        (
            "- {route: [a, d, e, c], name: f, rate: 1, deadline: 9, slices: [2, 4, 3]}",
            "- {from: a, to: c, name: f, rate: 1, deadline: 9, slices: 4}",
        ),
        (
            "- name: f\n  route: [a, b, c]  # why\n  rate: 1\n  deadline: 9",
            "- name: f\n  from: a  # why\n  to: c\n  rate: 1\n  deadline: 9",
        ),
        (
            "- name: f\n  rate: 1\n  deadline: 9\n  route:\n  - a\n  - b\n  - c\n",
            "- name: f\n  rate: 1\n  deadline: 9\n  from: a\n  to: c\n",
        ),
        (
            "- {name: f, from: a, route: [a, b, c], rate: 1, deadline: 9}",
            "- {name: f, from: a, to: c, rate: 1, deadline: 9}",
        ),
        (
            "- {route: [a, b, c], name: f, from: a, to: c, rate: 1, deadline: 9}",
            "- {x-route: [a, b, c], name: f, from: a, to: c, rate: 1, deadline: 9}",
        ),
    ] {
        assert_eq!(routed(pinned, None).unwrap(), free);
    }
}

#[test]
fn no_other_flow_moves_through_an_anchor() {
    let lends = "- &f {name: f, route: [a, b, c], rate: 1, deadline: 9}\n- {<<: *f, name: g}";
    for stops in [LONG_WAY, None] {
        let refusal = routed(lends, stops).unwrap_err().to_string();
        assert!(refusal.contains("`g` would change"), "{refusal}");
    }
    let borrows = "- &g {name: g, route: [a, b, c], rate: 1, deadline: 9}\n- {<<: *g, name: f}";
    let pinned = routed(borrows, LONG_WAY).unwrap();
    assert!(pinned.ends_with("name: f, route: [a, d, e, c]}"));
    assert!(routed(borrows, None).is_err());
}
