//! The summary line, and the fresh plan that is found beside one that was carried over.

use super::*;
use crate::config;
use crate::planner::{self, Control, Options};

#[test]
fn the_summary_fills_in_as_it_is_found() {
    let mut session = Session::new(failures::SPUR);
    session.size.width = 120;
    // Node a hears 30 and sends 5, of 100 a slot. So the rates can grow by under 100 / 35.
    session
        .shows("busiest: a, 35%")
        .shows("room: …")
        .idle()
        .shows("room: rates ×2.8")
        .shows("weakest: losing a cuts off 2 flows");
    session.size.width = 80;
    session.shows("weakest a −2");
    session.press("+").shows("room: …").lacks("×2.8");
}

#[test]
fn a_plan_that_was_carried_over_says_so_until_the_fresh_one_is_taken() {
    let text = "\
capacity: 100
links: [[a, hub], [b, hub]]
flows:
  - {name: heavy, from: a, to: hub, rate: 20, deadline: 12}
  - {name: light, from: b, to: hub, rate: 1, deadline: 12}
";
    let mut session = Session::new(text);
    session.idle().lacks("carried over");
    session.press("/").write("light").press("Enter");
    session.press("d 2 Enter d 1 2 Enter").shows("carried over");
    assert_eq!(session.text(), text);
    session.idle().shows("R takes it");
    session.press("R").lacks("carried over").lacks("R takes it");

    let network = config::load(text, "").unwrap();
    let outcome = planner::solve(&network, &Options::default(), &Control::default());
    let shown = session.app.state.answer().unwrap().plan().unwrap();
    assert_eq!(shown.saved(), outcome.verdict.plan().unwrap().saved());
}

#[test]
fn a_terminal_that_is_too_small_says_so() {
    let mut session = Session::new(NETWORK);
    session.size = Rect::new(0, 0, 38, 8);
    session.shows("GUARANTEED").shows("too small: 38×8");
}
