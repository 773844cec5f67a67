//! The way out by lower rates.

use crate::bounds;
use crate::model::{Network, Rational};
use crate::planner::probe::{Prober, Scaled};
use crate::planner::{Relief, Verdict, WayOut};

const DIGITS: i32 = 2;
/// Probes that may fail.
const FAILURES: usize = 4;

/// Scales all rates by as much as a plan is found for.
pub fn lower(network: &Network, _: &Verdict, prober: &Prober) -> Option<WayOut> {
    let scaled = |scale: &Rational| Relief::ScaleRates(scale.clone()).applied_to(network);
    let limit = bounds::rate_scale_limit(network, &prober.control.stop)?.upper;
    if !limit.is_positive() {
        return None;
    }
    let most = limit.min(Rational::ratio(99, 100));
    let tiny = (&most / Rational::from(100)).floor_to_digits(1);
    // If this fails, the deadlines are the trouble.
    let plan = prober.plan(&scaled(&tiny)).ok()?;
    let fallback = Scaled {
        scale: tiny.clone(),
        plan,
    };
    let best = prober
        .hardest([tiny, most], DIGITS, FAILURES, scaled)
        .unwrap_or(fallback);
    Some(WayOut {
        relief: Relief::ScaleRates(best.scale),
        plan: best.plan,
    })
}
