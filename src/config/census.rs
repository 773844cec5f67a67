//! A quick count of a large file's entries, so that one past a limit is refused before it takes
//! time and memory.
//!
//! The YAML parser holds a bracketed list whole before it hands over the first item, so it cannot
//! do this itself. This pass knows only quotes, comments, brackets and indentation. What it misses,
//! the loader's own checks catch.

use std::collections::HashSet;

use super::Diagnostic;
use super::tree::{Point, Span};
use crate::model::limits;

/// A file of fewer bytes is quick to parse, whatever it holds.
const SMALL: usize = limits::TEXT_BYTES;

#[derive(Default)]
struct Census<'a> {
    /// Brackets and braces that are open, and how many are at the top level's keys: 1 in a file
    /// written as JSON.
    depth: usize,
    top_depth: usize,
    top_indent: Option<usize>,
    is_at_top: bool,
    /// The top-level key that is being read, with its limit, and the last key inside its current
    /// entry.
    section: Option<(&'static str, usize)>,
    key: &'a str,
    entry_indent: Option<usize>,
    /// The next value starts an entry of the section.
    is_before_entry: bool,
    entries: usize,
    values: usize,
    stops: usize,
    longest: usize,
    nodes: HashSet<&'a str>,
}

pub fn check(text: &str) -> Result<(), Diagnostic> {
    if text.len() < SMALL {
        Ok(())
    } else {
        count(text)
    }
}

fn count(text: &str) -> Result<(), Diagnostic> {
    let (mut census, bytes) = (Census::default(), text.as_bytes());
    let (mut at, mut line_start, mut is_first_on_line, mut follows_value) = (0, 0, true, false);
    while let Some(&byte) = bytes.get(at) {
        let (start, is_alone) = (at, is_blank(bytes.get(at + 1)));
        at += 1;
        match byte {
            b'\n' => (line_start, is_first_on_line) = (at, true),
            b'#' => at += text[at..].find('\n').unwrap_or(text.len() - at),
            b'-' | b'.'
                if start == line_start
                    && matches!(
                        bytes[start..],
                        [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..]
                    ) =>
            {
                at += 2
            }
            b' ' | b'\t' | b'\r' => {}
            _ => {
                if std::mem::take(&mut is_first_on_line) && census.depth == 0 {
                    census.line(start - line_start, byte == b'-' && is_alone);
                }
                let is_sign = b"[]{},".contains(&byte)
                    || byte == b':' && (is_alone || follows_value)
                    || b"-?".contains(&byte) && is_alone;
                census.values +=
                    usize::from(!(is_sign && follows_value && b"]},:".contains(&byte)));
                follows_value = b"]}".contains(&byte);
                if is_sign {
                    census.sign(byte);
                } else if b"&!%".contains(&byte) {
                    at += bytes[at..]
                        .iter()
                        .take_while(|&byte| !is_blank(Some(byte)) && !b"[]{},".contains(byte))
                        .count();
                } else {
                    at = scalar_end(bytes, start, census.depth > 0, &text[line_start..]);
                    census.scalar(
                        &text[start..at],
                        text[at..].trim_start_matches(' ').starts_with(':'),
                    );
                    follows_value = true;
                }
                if let Some(message) = census.excess() {
                    let (before, on_line) = text[..start]
                        .rsplit_once('\n')
                        .unwrap_or(("", &text[..start]));
                    let line = before.matches('\n').count() + usize::from(on_line.len() < start);
                    let place = Point {
                        line,
                        column: on_line.chars().count(),
                    };
                    return Err(Diagnostic::new(
                        Span {
                            start: place,
                            end: place,
                        },
                        message,
                        "that is the limit",
                    ));
                }
            }
        }
    }
    Ok(())
}

impl<'a> Census<'a> {
    fn line(&mut self, indent: usize, is_item: bool) {
        self.is_at_top = indent <= *self.top_indent.get_or_insert(indent) && !is_item;
        let is_entry = is_item || self.section.is_some_and(|(key, _)| key == "nodes");
        self.is_before_entry =
            !self.is_at_top && is_entry && indent == *self.entry_indent.get_or_insert(indent);
    }

