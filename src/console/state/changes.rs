//! What differs between two answers.

use super::answer::MethodAnswer;
use crate::model::text::{count, rounded};
use crate::planner::Changes;

/// In words, the weightiest first.
pub struct Difference {
    pub parts: Vec<String>,
    /// How much the total slice width grew, if both have a plan.
    pub width: Option<f64>,
}

impl Difference {
    pub fn between(before: &MethodAnswer, after: &MethodAnswer) -> Self {
        let mut parts = Vec::new();
        if before.verdict() != after.verdict() {
            parts.push(format!("{} → {}", before.verdict(), after.verdict()));
        }
        let (Some(old), Some(new), Some(saved)) = (before.plan(), after.plan(), &before.saved)
        else {
            if parts.is_empty() {
                parts.push(format!("still {}", after.verdict()));
            }
            return Self { parts, width: None };
        };
        let width = (new.total_width() - old.total_width()).to_f64();
        parts.push(if width == 0.0 {
            "same slices".into()
        } else {
            format!("slices {}", Self::signed(width))
        });

        parts.push(delays_in_words(before, after));
        parts.push(if old.frame() == new.frame() {
            let moved = Changes::between(saved, new).slots;
            format!("{moved} of {} moved", count(new.frame(), "slot"))
        } else {
            format!("new frame: {} → {} slots", old.frame(), new.frame())
        });
        Self {
            parts,
            width: Some(width),
        }
    }

    /// `+3` or `-0.5`.
    pub fn signed(change: f64) -> String {
        let sign = if change > 0.0 { "+" } else { "" };
        format!("{sign}{}", rounded(change))
    }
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
