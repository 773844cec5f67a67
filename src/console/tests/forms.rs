//! Forms, completion and the palette.

use super::*;
use crate::console::keys;

/// A packet a slot is 12 Mbit/s. The file writes `video` in other units than the tables show.
const UNITS: &str = "\
slot: 1 ms
packet: 1500 B
capacity: 120 Mbit/s
links:
  - [gate, mast-north]  # the roof
  - [mast-north, quay]
  - [gate, mast-south]
flows:
  - {name: video, from: gate, to: quay, rate: 2400 kbit/s, deadline: 0.04 s}
";

#[test]
fn a_bare_number_takes_the_unit_shown_in_every_form() {
    for (keys, unit, preview, written) in [
        ("r", "Mbit/s", "= 0.25 packets a slot", "rate: 3 Mbit/s,"),
        (
            "a Tab Tab Tab",
            "Mbit/s",
            "= 0.25 packets a slot",
            "rate: 3 Mbit/s, deadline: 40 ms",
        ),
        ("d", "ms", "3 ms = 3 slots", "deadline: 3 ms}"),
        ("3 r", "Mbit/s", "= 0.25 packets", "capacity: 3 Mbit/s"),
        (
            "A x Tab q Tab",
            "Mbit/s",
            "= 0.25 packets",
            "{from: x, to: quay, capacity: 3 Mbit/s}",
        ),
    ] {
        let mut session = Session::new(UNITS);
        session.press(keys).write("3");
        session.shows(&format!("3 {unit}")).shows(preview);
        let text = session.press("Enter").text();
        assert!(text.contains(written), "{keys}: {text}");
    }
}

#[test]
fn without_a_packet_size_a_rate_is_shown_and_read_in_packets_a_slot() {
    let mut session = Session::new(
        "slot: 1 ms\ncapacity: 9\nlinks: [[a, b]]\n\
         flows: [{name: f, from: a, to: b, rate: 500 packets/s, deadline: 9}]",
    );
    session.press("r").shows("Now: 0.5 packets a slot");
    session.press("2").shows("2 packets/slot").press("Enter");
    assert!(session.text().contains("rate: 2,"));
}

#[test]
fn a_chance_is_a_share_up_to_one_and_a_percentage_above() {
    for (typed, written) in [("0.9", "reliability: 0.9"), ("90", "reliability: 90%")] {
        let mut session = Session::new(cells::CELLS);
        session.press("%").write(typed).shows("90% arrive");
        assert!(session.press("Enter").text().contains(written), "{typed}");
    }
}

#[test]
fn a_field_says_what_is_wrong_as_it_is_typed_and_holds_the_form() {
    let mut session = Session::new(UNITS);
    session.press("d").write("0.5").shows("less than a slot");
    session.press("Esc a").write("video").shows("already");
    session.press("2 Tab").write("qauy").shows("mean `quay`?");
    session.press("Tab Enter").shows("there is no node");
    assert_eq!(session.text(), UNITS);
}

#[test]
fn nodes_complete_in_a_form() {
    let mut session = Session::new(UNITS);
    session.press("a Tab").write("MA");
    session.shows("mast-north  mast-south").press("Tab");
    session.write("south").shows("mast-south, with 1 link");
    let text = session.press("Enter").text();
    assert!(text.contains("from: mast-north, to: mast-south"), "{text}");
}

#[test]
fn the_editor_completes_nodes_by_tab_alone_and_keeps_the_indentation() {
    let mut session = Session::new(UNITS);
    session.press("e Down Down Down Down Down Down End Enter");
    session.write("- [q").shows("- [quay").press("Tab");
    session.write(", mast-s").press("Tab").write("] # q");
    session.lacks("# quay").press("Enter");
    session.write("- [quay, g").shows("- [quay, gate");
    session.write("]").press("Enter");
    session.send(Event::Input(Input::Paste("# a\n# b".into())));
    let typed = "  - [quay, mast-south] # q\n  - [quay, g]\n  # a\n# b\nflows:";
    assert_eq!(session.text(), UNITS.replace("flows:", typed));
}

#[test]
fn a_new_node_has_no_position_and_the_next_link_starts_at_it() {
    let mut session = Session::new(UNITS);
    session.press("O").write("shed").press("Enter");
    session.press("A").write("ga").press("Enter");
    let expected = UNITS.replace("flows:", "  - [shed, gate]\nflows:") + "\nnodes:\n  shed: {}\n";
    assert_eq!(session.text(), expected);
    session.press("A").write("gate").press("Tab").write("shed");
    session.press("Enter").shows("duplicate link");
    assert_eq!(session.press("Esc u u").text(), UNITS);
}

#[test]
fn the_palette_finds_every_action_by_its_name() {
    let mut session = Session::new(UNITS);
    for action in keys::actions() {
        let chosen = format!("▸ {:<19}{}", action.name(), keys::key_for(action));
        session.press(":").write(action.name()).shows(&chosen);
        session.press("Esc");
    }
    session.press(":").write("new cable").press("Enter");
    session.shows("Add a link").press("Esc :").write("zzz");
    session.press("Enter").shows("No action");
    session.press("Ctrl-U").write("fit").click("map-fit");
    assert_eq!(session.app.state.view, crate::console::panes::View::Map);
}

#[test]
fn the_first_screen_hints_at_adding_exporting_and_headroom() {
    let mut session = Session::new(NETWORK);
    session.size = Rect::new(0, 0, 80, 24);
    for hint in ["a add", "E export", "H headroom"] {
        session.shows(hint);
    }
    for view in "1 2 3 4 5 6 7 8 9 c".split(' ') {
        session.press(view).shows(": find");
    }
}

#[test]
fn the_help_starts_with_the_words_of_the_pane() {
    let mut session = Session::new(NETWORK);
    session.press("3 ?").shows("best effort").lacks("one try");
    Session::new(cells::CELLS).press("3 ?").shows("one try");
}
