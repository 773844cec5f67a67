//! A link's activations along a page of the frame.

use std::ops::Range;

use ratatui::text::{Line, Span};

use super::words::{styled, tag};
use crate::console::theme::{ACCENT, FAINT, GOOD, INVERSE, KEY, UNDERLINED, WARNING};
use crate::model::{FlowId, LinkId};
use crate::queues::Plan;

const WIDEST_PITCH: usize = 3;
pub const RESERVED: char = '▒';

/// The slots that fit in one row.
pub struct Strip<'p> {
    plan: &'p Plan,
    slots: Range<usize>,
    playing: usize,
    /// Columns for each slot.
    pitch: usize,
}

impl<'p> Strip<'p> {
    /// The page from the slot `first`, or else the one that holds the playing slot.
    pub fn new(plan: &'p Plan, playing: usize, width: usize, first: Option<usize>) -> Self {
        let pitch = (width / plan.frame()).clamp(1, WIDEST_PITCH);
        let fitting = (width / pitch).max(1);
        let first = first
            .unwrap_or(playing / fitting * fitting)
            .min(plan.frame().saturating_sub(fitting));
        Self {
            plan,
            slots: first..plan.frame().min(first + fitting),
            playing,
            pitch,
        }
    }

    pub fn first_slot(&self) -> usize {
        self.slots.start
    }

    /// A cell that carries a try has its flow's tag, and those of the `chosen` flow stand out.
    pub fn of(&self, link: LinkId, chosen: Option<FlowId>) -> Line<'static> {
        let mut line = Line::default();
        for slot in self.slots.clone() {
            let is_playing = slot == self.playing;
            let is_reserved = self
                .plan
                .network()
                .reserved_slots
                .binary_search(&slot)
                .is_ok();
            let (glyph, style) = match self.plan.cell(slot, link).map(|cell| cell.flow()) {
                Some(Some(flow)) if is_playing => (tag(flow), KEY.patch(INVERSE)),
                Some(Some(flow)) if Some(flow) == chosen => (tag(flow), KEY.patch(UNDERLINED)),
                Some(Some(flow)) => (tag(flow), GOOD),
                Some(None) if is_playing => ('█', KEY),
                Some(None) => ('■', GOOD),
                None if is_playing => ('│', ACCENT),
                None if is_reserved => (RESERVED, WARNING),
                None => ('·', FAINT),
            };
            line.push_span(Span::styled(glyph.to_string(), style));
            if self.pitch > 1 {
                line.push_span(&"  "[..self.pitch - 1]);
            }
        }
        line
    }

    /// Slot numbers, each starting over its slot.
    pub fn ruler(&self) -> Line<'static> {
        let room = self.slots.end.to_string().len() + 1;
        let every = [1, 2, 5, 10]
            .into_iter()
            .find(|every| every * self.pitch >= room)
            .unwrap_or(10);
        let mut ruler = String::new();
        for slot in self.slots.clone().filter(|slot| slot % every == 0) {
            let column = (slot - self.slots.start) * self.pitch;
            let number = slot.to_string();
            if column + number.len() <= self.slots.len() * self.pitch {
                ruler = format!("{ruler:column$}{number}");
            }
        }
        styled(ruler, FAINT)
    }
}
