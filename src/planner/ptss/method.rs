//! `--method ptss` and `ptss-gm`: the stages, one after another.

use super::arsc::almost_regular_cycle;
use super::frame::{self, Size, judge};
use super::matchings::{Packing, SuperMatching, fill, pack, total_rate};
use super::periods::{Periods, initial_periods};
use super::stages::Stages;
use super::step_down::step_down;
use crate::model::{Network, Rational, Reason, Stop};
use crate::planner::{Airspace, Verdict, cut_short};

/// What the sizes of all super-links must divide, tried in turn until the frame is short enough.
/// `None` is any size.
const ROUNDS: [Option<usize>; 6] = [None, Some(60), Some(12), Some(4), Some(2), PLAIN_MATCHINGS];
/// A schedule with more activations is slow to print and to send, so smaller super-links are tried
/// first.
const HANDY_ACTIVATIONS: usize = 50_000;
/// A schedule with more activations is not written out at all.
const MOST_ACTIVATIONS: usize = 4_000_000;
/// Rounds of one turn, in which every super-link is a single link.
const PLAIN_MATCHINGS: Option<usize> = Some(1);

/// Runs PTSS. The verdict is `guaranteed`, or `not-found` with the stage that failed: a failure
/// proves nothing.
pub fn run(
    network: &Network,
    airspace: &Airspace,
    packing: Packing,
    filled: bool,
    stop: &Stop,
) -> (Stages, Verdict) {
    if stop.is_due() {
        return (Stages::default(), Verdict::not_found(cut_short(), None));
    }
    match initial_periods(network, stop) {
        Ok(periods) => run_from(network, airspace, periods, packing, filled, stop),
        Err(reason) => (Stages::default(), Verdict::not_found(reason, None)),
    }
}

/// Runs the stages after program (43), so that the variants can share its result. `periods` must be
/// this network's.
pub fn run_from(
    network: &Network,
    airspace: &Airspace,
    periods: Periods,
    packing: Packing,
    filled: bool,
    stop: &Stop,
) -> (Stages, Verdict) {
    let Attempt {
        mut stages,
        failure,
    } = handy_cycle(network, airspace, &periods, packing, stop);
    let verdict = match failure {
        Some(reason) => Verdict::not_found(reason, None),
        None => {
            if filled {
                fill(&mut stages.matchings, airspace, &periods.by_link);
            }
            judge(network, airspace, &stages.matchings, &stages.cycle)
        }
    };
    stages.periods = Some(periods);
    (stages, verdict)
}

/// The stages from one packing on, and why they gave no cycle that can be used, if so.
#[derive(Default)]
struct Attempt {
    stages: Stages,
    failure: Option<Reason>,
}

impl Attempt {
    fn succeeded(stages: Stages) -> Self {
        Self {
            stages,
            failure: None,
        }
    }

    fn failed(stages: Stages, reason: Reason) -> Self {
        Self {
            stages,
            failure: Some(reason),
        }
    }
}

/// Packs, steps down and orders, with ever smaller super-links while the frame that they make is
/// unwieldy. That is at most once for each of [`ROUNDS`].
fn handy_cycle(
    network: &Network,
    airspace: &Airspace,
    periods: &Periods,
    packing: Packing,
    stop: &Stop,
) -> Attempt {
    let plain = pack(airspace, &periods.by_link, PLAIN_MATCHINGS, stop);
    let rounds_to_try: &[Option<usize>] = match packing {
        Packing::SuperMatchings => &ROUNDS,
        Packing::Matchings => &[PLAIN_MATCHINGS],
    };
    let mut usable = None;
    let mut too_long = None;
    for &rounds in rounds_to_try {
        let matchings = cheaper_packing(airspace, periods, rounds, &plain, stop);
        if stop.is_due() {
            return Attempt::failed(Stages::default(), cut_short());
        }
        let rates: Vec<Rational> = matchings.iter().map(SuperMatching::rate).collect();
        let mut stages = Stages {
            step_down: step_down(&rates),
            matchings,
            ..Stages::default()
        };
        if stages.step_down_total() > Rational::ONE {
            let reason = overfull(&stages);
            return usable
                .or(too_long)
                .unwrap_or(Attempt::failed(stages, reason));
        }
        stages.cycle = almost_regular_cycle(&stages.step_down);
        let size = frame::size(&stages.matchings, &stages.cycle);
        if size.slots > network.frame.longest() || size.activations > MOST_ACTIVATIONS {
            too_long = Some(Attempt::failed(stages, frame_too_large(network, &size)));
        } else if size.activations <= HANDY_ACTIVATIONS {
            return Attempt::succeeded(stages);
        } else {
            usable = Some(Attempt::succeeded(stages));
        }
    }
    usable.or(too_long).unwrap_or_default()
}

/// Super-matchings with these rounds, unless the `plain` matchings need fewer slots. Matchings are
/// super-matchings too, so taking the cheaper of the two keeps Lemma 4 true of the greedy results.
fn cheaper_packing(
    airspace: &Airspace,
    periods: &Periods,
    rounds: Option<usize>,
    plain: &[SuperMatching],
    stop: &Stop,
) -> Vec<SuperMatching> {
    if rounds != PLAIN_MATCHINGS {
        let grown = pack(airspace, &periods.by_link, rounds, stop);
        if total_rate(&grown) <= total_rate(plain) {
            return grown;
        }
    }
    plain.to_vec()
}

fn frame_too_large(network: &Network, size: &Size) -> Reason {
    let Size { slots, activations } = size;
    let limit = network.frame;
    let message = format!(
        "PTSS stopped at the frame: {slots} slots and {activations} activations, where it may have \
         {limit} and {MOST_ACTIVATIONS}"
    );
    Reason::new("ptss-frame", message)
}

/// Which stage took the rates over 1.
fn overfull(stages: &Stages) -> Reason {
    // Rounded up, so that a total over 1 never shows as 1.
    let shown = |total: Rational| total.ceil_to_digits(3).literal();
    let before = shown(stages.matching_total());
    if stages.matching_total() > Rational::ONE {
        let message =
            format!("PTSS stopped at the matchings: their rates add up to {before}, over 1");
        return Reason::new("ptss-matchings", message);
    }
    let after = shown(stages.step_down_total());
    let message = format!(
        "PTSS stopped at the step-down: step-down rates add up to {after}, over 1 (the matchings \
         need {before})"
    );
    Reason::new("ptss-step-down", message)
}
