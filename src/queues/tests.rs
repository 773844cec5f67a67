use fastrand::Rng;

use super::*;
use crate::model::testing::*;
use crate::model::{
    Channels, FlowId, FrameLimit, Interference, LinkId, Network, PlannedPath, Rational, Schedule,
    Source, Stop,
};

const AB: usize = 0;
const BA: usize = 1;
const BC: usize = 2;
const CB: usize = 3;

fn judge(network: &Network, schedule: Schedule, widths: &[i32]) -> Result<Guaranteed, Violated> {
    let slices = network
        .flows
        .iter()
        .zip(widths)
        .map(|(flow, &width)| vec![width.into(); flow.route.len()])
        .collect();
    verify(network, Proposal::new(network, schedule, slices, None))
}

fn kinds(judged: Result<Guaranteed, Violated>) -> Vec<&'static str> {
    match judged {
        Ok(_) => Vec::new(),
        Err(violated) => violated
            .breaches
            .iter()
            .map(|breach| breach.kind.name())
            .collect(),
    }
}

#[test]
fn the_three_schedules_of_section_2_2() {
    let cases: [(&[usize], _, _, _); 3] = [
        (&[AB, BC, CB, BA], [36, 4], 80, [5, 5]),
        (&[AB, BC, AB, BC, AB, BC, CB, BA], [24, 8], 64, [5, 9]),
        (&[AB, BC, AB, BC, AB, BC, BA, CB], [24, 8], 64, [5, 15]),
    ];
    for (slots, widths, total, delays) in cases {
        let plan = judge(&two_hop_example(15), one_by_one(slots), &widths).unwrap();
        assert_eq!(*plan.total_width(), total.into());
        assert_eq!(
            [0, 1].map(|flow| plan.worst_delay(FlowId::new(flow)).unwrap()),
            delays
        );
    }
}

#[test]
fn a_late_flow_is_named_with_its_longest_wait() {
    let violated = judge(
        &two_hop_example(10),
        one_by_one(&[AB, BC, AB, BC, AB, BC, BA, CB]),
        &[24, 8],
    )
    .unwrap_err();
    let messages: Vec<_> = violated
        .breaches
        .iter()
        .map(|breach| breach.message.as_str())
        .collect();
    assert_eq!(
        messages,
        [
            "flow f1 takes 15 slots, 5 past its deadline of 10; it waits longest at n2 -> n1 (8 \
             slots)"
        ]
    );
}

#[test]
fn each_rule_has_its_breach() {
    let network = two_hop_example(10);
    let round = || one_by_one(&[AB, BC, CB, BA]);
    assert_eq!(
        kinds(judge(&network, round(), &[101, 4])),
        ["capacity", "capacity"]
    );
    assert_eq!(kinds(judge(&network, round(), &[35, 4])), ["unstable"]);
    assert_eq!(kinds(judge(&network, round(), &[36])), ["missing-slices"]);
    for frame in [FrameLimit::AtMost(3), FrameLimit::Exactly(8)] {
        assert_eq!(
            kinds(judge(
                &Network {
                    frame,
                    ..network.clone()
                },
                round(),
                &[36, 4]
            )),
            ["frame"]
        );
    }
    let halves = vec![vec![Rational::ratio(73, 2), 36.into()], vec![4.into(); 2]];
    let whole = Network {
        whole_packets: true,
        ..network
    };
    assert_eq!(
        kinds(verify(&whole, Proposal::new(&whole, round(), halves, None))),
        ["whole-packets"]
    );
}

#[test]
fn neighbouring_links_need_two_channels() {
    let mut network = line(3, 10);
    let both_ends = || Schedule::new(vec![vec![LinkId::new(0), LinkId::new(4)]]);
    assert_eq!(
        judge(&network, both_ends(), &[])
            .unwrap()
            .channels()
            .needed(),
        2
    );
    network.channels = Some(1);
    assert_eq!(kinds(judge(&network, both_ends(), &[])), ["channels"]);
}

#[test]
fn proposed_channels_are_judged_as_they_are() {
    let mut network = line(3, 10);
    network.channels = Some(3);
    let on_channels = |channels: &[u32]| {
        let both_ends = Schedule::new(vec![vec![LinkId::new(0), LinkId::new(4)]]);
        let channels = Some(Channels(vec![channels.to_vec()]));
        verify(
            &network,
            Proposal::new(&network, both_ends, vec![], channels),
        )
    };
    assert_eq!(on_channels(&[2, 0]).unwrap().channels().0, [[2, 0]]);
    for broken in [&[1, 1][..], &[0, 3], &[0]] {
        assert_eq!(kinds(on_channels(broken)), ["channels"], "{broken:?}");
    }
    assert_eq!(
        on_channels(&[1, 1]).unwrap_err().plan.channels().0,
        [[1, 1]]
    );
}

#[test]
fn interference_and_channels_follow_the_definition() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let network = Network {
            flows: Default::default(),
            ..random_network(rng)
        };
        let schedule = Schedule::new(vec![
            (0..3)
                .map(|_| LinkId::new(rng.usize(..network.links.len())))
                .collect(),
        ]);
        let links = schedule.slots()[0].clone();
        let pairs = || (0..links.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
        let clash = pairs().any(|(one, other)| interfere(&network, links[one], links[other]));
        let judged = judge(&network, schedule, &[]);
        assert_eq!(judged.is_err(), clash, "seed {seed}");
        if let Ok(plan) = judged {
            let two_hops = Network {
                interference: Interference::Hops(2),
                ..network
            };
            let tuned = &plan.channels().0[0];
            assert!(pairs().all(|(one, other)| tuned[one] != tuned[other]
                || !interfere(&two_hops, links[one], links[other])));
        }
    }
}

