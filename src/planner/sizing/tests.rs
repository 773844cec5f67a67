use fastrand::Rng;

use super::*;
use crate::model::Schedule;
use crate::model::testing::*;

fn size(network: &Network, schedule: &Schedule) -> Sized {
    least(
        network,
        &schedule.activations(network.links.len()),
        vec![None; network.flows.len()],
        None,
        &Stop::default(),
    )
}

#[test]
fn section_2_2_needs_80_and_64() {
    for (slots, total) in [(&[0, 2, 3, 1][..], 80), (&[0, 2, 0, 2, 0, 2, 3, 1], 64)] {
        assert_eq!(
            size(&two_hop_example(10), &one_by_one(slots))
                .slices
                .iter()
                .flatten()
                .sum::<Rational>(),
            total.into()
        );
    }
}

#[test]
fn a_short_deadline_widens_a_slice() {
    // Gaps of 1 and 3: the three slots' arrivals leave 3 − w behind, and one more joins them. Any w
    // from 2 keeps that at 3. With gaps of 3, 3 and 1 in 7 slots, 3 − w is left before the second
    // long gap, so a deadline of 3 needs w = 3.
    let mut network = line(1, 10);
    add_flow(&mut network, 0, 1, 1, 3);
    assert_eq!(
        size(&network, &one_by_one(&[0, 0, 1, 1])).slices,
        [[2.into()]]
    );
    assert_eq!(
        size(&network, &one_by_one(&[0, 0, 1, 1, 0, 1, 1])).slices,
        [[3.into()]]
    );
}

#[test]
fn whole_widths_match_a_full_enumeration() {
    const CAPACITY: u32 = 8;
    let (mut widened, mut refused) = (0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut network = Network {
            whole_packets: true,
            ..line(2, CAPACITY)
        };
        for _ in 0..2 {
            add_flow(
                &mut network,
                0,
                2,
                Rational::ratio(rng.u32(2..5), 3),
                rng.u64(6..10),
            );
        }
        let mut slots = [0, 0, 0, 0, 2, 2, 2, 2, 1];
        rng.shuffle(&mut slots);
        let schedule = one_by_one(&slots);
        let on_time = |flow: usize, widths: &[Rational]| {
            replayed_delay(&schedule, &network.flows[flow], widths)
                .is_some_and(|delay| delay <= network.flows[flow].deadline)
        };
        let pairs =
            || (1..CAPACITY).flat_map(|first| (1..CAPACITY).map(move |second| [first, second]));
        let [one, other] = [0, 1].map(|flow| {
            pairs()
                .filter(|pair| on_time(flow, &pair.map(Rational::from)))
                .collect::<Vec<_>>()
        });
        let sums = one.iter().flat_map(|one| {
            other
                .iter()
                .map(|other| [one[0] + other[0], one[1] + other[1]])
        });
        let best = sums
            .filter(|sums| sums.iter().all(|&sum| sum <= CAPACITY))
            .map(|sums| Rational::from(sums[0] + sums[1]))
            .min();

        let Sized { slices, is_exact } = size(&network, &schedule);
        let serves = on_time(0, &slices[0])
            && on_time(1, &slices[1])
            && !spare(&network, &slices).iter().any(Rational::is_negative);
        assert!(is_exact);
        assert_eq!(
            serves.then(|| slices.iter().flatten().sum()),
            best,
            "seed {seed}"
        );
        widened += usize::from(
            serves && slices[0] != narrowest(&network, &schedule.activations(4), FlowId::new(0)),
        );
        refused += usize::from(!serves);
    }
    assert!(widened > 5 && refused > 5, "{widened} {refused}");
}
