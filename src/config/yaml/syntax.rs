//! The parser's places and errors, in the terms of someone who edits the file.

use saphyr_parser::Marker;

use crate::config::error::Diagnostic;
use crate::config::span::{Point, Span};

/// The parser trips at most this many lines after a no-break space.
const LINES_AFTER_ODD_SPACE: usize = 2;

pub fn point(marker: Marker) -> Point {
    Point {
        line: marker.line().saturating_sub(1),
        column: marker.col(),
    }
}

/// The likely cause, where the parser stopped at `stop` and gave `complaint`.
pub fn syntax_error(text: &str, stop: Point, complaint: &str) -> Diagnostic {
    let line = text.lines().nth(stop.line).unwrap_or_default();
    let indentation = &line[..line.len() - line.trim_start().len()];
    if indentation.contains('\t') {
        return Diagnostic::new(
            Span::at(stop),
            "this line is indented with a tab",
            "YAML allows only spaces there",
        );
    }
    if let Some(cause) = copied_from_a_page(text, stop) {
        return cause;
    }
    Diagnostic::new(
        Span::at(stop),
        format!("this is not valid YAML: {complaint}"),
        "check the indentation here and on the line before, and that each bracket and quote is \
         closed",
    )
}

/// Two things come with text from a web page, and the parser trips some way after them.
fn copied_from_a_page(text: &str, stop: Point) -> Option<Diagnostic> {
    for (line, written) in text.lines().enumerate().take(stop.line + 1) {
        if line + LINES_AFTER_ODD_SPACE >= stop.line
            && let Some(column) = no_break_space(written)
        {
            return Some(Diagnostic::new(
                Span::at(Point { line, column }),
                "this is a no-break space",
                "type a plain space",
            ));
        }
        if written.starts_with("```") {
            return Some(Diagnostic::new(
                Span::at(Point { line, column: 0 }),
                "this is a Markdown fence",
                "remove it, and the one at the end",
            ));
        }
    }
    None
}

/// The column of a no-break space after a colon, or 0 for one in the indentation.
fn no_break_space(line: &str) -> Option<usize> {
    if let Some(colon) = line.find(":\u{a0}") {
        return Some(line[..=colon].chars().count());
    }
    if line.trim_start_matches(' ').starts_with('\u{a0}') {
        return Some(0);
    }
    None
}
