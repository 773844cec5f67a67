//! The plans side by side: in sum, and flow by flow.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::flows;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::table::{Placed, Table, number, words};
use super::words::{Risk, absence, arrangement, census_style, name, styled};
use crate::console::panes::Pane;
use crate::console::state::{Census, FlowRow, MethodAnswer};
use crate::console::theme::{BAD, FAINT, KEY, PLAIN, STRONG};
use crate::console::views::flow_columns::delay_in_slots;
use crate::model::Rational;
use crate::model::text::rounded;
use crate::report::tables::{Column, FlowColumn};

/// For each row of the summary, its label under slices and under cells.
const LABELS: [[&str; 2]; 7] = [
    ["verdict", "verdict"],
    ["frame", "frame"],
    ["total slices", "cells a frame"],
    ["  lower bound", "cells a slot"],
    ["flows in time", "flows served"],
    ["least margin", "least margin"],
    ["planned in", "planned in"],
];
const LABEL_WIDTH: usize = 16;

/// One column of the comparison.
struct Side<'a> {
    title: &'a str,
    /// `None` while there is none to the text as it is now.
    answer: Option<&'a MethodAnswer>,
}

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<FlowRow>(&state.flows, None);
    let inside = screen.frame(Pane::Compare, area, "Comparison", &remark);
    let mut sides = Vec::new();
    for source in state.plans.sources() {
        sides.push(Side {
            title: source.name(),
            answer: state.plans.fresh(source).map(AsRef::as_ref),
        });
    }
    if let Some(pinned) = &state.plans.pinned {
        sides.push(Side {
            title: "pinned",
            answer: Some(pinned),
        });
    }
    let room = usize::from(inside.width).saturating_sub(LABEL_WIDTH + 1);
    let width = (room / sides.len().max(1)).min(24);
    let [top, below] = split_rows(inside, LABELS.len() + 2);
    in_sum(screen, top, &sides, width);
    flow_by_flow(screen, below, &sides, width);
}

/// `width` is that of each side.
fn in_sum(screen: &mut Screen, area: Rect, sides: &[Side], width: usize) {
    let plans = &screen.state.plans;
    let [labels, mut rest] = split_columns(area, LABEL_WIDTH + 1);
    let shows_cells = screen.state.shows_cells();
    for (row, [of_slices, of_cells]) in (1..).zip(LABELS) {
        let label = if shows_cells { of_cells } else { of_slices };
        screen.put(row_of(labels, row), styled(format!(" {label}"), FAINT));
    }
    for side in sides {
        let [column, after] = split_columns(rest, width);
        rest = after;
        let title = if side.title == plans.shown.name() {
            styled(format!("[{}]", side.title), KEY)
        } else {
            styled(side.title, STRONG)
        };
        let mut lines = vec![title];
        match side.answer {
            Some(answer) => lines.extend(summary(answer, shows_cells)),
            None if plans.error.is_some() => lines.push(styled("stale", FAINT)),
            None => lines.push(styled("planning…", FAINT)),
        }
        screen.put_lines(column, lines.into_iter().map(Line::right_aligned));
    }
}

fn flow_by_flow(screen: &mut Screen, area: Rect, sides: &[Side], width: usize) {
    let listing = &screen.state.flows;
    let Some(shown) = flows::listed(screen, area) else {
        return;
    };
    let cell_width = width.saturating_sub(2);
    // A column for each side, after one for the names.
    let mut columns: Vec<Placed<Option<&Side>>> = vec![(None, words, 0)];
    for side in sides {
        columns.push((Some(side), number, 0));
    }
    let shows_cells = screen.state.shows_cells();
    let heading = |side: Option<&Side>| match side {
        None => "flow",
        Some(side) if side.answer.map_or(shows_cells, MethodAnswer::is_of_cells) => "delay  cells",
        Some(_) => "delay  width",
    };
    let cell = |side: Option<&Side>, row: usize| {
        let flow = &shown.flows[listing.order[row]];
        let Some(side) = side else {
            return Line::from(format!("{:<LABEL_WIDTH$}", name(&flow.name)));
        };
        let (text, style) = outcome(side, &flow.name);
        styled(format!("{text:>cell_width$}"), style)
    };
    let table = Table {
        pane: Pane::Compare,
        columns: &columns,
        heading: &heading,
        rows: listing.order.len(),
        cell: &cell,
        tail: None,
    };
    table.draw(screen, area);
}

/// In the order of [`LABELS`].
fn summary(answer: &MethodAnswer, shows_cells: bool) -> Vec<Line<'static>> {
    let census = Census::of(&answer.network);
    let mut verdict = answer.verdict();
    if answer.is_guaranteed() && census.left() < census.all {
        verdict += &format!(" for {}", census.left());
    }
    let style = census_style(&answer.outcome.verdict, census);
    let mut lines = vec![styled(verdict, style)];
    let figures = match answer.plan() {
        Some(plan) => {
            let bound = answer.outcome.width_bound.as_ref();
            let margin = answer.flows.iter().filter_map(FlowRow::margin).min();
            let [total, beside_total] = match (shows_cells, answer.is_of_cells()) {
                (true, true) => [answer.cell_count().to_string(), plan.airtime().rounded()],
                (false, false) => [
                    plan.total_width().rounded(),
                    bound.map_or("-".into(), Rational::rounded),
                ],
                // The pin is of the other service.
                _ => ["-"; 2].map(String::from),
            };
            [
                plan.frame().to_string(),
                total,
                beside_total,
                format!("{}/{}", answer.flows_in_time(), answer.network.flows.len()),
                margin.map_or("-".into(), |margin| margin.to_string()),
            ]
        }
        None => ["-"; 5].map(String::from),
    };
    lines.extend(figures.map(Line::from));
    if answer.is_final {
        lines.push(format!("{} ms", answer.took.as_millis()).into());
    } else {
        lines.push("working…".into());
    }
    lines
}

/// A flow's delay, and its width or its cells, on one side.
fn outcome(side: &Side, flow_name: &str) -> (String, Style) {
    let Some(answer) = side.answer.filter(|answer| answer.plan().is_some()) else {
        return ("-".into(), PLAIN);
    };
    let Some(flow) = answer.flow_named(flow_name) else {
        return ("-".into(), PLAIN);
    };
    if flow.id.is_none() {
        let absence = absence(flow);
        return (absence.content.into(), absence.style);
    }
    let delay = delay_in_slots(answer, flow);
    let taken = match flow.width {
        Some(width) => rounded(width),
        None => FlowColumn::Cells.text(answer.context(), flow),
    };
    let text = format!("{delay} {taken:>6}");
    if Risk::of_flow(answer, flow) == Risk::Breach || flow.is_unreliable() {
        (format!("! {text}"), BAD)
    } else {
        (text, PLAIN)
    }
}
