//! Headroom in words.

use super::traffic;
use crate::model::{Network, Rational};
use crate::planner::headroom::{DIGITS, Headroom, Reach, scaled_deadline};

/// A line for the rates and one for the deadlines.
pub fn lines(network: &Network, headroom: &Headroom) -> Vec<String> {
    if network.flows.is_empty() {
        return vec!["there are no flows to scale".into()];
    }
    let mut lines = vec![rates(network, headroom), deadlines(network, headroom)];
    let has_bursts = match headroom.flow {
        Some(flow) => !network.flows[flow].source.is_fluid(),
        None => !traffic::is_all_fluid(network),
    };
    if has_bursts {
        lines.push(
            "a scale on a rate divides a period, and leaves batches and bursts as they are".into(),
        );
    }
    if headroom.cut_short {
        lines.push("the time limit cut this run short, so there may be more room".into());
    }
    lines
}

fn rates(network: &Network, headroom: &Headroom) -> String {
    let beyond =
        |limit: &Rational| format!("above x{}", limit.ceil_to_digits(DIGITS + 1).literal());
    let Some(id) = headroom.flow else {
        return line("all rates", &headroom.rate, None, beyond);
    };
    let flow = &network.flows[id];
    let found = headroom.rate.found.as_ref();
    let rate = found.map(|scale| {
        let mut scaled = flow.source.clone();
        scaled.rate = &scaled.rate * scale;
        traffic::in_words(&network.units, &scaled)
    });
    line(
        &format!("the rate of {}", flow.name),
        &headroom.rate,
        rate,
        beyond,
    )
}

fn deadlines(network: &Network, headroom: &Headroom) -> String {
    let beyond =
        |limit: &Rational| format!("below x{}", limit.floor_to_digits(DIGITS + 1).literal());
    let Some(id) = headroom.flow else {
        return line("all deadlines", &headroom.deadline, None, beyond);
    };
    let found = headroom.deadline.found.as_ref();
    let deadline = found.map(|scale| {
        network
            .units
            .show_slots(scaled_deadline(network, id, scale))
    });
    let what = format!("the deadline of {}", network.flows[id].name);
    line(&what, &headroom.deadline, deadline, beyond)
}

/// `value` is what one flow has at the scale that was found.
fn line(
    what: &str,
    reach: &Reach,
    value: Option<String>,
    beyond: impl Fn(&Rational) -> String,
) -> String {
    let Some(limit) = &reach.limit else {
        return format!("{what}: no scale has a plan (proved)");
    };
    let mut found = match &reach.found {
        Some(scale) => format!("planned at x{}", scale.literal()),
        None => "no plan found at the scales tried".into(),
    };
    if let Some(value) = value {
        found += &format!(" ({value})");
    }
    format!("{what}: {found}; proved impossible {}", beyond(limit))
}
