//! Small pieces that panes share: wrapping, bars and the wording of states.

mod risk;
mod shorten;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub use self::risk::Risk;
pub use self::shorten::{first_items, shortened};
use crate::console::state::{Census, FlowRow, Listing, MethodAnswer, Row};
use crate::console::theme::{BAD, FAINT, GOOD, KEY, PLAIN, STRONG, WARNING};
use crate::model::FlowId;
use crate::model::text::printable;
use crate::planner::Verdict;
pub use crate::report::tables::short_percent as percent;

/// Breaks at spaces where it can. Control characters become escapes.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let width = width.max(2);
    for word in printable(text).split_inclusive(' ') {
        let mut used = line.width();
        if used > 0 && used + word.trim_end().width() > width {
            lines.push(std::mem::take(&mut line).trim_end().into());
            used = 0;
        }
        for character in word.chars() {
            used += character.width().unwrap_or(0);
            if used > width && character != ' ' {
                lines.push(std::mem::take(&mut line));
                used = character.width().unwrap_or(0);
            }
            line.push(character);
        }
    }
    lines.push(line.trim_end().into());
    lines
}

/// Wrapped text that hangs from a lead, such as a bullet.
pub fn hanging(lead: Span<'static>, text: &str, style: Style, width: usize) -> Vec<Line<'static>> {
    let margin = lead.width();
    let leads = std::iter::once(lead).chain(std::iter::repeat(Span::raw(" ".repeat(margin))));
    leads
        .zip(wrapped(text, width.saturating_sub(margin)))
        .map(|(lead, line)| vec![lead, Span::styled(line, style)].into())
        .collect()
}

pub fn paragraph(text: &str, style: Style, width: usize) -> Vec<Line<'static>> {
    hanging(Span::default(), text, style, width)
}

pub fn styled(text: impl Into<String>, style: Style) -> Line<'static> {
    Span::styled(text.into(), style).into()
}

/// A name from the file.
pub fn name(text: &str) -> String {
    printable(text).into_owned()
}

/// The name of a slot or a matching, with a dot while it is played.
pub fn playing_label(label: &str, is_playing: bool) -> Line<'static> {
    if is_playing {
        styled(format!("•{label}"), KEY)
    } else {
        styled(format!(" {label}"), STRONG)
    }
}

/// A share from 0 to 1 as a bar, with the figure after it.
pub fn gauge(share: f64, width: usize) -> Line<'static> {
    let figure = after_bar(share);
    let length = width.saturating_sub(figure.width()).min(40);
    let full = ((share * length as f64).ceil() as usize).min(length);
    vec![
        Span::styled("━".repeat(full), Risk::of_share(share).style(GOOD)),
        Span::styled("─".repeat(length - full), FAINT),
        figure,
    ]
    .into()
}

/// A share and the mark of its risk, in six columns.
pub fn after_bar(share: f64) -> Span<'static> {
    let risk = Risk::of_share(share);
    let figure = format!("{}{}", risk.mark(), percent(share));
    Span::styled(format!("{figure:>6}"), risk.style(PLAIN))
}

pub fn verdict_style(verdict: &Verdict) -> Style {
    match verdict {
        Verdict::Guaranteed(_) => GOOD,
        Verdict::NotFound { .. } => WARNING,
        Verdict::Impossible(_) | Verdict::Violated(_) => BAD,
    }
}

/// Green only while every flow of the file is guaranteed.
pub fn census_style(verdict: &Verdict, census: Census) -> Style {
    if verdict.guaranteed().is_some() && census.left() < census.all {
        return PLAIN;
    }
    verdict_style(verdict)
}

/// For a pane's title: the order, the filter, and a warning if the figures are those of a plan that
/// failed.
pub fn arrangement<R: Row>(listing: &Listing, answer: Option<&MethodAnswer>) -> String {
    let mut parts = Vec::new();
    if !listing.filter.is_empty() {
        parts.push(format!("/{}", name(&listing.filter)));
    }
    if let Some(answer) = answer
        && answer.plan().is_some()
        && answer.outcome.verdict.plan().is_none()
    {
        parts.push("nearest miss".to_owned());
    }
    let reversed = if listing.is_reversed {
        ", reversed"
    } else {
        ""
    };
    parts.push(format!("by {}{reversed}", listing.order_of::<R>().0));
    parts.join(" · ")
}

/// A flow's mark in the grid. With more flows than marks, they repeat.
pub fn tag(flow: FlowId) -> char {
    const TAGS: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    TAGS[flow.index() % TAGS.len()].into()
}

/// In place of the figures of a flow that has none.
pub fn absence(flow: &FlowRow) -> Span<'static> {
    if flow.is_cut_off {
        Span::styled("! cut off", BAD)
    } else {
        Span::styled("off", FAINT)
    }
}
