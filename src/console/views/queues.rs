//! One flow's queues over a page of slots: in sum, and at each hop.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::flows;
use super::queue_page::Page;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::words::{Risk, shortened, styled};
use crate::console::panes::{Pane, View};
use crate::console::state::{State, Trace};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN, STRONG, WARNING};
use crate::model::text::rounded;

/// The columns for a queue's size.
const FIGURE: usize = 8;
/// The height of a chart over that of its peak, where no limit is in scale.
const AIR: f64 = 1.15;

pub fn total(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let player = &state.player;
    let inside = screen.frame_about(Pane::Queues, area, "Queues", &flows::chosen_name(state));
    let Some(trace) = traced(screen, inside) else {
        return;
    };
    let pace = if player.is_playing {
        format!("playing {}/s", player.slots_a_second())
    } else {
        "paused".into()
    };
    screen.footnote(Pane::Queues, &format!("slot {} · {pace}", player.slot));

    let [top, rest] = split_rows(inside, 1);
    let mut figures = vec![
        Span::styled(" now ", FAINT),
        Span::styled(rounded(trace.total(player.slot)), STRONG),
        Span::styled("  peak ", FAINT),
        Span::styled(rounded(trace.peak), STRONG),
    ];
    if inside.width > 62 {
        let when = format!(" in slot {}, in packets over all hops", trace.peak_slot);
        figures.push(Span::styled(when, FAINT));
    }
    screen.put(top, figures);

    let [body, foot] = split_rows(rest, usize::from(rest.height).saturating_sub(1));
    let [labels, chart] = split_columns(body, gutter(state, trace, inside));
    if chart.is_empty() {
        return;
    }
    let page = Page::new(trace, player.slot, chart.width.into());
    if trace.is_fluid() {
        against_limit(screen, labels, chart, trace, &page);
    } else {
        under_age(screen, labels, chart, trace, &page);
    }
    let [_, axis] = split_columns(foot, labels.width.into());
    page.axis(screen, axis);
}

/// The summed queues, and the line that they stay under if the flow is in time.
fn against_limit(screen: &mut Screen, labels: Rect, chart: Rect, trace: &Trace, page: &Page) {
    let flow = &trace.answer.flows[trace.flow];
    let limit = flow.rate * flow.deadline as f64;
    // A limit far above the peak is drawn out of scale, so that the trace keeps its shape.
    let is_to_scale = limit <= 4.0 * trace.peak;
    let is_late = Risk::of_flow(&trace.answer, flow) == Risk::Breach;
    let height = if is_late {
        trace.peak.max(limit)
    } else if is_to_scale {
        limit
    } else {
        trace.peak * AIR
    };
    // The line cuts through the bars of a late flow. Otherwise it has the top row to itself.
    let first_bar_row = if is_late { 0 } else { 1 };
    let limit_row = if is_late {
        ((1.0 - limit / height) * f64::from(chart.height - 1)).round() as usize
    } else {
        0
    };
    let [_, bars] = split_rows(chart, first_bar_row);
    let colour = if is_late { BAD } else { GOOD };
    page.plot(screen, bars, height, colour, |slot| trace.total(slot));

    let caption = if is_to_scale {
        " rate × deadline "
    } else {
        " rate × deadline, far above "
    };
    let width = usize::from(chart.width);
    let line = styled(format!("{caption:╌^width$}"), Style::reset().patch(WARNING));
    screen.put(row_of(chart, limit_row), line);

    let mut label = |row: usize, value: f64, style| {
        let figure = styled(format!("{} ", rounded(value)), style);
        screen.put(row_of(labels, row), figure.right_aligned());
    };
    label(usize::from(chart.height) - 1, 0.0, FAINT);
    if !is_to_scale || limit_row > 0 {
        label(first_bar_row, height, FAINT);
    }
    label(limit_row, limit, WARNING);
}

