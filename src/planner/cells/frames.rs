//! Which frame lengths to try, and in what order.
//!
//! Timed flows want a common multiple of their periods, and the others a multiple of the longest
//! gap that their deadlines allow.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::choices::Choices;
use super::itinerary::Itinerary;
use super::problem::{Problem, gcd};
use super::spacing::Spacing;

/// Frames are tried up to this many cliques and hops times slots, since each slot is priced.
const LARGEST_TABLE: usize = 12_000_000;
/// They may be longer where some flow's trips are that far apart, up to this many cells. In a
/// shorter frame it would get more trips than it needs.
const MOST_CELLS: f64 = 1e6;
/// About so many itineraries are priced in ranking the lengths, so large networks rank fewer.
const RANKING_STEPS: usize = 150_000;
const FEWEST_LENGTHS: usize = 60;
const MOST_LENGTHS: usize = 400;
/// The multiples of a gap or a period that are tried. They divide into many others.
const MULTIPLES: [usize; 8] = [1, 2, 3, 4, 6, 8, 12, 16];

pub struct Candidate {
    pub frame: usize,
    /// What the flows cost in it, for each slot that is not reserved.
    pub cost: f64,
}

/// The lengths in which every flow can be served, best first. `worth` is what one trip costs,
/// and a frame twice as long has to save the share `price_of_doubling`.
pub fn ranked(
    problem: &Problem,
    choices: &Choices,
    worth: impl Fn(&Itinerary) -> f64,
    price_of_doubling: f64,
) -> Vec<Candidate> {
    // Only the cheapest of each length can be the best.
    let mut options = Vec::new();
    for known in &choices.known {
        let mut own: Vec<(usize, f64)> = known
            .iter()
            .map(|itinerary| (itinerary.length, worth(itinerary)))
            .collect();
        own.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
        own.dedup_by(|longer, kept| longer.1 >= kept.1);
        options.push(own);
    }
    let work: usize = options.iter().map(Vec::len).sum();
    let candidate = |frame: usize| {
        let mut cost = 0.0;
        for (spec, own) in problem.specs.iter().zip(&options) {
            let each = own.iter().filter_map(|&(length, worth)| {
                Some(Spacing::new(spec, frame, length)?.trips as f64 * worth)
            });
            cost += each.min_by(f64::total_cmp)?;
        }
        let for_length = libm::pow(1.0 + price_of_doubling, libm::log2(frame as f64));
        Some(Candidate {
            frame,
            cost: cost / (frame as f64 * problem.room(frame)) * for_length,
        })
    };
    let lengths = lengths(
        problem,
        choices,
        (RANKING_STEPS / work.max(1)).clamp(FEWEST_LENGTHS, MOST_LENGTHS),
    );
    let mut candidates: Vec<Candidate> = lengths
        .into_par_iter()
        .with_min_len(32)
        .filter_map(candidate)
        .collect();
    candidates.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    candidates
}

/// About `most` lengths that the file allows.
fn lengths(problem: &Problem, choices: &Choices, most: usize) -> Vec<usize> {
    let network = problem.network;
    if let Some(frame) = network.frame.fixed() {
        return vec![frame];
    }
    let rows = problem.conflicts.clique_ids().len() + network.hop_count();
    let by_table = (LARGEST_TABLE / rows.max(1)).max(64);
    let by_gaps = longest_useful_gap(problem, choices);
    let longest = by_table.max(by_gaps).min(network.frame.longest());
    let after_reserved = network.reserved_slots.last().map_or(1, |slot| slot + 1);
    let shortest = after_reserved.max(network.reserved_slots.len() + 1);

    let mut gaps = BTreeSet::new();
    let mut periods = BTreeSet::new();
    for (spec, (itinerary, _)) in problem.specs.iter().zip(&choices.taken) {
        if spec.is_timed() {
            periods.insert(spec.period_numerator);
        }
        let gap = spec.ideal_gap(itinerary.length);
        gaps.insert((gap as usize).clamp(1, longest));
        gaps.insert((spec.period() as usize).clamp(1, longest));
    }
    let mut lengths = BTreeSet::from([longest.min(shortest + 1), shortest]);
    // The common multiples of the shortest period, of the two shortest, and so on.
    let mut common = 1;
    for period in periods {
        let next = (common / gcd(common, period)).saturating_mul(period);
        if next <= longest as i64 {
            common = next;
            lengths.extend(MULTIPLES.map(|multiple| multiple * common as usize));
            if by_gaps > by_table {
                lengths.insert(longest - longest % common as usize);
            }
        }
    }
    // A trip that has a few slots to spare is far easier to place.
    let tightest = gaps.first().copied().unwrap_or(1);
    let spare = (0..12).map(|step| step + step * step * tightest / 500);
    lengths.extend(spare.map(|spare| tightest.saturating_sub(spare)));
    let per_gap = MULTIPLES.len() + 1;
    for &gap in gaps
        .iter()
        .step_by((gaps.len() * per_gap).div_ceil(most).max(1))
    {
        lengths.extend(MULTIPLES.map(|multiple| multiple * gap));
        lengths.insert(gap - 1);
    }
    lengths.extend(gaps.iter().take(most / 4));
    if network.frame.longest() == longest {
        lengths.insert(longest.min(4 * gaps.last().copied().unwrap_or(1)));
    }
    lengths
        .into_iter()
        .filter(|length| (shortest..=longest).contains(length))
        .collect()
}

/// The longest gap that a flow wants between its trips, as far as [`MOST_CELLS`] allows.
fn longest_useful_gap(problem: &Problem, choices: &Choices) -> usize {
    let mut longest_gap: f64 = 0.0;
    let mut cells_a_slot = 0.0;
    for (spec, (itinerary, rate)) in problem.specs.iter().zip(&choices.taken) {
        longest_gap = longest_gap.max(spec.ideal_gap(itinerary.length));
        cells_a_slot += rate * itinerary.length as f64;
    }
    longest_gap.min(MOST_CELLS / cells_a_slot) as usize
}
