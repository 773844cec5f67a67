//! Errors that say where, what, and how to mend it.

use std::fmt;
use std::iter::Enumerate;
use std::str::Lines;

use unicode_width::UnicodeWidthStr;

use super::span::{Point, Span};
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

    /// The file is past one of the limits on input, which no small mend will help.
    pub(super) fn over_limit(span: Span, message: impl Into<String>) -> Self {
        Self::new(span, message, "that is the limit")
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
        let mut cursor = Cursor::new(text);
        let mut entries = Vec::new();
        for diagnostic in &diagnostics {
            let start = diagnostic.span.start;
            let line = cursor.advance_to(Point {
                line: start.line,
                column: start.column.saturating_sub(CONTEXT),
            });
            entries.push(report_entry(file, diagnostic, line));
        }
        Self {
            diagnostics,
            report: entries.join("\n\n"),
        }
    }
}

/// Moves forward through a text, so that each line is walked once, however long it is and however
/// many errors it has.
struct Cursor<'t> {
    lines: Enumerate<Lines<'t>>,
    at: Option<Point>,
    rest_of_line: &'t str,
}

impl<'t> Cursor<'t> {
    fn new(text: &'t str) -> Self {
        Self {
            lines: text.lines().enumerate(),
            at: None,
            rest_of_line: "",
        }
    }

    /// The rest of the line from `target`, which is not before the last one.
    fn advance_to(&mut self, target: Point) -> &'t str {
        let column = match self.at {
            Some(at) if at.line == target.line => at.column,
            _ => {
                let found = self.lines.find(|&(index, _)| index == target.line);
                self.rest_of_line = found.map_or("", |(_, line)| line);
                0
            }
        };
        self.rest_of_line = match self.rest_of_line.char_indices().nth(target.column - column) {
            Some((byte, _)) => &self.rest_of_line[byte..],
            None => "",
        };
        self.at = Some(target);
        self.rest_of_line
    }
}

/// The place and message, the line with carets under it, and the mend.
fn report_entry(file: &str, diagnostic: &Diagnostic, line: &str) -> String {
    let number = (diagnostic.span.start.line + 1).to_string();
    let column = diagnostic.span.start.column + 1;
    let margin = " ".repeat(number.len());
    let file = printable(file);
    let message = printable(&diagnostic.message);
    let help = printable(&diagnostic.help);
    let (shown, carets) = excerpt(line, diagnostic.span);
    [
        format!("{file}:{number}:{column}: {message}"),
        format!("  {number} | {shown}"),
        format!("  {margin} | {carets}"),
        format!("  {margin} = {help}"),
    ]
    .join("\n")
}

/// The part of a line around `span`, and carets to go under it. `line` starts at most `CONTEXT`
/// before the span.
fn excerpt(line: &str, span: Span) -> (String, String) {
    let start = span.start.column.min(CONTEXT);
    let length = if span.end.line == span.start.line {
        let whole = span.end.column.saturating_sub(span.start.column);
        whole.min(CONTEXT)
    } else {
        1
    };
    let before = printable_part(line, 0, start);
    let marked = printable_part(line, start, length);
    let after = printable_part(line, start + length, CONTEXT);
    let carets = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
    (before + &marked + &after, carets)
}

/// `start` and `length` count characters.
fn printable_part(line: &str, start: usize, length: usize) -> String {
    let part: String = line.chars().skip(start).take(length).collect();
    printable(&part.replace('\t', " ")).into_owned()
}

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.report)
    }
}

impl std::error::Error for LoadError {}
