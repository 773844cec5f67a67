//! Where the values of a YAML text are written, and splices that replace, add and remove them in
//! the style around them.

use std::ops::Range;

use super::EditError;
use crate::config::tree::{self, Content, Point, Value};

/// Bytes to replace, and what with.
pub type Splice = (Range<usize>, String);

pub struct Source<'t> {
    pub text: &'t str,
    pub root: Value<'t>,
    line_starts: Vec<usize>,
}

/// The key and value as the map itself writes them.
pub fn own<'v, 't>(map: &'v Value<'t>, key: &str) -> Option<&'v [Value<'t>; 2]> {
    map.entries()?.iter().find(|[name, _]| {
        name.text()
            .is_some_and(|name| name.eq_ignore_ascii_case(key))
    })
}

/// The value that the map's `<<` merges give the key.
pub fn merged<'v, 't>(map: &'v Value<'t>, key: &str) -> Option<&'v Value<'t>> {
    let [_, merges] = own(map, "<<")?;
    merges
        .list()
        .unwrap_or(std::slice::from_ref(merges))
        .iter()
        .find_map(|base| field(base, key))
}

/// The value that the loader sees.
pub fn field<'v, 't>(map: &'v Value<'t>, key: &str) -> Option<&'v Value<'t>> {
    own(map, key)
        .map(|[_, value]| value)
        .or_else(|| merged(map, key))
}

impl<'t> Source<'t> {
    pub fn new(text: &'t str) -> Result<Self, EditError> {
        let first = if text.starts_with('\u{feff}') {
            '\u{feff}'.len_utf8()
        } else {
            0
        };
        let root =
            tree::parse(&text[first..]).map_err(|error| EditError::Invalid(error.message))?;
        let line_starts = std::iter::once(first)
            .chain(text.match_indices('\n').map(|(at, _)| at + 1))
            .collect();
        Ok(Self {
            text,
            root,
            line_starts,
        })
    }

    /// The text with splices that do not overlap. Those at one place keep their order.
    pub fn spliced(&self, mut splices: Vec<Splice>) -> String {
        splices.sort_by_key(|(range, _)| range.start);
        let (mut result, mut done) = (String::with_capacity(self.text.len()), 0);
        for (range, replacement) in splices {
            result.push_str(&self.text[done..range.start.max(done)]);
            result.push_str(&replacement);
            done = done.max(range.end);
        }
        result + &self.text[done..]
    }

    pub fn range(&self, value: &Value) -> Range<usize> {
        let start = self.start(value);
        start..self.end(value).max(start)
    }

    pub fn is_alias(&self, value: &Value) -> bool {
        self.opens_with(value, &['*'])
    }

    /// Written in brackets or braces.
    pub fn is_inline(&self, value: &Value) -> bool {
        self.opens_with(value, &['[', '{'])
    }

    /// Gives a key of the map a value that fits on one line.
    pub fn set(&self, map: &Value, key: &str, new: &str) -> Vec<Splice> {
        match own(map, key) {
            None => vec![self.add(map, &format!("{key}: {new}"))],
            Some([key, old]) if old.is_empty() || self.is_block(old) => {
                let after_key = self.content_end(self.end(key));
                vec![
                    (after_key..after_key, format!(" {new}")),
                    (self.lines_below(key, old), String::new()),
                ]
            }
            Some([_, old]) => vec![(self.range(old), new.into())],
        }
    }

    /// Gives a key of the top level a list, one item a line where the file's style allows.
    pub fn set_list(&self, key: &str, items: &[String]) -> Vec<Splice> {
        let root = &self.root;
        if self.is_inline(root) {
            return self.set(root, key, &format!("[{}]", items.join(", ")));
        }
        let margin = " ".repeat(self.key_column(root));
        let lines: String = items
            .iter()
            .map(|item| format!("\n{margin}  - {item}"))
            .collect();
        match own(root, key) {
            None => {
                let end = self.document_end();
                vec![(end..end, format!("\n\n{margin}{key}:{lines}"))]
            }
            Some([key, old]) if old.is_empty() || self.is_block(old) => {
                vec![(self.lines_below(key, old), lines)]
            }
            Some([_, old]) => {
                let Range { start, end } = self.range(old);
                let (start, line_end) = (
                    self.text[..start].trim_end_matches(' ').len(),
                    self.line_end(end),
                );
                vec![(start..end, String::new()), (line_end..line_end, lines)]
            }
        }
    }

    /// Adds an item to a list that has some.
    pub fn push(&self, list: &Value, item: &str) -> Option<Splice> {
        let last = list.list()?.last()?;
        let end = self.end(last);
        let is_dash = |line: &&str| line.trim_start().starts_with('-');
        match self.text[..self.start(last)]
            .rsplit('\n')
            .find(is_dash)
            .filter(|_| self.is_block(list))
        {
            Some(line) => {
                let (margin, end) = (
                    &line[..line.len() - line.trim_start().len()],
                    self.line_end(end),
                );
                Some((end..end, format!("\n{margin}- {item}")))
            }
            None => Some((end..end, format!(", {item}"))),
        }
    }

