//! What each view shows.

mod panes;
mod tables;

use ratatui::style::Color;

use super::*;
use crate::console::keys::{self, TABLE};
use crate::console::panes::View;
use crate::console::state::Origin;

/// On the file's own schedule, so that a better search changes no snapshot.
fn on_own_schedule() -> Session {
    let mut session = Session::new(NETWORK);
    session.press("m m g");
    session.send(Event::Tick(Duration::from_millis(1500)));
    session
}

#[test]
fn each_view_at_two_sizes() {
    let mut session = on_own_schedule();
    for (digit, view) in (1..).zip(View::TABS) {
        let screens = [(80, 24), (132, 40)].map(|(width, height)| {
            session.size = Rect::new(0, 0, width, height);
            session.press(&digit.to_string());
            if view == View::Failures {
                session.idle();
            }
            session.screen()
        });
        insta::assert_snapshot!(format!("{view:?}").to_lowercase(), screens.join("\n"));
    }
}

#[test]
fn the_figures_are_the_papers() {
    let mut session = on_own_schedule();
    session
        .shows("frame 8  slices 64")
        .shows(" 5/10")
        .shows(" 9/10");
    // The alarm is last sent on from b in slot 7, so the packet that just misses c -> b in slot 6
    // is the worst.
    session
        .press("Enter")
        .shows("It arrives in slot 7 and takes 9 slots");
    session
        .press("w")
        .shows("now 9  peak 9")
        .shows("slot 15 · paused");
    session
        .press(".")
        .shows("now 2 ")
        .press("0")
        .shows("now 1 ")
        .shows("slot 0 ");
}

#[test]
fn a_trace_repeats_the_exact_replay_for_ever() {
    let mut session = on_own_schedule();
    session.press("5 n");
    let trace = session.app.state.findings.trace.latest().unwrap();
    let replay = crate::queues::Replay::new(trace.answer.plan().unwrap(), trace.flow).unwrap();
    for (slot, queues) in (0..200).zip(replay) {
        let expected: Vec<f64> = queues.iter().map(|queue| queue.to_f64()).collect();
        assert_eq!(trace.at(slot), expected);
    }
}

#[test]
fn the_comparison_has_each_plan_and_the_pin() {
    let mut session = on_own_schedule();
    session
        .press("p c")
        .shows("default")
        .shows("PTSS")
        .shows("[own schedule]")
        .shows("pinned");
    session
        .press("X")
        .shows("[exact]")
        .shows("Exact solver: ")
        .press("Esc")
        .shows("Super-matchings");
}

#[test]
fn tables_sort_and_filter_and_the_choice_follows() {
    let mut session = on_own_schedule();
    session
        .press("4")
        .shows("▸alarm")
        .press("j")
        .shows("▸video")
        .press("s")
        .shows("by name")
        .shows("▸video");
    session
        .press("5")
        .shows("Queues · video")
        .press("4 + S")
        .shows("by name, reversed")
        .shows("▸video");
    session
        .press("/")
        .write("ALA")
        .press("Enter")
        .lacks("▸video")
        .shows("▸alarm");
    session
        .press("/")
        .write("nobody")
        .press("Enter")
        .shows("No flow matches")
        .press("Esc")
        .shows("video");
}

#[test]
fn the_mouse_chooses_tabs_rows_and_places_in_the_text() {
    let mut session = on_own_schedule();
    session
        .click("Links")
        .click("d›c")
        .shows("▸ d›c")
        .click("Edit")
        .click("# the roof")
        .write("#");
    assert!(session.text().contains("## the roof"));
}

#[test]
fn plain_terminals_get_no_colour_and_no_unicode() {
    let mut session = Session::new(&NETWORK.replace("video", "vidéo 東京"));
    session.app.state.look = Look {
        ascii: true,
        colour: false,
    };
    for key in "1 2 3 4 5 6 7 8 c ?".split(' ') {
        let buffer = session.press(key).draw();
        for cell in &buffer.content {
            assert!(cell.symbol().is_ascii());
            assert_eq!(cell.fg, Color::Reset);
            assert_eq!(cell.bg, Color::Reset);
        }
    }
}

