//! The verdict in words: the errors of the text, or the reasons and ways out, or a summary of the
//! plan.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::{Screen, row_of};
use super::viewport::Target;
use super::words::{hanging, paragraph, styled, verdict_style};
use crate::console::keys::{Action, key_for};
use crate::console::panes::{Pane, View};
use crate::console::state::{MethodAnswer, Source, State};
use crate::console::theme::{BAD, FAINT, INVERSE, KEY, PLAIN, STRONG};
use crate::model::text::count;
use crate::planner::Verdict;
use crate::queues::Plan;

const MOST_REASONS: usize = 100;

#[derive(Default)]
struct Content {
    title: &'static str,
    lines: Vec<Line<'static>>,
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

pub fn as_text(state: &State) -> Vec<String> {
    content(state, usize::MAX)
        .lines
        .iter()
        .map(Line::to_string)
        .collect()
}

fn content(state: &State, width: usize) -> Content {
    let plans = &state.plans;
    let lines = match (&plans.error, state.answer()) {
        (Some(error), answer) if state.view == View::Edit || answer.is_none() => {
            let lines = error.diagnostics.iter().flat_map(|error| {
                let place = Span::styled(
                    format!(
                        "{}:{} ",
                        error.span.start.line + 1,
                        error.span.start.column + 1
                    ),
                    STRONG,
                );
                let margin = Span::raw(" ".repeat(place.width()));
                [
                    hanging(place, &error.message, BAD, width),
                    hanging(margin, &error.help, PLAIN, width),
                ]
                .concat()
            });
            return Content {
                title: "Errors",
                lines: lines.collect(),
                ..Content::default()
            };
        }
        (_, Some(answer)) => return judged(state, answer, width),
        (_, None) if plans.is_awaited() => vec![styled("Planning…", FAINT)],
        (_, None) => paragraph(
            &format!(
                "There is no result. {} tries another method.",
                key_for(Action::NextMethod)
            ),
            PLAIN,
            width,
        ),
    };
    Content {
        title: "Verdict",
        lines,
        ..Content::default()
    }
}

fn judged(state: &State, answer: &MethodAnswer, width: usize) -> Content {
    let outcome = &answer.outcome;
    let network = &answer.network;
    let is_fresh = state.plans.shows_fresh();
    let meaning = match &outcome.verdict {
        Verdict::Guaranteed(_) => format!(
            "Every deadline is met ({}).",
            count(network.flows.len(), "flow")
        ),
        Verdict::Impossible(_) => {
            "No schedule serves these flows on these routes. The proof:".into()
        }
        Verdict::NotFound { .. } => "This method found no plan, and nothing is proved.".into(),
        Verdict::Violated(_) => "The file's own schedule does not hold.".into(),
    };
    let style = if is_fresh {
        verdict_style(&outcome.verdict).patch(STRONG)
    } else {
        FAINT
    };
    let mut content = Content {
        title: if is_fresh { "Verdict" } else { "Last verdict" },
        lines: paragraph(&meaning, style, width),
        ways_out: Vec::new(),
    };
    let lines = &mut content.lines;
    if let Some(plan) = outcome.verdict.guaranteed() {
        lines.extend(summary(answer, plan).into_iter().flat_map(|(label, text)| {
            hanging(
                Span::styled(format!("{label:<9}"), FAINT),
                &text,
                PLAIN,
                width,
            )
        }));
        return content;
    }

    let reasons = outcome.verdict.reasons();
    let mut bullets = reasons
        .iter()
        .take(MOST_REASONS)
        .map(|reason| hanging("• ".into(), &reason.message, PLAIN, width));
    // The ways out come before the later reasons, to stay in sight on a small screen.
    lines.extend(bullets.next().unwrap_or_default());
    if !outcome.ways_out.is_empty() {
        let how = if state.offers_way_out() {
            format!(" ({} applies one)", key_for(Action::Open))
        } else {
            String::new()
        };
        lines.extend(paragraph(
            &format!("Ways out, each with a verified plan{how}:"),
            STRONG,
            width,
        ));
    } else if !answer.is_final {
        lines.push(styled("Looking for ways out…", FAINT));
    } else if let Some(default) = state.plans.fresh(Source::Default)
        && state.plans.shown != Source::Default
    {
        let advice = format!(
            "The default method's verdict is {}: {} switches.",
            default.verdict(),
            key_for(Action::NextMethod)
        );
        lines.extend(paragraph(&advice, FAINT, width));
    }
    for (index, way_out) in outcome.ways_out.iter().enumerate() {
        let (mark, style) = if index != state.way_out {
            ("  ", PLAIN)
        } else if state.focus == Pane::Verdict {
            ("▸ ", INVERSE)
        } else {
            ("▸ ", STRONG)
        };
        let first = lines.len();
        lines.extend(hanging(
            Span::styled(mark, KEY),
            &way_out.relief.describe(network),
            style,
            width,
        ));
        content.ways_out.push(first..lines.len());
    }
    if reasons.len() > 1 && !outcome.ways_out.is_empty() {
        lines.push(styled("Also:", STRONG));
    }
    lines.extend(bullets.flatten());
    if reasons.len() > MOST_REASONS {
        lines.push(styled(
            format!("and {} more", reasons.len() - MOST_REASONS),
            FAINT,
        ));
    }
    content
}

fn summary(answer: &MethodAnswer, plan: &Plan) -> Vec<(&'static str, String)> {
    let units = &answer.network.units;
    let bound = answer
        .outcome
        .width_bound
        .as_ref()
        .filter(|bound| bound.is_positive());
    let bound = bound.map(|bound| {
        format!(
            ", {:.3} times the lower bound",
            (plan.total_width() / bound).to_f64()
        )
    });
    let tightest = answer
        .flows
        .iter()
        .filter_map(|flow| Some((flow.margin()?, &flow.name)))
        .min();
    let mut rows = vec![
        ("frame", units.slots_in_words(plan.frame() as u64)),
        (
            "slices",
            format!(
                "{} packets{}",
                plan.total_width().rounded(),
                bound.unwrap_or_default()
            ),
        ),
    ];
    rows.extend(tightest.map(|(margin, flow)| {
        (
            "tightest",
            format!("{flow}, {} to spare", count(margin, "slot")),
        )
    }));
    rows.push(("channels", plan.channels().needed().to_string()));
    rows
}
