//! Failures as a layer over the text, and their ranking.

use ratatui::style::Color;

use super::*;

/// `far` hangs on the link from `leaf`. `near` has a way round by `d`.
pub const SPUR: &str = "\
capacity: 100
links: [[a, b], [b, c], [a, d], [d, c], [leaf, a]]
flows:
  - {name: far, from: leaf, to: a, rate: 30, deadline: 20}
  - {name: near, route: [a, b, c], rate: 5, deadline: 20}
";

fn choose_link<'s>(session: &'s mut Session, ends: &str) -> &'s mut Session {
    session.press("3 Esc /").write(ends).press("Enter")
}

fn header_is_green(session: &mut Session) -> bool {
    let buffer = session.draw();
    (0..session.size.width).any(|column| buffer[(column, 0)].fg == Color::Green)
}

#[test]
fn flows_that_are_cut_off_take_the_place_of_the_verdict_at_every_width() {
    let mut session = Session::new(SPUR);
    assert!(header_is_green(&mut session));
    let before = session.app.state.answer().unwrap().saved.clone();
    choose_link(&mut session, "leaf")
        .press("x")
        .shows("1 OF 2 CUT OFF   the rest: guaranteed")
        .shows("Changed: 1 flow cut off")
        .shows("a›leaf down")
        .press("1")
        .shows("! cut off")
        .press("8")
        .shows("1 flow cut off: far.")
        .press("3");
    assert_eq!(session.text(), SPUR);
    for width in 18..130 {
        session.size.width = width;
        session.shows("1 OF 2 CUT OFF").lacks("GUARANTEED");
        assert!(!header_is_green(&mut session));
    }
    session.press("x").shows("GUARANTEED").shows("1 flow back");
    assert_eq!(session.app.state.answer().unwrap().saved, before);
}

#[test]
fn a_given_route_goes_round_a_failure_and_comes_back() {
    let route = |session: &Session| {
        let answer = session.app.state.answer().unwrap();
        answer.flow_named("near").unwrap().route.clone()
    };
    for back in ["x", "b", "u"] {
        let mut session = Session::new(SPUR);
        choose_link(&mut session, "b>c")
            .press("x")
            .shows("GUARANTEED")
            .shows("Down: link b - c. 1 flow rerouted.");
        assert_eq!(route(&session), "a›d›c");
        session.press(back).lacks("Down:");
        assert_eq!(route(&session), "a›b›c");
        assert_eq!(session.text(), SPUR);
    }
}

#[test]
fn undo_takes_edits_and_failures_in_the_order_that_they_came() {
    let mut session = Session::new(SPUR);
    choose_link(&mut session, "leaf").press("- x -");
    assert!(session.text().contains("capacity: 90"));
    assert!(session.press("u").shows("CUT OFF").text().contains(": 95"));
    assert!(session.press("u").lacks("CUT OFF").text().contains(": 95"));
    assert_eq!(session.press("u").text(), SPUR);
    session.press("U").lacks("CUT OFF").press("U");
    assert!(session.shows("CUT OFF").press("U").text().contains(": 90"));
}

#[test]
fn written_failures_are_counted_as_flows_that_are_off() {
    let mut session = Session::new(SPUR);
    session.press("7 J /").write("leaf").press("Enter x F");
    session.shows("GUARANTEED   1 of 2 off").lacks("Down:");
    assert!(!header_is_green(&mut session));
    let network = crate::config::load(session.text(), "").unwrap();
    assert_eq!(network.disabled_flows[..], ["far"]);
    assert_eq!(network.enabled_links().len(), 8);
    assert_eq!(session.press("u").shows("1 OF 2 CUT OFF").text(), SPUR);
}

#[test]
fn the_ranking_has_the_worst_first_and_enter_applies_one() {
    let mut session = Session::new(SPUR);
    session.press("9").idle().shows("▸ node a ");
    session
        .shows("2 flows: far, near")
        .press("Enter")
        .shows("2 OF 2 CUT OFF   none left")
        .shows("×node a");
    session.press("j Enter").shows("1 OF 2 CUT OFF");
    session.lacks("×node a").press("Enter").shows("GUARANTEED");
}

#[test]
fn a_way_out_under_a_failure_changes_the_flow_that_it_names() {
    let text = "\
capacity: 10
links: [[leaf, a], [a, b], [a, c], [c, b]]
flows:
  - {name: far, from: leaf, to: a, rate: 1, deadline: 20}
  - {name: urgent, from: a, to: b, rate: 1/100, deadline: 1}
  - {name: other, from: c, to: b, rate: 1, deadline: 20}
";
    let mut session = Session::new(text);
    choose_link(&mut session, "leaf").press("x 1");
    session.shows("the rest: impossible").press("Enter");
    session.shows("the rest: guaranteed");
    assert_eq!(session.text().lines().nth(3), text.lines().nth(3));
}

#[test]
fn a_plan_for_the_rest_is_not_written_as_the_plan_of_the_file() {
    let mut session = Session::new(SPUR);
    choose_link(&mut session, "leaf").press("x W");
    assert_eq!(session.shows("F writes them first").text(), SPUR);
    session.press("H").shows("This is for ONLY 1 OF 2 FLOWS");
}
