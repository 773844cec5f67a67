//! Tables whose columns share the width by need, and which format few rows beyond those in sight.

mod columns;

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use self::columns::Widths;
pub use self::columns::{Column, items, names, number, words};
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::viewport::Target;
use super::words::styled;
use crate::console::panes::Pane;
use crate::console::theme::{FAINT, INVERSE, KEY, STRONG};

/// So many rows are measured wherever the table is scrolled to, which keeps its columns still.
const MEASURED_ROWS: usize = 100;

/// What a column shows, its kind, and how easily it is spared.
pub type Placed<T> = (T, fn(&str, u8) -> Column<'_>, u8);

/// A last column that takes the width that is left, and is told how much that is.
pub struct Tail<'t> {
    pub heading: &'t dyn Fn(usize) -> Line<'static>,
    pub cell: &'t dyn Fn(usize, usize) -> Line<'static>,
    pub least_width: usize,
}

pub struct Table<'t> {
    pub pane: Pane,
    pub columns: &'t [Column<'t>],
    pub rows: usize,
    pub cursor: Option<usize>,
    /// A column with nothing in it is left out.
    pub cells: &'t dyn Fn(usize) -> Vec<Line<'static>>,
    pub tail: Option<Tail<'t>>,
}

impl Table<'_> {
    /// Returns the tail's width.
    pub fn draw(&self, screen: &mut Screen, area: Rect) -> usize {
        if self.rows == 0 {
            return 0;
        }
        let [head, body] = split_rows(area, 1);
        let scroll = screen.viewport.of(self.pane);
        let window = scroll.window(self.rows, body.height.into(), self.cursor);
        let cells: Vec<Vec<Line>> = window.clone().map(self.cells).collect();
        let widths = self.widths(&window, &cells, area);

        let mut titles = Vec::new();
        for (column, _) in &widths.columns {
            titles.push(column.aligned(styled(column.title, FAINT)));
        }
        let rest = put_row(screen, head, titles, &widths);
        if let Some(tail) = &self.tail {
            screen.put(rest, (tail.heading)(rest.width.into()));
        }
        for (place, (index, cells)) in window.clone().zip(cells).enumerate() {
            let area = row_of(body, place);
            let mut fitted = Vec::new();
            for ((column, width), cell) in widths.columns.iter().zip(cells) {
                fitted.push(column.fitted(cell, *width));
            }
            let rest = put_row(screen, area, fitted, &widths);
            screen.target(Target::Row(self.pane, index), area);
            if self.cursor == Some(index) {
                screen.put(area, styled("▸", KEY));
                let [marked, _] = split_columns(area, (area.width - rest.width).into());
                let style = if screen.state.focus == self.pane {
                    Style::reset().patch(INVERSE)
                } else {
                    STRONG
                };
                screen.buffer.set_style(marked, style);
            }
            if let Some(tail) = &self.tail {
                screen.put(rest, (tail.cell)(index, rest.width.into()));
            }
        }
        screen.extent(self.pane, &window, self.rows);
        rest.width.into()
    }

    /// By the rows in sight and by the same others each time: all, or some from first to last.
    fn widths(&self, window: &Range<usize>, in_sight: &[Vec<Line>], area: Rect) -> Widths<'_> {
        let measured = self.rows.min(MEASURED_ROWS);
        let mut others = Vec::new();
        for step in 0..measured {
            let row = step * (self.rows - 1) / (measured - 1).max(1);
            if !window.contains(&row) {
                others.push((self.cells)(row));
            }
        }
        let rows: Vec<&[Line]> = in_sight.iter().chain(&others).map(Vec::as_slice).collect();
        let room = usize::from(area.width).saturating_sub(1);
        let tail = self.tail.as_ref().map_or(0, |tail| tail.least_width);
        Widths::new(self.columns, &rows, room, tail)
    }
}

/// Returns the part of the row that is left.
fn put_row(screen: &mut Screen, area: Rect, cells: Vec<Line>, widths: &Widths) -> Rect {
    let [_, mut rest] = split_columns(area, 1);
    let mut cells = cells.into_iter();
    for &(_, width) in &widths.columns {
        let cell = cells.next().unwrap_or_default();
        if width > 0 {
            let [place, after] = split_columns(rest, width);
            screen.put(place, cell);
            rest = split_columns(after, widths.gap)[1];
        }
    }
    rest
}
