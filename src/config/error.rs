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
        Self { span, message: message.into(), help: help.into() }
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
        let (mut lines, mut current) = (text.lines().enumerate(), None);
        let mut entry = |diagnostic: &Diagnostic| {
            let Point { line, column } = diagnostic.span.start;
            if current.is_none_or(|(index, _)| index != line) {
                current = lines.find(|&(index, _)| index == line);
            }
            let (shown, marks) = excerpt(current.map_or("", |(_, text)| text), diagnostic.span);
            let (number, message, help) =
                ((line + 1).to_string(), printable(&diagnostic.message), printable(&diagnostic.help));
            let margin = " ".repeat(number.len());
            let heading = format!("{}:{number}:{}: {message}", printable(file), column + 1);
            format!("{heading}\n  {number} | {shown}\n  {margin} | {marks}\n  {margin} = {help}")
        };
        let report = diagnostics.iter().map(&mut entry).collect::<Vec<_>>().join("\n\n");
        Self { diagnostics, report }
    }
}

/// The part of `line` around `span`, and carets to go under it.
fn excerpt(line: &str, span: Span) -> (String, String) {
    let part = |skip: usize, take: usize| {
        printable(&line.chars().skip(skip).take(take).collect::<String>().replace('\t', " ")).into_owned()
    };
    let start = span.start.column;
    let length = if span.end.line == span.start.line { span.end.column.saturating_sub(start) } else { 1 }.min(CONTEXT);
    let before = part(start.saturating_sub(CONTEXT), start.min(CONTEXT));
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
