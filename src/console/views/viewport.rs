//! What one frame leaves for the next and for the mouse: how far each pane is scrolled, and what is
//! where.

use std::collections::HashMap;

use ratatui::layout::{Position, Rect};

use super::glyphs::width_of;
use crate::config::Point;
use crate::console::keys::Action;
use crate::console::panes::{Motion, Pane};
use crate::console::state::Editor;
use crate::model::NodeId;

/// Columns that one key scrolls by.
pub const SIDEWAYS: usize = 8;

/// What a click can hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Action(Action),
    Row(Pane, usize),
    /// Of a menu, or a field of a form.
    Option(usize),
    Text,
    /// On the map.
    Node(NodeId),
}

#[derive(Clone, Copy, Default)]
pub struct Scroll {
    pub row: usize,
    pub column: usize,
    /// The rows in sight.
    pub page: usize,
}

impl Scroll {
    /// The rows to show of `count`, with the cursor among them if there is one.
    pub fn window(
        &mut self,
        count: usize,
        height: usize,
        cursor: Option<usize>,
    ) -> std::ops::Range<usize> {
        if let Some(cursor) = cursor {
            let margin = height / 6;
            let most = cursor.saturating_sub(margin);
            let least = (cursor + margin + 1).saturating_sub(height);
            self.row = self.row.min(most).max(least);
        }
        self.row = self.row.min(count.saturating_sub(height));
        self.page = height;
        self.row..count.min(self.row + height)
    }

    fn go(&mut self, motion: Motion) {
        self.row = motion.row_from(self.row, self.page.max(1));
    }
}

#[derive(Default)]
pub struct Viewport {
    scrolls: HashMap<Pane, Scroll>,
    pub dialog: Scroll,
    /// The grid's first slot, while it does not follow the playing one.
    pub first_slot: Option<usize>,
    /// The size of a cell in the map's coordinates.
    pub map_cell: [f64; 2],
    pub(super) panes: Vec<(Pane, Rect)>,
    pub(super) targets: Vec<(Target, Rect)>,
}

impl Viewport {
    pub(super) fn forget_places(&mut self) {
        self.panes.clear();
        self.targets.clear();
    }

    pub(super) fn of(&mut self, pane: Pane) -> &mut Scroll {
        self.scrolls.entry(pane).or_default()
    }

    pub fn page(&mut self, pane: Pane) -> usize {
        self.of(pane).page.max(1)
    }

    pub fn scroll(&mut self, pane: Pane, motion: Motion) {
        self.of(pane).go(motion);
    }

    pub fn scroll_dialog(&mut self, motion: Motion) {
        self.dialog.go(motion);
    }

    pub fn scroll_sideways(&mut self, pane: Pane, right: bool) {
        let column = &mut self.of(pane).column;
        *column = if right {
            *column + SIDEWAYS
        } else {
            column.saturating_sub(SIDEWAYS)
        };
        if matches!(pane, Pane::Grid | Pane::Timetable) {
            self.first_slot = Some(self.of(pane).column);
        }
    }

    pub fn pane_at(&self, at: Position) -> Option<Pane> {
        self.panes
            .iter()
            .find(|(_, area)| area.contains(at))
            .map(|&(pane, _)| pane)
    }

    /// What was drawn last lies on top.
    pub fn target_at(&self, at: Position) -> Option<Target> {
        self.targets
            .iter()
            .rfind(|(_, area)| area.contains(at))
            .map(|&(target, _)| target)
    }

    /// The place in the text that is nearest to a cell of the screen.
    pub fn point_at(&mut self, at: Position, editor: &Editor) -> Point {
        let area = self
            .targets
            .iter()
            .find(|(target, _)| *target == Target::Text)
            .map(|&(_, area)| area)
            .unwrap_or_default();
        let scroll = *self.of(Pane::Text);
        let line = (scroll.row + usize::from(at.y)).saturating_sub(area.y.into());
        let wanted = scroll.column + usize::from(at.x.saturating_sub(area.x));
        let text = editor.lines().get(line).map_or("", String::as_str);
        let mut column = 0;
        let mut end = 0;
        for character in text.chars() {
            end += width_of(character);
            if end > wanted {
                break;
            }
            column += 1;
        }
        Point { line, column }
    }
}
