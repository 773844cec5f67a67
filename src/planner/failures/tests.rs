use std::sync::Mutex;

use fastrand::Rng;

use super::*;
use crate::config::{self, FailureNames};
use crate::model::{Failure, Network, testing};
use crate::planner::{Control, Options, Relief};

/// Each side can carry one of the two flows: a relay needs 2 × 3/10 of its slots for each.
const DIAMOND: &str = "
capacity: 10
links: [[s, u], [u, t], [s, v], [v, t], [u, v], [t, leaf]]
flows:
  - {name: upper, route: [s, u, t], rate: 3, deadline: 20, priority: 2}
  - {name: lower, route: [s, v, t], rate: 3, deadline: 20, priority: 1}
  - {name: far, from: leaf, to: t, rate: 1, deadline: 20, priority: 5}
";

fn load(text: &str) -> Network {
    config::load(text, "").unwrap()
}

fn node(name: &str) -> Failure {
    Failure::Node(name.into())
}

fn link(one: &str, other: &str) -> Failure {
    Failure::Link([one.into(), other.into()])
}

fn surveyed(network: &Network, control: &Control) -> Survey {
    let options = Options::default();
    let intact = || plan_in_use(network, &options, &Control::default());
    survey(network, intact, &options, control, &|_| {})
}

fn impact<'a>(survey: &'a Survey, failure: &Failure) -> &'a Impact {
    let mut impacts = survey.impacts.iter();
    impacts.find(|impact| impact.failure == *failure).unwrap()
}

/// By the closure of the links that are up, with no search.
fn cut_off_plainly(network: &Network, failure: &Failure) -> Vec<String> {
    let mut cut_off = Vec::new();
    for flow in &network.flows {
        let [from, to] = flow.ends;
        let mut is_reached = vec![false; network.nodes.len()];
        is_reached[from] = true;
        for _ in &network.nodes {
            for (id, link) in network.link_ids().zip(&network.links) {
                let names = network.end_names(id);
                let is_named = |name: &String| names.contains(&name.as_str());
                let is_down = match failure {
                    Failure::Node(node) => is_named(node),
                    Failure::Link(ends) | Failure::Direction(ends) => ends.iter().all(is_named),
                };
                is_reached[link.to] |= is_reached[link.from] && link.enabled && !is_down;
            }
        }
        if !is_reached[to] {
            cut_off.push(flow.name.clone());
        }
    }
    cut_off
}

#[test]
fn cuts_agree_with_the_closure_of_the_links() {
    let options = Options {
        effort: 0.001,
        ..Options::default()
    };
    let control = Control::default();
    for seed in 0..25 {
        let network = testing::random_network(&mut Rng::with_seed(seed));
        let heard = Mutex::new(0);
        let intact = || plan_in_use(&network, &options, &control);
        let hear = |_: &Impact| *heard.lock().unwrap() += 1;
        let survey = survey(&network, intact, &options, &control, &hear);
        assert_eq!(heard.into_inner().unwrap(), survey.impacts.len());
        assert!(
            survey
                .impacts
                .is_sorted_by_key(|one| -(one.flows_lost() as i64))
        );
        for impact in &survey.impacts {
            let expected = cut_off_plainly(&network, &impact.failure);
            assert_eq!(impact.cut_off, Some(expected), "seed {seed}");
        }
        let most = survey.impacts.iter().map(|one| one.cut_off().len()).max();
        let (failure, flows) = worst_cut(&network, &control.stop).unwrap();
        assert_eq!(Some(flows), most, "seed {seed}");
        assert_eq!(cut_off_plainly(&network, &failure).len(), flows);
    }
}

#[test]
fn the_lowest_priority_goes_even_if_its_route_still_works() {
    for routing in ["shortest", "planned"] {
        let network = load(&format!("routing: {routing}{DIAMOND}"));
        let survey = surveyed(&network, &Control::default());
        assert_eq!(survey.impacts[0].failure, node("t"));

        let upper_relay = impact(&survey, &node("u"));
        assert_eq!(upper_relay.verdict(), Some(RestVerdict::Impossible));
        assert_eq!(upper_relay.rerouted(), ["upper"]);
        assert_eq!(upper_relay.dropped(), ["lower"]);

        let lower_relay = impact(&survey, &node("v"));
        assert!(lower_relay.rerouted().is_empty());
        assert_eq!(lower_relay.dropped(), ["lower"]);

        let leaf = impact(&survey, &link("t", "leaf"));
        assert_eq!(leaf.cut_off(), ["far"]);
        assert_eq!(leaf.verdict(), Some(RestVerdict::Guaranteed));
        assert_eq!(leaf.changes().unwrap().added, 0);
        assert!(impact(&survey, &link("u", "v")).is_harmless());
    }
}

