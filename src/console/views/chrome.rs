//! What every view has: the verdict and tabs above, and the news and hints below.

use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::screen::{Screen, row_of, split_columns, split_rows};
use super::viewport::Target;
use super::words::{hanging, paragraph, styled};
use super::{header, hints, summary};
use crate::console::keys::{Action, key_for};
use crate::console::panes::View;
use crate::console::state::{Document, Plans, State};
use crate::console::theme::{ACCENT, BAD, FAINT, INVERSE, KEY, PLAIN, STRONG, WARNING};
use crate::model::text::{count, list, rounded};
use crate::report::{self, packets};

/// Nothing is of use in a smaller terminal.
const LEAST_SIZE: Size = Size::new(40, 10);
const LEAST_HEIGHT_FOR_SUMMARY: u16 = 16;
const MOST_NEWS_ROWS: usize = 3;

/// Draws the top, and returns the area for the view. It is empty if the terminal is too small.
pub fn above(screen: &mut Screen) -> Rect {
    let whole = screen.buffer.area;
    let [top, mut rest] = split_rows(whole, 1);
    screen.put(top, header::line(screen.state, top.width.into()));
    if is_too_small(whole) {
        let quit = key_for(Action::Quit);
        let text = format!(
            "The terminal is too small: {}×{}. It needs {}×{}, and 80×24 is better. {quit} quits.",
            whole.width, whole.height, LEAST_SIZE.width, LEAST_SIZE.height
        );
        screen.put_lines(rest, paragraph(&text, PLAIN, rest.width.into()));
        return Rect::ZERO;
    }
    if whole.height >= LEAST_HEIGHT_FOR_SUMMARY {
        screen.put(rest, summary::line(screen.state, rest.width.into()));
        rest = split_rows(rest, 1)[1];
    }
    let [tab_row, rest] = split_rows(rest, 1);
    tabs(screen, tab_row);
    let banner = banner(screen.state, rest.width.into());
    let [banner_area, rest] = split_rows(rest, banner.len());
    screen.put_lines(banner_area, banner);
    split_rows(rest, usize::from(rest.height).saturating_sub(2))[0]
}

fn is_too_small(area: Rect) -> bool {
    area.width < LEAST_SIZE.width || area.height < LEAST_SIZE.height
}

/// Long news covers the foot of the view, so that nothing shifts.
pub fn below(screen: &mut Screen) {
    let area = screen.buffer.area;
    if is_too_small(area) {
        return;
    }
    let last = usize::from(area.height) - 1;
    let news = news(screen.state, area.width.into());
    let first = last - news.len();
    for (row, line) in (first..).zip(news) {
        let place = row_of(area, row);
        Clear.render(place, screen.buffer);
        screen.put(place, line);
    }
    hints::draw(screen, row_of(area, last));
}

fn tabs(screen: &mut Screen, mut area: Rect) {
    let spaced: usize = View::TABS
        .iter()
        .map(|view| format!(" 1 {view:?} ").len())
        .sum();
    let width = usize::from(area.width);
    let is_narrow = width + View::TABS.len() < spaced;
    for view in View::TABS {
        let is_shown = view == screen.state.view;
        let digit = key_for(Action::Show(view));
        let blank = if width >= spaced || is_narrow {
            " "
        } else {
            ""
        };
        let label = if is_narrow && !is_shown {
            String::new()
        } else {
            format!(" {view:?}{blank}")
        };
        let [digit_style, label_style] = if is_shown {
            [KEY.patch(INVERSE); 2]
        } else {
            [KEY, PLAIN]
        };
        let tab = Line::from(vec![
            Span::styled(format!(" {digit}"), digit_style),
            Span::styled(label, label_style),
        ]);
        let [place, rest] = split_columns(area, tab.width());
        area = rest;
        screen.target(Target::Action(Action::Show(view)), place);
        screen.put(place, tab);
    }
}

/// What stays wrong until the user acts.
fn banner(state: &State, width: usize) -> Vec<Line<'static>> {
    let troubles = [
        (disk_trouble(&state.document), WARNING),
        (first_error(state), BAD),
        (crash(&state.plans), BAD),
        (outage(&state.plans), WARNING),
        (late_as_packets(state), WARNING),
    ];
    let mut lines = Vec::new();
    for (text, style) in troubles {
        if let Some(text) = text {
            lines.extend(alert(&text, style, width).into_iter().take(2));
        }
    }
    lines
}

