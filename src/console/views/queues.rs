//! One flow's queues over a page of slots: played ones bright, coming ones faint.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::flows;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::words::{name, styled};
use crate::console::app::App;
use crate::console::state::{Pane, Trace, View};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, KEY, PLAIN, STRONG, WARNING};
use crate::model::text::rounded;

const EIGHTHS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
/// The columns for a queue's size.
const FIGURE: usize = 8;
const MOST_SLOTS_A_PAGE: u64 = 20_000;

/// Which slots the columns stand for.
struct Page {
    first: u64,
    columns: usize,
    /// One of these two is 1.
    slots_a_column: u64,
    columns_a_slot: u64,
    playing: u64,
}

impl Page {
    /// At least two frames and two worst delays wide.
    fn new(trace: &Trace, playing: u64, columns: usize) -> Self {
        let (frame, delay) = (
            trace.answer.plan().map_or(1, |plan| plan.frame() as u64),
            trace.answer.flows[trace.flow].delay,
        );
        let (span, width) = (
            (2 * frame.max(delay.unwrap_or(0))).min(MOST_SLOTS_A_PAGE),
            columns.max(1) as u64,
        );
        let (slots_a_column, columns_a_slot) =
            (span.div_ceil(width), (width / span / 2).clamp(1, 3));
        let slots = width / columns_a_slot * slots_a_column;
        let columns = columns.min((width / columns_a_slot * columns_a_slot) as usize);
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
    fn plot(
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
            let eighths = ((share * f64::from(area.height) * 8.0 - 1e-6).ceil() as usize)
                .min(usize::from(area.height) * 8);
            for row in 0..eighths.div_ceil(8) {
                let at = Position::new(area.x + column as u16, area.bottom() - 1 - row as u16);
                let glyph = if style == FAINT && eighths - row * 8 >= 8 {
                    '░'
                } else {
                    EIGHTHS[(eighths - row * 8).min(8) - 1]
                };
                screen.glyph(at, glyph, style);
            }
        }
    }
}

pub fn total(screen: &mut Screen, area: Rect) {
    let (app, player) = (screen.app, &screen.app.player);
    let inside = screen.frame(
        Pane::Queues,
        area,
        "Queues",
        &app.flow().map(|flow| name(&flow.name)).unwrap_or_default(),
    );
    let Some(trace) = traced(screen, inside) else {
        return;
    };
    let state = if player.is_playing {
        format!("playing {}/s", player.slots_a_second())
    } else {
        "paused".into()
    };
    screen.footnote(Pane::Queues, &format!("slot {} · {state}", player.slot));

    let flow = &trace.answer.flows[trace.flow];
    let limit = flow.rate * flow.deadline as f64;
    let [top, rest] = split_rows(inside, 1);
    let figure = |label: &'static str, value: f64| {
        [
            Span::styled(label, FAINT),
            Span::styled(rounded(value), STRONG),
        ]
    };
    let mut figures = [
        figure(" now ", trace.total(player.slot)),
        figure("  peak ", trace.peak),
    ]
    .concat();
    figures.extend((inside.width > 62).then(|| {
        Span::styled(
            format!(" in slot {}, in packets over all hops", trace.worst_slot),
            FAINT,
        )
    }));
    screen.put(top, figures);

    let [chart, axis] = split_rows(rest, usize::from(rest.height).saturating_sub(1));
    let [labels, chart] = split_columns(chart, gutter(app, trace, inside));
    if chart.is_empty() {
        return;
    }
    // A limit far above the peak is drawn out of scale, so that the trace keeps its shape.
    let is_to_scale = limit <= 4.0 * trace.peak;
    let (is_late, [line_row, under_line]) =
        (flows::is_late(&trace.answer, flow), split_rows(chart, 1));
    let (bars, height) = if is_late {
        (chart, trace.peak.max(limit))
    } else {
        (
            under_line,
            if is_to_scale {
                limit
            } else {
                trace.peak * 1.15
            },
        )
    };
    let limit_row = if is_late {
        ((1.0 - limit / height) * f64::from(chart.height - 1)).round() as usize
    } else {
        0
    };
    let caption = if is_to_scale {
        " rate × deadline "
    } else {
        " rate × deadline, far above "
    };
    let line = format!(
        "{caption:╌^0$}",
        usize::from(chart.width).max(caption.chars().count())
    );
    let page = Page::new(trace, player.slot, chart.width.into());
    page.plot(
        screen,
        bars,
        height,
        if is_late { BAD } else { GOOD },
        |slot| trace.total(slot),
    );
    screen.put(
        if is_late {
            row_of(chart, limit_row)
        } else {
            line_row
        },
        styled(line, Style::reset().patch(WARNING)),
    );
    let mut label = |row: usize, value: f64, style| {
        screen.put(
            row_of(labels, row),
            styled(format!("{} ", rounded(value)), style).right_aligned(),
        )
    };
    label(usize::from(chart.height) - 1, 0.0, FAINT);
    if !is_to_scale || limit_row > 0 {
        label(usize::from(!is_late), height, FAINT);
    }
    label(limit_row, limit, WARNING);

    let [_, axis] = split_columns(axis, labels.width.into());
    screen.put(axis, styled(page.first.to_string(), FAINT));
    screen.put(
        axis,
        styled(
            (page.slots(page.columns.saturating_sub(1)).end - 1).to_string(),
            FAINT,
        )
        .right_aligned(),
    );
    screen.put(
        split_columns(axis, page.playing_column())[1],
        styled("▲", Style::reset().patch(KEY)),
    );
}

