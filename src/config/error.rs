//! Errors that say where, what, and how to mend it.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::tree::{Point, Span};
use crate::model::text::printable;

/// Characters of a long line that are shown on each side of the error.
const CONTEXT: usize = 70;

/// One thing wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    /// How to mend it.
    pub help: String,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            help: help.into(),
        }
    }
}

/// All that is wrong with a file, in the order of its lines. It displays as the full report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    pub diagnostics: Vec<Diagnostic>,
    report: String,
}

impl LoadError {
    pub(super) fn new(file: &str, text: &str, mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        diagnostics.dedup();
        // The line in hand, from a column on. Each is walked once, however long it is and however
        // many errors it has.
        let (mut lines, mut at, mut rest) = (text.lines().enumerate(), None::<Point>, "");
        let mut entry = |diagnostic: &Diagnostic| {
            let Point { line, column } = diagnostic.span.start;
            let passed = at
                .filter(|at| at.line == line)
                .map(|at| at.column)
                .unwrap_or_else(|| {
                    rest = lines
                        .find(|&(index, _)| index == line)
                        .map_or("", |(_, text)| text);
                    0
                });
            let first_shown = column.saturating_sub(CONTEXT);
            rest = rest
                .char_indices()
                .nth(first_shown - passed)
                .map_or("", |(byte, _)| &rest[byte..]);
            at = Some(Point {
                line,
                column: first_shown,
            });
            let (shown, marks) = excerpt(rest, diagnostic.span);
            let (number, message, help) = (
                (line + 1).to_string(),
                printable(&diagnostic.message),
                printable(&diagnostic.help),
            );
            let margin = " ".repeat(number.len());
            let heading = format!("{}:{number}:{}: {message}", printable(file), column + 1);
            format!("{heading}\n  {number} | {shown}\n  {margin} | {marks}\n  {margin} = {help}")
        };
        let report = diagnostics
            .iter()
            .map(&mut entry)
            .collect::<Vec<_>>()
            .join("\n\n");
        Self {
            diagnostics,
            report,
        }
    }
}

/// The part of a line around `span`, and carets to go under it. `line` starts at most `CONTEXT`
/// before the span.
fn excerpt(line: &str, span: Span) -> (String, String) {
    let part = |skip: usize, take: usize| {
        printable(
            &line
                .chars()
                .skip(skip)
                .take(take)
                .collect::<String>()
                .replace('\t', " "),
        )
        .into_owned()
    };
    let start = span.start.column;
    let length = if span.end.line == span.start.line {
        span.end.column.saturating_sub(start)
    } else {
        1
    }
    .min(CONTEXT);
    let start = start.min(CONTEXT);
    let before = part(0, start);
    let marked = part(start, length);
    let marks = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
    (before + &marked + &part(start + length, CONTEXT), marks)
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.report)
    }
}

impl std::error::Error for LoadError {}
