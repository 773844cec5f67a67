//! Ways out in words.

use super::traffic::is_all_fluid;
use crate::model::Network;
use crate::model::text::{count, list};
use crate::planner::Relief;

/// The title of their list.
pub const WAYS_OUT: &str = "Ways out, each confirmed by a verified plan";
/// Flows named in one way out.
const NAMED: usize = 6;

/// What to do to `network`.
pub fn relief(network: &Network, relief: &Relief) -> String {
    match relief {
        Relief::ScaleRates(scale) => {
            let mut words = format!("scale all rates by {}", scale.literal());
            if !is_all_fluid(network) {
                words += " (periods grow to match; batches and bursts stay)";
            }
            words
        }
        Relief::RaiseDeadlines(deadlines) => {
            let each = deadlines.iter().map(|&(id, slots)| {
                let flow = &network.flows[id];
                let before = network.units.show_slots(flow.deadline);
                format!(
                    "{} from {before} to {}",
                    flow.name,
                    network.units.show_slots(slots)
                )
            });
            format!(
                "raise {}: {}",
                count(deadlines.len(), "deadline"),
                list(each, NAMED)
            )
        }
        Relief::DropFlows(flows) => {
            let names = flows.iter().map(|&flow| &network.flows[flow].name);
            format!(
                "drop {}: {}",
                count(flows.len(), "flow"),
                list(names, NAMED)
            )
        }
    }
}
