//! What the panes of PTSS, the region and the verdict give their room to.

use super::*;
use crate::config::EXAMPLE;

/// PTSS sizes slices for a mean rate, which is too little for a rare packet in a hurry.
const BEYOND_PTSS: &str = "\
capacity: 10
links: [[a, b], [b, c], [c, d]]
flows: [{name: alarm, from: a, to: d, period: 100, deadline: 9}]
schedule: [[a -> b, c -> d], [b -> c], [a -> b, c -> d], []]
";

#[test]
fn ptss_plans_the_example_too() {
    let mut session = Session::new(EXAMPLE);
    for origin in [Origin::Default, Origin::Ptss] {
        let answer = session.app.state.plans.fresh(origin).unwrap();
        assert!(answer.is_guaranteed() && answer.late_as_packets.is_empty());
    }
    session
        .shows("Super-matchings")
        .press("2")
        .shows("stage by stage");
}

#[test]
fn without_a_plan_of_ptss_the_plan_in_use_has_its_panes() {
    let mut session = Session::new(BEYOND_PTSS);
    session
        .shows("PTSS has no plan here: m says why.")
        .lacks("Super-matchings");
    session.press("2").shows("The plan").lacks("stage by stage");
    session
        .press("m")
        .shows("stage by stage")
        .shows("does not serve");
    session
        .press("m 1 0")
        .shows("Matchings · 2 in 4 slots")
        .shows("•m1     2 a›b  c›d")
        .shows(" m2     1 b›c");
    session.press(".").shows("•m2").lacks("•m1");
    session.press(". .").lacks("•m");
}

#[test]
fn a_region_is_drawn_around_its_frontier() {
    // Round-robin carries 50 in 3 slots, and no schedule more than 100 × 120 / 220.
    let mut session = Session::new(
        "links: [{from: a, to: b, capacity: 100}, {from: b, to: c, capacity: 120}]\n\
         flows: [{name: f, from: a, to: c, rate: 1, deadline: 900}]",
    );
    session.size = Rect::new(0, 0, 160, 40);
    session
        .press("6")
        .shows("└…")
        .shows(" 50 ┘")
        .shows("rate 54.55 ┘")
        .shows("↑ asked");
}

#[test]
fn the_routes_that_differ_are_in_sight_beside_the_text() {
    let mut session = Session::new(
        "routing: planned\ncapacity: 100\n\
         links: [{from: a, to: c, capacity: 1}, [a, b], [b, c]]\n\
         flows: [{name: video, from: a, to: c, rate: 9, deadline: 10}]",
    );
    // A third of this height is too little.
    session.size = Rect::new(0, 0, 80, 20);
    session
        .press("8")
        .shows("routes   planned")
        .shows("│          video");
}
