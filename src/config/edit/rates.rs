//! New rates for flows, written in the keys and units that they have.

use super::amounts::{Quantity, held_as, in_unit_of, number, written};
use super::draft::{Draft, plain};
use super::error::EditError;
pub use crate::config::write::amounts::rate as written_rate;
use crate::model::{FlowId, Network, Rational};

/// Gives flows these mean rates exactly, in packets a slot. A periodic flow keeps its batches, and
/// changes its period.
pub fn with_rates(
    text: &str,
    network: &Network,
    rates: &[(FlowId, Rational)],
) -> Result<String, EditError> {
    let mut draft = Draft::new(text)?;
    for (id, rate) in rates {
        let flow = &network.flows[*id];
        let scale = rate / &flow.source.rate;
        let item = draft.flow(&flow.name)?;
        let held_as = held_as(&draft, item, Quantity::Rate);
        let old = &written(&draft, item, held_as)?;
        let scaled = match held_as {
            Quantity::Period => number(old)? / scale,
            _ => number(old)? * scale,
        };
        let new = in_unit_of(old, &scaled.literal());
        draft.set(item, held_as.key(), plain(&new));
    }
    draft.finish()
}

/// Multiplies the rate of each enabled flow, or divides its period, exactly.
pub fn with_rates_scaled(
    text: &str,
    network: &Network,
    scale: &Rational,
) -> Result<String, EditError> {
    let scaled = |id: FlowId| (id, &network.flows[id].source.rate * scale);
    let rates: Vec<_> = network.flow_ids().map(scaled).collect();
    with_rates(text, network, &rates)
}
