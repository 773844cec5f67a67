use fastrand::Rng;

use crate::model::testing::*;
use crate::model::{Flow, FrameLimit, LinkId, Network, Rational, Stop};
use crate::planner::*;
use crate::queues::{Proposal, verify};

fn quick() -> Options {
    Options {
        effort: 0.01,
        ways_out: false,
        ..Options::default()
    }
}

fn plan(network: &Network, options: Options) -> Outcome {
    solve(network, &options, &Control::default())
}

/// A random network under random limits, whose deadlines and capacities a random schedule only just
/// meets.
fn built_around_a_plan(seed: u64) -> Network {
    let rng = &mut Rng::with_seed(seed);
    let mut network = Network {
        whole_packets: rng.u8(..4) == 0,
        ..random_network(rng)
    };
    network
        .flows
        .iter_mut()
        .for_each(|flow| flow.deadline = 10_000);
    network
        .links
        .iter_mut()
        .for_each(|link| link.capacity = 10_000.into());
    let schedule = random_schedule(&network, rng);
    let slices = sizing::by_greatest_gap(&network, &schedule.activations(network.links.len()));
    let known = verify(
        &network,
        Proposal {
            schedule,
            slices,
            channels: None,
        },
    )
    .unwrap();
    network
        .flow_ids()
        .for_each(|flow| network.flows[flow].deadline = known.worst_delay(flow).unwrap());
    network
        .used_links()
        .into_iter()
        .for_each(|link| network.links[link].capacity = known.reserved(link).clone());
    network.frame = [
        FrameLimit::Any,
        FrameLimit::AtMost(known.frame()),
        FrameLimit::Exactly(known.frame()),
    ][rng.usize(..3)];
    network.channels = rng.bool().then(|| known.channels().needed());
    network
}

#[test]
fn a_case_built_around_a_plan_is_never_impossible_and_its_plan_passes_the_plain_replay() {
    let mut planned = 0;
    for seed in 0..120 {
        let network = built_around_a_plan(seed);
        let outcome = plan(&network, quick());
        assert_ne!(
            outcome.verdict.name(),
            "impossible",
            "seed {seed}: {:?}",
            outcome.verdict.reasons()
        );
        let Some(found) = outcome.verdict.guaranteed() else {
            continue;
        };
        planned += 1;
        assert!(
            outcome.width_bound.as_ref().unwrap() <= found.total_width(),
            "seed {seed}"
        );
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let delay = replayed_delay(found.schedule(), flow, found.slices(id));
            assert!(
                delay == found.worst_delay(id) && delay <= Some(flow.deadline),
                "seed {seed}"
            );
        }
        for slot in found.schedule().slots() {
            assert!(slot.iter().all(|&one| {
                slot.iter()
                    .all(|&other| one == other || !interfere(&network, one, other))
            }));
        }
    }
    assert!(planned >= 115, "{planned}");
}

