//! Headroom in words. What was planned is given exactly, so that it can be typed into the file.

use super::traffic;
use crate::config;
use crate::model::{FlowId, Network, Rational, Units};
use crate::planner::headroom::{DIGITS, Headroom, Reach, Reliability, scaled_deadline};
use crate::planner::periods;

/// A line for the rates and one for the deadlines. Under cells, the first is about periods, and a
/// third about reliability.
pub fn lines(network: &Network, headroom: &Headroom) -> Vec<String> {
    if network.flows.is_empty() {
        return vec!["there are no flows to scale".into()];
    }
    let mut lines = match &headroom.reliability {
        Some(reach) => vec![
            shortest_periods(network, headroom),
            deadlines(network, headroom),
            reliability(network, headroom, reach),
        ],
        None => lines_of_slices(network, headroom),
    };
    if headroom.cut_short {
        lines.push("the time limit cut this run short, so there may be more room".into());
    }
    lines
}

fn lines_of_slices(network: &Network, headroom: &Headroom) -> Vec<String> {
    let mut lines = vec![rates(network, headroom), deadlines(network, headroom)];
    if network.has_free_routes() {
        lines.push("routes are chosen anew at each scale, and the limits hold for any".into());
    }
    let has_bursts = match headroom.flow {
        Some(flow) => !network.flows[flow].source.is_fluid(),
        None => !traffic::is_all_fluid(network),
    };
    if has_bursts {
        lines.push(
            "a scale on a rate divides a period, and leaves batches and bursts as they are".into(),
        );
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
        let rate = &flow.source.rate * scale;
        match &flow.source.batch {
            Some(batch) => format!(
                "{} every {}",
                exact_amount(batch, "packet"),
                exact_time(&network.units, &(batch / rate))
            ),
            None => config::edit::written_rate(&rate, &network.units),
        }
    });
    line(
        &format!("the rate of {}", flow.name),
        &headroom.rate,
        rate,
        beyond,
    )
}

fn shortest_periods(network: &Network, headroom: &Headroom) -> String {
    let (what, flows, which): (_, Vec<FlowId>, _) = match headroom.flow {
        Some(id) => (
            format!("the period of {}", network.flows[id].name),
            vec![id],
            "",
        ),
        None => (
            "all periods".into(),
            network.flow_ids().collect(),
            "the shortest ",
        ),
    };
    let shortest = periods::shortest(network, &flows);
    let in_words = |slots: Rational| format!("{which}{}", exact_time(&network.units, &slots));
    let inverse = |scale: &Rational| Rational::ONE / scale;
    let rate = &headroom.rate;
    let reach = Reach {
        // Not rounded: a timed flow with a plan at one period may have none at a longer one.
        found: rate.found.as_ref().map(inverse),
        limit: rate.limit.as_ref().map(inverse),
    };
    let period = rate.found.as_ref().map(|scale| in_words(&shortest / scale));
    let beyond = |limit: &Rational| {
        let scale = limit.floor_to_digits(DIGITS + 1).literal();
        format!("below x{scale} ({})", in_words(&shortest * limit))
    };
    line(&what, &reach, period, beyond)
}

fn reliability(network: &Network, headroom: &Headroom, reach: &Reliability) -> String {
    let what = match headroom.flow {
        Some(id) => format!("the reliability of {}", network.flows[id].name),
        None => "the reliability of every flow".into(),
    };
    let found = match &reach.found {
        Some(share) => format!("planned at {}", share.literal()),
        None => "no plan found at those tried".into(),
    };
    match &reach.refuted {
        Some(share) if *share == Rational::ONE => {
            format!("{what}: {found}; proved impossible at 1")
        }
        Some(share) => format!(
            "{what}: {found}; proved impossible from {} up",
            share.literal()
        ),
        None => format!("{what}: {found}"),
    }
}

fn deadlines(network: &Network, headroom: &Headroom) -> String {
    // A time in the file may be nearly a slot longer, and then a smaller scale of it has a plan.
    let base = match network.units.slot {
        Some(_) => ", counted from whole slots",
        None => "",
    };
    let beyond = |limit: &Rational| {
        format!(
            "below x{}{base}",
            limit.floor_to_digits(DIGITS + 1).literal()
        )
    };
    let Some(id) = headroom.flow else {
        return line("all deadlines", &headroom.deadline, None, beyond);
    };
    let found = headroom.deadline.found.as_ref();
    let deadline = found.map(|scale| {
        let slots = scaled_deadline(network, id, scale);
        config::duration(&slots.into(), &network.units)
    });
    let what = format!("the deadline of {}", network.flows[id].name);
    line(&what, &headroom.deadline, deadline, beyond)
}

fn exact_time(units: &Units, slots: &Rational) -> String {
    match units.slot {
        Some(_) => config::duration(slots, units),
        None => exact_amount(slots, "slot"),
    }
}

fn exact_amount(number: &Rational, noun: &str) -> String {
    let ending = if *number == Rational::ONE { "" } else { "s" };
    format!("{} {noun}{ending}", number.literal())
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
