//! Lines, frames and scrolling text, clipped to any size.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Widget};

use super::viewport::{SIDEWAYS, Target, Viewport};
use super::words::{paragraph, shortened, styled, wrapped};
use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, State};
use crate::console::theme::{ACCENT, FAINT, KEY, PLAIN, STRONG};
use crate::queues::Plan;

/// The corners, and the spaces and the dot around a title and its remark.
const TITLE_TRIM: usize = 7;

pub struct Screen<'a> {
    pub state: &'a State,
    pub viewport: &'a mut Viewport,
    pub buffer: &'a mut Buffer,
    pub cursor: Option<Position>,
}

/// One row of an area. It is empty if the area has no such row.
pub fn row_of(area: Rect, row: usize) -> Rect {
    let [_, rest] = split_rows(area, row);
    split_rows(rest, 1)[0]
}

/// The first rows of an area, and the rest.
pub fn split_rows(area: Rect, rows: usize) -> [Rect; 2] {
    let height = rows.min(area.height.into()) as u16;
    [
        Rect { height, ..area },
        Rect {
            y: area.y + height,
            height: area.height - height,
            ..area
        },
    ]
}

/// The first columns of an area, and the rest.
pub fn split_columns(area: Rect, columns: usize) -> [Rect; 2] {
    let width = columns.min(area.width.into()) as u16;
    [
        Rect { width, ..area },
        Rect {
            x: area.x + width,
            width: area.width - width,
            ..area
        },
    ]
}

impl<'a> Screen<'a> {
    /// Writes on the area's first row. What does not fit ends in an ellipsis.
    pub fn put<'l>(&mut self, area: Rect, line: impl Into<Line<'l>>) {
        let area = row_of(area.intersection(self.buffer.area), 0);
        let line = line.into();
        if area.is_empty() {
            return;
        }
        if line.width() <= usize::from(area.width) {
            return line.render(area, self.buffer);
        }
        let (end, _) = self.buffer.set_line(area.x, area.y, &line, area.width - 1);
        self.buffer[(end.min(area.right() - 1), area.y)].set_char('…');
    }

    /// Writes a line on each row, for as many as there are.
    pub fn put_lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'l>>) {
        for (row, line) in lines.into_iter().enumerate() {
            self.put(row_of(area, row), line);
        }
    }

    /// A paragraph at the top of a pane. Returns the area below it.
    pub fn introduction(&mut self, area: Rect, text: &str) -> Rect {
        let lines = paragraph(text, PLAIN, usize::from(area.width).saturating_sub(2));
        let [top, below] = split_rows(area, lines.len());
        self.put_lines(top.inner(Margin::new(1, 0)), lines);
        below
    }

    pub fn glyph(&mut self, at: Position, glyph: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut(at) {
            cell.set_char(glyph).set_style(Style::reset().patch(style));
        }
    }

    pub fn target(&mut self, target: Target, area: Rect) {
        self.viewport.targets.push((target, area));
    }

    /// Draws a pane's border, and returns its inside. The `remark` follows the title.
    pub fn frame(&mut self, pane: Pane, area: Rect, title: &str, remark: &str) -> Rect {
        self.viewport.panes.push((pane, area));
        let has_focus = self.state.focus == pane;
        let (border, border_style, title_style) = if has_focus {
            (BorderType::Thick, ACCENT, KEY)
        } else {
            (BorderType::Rounded, FAINT, STRONG)
        };
        Block::bordered()
            .border_type(border)
            .border_style(border_style)
            .render(area, self.buffer);
        let zoomed = if self.state.is_zoomed {
            "(zoomed) "
        } else {
            ""
        };
        let remark = if remark.is_empty() {
            String::new()
        } else {
            format!("· {remark} ")
        };
        let reset = |style| Style::reset().patch(style);
        let title = vec![
            Span::styled(format!(" {title} "), reset(title_style)),
            Span::styled(format!("{zoomed}{remark}"), Style::reset()),
        ];
        self.put(area.inner(Margin::new(1, 0)), title);
        area.inner(Margin::new(1, 1))
    }

    /// As [`Self::frame`], for a pane about the flow or link of this name.
    pub fn frame_about(&mut self, pane: Pane, area: Rect, title: &str, name: &str) -> Rect {
        let room = usize::from(area.width).saturating_sub(title.len() + TITLE_TRIM);
        self.frame(pane, area, title, &shortened(name, room))
    }

    /// A remark at the right of a pane's lower border.
    pub fn footnote(&mut self, pane: Pane, note: &str) {
        if let Some(&(_, area)) = self.viewport.panes.iter().find(|(drawn, _)| *drawn == pane) {
            let border = row_of(area.inner(Margin::new(1, 0)), usize::from(area.height) - 1);
            let note = styled(format!(" {note} "), Style::reset().patch(FAINT));
            self.put(border, note.right_aligned());
        }
    }

    /// The answer shown. Without one, says why in `area`.
    pub fn answer(&mut self, area: Rect) -> Option<&'a MethodAnswer> {
        let answer = self.state.answer();
        if answer.is_none() {
            let why = if self.state.plans.is_awaited() {
                "Planning…"
            } else {
                "Nothing to show: see the error."
            };
            self.remark(area, why);
        }
        answer
    }

    /// The answer's plan. Without one, says so in `area`.
    pub fn plan(&mut self, answer: &'a MethodAnswer, area: Rect) -> Option<&'a Plan> {
        if answer.plan().is_none() {
            self.remark(area, "There is no plan to show. The Overview says why.");
        }
        answer.plan()
    }

    /// The answer shown and its plan. Without them, says why in `area`.
    pub fn planned(&mut self, area: Rect) -> Option<(&'a MethodAnswer, &'a Plan)> {
        let answer = self.answer(area)?;
        Some((answer, self.plan(answer, area)?))
    }

    /// A sentence in place of a pane's content.
    pub fn remark(&mut self, area: Rect, text: &str) {
        let area = area.inner(Margin::new(1, 0));
        for (row, line) in wrapped(text, area.width.into()).into_iter().enumerate() {
            self.put(row_of(area, row), Span::styled(line, FAINT));
        }
    }

    /// Lines that scroll. Returns the index of the first in sight.
    pub fn lines(&mut self, pane: Pane, area: Rect, lines: Vec<Line>) -> usize {
        let area = area.inner(Margin::new(1, 0));
        let count = lines.len();
        let window = self
            .viewport
            .of(pane)
            .window(count, area.height.into(), None);
        let in_sight = lines.into_iter().skip(window.start).take(window.len());
        self.put_lines(area, in_sight);
        self.extent(pane, &window, count);
        window.start
    }

    /// Turns the table in `area` to the page of this row. With the focus, the keys scroll it.
    pub fn turn_to(&mut self, pane: Pane, area: Rect, row: usize) {
        let page = usize::from(area.height).saturating_sub(1).max(1);
        if self.state.focus != pane {
            self.viewport.of(pane).row = row / page * page;
        }
    }

    /// The items of each row that are out of sight to the left. One step sideways is one of them,
    /// and the last of the `longest` row stays.
    pub fn scrolled_past(&mut self, pane: Pane, longest: usize) -> usize {
        let scroll = self.viewport.of(pane);
        scroll.column = scroll.column.min(longest.saturating_sub(1) * SIDEWAYS);
        scroll.column / SIDEWAYS
    }

    /// Says which rows are in sight, if not all are.
    pub fn extent(&mut self, pane: Pane, window: &std::ops::Range<usize>, count: usize) {
        if window.len() < count {
            self.footnote(
                pane,
                &format!("{}-{} of {count}", window.start + 1, window.end),
            );
        }
    }
}
