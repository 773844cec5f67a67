//! Keys that change the text.

use super::*;
use crate::config;
use crate::planner::check_own;

#[test]
fn each_what_if_is_one_undoable_edit() {
    for (keys, old, new) in [
        ("+", "rate: 1,", "rate: 1.1,"),
        ("-", "rate: 1,", "rate: 0.95,"),
        ("]", "10, slices: 8", "11, slices: 8"),
        ("[", "10, slices: 8", "9, slices: 8"),
        ("r 1 / 4 Enter", "rate: 1,", "rate: 1/4,"),
        ("d 3 0 Enter", "10, slices: 8", "30, slices: 8"),
        ("x", "slices: 8}", "slices: 8, enabled: false}"),
        ("3 g -", "[a, b]  ", "{from: a, to: b, capacity: 95}  "),
        (
            "a Enter",
            "slices: 8}",
            "slices: 8}\n  - {name: flow-3, from: c, to: a, rate: 1, deadline: 10}",
        ),
    ] {
        let mut session = Session::new(NETWORK);
        let changed = NETWORK.replace(old, new);
        assert_eq!(session.press("m m g").press(keys).text(), changed, "{keys}");
        assert_eq!(session.press("u").text(), NETWORK);
        assert_eq!(session.press("U").text(), changed);
    }
}

#[test]
fn keys_that_come_before_an_edit_is_done_wait_their_turn() {
    let mut session = Session::new(NETWORK);
    session.press("m m g");
    for name in "+ + j + u - L #".split(' ') {
        session.send(key(name));
    }
    let expected = NETWORK
        .replace("rate: 1,", "rate: 1.2,")
        .replace("rate: 9,", "rate: 8.5,");
    assert_eq!(
        session.finish().text(),
        expected.replace("  - {name: video", "#  - {name: video")
    );
}

#[test]
fn a_refused_value_stays_in_its_form() {
    let mut session = Session::new(NETWORK);
    session
        .press("r")
        .write("fast")
        .press("Enter")
        .shows("rate:     fast")
        .shows("is not a number");
    assert_eq!(session.press("Esc").text(), NETWORK);
}

#[test]
fn changes_are_told_against_the_last_result_or_the_pin() {
    let mut session = Session::new(NETWORK);
    session
        .press("m m g p [ [")
        .shows("VIOLATED")
        .shows("Against the pin: guaranteed → violated");
    session
        .press("p")
        .shows("Changed: guaranteed → violated")
        .press("[")
        .lacks("guaranteed → violated");
    session
        .press("]")
        .shows("same slices · same delays · 0 of 8 slots moved");
}

#[test]
fn each_way_out_ends_in_a_guarantee() {
    let text = include_str!("../../../configs/overloaded.yaml");
    let mut session = Session::new(text);
    assert!(session.app.state.answer().unwrap().outcome.ways_out.len() >= 2);
    for keys in ["Enter", "j Enter"] {
        session
            .shows("IMPOSSIBLE")
            .shows("node gw")
            .press(keys)
            .shows("GUARANTEED")
            .shows("impossible → guaranteed");
        assert_eq!(
            session.text().matches('#').count(),
            text.matches('#').count()
        );
        session.press("u");
    }
}

#[test]
fn each_way_out_of_cells_or_into_them_is_written_in_the_units_of_the_file() {
    let cells = "service: cells
slot: 10 ms
reliability: 0.9
links: [{from: a, to: gw, pdr: 0.5}, {from: b, to: gw, pdr: 0.5}]
flows:
  - {name: a, from: a, to: gw, period: 70 ms, deadline: 1 s}
  - {name: b, from: b, to: gw, rate: 1/7, deadline: 1 s}
";
    let slices = "capacity: 1
whole_packets: true
links: [[a, gw]]
flows:
  - {name: a, from: a, to: gw, rate: 0.01, deadline: 10}
  - {name: b, from: a, to: gw, rate: 0.01, deadline: 10}
";
    for (text, keys, written, times) in [
        (cells, "Enter", "period: 100 ms", 1),
        (cells, "j j j Enter", "reliability: 0.8", 2),
        (slices, "Enter", "service: cells", 1),
    ] {
        let mut session = Session::new(text);
        session.shows("IMPOSSIBLE").press(keys).shows("GUARANTEED");
        assert_eq!(
            session.text().matches(written).count(),
            times,
            "{}",
            session.text()
        );
    }
}

#[test]
fn the_plan_that_is_written_passes_check() {
    let mut session = Session::new(config::EXAMPLE);
    let shown = session.app.state.answer().unwrap().plan().unwrap().clone();
    let written = config::load(session.press("W").text(), "").unwrap();
    let checked = check_own(&written, &Default::default()).unwrap();
    let plan = checked.verdict.guaranteed().unwrap();
    assert_eq!(
        (plan.schedule(), plan.total_width()),
        (shown.schedule(), shown.total_width())
    );
}

#[test]
fn typing_is_undone_a_word_at_a_time_and_a_paste_at_once() {
    let mut session = Session::new(NETWORK);
    session.press("e").write("#one qu1t");
    session.send(Event::Input(Input::Paste("\r\n# two\r".into())));
    assert!(session.text().starts_with("#one qu1t\n# two\n# Two flows"));
    assert!(session.press("Ctrl-U").text().starts_with("#one qu1t# Two"));
    assert!(session.press("Ctrl-U").text().starts_with("#one # Two"));
    assert!(!session.has_quit());
}

#[test]
fn search_takes_its_text_as_it_is() {
    let mut session = Session::new(NETWORK);
    session
        .press("8 /")
        .write("[A,")
        .press("Enter")
        .shows("line 5 of")
        .press("n")
        .shows("line 7 of")
        .press("N")
        .shows("line 5 of");
    session.press("y");
    let Some(Effect::Copy(text)) = session.effects.last() else {
        panic!("nothing was copied");
    };
    assert_eq!(text, "  - [a, b]   # the roof\n");
}

#[test]
fn headroom_is_found_for_the_network_and_the_flow() {
    Session::new(NETWORK)
        .press("m m g H")
        .shows("Headroom")
        .shows("all rates")
        .shows("the rate of alarm")
        .lacks("Working");
}

#[test]
fn planned_routes_are_a_way_out_and_are_kept_until_a_link_goes() {
    let mut session = Session::new(
        "capacity: 100
links: [{from: a, to: z, capacity: 10}, [a, m], [m, z], [a, n], [n, z]]
flows: [{name: video, from: a, to: z, rate: 30, deadline: 20}]
",
    );
    session.shows("let the planner choose the routes");
    session.press("Enter").shows("GUARANTEED");
    assert!(session.text().starts_with("routing: planned\n"));
    let route = |session: &Session| session.app.state.flow().unwrap().route.clone();
    let first = route(&session);
    assert!(["a›m›z", "a›n›z"].contains(&first.as_str()), "{first}");

    session.press("+").shows("GUARANTEED").lacks("new route");
    assert_eq!(route(&session), first);
    session.press("6").shows(&first.replace('›', " > "));
    for view in ["2", "5", "7", "D", "c"] {
        session.press(view);
    }

    // The fullest link is one of the flow's.
    session.press("3 g x").shows("1 new route");
    assert_ne!(route(&session), first);
}