#[test]
fn it_is_never_worse_than_ptss() {
    for seed in 0..60 {
        let network = random_network(&mut Rng::with_seed(seed));
        if let Some(published) = plan(
            &network,
            Options {
                method: Method::Ptss,
                ..quick()
            },
        )
        .verdict
        .guaranteed()
        {
            let outcome = plan(
                &network,
                Options {
                    effort: 0.001,
                    ..quick()
                },
            );
            assert!(
                outcome.verdict.guaranteed().unwrap().total_width() <= published.total_width(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn it_reaches_the_optima_of_section_2_2() {
    for (deadline, least) in [(10, 64), (9, 64), (8, 66), (5, 80)] {
        let network = Network {
            frame: FrameLimit::AtMost(8),
            ..two_hop_example(deadline)
        };
        let outcome = plan(
            &network,
            Options {
                effort: 0.2,
                ..quick()
            },
        );
        assert_eq!(
            *outcome.verdict.guaranteed().unwrap().total_width(),
            least.into(),
            "deadline {deadline}"
        );
    }
}

#[test]
fn the_margin_goal_reaches_the_least_delay() {
    // Both flows can take 5 slots, and no schedule gives both 4.
    let network = two_hop_example(20);
    let outcome = plan(
        &network,
        Options {
            goal: Goal::Margin,
            effort: 0.2,
            ..quick()
        },
    );
    assert_eq!(
        network
            .flow_ids()
            .filter_map(|flow| outcome.verdict.plan()?.margin(&network, flow))
            .min(),
        Some(15)
    );
}

#[test]
fn an_urgent_flow_gets_more_than_its_share_by_rate() {
    // The link gets 3 of the 8 slots. Gaps of 3, 3 and 2 need a width of 3 for this deadline, and
    // by rate it would be 2.8.
    let mut network = Network {
        frame: FrameLimit::Exactly(8),
        ..network(&[(0, 1), (2, 1)], 28)
    };
    add_flow(&mut network, 0, 1, 1, 3);
    add_flow(&mut network, 0, 1, 9, 100);
    add_flow(&mut network, 2, 1, 17, 100);
    let outcome = plan(
        &network,
        Options {
            first: true,
            effort: 1.0,
            ..quick()
        },
    );
    assert!(
        outcome
            .verdict
            .guaranteed()
            .unwrap()
            .slices(crate::model::FlowId::new(0))[0]
            >= Rational::from(3)
    );
}

#[test]
fn a_long_frame_of_prime_length_is_reached_from_a_short_cycle() {
    let text = include_str!("../../../configs/grid.yaml").replace("deadline: 60", "deadline: 18");
    let network = Network {
        frame: FrameLimit::Exactly(1009),
        ..crate::config::load(&text, "grid").unwrap()
    };
    assert_eq!(
        plan(
            &network,
            Options {
                first: true,
                effort: 0.3,
                ..quick()
            }
        )
        .verdict
        .plan()
        .unwrap()
        .frame(),
        1009
    );
}

#[test]
fn a_replan_keeps_a_schedule_that_still_serves_and_mends_one_that_does_not() {
    let mut network = Network {
        frame: FrameLimit::Exactly(24),
        ..star(&[24; 12])
    };
    let schedule = one_by_one(&[0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22].repeat(2));
    let slices = sizing::by_greatest_gap(&network, &schedule.activations(24));
    let before = verify(
        &network,
        Proposal {
            schedule,
            slices,
            channels: None,
        },
    )
    .unwrap()
    .saved(&network);
    let changed_slots = |network: &Network| {
        plan(
            network,
            Options {
                from: Some(before.clone()),
                effort: 1.0,
                ..quick()
            },
        )
        .changes
        .unwrap()
        .slots
    };

    network.flows[0].deadline = 12;
    assert_eq!(changed_slots(&network), 0);
    // Each of the two gaps of 12 needs one more activation.
    network.flows[0].deadline = 7;
    assert_eq!(changed_slots(&network), 2);
}

#[test]
fn each_way_out_is_small_and_is_planned_afresh() {
    let network = crate::config::load(
        include_str!("../../../configs/overloaded.yaml"),
        "overloaded",
    )
    .unwrap();
    let outcome = plan(&network, Options::default());
    assert_eq!(outcome.verdict.name(), "impossible");
    let [scale, drop] = &outcome.ways_out[..] else {
        panic!("{:?}", outcome.ways_out)
    };
    // The alarm keeps its eighth of the slots, which leaves 0.875 for the rest.
    assert!(
        matches!(&scale.relief, Relief::ScaleRates(scale) if (0.84..=0.875).contains(&scale.to_f64())),
        "{:?}",
        scale.relief
    );
    assert_eq!(drop.relief.describe(&network), "drop 1 flow: backup");
    for way in &outcome.ways_out {
        assert_eq!(
            plan(
                &way.relief.applied_to(&network),
                Options {
                    first: true,
                    ..Options::default()
                }
            )
            .verdict
            .name(),
            "guaranteed"
        );
    }
}

#[test]
fn a_near_miss_names_its_late_flows_and_can_drop_some() {
    let text = include_str!("../../../configs/grid.yaml").replace("deadline: 60", "deadline: 12");
    let network =
        crate::config::load(&text.replace("capacity: 40", "capacity: 400"), "grid").unwrap();
    let outcome = plan(
        &network,
        Options {
            effort: 0.02,
            ..Options::default()
        },
    );
    assert_eq!(
        [0, 1].map(|index| outcome.verdict.reasons()[index].kind),
        ["budget", "late"]
    );
    let Relief::DropFlows(dropped) = &outcome.ways_out.last().unwrap().relief else {
        panic!("{:?}", outcome.ways_out)
    };
    assert!(dropped.len() < 16, "{dropped:?}");
}

#[test]
fn a_widespread_overload_is_relieved_by_dropping_the_low_priorities() {
    const LINKS: usize = 1500;
    let mut network = network(
        &(0..LINKS)
            .map(|pair| (2 * pair, 2 * pair + 1))
            .collect::<Vec<_>>(),
        10,
    );
    for index in 0..2 * LINKS {
        let (name, route, priority) = (
            index.to_string(),
            vec![LinkId::new(index / 2 * 2)],
            index as i64 % 2,
        );
        network.flows.push(Flow {
            name,
            route,
            route_is_given: true,
            rate: 6.into(),
            deadline: 9,
            priority,
            slices: None,
        });
    }
    let ways = plan(
        &network,
        Options {
            effort: 0.01,
            ..Options::default()
        },
    )
    .ways_out;
    assert_eq!(
        ways.last().unwrap().relief,
        Relief::DropFlows(network.flow_ids().step_by(2).collect())
    );
}

#[test]
fn deadlines_are_raised_where_they_are_the_trouble() {
    for network in [star(&[2, 2, 2]), star(&[2, 3, 100]), two_hop_example(4)] {
        let outcome = plan(
            &network,
            Options {
                effort: 0.1,
                ..Options::default()
            },
        );
        let raised = outcome
            .ways_out
            .iter()
            .find(|way| matches!(way.relief, Relief::RaiseDeadlines(_)))
            .unwrap();
        let raised_network = raised.relief.applied_to(&network);
        assert!(verify(&raised_network, raised.verified.proposal()).is_ok());
        let added: u64 = raised_network
            .flows
            .iter()
            .zip(&network.flows)
            .map(|(new, old)| new.deadline - old.deadline)
            .sum();
        assert!(added <= 4, "{:?}", raised.relief);
    }
}

#[test]
fn no_scale_helps_a_link_with_less_than_a_packet_for_each_flow() {
    let mut network = Network {
        whole_packets: true,
        ..line(1, 1)
    };
    (0..2).for_each(|_| add_flow(&mut network, 0, 1, Rational::ratio(1, 10), 10));
    let reliefs: Vec<_> = plan(&network, Options::default())
        .ways_out
        .into_iter()
        .map(|way| way.relief)
        .collect();
    assert!(
        matches!(&reliefs[..], [Relief::DropFlows(flows)] if flows.len() == 1),
        "{reliefs:?}"
    );
    assert_eq!(
        headroom(&network, None, &quick(), &Control::default())
            .rate
            .limit,
        None
    );
}

#[test]
fn headroom_of_one_link_is_its_capacity_and_one_slot() {
    let mut network = line(1, 10);
    add_flow(&mut network, 0, 1, 4, 8);
    let room = headroom(&network, None, &quick(), &Control::default());
    assert_eq!(
        [room.rate.found, room.rate.limit],
        [Some(Rational::ratio(5, 2)), Some(Rational::ratio(5, 2))]
    );
    assert_eq!(
        [room.deadline.found, room.deadline.limit],
        [Some(Rational::ratio(1, 8)), Some(Rational::ratio(1, 8))]
    );
}

#[test]
fn the_deadline_limit_is_where_the_proof_ends() {
    // Three rivals need a deadline of 3 each, and anything under 3/10 of 10 rounds down to 2.
    let room = headroom(&star(&[10; 3]), None, &quick(), &Control::default()).deadline;
    assert_eq!(
        [room.found, room.limit],
        [Some(Rational::ratio(3, 10)), Some(Rational::ratio(3, 10))]
    );
}

#[test]
fn a_stopped_run_says_so_and_proves_nothing() {
    let control = Control {
        stop: Stop::after(Some(std::time::Duration::ZERO)),
        ..Control::default()
    };
    let outcome = solve(&star(&[3, 4, 5, 7]), &Options::default(), &control);
    assert_eq!(
        (outcome.verdict.name(), outcome.cut_short),
        ("not-found", true)
    );
}
