use fastrand::Rng;

use crate::bounds::rate_scale_limit;
use crate::model::{Network, Rational, Stop, testing};
use crate::planner::{Control, Options, Outcome, Verdict, solve};
use crate::routing::planted;

fn quick() -> Options {
    Options {
        effort: 0.01,
        ways_out: false,
        ..Options::default()
    }
}

fn plan(network: &Network, options: &Options) -> Outcome {
    solve(network, options, &Control::default())
}

#[test]
fn a_case_built_on_detours_is_never_impossible_and_mostly_planned() {
    let options = Options {
        first: true,
        effort: 0.1,
        ..quick()
    };
    let mut planned = 0;
    for seed in 0..100 {
        let network = planted::on_detours(&mut Rng::with_seed(seed));
        let limit = rate_scale_limit(&network, &Stop::default()).unwrap();
        assert!(limit.upper >= Rational::ONE, "seed {seed}");
        match plan(&network, &options).verdict {
            Verdict::Guaranteed(_) => planned += 1,
            Verdict::NotFound { .. } => {}
            other => panic!("seed {seed}: {}", other.name()),
        }
    }
    assert!(planned >= 85, "{planned}");
}

#[test]
fn planned_routes_are_never_worse_than_the_shortest_and_repeat() {
    let mut compared = 0;
    for seed in 0..40 {
        let free = planted::freed(testing::random_network(&mut Rng::with_seed(seed)));
        let shortest = plan(&free.with_routes_fixed(), &quick());
        let Some(shortest) = shortest.verdict.guaranteed() else {
            continue;
        };
        let [first, second] = [(); 2].map(|()| plan(&free, &quick()).verdict);
        let chosen = first.guaranteed().unwrap();
        assert!(
            chosen.total_width() <= shortest.total_width(),
            "seed {seed}"
        );
        assert_eq!(chosen.saved(), second.guaranteed().unwrap().saved());
        compared += 1;
    }
    assert!(compared >= 20, "{compared}");
}

#[test]
fn a_replan_moves_only_the_flow_that_no_longer_fits() {
    // Sources 0 to 3 reach sinks 6 to 9 through relay 4 or 5. A flow takes twice its rate of one.
    let mut edges = Vec::new();
    for end in [0, 1, 2, 3, 6, 7, 8, 9] {
        edges.extend([(end, 4), (end, 5)]);
    }
    let mut network = testing::network(&edges, 100);
    for source in 0..4 {
        testing::add_flow(&mut network, source, source + 6, 10, 200);
    }
    let on_one_relay = plan(&network, &quick());
    let from = Some(on_one_relay.verdict.guaranteed().unwrap().saved());
    let options = Options { from, ..quick() };
    let moved = |network: &Network| plan(network, &options).changes.unwrap().routes;

    let mut network = planted::freed(network);
    assert_eq!(moved(&network), 0);
    network.flows[0].source.rate = 25.into();
    assert_eq!(moved(&network), 1);
}
