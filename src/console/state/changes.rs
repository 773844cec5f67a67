//! What differs between two answers.

use super::answer::MethodAnswer;
use crate::model::text::{count, rounded};
use crate::planner::Changes;
use crate::queues::Plan;

/// In words, the weightiest first.
pub struct Difference {
    pub parts: Vec<String>,
    /// How much the total slice width grew, or the cells of a frame, if the two can be compared.
    pub growth: Option<f64>,
}

impl Difference {
    pub fn between(before: &MethodAnswer, after: &MethodAnswer) -> Self {
        let mut parts = absences(before, after);
        if before.verdict() != after.verdict() {
            parts.push(format!("{} → {}", before.verdict(), after.verdict()));
        }
        let (Some(old), Some(new), Some(saved)) = (before.plan(), after.plan(), &before.saved)
        else {
            if parts.is_empty() {
                parts.push(format!("still {}", after.verdict()));
            }
            return Self {
                parts,
                growth: None,
            };
        };
        let changes = Changes::between(saved, new);
        let (words, growth) = match (before.is_of_cells(), after.is_of_cells()) {
            (false, false) => growth_of_slices(old, new, changes.resized),
            (true, true) => growth_of_cells(
                old,
                new,
                after.cell_count() as f64 - before.cell_count() as f64,
            ),
            (false, true) => ("slices → cells".into(), None),
            (true, false) => ("cells → slices".into(), None),
        };
        parts.push(words);
        parts.push(delays_in_words(before, after));
        if changes.routes > 0 {
            parts.push(count(changes.routes, "new route"));
        }
        parts.push(if old.frame() == new.frame() {
            format!("{} of {} moved", changes.slots, count(new.frame(), "slot"))
        } else {
            format!("new frame: {} → {} slots", old.frame(), new.frame())
        });
        Self { parts, growth }
    }

    /// `+3` or `-0.5`.
    pub fn signed(change: f64) -> String {
        let sign = if change > 0.0 { "+" } else { "" };
        format!("{sign}{}", rounded(change))
    }
}

/// The flows that went or came back. No delay of theirs can be compared.
fn absences(before: &MethodAnswer, after: &MethodAnswer) -> Vec<String> {
    let mut cut_off = 0;
    let mut switched_off = 0;
    let mut back = 0;
    for flow in &after.flows {
        let Some(old) = before.flow_named(&flow.name) else {
            continue;
        };
        match (old.id, flow.id) {
            (Some(_), None) if flow.is_cut_off => cut_off += 1,
            (Some(_), None) => switched_off += 1,
            (None, Some(_)) => back += 1,
            _ => {}
        }
    }
    let mut parts = Vec::new();
    for (flows, fate) in [
        (cut_off, "cut off"),
        (switched_off, "switched off"),
        (back, "back"),
    ] {
        if flows > 0 {
            parts.push(format!("{} {fate}", count(flows, "flow")));
        }
    }
    parts
}

/// `resized` counts the flows whose slices differ.
fn growth_of_slices(old: &Plan, new: &Plan, resized: usize) -> (String, Option<f64>) {
    let growth = (new.total_width() - old.total_width()).to_f64();
    let words = match (growth == 0.0, resized) {
        (true, 0) => "same slices".into(),
        (true, _) => format!("other slices for {}", count(resized, "flow")),
        (false, _) => format!("slices {}", Difference::signed(growth)),
    };
    (words, Some(growth))
}

/// `growth` is that of the cells in a frame, which says nothing if the frames differ.
fn growth_of_cells(old: &Plan, new: &Plan, growth: f64) -> (String, Option<f64>) {
    if old.frame() != new.frame() {
        let [from, to] = [old, new].map(|plan| plan.airtime().rounded());
        return (format!("cells a slot {from} → {to}"), None);
    }
    let words = if growth == 0.0 {
        "as many cells".into()
    } else {
        format!("cells {}", Difference::signed(growth))
    };
    (words, Some(growth))
}

fn delays_in_words(before: &MethodAnswer, after: &MethodAnswer) -> String {
    let mut up = 0;
    let mut down = 0;
    for flow in &after.flows {
        let old_delay = before.flow_named(&flow.name).and_then(|old| old.delay);
        match (old_delay, flow.delay) {
            (Some(old), Some(new)) if new > old => up += 1,
            (Some(old), Some(new)) if new < old => down += 1,
            _ => {}
        }
    }
    match (up, down) {
        (0, 0) => "same delays".into(),
        (_, 0) => format!("{} up", count(up, "delay")),
        (0, _) => format!("{} down", count(down, "delay")),
        _ => format!("{} up, {down} down", count(up, "delay")),
    }
}
