//! The verdict in words: the errors of the text, or the reasons and ways out, or a summary of the
//! plan.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::{Screen, row_of};
use super::viewport::Target;
use super::words::{census_style, hanging, paragraph, styled};
use crate::config::Diagnostic;
use crate::console::keys::{Action, key_for};
use crate::console::panes::{Pane, View};
use crate::console::state::{Census, MethodAnswer, Origin, State, cell_limits};
use crate::console::theme::{BAD, FAINT, INVERSE, KEY, PLAIN, STRONG, WARNING};
use crate::queues::Plan;
use crate::report;

const MOST_REASONS: usize = 100;

#[derive(Default)]
struct Content {
    title: &'static str,
    lines: Vec<Line<'static>>,
    /// How many of the first lines must be in sight.
    lead: usize,
    /// The lines of each way out.
    ways_out: Vec<Range<usize>>,
}

pub fn draw(screen: &mut Screen, area: Rect) {
    let content = content(screen.state, usize::from(area.width).saturating_sub(4));
    let inside = screen.frame(Pane::Verdict, area, content.title, "");
    let first = screen.lines(Pane::Verdict, inside, content.lines);
    for (index, lines) in content.ways_out.into_iter().enumerate() {
        for row in lines.filter_map(|line| line.checked_sub(first)) {
            screen.target(Target::Row(Pane::Verdict, index), row_of(inside, row));
        }
    }
}

/// The rows that the pane needs, with its border.
pub fn height(state: &State, width: u16) -> usize {
    content(state, usize::from(width).saturating_sub(4))
        .lines
        .len()
        + 2
}

/// The rows for the verdict and the routes that differ from the shortest, with the border.
pub fn least_height(state: &State, width: u16) -> usize {
    content(state, usize::from(width).saturating_sub(4)).lead + 2
}

pub fn as_text(state: &State) -> Vec<String> {
    content(state, usize::MAX)
        .lines
        .iter()
        .map(Line::to_string)
        .collect()
}

fn content(state: &State, width: usize) -> Content {
    let plans = &state.plans;
    let mut content = Content {
        title: "Verdict",
        ..Content::default()
    };
    if let Some(error) = &plans.error
        && (state.view == View::Edit || state.answer().is_none())
    {
        content.title = "Errors";
        for diagnostic in &error.diagnostics {
            content.lines.extend(error_lines(diagnostic, width));
        }
    } else if let Some(answer) = state.answer() {
        return judged(state, answer, width);
    } else if plans.is_awaited() {
        content.lines.push(styled("Planning…", FAINT));
    } else {
        let key = key_for(Action::NextMethod);
        content.lines = paragraph(
            &format!("There is no result. {key} tries another method."),
            PLAIN,
            width,
        );
    }
    content
}

fn error_lines(error: &Diagnostic, width: usize) -> Vec<Line<'static>> {
    let start = error.span.start;
    let place = Span::styled(format!("{}:{} ", start.line + 1, start.column + 1), STRONG);
    let margin = Span::raw(" ".repeat(place.width()));
    let mut lines = hanging(place, &error.message, BAD, width);
    lines.extend(hanging(margin, &error.help, PLAIN, width));
    lines
}

fn judged(state: &State, answer: &MethodAnswer, width: usize) -> Content {
    let outcome = &answer.outcome;
    let is_fresh = state.plans.shows_fresh();
    let census = Census::of(&answer.network);
    let style = if is_fresh {
        census_style(&outcome.verdict, census).patch(STRONG)
    } else {
        FAINT
    };
    let mut content = Content {
        title: if is_fresh { "Verdict" } else { "Last verdict" },
        lines: paragraph(&sentence(&report::meaning(outcome)), style, width),
        ..Content::default()
    };
    for loss in report::outage::losses(&answer.network) {
        content
            .lines
            .extend(paragraph(&(loss + "."), WARNING, width));
    }
    if let Some(plan) = outcome.verdict.guaranteed() {
        // What a small pane must show comes first.
        content.lines.extend(late_heading(answer, width));
        content.lines.extend(routes(answer, width));
        content.lead = content.lines.len();
        for &flow in answer.late_as_packets.iter().take(MOST_REASONS) {
            let warning = report::packets::warning(plan, flow);
            content
                .lines
                .extend(hanging("• ".into(), &warning, PLAIN, width));
        }
        content.lines.extend(summary_lines(answer, plan, width));
        return content;
    }

    let reasons = &answer.reasons;
    let shown = reasons.iter().take(MOST_REASONS);
    let mut bullets = shown.map(|reason| hanging("• ".into(), &reason.message, PLAIN, width));
    // The ways out come before the later reasons, to stay in sight on a small screen.
    content.lines.extend(bullets.next().unwrap_or_default());
    content.lines.extend(what_to_do(state, answer, width));
    add_ways_out(&mut content, state, answer, width);
    if reasons.len() > 1 && !outcome.ways_out.is_empty() {
        content.lines.push(styled("Also:", STRONG));
    }
    content.lines.extend(bullets.flatten());
    if reasons.len() > MOST_REASONS {
        let more = reasons.len() - MOST_REASONS;
        content
            .lines
            .push(styled(format!("and {more} more"), FAINT));
    }
    content
}

