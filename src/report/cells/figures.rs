//! What a plan of cells promises, and its figures in words. No reliability is rounded up.

use crate::model::text::count;
use crate::model::{FlowId, Losses, Network, PlannedPath, Rational, Service};
use crate::queues::Plan;

/// What `guaranteed` means under cells, as a clause.
pub const PROMISE: &str = "every packet that arrives is on time, and at least the stated share \
                           arrives if tries fail independently";
/// Goes with every guaranteed plan of cells.
pub const CAVEAT: &str = "Real losses come in runs and differ by channel, so fewer packets may \
                          arrive. For a margin, give each link the `pdr` of its worst channel and \
                          hour, or ask for a higher `reliability`.";

/// The digits of a reliability that are shown after its leading nines.
const DIGITS_AFTER_NINES: i32 = 2;
/// With more nines than these, the rest says nothing of a real link.
const MOST_NINES: i32 = 8;
/// Enough for any reliability that a person types.
const MOST_DIGITS: i32 = 20;

/// `99.968%`, rounded down. Only 1 reads `100%`.
pub fn reliability(share: &Rational) -> String {
    as_percent(&share.floor_to_digits(usual_digits(share)))
}

/// The least share of the flow's packets that must arrive.
pub fn required(network: &Network, flow: FlowId) -> String {
    let share = network.required_reliability(&network.flows[flow]);
    reliability_beside(share, share)
}

/// The share of the flow's packets that arrive if tries fail independently, or `-`.
pub fn delivered(plan: &Plan, flow: FlowId) -> String {
    let network = plan.network();
    match plan.reliability(flow) {
        Some(share) => {
            reliability_beside(&share, network.required_reliability(&network.flows[flow]))
        }
        None => "-".into(),
    }
}

/// With as many digits as it takes to show that `share` reaches `required`, if it does.
fn reliability_beside(share: &Rational, required: &Rational) -> String {
    for digits in usual_digits(share)..=MOST_DIGITS {
        let shown = share.floor_to_digits(digits);
        if shown >= *required {
            return as_percent(&shown);
        }
    }
    reliability(share)
}

fn usual_digits(share: &Rational) -> i32 {
    let mut scaled_loss = Rational::ONE - share;
    let mut nines = 0;
    while nines < MOST_NINES {
        scaled_loss = scaled_loss * Rational::from(10);
        if scaled_loss > Rational::ONE {
            break;
        }
        nines += 1;
    }
    nines + DIGITS_AFTER_NINES
}

fn as_percent(share: &Rational) -> String {
    (share * Rational::from(100)).literal() + "%"
}

/// `12 in 3 trips`.
pub fn totals(plan: &Plan) -> String {
    let mut cells = 0;
    let mut trips = 0;
    for of_flow in plan.paths().iter().filter_map(PlannedPath::trips) {
        cells += of_flow.cell_count();
        trips += of_flow.trips.len();
    }
    format!("{cells} in {}", count(trips, "trip"))
}

/// `None` if the file does not say how long a slot is.
pub fn cells_a_second(plan: &Plan) -> Option<Rational> {
    let slot = plan.network().units.slot.as_ref()?;
    Some(plan.airtime() / slot)
}

/// Under slices, says that the losses of the flows' links are not planned for, if they have any.
pub fn pdr_note(network: &Network) -> Option<String> {
    if network.service == Service::Cells {
        return None;
    }
    let mut lossy = network.used_links();
    lossy.retain(|&link| network.links[link].losses != Losses::NONE);
    if lossy.is_empty() {
        return None;
    }
    Some(format!(
        "The `pdr` of {} in use is not planned for: slices leave no time to try again. \
         `service: cells` plans for losses.",
        count(lossy.len(), "link")
    ))
}
