//! The links: their inter-scheduling times, and how the slices share their capacity.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::Screen;
use super::strip::Strip;
use super::table::{Column, Table, Tail, number, words};
use super::words::{Risk, after_bar, arrangement, gauge, percent, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{LinkRow, MethodAnswer, State};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN};
use crate::model::{Gaps, Hop, Rational};

pub fn gaps(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let has_plan = state.answer().is_none_or(|answer| answer.plan().is_some());
    let title = if has_plan {
        "Inter-scheduling times"
    } else {
        "Load on the links"
    };
    let remark = arrangement::<LinkRow>(&state.links, state.answer());
    let inside = screen.frame(Pane::Gaps, area, title, &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cells = |link: &LinkRow| {
        let [least, _, greatest] = gap_cells(link);
        vec![label(state, link), least, greatest, allowed(link)]
    };
    let columns = [
        words("link", 0),
        number("min", 0),
        number("max", 0),
        number("allowed", 0),
    ];
    let subject = if has_plan { "frame" } else { "load" };
    let heading = |width| styled(if width < 5 { "" } else { subject }, FAINT);
    let cell = |row: usize, width: usize| {
        let link = row_at(state, answer, row);
        let Some(plan) = answer.plan() else {
            return gauge(link.fullness, width);
        };
        let playing = state.player.slot_in(plan.frame());
        Strip::following(plan, playing, width).of(link.id)
    };
    let tail = Tail {
        heading: &heading,
        cell: &cell,
        least_width: 8,
    };
    list(screen, Pane::Gaps, inside, &columns, &cells, tail);
}

pub fn all(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<LinkRow>(&state.links, state.answer());
    let inside = screen.frame(Pane::Links, area, "Links", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cells = |link: &LinkRow| full_cells(state, answer, link);
    let columns = [
        words("link", 0),
        number("capacity", 4),
        number("min", 0),
        number("mean", 1),
        number("max", 0),
        number("allowed", 5),
        words("regular", 2),
        number("slots", 1),
        number("best effort", 3),
    ];
    let subject = if answer.plan().is_some() {
        "slices"
    } else {
        "load"
    };
    let tail = Tail {
        heading: &|_| styled(subject, FAINT),
        cell: &|row, width| stacked(state, answer, row_at(state, answer, row), width),
        least_width: 12,
    };
    list(screen, Pane::Links, inside, &columns, &cells, tail);
}

fn full_cells(state: &State, answer: &MethodAnswer, link: &LinkRow) -> Vec<Line<'static>> {
    let network = &answer.network;
    let capacity = network
        .capacity_units()
        .show_rate(&network.links[link.id].capacity);
    let [least, mean, greatest] = gap_cells(link);
    let mut cells = vec![
        label(state, link),
        capacity.into(),
        least,
        mean,
        greatest,
        allowed(link),
    ];
    let activity = match (answer.plan(), &link.gaps) {
        (Some(plan), Some(gaps)) => [
            regularity(gaps).into(),
            percent(link.share),
            network.units.show_rate(&plan.best_effort(link.id)),
        ],
        _ => Default::default(),
    };
    cells.extend(activity.map(Line::from));
    cells
}

/// The answer, if there are links to list. Otherwise says why not.
pub fn listed<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a MethodAnswer> {
    let answer = screen.answer(area)?;
    let why_not = if answer.links.is_empty() {
        "The file has no links.".into()
    } else if screen.state.links.order.is_empty() {
        let key = key_for(Action::Back);
        format!("No link matches the filter: {key} clears it.")
    } else {
        return Some(answer);
    };
    screen.remark(area, &why_not);
    None
}

pub fn row_at<'a>(state: &State, answer: &'a MethodAnswer, row: usize) -> &'a LinkRow {
    &answer.links[state.links.order[row]]
}

/// Returns the tail's width.
pub fn list(
    screen: &mut Screen,
    pane: Pane,
    area: Rect,
    columns: &[Column],
    cells: &dyn Fn(&LinkRow) -> Vec<Line<'static>>,
    tail: Tail,
) -> usize {
    let state = screen.state;
    let Some(answer) = state.answer() else {
        return 0;
    };
    let cells = |row| cells(row_at(state, answer, row));
    Table {
        pane,
        columns,
        rows: state.links.order.len(),
        cursor: Some(state.links.cursor),
        cells: &cells,
        tail: Some(tail),
    }
    .draw(screen, area)
}

/// The name, with a dot if the chosen flow takes the link.
pub fn label(state: &State, link: &LinkRow) -> Line<'static> {
    let chosen = state.flow_id();
    let (mark, style) = if link.hops.iter().any(|hop| Some(hop.flow) == chosen) {
        ("•", ACCENT)
    } else if link.hops.is_empty() {
        (" ", FAINT)
    } else {
        (" ", PLAIN)
    };
    let kind = if link.wired { " cable" } else { "" };
    let (off, style) = if link.is_down {
        (" down", BAD)
    } else if link.enabled {
        ("", style)
    } else {
        (" off", style)
    };
    let parts = [mark, &link.name, kind, off];
    Line::from_iter(parts.map(|part| Span::styled(part.to_owned(), style)))
}

/// Least, mean and greatest.
fn gap_cells(link: &LinkRow) -> [Line<'static>; 3] {
    let Some(gaps) = &link.gaps else {
        return Default::default();
    };
    let is_too_long = link
        .allowed_gap
        .is_some_and(|allowed| gaps.greatest > allowed);
    let greatest = if is_too_long {
        styled(format!("! {}", gaps.greatest), BAD)
    } else {
        gaps.greatest.to_string().into()
    };
    [
        gaps.least.to_string().into(),
        format!("{:.1}", gaps.mean.to_f64()).into(),
        greatest,
    ]
}

fn allowed(link: &LinkRow) -> Line<'static> {
    link.allowed_gap
        .map(|gap| gap.to_string())
        .unwrap_or_default()
        .into()
}

fn regularity(gaps: &Gaps) -> &'static str {
    match gaps.greatest - gaps.least {
        0 => "yes",
        1 => "almost",
        _ => "no",
    }
}

/// The flow's slice, or without a plan its rate.
pub fn taken(answer: &MethodAnswer, hop: Hop) -> &Rational {
    answer
        .plan()
        .and_then(|plan| plan.path(hop.flow).widths()?.get(hop.index))
        .unwrap_or(&answer.network.flows[hop.flow].source.rate)
}

/// The slices side by side in a bar that stands for the capacity, high and low in turn.
fn stacked(state: &State, answer: &MethodAnswer, link: &LinkRow, width: usize) -> Line<'static> {
    let length = width.saturating_sub(7).min(60);
    let capacity = answer.network.links[link.id].capacity.to_f64();
    let chosen = state.flow_id();
    let risk = Risk::of_share(link.fullness);
    let mut spans = Vec::new();
    let mut sum = 0.0;
    let mut drawn = 0;
    for &hop in &link.hops {
        sum += taken(answer, hop).to_f64();
        let end = ((sum / capacity * length as f64 - 1e-9).ceil() as usize).min(length);
        if end > drawn {
            let style = if risk == Risk::Breach {
                BAD
            } else if Some(hop.flow) == chosen {
                ACCENT
            } else {
                risk.style(GOOD)
            };
            let block = if spans.len() % 2 == 0 { "▆" } else { "▄" };
            spans.push(Span::styled(block.repeat(end - drawn), style));
            drawn = end;
        }
    }
    if link.enabled {
        spans.push(Span::styled("·".repeat(length - drawn), FAINT));
        spans.push(after_bar(link.fullness));
    }
    spans.into()
}
