//! Plans of cells: tries, reliability, owners and played packets.

use super::*;
use crate::console::panes::View;

/// `level` delivers (1 − 0.5³) × 1 = 87.5%. If it just misses slot 1, it leaves in slots 11 to 13
/// and 15, which takes 14 slots. `valve` has two tries at 0.9, which deliver 99%.
pub const CELLS: &str = "\
service: cells
frame: 10
reserved_slots: [0]
reliability: 0.8
nodes: {mote: {x: 0, y: 0}, relay: {x: 2, y: 1}, gw: {x: 4, y: 0}, pump: {x: 2, y: -1}}
links:
  - {from: mote, to: relay, pdr: 0.5}
  - [relay, gw]
  - {from: gw, to: pump, pdr: 0.9}
flows:
  - {name: level, from: mote, to: gw, period: 10, deadline: 15, trips: [[[1, 2, 3], [5]]]}
  - {name: valve, from: gw, to: pump, period: 20, deadline: 12, offset: 2, reliability: 0.95,
     trips: [[[2, 3]]]}
";

/// The fewest hops lose nine tries in ten, so only the way round can deliver 99%.
const DETOUR: &str = "\
service: cells
routing: planned
reliability: 0.99
links: [{from: a, to: c, pdr: 0.1}, [a, b], [b, c], {from: a, to: d, pdr: 0.7}, [d, c]]
flows: [{name: level, from: a, to: c, period: 20, deadline: 40}]
";

/// On the file's own trips, so that a better planner changes no figure.
fn on_own_trips(text: &str) -> Session {
    let mut session = Session::new(text);
    session.press("m g").shows("[own schedule]");
    session
}

#[test]
fn each_view_of_cells() {
    let mut session = on_own_trips(CELLS);
    session.size = Rect::new(0, 0, 80, 24);
    session.send(Event::Tick(Duration::from_millis(4000)));
    let mut screens = Vec::new();
    for digit in 1..=View::TABS.len() {
        screens.push(session.press(&digit.to_string()).screen());
    }
    insta::assert_snapshot!("cells", screens.join("\n"));
}

#[test]
fn the_figures_are_those_worked_out_by_hand() {
    on_own_trips(CELLS)
        .shows("frame 10  cells 6")
        .shows("14/15")
        .shows("87%")
        .shows("mote›relay level #2  gw›pump valve")
        .shows("PTSS is about slices")
        .press("Enter")
        .shows("It arrives in slot 2 and, if it needs every try, takes 14 slots")
        .press("2 .")
        .shows("▒  a  a  a  ·")
        .shows("▒  │  b  b  ·")
        .press("6")
        .shows("do not apply to cells")
        .shows("99.6%, with 8 tries at each hop")
        .shows("3 1, each if no other hop lost any")
        .press("7")
        .shows("relay has a cell in 40% of the slots");
}

#[test]
fn ptss_and_the_exact_solver_are_not_run() {
    let mut session = Session::new(DETOUR);
    session
        .press("m")
        .shows("the only plan")
        .press("X")
        .shows("The exact solver is about slices")
        .press("c")
        .shows("cells a frame")
        .lacks("PTSS");
    assert_eq!(session.app.state.plans.sources().count(), 1);
}

#[test]
fn played_packets_keep_to_their_trips_and_are_lost_as_often_as_planned() {
    let mut session = on_own_trips(CELLS);
    session.press("5");
    let packets = session.app.state.findings.packets.latest().unwrap();
    assert_eq!(packets.all.len(), 2000);
    for (frames, packet) in (0..).zip(&packets.all) {
        let start = 10 * frames;
        let first = &packet.passages[0];
        assert_eq!(packet.arrival, start + 2);
        assert_eq!(
            first.tries,
            [start + 11, start + 12, start + 13][..first.tries.len()]
        );
        assert!(!first.is_lost || first.tries.len() == 3);
        assert_eq!(packet.delay(), (!first.is_lost).then_some(14));
    }
    // One in eight is lost, and a packet takes 0.75 retries. Each range is four deviations wide
    // on either side.
    let tally = packets.tally(u64::MAX);
    assert!((190..310).contains(&tally.lost), "{}", tally.lost);
    assert!((1350..1650).contains(&tally.retries), "{}", tally.retries);

    let lost = packets.all.iter().find(|packet| packet.delay().is_none());
    let slot = lost.unwrap().end();
    session.app.state.player.pause_at(slot);
    session
        .shows("lost 1 ")
        .shows("! lost at mote›relay, tries 3")
        .shows("××!")
        .press("w")
        .shows("took 14 slots");
}

