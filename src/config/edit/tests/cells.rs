//! Edits of files with `service: cells`.

use super::{ANCHORED, BLOCK, ends, flow, read, set};
use crate::config::edit::{
    Amount, Entry, Quantity, as_cells, switch_flows, switch_link, with_plan, with_reliabilities,
};
use crate::model::{FlowId, Rational, Stop, Trips};
use crate::planner::check_own;
use crate::queues::{Proposal, verify};

const TRIANGLE: &str = "\
service: cells
routing: planned
reliability: 99%  # all
links:
  - {from: a, to: b, pdr: 0.9}
  - [b, c]
  - {from: a, to: c, pdr: 12%}
flows:
  - {name: up, from: a, to: c, period: 6, deadline: 3, offset: auto}
  - name: down
    route: [c, b]
    period: 6
    deadline: 6
";

fn passes_check(text: &str) -> bool {
    let outcome = check_own(&read(text), &Stop::default()).unwrap();
    outcome.verdict.guaranteed().is_some()
}

/// `up` goes by way of b, which is not its shortest path, and runs past the end of the frame.
fn planned() -> String {
    let network = read(TRIANGLE);
    let by_b = read(&TRIANGLE.replace("from: a, to: c, period", "route: [a, b, c], period"));
    let trips = [(Some(4), vec![vec![4, 5], vec![6]]), (None, vec![vec![2]])];
    let trips = trips.map(|(offset, trip)| Trips {
        offset,
        trips: vec![trip],
    });
    let plan = verify(&network, Proposal::of_trips(6, by_b.routes(), trips.into())).unwrap();
    with_plan(TRIANGLE, &network, &plan).unwrap()
}

#[test]
fn a_written_plan_passes_check() {
    let text = planned();
    assert!(
        text.contains("offset: 4, route: [a, b, c], trips: [[[4, 5], [6]]]}"),
        "{text}"
    );
    assert!(text.contains("deadline: 6\n    trips: [[[2]]]\n"), "{text}");
    assert!(passes_check(&text));
}

#[test]
fn the_schedule_follows_a_flow_that_goes_and_comes_back() {
    let text = planned();
    let off = switch_flows(&text, ["down"], false).unwrap();
    assert!(passes_check(&off) && !off.contains("c -> b"), "{off}");
    assert_eq!(switch_flows(&off, ["down"], true).unwrap(), text);
}

#[test]
fn trips_go_with_their_route() {
    let text = planned();
    let (cut, detours) = switch_link(&text, &read(&text), &ends("a", "b"), false).unwrap();
    assert_eq!(detours.rerouted, ["up"]);
    assert!(
        cut.contains("route: [a, c]}") && cut.contains("trips: [[[2]]]"),
        "{cut}"
    );
    assert!(!cut.contains("a -> b") && cut.contains("c -> b"), "{cut}");
}

#[test]
fn chances_step_and_keep_their_style() {
    use Amount::{Down, Typed, Up};
    use Quantity::{Pdr, Reliability};
    let link = |from, to| Entry::Link(ends(from, to));
    for (entry, quantity, amount, old, new) in [
        (
            flow("up"),
            Reliability,
            Up,
            "auto}",
            "auto, reliability: 99.5%}",
        ),
        (
            flow("up"),
            Reliability,
            Down,
            "auto}",
            "auto, reliability: 98%}",
        ),
        (
            flow("up"),
            Reliability,
            Typed("97%".into()),
            "auto}",
            "auto, reliability: 97%}",
        ),
        (
            flow("up"),
            Reliability,
            Typed("0.9".into()),
            "auto}",
            "auto, reliability: 0.9}",
        ),
        (link("b", "a"), Pdr, Up, "0.9", "0.95"),
        (link("a", "c"), Pdr, Down, "12%", "10%"),
        (
            link("b", "c"),
            Pdr,
            Down,
            "[b, c]",
            "{from: b, to: c, pdr: 0.95}",
        ),
    ] {
        let changed = set(TRIANGLE, &entry, quantity, amount).unwrap();
        assert_eq!(changed, TRIANGLE.replace(old, new));
    }
    assert!(set(TRIANGLE, &link("a", "b"), Pdr, Typed("80".into())).is_err());
}

#[test]
fn a_chance_does_not_spread_through_an_anchor() {
    let text = as_cells(ANCHORED).unwrap();
    let lower = [(FlowId::new(0), Rational::ratio(9, 10))];
    let network = read(&with_reliabilities(&text, &read(&text), &lower).unwrap());
    let required = [0, 1].map(|flow| network.required_reliability(&network.flows[flow]).literal());
    assert_eq!(required, ["0.9", "0.999"]);

    let lossy = set(
        &text,
        &Entry::Link(ends("b", "c")),
        Quantity::Pdr,
        Amount::Down,
    )
    .unwrap();
    let links = read(&lossy).links;
    assert_eq!(
        [2, 4].map(|link| links[link].losses.pdr().literal()),
        ["0.95", "1"]
    );
}

#[test]
fn cells_take_the_place_of_the_schedule() {
    let text = as_cells(&BLOCK.replace("  slices:\n  - 36\n  - 36\n", "")).unwrap();
    assert!(
        text.starts_with("service: cells\ncapacity: 100\n"),
        "{text}"
    );
    assert!(text.contains("# measured"), "{text}");
    assert_eq!(read(&text).schedule, None);
    assert_eq!(as_cells(&text).unwrap(), text);
}
