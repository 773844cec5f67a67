use fastrand::Rng;

use super::*;
use crate::model::{Flow, Interference, Schedule, testing};
use crate::queues::{Proposal, Replay, verify};

fn plan(network: &Network, schedule: Schedule, slices: Vec<Vec<Rational>>) -> Plan {
    match verify(
        network,
        Proposal {
            schedule,
            slices,
            channels: None,
        },
    ) {
        Ok(plan) => Plan::clone(&plan),
        Err(violated) => Plan::clone(&violated.plan),
    }
}

/// A random schedule, with the widths that `width` gives for a flow's rate and a link's gaps.
fn random_plan(
    network: &Network,
    rng: &mut Rng,
    mut width: impl FnMut(&Rational, Gaps) -> Rational,
) -> Plan {
    let schedule = testing::random_schedule(network, rng);
    let activations = schedule.activations(network.links.len());
    let widths = |flow: &Flow| {
        flow.route
            .iter()
            .map(|&link| width(&flow.rate, activations.gaps(link).unwrap()))
            .collect()
    };
    plan(
        network,
        schedule,
        network.flows.iter().map(widths).collect(),
    )
}

#[test]
fn the_example_of_section_2_works_out_as_by_hand() {
    let network = testing::two_hop_example(10);
    let slices = vec![vec![24.into(); 2], vec![8.into(); 2]];
    let plan = plan(
        &network,
        testing::one_by_one(&[0, 2, 0, 2, 0, 2, 3, 1]),
        slices,
    );
    let [heavy, light] =
        [0, 1].map(|flow| FlowBounds::new(&network, &plan, FlowId::new(flow)).unwrap());
    let delays = |flow: &FlowBounds| {
        [
            flow.delay_lower_bound,
            flow.worst_delay,
            flow.delay_bound_by_frame,
            flow.delay_bound_by_gaps,
        ]
    };
    assert_eq!(delays(&heavy), [Some(5), Some(5), Some(11), None]);
    assert_eq!(delays(&light), [Some(9), Some(9), Some(15), Some(16)]);
    assert_eq!(
        (heavy.max_rate, &heavy.slices[0].least_width),
        (9.into(), &Some(24.into()))
    );
    assert_eq!(
        (&heavy.slices[0].excess, &heavy.slices[0].excess_share_bound),
        (&Some(12.into()), &None)
    );
    assert_eq!(
        light.slices[0].excess_share_bound,
        Some(Rational::ratio(1, 8))
    );
    assert_eq!(
        light
            .slices
            .iter()
            .map(|slice| slice.delay_deficit)
            .collect::<Vec<_>>(),
        [Some(0), Some(-7)]
    );

    let whole = PlanBounds::new(&network, &plan);
    assert_eq!(
        (whole.slow_flows, whole.full_links),
        (vec![FlowId::new(1)], vec![])
    );
    let kinds: Vec<_> = whole
        .links
        .iter()
        .map(|(_, link)| link.as_ref().unwrap().regularity)
        .collect();
    assert_eq!(
        kinds,
        [
            Regularity::Irregular,
            Regularity::Regular,
            Regularity::Irregular,
            Regularity::Regular
        ]
    );
}

#[test]
fn the_true_delay_lies_between_the_bounds() {
    let mut applied = [0; 3];
    for seed in 0..1000 {
        let (mut rng, mut choice) = (Rng::with_seed(seed), Rng::with_seed(!seed));
        let network = testing::random_network(&mut rng);
        let plan = random_plan(&network, &mut rng, |rate, gaps| match choice.u32(..20) {
            0 => rate.clone(),
            1..8 => rate * gaps.mean,
            _ => rate * Rational::from(gaps.greatest),
        });
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let bounds = FlowBounds::new(&network, &plan, id).unwrap();
            let replayed = testing::replayed_delay(plan.schedule(), flow, plan.slices(id));
            assert_eq!(
                replayed.is_some(),
                bounds.max_rate >= flow.rate,
                "Lemma 1, seed {seed}"
            );
            assert!(
                bounds.delay_lower_bound.unwrap() <= replayed.unwrap_or(u64::MAX),
                "seed {seed}"
            );
            for (theorem, upper) in [bounds.delay_bound_by_frame, bounds.delay_bound_by_gaps]
                .into_iter()
                .enumerate()
            {
                assert!(
                    upper.is_none_or(|upper| replayed.unwrap() <= upper),
                    "seed {seed}"
                );
                applied[theorem] += usize::from(upper.is_some());
            }
            for slice in &bounds.slices {
                assert!(
                    bounds.delay_bound_by_gaps.is_none() || slice.delay_deficit.unwrap() <= 0,
                    "seed {seed}"
                );
                let Some(share) = &slice.excess_share_bound else {
                    continue;
                };
                assert!(
                    &slice.width - slice.least_width.as_ref().unwrap() <= &slice.width * share,
                    "seed {seed}"
                );
                applied[2] += 1;
            }
        }
    }
    assert!(applied.iter().all(|&cases| cases > 500), "{applied:?}");
}

#[test]
fn corollary_3_is_met_exactly_when_its_slices_are_proved_to_serve() {
    let mut met = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let network = testing::random_network(&mut rng);
        let plan = random_plan(&network, &mut rng, |rate, gaps| {
            rate * Rational::from(gaps.greatest)
        });
        let within = |id| {
            FlowBounds::new(&network, &plan, id)
                .unwrap()
                .delay_bound_by_gaps
                <= Some(network.flows[id].deadline)
        };
        let meets = PlanBounds::new(&network, &plan).meets_corollary_3();
        assert_eq!(
            meets,
            verify(&network, plan.proposal()).is_ok() && network.flow_ids().all(within),
            "seed {seed}"
        );
        met += usize::from(meets);
    }
    assert!((30..270).contains(&met), "{met}");
}

#[test]
fn lemma_3_each_queue_empties_once_a_frame_under_the_least_slices() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let network = Network {
            interference: Interference::PRIMARY,
            ..testing::random_network(&mut rng)
        };
        let plan = random_plan(&network, &mut rng, |rate, gaps| rate * gaps.mean);
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let seen: Vec<_> = Replay::new(&network, &plan, id)
                .take(plan.frame() * (flow.route.len() + 2))
                .collect();
            for (frame, hop) in seen
                .chunks(plan.frame())
                .flat_map(|frame| (0..flow.route.len()).map(move |hop| (frame, hop)))
            {
                // The replay shows the first queue after the slot's arrivals.
                let empty = if hop == 0 {
                    &flow.rate
                } else {
                    &Rational::ZERO
                };
                assert!(
                    frame.iter().any(|queues| queues[hop] == *empty),
                    "seed {seed}"
                );
            }
        }
    }
}
