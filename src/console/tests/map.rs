//! Nodes on the map and in their table.

use std::sync::Arc;

use super::*;
use crate::config;
use crate::console::state::Layout;
use crate::model::Stop;

#[test]
fn a_node_is_chosen_by_key_or_mouse_and_can_be_failed() {
    let mut session = Session::new(failures::SPUR);
    session
        .press("7")
        .lacks("Timetable")
        .press("J")
        .shows("Timetable of a · 2 flows · load 35% of the slots")
        .shows("from leaf")
        .shows("to b")
        .press("J")
        .shows("Timetable of leaf");
    session.press("K v").shows("only the node's neighbours");
    session.press("z").click("  b  ").press("z");
    session.shows("Timetable of b · 1 flow · load 10%");
    session.press("v x").shows("Down: node b").shows("× down");
    assert_eq!(session.text(), failures::SPUR);
}

#[test]
fn a_large_network_starts_with_only_the_chosen_route() {
    let links: String = (1..250).map(|node| format!("[hub, n{node}], ")).collect();
    let flow = "{name: f, from: n7, to: n9, rate: 1, deadline: 9}";
    let text = format!("capacity: 10\nlinks: [{links}]\nflows: [{flow}]");
    let mut session = Session::new(&text);
    session.press("7 z").shows("only the route").shows("n7");
    session.shows("10%").lacks("n8");
    session.press("J").shows("more neighbours");
    session.press("v").lacks("only the");
}

#[test]
fn a_node_without_a_position_keeps_off_the_links() {
    // The links from the middle leave in sixteen directions, so one is in the way of most guesses.
    for more_spokes in 0..8 {
        let mut nodes = String::from("m: {x: 0, y: 0}");
        let mut links = String::from("[m, new]");
        for spoke in 0..8 + more_spokes {
            let (y, x) = (f64::from(spoke) * std::f64::consts::TAU / 16.0).sin_cos();
            nodes += &format!(", s{spoke}: {{x: {x:.3}, y: {y:.3}}}");
            links += &format!(", [m, s{spoke}]");
        }
        let text = format!("capacity: 1\nnodes: {{{nodes}}}\nlinks: [{links}]");
        let network = Arc::new(config::load(&text, "").unwrap());
        let layout = Layout::new(network.clone(), None, &Stop::default());
        let new = network.nodes.iter().position(|node| node.name == "new");
        let [x, y] = layout.points[new.unwrap()];
        for link in network
            .links
            .iter()
            .filter(|link| Some(link.to.index()) != new)
        {
            if Some(link.from.index()) == new {
                continue;
            }
            let [from, to] = link.ends().map(|node| layout.points[node]);
            for step in 0..=100 {
                let [along_x, along_y] = [0, 1]
                    .map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(step) / 100.0);
                assert!((x - along_x).hypot(y - along_y) > 0.08, "{more_spokes}");
            }
        }
    }
}
