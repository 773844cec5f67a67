//! A flow's feasible region in words.

use super::alone::schedule_in_words;
use super::numbers;
use super::section::Section;
use crate::model::text::count;
use crate::model::{FlowId, Network};
use crate::planner::exact::Region;
use crate::report::routes::OTHER_ROUTES;

const OUTSIDE: &str = "outside the region";

pub fn region(network: &Network, flow: FlowId, region: &Region) -> Section {
    let is_fluid = network.flows[flow].source.is_fluid();
    let mut section = Section::new(if is_fluid {
        "Its feasible region, alone on its route"
    } else {
        "The feasible region of a fluid, alone on its route"
    });
    for point in &region.frontier {
        let deadline = format!("within {}", network.units.slots_in_words(point.deadline));
        let rate = format!("up to {}", numbers::rate(network, &point.rate));
        section.add(deadline, rate, "Figure 2");
    }
    if region.deadline_optimal.rate < region.max_rate {
        let checked = frames_checked(region.least_up_to);
        section.add("at the rates tried", checked, "(31)");
    }
    if network.is_free_to_route(&network.flows[flow]) {
        section.add("left out", OTHER_ROUTES, "");
    }
    if !is_fluid {
        // What a fluid cannot have, no source of that mean rate can. The reverse does not hold.
        let place = if is_proved_outside(region) {
            OUTSIDE
        } else {
            "not settled here, since the flow is no fluid: plan it to see"
        };
        section.add("what it asks for", place, "");
        return section;
    }
    let deadline = deadline_at_own_rate(network, region);
    section.add("deadline at its own rate", deadline, "(31)");
    if let Some(best) = &region.at_own_rate.best {
        let schedule = schedule_in_words(&best.schedule);
        section.add("  its schedule", schedule, "");
    }
    section.add("what it asks for", place_of_demand(region), "");
    section
}

fn deadline_at_own_rate(network: &Network, region: &Region) -> String {
    let Some(best) = &region.at_own_rate.best else {
        if region.rate > region.max_rate {
            return "none: the rate is over the greatest".into();
        }
        return "no schedule was found".into();
    };
    let deadline = network.units.slots_in_words(best.deadline);
    if best.deadline == region.min_deadline {
        return format!("{deadline}, the least of all");
    }
    let checked = frames_checked(region.at_own_rate.least_up_to);
    format!("{deadline}; {checked}")
}

/// "Inside" rests on a schedule and "outside" on an exact bound, so neither on the solver.
fn place_of_demand(region: &Region) -> &'static str {
    let best = region.at_own_rate.best.as_ref();
    if best.is_some_and(|best| best.deadline <= region.deadline) {
        "inside the region"
    } else if is_proved_outside(region) {
        OUTSIDE
    } else {
        "beyond the schedules found, but not proved to be outside"
    }
}

fn is_proved_outside(region: &Region) -> bool {
    region.rate > region.max_rate || region.deadline < region.min_deadline
}

/// Names the solver, since it works in floating point and proves nothing.
fn frames_checked(longest: usize) -> String {
    if longest == 0 {
        return "the solver settled no frame length".into();
    }
    let slots = count(longest, "slot");
    format!("the solver finds no better frame of up to {slots}")
}
