//! How tables share their width, and mark risk.

use super::*;

/// Flows over one link, whose names differ only at the end.
fn sensors(flows: usize) -> Session {
    let mut text = "capacity: 1000\nlinks: [[building-7-floor-2, building-7-floor-3]]\n\
                    schedule: [[building-7-floor-2 -> building-7-floor-3]]\nflows:\n"
        .to_owned();
    for number in 1..=flows {
        text += &format!(
            "  - {{name: building-7-floor-2-sensor-{number}, from: building-7-floor-2, \
             to: building-7-floor-3, rate: 1, deadline: {}}}\n",
            number + 1
        );
    }
    let mut session = Session::new(&text);
    session.size = Rect::new(0, 0, 80, 24);
    session
}

#[test]
fn long_names_differ_in_a_narrow_table() {
    let mut session = sensors(13);
    session
        .press("1 G")
        .shows("2-sensor-12 ")
        .shows("2-sensor-13 ");
    let screen = session.press("4").screen();
    for number in [12, 13] {
        let has_number = |line: &&str| line.contains(&format!("sensor-{number} "));
        let row = screen.lines().find(has_number).expect(&screen);
        assert!(
            row.contains("2›") && row.trim_end_matches([' ', '┃']).ends_with('3'),
            "{row}"
        );
    }
}

#[test]
fn columns_keep_still_while_a_long_table_scrolls() {
    let mut session = sensors(150);
    let heading = |session: &mut Session| {
        let screen = session.screen();
        let line = screen.lines().find(|line| line.contains("deadline  "));
        line.expect(&screen).to_owned()
    };
    let first = heading(session.press("4"));
    for key in ["PgDn", "PgDn", "G"] {
        assert_eq!(heading(session.press(key)), first);
    }
}

#[test]
fn routes_come_before_widths_and_both_are_whole_where_there_is_room() {
    // Each hop has every other slot, so its slice is 2.
    let stops: Vec<String> = (1..=13).map(|stop| format!("n{stop}")).collect();
    let links: Vec<String> = stops.windows(2).map(|ends| format!("{ends:?}")).collect();
    let mut session = Session::new(&format!(
        "capacity: 100\nlinks: [{}]\n\
         flows: [{{name: f, from: n1, to: n13, rate: 1, deadline: 99}}]",
        links.join(", ")
    ));
    session.size = Rect::new(0, 0, 80, 24);
    session
        .press("4")
        .shows("2 2 2…  n1›n2›n3›")
        .shows("›…›n13");
    session.size = Rect::new(0, 0, 200, 50);
    session.shows(&["2"; 12].join(" ")).shows(&stops.join("›"));
}

#[test]
fn no_margin_and_a_nearly_full_link_are_marked_in_ascii_too() {
    // The alarm takes 9 slots, and the video has 24 of each link's 25 packets.
    let text = NETWORK
        .replace("rate: 1, deadline: 10", "rate: 1, deadline: 9")
        .replace("capacity: 100", "capacity: 25");
    let mut session = Session::new(&text);
    while session.app.state.plans.shown != Origin::Own {
        session.press("m");
    }
    session.size = Rect::new(0, 0, 132, 40);
    session
        .shows("▲ 9/9")
        .lacks("▲ 5/10")
        .shows("▲96%")
        .lacks("▲32%");
    session.app.state.look.ascii = true;
    session.press("4").shows("^ 0").press("3").shows("^96%");
}

#[test]
fn under_cells_a_flow_shows_its_offset_and_reliability() {
    let mut session = Session::new(
        "service: cells\nlinks: [{from: a, to: b, pdr: 0.5}]\n\
         flows: [{name: f, from: a, to: b, period: 20, deadline: 9, offset: 17, reliability: 0.7}]",
    );
    session.size = Rect::new(0, 0, 200, 50);
    for view in ["1", "4"] {
        session
            .press(view)
            .shows("arrives  needs  offset")
            .shows("75%    70%      17");
    }
}
