//! A link's activations along a page of the frame.

use std::ops::Range;

use ratatui::text::{Line, Span};

use super::words::styled;
use crate::console::state::MethodAnswer;
use crate::console::theme::{ACCENT, FAINT, GOOD, INVERSE, KEY, UNDERLINED, WARNING};
use crate::console::views::words::tag;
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
    /// The page that holds the playing slot.
    pub fn following(plan: &'p Plan, playing: usize, width: usize) -> Self {
        Self::new(plan, playing, width, None)
    }

    /// The page from the slot `first`, if there is one.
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

    pub fn of(&self, link: LinkId) -> Line<'static> {
        let active = self.plan.activations().of(link);
        let cell = |slot: usize| {
            let is_active = active.binary_search(&(slot as u32)).is_ok();
            let (padded, style) = match (is_active, slot == self.playing) {
                (true, true) => ("█  ", KEY),
                (false, true) => ("│  ", ACCENT),
                (true, false) => ("■  ", GOOD),
                (false, false) if self.is_reserved(slot) => ("▒  ", WARNING),
                (false, false) => ("·  ", FAINT),
            };
            let spare_blanks = WIDEST_PITCH - self.pitch;
            Span::styled(&padded[..padded.len() - spare_blanks], style)
        };
        self.slots.clone().map(cell).collect()
    }

    /// As [`Self::of`], with the tag of each cell's flow. Those of the `chosen` flow stand out.
    pub fn of_owners(
        &self,
        answer: &MethodAnswer,
        link: LinkId,
        chosen: Option<FlowId>,
    ) -> Line<'static> {
        let mut line = Line::default();
        for slot in self.slots.clone() {
            let is_playing = slot == self.playing;
            let (glyph, style) = match answer.owner(slot, link).map(|owner| owner.flow) {
                Some(flow) if is_playing => (tag(flow), KEY.patch(INVERSE)),
                Some(flow) if Some(flow) == chosen => (tag(flow), KEY.patch(UNDERLINED)),
                Some(flow) => (tag(flow), GOOD),
                None if is_playing => ('│', ACCENT),
                None if self.is_reserved(slot) => (RESERVED, WARNING),
                None => ('·', FAINT),
            };
            line.push_span(Span::styled(glyph.to_string(), style));
            line.push_span(" ".repeat(self.pitch - 1));
        }
        line
    }

    fn is_reserved(&self, slot: usize) -> bool {
        self.plan
            .network()
            .reserved_slots
            .binary_search(&slot)
            .is_ok()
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