#[test]
fn a_timed_flow_is_played_from_its_offset() {
    let mut session = on_own_trips(CELLS);
    session.press("5 n");
    let packets = session.app.state.findings.packets.latest().unwrap();
    for (periods, packet) in (0..).zip(&packets.all) {
        assert_eq!(packet.arrival, 2 + 20 * periods);
        assert_eq!(packet.passages[0].tries[0], packet.arrival);
    }
}

#[test]
fn trips_that_break_a_rule_are_shown_and_not_played() {
    on_own_trips(&CELLS.replace("[[[1, 2, 3], [5]]]", "[[[1, 2], [5]]]"))
        .shows("VIOLATED")
        .shows("1/2 flows")
        .shows("! 75%");
    on_own_trips(&CELLS.replace("period: 10", "period: 5"))
        .press("5")
        .shows("trips are too few")
        .press("w 4")
        .shows("trips are too few");
}

#[test]
fn what_ifs_change_a_period_a_reliability_and_a_pdr() {
    let mut session = on_own_trips(CELLS);
    session.press("r").write("20").press("Enter");
    session.press("%").write("0.9").press("Enter");
    session.shows("VIOLATED").shows("! 87%");
    session.press("3 g r").write("0.6").press("Enter");
    session.shows("GUARANTEED").press("4").shows("93.6%");
    let network = session.app.state.plans.network.clone().unwrap();
    let level = &network.flows[0];
    assert_eq!(level.source.period().unwrap().literal(), "20");
    assert_eq!(network.required_reliability(level).literal(), "0.9");
    assert_eq!(session.press("u u u").text(), CELLS);

    session.press("}").shows("level: reliability 0.8 → 0.");
    session.press("3 g -").shows("pdr 0.5 → 0.4");
    Session::new(NETWORK)
        .press("}")
        .shows("needs `service: cells`");
}

#[test]
fn a_new_flow_takes_a_period_a_reliability_and_an_offset() {
    let mut session = Session::new(DETOUR);
    session.press("a Tab Tab Tab").write("40");
    session.press("Tab Tab").write("0.9");
    session.press("Tab").write("auto").press("Enter");
    session.shows("2/2 flows");
    for words in ["period: 40", "reliability: 0.9,", "offset: auto"] {
        assert!(
            session.text().replace('}', ",").contains(words),
            "{}",
            session.text()
        );
    }
}

#[test]
fn every_pane_has_the_planned_route() {
    Session::new(DETOUR)
        .shows("•a›b")
        .lacks("•a›c")
        .press("4")
        .shows("a›b›c")
        .press("5")
        .shows("b›c")
        .press("6")
        .shows("level, on a›b›c")
        .press("3 g x")
        .shows("1 new route")
        .press("4")
        .shows("a›d›c");
}

#[test]
fn a_pin_of_slices_is_compared_with_cells() {
    let slices = "capacity: 1\nlinks: [[a, b]]\n\
                  flows: [{name: f, from: a, to: b, period: 9, deadline: 9}]";
    let mut session = Session::new(slices);
    session
        .press("4 p e")
        .write("service: cells")
        .press("Enter Esc");
    session
        .shows("slices → cells")
        .press("c")
        .shows("delay  cells");
    session.shows("delay  width");
}

#[test]
fn packets_are_simulated_with_their_losses() {
    on_own_trips(CELLS)
        .press("D")
        .shows("Delays on trips")
        .lacks("Cannot simulate");
}