#[test]
fn names_stay_text_and_wide_ones_line_up() {
    let text = NETWORK
        .replace("video", "東京カメラ")
        .replace("alarm", "\"a\\e[2J\\a\"")
        .replace("roof", "\u{202e}\u{85}");
    let mut session = Session::new(&text);
    for key in "1 2 3 4 5 6 7 8 c a".split(' ') {
        let screen = session.press(key).screen();
        for line in screen.lines() {
            assert!(!line.contains(char::is_control), "{screen}");
            assert!(!line.contains('\u{202e}'), "{screen}");
            if line.starts_with(['┃', '│']) {
                assert_eq!(line.width(), 100, "{screen}");
            }
        }
    }
    session
        .press("Esc 4")
        .shows("a\\u{1b}[2J")
        .shows("東京カメラ");
}

#[test]
fn an_error_keeps_the_last_plan_marked_stale() {
    let mut session = on_own_schedule();
    session
        .press("L End Backspace")
        .shows("STALE")
        .lacks("GUARANTEED")
        .shows("Errors")
        .shows(" 9/10");
    session
        .press("Esc")
        .shows("! untitled:12:")
        .press("+")
        .shows("Mend the text first")
        .press("W")
        .shows("stale");
    session.press("u").shows("GUARANTEED");
}

#[test]
fn errors_are_marked_and_visited_in_turn() {
    let mut session = Session::new(
        &NETWORK
            .replace("rate: 9", "rate: fast")
            .replace("rate: 1", "rate: 0"),
    );
    session
        .shows("ERROR")
        .shows("10:41 rate `fast` is not a number");
    session
        .press("F8")
        .shows("line 10 of 13, column 41")
        .shows("!10")
        .shows("!11");
    session
        .press("F8")
        .shows("line 11 of 13")
        .press("F8")
        .shows("line 10 of 13");
}

#[test]
fn a_verdict_is_never_shown_for_another_text() {
    let mut session = Session::new(NETWORK);
    session.press("e");
    session.send(Event::Input(Input::Paste("frame: 9\n".into())));
    let (_, read) = session.tasks.pop_front().unwrap();
    session.run(read);
    let overtaken = std::mem::take(&mut session.tasks);
    session.send(Event::Input(Input::Paste("interference: total\n".into())));
    for (_, task) in overtaken {
        session.run(task);
    }
    session
        .shows("PLANNING")
        .lacks("GUARANTEED")
        .finish()
        .shows("GUARANTEED");
}

#[test]
fn a_panic_in_a_planner_is_an_error_and_editing_goes_on() {
    let mut session = Session::new(NETWORK);
    session.send(key("R"));
    session.tasks.clear();
    session.send(Event::Crashed(
        Lane::Plan(Origin::Default),
        "index out of bounds".into(),
    ));
    session
        .shows("ERROR")
        .lacks("GUARANTEED")
        .shows("index out of bounds");
    session
        .press("]")
        .shows("GUARANTEED")
        .lacks("index out of bounds");
}

#[test]
fn nothing_ticks_while_paused_or_out_of_sight() {
    let mut session = Session::new(NETWORK);
    assert!(session.app.tick_interval().is_some());
    assert!(session.press("8").app.tick_interval().is_none());
    assert!(session.press("1 Space").app.tick_interval().is_none());
}

#[test]
fn no_key_is_bound_twice() {
    let mut all = Vec::new();
    for binding in keys::bindings() {
        for (name, _) in binding.keys {
            all.push(format!("{name} {:?}", binding.works));
        }
    }
    all.sort();
    assert_eq!(all.array_windows().find(|[one, other]| one == other), None);
}

#[test]
fn the_manual_has_the_key_table() {
    let mut expected = String::new();
    for (section, bindings) in TABLE {
        expected += &format!("### {section}\n\n| keys | action |\n|---|---|\n");
        for binding in *bindings {
            expected += &format!(
                "| `{}` | {} |\n",
                binding.label().replace(' ', "` `"),
                binding.help
            );
        }
        expected.push('\n');
    }
    let manual = include_str!("../../../docs/console.md").replace("\r\n", "\n");
    assert!(
        manual.contains(expected.trim_end()),
        "docs/console.md should have:\n\n{expected}"
    );
}
