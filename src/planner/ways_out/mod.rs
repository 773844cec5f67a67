//! What to change when there is no plan. Each way comes with a verified plan of the changed
//! network.

mod cells;
mod culprits;
mod deadlines;
mod drops;
mod few;
mod rates;
mod round_rates;
mod routes;
mod troubles;

use super::probe::Prober;
use super::{Control, Options, Relief, Verdict, WayOut, search};
use crate::model::{Network, Service};

/// One probe's part of the search's budget.
const PROBE: u64 = 30;
/// Even a probe that succeeds at once takes time in proportion to the network. So each kind of way
/// has this many searches, divided by the hops of all flows.
const SEARCHED_HOPS: f64 = 200_000.0;

/// Looks for one kind of way.
type Finder = fn(&Network, &Verdict, &Prober) -> Option<WayOut>;

/// The way that touches the fewest flows is first, and among equals the gentlest.
pub fn find(
    network: &Network,
    verdict: &Verdict,
    options: &Options,
    control: &Control,
) -> Vec<WayOut> {
    let finders: [Finder; 5] = match network.service {
        Service::Slices => [
            routes::plan,
            cells::in_place_of_slices,
            rates::lower,
            deadlines::raise,
            drops::choose,
        ],
        Service::Cells => [
            routes::plan,
            cells::lengthen_periods,
            cells::raise_deadlines,
            cells::lower_reliability,
            drops::choose,
        ],
    };
    let look = |finder: Finder| {
        let prober = prober(network, options, control);
        finder(network, verdict, &prober).filter(|_| !control.stop.is_due())
    };
    let mut ways = Vec::new();
    for (index, &finder) in finders.iter().enumerate() {
        control
            .observer
            .progress("looking for ways out", index as f64 / finders.len() as f64);
        ways.extend(look(finder));
    }
    // If it does not help to slow all flows, it does not help to slow a few. But under cells the
    // search for all gives up at periods that one flow may need.
    let scales_rates = |way: &WayOut| matches!(way.relief, Relief::ScaleRates(_));
    if network.service == Service::Cells || ways.iter().any(scales_rates) {
        ways.extend(look(few::slow));
    }
    if network.service == Service::Cells && !ways.iter().any(gives_more_time) {
        ways.extend(look(cells::slow_down));
    }
    ways.sort_by_key(|way| (way.relief.flows_touched(network), harshness(&way.relief)));
    ways
}

/// What a touched flow gives up: nothing, some traffic, some time, some packets by chance, or all.
fn harshness(relief: &Relief) -> u8 {
    match relief {
        Relief::PlanRoutes | Relief::UseCells => 0,
        Relief::LowerRates(_) | Relief::ScaleRates(_) | Relief::LengthenPeriods { .. } => 1,
        Relief::RaiseDeadlines(_) => 2,
        Relief::LowerReliability { .. } => 3,
        Relief::DropFlows(_) => 4,
    }
}

fn gives_more_time(way: &WayOut) -> bool {
    matches!(
        way.relief,
        Relief::LengthenPeriods { .. } | Relief::RaiseDeadlines(_)
    )
}

/// Only the way out by fewer flows.
pub fn by_drops(
    network: &Network,
    verdict: &Verdict,
    options: &Options,
    control: &Control,
) -> Option<WayOut> {
    drops::choose(network, verdict, &prober(network, options, control))
}

/// For one kind of way.
fn prober<'a>(network: &Network, options: &Options, control: &'a Control<'a>) -> Prober<'a> {
    let searches = (SEARCHED_HOPS * options.effort) as usize / network.hop_count().max(1);
    Prober {
        seed: options.seed,
        steps: search::budget(network, options.effort) / PROBE,
        searches_left: searches.clamp(6, 40).into(),
        control,
    }
}
