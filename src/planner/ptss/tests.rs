use fastrand::Rng;

use super::arsc::almost_regular_cycle;
use super::step_down::step_down;
use super::*;
use crate::model::testing::*;
use crate::model::{FrameLimit, Interference, LinkId};

fn letters(rates: &[Rational]) -> String {
    almost_regular_cycle(rates)
        .into_iter()
        .map(|index| char::from(b'A' + index as u8))
        .collect()
}

fn plan(network: &Network, packing: Packing, filled: bool) -> (Stages, Verdict) {
    run(
        network,
        &Airspace::new(network),
        packing,
        filled,
        &Stop::default(),
    )
}

#[test]
fn the_two_published_examples() {
    assert_eq!(
        letters(&[6, 3, 3, 1, 1, 1, 1].map(|count| Rational::ratio(count, 17))),
        "ABDACGABEACABFAC"
    );

    let bounds = [
        "1/6", "1/10", "8/85", "1/12", "1/15", "9/152", "17/324", "1/20", "1/25", "4/135",
    ];
    let rates = step_down(&bounds.map(|bound| bound.parse().unwrap()));
    assert_eq!(
        rates,
        [4, 2, 2, 2, 2, 2, 1, 1, 1, 1].map(|count| Rational::ratio(count * 17, 324))
    );
    assert_eq!(letters(&rates), "ABDFJACEGABDFIACEH");
}

#[test]
fn step_down_succeeds_up_to_ln_2() {
    for seed in 0..300 {
        let (rng, mut bounds) = (&mut Rng::with_seed(seed), Vec::new());
        let longest = [12, 60, 400, 60_000][rng.usize(..4)];
        for _ in 0..40 {
            let up_to = rng.u32(2..=longest);
            bounds.push(Rational::ratio(1, rng.u32(2..=up_to)));
            bounds.pop_if({
                let total = bounds.iter().sum::<Rational>();
                move |_| total > Rational::ratio(693, 1000)
            });
        }
        bounds.sort_by(|one, other| other.cmp(one));
        let rates = step_down(&bounds);
        assert!(
            rates.len() == bounds.len()
                && rates.iter().zip(&bounds).all(|(rate, bound)| rate >= bound),
            "seed {seed}"
        );
        assert!(
            rates
                .windows(2)
                .all(|pair| (&pair[0] / &pair[1]).is_integer()),
            "seed {seed}"
        );
        assert!(
            rates.iter().sum::<Rational>() <= Rational::ONE,
            "seed {seed}"
        );
    }
}

#[test]
fn a_super_link_halves_the_papers_example() {
    let mut network = network(&[(0, 1), (2, 3), (3, 4)], 100);
    for (from, deadline) in [(0, 2), (2, 4), (3, 4)] {
        add_flow(&mut network, from, from + 1, 1, deadline);
    }
    assert_eq!(
        plan(&network, Packing::Matchings, false).0.matching_total(),
        Rational::ratio(3, 4)
    );
    assert_eq!(
        plan(&network, Packing::SuperMatchings, false)
            .0
            .matching_total(),
        Rational::ratio(1, 2)
    );
}

#[test]
fn the_pinwheel_instances_that_ptss_finds() {
    let found: [&[u64]; 4] = [&[2, 4, 4], &[3, 3, 6, 6], &[2, 6, 6, 6], &[3, 5, 5, 5]];
    for deadlines in found {
        assert_eq!(
            plan(&star(deadlines), Packing::SuperMatchings, false)
                .1
                .name(),
            "guaranteed",
            "{deadlines:?}"
        );
    }
    for deadlines in [
        &[3, 4, 5, 8][..],
        &[4, 5, 5, 7, 7],
        &[2, 3, 100],
        &[3, 4, 5, 7],
    ] {
        assert_eq!(
            plan(&star(deadlines), Packing::SuperMatchings, false)
                .1
                .reasons()[0]
                .kind,
            "ptss-step-down"
        );
    }
}