/// The title of the ways out or, without any, what else may help.
fn what_to_do(state: &State, answer: &MethodAnswer, width: usize) -> Vec<Line<'static>> {
    if !answer.outcome.ways_out.is_empty() {
        let mut title = report::WAYS_OUT.to_owned();
        if state.offers_way_out() {
            title += &format!(" ({} applies one)", key_for(Action::Open));
        }
        return paragraph(&(title + ":"), STRONG, width);
    }
    if !answer.is_final {
        return vec![styled("Looking for ways out…", FAINT)];
    }
    if let Some(default) = state.plans.fresh(Origin::Default)
        && state.plans.shown != Origin::Default
    {
        let key = key_for(Action::NextMethod);
        let advice = format!(
            "The default method's verdict is {}: {key} switches.",
            default.verdict()
        );
        return paragraph(&advice, FAINT, width);
    }
    Vec::new()
}

fn add_ways_out(content: &mut Content, state: &State, answer: &MethodAnswer, width: usize) {
    for (index, way_out) in answer.outcome.ways_out.iter().enumerate() {
        let (mark, style) = if index != state.way_out {
            ("  ", PLAIN)
        } else if state.focus == Pane::Verdict {
            ("▸ ", INVERSE)
        } else {
            ("▸ ", STRONG)
        };
        let words = report::relief(&answer.network, &way_out.relief);
        let first = content.lines.len();
        content
            .lines
            .extend(hanging(Span::styled(mark, KEY), &words, style, width));
        content.ways_out.push(first..content.lines.len());
    }
}

fn late_heading(answer: &MethodAnswer, width: usize) -> Vec<Line<'static>> {
    let late = &answer.late_as_packets;
    if late.is_empty() {
        return Vec::new();
    }
    let key = key_for(Action::AsPackets);
    let heading = format!(
        "But {} ({key} mends that):",
        report::packets::heading(late.len())
    );
    paragraph(&heading, WARNING, width)
}

/// The plan in figures, each after its label.
pub fn figures(answer: &MethodAnswer, plan: &Plan, width: usize) -> Vec<Line<'static>> {
    [summary_lines(answer, plan, width), routes(answer, width)].concat()
}

fn routes(answer: &MethodAnswer, width: usize) -> Vec<Line<'static>> {
    match &answer.chosen_routes {
        Some(routes) => labelled("routes", routes, width),
        None => Vec::new(),
    }
}

fn summary_lines(answer: &MethodAnswer, plan: &Plan, width: usize) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for (label, text) in summary(answer, plan) {
        lines.extend(labelled(label, &text, width));
    }
    lines
}

fn labelled(label: &str, text: &str, width: usize) -> Vec<Line<'static>> {
    hanging(
        Span::styled(format!("{label:<9}"), FAINT),
        text,
        PLAIN,
        width,
    )
}

fn sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let first = letters.next().unwrap_or_default().to_uppercase();
    format!("{first}{}.", letters.as_str())
}

fn summary(answer: &MethodAnswer, plan: &Plan) -> Vec<(&'static str, String)> {
    let bound = answer.outcome.width_bound.as_ref();
    let total = if answer.is_of_cells() {
        ("cells", format!("{} a frame", answer.cell_count()))
    } else {
        ("slices", report::plan::total_width(plan, bound))
    };
    let mut rows = vec![("frame", report::plan::frame(plan)), total];
    if let Some(tightest) = report::plan::tightest(plan) {
        rows.push(("tightest", tightest));
    }
    rows.push(("channels", plan.channels().needed().to_string()));
    rows.push(("air time", report::plan::airtime(plan)));
    if let Some(note) = report::cells::pdr_note(&answer.network) {
        rows.push(("losses", note));
    }
    if let Some(busiest) = cell_limits::busiest_node(answer) {
        rows.push(("busiest", busiest.message));
        rows.push(("losses", report::cells::CAVEAT.into()));
    }
    rows
}
