//! What to change when there is no plan. Each way comes with a verified plan of the changed
//! network.

mod deadlines;
mod drops;

use super::probe::Prober;
use super::{Control, Options, Relief, Verdict, WayOut, search};
use crate::bounds;
use crate::model::{Network, Rational};
use crate::queues::Guaranteed;

/// One probe's part of the search's budget.
const PROBE: u64 = 30;
/// Failed probes that each kind of way may spend.
const FAILURES: usize = 4;

type Kind = fn(&Network, &Verdict, &Prober) -> Option<(Relief, Guaranteed)>;

pub fn find(
    network: &Network,
    verdict: &Verdict,
    options: &Options,
    control: &Control,
) -> Vec<WayOut> {
    let steps = search::budget(network, options.effort) / PROBE;
    // Even a probe that succeeds at once takes time in proportion to the network.
    let searches =
        ((200_000.0 * options.effort) as usize / network.hop_count().max(1)).clamp(6, 40);
    let kinds = [scale_rates, deadlines::raise, drops::choose];
    let seek = |(index, kind): (usize, Kind)| {
        control
            .observer
            .progress("looking for ways out", index as f64 / kinds.len() as f64);
        let prober = Prober {
            seed: options.seed,
            steps,
            searches_left: searches.into(),
            control,
        };
        let (relief, verified) =
            kind(network, verdict, &prober).filter(|_| !control.stop.is_due())?;
        Some(WayOut {
            plan: verified.saved(&relief.applied_to(network)),
            relief,
            verified,
        })
    };
    kinds.into_iter().enumerate().filter_map(seek).collect()
}

fn scale_rates(network: &Network, _: &Verdict, prober: &Prober) -> Option<(Relief, Guaranteed)> {
    let scaled = |scale: &Rational| Relief::ScaleRates(scale.clone()).applied_to(network);
    let limit = bounds::rate_scale_limit(network, &prober.control.stop)?.upper;
    let most = Some(limit.min(Rational::ratio(99, 100))).filter(Rational::is_positive)?;
    // If this fails, the deadlines are the trouble.
    let tiny = (&most / Rational::from(100)).floor_to_digits(1);
    let fallback = (tiny.clone(), prober.plan(&scaled(&tiny)).ok()?);
    let (scale, plan) = prober
        .hardest([tiny, most], 2, FAILURES, scaled)
        .unwrap_or(fallback);
    Some((Relief::ScaleRates(scale), plan))
}