#[test]
fn periods_match_a_full_enumeration() {
    for seed in 0..60 {
        let (rng, mut network) = (&mut Rng::with_seed(seed), line(4, 9));
        for _ in 0..3 {
            let from = rng.usize(..4);
            add_flow(
                &mut network,
                from,
                rng.usize(from + 1..=4),
                1,
                rng.u64(4..16),
            );
        }
        let (used, loads) = (network.used_links(), network.loads());
        let total = |code: u32| {
            let period =
                |link: &LinkId| u64::from(code / 9_u32.pow(link.index() as u32 / 2) % 9 + 1);
            let on_time = network
                .flows
                .iter()
                .all(|flow| flow.route.iter().map(period).sum::<u64>() <= flow.deadline);
            let fits = on_time
                && used
                    .iter()
                    .all(|link| &loads[*link] * Rational::from(period(link)) <= 9.into());
            fits.then(|| {
                used.iter()
                    .map(|link| Rational::ratio(1, period(link)))
                    .sum::<Rational>()
            })
        };
        let periods = initial_periods(&network, &Stop::default()).unwrap();
        assert_eq!(
            Some(periods.total),
            (0..9_u32.pow(4)).filter_map(total).min(),
            "seed {seed}"
        );
        assert!(periods.proved_optimal);
    }
}

#[test]
fn lemma_5_and_theorem_8_hold_without_fill() {
    let mut planned = 0;
    for seed in 0..400 {
        let network = random_network(&mut Rng::with_seed(seed));
        let (stages, verdict) = plan(&network, Packing::SuperMatchings, false);
        let Some(plan) = verdict.guaranteed() else {
            assert!(
                stages.cycle.is_empty(),
                "seed {seed}: a finished cycle always supports the flows"
            );
            continue;
        };
        planned += 1;
        for (index, matching) in stages.matchings.iter().enumerate() {
            let count = stages.cycle.iter().filter(|&&other| other == index).count();
            let longest = stages.cycle.len().div_ceil(count) as u64;
            for super_link in &matching.super_links {
                for member in &super_link.members {
                    let (gaps, turns) = (
                        plan.activations().gaps(member.link).unwrap(),
                        super_link.turns as u64,
                    );
                    assert!(
                        turns * (longest - 1) <= gaps.least && gaps.greatest <= turns * longest,
                        "seed {seed}"
                    );
                    assert!(
                        stages
                            .periods
                            .iter()
                            .flat_map(|periods| &periods.by_link)
                            .any(|&(link, period)| link == member.link && gaps.greatest <= period)
                    );
                    assert!(
                        Rational::ONE - gaps.mean / Rational::from(gaps.greatest)
                            <= Rational::ratio(1, longest),
                        "seed {seed}"
                    );
                }
            }
        }
    }
    assert!(planned > 150, "{planned}");
}

#[test]
fn fill_leaves_no_room_and_keeps_the_guarantee() {
    for seed in 0..200 {
        let network = random_network(&mut Rng::with_seed(seed));
        let (plain, filled) = (
            plan(&network, Packing::Matchings, false).1,
            plan(&network, Packing::Matchings, true).1,
        );
        assert_eq!(plain.name(), filled.name());
        for slot in filled
            .guaranteed()
            .iter()
            .flat_map(|plan| plan.schedule().slots())
        {
            let is_blocked = |link| {
                slot.iter()
                    .any(|&other| other == link || interfere(&network, link, other))
            };
            assert!(
                network.used_links().into_iter().all(is_blocked),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn frame_channel_and_packet_limits_are_kept_by_construction() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (frame, channels, interference) = (
            FrameLimit::AtMost(rng.usize(4..20)),
            Some(rng.usize(1..3)),
            Interference::Hops(rng.u32(..2)),
        );
        let network = Network {
            frame,
            channels,
            interference,
            whole_packets: true,
            ..random_network(rng)
        };
        let verdict = plan(&network, Packing::SuperMatchings, rng.bool()).1;
        assert!(
            verdict
                .reasons()
                .iter()
                .all(|reason| reason.kind.starts_with("ptss-")),
            "seed {seed}: {verdict:?}"
        );
    }
}
