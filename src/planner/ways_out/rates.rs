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
    let limit = bounds::rate_scale_limit(network, &prober.control.stop)?;
    if !limit.upper.is_positive() {
        return None;
    }
    let most = limit.upper.min(Rational::ratio(99, 100));
    let tiny = (&most / Rational::from(100)).floor_to_digits(1);
    // If this fails, the deadlines are the trouble.
    let plan = prober.plan(&scaled(&tiny)).ok()?;
    let mut best = Scaled { scale: tiny, plan };
    // The limit for any routes lets flows split, so it may be far above all that whole flows can
    // have. The probes would be spent before they came down from it.
    let mut stages = vec![most.clone()];
    if network.has_free_routes() && best.scale < limit.reached && limit.reached < most {
        stages.insert(0, limit.reached);
    }
    for hard in stages {
        let goal = hard.floor_to_digits(DIGITS);
        let bracket = [best.scale.clone(), hard];
        best = prober
            .hardest(bracket, DIGITS, FAILURES, scaled)
            .unwrap_or(best);
        if best.scale < goal {
            break;
        }
    }
    Some(WayOut {
        relief: Relief::ScaleRates(best.scale),
        plan: best.plan,
    })
}
