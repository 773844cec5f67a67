//! Other routes for one flow, each with what it would do to the plan.

use std::sync::Arc;

use super::answer::MethodAnswer;
use super::changes::Difference;
use crate::model::text::count;
use crate::model::{FlowId, Routing, SavedPlan, Stop};
use crate::planner::Changes;
use crate::report::tables::{Column, FlowColumn};

pub struct RouteList {
    /// Tells its task's results from those for an earlier list.
    pub number: u64,
    pub flow: String,
    pub routing: Routing,
    /// Empty until the routes are found.
    pub options: Vec<RouteOption>,
    pub cursor: usize,
    pub stop: Stop,
}

impl Drop for RouteList {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

#[derive(Clone)]
pub struct RouteOption {
    /// The nodes to write as `route`. `None` frees the flow.
    pub stops: Option<Vec<String>>,
    /// The text says so now.
    pub is_in_force: bool,
    /// `None` until the planner has tried it.
    pub effect: Option<RouteEffect>,
}

#[derive(Clone)]
pub struct RouteEffect {
    pub verdict: String,
    /// The guaranteed plan, if there is one.
    pub plan: Option<Arc<SavedPlan>>,
    /// The nodes that the flow passes in it.
    pub route: Option<Vec<String>>,
    /// Its figures, or why there is none.
    pub parts: Vec<String>,
}

impl RouteEffect {
    /// Both answers are for the same flows.
    pub fn between(before: &MethodAnswer, after: &MethodAnswer, flow: FlowId) -> Self {
        let verdict = after.verdict();
        let Some(plan) = after.outcome.verdict.guaranteed() else {
            let why = after.reasons.first().map(|reason| reason.message.clone());
            return Self {
                verdict,
                plan: None,
                route: None,
                parts: Vec::from_iter(why),
            };
        };
        let row = &after.flows[flow];
        let mut parts = Vec::new();
        if row.delay.is_some() {
            parts.push(format!(
                "delay {}",
                FlowColumn::Delay.text(after.context(), row)
            ));
        }
        let [.., mut total] = after.main_figures().unwrap_or_default();
        let saved = before.saved.as_ref().filter(|_| before.is_guaranteed());
        if saved.is_some()
            && let Some(growth) = Difference::between(before, after).growth
            && growth != 0.0
        {
            total += &format!(" ({})", Difference::signed(growth));
        }
        parts.push(total);
        parts.extend(after.late_as_packets_in_words());
        if let Some(saved) = saved {
            let has_moved = before.flows[flow].route != row.route;
            parts.extend(moved(
                Changes::between(saved, plan),
                has_moved,
                plan.frame(),
            ));
        }
        let stops = after.network.route_names(&after.network.flows[flow].route);
        Self {
            verdict,
            plan: after.saved.clone(),
            route: Some(stops.into_iter().map(String::from).collect()),
            parts,
        }
    }
}

/// What changes beside the flow's own route.
fn moved(changes: Changes, has_moved: bool, frame: usize) -> Vec<String> {
    let mut parts = Vec::new();
    let others = changes.routes.saturating_sub(has_moved.into());
    if others > 0 {
        parts.push(format!("moves {}", count(others, "other flow")));
    }
    if changes.previous_frame != frame {
        parts.push(format!("new frame of {frame}"));
    } else if changes.slots > 0 {
        parts.push(format!("{} of {frame} slots moved", changes.slots));
    }
    parts
}
