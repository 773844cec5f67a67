use fastrand::Rng;

use super::arsc::almost_regular_cycle;
use super::step_down::step_down;
use super::*;
use crate::model::Resources;
use crate::model::testing::*;
use crate::model::{FrameLimit, Gaps, Interference, LinkId, Network, Rational, Stop};
use crate::planner::Outcome;
use crate::planner::Verdict;
use crate::report;

/// No period on a [`random_line`] is longer.
const CAPACITY: u64 = 9;

fn letters(rates: &[Rational]) -> String {
    let letter = |index: usize| char::from(b'A' + index as u8);
    almost_regular_cycle(rates)
        .into_iter()
        .map(letter)
        .collect()
}

fn plan(network: &Network, packing: Packing, filled: bool) -> (Stages, Verdict) {
    let resources = Resources::new(network);
    run(network, &resources, packing, filled, &Stop::default())
}

#[test]
fn the_two_published_examples() {
    let rates = [6, 3, 3, 1, 1, 1, 1].map(|count| Rational::ratio(count, 17));
    assert_eq!(letters(&rates), "ABDACGABEACABFAC");

    let bounds = [
        "1/6", "1/10", "8/85", "1/12", "1/15", "9/152", "17/324", "1/20", "1/25", "4/135",
    ];
    let rates = step_down(&bounds.map(|bound| bound.parse().unwrap()));
    let known = [4, 2, 2, 2, 2, 2, 1, 1, 1, 1].map(|count| Rational::ratio(count * 17, 324));
    assert_eq!(rates, known);
    assert_eq!(letters(&rates), "ABDFJACEGABDFIACEH");
}

/// Falling unit fractions that add up to less than ln 2.
fn random_bounds(rng: &mut Rng) -> Vec<Rational> {
    let longest = [12, 60, 400, 60_000][rng.usize(..4)];
    let mut bounds = Vec::new();
    let mut left = Rational::ratio(693, 1000);
    for _ in 0..40 {
        let up_to = rng.u32(2..=longest);
        let bound = Rational::ratio(1, rng.u32(2..=up_to));
        if bound <= left {
            left -= &bound;
            bounds.push(bound);
        }
    }
    bounds.sort_by(|one, other| other.cmp(one));
    bounds
}

#[test]
fn step_down_succeeds_up_to_ln_2() {
    for seed in 0..300 {
        let bounds = random_bounds(&mut Rng::with_seed(seed));
        let rates = step_down(&bounds);
        assert_eq!(rates.len(), bounds.len(), "seed {seed}");
        for (rate, bound) in rates.iter().zip(&bounds) {
            assert!(rate >= bound, "seed {seed}");
        }
        for pair in rates.windows(2) {
            assert!((&pair[0] / &pair[1]).is_integer(), "seed {seed}");
        }
        let total: Rational = rates.iter().sum();
        assert!(total <= Rational::ONE, "seed {seed}");
    }
}

#[test]
fn a_super_link_halves_the_papers_example() {
    let mut network = network(&[(0, 1), (2, 3), (3, 4)], 100);
    for (from, deadline) in [(0, 2), (2, 4), (3, 4)] {
        add_flow(&mut network, from, from + 1, 1, deadline);
    }
    let (plain, _) = plan(&network, Packing::Matchings, false);
    assert_eq!(plain.matching_total(), Rational::ratio(3, 4));
    let (grown, _) = plan(&network, Packing::SuperMatchings, false);
    assert_eq!(grown.matching_total(), Rational::ratio(1, 2));
}

#[test]
fn the_pinwheel_instances_that_ptss_finds() {
    let found: [&[u64]; 4] = [&[2, 4, 4], &[3, 3, 6, 6], &[2, 6, 6, 6], &[3, 5, 5, 5]];
    for deadlines in found {
        let (_, verdict) = plan(&star(deadlines), Packing::SuperMatchings, false);
        assert_eq!(verdict.name(), "guaranteed", "{deadlines:?}");
    }
    let missed: [&[u64]; 4] = [&[3, 4, 5, 8], &[4, 5, 5, 7, 7], &[2, 3, 100], &[3, 4, 5, 7]];
    for deadlines in missed {
        let (_, verdict) = plan(&star(deadlines), Packing::SuperMatchings, false);
        let outcome = Outcome::new(&star(deadlines), verdict, "ptss");
        assert_eq!(report::reasons(&outcome)[0].kind, "ptss-step-down");
    }
}

/// Four hops with three random flows.
fn random_line(rng: &mut Rng) -> Network {
    let mut network = line(4, CAPACITY);
    for _ in 0..3 {
        let from = rng.usize(..4);
        let to = rng.usize(from + 1..=4);
        add_flow(&mut network, from, to, 1, rng.u64(4..16));
    }
    network
}

