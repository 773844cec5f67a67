use fastrand::Rng;

use super::*;
use crate::model::{FlowId, Gaps, Interference, Network, Rational, Schedule, testing};
use crate::queues::{Plan, Proposal, Replay, verify};

/// The plan, whether or not it serves.
fn plan(network: &Network, schedule: Schedule, slices: Vec<Vec<Rational>>) -> Plan {
    let proposal = Proposal::new(network, schedule, slices, None);
    match verify(network, proposal) {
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
    let mut slices = Vec::new();
    for flow in &network.flows {
        let gaps = flow
            .route
            .iter()
            .map(|&link| activations.gaps(link).unwrap());
        slices.push(gaps.map(|gaps| width(&flow.source.rate, gaps)).collect());
    }
    plan(network, schedule, slices)
}

fn delays(flow: &FlowBounds) -> [Option<u64>; 4] {
    [
        flow.delay_lower_bound,
        flow.worst_delay,
        flow.delay_bound_by_frame,
        flow.delay_bound_by_gaps,
    ]
}

#[test]
fn the_example_of_section_2_works_out_as_by_hand() {
    use Regularity::{Irregular, Regular};

    let network = testing::two_hop_example(10);
    let schedule = testing::one_by_one(&[0, 2, 0, 2, 0, 2, 3, 1]);
    let slices = vec![vec![24.into(); 2], vec![8.into(); 2]];
    let plan = plan(&network, schedule, slices);

    let heavy = FlowBounds::new(&network, &plan, FlowId::new(0)).unwrap();
    assert_eq!(delays(&heavy), [Some(5), Some(5), Some(11), None]);
    assert_eq!(heavy.max_rate, 9.into());
    assert_eq!(heavy.slices[0].least_width, Some(24.into()));
    assert_eq!(heavy.slices[0].excess, Some(12.into()));
    assert_eq!(heavy.slices[0].excess_share_bound, None);

    let light = FlowBounds::new(&network, &plan, FlowId::new(1)).unwrap();
    assert_eq!(delays(&light), [Some(9), Some(9), Some(15), Some(16)]);
    assert_eq!(
        light.slices[0].excess_share_bound,
        Some(Rational::ratio(1, 8))
    );
    let deficits: Vec<_> = light.slices.iter().map(|hop| hop.delay_deficit).collect();
    assert_eq!(deficits, [Some(0), Some(-7)]);

    let whole = PlanBounds::new(&network, &plan);
    assert_eq!(whole.slow_flows, [FlowId::new(1)]);
    assert_eq!(whole.full_links, []);
    let links = whole.links.iter().map(|(_, link)| link.as_ref().unwrap());
    let kinds: Vec<_> = links.map(|link| link.regularity).collect();
    assert_eq!(kinds, [Irregular, Regular, Irregular, Regular]);
}

#[test]
fn the_true_delay_lies_between_the_bounds() {
    let mut by_frame = 0;
    let mut by_gaps = 0;
    let mut excess_shares = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut choice = Rng::with_seed(!seed);
        let network = testing::random_network(&mut rng);
        let plan = random_plan(&network, &mut rng, |rate, gaps| match choice.u32(..20) {
            0 => rate.clone(),
            1..8 => rate * gaps.mean,
            _ => rate * Rational::from(gaps.greatest),
        });
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            let bounds = FlowBounds::new(&network, &plan, id).unwrap();
            let replayed =
                testing::replayed_delay(plan.schedule(), flow, plan.path(id).widths().unwrap());
            let carries_the_rate = bounds.max_rate >= flow.source.rate;
            assert_eq!(replayed.is_some(), carries_the_rate, "Lemma 1, seed {seed}");
            let delay = replayed.unwrap_or(u64::MAX);
            assert!(bounds.delay_lower_bound.unwrap() <= delay, "seed {seed}");
            if let Some(upper) = bounds.delay_bound_by_frame {
                assert!(delay <= upper, "Theorem 4, seed {seed}");
                by_frame += 1;
            }
            if let Some(upper) = bounds.delay_bound_by_gaps {
                assert!(delay <= upper, "Theorem 6, seed {seed}");
                for slice in &bounds.slices {
                    assert!(slice.delay_deficit.unwrap() <= 0, "seed {seed}");
                }
                by_gaps += 1;
            }
            for slice in &bounds.slices {
                if let Some(share) = &slice.excess_share_bound {
                    let excess = &slice.width - slice.least_width.as_ref().unwrap();
                    assert!(excess <= &slice.width * share, "Theorem 8, seed {seed}");
                    excess_shares += 1;
                }
            }
        }
    }
    let applied = [by_frame, by_gaps, excess_shares];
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
        let bound_is_on_time = |id| {
            let bounds = FlowBounds::new(&network, &plan, id).unwrap();
            bounds.delay_bound_by_gaps.unwrap() <= network.flows[id].deadline
        };
        let serves = verify(&network, plan.proposal()).is_ok();
        let expected = serves && network.flow_ids().all(bound_is_on_time);
        let meets = PlanBounds::new(&network, &plan).meets_corollary_3();
        assert_eq!(meets, expected, "seed {seed}");
        met += usize::from(meets);
    }
    assert!((30..270).contains(&met), "{met}");
}

#[test]
fn lemma_3_each_queue_empties_once_a_frame_under_the_least_slices() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut network = testing::random_network(&mut rng);
        // The lemma assumes that consecutive hops never share a slot.
        network.interference = Interference::PRIMARY;
        for link in &mut network.links {
            link.wired = false;
        }
        let plan = random_plan(&network, &mut rng, |rate, gaps| rate * gaps.mean);
        for (id, flow) in network.flow_ids().zip(&network.flows) {
            // The replay shows the first queue after the slot's arrivals.
            let mut when_empty = vec![Rational::ZERO; flow.route.len()];
            when_empty[0] = flow.source.rate.clone();
            let slots = plan.frame() * (flow.route.len() + 2);
            let seen: Vec<_> = Replay::new(&plan, id).unwrap().take(slots).collect();
            for frame in seen.chunks(plan.frame()) {
                for (hop, empty) in when_empty.iter().enumerate() {
                    let empties = frame.iter().any(|queues| queues[hop] == *empty);
                    assert!(empties, "seed {seed}");
                }
            }
        }
    }
}
