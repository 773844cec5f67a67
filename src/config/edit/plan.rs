//! A plan written into the file that it was made for.

use super::EditError;
use super::draft::{Draft, inline_list};
use crate::config::{load, scalar};
use crate::model::{LinkId, Network, Rational};
use crate::queues::Plan;

/// Writes the plan as `schedule` and `slices`, and as a `route` where the text would take another.
/// `check` then judges it.
pub fn with_plan(text: &str, network: &Network, plan: &Plan) -> Result<String, EditError> {
    let (mut draft, written) = (Draft::new(text)?, load(text, "")?);
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let (item, route) = (draft.flow(&flow.name)?, network.route_names(&flow.route));
        if written
            .flows
            .get(id.index())
            .is_none_or(|own| written.route_names(&own.route) != route)
        {
            draft.set(item, "route", inline_list(route.into_iter().map(scalar)));
        }
        draft.set(
            item,
            "slices",
            inline_list(plan.slices(id).iter().map(Rational::literal)),
        );
    }
    let slot = |links: &Vec<LinkId>| {
        inline_list(
            links
                .iter()
                .map(|&link| activation(network.end_names(link))),
        )
    };
    let schedule = draft.source.set_list(
        "schedule",
        &plan.schedule().slots().iter().map(slot).collect::<Vec<_>>(),
    );
    draft.splice(schedule);
    Ok(draft.finish()?.0)
}

/// `a -> b`, or `[a, b]` where a name would not survive beside an arrow.
fn activation(ends: [&str; 2]) -> String {
    let is_word = |name: &str| {
        name.starts_with(char::is_alphanumeric)
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "._-".contains(c))
    };
    if ends.into_iter().all(is_word) {
        ends.join(" -> ")
    } else {
        inline_list(ends.map(scalar))
    }
}
