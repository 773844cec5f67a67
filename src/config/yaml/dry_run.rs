//! Parses a large text once without keeping it, so that refusing it takes little memory.
//!
//! Brackets could be a key wherever one may start, as at the top of a JSON file or in an item of a
//! list. There the parser holds all up to the closing bracket before it gives the first event, at
//! about 100 bytes a token. [`Root`] and [`Metered`] keep that within bounds.

use std::cell::Cell;

use saphyr_parser::{Marker, Parser};

use super::syntax::{point, syntax_error};
use super::tally::Tally;
use crate::config::error::Diagnostic;
use crate::config::span::{Point, Span};
use crate::model::limits;

/// A text with no more punctuation than this has too few values to be worth a second pass.
const LARGE: usize = 1_000_000;

/// The punctuation that the parser may hold of a file that is sure to be refused: about 300 MB.
const LITTLE: usize = 600_000;

/// Starts a document. No key can start on the same line.
const DOCUMENT_START: &str = "--- ";

/// Fails if a large text is past a limit, or is not YAML.
pub fn check_if_large(text: &str) -> Result<(), Diagnostic> {
    let punctuation = text.chars().filter(|&c| is_punctuation(c)).count();
    if punctuation <= LARGE || (punctuation <= limits::VALUES && has_an_entry_a_line(text)) {
        return Ok(());
    }
    // With this many separators the file is all but sure to be refused, so little need be held.
    let separators = text.matches(',').count() + text.matches(": ").count();
    let most_held = if separators > limits::VALUES {
        LITTLE
    } else {
        limits::VALUES
    };
    check(text, most_held)
}

/// Whether the text looks like a large network as it is usually written. The parser then holds
/// little, and the tree is no larger than that of a file within the limits.
fn has_an_entry_a_line(text: &str) -> bool {
    const LONGEST_LINE: usize = 1000;
    let mut lines = 0;
    let mut entries = 0;
    for line in text.lines() {
        if line.len() > LONGEST_LINE {
            return false;
        }
        lines += 1;
        entries += usize::from(line.trim_start().starts_with("- "));
    }
    lines <= limits::NODES + limits::LINKS + limits::FLOWS && 2 * entries > lines
}

/// The parser may read `most_held` marks of punctuation without giving an event.
pub fn check(text: &str, most_held: usize) -> Result<(), Diagnostic> {
    let root = Root::find(text);
    let (before, after) = text.split_at(root.offset);
    let held = Cell::new(0);
    let input = Metered {
        characters: before
            .chars()
            .chain(root.prefix.chars())
            .chain(after.chars()),
        held: &held,
        most_held,
    };
    let mut tally = Tally::default();
    let mut held_from = Point::default();
    for event in Parser::new_from_iter(input) {
        // Once the input is cut off, the parser hands over what it holds, and then fails.
        let is_cut_off = held.get() > most_held;
        let (event, place) = match event {
            Ok(found) => found,
            Err(_) if is_cut_off => break,
            Err(error) => {
                return Err(syntax_error(
                    text,
                    root.point(*error.marker()),
                    error.info(),
                ));
            }
        };
        let span = Span {
            start: root.point(place.start),
            end: root.point(place.end),
        };
        tally.take(&event, span)?;
        if !is_cut_off {
            held.set(0);
            held_from = span.start;
        }
    }
    if held.get() > most_held {
        let message = format!(
            "one entry or run of comments after this has more than {most_held} punctuation marks"
        );
        return Err(Diagnostic::over_limit(Span::at(held_from), message));
    }
    Ok(())
}

/// YAML needs at least one of these for each value, so their number bounds the memory.
fn is_punctuation(character: char) -> bool {
    matches!(
        character,
        '-' | '?' | ':' | ',' | '[' | ']' | '{' | '}' | '#' | '&' | '*' | '!' | '\'' | '"'
    )
}

/// The line on which the document starts, and what the parser is given in front of it. After
/// [`DOCUMENT_START`], a file that is all in brackets streams like any other.
struct Root {
    offset: usize,
    line: usize,
    prefix: &'static str,
}

impl Root {
    fn find(text: &str) -> Self {
        let mut offset = 0;
        for line in text.split_inclusive(['\n', '\r']) {
            let content = line.trim();
            let is_preamble =
                content.is_empty() || content == "---" || content.starts_with(['#', '%']);
            if !is_preamble {
                break;
            }
            offset += line.len();
        }
        let (preamble, document) = text.split_at(offset);
        let is_in_brackets = document.trim_start().starts_with(['{', '[']);
        Self {
            offset,
            line: preamble.lines().count(),
            prefix: if is_in_brackets { DOCUMENT_START } else { "" },
        }
    }

    /// A place in the text as it is written, without the prefix.
    fn point(&self, marker: Marker) -> Point {
        let mut point = point(marker);
        if point.line == self.line {
            point.column = point.column.saturating_sub(self.prefix.len());
        }
        point
    }
}

/// Characters for the parser, which end early once it holds too much.
struct Metered<'a, I> {
    characters: I,
    /// The punctuation that it has read since its last event.
    held: &'a Cell<usize>,
    most_held: usize,
}

impl<I: Iterator<Item = char>> Iterator for Metered<'_, I> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        if self.held.get() > self.most_held {
            return None;
        }
        let character = self.characters.next()?;
        if is_punctuation(character) {
            self.held.set(self.held.get() + 1);
        }
        Some(character)
    }
}
