//! The warning that a flow which is planned as a fluid would be late as whole packets.

use super::plan::delay_in_words;
use crate::config;
use crate::model::FlowId;
use crate::model::text::count;
use crate::queues::Plan;

/// Flows named where the warning is a note beside another result.
const NAMED: usize = 5;

/// For so many `late` flows.
pub fn heading(late: usize) -> String {
    format!(
        "{} planned as a fluid would be late as whole packets",
        count(late, "flow")
    )
}

/// `108 ms`. `None` where it is not worked out: see [`Plan::packet_delay`].
pub fn delay(plan: &Plan, flow: FlowId) -> Option<String> {
    let delay = plan.packet_delay(flow)?;
    let units = &plan.network().units;
    Some(delay_in_words(units, delay.slots, !delay.is_exact))
}

/// The figure, for one of [`Plan::late_as_packets`].
pub fn lateness(plan: &Plan, id: FlowId) -> String {
    let network = plan.network();
    let flow = &network.flows[id];
    let delay = delay(plan, id).unwrap_or_default();
    let deadline = delay_in_words(&network.units, flow.deadline, false);
    format!(
        "{} would take {delay}, against a deadline of {deadline}",
        flow.name
    )
}

/// The figure and the mend.
pub fn warning(plan: &Plan, id: FlowId) -> String {
    let network = plan.network();
    let as_packets = network.flows[id].source.as_whole_packets();
    let period = config::duration(&as_packets.period().unwrap_or_default(), &network.units);
    format!(
        "{}: write `period: {period}` in place of its `rate`",
        lateness(plan, id)
    )
}

/// The whole warning as a few sentences. It is empty if no flow would be late.
pub fn notes(plan: &Plan) -> Vec<String> {
    let late = plan.late_as_packets();
    if late.is_empty() {
        return Vec::new();
    }
    let mut notes = vec![format!("Warning: {}.", heading(late.len()))];
    for &flow in late.iter().take(NAMED) {
        notes.push(format!("Flow {}.", warning(plan, flow)));
    }
    if late.len() > NAMED {
        let others = late.len() - NAMED;
        notes.push(format!(
            "So would {others} more: see the report of `ptss plan` or `ptss check`."
        ));
    }
    notes
}
