//! Tables that format only the rows in sight, and give up columns as they get narrow.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::screen::{Screen, row_of, split_columns, split_rows};
use super::viewport::Target;
use super::words::styled;
use crate::console::panes::Pane;
use crate::console::theme::{FAINT, INVERSE, KEY, STRONG};

/// The first column is cut to this before any other is given up.
const SHORT_NAME: usize = 16;

#[derive(Clone, Copy)]
pub struct Column<'t> {
    title: &'t str,
    is_number: bool,
    /// Of the columns that do not fit, the one with the highest goes first. 0 always stays.
    spare: u8,
}

pub const fn words(title: &str, spare: u8) -> Column<'_> {
    Column {
        title,
        is_number: false,
        spare,
    }
}

pub const fn number(title: &str, spare: u8) -> Column<'_> {
    Column {
        title,
        is_number: true,
        spare,
    }
}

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
    /// A column with nothing in any row in sight is left out.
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
        let gap = if area.width >= 56 { 2 } else { 1 };
        let widths = self.widths(&cells, usize::from(area.width).saturating_sub(1), gap);

        let titles = self
            .columns
            .iter()
            .map(|column| styled(column.title, FAINT))
            .collect();
        let rest = self.row(screen, head, titles, &widths, gap);
        if let Some(tail) = &self.tail {
            screen.put(rest, (tail.heading)(rest.width.into()));
        }
        for (place, (index, cells)) in window.clone().zip(cells).enumerate() {
            let area = row_of(body, place);
            let rest = self.row(screen, area, cells, &widths, gap);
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

    /// Returns the part of the row that is left.
    fn row(
        &self,
        screen: &mut Screen,
        area: Rect,
        cells: Vec<Line>,
        widths: &[usize],
        gap: usize,
    ) -> Rect {
        let [_, mut rest] = split_columns(area, 1);
        for ((column, cell), &width) in self.columns.iter().zip(cells).zip(widths) {
            if width == 0 {
                continue;
            }
            let [place, after] = split_columns(rest, width);
            let cell = if column.is_number {
                cell.right_aligned()
            } else {
                cell
            };
            screen.put(place, cell);
            rest = split_columns(after, gap)[1];
        }
        rest
    }

    fn widths(&self, cells: &[Vec<Line>], room: usize, gap: usize) -> Vec<usize> {
        let mut widths = self.natural_widths(cells);
        let tail = self.tail.as_ref().map_or(0, |tail| tail.least_width);
        let excess = |widths: &[usize], tail: usize| {
            let shown = widths.iter().filter(|&&width| width > 0);
            let with_gaps: usize = shown.map(|width| width + gap).sum();
            // Without a tail, the last column needs no gap after it.
            let unneeded = if tail == 0 { gap } else { 0 };
            (with_gaps + tail).saturating_sub(room + unneeded)
        };
        let whole_name = widths[0];
        widths[0] = whole_name.min(SHORT_NAME);
        let mut spare: Vec<usize> = (0..widths.len())
            .filter(|&index| self.columns[index].spare > 0)
            .collect();
        spare.sort_by_key(|&index| self.columns[index].spare);
        while excess(&widths, tail) > 0
            && let Some(index) = spare.pop()
        {
            widths[index] = 0;
        }
        // The name gets back what room is left, and is cut further only for the other columns.
        let least_name = widths[0]
            .saturating_sub(excess(&widths, 0))
            .max(widths[0].min(4));
        widths[0] = whole_name;
        widths[0] = whole_name
            .saturating_sub(excess(&widths, tail))
            .max(least_name);
        widths
    }

    fn natural_widths(&self, cells: &[Vec<Line>]) -> Vec<usize> {
        let mut widths = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let in_column = cells.iter().filter_map(|row| row.get(index));
            let widest = in_column.map(Line::width).max().unwrap_or(0);
            if widest == 0 {
                widths.push(0);
            } else {
                widths.push(widest.max(column.title.chars().count()));
            }
        }
        widths
    }
}
