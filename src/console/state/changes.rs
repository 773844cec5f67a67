//! What differs between two answers.

use super::Answer;
use crate::model::text::{count, rounded};
use crate::planner::Changes;

/// In words, the weightiest first.
pub struct Difference {
    pub parts: Vec<String>,
    /// How much the total slice width grew, if both have a plan.
    pub width: Option<f64>,
}

impl Difference {
    pub fn between(before: &Answer, after: &Answer) -> Self {
        let mut parts = Vec::new();
        if before.verdict() != after.verdict() {
            parts.push(format!("{} → {}", before.verdict(), after.verdict()));
        }
        let (Some(old), Some(new), Some(saved)) = (before.plan(), after.plan(), &before.saved)
        else {
            parts.resize(1, format!("still {}", after.verdict()));
            return Self { parts, width: None };
        };
        let width = (new.total_width() - old.total_width()).to_f64();
        parts.push(if width == 0.0 {
            "same slices".into()
        } else {
            format!("slices {}", Self::signed(width))
        });

        let delays = after
            .flows
            .iter()
            .filter_map(|flow| before.flow_named(&flow.name)?.delay.zip(flow.delay));
        let counts = delays.fold((0, 0), |(up, down), (old, new)| {
            (up + usize::from(new > old), down + usize::from(new < old))
        });
        parts.push(match counts {
            (0, 0) => "same delays".into(),
            (up, 0) => format!("{} up", count(up, "delay")),
            (0, down) => format!("{} down", count(down, "delay")),
            (up, down) => format!("{} up, {down} down", count(up, "delay")),
        });
        parts.push(if old.frame() == new.frame() {
            let moved = Changes::between(saved, &after.network, new.schedule()).slots;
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
        format!("{}{}", if change > 0.0 { "+" } else { "" }, rounded(change))
    }
}
