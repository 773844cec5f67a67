//! A plan's main figures in words.

use crate::model::Rational;
use crate::model::text::count;
use crate::planner::Changes;
use crate::planner::ptss::Periods;
use crate::queues::Plan;

pub fn frame(plan: &Plan) -> String {
    plan.network().units.slots_in_words(plan.frame() as u64)
}

/// All slices added up, and how that compares with the lower bound.
pub fn total_width(plan: &Plan, lower_bound: Option<&Rational>) -> String {
    let mut words = format!("{} packets in all", plan.total_width().rounded());
    if let Some(bound) = lower_bound
        && bound.is_positive()
    {
        let ratio = (plan.total_width() / bound).to_f64();
        words += &format!(" ({ratio:.3} times the lower bound of {})", bound.rounded());
    }
    words
}

/// The flow that is nearest to its deadline, if any keeps up.
pub fn tightest(plan: &Plan) -> Option<String> {
    let network = plan.network();
    let margins = network
        .flow_ids()
        .filter_map(|flow| Some((plan.margin(flow)?, &network.flows[flow].name)));
    let (margin, flow) = margins.min()?;
    Some(format!("{flow}, {} to spare", count(margin, "slot")))
}

pub fn changes(plan: &Plan, changes: &Changes) -> String {
    let slots = count(plan.frame(), "slot");
    let added = count(changes.added, "activation");
    format!(
        "{} of {slots} ({added} added, {} removed)",
        changes.slots, changes.removed
    )
}

/// The result of program (43).
pub fn periods(periods: &Periods) -> String {
    let proof = if periods.proved_optimal {
        "proved optimal".into()
    } else {
        format!(
            "not proved optimal, but none is below {}",
            periods.shown_lower_bound()
        )
    };
    format!("rates add up to {} ({proof})", periods.total.rounded())
}