#[test]
fn the_fast_delay_equals_a_plain_replay() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let network = random_network(rng);
        let schedule = random_schedule(&network, rng);
        let activations = schedule.activations(network.links.len());
        for flow in &network.flows {
            let width = |&link| {
                &flow.source.rate / activations.share(link)
                    * Rational::ratio([19, 20, 20, 21, 27, 60][rng.usize(..6)], 20)
            };
            let widths: Vec<Rational> = flow.route.iter().map(width).collect();
            let slots = activations.along(&flow.route);
            let fast = Departures::new(&slots, schedule.frame(), &flow.source.rate, &widths).ok();
            assert_eq!(
                fast.as_ref().map(Departures::worst_delay),
                replayed_delay(&schedule, flow, &widths),
                "seed {seed}"
            );
            let Some(fast) = fast else { continue };
            assert_eq!(
                fast.worst_journey()
                    .stages
                    .iter()
                    .map(|stage| stage.slots)
                    .sum::<u64>(),
                fast.worst_delay()
            );
            let (counts, span) = fast.binding_chain();
            let sent: Rational = counts
                .iter()
                .zip(&widths)
                .map(|(&count, width)| width * Rational::from(count))
                .sum();
            assert_eq!(
                (Rational::from(span) - sent / &flow.source.rate).ceil_u64(),
                fast.worst_delay()
            );
        }
    }
}

#[test]
fn theorem_6_bounds_the_delay_by_the_greatest_gaps() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let network = random_network(rng);
        let activations = random_schedule(&network, rng).activations(network.links.len());
        for flow in &network.flows {
            let gaps: Vec<u64> = flow
                .route
                .iter()
                .map(|&link| activations.gaps(link).unwrap().greatest)
                .collect();
            let widths: Vec<Rational> = gaps
                .iter()
                .map(|&gap| &flow.source.rate * Rational::from(gap))
                .collect();
            let slots = activations.along(&flow.route);
            let delay = Departures::new(&slots, activations.frame(), &flow.source.rate, &widths)
                .unwrap()
                .worst_delay();
            assert!(delay <= gaps.iter().sum(), "seed {seed}");
        }
    }
}

#[test]
fn a_trace_follows_the_order_of_events() {
    let network = two_hop_example(10);
    let plan = judge(&network, one_by_one(&[AB, BC, CB, BA]), &[36, 4]).unwrap();
    let trace: Vec<_> = Replay::new(&plan, FlowId::new(0))
        .unwrap()
        .take(6)
        .collect();
    let by_hand = [[9, 0], [9, 9], [18, 0], [27, 0], [36, 0], [9, 36]];
    assert_eq!(
        trace,
        by_hand.map(|queues| queues.map(Rational::from).to_vec())
    );
}

#[test]
fn a_proposed_route_must_be_a_path_of_its_flow() {
    // A square. Links 0 and 2 lead from n0 over n1 to n2, and links 4 and 6 over n3.
    let mut square = network(&[(0, 1), (1, 2), (0, 3), (3, 2)], 10);
    add_flow(&mut square, 0, 2, 1, 20);
    let on_route = |network: &Network, links: &[usize]| {
        let proposal = Proposal {
            schedule: one_by_one(&[0, 1, 2, 4, 6]),
            paths: vec![PlannedPath::Slices {
                route: links.iter().map(|&link| LinkId::new(link)).collect(),
                widths: vec![Rational::from(5); links.len()],
            }],
            channels: None,
        };
        verify(network, proposal)
    };
    assert_eq!(kinds(on_route(&square, &[4, 6])), ["missing-flow"]);

    square.flows[0].route_is_given = false;
    let plan = on_route(&square, &[4, 6]).unwrap();
    let route = &plan.network().flows[0].route;
    assert_eq!(square.route_names(route), ["n0", "n3", "n2"]);
    let no_paths: [&[usize]; 6] = [&[], &[0], &[2], &[0, 6], &[0, 1, 4, 6], &[0, 99]];
    for links in no_paths {
        assert_eq!(
            kinds(on_route(&square, links)),
            ["missing-flow"],
            "{links:?}"
        );
    }
}

#[test]
fn once_the_time_is_up_a_costly_delay_is_a_bound_and_never_a_breach() {
    // The link sends 1 in every slot but the last. The batch takes 20 slots, or 21 from the few
    // starts that meet that one, which are looked at after nearly 30,000 others.
    let mut network = line(1, 1);
    add_flow(&mut network, 0, 1, 1, 1000);
    network.flows[0].source = Source::periodic(&50.into(), 20.into());
    let mut slots = vec![vec![LinkId::new(0)]; 30_000];
    slots.push(Vec::new());
    let schedule = Schedule::new(slots);
    let proposal = Proposal::new(&network, schedule, vec![vec![1.into()]], None);
    let flow = FlowId::new(0);
    let stop = Stop::default();
    let exact = verify_until(&network, proposal.clone(), &stop)
        .unwrap()
        .unwrap();
    assert_eq!(
        (exact.worst_delay(flow), exact.delay_is_bound(flow)),
        (Some(21), false)
    );

    stop.cancel();
    let bounded = verify_until(&network, proposal.clone(), &stop)
        .unwrap()
        .unwrap();
    assert!(bounded.delay_is_bound(flow) && bounded.worst_delay(flow) >= Some(21));
    network.flows[0].deadline = 20;
    assert!(verify_until(&network, proposal, &stop).is_none());
}