#[test]
fn cells_keep_their_trips_where_flows_are_only_cut_off() {
    for routing in ["shortest", "planned"] {
        let network = load(&format!(
            "
service: cells
routing: {routing}
links: [[a, gw], [b, gw], [c, a], [c, b], [d, a]]
flows:
  - {{name: two-ways, route: [c, a, gw], period: 20, deadline: 30}}
  - {{name: one-way, from: d, to: gw, period: 20, deadline: 30}}
"
        ));
        let survey = surveyed(&network, &Control::default());
        let relay = impact(&survey, &node("a"));
        assert_eq!(relay.cut_off(), ["one-way"]);
        assert_eq!(relay.rerouted(), ["two-ways"]);
        assert_eq!(relay.verdict(), Some(RestVerdict::Guaranteed));

        let plan = survey.intact.verdict.guaranteed().unwrap();
        let trips = plan.trips(network.flow_named("one-way").unwrap()).unwrap();
        let changes = impact(&survey, &node("d")).changes().unwrap();
        assert_eq!((changes.added, changes.removed), (0, 2 * trips.trips.len()));
    }
}

#[test]
fn a_stopped_survey_claims_only_what_costs_nothing() {
    let control = Control::default();
    control.stop.cancel();
    let survey = surveyed(&load(DIAMOND), &control);
    assert!(survey.cut_short);
    for impact in &survey.impacts {
        let is_idle = impact.failure == link("u", "v");
        assert_eq!(impact.verdict().is_some(), is_idle, "{}", impact.failure);
        assert_eq!(impact.cut_off.is_some(), is_idle);
    }
}

#[test]
fn failures_add_up_and_the_way_out_drops_what_it_must() {
    let rest = load(DIAMOND).after(&[node("leaf")]).after(&[node("u")]);
    let outcome = solve(&rest, &Options::default(), &Control::default());
    assert_eq!(outcome.verdict.name(), "impossible");
    let lost = ["lower", "far"].map(|name| outcome.network.flow_named(name).unwrap());
    assert_eq!(outcome.ways_out[0].relief, Relief::DropFlows(lost.into()));

    let served = outcome.ways_out[0].plan.network();
    let outage = served.outage.as_ref().unwrap();
    assert_eq!(outage.cut_off, ["far"]);
    assert_eq!(outage.dropped(&served.flows), ["lower"]);
    assert_eq!(served.route_names(&served.flows[0].route), ["s", "v", "t"]);
}

#[test]
fn names_are_read_whatever_they_hold() {
    let network = load(
        "
capacity: 1
links: [[a, b], [mast-n, quay], ['a - b', c], [a, 'b - c'], [a, 'x->y']]
flows: []
",
    );
    let names = FailureNames::new(&network);
    for text in [
        "quay - mast-n",
        "quay-mast-n",
        "[quay, mast-n]",
        "quay<->mast-n",
    ] {
        assert_eq!(names.read(text), Ok(link("quay", "mast-n")));
    }
    let one_way = Failure::Direction(["x->y".into(), "a".into()]);
    assert_eq!(names.read("x->y -> a"), Ok(one_way));
    assert_eq!(names.read("a - b"), Ok(node("a - b")));
    for failure in [link("a", "b"), link("a - b", "c"), link("a", "b - c")] {
        assert_eq!(names.read(&names.write(&failure)), Ok(failure));
    }
    for (text, complaint) in [
        ("a - b - c", "either of two links"),
        ("mast-m", "did you mean `mast-n`"),
        ("mast-n - quai", "did you mean `quay`"),
        ("a - quay", "no link `a - quay`"),
    ] {
        let error = names.read(text).unwrap_err();
        assert!(error.contains(complaint), "{error}");
    }
}
