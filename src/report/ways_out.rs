//! Ways out in words. The figures are exact, so that they can be typed into the file.

use super::traffic::is_all_fluid;
use crate::config;
use crate::model::text::{count, list};
use crate::model::{FlowId, Network, Rational};
use crate::planner::Relief;

/// The title of their list.
pub const WAYS_OUT: &str = "Ways out, each confirmed by a verified plan";
/// Flows named in one way out.
const NAMED: usize = 6;

/// What to do to `network`.
pub fn relief(network: &Network, relief: &Relief) -> String {
    relief_naming(network, relief, NAMED)
}

/// The same, with up to so many flows named.
pub fn relief_naming(network: &Network, relief: &Relief, named: usize) -> String {
    match relief {
        Relief::ScaleRates(scale) => {
            let mut words = format!("scale all rates by {}", scale.literal());
            if !is_all_fluid(network) {
                words += " (periods grow to match; batches and bursts stay)";
            }
            words
        }
        Relief::LowerRates(rates) => lower_rates(network, rates, named),
        Relief::RaiseDeadlines(deadlines) => raised_deadlines(network, deadlines, named),
        Relief::LengthenPeriods { periods, deadlines } if deadlines.is_empty() => {
            longer_periods(network, periods, named)
        }
        Relief::LengthenPeriods { periods, deadlines } => format!(
            "{}; and {}",
            longer_periods(network, periods, named),
            raised_deadlines(network, deadlines, named)
        ),
        Relief::LowerReliability { flows, reliability } => {
            let names = flows.iter().map(|&flow| &network.flows[flow].name);
            format!(
                "lower the reliability of {} to {}: {}",
                count(flows.len(), "flow"),
                reliability.literal(),
                list(names, named)
            )
        }
        Relief::PlanRoutes => "let the planner choose the routes: write `routing: planned`".into(),
        Relief::UseCells => {
            "write `service: cells`, so that flows take turns on links of one packet a slot".into()
        }
        Relief::DropFlows(flows) => {
            let names = flows.iter().map(|&flow| &network.flows[flow].name);
            format!(
                "drop {}: {}",
                count(flows.len(), "flow"),
                list(names, named)
            )
        }
    }
}

fn lower_rates(network: &Network, rates: &[(FlowId, Rational)], named: usize) -> String {
    let units = &network.units;
    let each = rates.iter().map(|(id, lower)| {
        let flow = &network.flows[*id];
        let rates = [&flow.source.rate, lower];
        if let Some(batch) = &flow.source.batch {
            let [before, after] = rates.map(|rate| config::duration(&(batch / rate), units));
            return format!("{} from a period of {before} to {after}", flow.name);
        }
        let [before, after] = rates.map(|rate| config::edit::written_rate(rate, units));
        format!("{} from {before} to {after}", flow.name)
    });
    format!(
        "lower {}: {}",
        count(rates.len(), "rate"),
        list(each, named)
    )
}

fn raised_deadlines(network: &Network, deadlines: &[(FlowId, u64)], named: usize) -> String {
    let each = deadlines.iter().map(|&(id, slots)| {
        let flow = &network.flows[id];
        let before = config::duration(&flow.deadline.into(), &network.units);
        let after = config::duration(&slots.into(), &network.units);
        format!("{} from {before} to {after}", flow.name)
    });
    format!(
        "raise {}: {}",
        count(deadlines.len(), "deadline"),
        list(each, named)
    )
}

fn longer_periods(network: &Network, longer: &[(FlowId, u64)], named: usize) -> String {
    let units = &network.units;
    let each = longer.iter().map(|&(id, slots)| {
        let flow = &network.flows[id];
        let before = config::duration(&flow.source.batch_period(), units);
        let after = config::duration(&slots.into(), units);
        format!("{} from {before} to {after}", flow.name)
    });
    format!(
        "lengthen {}: {}",
        count(longer.len(), "period"),
        list(each, named)
    )
}
