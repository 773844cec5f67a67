//! Which sections make up the bounds of the network, and those of one flow.

use super::alone::alone;
use super::network;
use super::numbers::number;
use super::plan::{flow_under_plan, whole_plan};
use super::section::Section;
use crate::bounds::alone::Routes;
use crate::model::text::count;
use crate::model::{FlowId, Network, Rational};
use crate::planner::calculators::{MatchingTotals, NetworkBounds, applies_to};
use crate::queues::Plan;
use crate::report::routes;

/// Said in place of any figure, under cells.
pub const ONLY_FOR_SLICES: &str =
    "The paper's bounds are about slices, and do not apply to `service: cells`";

/// `plan` is the one that these bounds were made from.
pub fn network_sections(
    network: &Network,
    plan: Option<&Plan>,
    bounds: &NetworkBounds,
) -> Vec<Section> {
    if !applies_to(network) {
        return vec![only_for_slices()];
    }
    let mut sections = vec![network::network(network, bounds.rate_limit.as_ref())];
    if let Some(plan) = plan
        && let Some(of_plan) = &bounds.plan
    {
        sections.push(whole_plan(network, plan, of_plan));
    }
    if let Some(totals) = &bounds.matchings {
        sections.push(matchings(network, totals));
    }
    sections
}

/// A flow alone on its route, and then under the plan. It costs little however large the network
/// is, so the feasible region is apart.
pub fn flow_sections(network: &Network, plan: Option<&Plan>, flow: FlowId) -> Vec<Section> {
    if !applies_to(network) {
        return Vec::new();
    }
    let limits = Routes::new(network).alone(flow);
    let mut sections = vec![alone(network, flow, &limits, limits.fastest().as_ref())];
    if let Some(plan) = plan {
        sections.extend(flow_under_plan(network, plan, flow));
    }
    sections
}

fn only_for_slices() -> Section {
    let mut section = Section::new(ONLY_FOR_SLICES);
    section.add("why", "they know no whole packets, losses or tries", "");
    section.add(
        "instead",
        "`ptss headroom` gives what can be planned, and the proved limits",
        "",
    );
    section
}

fn matchings(network: &Network, totals: &MatchingTotals) -> Section {
    let scope = routes::scope(network);
    let mut section = Section::new(format!("The share of the slots that PTSS needs{scope}"));
    section.add("with matchings (GM)", number(&totals.gm_total), "(44)");
    section.add(
        "with super-matchings (GSM)",
        number(&totals.gsm_total),
        "Lemma 4",
    );
    let test = if totals.within_ln_2 {
        "yes, so step-down rates are sure to fit"
    } else if totals.gsm_total > Rational::ONE {
        "no, and over 1 no step-down rates fit"
    } else {
        "no, but step-down rates may still fit"
    };
    section.add("within ln 2", test, "Lemma 5");
    let made = count(totals.super_matchings, "super-matching");
    let degree = count(totals.greatest_degree, "link");
    section.add(
        "as a statistic only",
        format!("{made}, and up to {degree} at a node"),
        "Theorem 7",
    );
    section
}
