//! The list of routes.

use super::*;
use crate::console::state::{Dialog, RouteOption};

/// The direct link is too slow for the flow, and the ways round by `m` and by `n` are not.
const ROUND: &str = "\
routing: planned
capacity: 100
links: [{from: a, to: z, capacity: 10}, [a, m], [m, z], [a, n], [n, o], [o, z]]
flows:
  - {name: video, route: [a, m, z], rate: 30, deadline: 20}  # the camera
";

fn options(session: &Session) -> Vec<RouteOption> {
    match &session.app.state.dialog {
        Some(Dialog::Routes(list)) => list.options.clone(),
        _ => panic!("the list is not open"),
    }
}

#[test]
fn each_route_does_what_the_list_said() {
    let cells = ROUND
        .replace("routing: planned", "service: cells\nmax_tries: 2")
        .replace("capacity: 10}", "pdr: 0.1}")
        .replace("rate: 30", "period: 10");
    for (text, freed) in [(ROUND, "guaranteed"), (&cells, "impossible")] {
        let mut session = Session::new(text);
        let listed = options(session.press("t").shows("pinned now"));
        assert_eq!(session.press("Enter").text(), text);
        let expected = [
            (Some("amz"), "guaranteed"),
            (Some("az"), "impossible"),
            (Some("anoz"), "guaranteed"),
            (None, freed),
        ];
        assert_eq!(listed.len(), expected.len());
        for (index, (stops, verdict)) in expected.into_iter().enumerate().skip(1) {
            let option = &listed[index];
            let effect = option.effect.as_ref().unwrap();
            let joined = option.stops.as_ref().map(|stops| stops.concat());
            assert_eq!((joined.as_deref(), &*effect.verdict), (stops, verdict));

            session.press(&format!("t {}Enter", "j ".repeat(index)));
            let answer = session.app.state.answer().unwrap();
            assert_eq!(answer.verdict(), verdict);
            assert_eq!(answer.network.flows[0].route_is_given, stops.is_some());
            if answer.is_guaranteed() {
                assert_eq!(answer.saved, effect.plan);
            }
            assert!(session.text().ends_with("# the camera\n"));
            assert_eq!(session.press("u").text(), text);
        }
    }
}

#[test]
fn the_list_says_what_free_means_and_leaves_out_what_has_failed() {
    let mut session = Session::new(&ROUND.replace("planned", "shortest"));
    session.press("t").shows("fewest hops").press("Esc");
    session.press("3 /").write("n>o").press("Enter x 1 t");
    session.shows("a›m›z").lacks("a›n›o›z");
}

#[test]
fn while_a_flow_is_cut_off_the_verdicts_are_of_the_rest() {
    let spur = ROUND.replace("[o, z]", "[o, z], [z, y]")
        + "  - {name: far, route: [z, y], rate: 1, deadline: 20}\n";
    let mut session = Session::new(&spur);
    session.press("3 /").write("z>y").press("Enter x 4 /");
    session.write("video").press("Enter t");
    session
        .shows("    the rest: guaranteed")
        .lacks("  guaranteed");
}

#[test]
fn a_closed_list_takes_no_results() {
    let mut session = Session::new(ROUND);
    session.send(key("t"));
    session.shows("Looking for routes");
    session.send(key("Esc"));
    session.finish().lacks("Route of");
}
