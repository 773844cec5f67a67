//! The kinds of column, and how they share a table's width.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::views::words::{first_items, shortened};

/// Names and lists are cut to these before any column is given up.
const SHORT_NAME: usize = 16;
const SHORT_LIST: usize = 10;
/// The tail can cut names to this, and the columns that always stay to the next.
const SHORTER_NAME: usize = 13;
const SHORTEST_NAME: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Words,
    Number,
    Names,
    Items,
}

#[derive(Clone, Copy)]
pub struct Column<'t> {
    pub title: &'t str,
    kind: Kind,
    /// Of the columns that do not fit, the one with the highest goes first. 0 always stays.
    spare: u8,
}

/// Whole or not at all. But in a table's first column, words are [`names`].
pub const fn words(title: &str, spare: u8) -> Column<'_> {
    column(title, Kind::Words, spare)
}

/// Whole or not at all, and to the right.
pub const fn number(title: &str, spare: u8) -> Column<'_> {
    column(title, Kind::Number, spare)
}

/// Names, links or routes, which are [`shortened`] to fit. A mark or a note beside the name stays
/// whole if it is a span of its own.
pub const fn names(title: &str, spare: u8) -> Column<'_> {
    column(title, Kind::Names, spare)
}

/// Items with spaces between them, of which the first are shown.
pub const fn items(title: &str, spare: u8) -> Column<'_> {
    column(title, Kind::Items, spare)
}

const fn column(title: &str, kind: Kind, spare: u8) -> Column<'_> {
    Column { title, kind, spare }
}

/// Columns with their widths. One that is left out has a width of 0.
pub struct Widths<'t> {
    pub columns: Vec<(Column<'t>, usize)>,
    pub gap: usize,
}

impl<'t> Widths<'t> {
    /// Shares `room` by the needs of these `rows`, and leaves `tail` columns if it can. First each
    /// column gets its least. What is left goes to names, then to lists, then to the tail.
    pub fn new(columns: &[Column<'t>], rows: &[&[Line]], room: usize, tail: usize) -> Self {
        let mut widths = Self {
            columns: Vec::new(),
            gap: if room >= 55 { 2 } else { 1 },
        };
        let mut needs = Vec::new();
        for (index, &(mut column)) in columns.iter().enumerate() {
            if index == 0 && column.kind == Kind::Words {
                column.kind = Kind::Names;
            }
            let need = column.need(rows.iter().filter_map(|row| row.get(index)));
            needs.push(need);
            widths.columns.push((column, column.least(need)));
        }
        widths.give_up_spares(room, tail);
        widths.squeeze(widths.used(tail).saturating_sub(room), SHORTER_NAME);
        widths.squeeze(widths.used(0).saturating_sub(room), SHORTEST_NAME);
        widths.widen(Kind::Names, &needs, room.saturating_sub(widths.used(tail)));
        widths.widen(Kind::Items, &needs, room.saturating_sub(widths.used(tail)));
        widths
    }

    /// With the gaps, and a tail of this width.
    fn used(&self, tail: usize) -> usize {
        let all = self.columns.iter().map(|&(_, width)| width).chain([tail]);
        let shown = all.filter(|&width| width > 0);
        let with_gaps: usize = shown.map(|width| width + self.gap).sum();
        with_gaps.saturating_sub(self.gap)
    }

    /// Keeps each spare column that fits beside those that matter more.
    fn give_up_spares(&mut self, room: usize, tail: usize) {
        let mut spares = Vec::new();
        for (index, (column, width)) in self.columns.iter_mut().enumerate() {
            if column.spare > 0 {
                spares.push((column.spare, index, std::mem::take(width)));
            }
        }
        spares.sort_unstable();
        for (_, index, width) in spares {
            if self.used(tail) + self.gap + width <= room {
                self.columns[index].1 = width;
            }
        }
    }

    /// Takes `excess` columns from the widest of the names and lists, but leaves each `least`.
    fn squeeze(&mut self, excess: usize, least: usize) {
        for _ in 0..excess {
            let elastic = self.columns.iter_mut().filter(|(column, width)| {
                matches!(column.kind, Kind::Names | Kind::Items) && *width > least
            });
            if let Some((_, width)) = elastic.max_by_key(|(_, width)| *width) {
                *width -= 1;
            }
        }
    }

    /// Deals out `free` columns in turn, to those of this kind that need more.
    fn widen(&mut self, kind: Kind, needs: &[usize], mut free: usize) {
        loop {
            let before = free;
            for ((column, width), need) in self.columns.iter_mut().zip(needs) {
                if column.kind == kind && (1..*need).contains(width) && free > 0 {
                    *width += 1;
                    free -= 1;
                }
            }
            if free == before {
                return;
            }
        }
    }
}

impl Column<'_> {
    /// The width that cuts nothing. It is 0 if all cells are empty.
    fn need<'c>(&self, cells: impl Iterator<Item = &'c Line<'c>>) -> usize {
        match cells.map(Line::width).max() {
            None | Some(0) => 0,
            Some(widest) => widest.max(self.title.width()),
        }
    }

    fn least(&self, need: usize) -> usize {
        match self.kind {
            Kind::Words | Kind::Number => need,
            Kind::Names => need.min(SHORT_NAME),
            Kind::Items => need.min(SHORT_LIST),
        }
    }

    pub fn aligned<'l>(&self, line: Line<'l>) -> Line<'l> {
        if self.kind == Kind::Number {
            line.right_aligned()
        } else {
            line
        }
    }

    /// The cell, with its widest span cut so that all fit in `width`.
    pub fn fitted<'l>(&self, mut cell: Line<'l>, width: usize) -> Line<'l> {
        let excess = cell.width().saturating_sub(width);
        if excess > 0
            && let Some(span) = cell.spans.iter_mut().max_by_key(|span| span.width())
        {
            let room = span.width().saturating_sub(excess);
            let text = span.content.trim_end();
            span.content = match self.kind {
                Kind::Items => first_items(text, room).into(),
                _ => shortened(text, room).into(),
            };
        }
        self.aligned(cell)
    }
}