/// The optimum of (43) on a [`random_line`], by trying all periods.
fn least_total_by_enumeration(network: &Network) -> Rational {
    let used = network.used_links();
    let loads = network.loads();
    let mut totals = Vec::new();
    // A code has one digit for each hop.
    for code in 0..CAPACITY.pow(4) {
        let period = |&link: &LinkId| {
            let hop = link.index() as u32 / 2;
            code / CAPACITY.pow(hop) % CAPACITY + 1
        };
        let mut flows = network.flows.iter();
        let on_time = flows.all(|flow| flow.route.iter().map(period).sum::<u64>() <= flow.deadline);
        let fits = |link: &LinkId| &loads[*link] * Rational::from(period(link)) <= CAPACITY.into();
        if on_time && used.iter().all(fits) {
            let rates = used.iter().map(|link| Rational::ratio(1, period(link)));
            totals.push(rates.sum());
        }
    }
    totals.into_iter().min().unwrap()
}

#[test]
fn periods_match_a_full_enumeration() {
    for seed in 0..60 {
        let network = random_line(&mut Rng::with_seed(seed));
        let periods = initial_periods(&network, &Stop::default()).unwrap();
        let known = least_total_by_enumeration(&network);
        assert_eq!(periods.total, known, "seed {seed}");
        assert!(periods.proved_optimal);
    }
}

#[test]
fn periods_that_are_proved_optimal_at_poor_prices_are_optimal() {
    // A stopped run keeps the first prices, which are far too high where many flows share a link.
    let mut network = line(4, CAPACITY);
    for (from, to, deadline) in [(2, 3, 4), (2, 4, 8), (1, 3, 6)] {
        for _ in 0..20 {
            add_flow(&mut network, from, to, Rational::ratio(1, 20), deadline);
        }
    }
    let stop = Stop::default();
    stop.cancel();
    let periods = super::periods::priced_until(&network, &stop, &Stop::default()).unwrap();
    assert!(periods.proved_optimal);
    // Periods of 3, 3 and 5. Rounding and exchanges alone end at 11/12.
    assert_eq!(periods.total, Rational::ratio(13, 15));
}

#[test]
fn a_lower_bound_is_shown_rounded_down() {
    let mut periods = initial_periods(&star(&[2]), &Stop::default()).unwrap();
    for (bound, shown) in [(2.0 / 3.0, "0.6666"), (12.349, "12.34"), (0.0, "0")] {
        periods.lower_bound = bound;
        assert_eq!(periods.shown_lower_bound(), shown);
    }
}

/// Lemma 5 and Theorem 8, for a link with a round of `turns` in a matching whose longest gap in the
/// cycle is `longest`.
fn assert_almost_regular(gaps: &Gaps, turns: u64, longest: u64, seed: u64) {
    assert!(turns * (longest - 1) <= gaps.least, "seed {seed}");
    assert!(gaps.greatest <= turns * longest, "seed {seed}");
    let excess_share = Rational::ONE - &gaps.mean / Rational::from(gaps.greatest);
    assert!(excess_share <= Rational::ratio(1, longest), "seed {seed}");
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
        let gaps = |link| plan.activations().gaps(link).unwrap();
        for &(link, period) in &stages.periods.as_ref().unwrap().by_link {
            assert!(gaps(link).greatest <= period, "seed {seed}");
        }
        for (index, matching) in stages.matchings.iter().enumerate() {
            let count = stages.cycle.iter().filter(|&&other| other == index).count();
            let longest = stages.cycle.len().div_ceil(count) as u64;
            for super_link in &matching.super_links {
                let turns = super_link.turns as u64;
                for member in &super_link.members {
                    assert_almost_regular(&gaps(member.link), turns, longest, seed);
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
        let (_, plain) = plan(&network, Packing::Matchings, false);
        let (_, filled) = plan(&network, Packing::Matchings, true);
        assert_eq!(plain.name(), filled.name());
        let Some(plan) = filled.guaranteed() else {
            continue;
        };
        for slot in plan.schedule().slots() {
            for link in network.used_links() {
                let blocks = |&other: &LinkId| other == link || interfere(&network, link, other);
                assert!(slot.iter().any(blocks), "seed {seed}");
            }
        }
    }
}

#[test]
fn frame_channel_and_packet_limits_are_kept_by_construction() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let network = Network {
            frame: FrameLimit::AtMost(rng.usize(4..20)),
            channels: Some(rng.usize(1..3)),
            interference: Interference::Hops(rng.u32(..2)),
            whole_packets: true,
            ..random_network(rng)
        };
        let (_, verdict) = plan(&network, Packing::SuperMatchings, rng.bool());
        for reason in report::reasons(&Outcome::new(&network, verdict.clone(), "ptss")) {
            assert!(reason.kind.starts_with("ptss-"), "seed {seed}: {verdict:?}");
        }
    }
}
