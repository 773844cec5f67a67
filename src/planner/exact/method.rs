//! `--method exact`: program (37) for each frame length, starting from the default planner's plan.

use super::search::{OpenFrame, Search};
use super::widths::Widths;
use crate::bounds::width;
use crate::model::Resources;
use crate::model::{FrameLimit, Network};
use crate::planner::optimality::{Optimality, ProgramSize, Status};
use crate::planner::{Control, Options, Shortfall, Verdict};
use crate::queues::Guaranteed;

/// The largest program that is worth trying.
const LARGEST: ProgramSize = ProgramSize {
    binaries: 600,
    variables: 6000,
};
/// Longer frames are tried only where the file or the load allows no shorter.
const LONGEST_FRAME: usize = 64;
/// The solver's budget at an effort of 1.
const STEPS: f64 = 5e8;

/// `start` runs the default planner. There is no [`Optimality`] if it gives a proof, or if the
/// program is too large.
///
/// The quick proofs must have nothing against the network. Besides `start`, this costs at most
/// about [`STEPS`] times the effort.
pub fn run(
    network: &Network,
    resources: &Resources,
    options: &Options,
    control: &Control,
    start: impl FnOnce() -> Verdict,
) -> (Verdict, Option<Optimality>) {
    let widths = Widths::new(network, resources);
    let (shortest, wanted) = widths.frames().into_inner();
    let Some(longest) = longest_to_try(&widths, shortest, wanted) else {
        let shortfall = Shortfall::ExactTooLarge {
            frame: shortest,
            size: widths.size(shortest),
            largest: LARGEST,
        };
        return (Verdict::not_found(shortfall), None);
    };
    let (best, nearest) = match start() {
        Verdict::Guaranteed(plan) => (Some(plan), None),
        Verdict::NotFound { nearest, .. } => (None, nearest),
        proved => return (proved, None),
    };
    let floor = width::lower_bound(network, resources.conflicts()).to_f64();
    let frames = (shortest..=longest).filter(|&frame| widths.fits(frame));
    let open = frames.map(|frame| OpenFrame::new(frame, floor)).collect();
    let mut search = Search {
        network,
        widths: &widths,
        control,
        wants_first: options.first,
        best,
    };
    let open = search.run(open, (STEPS * options.effort) as u64);

    let optimality = optimality(network, search.best.as_ref(), &open, longest);
    if let Some(plan) = search.best {
        return (Verdict::Guaranteed(plan), Some(optimality));
    }
    let shortfall = Shortfall::Exact(optimality);
    (Verdict::NotFound { shortfall, nearest }, Some(optimality))
}

/// The longest frame from `shortest` to `wanted` whose program is small enough, if any is.
fn longest_to_try(widths: &Widths, shortest: usize, wanted: usize) -> Option<usize> {
    let can_try = |&frame: &usize| {
        let size = widths.size(frame);
        size.binaries <= LARGEST.binaries && size.variables <= LARGEST.variables
    };
    let longest = wanted.min(LONGEST_FRAME.max(shortest));
    (shortest..=longest).take_while(can_try).last()
}

/// What the best plan and the lengths that stay `open` say of the optimum.
fn optimality(
    network: &Network,
    best: Option<&Guaranteed>,
    open: &[OpenFrame],
    frames_up_to: usize,
) -> Optimality {
    let status = match best {
        Some(_) if open.is_empty() => Status::Optimal,
        Some(_) => Status::BestFound,
        None if open.is_empty() => Status::None,
        None => Status::Unfinished,
    };
    let mut optimality = Optimality {
        status,
        frames_up_to,
        frame_is_fixed: matches!(network.frame, FrameLimit::Exactly(_)),
        lower_bound: None,
        gap: None,
    };
    if let Some(plan) = best {
        let total = plan.total_width().to_f64();
        let bound = open.iter().map(|open| open.bound).fold(total, f64::min);
        let gap = if bound < total {
            1.0 - bound / total
        } else {
            0.0
        };
        optimality.lower_bound = Some(bound);
        optimality.gap = Some(gap);
    }
    optimality
}