pub fn hops(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let inside = screen.frame(
        Pane::Hops,
        area,
        "At each hop",
        "a dot marks those that send now",
    );
    let Some(trace) = traced(screen, inside) else {
        return;
    };
    let (route, slot) = (
        &trace.answer.network.flows[trace.flow].route,
        app.player.slot,
    );
    let height = (usize::from(inside.height) / route.len()).max(1);
    let window = screen.viewport.of(Pane::Hops).window(
        route.len(),
        usize::from(inside.height) / height,
        None,
    );
    screen.extent(Pane::Hops, &window, route.len());
    let top = trace
        .hop_peaks
        .iter()
        .copied()
        .fold(f64::MIN_POSITIVE, f64::max);
    for (place, hop) in window.enumerate() {
        let [band, _] = split_rows(split_rows(inside, place * height)[1], height);
        let [labels, chart] = split_columns(band, gutter(app, trace, inside));
        let [link, figure] = split_columns(
            row_of(labels, height - 1),
            usize::from(labels.width).saturating_sub(FIGURE),
        );
        let sends = trace.answer.plan().is_some_and(|plan| {
            plan.activations()
                .of(route[hop])
                .binary_search(&(app.player.slot_in(plan.frame()) as u32))
                .is_ok()
        });
        let (mark, style) = if sends { ('•', ACCENT) } else { (' ', PLAIN) };
        screen.put(
            link,
            styled(
                format!("{mark}{}", trace.answer.links[route[hop]].name),
                style,
            ),
        );
        screen.put(
            figure,
            Line::from(format!("{} ", rounded(trace.at(slot)[hop]))).right_aligned(),
        );
        // A little air keeps a full bar off the hop above.
        Page::new(trace, slot, chart.width.into())
            .plot(screen, chart, top * 1.15, GOOD, |slot| trace.at(slot)[hop]);
    }
}

/// The chosen flow's trace, or for a moment the one before.
fn traced<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a Trace> {
    flows::planned(screen, area).and(screen.app.findings.trace.latest())
}

/// The same for both panes, so that their slots line up.
fn gutter(app: &App, trace: &Trace, area: Rect) -> usize {
    let route = trace.answer.network.flows[trace.flow].route.iter();
    let names = route
        .map(|&link| Span::raw(&trace.answer.links[link].name).width() + 1)
        .max()
        .unwrap_or(0);
    if app.view == View::Queues {
        names.min(usize::from(area.width) / 4) + FIGURE
    } else {
        FIGURE - 1
    }
}