    fn sign(&mut self, sign: u8) {
        match sign {
            b'[' | b'{' => {
                self.start_value();
                self.top_depth += usize::from(self.values == 1);
                self.depth += 1;
            }
            b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        if b"[{,".contains(&sign) {
            self.is_at_top = self.depth == self.top_depth;
            self.is_before_entry = self.depth == self.top_depth + 1 && self.entry_indent.is_none();
        }
    }

    /// Whether the value that starts here is an entry of the section.
    fn start_value(&mut self) -> bool {
        let is_entry = std::mem::take(&mut self.is_before_entry);
        if is_entry {
            (self.entries, self.key) = (self.entries + 1, "");
        }
        is_entry
    }

    fn scalar(&mut self, written: &'a str, is_key: bool) {
        self.longest = self.longest.max(written.len());
        let text = written.trim_end().trim_matches(['"', '\'']);
        if std::mem::take(&mut self.is_at_top) {
            let sections = [
                ("nodes", limits::NODES),
                ("links", limits::LINKS),
                ("flows", limits::FLOWS),
                ("schedule", limits::FRAME),
            ];
            self.section = sections
                .into_iter()
                .find(|(key, _)| text.eq_ignore_ascii_case(key));
            (self.entries, self.entry_indent) = (0, None);
            return;
        }
        let is_entry = self.start_value();
        let is_under =
            |keys: &[&str]| !is_key && keys.iter().any(|key| self.key.eq_ignore_ascii_case(key));
        match self
            .section
            .filter(|_| !written.starts_with('*'))
            .map(|(section, _)| section)
        {
            Some("nodes") if is_entry => _ = self.nodes.insert(text),
            Some("links") if is_under(&["", "from", "to"]) => _ = self.nodes.insert(text),
            Some("flows") if is_under(&["route"]) => self.stops += 1,
            _ => {}
        }
        if is_key {
            self.key = text;
        }
    }

    fn excess(&self) -> Option<String> {
        match self.section {
            _ if self.nodes.len() > limits::NODES => {
                Some(format!("there are more than {} nodes", limits::NODES))
            }
            Some((key, most)) if self.entries > most => {
                Some(format!("`{key}` has more than {most} entries"))
            }
            _ if self.stops > limits::HOPS + limits::FLOWS => {
                Some(format!("the routes have more than {} hops", limits::HOPS))
            }
            _ if self.longest > limits::TEXT_BYTES => Some(format!(
                "this value is over {} kB",
                limits::TEXT_BYTES >> 10
            )),
            _ if self.values > limits::VALUES => {
                Some(format!("the file has more than {} values", limits::VALUES))
            }
            _ => None,
        }
    }
}

/// The end of the scalar that starts at `start`. `line` is the text from the start of its line on.
fn scalar_end(bytes: &[u8], start: usize, is_in_brackets: bool, line: &str) -> usize {
    let mut at = start + 1;
    match bytes[start] {
        quote @ (b'"' | b'\'') => {
            while let Some(&byte) = bytes.get(at) {
                let is_escape = if quote == b'"' {
                    byte == b'\\'
                } else {
                    bytes[at..].starts_with(b"''")
                };
                at += 1 + usize::from(is_escape);
                if byte == quote && !is_escape {
                    break;
                }
            }
            at.min(bytes.len())
        }
        b'|' | b'>' if !is_in_brackets => {
            let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
            let (own, mut lines) = (indent(line), line.split('\n'));
            let first = lines.next().map_or(0, str::len);
            let inside = lines.take_while(|next| indent(next) > own || next.trim().is_empty());
            bytes.len() - line.len() + first + inside.map(|next| next.len() + 1).sum::<usize>()
        }
        _ => {
            let ends = |at: usize| match bytes[at] {
                b'\n' => true,
                b':' => is_blank(bytes.get(at + 1)),
                b'#' => is_blank(bytes.get(at - 1)),
                b'[' | b']' | b'{' | b'}' | b',' => is_in_brackets,
                _ => false,
            };
            (at..bytes.len())
                .find(|&at| ends(at))
                .unwrap_or(bytes.len())
        }
    }
}

fn is_blank(byte: Option<&u8>) -> bool {
    byte.is_none_or(u8::is_ascii_whitespace)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(
        start: &str,
        times: usize,
        entry: impl Fn(usize) -> String,
    ) -> Option<(usize, String)> {
        let text = start.to_owned() + &(0..times).map(entry).collect::<String>();
        count(&text)
            .err()
            .map(|error| (error.span.start.line + 1, error.message))
    }

    #[test]
    fn each_style_of_list_is_counted_exactly() {
        let styles = [
            ("flows:\n", "  - {name: 'it''s [', route: [a, b]} # ]\n"),
            (
                "name: Bob's [yard\nFlows:\n",
                "- name: a\n  route:\n  - a\n  - b\n",
            ),
            ("---\nflows: [\n", "{name: \"\\\"]\", route: [a, b]},\n"),
            (
                "{\"links\":[[\"a\",\"b\"]],\"flows\":[",
                "{\"name\":\"a\",\"route\":[\"a\",\"b\"]},",
            ),
            ("flows:\n", "  - *same\n"),
        ];
        for (start, entry) in styles {
            assert_eq!(
                refusal(start, limits::FLOWS, |_| entry.into()),
                None,
                "{entry}"
            );
            let (_, message) = refusal(start, limits::FLOWS + 1, |_| entry.into()).unwrap();
            assert_eq!(message, "`flows` has more than 100000 entries");
        }
    }

    #[test]
    fn nodes_count_once_wherever_they_are_named() {
        let link = |leaf| format!("  - {{from: \"hub\", to: n{leaf}, capacity: {leaf}}}\n");
        assert_eq!(
            refusal("nodes: {hub: {x: 1, y: 2}}\nlinks:\n", 99_999, link),
            None
        );
        let too_many = Some((100_002, "there are more than 100000 nodes".into()));
        assert_eq!(
            refusal("nodes: {hub: {x: 1, y: 2}}\nlinks:\n", 100_000, link),
            too_many
        );
        assert_eq!(
            refusal("nodes:\n", 100_001, |node| format!(
                "  n{node}: {{x: 1, y: 2}}\n"
            )),
            too_many
        );
    }

    #[test]
    fn comments_and_blocks_of_text_hold_no_entries() {
        assert_eq!(
            refusal("flows:\n", 60_000, |_| "  - x-note: |\n      - [a, b\n"
                .into()),
            None
        );
        assert!(refusal("name: |\n  [\nflows:\n", 100_001, |_| "  - a\n".into()).is_some());
        assert_eq!(refusal("flows:\n", 200_000, |_| "# - a\n".into()), None);
    }
}