fn alert(text: &str, style: Style, width: usize) -> Vec<Line<'static>> {
    hanging(Span::styled(" ! ", style.patch(STRONG)), text, style, width)
}

fn disk_trouble(document: &Document) -> Option<String> {
    let save = key_for(Action::Save);
    if document.is_in_conflict() {
        return Some(format!(
            "The file changed on disk. {save} asks which text to keep."
        ));
    }
    let why = document.unreadable.as_ref()?;
    Some(format!(
        "The file cannot be read: {why}. Its last text is here, and {save} saves it."
    ))
}

fn first_error(state: &State) -> Option<String> {
    // The Edit view lists the errors itself, and its text must not jump while the user types.
    if state.view == View::Edit || state.answer().is_none() {
        return None;
    }
    let (first, others) = state.plans.error.as_ref()?.diagnostics.split_first()?;
    let file = state.document.name();
    let line = first.span.start.line + 1;
    let column = first.span.start.column + 1;
    let mut text = format!("{file}:{line}:{column}: {}: {}", first.message, first.help);
    if !others.is_empty() {
        text += &format!(" (and {} more)", others.len());
    }
    Some(text)
}

fn crash(plans: &Plans) -> Option<String> {
    plans.sources().find_map(|source| {
        let message = plans.track(source).crash.as_ref()?;
        let planner = source.name();
        Some(format!(
            "The {planner} planner failed, through a fault in ptss: {message}"
        ))
    })
}

fn outage(plans: &Plans) -> Option<String> {
    const NAMED: usize = 3;
    let outage = plans.outage()?;
    let names = list(outage.failures.iter().map(report::failures::name), NAMED);
    let rerouted = match plans.network.as_ref()?.flows_off_fixed_routes().len() {
        0 => String::new(),
        flows => format!(" {} rerouted.", count(flows, "flow")),
    };
    let restore = key_for(Action::RestoreAll);
    let write = key_for(Action::WriteFailures);
    Some(format!(
        "Down: {names}.{rerouted} {restore} restores, {write} writes it into the text."
    ))
}

fn better_plan(state: &State) -> Option<String> {
    let fresh = state.better_plan()?;
    let (cost, carried) = fresh.cost().zip(state.answer()?.cost())?;
    let what = if fresh.is_of_cells() {
        "cells a slot"
    } else {
        "slices"
    };
    let key = key_for(Action::Afresh);
    Some(format!(
        " A fresh plan has {what} of {} in place of {}: {key} takes it.",
        rounded(cost),
        rounded(carried)
    ))
}

/// The mend comes first, since a long name may push the end out of sight.
fn late_as_packets(state: &State) -> Option<String> {
    if state.view != View::Overview || state.plans.error.is_some() {
        return None;
    }
    let answer = state.answer()?;
    let (&first, others) = answer.late_as_packets.split_first()?;
    let key = key_for(Action::AsPackets);
    let lateness = packets::lateness(answer.plan()?, first);
    let mut text = format!("Late as whole packets ({key} writes `period` for `rate`): {lateness}");
    if !others.is_empty() {
        text += &format!(" (and {} more)", others.len());
    }
    Some(text)
}

/// The last notice, and how the result differs from its baseline.
fn news(state: &State, width: usize) -> Vec<Line<'static>> {
    let plans = &state.plans;
    let mut lines = match &state.notice {
        Some(notice) if notice.is_bad => alert(&notice.text, BAD, width),
        Some(notice) => hanging(" ".into(), &notice.text, STRONG, width),
        None if state.is_busy => vec![styled(" Working…", FAINT)],
        None => Vec::new(),
    };
    lines.truncate(MOST_NEWS_ROWS);
    if let Some(difference) = &plans.difference
        && plans.shows_fresh()
    {
        let lead = if plans.pinned.is_some() {
            " Against the pin: "
        } else {
            " Changed: "
        };
        let change = Line::from(vec![
            Span::styled(lead, ACCENT),
            difference.parts.join(" · ").into(),
        ]);
        match lines.as_mut_slice() {
            [only] if only.width() + change.width() + 2 <= width => {
                only.push_span("  ");
                only.extend(change.spans);
            }
            _ => lines.push(change),
        }
    }
    if let Some(offer) = better_plan(state) {
        lines.push(styled(offer, KEY));
    }
    lines
}
