//! Why a method found no plan, in words.

use super::routes;
use super::traffic::{ABOUT_A_FLUID, is_all_fluid};
use crate::model::text::{count, rounded};
use crate::model::{Flow, Network, Place, Rational, Reason};
use crate::planner::Shortfall;
use crate::planner::optimality::{Optimality, Status};

pub fn reason(network: &Network, shortfall: &Shortfall) -> Reason {
    let mut place = Place::default();
    if let Shortfall::PtssPeriods { link } = shortfall {
        place.links.push(*link);
    } else if let Shortfall::NoTrip { flow } = shortfall {
        place.flows.push(*flow);
    }
    Reason {
        kind: shortfall.kind().name(),
        message: message(network, shortfall),
        place,
    }
}

fn message(network: &Network, shortfall: &Shortfall) -> String {
    let limit = network.frame;
    let reserved = network.reserved_slots.len();
    match shortfall {
        Shortfall::CutShort => "the run was stopped before it found a plan".into(),
        Shortfall::Budget if 2 * reserved > limit.longest() => format!(
            "the search found no plan in its budget, where {reserved} of the frame's {} slots are \
             reserved. Its nearest miss:",
            limit.longest()
        ),
        Shortfall::Budget => "the search found no plan in its budget. Its nearest miss:".into(),
        Shortfall::NoRoutes => "the routes that were tried have no plan, but others may".into(),
        Shortfall::OnlyForSlices => "this method is the paper's, and plans only slices. Cells are \
                                     planned by method auto"
            .into(),
        Shortfall::NoTrip { flow } => no_trip(&network.flows[*flow]),
        Shortfall::NoFrame => {
            format!("no frame of {limit} was found in which every flow can have its trips")
        }
        Shortfall::PtssPeriods { link } => {
            let link = network.link_name(*link);
            format!("PTSS stopped at the periods: none serves the flows of {link}")
        }
        Shortfall::PtssMatchings { total } => {
            let total = rounded_up(total);
            format!("PTSS stopped at the matchings: their rates add up to {total}, over 1")
        }
        Shortfall::PtssStepDown {
            total,
            matchings_total,
        } => format!(
            "PTSS stopped at the step-down: step-down rates add up to {}, over 1 (the matchings \
             need {})",
            rounded_up(total),
            rounded_up(matchings_total)
        ),
        Shortfall::PtssFrame {
            slots,
            activations,
            most_activations,
        } => format!(
            "PTSS stopped at the frame: {slots} slots and {activations} activations, where it may \
             have {limit} and {most_activations}"
        ),
        Shortfall::CycleFails { matchings, frame } => format!(
            "the cycle of {matchings} matchings does not serve these flows in a frame of {frame} \
             slots"
        ),
        Shortfall::RoundRobinFrame { slots } => {
            format!("the colouring needs {slots} slots, but the frame may have {limit}")
        }
        Shortfall::Exact(found) => optimality(network, found),
        Shortfall::ExactTooLarge {
            frame,
            size,
            largest,
        } => format!(
            "program (37) is too large to try: it needs a frame of at least {}, which takes {} \
             variables, {} of them binary, where the limits are {} and {}. Use method auto, or \
             export the program as lp for another solver",
            count(*frame, "slot"),
            size.variables,
            size.binaries,
            largest.variables,
            largest.binaries
        ),
    }
}

fn no_trip(flow: &Flow) -> String {
    let name = &flow.name;
    let at_once = flow.source.at_once();
    if at_once <= Rational::ONE {
        return format!(
            "no route and tries were found for flow {name} that reach its reliability within its \
             deadline"
        );
    }
    let key = if flow.source.burst.is_positive() {
        "a smaller `burst`"
    } else {
        "fewer `packets`"
    };
    format!(
        "flow {name} may bring {at_once} packets at once, and no trips were found that carry so \
         many within its deadline, at its reliability: try {key}"
    )
}

/// So that a total over 1 never reads as 1.
fn rounded_up(total: &Rational) -> String {
    total.ceil_to_digits(3).literal()
}

/// What the exact method's solver found out.
pub fn optimality(network: &Network, found: &Optimality) -> String {
    if !is_all_fluid(network) {
        let result = match found.status {
            Status::Optimal | Status::BestFound => "the best found, not known to be optimal",
            Status::None | Status::Unfinished => "the solver found no plan that passes the check",
        };
        return format!("{result}: its program is {ABOUT_A_FLUID}");
    }
    let slots = count(found.frames_up_to, "slot");
    let scope = routes::scope(network);
    let frames = if found.frame_is_fixed {
        format!("a frame of {slots}{scope}")
    } else {
        format!("frames of up to {slots}{scope}")
    };
    match found.status {
        Status::Optimal => format!("optimal for {frames}, by a floating-point solver"),
        Status::BestFound => {
            let gap = found.gap.unwrap_or(0.0);
            let percent = rounded(100.0 * gap / (1.0 - gap));
            format!("the best found, at most about {percent}% over the optimum for {frames}")
        }
        Status::None => format!(
            "the solver finds no plan for {frames}; it works in floating point, so that is no \
             proof"
        ),
        Status::Unfinished => {
            format!("the solver ended before it had settled {frames}")
        }
    }
}
