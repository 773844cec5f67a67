//! What the default planner offers where it has no plan.

use super::support::{GRID, at_effort, plan, quick};
use crate::config;
use crate::model::testing::*;
use crate::model::{Flow, LinkId, Network, Rational, Source};
use crate::planner::{Control, Options, Outcome, Relief, WayOut, headroom};
use crate::queues::verify;
use crate::report;

const OVERLOADED: &str = include_str!("../../../../configs/overloaded.yaml");

fn plan_with_ways_out(network: &Network, effort: f64) -> Outcome {
    let options = Options {
        ways_out: true,
        ..at_effort(effort)
    };
    plan(network, options)
}

#[test]
fn each_way_out_is_small_and_is_planned_afresh() {
    let network = config::load(OVERLOADED, "overloaded").unwrap();
    let outcome = plan(&network, Options::default());
    assert_eq!(outcome.verdict.name(), "impossible");
    let [lower, drop, scale] = &outcome.ways_out[..] else {
        panic!("{:?}", outcome.ways_out)
    };
    let Relief::ScaleRates(factor) = &scale.relief else {
        panic!("{:?}", scale.relief)
    };
    // The alarm keeps its eighth of the slots, which leaves 0.875 for the rest.
    assert!((0.84..=0.875).contains(&factor.to_f64()), "{factor}");
    let Relief::LowerRates(rates) = &lower.relief else {
        panic!("{:?}", lower.relief)
    };
    // With 60% for the video, that leaves 27.5% for the backup.
    assert_eq!(network.flows[rates[0].0].name, "backup");
    assert!((2.3..=2.75).contains(&rates[0].1.to_f64()), "{rates:?}");
    assert_eq!(
        report::relief(&network, &drop.relief),
        "drop 1 flow: backup"
    );
    for way in &outcome.ways_out {
        let options = Options {
            first: true,
            ..Options::default()
        };
        let afresh = plan(&way.relief.applied_to(&network), options);
        assert_eq!(afresh.verdict.name(), "guaranteed");
    }
}

#[test]
fn a_near_miss_names_its_late_flows_and_can_drop_some() {
    let text = GRID
        .replace("deadline: 60", "deadline: 12")
        .replace("capacity: 40", "capacity: 400");
    let network = config::load(&text, "grid").unwrap();
    let outcome = plan_with_ways_out(&network, 0.02);
    let reasons = report::reasons(&outcome);
    assert_eq!(reasons[0].kind, "budget");
    assert_eq!(reasons[1].kind, "late");
    let drops_some =
        |way: &WayOut| matches!(&way.relief, Relief::DropFlows(dropped) if dropped.len() < 16);
    assert!(outcome.ways_out.iter().any(drops_some));
}

#[test]
fn a_widespread_overload_is_relieved_by_dropping_the_low_priorities() {
    const LINKS: usize = 1500;
    let edges: Vec<_> = (0..LINKS).map(|pair| (2 * pair, 2 * pair + 1)).collect();
    let mut network = network(&edges, 10);
    for edge in 0..LINKS {
        for priority in [0, 1] {
            let name = network.flows.len().to_string();
            let route = vec![LinkId::new(2 * edge)];
            let ends = network.route_ends(&route);
            network.flows.push(Flow {
                priority,
                ..Flow::new(name, ends, route, Source::fluid(6.into()), 9)
            });
        }
    }
    let ways = plan_with_ways_out(&network, 0.01).ways_out;
    let low_priorities = network.flow_ids().step_by(2).collect();
    assert_eq!(ways[0].relief, Relief::DropFlows(low_priorities));
}

#[test]
fn deadlines_are_raised_where_they_are_the_trouble() {
    let raises_deadlines = |way: &&WayOut| matches!(way.relief, Relief::RaiseDeadlines(_));
    for network in [star(&[2, 2, 2]), star(&[2, 3, 100]), two_hop_example(4)] {
        let outcome = plan_with_ways_out(&network, 0.1);
        let way = outcome.ways_out.iter().find(raises_deadlines).unwrap();
        let raised = way.relief.applied_to(&network);
        assert!(verify(&raised, way.plan.proposal()).is_ok());
        let flows = raised.flows.iter().zip(&network.flows);
        let added: u64 = flows.map(|(new, old)| new.deadline - old.deadline).sum();
        assert!(added <= 4, "{:?}", way.relief);
    }
}

#[test]
fn no_scale_helps_a_link_with_less_than_a_packet_for_each_flow() {
    let mut network = line(1, 1);
    network.whole_packets = true;
    for _ in 0..2 {
        add_flow(&mut network, 0, 1, Rational::ratio(1, 10), 10);
    }
    let ways = plan(&network, Options::default()).ways_out;
    let reliefs: Vec<_> = ways.into_iter().map(|way| way.relief).collect();
    let [Relief::UseCells, Relief::DropFlows(dropped)] = &reliefs[..] else {
        panic!("{reliefs:?}")
    };
    assert_eq!(dropped.len(), 1);
    let room = headroom(&network, None, &quick(), &Control::default());
    assert_eq!(room.rate.limit, None);
}
