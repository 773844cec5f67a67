//! Tables whose columns share the width by need, and which format few rows beyond those in sight.

mod columns;

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use self::columns::{Column, Widths};
pub use self::columns::{items, names, number, words};
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::viewport::Target;
use super::words::styled;
use crate::console::panes::Pane;
use crate::console::theme::{FAINT, INVERSE, KEY, STRONG};

/// So many rows are measured wherever the table is scrolled to, which keeps its columns still.
const MEASURED_ROWS: usize = 100;

/// What a column shows, its kind, and how easily it is spared.
pub type Placed<T> = (T, fn(&str, u8) -> Column<'_>, u8);

/// A column that only one table has: its heading, and its cell in each row.
pub type Own<'t> = (&'t str, &'t dyn Fn(usize) -> Line<'static>);

/// A last column that takes the width that is left, and is told how much that is.
pub struct Tail<'t> {
    pub heading: &'t dyn Fn(usize) -> Line<'static>,
    pub cell: &'t dyn Fn(usize, usize) -> Line<'static>,
    pub least_width: usize,
}

pub struct Table<'t, C> {
    pub pane: Pane,
    /// A column with nothing in it is left out.
    pub columns: &'t [Placed<C>],
    pub heading: &'t dyn Fn(C) -> &'t str,
    pub rows: usize,
    pub cell: &'t dyn Fn(C, usize) -> Line<'static>,
    pub tail: Option<Tail<'t>>,
}

impl<C: Copy> Table<'_, C> {
    /// Returns the tail's width.
    pub fn draw(&self, screen: &mut Screen, area: Rect) -> usize {
        if self.rows == 0 {
            return 0;
        }
        let [head, body] = split_rows(area, 1);
        let cursor = screen.state.cursor_in(self.pane);
        let scroll = screen.viewport.of(self.pane);
        let window = scroll.window(self.rows, body.height.into(), cursor);
        let cells: Vec<Vec<Line>> = window.clone().map(|row| self.cells(row)).collect();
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
            if cursor == Some(index) {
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

    fn cells(&self, row: usize) -> Vec<Line<'static>> {
        let cell = |&(column, ..): &Placed<C>| (self.cell)(column, row);
        self.columns.iter().map(cell).collect()
    }

    /// By the rows in sight and by the same others each time: all, or some from first to last.
    fn widths(&self, window: &Range<usize>, in_sight: &[Vec<Line>], area: Rect) -> Widths<'_> {
        let measured = self.rows.min(MEASURED_ROWS);
        let mut others = Vec::new();
        for step in 0..measured {
            let row = step * (self.rows - 1) / (measured - 1).max(1);
            if !window.contains(&row) {
                others.push(self.cells(row));
            }
        }
        let rows: Vec<&[Line]> = in_sight.iter().chain(&others).map(Vec::as_slice).collect();
        let room = usize::from(area.width).saturating_sub(1);
        let tail = self.tail.as_ref().map_or(0, |tail| tail.least_width);
        let mut columns = Vec::new();
        for &(column, kind, spare) in self.columns {
            columns.push(kind((self.heading)(column), spare));
        }
        Widths::new(&columns, &rows, room, tail)
    }
}

/// Draws a table of columns of its own. Returns the tail's width.
pub fn of_own<'t>(
    screen: &mut Screen,
    pane: Pane,
    area: Rect,
    columns: &'t [Placed<Own<'t>>],
    rows: usize,
    tail: Option<Tail<'t>>,
) -> usize {
    let table = Table {
        pane,
        columns,
        heading: &|(heading, _)| heading,
        rows,
        cell: &|(_, cell), row| cell(row),
        tail,
    };
    table.draw(screen, area)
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
