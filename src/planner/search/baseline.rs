//! How far a timetable has drifted from the one that the radios already hold.

use super::timetable::{Change, Timetable};
use crate::model::LinkId;

/// What a changed activation costs beside a changed slot.
const ACTIVATION: f32 = 0.1;

#[derive(Clone)]
pub struct Baseline<'a> {
    pub original: &'a Timetable<'a>,
    /// What a changed slot costs.
    pub price: f32,
    /// By slot: the links that are active in only one of the two timetables.
    differences: Vec<Vec<LinkId>>,
    last_move: Vec<Change>,
}

impl<'a> Baseline<'a> {
    /// For a timetable that equals `original`.
    pub fn new(original: &'a Timetable<'a>, price: f32) -> Self {
        Self {
            original,
            price,
            differences: vec![Vec::new(); original.frame()],
            last_move: Vec::new(),
        }
    }

    pub fn differences(&self) -> &[Vec<LinkId>] {
        &self.differences
    }

    /// In slots. Costs a pass over the frame.
    pub fn drift(&self) -> f32 {
        let mut drift = 0.0;
        for links in &self.differences {
            if !links.is_empty() {
                drift += 1.0 + ACTIVATION * links.len() as f32;
            }
        }
        drift
    }

    /// Takes note of one move's changes, and returns their cost.
    pub fn record(&mut self, changes: &[Change]) -> f32 {
        changes.clone_into(&mut self.last_move);
        let mut drift = 0.0;
        for change in changes {
            drift += self.toggle(change);
        }
        self.price * drift
    }

    /// Forgets the last move.
    pub fn undo(&mut self) {
        while let Some(change) = self.last_move.pop() {
            self.toggle(&change);
        }
    }

    /// Returns the change in drift.
    fn toggle(&mut self, change: &Change) -> f32 {
        let links = &mut self.differences[change.slot];
        if let Some(place) = links.iter().position(|&link| link == change.link) {
            links.swap_remove(place);
            -cost_of_difference(links.is_empty())
        } else {
            links.push(change.link);
            cost_of_difference(links.len() == 1)
        }
    }
}

/// A slot's only difference pays for the slot too.
fn cost_of_difference(is_alone: bool) -> f32 {
    if is_alone {
        1.0 + ACTIVATION
    } else {
        ACTIVATION
    }
}
