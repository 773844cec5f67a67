//! `--method ptss` and `ptss-gm`: the stages, one after another.

use super::arsc::almost_regular_cycle;
use super::frame::{self, Size, judge};
use super::matchings::{Packing, SuperMatching, fill, pack, total_rate};
use super::periods::{Periods, initial_periods};
use super::stages::Stages;
use super::step_down::step_down;
use crate::model::Resources;
use crate::model::{Network, Rational, Stop};
use crate::planner::{Shortfall, Verdict};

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
    resources: &Resources,
    packing: Packing,
    filled: bool,
    stop: &Stop,
) -> (Stages, Verdict) {
    if stop.is_due() {
        return (Stages::default(), Verdict::not_found(Shortfall::CutShort));
    }
    match initial_periods(network, stop) {
        Ok(periods) => run_from(network, resources, periods, packing, filled, stop),
        Err(shortfall) => (Stages::default(), Verdict::not_found(shortfall)),
    }
}

/// Runs the stages after program (43), so that the variants can share its result. `periods` must be
/// this network's.
pub fn run_from(
    network: &Network,
    resources: &Resources,
    periods: Periods,
    packing: Packing,
    filled: bool,
    stop: &Stop,
) -> (Stages, Verdict) {
    let Attempt {
        mut stages,
        failure,
    } = handy_cycle(network, resources, &periods, packing, stop);
    let verdict = match failure {
        Some(shortfall) => Verdict::not_found(shortfall),
        None => {
            if filled {
                fill(&mut stages.matchings, resources, &periods.by_link);
            }
            judge(network, resources, &stages.matchings, &stages.cycle, stop)
        }
    };
    stages.periods = Some(periods);
    (stages, verdict)
}

/// The stages from one packing on, and why they gave no cycle that can be used, if so.
#[derive(Default)]
struct Attempt {
    stages: Stages,
    failure: Option<Shortfall>,
}

impl Attempt {
    fn succeeded(stages: Stages) -> Self {
        Self {
            stages,
            failure: None,
        }
    }

    fn failed(stages: Stages, shortfall: Shortfall) -> Self {
        Self {
            stages,
            failure: Some(shortfall),
        }
    }
}

/// Packs, steps down and orders, with ever smaller super-links while the frame that they make is
/// unwieldy. That is at most once for each of [`ROUNDS`].
fn handy_cycle(
    network: &Network,
    resources: &Resources,
    periods: &Periods,
    packing: Packing,
    stop: &Stop,
) -> Attempt {
    let plain = pack(resources, &periods.by_link, PLAIN_MATCHINGS, stop);
    let rounds_to_try: &[Option<usize>] = match packing {
        Packing::SuperMatchings => &ROUNDS,
        Packing::Matchings => &[PLAIN_MATCHINGS],
    };
    let mut usable = None;
    let mut too_long = None;
    for &rounds in rounds_to_try {
        let matchings = cheaper_packing(resources, periods, rounds, &plain, stop);
        if stop.is_due() {
            return Attempt::failed(Stages::default(), Shortfall::CutShort);
        }
        let rates: Vec<Rational> = matchings.iter().map(SuperMatching::rate).collect();
        let mut stages = Stages {
            step_down: step_down(&rates),
            matchings,
            ..Stages::default()
        };
        if stages.step_down_total() > Rational::ONE {
            let shortfall = overfull(&stages);
            return usable
                .or(too_long)
                .unwrap_or(Attempt::failed(stages, shortfall));
        }
        stages.cycle = almost_regular_cycle(&stages.step_down);
        let mut size = frame::size(&stages.matchings, &stages.cycle);
        size.slots = size.slots.saturating_add(resources.reserved_slots().len());
        let of_cables = size.slots.saturating_mul(resources.cables().len());
        size.activations = size.activations.saturating_add(of_cables);
        if size.slots > network.frame.longest() || size.activations > MOST_ACTIVATIONS {
            too_long = Some(Attempt::failed(stages, frame_too_large(&size)));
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
    resources: &Resources,
    periods: &Periods,
    rounds: Option<usize>,
    plain: &[SuperMatching],
    stop: &Stop,
) -> Vec<SuperMatching> {
    if rounds != PLAIN_MATCHINGS {
        let grown = pack(resources, &periods.by_link, rounds, stop);
        if total_rate(&grown) <= total_rate(plain) {
            return grown;
        }
    }
    plain.to_vec()
}

fn frame_too_large(size: &Size) -> Shortfall {
    Shortfall::PtssFrame {
        slots: size.slots,
        activations: size.activations,
        most_activations: MOST_ACTIVATIONS,
    }
}

/// Which stage took the rates over 1.
fn overfull(stages: &Stages) -> Shortfall {
    let matchings_total = stages.matching_total();
    if matchings_total > Rational::ONE {
        return Shortfall::PtssMatchings {
            total: matchings_total,
        };
    }
    Shortfall::PtssStepDown {
        total: stages.step_down_total(),
        matchings_total,
    }
}
