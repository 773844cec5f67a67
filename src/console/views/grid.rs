//! The frame as a grid of links by slots.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::links;
use super::screen::Screen;
use super::table::{Tail, words};
use super::words::{arrangement, styled};
use crate::console::state::{LinkRow, Pane};
use crate::console::theme::{ACCENT, FAINT, GOOD, KEY};
use crate::model::LinkId;
use crate::model::text::count;
use crate::queues::Plan;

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

    fn new(plan: &'p Plan, playing: usize, width: usize, first: Option<usize>) -> Self {
        let pitch = (width / plan.frame()).clamp(1, 3);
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

    pub fn of(&self, link: LinkId) -> Line<'static> {
        let active = self.plan.activations().of(link);
        let cell = |slot: usize| {
            let (glyph, style) = match (
                active.binary_search(&(slot as u32)).is_ok(),
                slot == self.playing,
            ) {
                (true, true) => ("█  ", KEY),
                (false, true) => ("│  ", ACCENT),
                (true, false) => ("■  ", GOOD),
                (false, false) => ("·  ", FAINT),
            };
            Span::styled(&glyph[..glyph.len() + self.pitch - 3], style)
        };
        self.slots.clone().map(cell).collect()
    }

    /// Slot numbers, each starting over its slot.
    fn ruler(&self) -> Line<'static> {
        let room = self.slots.end.to_string().len() + 1;
        let every = [1, 2, 5, 10]
            .into_iter()
            .find(|every| every * self.pitch >= room)
            .unwrap_or(10);
        let mut ruler = String::new();
        for slot in self.slots.clone().filter(|slot| slot % every == 0) {
            let (column, number) = ((slot - self.slots.start) * self.pitch, slot.to_string());
            if column + number.len() <= self.slots.len() * self.pitch {
                ruler = format!("{ruler:column$}{number}");
            }
        }
        styled(ruler, FAINT)
    }
}

pub fn draw(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let plan = app.answer().and_then(|answer| answer.plan());
    let playing = plan.map_or(0, |plan| app.player.slot_in(plan.frame()));
    let now = plan.map(|plan| {
        let state = if app.player.is_playing {
            ""
        } else {
            ", paused"
        };
        format!(
            "slot {playing} of {}{state} · {} active · ",
            plan.frame(),
            count(plan.schedule().slots()[playing].len(), "link")
        )
    });
    let remark = now.unwrap_or_default() + &arrangement::<LinkRow>(&app.links, app.answer());
    let inside = screen.frame(Pane::Grid, area, "Frame", &remark);
    let Some(answer) = links::listed(screen, inside) else {
        return;
    };
    let Some(plan) = screen.plan(answer, inside) else {
        return;
    };

    let first = screen.viewport.first_slot;
    let strip = |width| Strip::new(plan, playing, width, first);
    let cell = |row, width| strip(width).of(links::row_at(app, answer, row).id);
    let tail = Tail {
        heading: &|width| strip(width).ruler(),
        cell: &cell,
        least_width: usize::from(inside.width) / 2,
    };
    let width = links::list(
        screen,
        Pane::Grid,
        inside,
        &[words("link", 0)],
        &|link| vec![links::label(app, link)],
        tail,
    );
    screen.viewport.of(Pane::Grid).column = strip(width).slots.start;
}
