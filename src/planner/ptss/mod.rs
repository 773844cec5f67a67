//! The paper's Algorithm 3 (PTSS), one file a stage. The stages work on the conflict graph.

mod arsc;
mod frame;
mod matchings;
mod periods;
mod step_down;
#[cfg(test)]
mod tests;

pub use frame::{guarantees, judge};
pub use matchings::{Member, Packing, SuperMatching, fill, pack};
pub use periods::{Periods, initial_periods};

use super::{Airspace, Verdict};
use crate::model::{Network, Rational, Reason, Stop};

/// What the sizes of all super-links must divide, tried in turn until the frame is short enough.
/// `None` is any size.
const ROUNDS: [Option<usize>; 6] = [None, Some(60), Some(12), Some(4), Some(2), Some(1)];
/// A schedule with more activations is slow to print and to send, so smaller super-links are tried
/// first.
const HANDY_ACTIVATIONS: usize = 50_000;
/// A schedule with more activations is not written out at all.
const MOST_ACTIVATIONS: usize = 4_000_000;

/// The result of each stage, as far as PTSS got.
#[derive(Clone, Debug, Default)]
pub struct Stages {
    /// Program (43).
    pub periods: Option<Periods>,
    /// Fastest first.
    pub matchings: Vec<SuperMatching>,
    /// The step-down rate of each matching.
    pub step_down: Vec<Rational>,
    /// The ARSC cycle, as indices into `matchings`.
    pub cycle: Vec<usize>,
}

impl Stages {
    /// The objective of (44) or (45).
    pub fn matching_total(&self) -> Rational {
        total_rate(&self.matchings)
    }

    pub fn step_down_total(&self) -> Rational {
        self.step_down.iter().sum()
    }
}

/// The share of the slots that these matchings need.
pub fn total_rate(matchings: &[SuperMatching]) -> Rational {
    matchings.iter().map(SuperMatching::rate).sum()
}

/// Runs PTSS. The verdict is `guaranteed`, or `not-found` with the stage that failed.
pub fn run(
    network: &Network,
    airspace: &Airspace,
    packing: Packing,
    filled: bool,
    stop: &Stop,
) -> (Stages, Verdict) {
    if stop.is_due() {
        return (
            Stages::default(),
            Verdict::not_found(super::cut_short(), None),
        );
    }
    match initial_periods(network, stop) {
        Ok(periods) => run_from(network, airspace, periods, packing, filled, stop),
        Err(reason) => (Stages::default(), Verdict::not_found(reason, None)),
    }
}

/// Runs the stages after program (43), so that the variants can share its result.
pub fn run_from(
    network: &Network,
    airspace: &Airspace,
    periods: Periods,
    packing: Packing,
    filled: bool,
    stop: &Stop,
) -> (Stages, Verdict) {
    let (mut stages, failure) = shortest_cycle(network, airspace, &periods, packing, stop);
    let verdict = match failure {
        Some(reason) => Verdict::not_found(reason, None),
        None => {
            if filled {
                fill(&mut stages.matchings, airspace, &periods.by_link);
            }
            judge(network, airspace, &stages.matchings, &stages.cycle)
        }
    };
    (
        Stages {
            periods: Some(periods),
            ..stages
        },
        verdict,
    )
}

/// Packs, steps down and orders, with ever smaller super-links while the frame that they make is
/// unwieldy.
fn shortest_cycle(
    network: &Network,
    airspace: &Airspace,
    periods: &Periods,
    packing: Packing,
    stop: &Stop,
) -> (Stages, Option<Reason>) {
    let plain = pack(airspace, &periods.by_link, Some(1), stop);
    let (mut usable, mut too_long) = (None, None);
    for rounds in ROUNDS
        .into_iter()
        .filter(|&rounds| packing == Packing::SuperMatchings || rounds == Some(1))
    {
        // Matchings are super-matchings too, so taking the cheaper of the two keeps Lemma 4 true of
        // the greedy results.
        let grown = (rounds != Some(1)).then(|| pack(airspace, &periods.by_link, rounds, stop));
        let matchings = grown
            .filter(|grown| total_rate(grown) <= total_rate(&plain))
            .unwrap_or_else(|| plain.clone());
        if stop.is_due() {
            return (Stages::default(), Some(super::cut_short()));
        }
        let rates: Vec<Rational> = matchings.iter().map(SuperMatching::rate).collect();
        let mut stages = Stages {
            step_down: step_down::step_down(&rates),
            matchings,
            ..Stages::default()
        };
        if stages.step_down_total() > Rational::ONE {
            let failure = (stages.clone(), Some(overfull(&stages)));
            return usable.or(too_long).unwrap_or(failure);
        }
        stages.cycle = arsc::almost_regular_cycle(&stages.step_down);
        let size = frame::size(&stages.matchings, &stages.cycle);
        if size.slots > network.frame.longest() || size.activations > MOST_ACTIVATIONS {
            let (slots, activations, limit) = (size.slots, size.activations, network.frame);
            let message = format!(
                "PTSS stopped at the frame: {slots} slots and {activations} activations, where it \
                 may have {limit} and {MOST_ACTIVATIONS}"
            );
            too_long = Some((stages, Some(Reason::new("ptss-frame", message))));
        } else if size.activations <= HANDY_ACTIVATIONS {
            return (stages, None);
        } else {
            usable = Some((stages, None));
        }
    }
    usable.or(too_long).unwrap_or_default()
}

fn overfull(stages: &Stages) -> Reason {
    let (before, after) = (stages.matching_total(), stages.step_down_total());
    let [shown_before, shown_after] =
        [&before, &after].map(|total| total.ceil_to_digits(3).literal());
    if before > Rational::ONE {
        Reason::new(
            "ptss-matchings",
            format!("PTSS stopped at the matchings: their rates add up to {shown_before}, over 1"),
        )
    } else {
        let message = format!(
            "PTSS stopped at the step-down: step-down rates add up to {shown_after}, over 1 (the \
             matchings need {shown_before})"
        );
        Reason::new("ptss-step-down", message)
    }
}
