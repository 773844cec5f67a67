//! The box that a dialog is drawn in.

use std::ops::Range;

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use crate::console::theme::{ACCENT, INVERSE, KEY};
use crate::console::views::screen::Screen;
use crate::console::views::words::{name, styled};

/// A box in the middle of the screen, clear of the hint bar. Returns its inside.
pub fn window(screen: &mut Screen, title: &str, width: usize, height: usize) -> Rect {
    let margin = if screen.buffer.area.height > 8 { 1 } else { 0 };
    let whole = screen.buffer.area.inner(Margin::new(0, margin));
    let width = (width + 4).min(whole.width.into()) as u16;
    let height = (height + 2).min(whole.height.into()) as u16;
    let area = Rect::new(
        (whole.width - width) / 2,
        whole.y + (whole.height - height) / 2,
        width,
        height,
    );
    // A wide character that starts beside the box would run into it.
    if area.x > 0 {
        for y in area.top()..area.bottom() {
            let cell = &mut screen.buffer[(area.x - 1, y)];
            if Span::raw(cell.symbol()).width() > 1 {
                cell.set_char(' ');
            }
        }
    }
    Clear.render(area, screen.buffer);
    Block::bordered()
        .border_type(BorderType::Double)
        .border_style(ACCENT)
        .render(area, screen.buffer);
    screen.put(
        area.inner(Margin::new(1, 0)),
        styled(format!(" {} ", name(title)), KEY),
    );
    area.inner(Margin::new(2, 1))
}

/// Says on the lower border which rows are in sight, if not all are.
pub fn extent(screen: &mut Screen, inside: Rect, rows: &Range<usize>, count: usize) {
    if rows.len() < count {
        let note = format!(" {}-{} of {count} ", rows.start + 1, rows.end);
        let border = Rect {
            y: inside.bottom(),
            height: 1,
            ..inside
        };
        screen.put(border, styled(note, Style::reset()).right_aligned());
    }
}

/// Shows that the row is the chosen one. Its first cell is left free for the mark.
pub fn mark_chosen(screen: &mut Screen, row: Rect) {
    if !row.is_empty() {
        screen.glyph(row.as_position(), '▸', KEY);
        screen.buffer.set_style(row, Style::reset().patch(INVERSE));
    }
}
