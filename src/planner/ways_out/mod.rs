//! What to change when there is no plan. Each way comes with a verified plan of the changed
//! network.

mod cells;
mod deadlines;
mod drops;
mod rates;
mod routes;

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
    if network.service == Service::Cells
        && !ways.iter().any(gives_more_time)
        && let Some(way) = look(cells::slow_down)
    {
        let after_routes = ways.partition_point(|way| way.relief == Relief::PlanRoutes);
        ways.insert(after_routes, way);
    }
    ways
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