    /// Takes out a key and its value, unless that would take a comment or the map's first key.
    pub fn remove(&self, map: &Value, key: &str) -> Option<Splice> {
        let removed = own(map, key)?;
        let [before, _] = map
            .entries()?
            .array_windows()
            .find(|[_, entry]| std::ptr::eq(entry, removed))?;
        let (start, end) = (self.entry_end(before), self.entry_end(removed));
        let range = if self.is_inline(map) {
            start..end
        } else {
            self.line_end(start)..self.line_end(end)
        };
        (!self.text[range.clone()].contains(['#', '&'])).then_some((range, String::new()))
    }

    fn add(&self, map: &Value, entry: &str) -> Splice {
        let Some(last) = map.entries().and_then(<[_]>::last) else {
            return (self.range(map), format!("{{{entry}}}"));
        };
        let end = self.entry_end(last);
        if self.is_inline(map) {
            return (end..end, format!(", {entry}"));
        }
        let end = self.line_end(end);
        (
            end..end,
            format!("\n{}{entry}", " ".repeat(self.key_column(map))),
        )
    }

    fn is_block(&self, value: &Value) -> bool {
        matches!(value.content, Content::List(_) | Content::Map(_))
            && !self.is_alias(value)
            && !self.is_inline(value)
    }

    fn key_column(&self, map: &Value) -> usize {
        map.entries()
            .and_then(<[_]>::first)
            .map_or(0, |[key, _]| key.span.start.column)
    }

    /// The lines of a block value, from the line end after its key.
    fn lines_below(&self, key: &Value, value: &Value) -> Range<usize> {
        let start = self.line_end(self.end(key));
        start..if value.is_empty() {
            start
        } else {
            self.line_end(self.end(value)).max(start)
        }
    }

    /// After the last line of the document, comments included, and before a closing `...` or `---`.
    fn document_end(&self) -> usize {
        let end = self.line_end(self.end(&self.root));
        let rest = &self.text[end..];
        let marker = ["\n...", "\n---"]
            .iter()
            .filter_map(|marker| rest.find(marker))
            .min();
        end + rest[..marker.unwrap_or(rest.len())].trim_end().len()
    }

    fn line_end(&self, from: usize) -> usize {
        self.text[from..]
            .find(['\r', '\n'])
            .map_or(self.text.len(), |length| from + length)
    }

    /// The end of the line, without its comment.
    fn content_end(&self, from: usize) -> usize {
        let line = &self.text[from..self.line_end(from)];
        let content = line.find([',', '}', '#']).map_or(line, |end| &line[..end]);
        from + content.trim_end().len()
    }

    fn offset(&self, Point { line, column }: Point) -> usize {
        let Some(&start) = self.line_starts.get(line) else {
            return self.text.len();
        };
        self.text[start..]
            .char_indices()
            .nth(column)
            .map_or(self.text.len(), |(at, _)| start + at)
    }

    /// After the value's anchor and tag, which must outlive a change.
    fn start(&self, value: &Value) -> usize {
        let mut rest = &self.text[self.offset(value.span.start)..];
        while !value.is_empty() && rest.starts_with(['&', '!', '#']) {
            let end = if rest.starts_with('#') {
                rest.find('\n')
            } else {
                rest.find(char::is_whitespace)
            };
            rest = rest[end.unwrap_or(rest.len())..].trim_start();
        }
        self.text.len() - rest.len()
    }

    /// A block starts where its first item does, and that item's bracket is not its own.
    fn opens_with(&self, value: &Value, marks: &[char]) -> bool {
        let first = match &value.content {
            Content::Empty => return false,
            Content::Text(_) => None,
            Content::List(items) | Content::Map(items) => items.first(),
        };
        let start = self.start(value);
        self.text[start..].starts_with(marks)
            && first.is_none_or(|first| self.start(first) != start)
    }

    fn entry_end(&self, [key, value]: &[Value; 2]) -> usize {
        if value.is_empty() {
            self.content_end(self.end(key))
        } else {
            self.end(value)
        }
    }

    /// The parser's own ends may take in the comments and blank lines that follow a value.
    fn end(&self, value: &Value) -> usize {
        let start = self.start(value);
        let last = match &value.content {
            Content::Empty => return start,
            Content::List(items) if !self.is_alias(value) => {
                items.last().map(|item| self.end(item))
            }
            Content::Map(_) if !self.is_alias(value) => value
                .entries()
                .and_then(<[_]>::last)
                .map(|last| self.entry_end(last)),
            _ if self.text[start..].starts_with(['"', '\'']) => {
                return start + quoted_length(&self.text[start..]);
            }
            _ => return self.text[..self.offset(value.span.end)].trim_end().len(),
        };
        if self.is_inline(value) {
            self.after_bracket(last.unwrap_or(start))
        } else {
            last.unwrap_or(start)
        }
    }

    fn after_bracket(&self, mut from: usize) -> usize {
        while let Some(length) = self.text[from..].find([']', '}', '#']) {
            if !self.text[from + length..].starts_with('#') {
                return from + length + 1;
            }
            from = self.line_end(from + length);
        }
        self.text.len()
    }
}

/// The bytes of the quoted scalar that `text` starts with.
fn quoted_length(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while at < bytes.len() {
        match (bytes[0], bytes[at], bytes.get(at + 1)) {
            (b'"', b'\\', _) | (b'\'', b'\'', Some(b'\'')) => at += 2,
            (quote, byte, _) if quote == byte => return at + 1,
            _ => at += 1,
        }
    }
    bytes.len()
}