/// The summed queues, under the age of their oldest packet. With bursts no size of queue stands for
/// the deadline, so there is no line to stay under.
fn under_age(screen: &mut Screen, labels: Rect, chart: Rect, trace: &Trace, page: &Page) {
    let flow = &trace.answer.flows[trace.flow];
    let [top, bars] = split_rows(chart, 1);
    let colour = if Risk::of_flow(&trace.answer, flow) == Risk::Breach {
        BAD
    } else {
        GOOD
    };
    let height = trace.peak.max(f64::MIN_POSITIVE);
    page.plot(screen, bars, height, colour, |slot| trace.total(slot));

    let age = trace.age_of_oldest(screen.state.player.slot);
    let (mark, style) = if age > flow.deadline {
        ("! ", BAD)
    } else {
        ("", WARNING)
    };
    let caption = format!("{mark}oldest packet: {age} of {} slots", flow.deadline);
    screen.put(top, styled(caption, style));

    for (row, value) in [(usize::from(chart.height) - 1, 0.0), (1, trace.peak)] {
        let figure = styled(format!("{} ", rounded(value)), FAINT);
        screen.put(row_of(labels, row), figure.right_aligned());
    }
}

pub fn hops(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = "a dot marks those that send now";
    let inside = screen.frame(Pane::Hops, area, "At each hop", remark);
    let Some(trace) = traced(screen, inside) else {
        return;
    };
    let route = &trace.answer.network.flows[trace.flow].route;
    let slot = state.player.slot;
    let height = (usize::from(inside.height) / route.len()).max(1);
    let fitting = usize::from(inside.height) / height;
    let scroll = screen.viewport.of(Pane::Hops);
    let window = scroll.window(route.len(), fitting, None);
    screen.extent(Pane::Hops, &window, route.len());
    let peaks = trace.hop_peaks.iter().copied();
    // A little air keeps a full bar off the hop above.
    let top = peaks.fold(f64::MIN_POSITIVE, f64::max) * AIR;
    let mut rest = inside;
    for hop in window {
        let [band, below] = split_rows(rest, height);
        rest = below;
        let [labels, chart] = split_columns(band, gutter(state, trace, inside));
        label_hop(screen, row_of(labels, height - 1), trace, hop);
        let page = Page::new(trace, slot, chart.width.into());
        page.plot(screen, chart, top, GOOD, |slot| trace.at(slot)[hop]);
    }
}

/// The hop's link, and its queue in the playing slot.
fn label_hop(screen: &mut Screen, area: Rect, trace: &Trace, hop: usize) {
    let player = &screen.state.player;
    let link = trace.answer.network.flows[trace.flow].route[hop];
    let sends = trace.answer.plan().is_some_and(|plan| {
        let playing = player.slot_in(plan.frame()) as u32;
        plan.activations().of(link).binary_search(&playing).is_ok()
    });
    let (mark, style) = if sends { ('•', ACCENT) } else { (' ', PLAIN) };
    let [for_name, for_queue] = split_columns(area, usize::from(area.width).saturating_sub(FIGURE));
    let room = usize::from(for_name.width).saturating_sub(1);
    let name = shortened(&trace.answer.links[link].name, room);
    screen.put(for_name, styled(format!("{mark}{name}"), style));
    let queue = rounded(trace.at(player.slot)[hop]);
    screen.put(for_queue, Line::from(format!("{queue} ")).right_aligned());
}

/// The chosen flow's trace, or for a moment the one before.
fn traced<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a Trace> {
    flows::planned(screen, area)?;
    screen.state.findings.trace.latest()
}

/// The same for both panes, so that their slots line up.
fn gutter(state: &State, trace: &Trace, area: Rect) -> usize {
    let route = trace.answer.network.flows[trace.flow].route.iter();
    let names = route
        .map(|&link| Span::raw(&trace.answer.links[link].name).width() + 1)
        .max()
        .unwrap_or(0);
    if state.view == View::Queues {
        names.min(usize::from(area.width) / 4) + FIGURE
    } else {
        FIGURE - 1
    }
}
