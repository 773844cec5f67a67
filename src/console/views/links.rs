//! The links: their inter-scheduling times or cells, and how slices share their capacity.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::Screen;
use super::strip::Strip;
use super::table::{Placed, Table, Tail, number, words};
use super::words::{Risk, after_bar, arrangement, gauge, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{LinkRow, MethodAnswer, State};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN};
use crate::model::{Hop, Rational};
use crate::report::tables::LinkColumn::{
    Activations, AllowedGap, BestEffort, Capacity, Flows, GreatestGap, LeastGap, MeanGap, Name,
    Pdr, Regular, Share,
};
use crate::report::tables::{Column, LinkColumn};

const GAPS: &[Placed<LinkColumn>] = &[
    (Name, words, 0),
    (LeastGap, number, 0),
    (GreatestGap, number, 0),
    (AllowedGap, number, 0),
];
const SLICES_IN_FULL: &[Placed<LinkColumn>] = &[
    (Name, words, 0),
    (Capacity, number, 4),
    (LeastGap, number, 0),
    (MeanGap, number, 1),
    (GreatestGap, number, 0),
    (AllowedGap, number, 5),
    (Regular, words, 2),
    (Share, number, 1),
    (BestEffort, number, 3),
];
const CELLS_IN_SHORT: &[Placed<LinkColumn>] = &[
    (Name, words, 0),
    (Pdr, number, 0),
    (Activations, number, 0),
    (Flows, number, 1),
];
const CELLS_IN_FULL: &[Placed<LinkColumn>] = &[
    (Name, words, 0),
    (Pdr, number, 0),
    (Flows, number, 1),
    (Activations, number, 0),
    (GreatestGap, number, 2),
];

pub fn in_short(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let has_plan = state.answer().is_none_or(|answer| answer.plan().is_some());
    let (title, columns, subject, least_width) = match (state.shows_cells(), has_plan) {
        (false, true) => ("Inter-scheduling times", GAPS, "frame", 8),
        (false, false) => ("Load on the links", GAPS, "load", 8),
        (true, true) => ("Links", CELLS_IN_SHORT, "frame", 16),
        (true, false) => ("Links", CELLS_IN_SHORT, "", 0),
    };
    let remark = arrangement::<LinkRow>(&screen.state.links, screen.state.answer());
    let inside = screen.frame(Pane::Gaps, area, title, &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cell = |row: usize, width: usize| {
        let link = row_at(state, answer, row);
        match answer.plan() {
            Some(plan) => {
                let playing = state.player.slot_in(plan.frame());
                Strip::new(plan, playing, width, None).of(link.id, state.flow_id())
            }
            None if answer.is_of_cells() => Line::default(),
            None => gauge(link.fullness, width),
        }
    };
    let tail = Tail {
        heading: &|width| styled(if width < 5 { "" } else { subject }, FAINT),
        cell: &cell,
        least_width,
    };
    list(screen, Pane::Gaps, inside, columns, tail);
}

pub fn in_full(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<LinkRow>(&screen.state.links, screen.state.answer());
    let inside = screen.frame(Pane::Links, area, "Links", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let (columns, subject) = match (answer.is_of_cells(), answer.plan().is_some()) {
        (false, true) => (SLICES_IN_FULL, "slices"),
        (false, false) => (SLICES_IN_FULL, "load"),
        (true, true) => (CELLS_IN_FULL, "of the slots"),
        (true, false) => (CELLS_IN_FULL, ""),
    };
    let cell = |row, width| match row_at(state, answer, row) {
        link if !answer.is_of_cells() => stacked(state, answer, link, width),
        link if link.gaps.is_some() => gauge(link.share, width),
        _ => Line::default(),
    };
    let tail = Tail {
        heading: &|_| styled(subject, FAINT),
        cell: &cell,
        least_width: 12,
    };
    list(screen, Pane::Links, inside, columns, tail);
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
    placed: &[Placed<LinkColumn>],
    tail: Tail,
) -> usize {
    let state = screen.state;
    let Some(answer) = state.answer() else {
        return 0;
    };
    let table = Table {
        pane,
        columns: placed,
        heading: &|column| column.heading(answer.context()),
        rows: state.links.order.len(),
        cell: &|column, row| marked(column, state, answer, row_at(state, answer, row)),
        tail: Some(tail),
    };
    table.draw(screen, area)
}

fn marked(
    column: LinkColumn,
    state: &State,
    answer: &MethodAnswer,
    link: &LinkRow,
) -> Line<'static> {
    let gap_and_limit = link.gaps.as_ref().zip(link.allowed_gap);
    let waits_too_long = gap_and_limit.is_some_and(|(gaps, allowed)| gaps.greatest > allowed);
    let text = || column.text(answer.context(), link);
    match column {
        Name => label(state, link),
        GreatestGap if waits_too_long && !answer.is_of_cells() => {
            styled(format!("! {}", text()), BAD)
        }
        _ => text().into(),
    }
}

/// The name, with a dot if the chosen flow takes the link.
fn label(state: &State, link: &LinkRow) -> Line<'static> {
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
