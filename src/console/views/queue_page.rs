//! A page of slots as bars: played ones bright, coming ones faint.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::screen::{Screen, split_columns};
use super::words::styled;
use crate::console::state::Trace;
use crate::console::theme::{FAINT, KEY};

const EIGHTHS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const MOST_SLOTS_A_PAGE: u64 = 20_000;

/// Which slots the columns stand for.
pub struct Page {
    first: u64,
    columns: usize,
    /// One of these two is 1.
    slots_a_column: u64,
    columns_a_slot: u64,
    playing: u64,
}

impl Page {
    /// At least two frames and two worst delays wide. The first holds a burst's worst journey.
    pub fn new(trace: &Trace, playing: u64, columns: usize) -> Self {
        let frame = trace.answer.plan().map_or(1, |plan| plan.frame() as u64);
        let delay = trace.answer.flows[trace.flow].delay.unwrap_or(0);
        let span = frame
            .max(delay)
            .saturating_mul(2)
            .max(trace.case.slots)
            .min(MOST_SLOTS_A_PAGE);
        let width = columns.max(1) as u64;
        let slots_a_column = span.div_ceil(width);
        let columns_a_slot = (width / span / 2).clamp(1, 3);
        let bars = width / columns_a_slot;
        let slots = bars * slots_a_column;
        let columns = columns.min((bars * columns_a_slot) as usize);
        Self {
            first: playing / slots * slots,
            columns,
            slots_a_column,
            columns_a_slot,
            playing,
        }
    }

    fn slots(&self, column: usize) -> Range<u64> {
        let first = self.first + column as u64 / self.columns_a_slot * self.slots_a_column;
        first..first + self.slots_a_column
    }

    fn playing_column(&self) -> usize {
        ((self.playing - self.first) / self.slots_a_column * self.columns_a_slot) as usize
    }

    /// A bar for the greatest value in each column. `top` fills the area's height.
    pub fn plot(
        &self,
        screen: &mut Screen,
        area: Rect,
        top: f64,
        colour: Style,
        value: impl Fn(u64) -> f64,
    ) {
        for column in 0..self.columns {
            let slots = self.slots(column);
            let style = if slots.contains(&self.playing) {
                KEY
            } else if slots.start < self.playing {
                colour
            } else {
                FAINT
            };
            let share = slots.map(&value).fold(0.0, f64::max) / top;
            // Without the small step down, a rounding error would add an eighth.
            let eighths = (share * f64::from(area.height) * 8.0 - 1e-6).ceil() as usize;
            let eighths = eighths.min(usize::from(area.height) * 8);
            for row in 0..eighths.div_ceil(8) {
                let at = Position::new(area.x + column as u16, area.bottom() - 1 - row as u16);
                let filled = (eighths - row * 8).min(8);
                let glyph = if style == FAINT && filled == 8 {
                    '░'
                } else {
                    EIGHTHS[filled - 1]
                };
                screen.glyph(at, glyph, style);
            }
        }
    }

    /// The first and the last slot, and a mark under the playing one.
    pub fn axis(&self, screen: &mut Screen, area: Rect) {
        let last = self.slots(self.columns.saturating_sub(1)).end - 1;
        screen.put(area, styled(self.first.to_string(), FAINT));
        screen.put(area, styled(last.to_string(), FAINT).right_aligned());
        let [_, from_playing] = split_columns(area, self.playing_column());
        screen.put(from_playing, styled("▲", Style::reset().patch(KEY)));
    }
}
