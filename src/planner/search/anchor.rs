//! How far a timetable has drifted from the one that the radios already hold.

use super::timetable::{Change, Timetable};
use crate::model::LinkId;

/// What a changed activation costs beside a changed slot.
const ACTIVATION: f32 = 0.1;

#[derive(Clone)]
pub struct Anchor<'a> {
    pub original: &'a Timetable<'a>,
    /// What a changed slot costs.
    pub price: f32,
    /// By slot: the links that are active in only one of the two timetables.
    differences: Vec<Vec<LinkId>>,
    last: Vec<Change>,
}

impl<'a> Anchor<'a> {
    /// For a timetable that equals `original`.
    pub fn new(original: &'a Timetable<'a>, price: f32) -> Self {
        Self {
            original,
            price,
            differences: vec![Vec::new(); original.frame()],
            last: Vec::new(),
        }
    }

    pub fn differences(&self) -> &[Vec<LinkId>] {
        &self.differences
    }

    /// In slots.
    pub fn drift(&self) -> f32 {
        self.differences
            .iter()
            .filter(|links| !links.is_empty())
            .map(|links| 1.0 + ACTIVATION * links.len() as f32)
            .sum()
    }

    /// Takes note of one move's changes, and returns their cost.
    pub fn follow(&mut self, changes: &[Change]) -> f32 {
        changes.clone_into(&mut self.last);
        self.price
            * changes
                .iter()
                .map(|change| self.toggle(change))
                .sum::<f32>()
    }

    /// Forgets the last move.
    pub fn undo(&mut self) {
        while let Some(change) = self.last.pop() {
            self.toggle(&change);
        }
    }

    fn toggle(&mut self, change: &Change) -> f32 {
        let links = &mut self.differences[change.slot];
        let whole_slot = |is_first: bool| {
            if is_first {
                1.0 + ACTIVATION
            } else {
                ACTIVATION
            }
        };
        if let Some(place) = links.iter().position(|&link| link == change.link) {
            links.swap_remove(place);
            -whole_slot(links.is_empty())
        } else {
            links.push(change.link);
            whole_slot(links.len() == 1)
        }
    }
}
