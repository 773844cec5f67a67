//! Where the values of a YAML text are written, in bytes, and in which style.

use std::ops::Range;

use super::error::EditError;
use crate::config::span::Point;
use crate::config::yaml::{self, Content, Value};

pub struct Source<'t> {
    pub text: &'t str,
    pub root: Value<'t>,
    line_starts: Vec<usize>,
}

impl<'t> Source<'t> {
    pub fn new(text: &'t str) -> Result<Self, EditError> {
        let without_mark = text.strip_prefix('\u{feff}').unwrap_or(text);
        let root = yaml::parse(without_mark).map_err(|error| EditError::Invalid(error.message))?;
        let mut line_starts = vec![text.len() - without_mark.len()];
        for (line_end, _) in text.match_indices('\n') {
            line_starts.push(line_end + 1);
        }
        Ok(Self {
            text,
            root,
            line_starts,
        })
    }

    pub fn is_alias(&self, value: &Value) -> bool {
        self.opens_with(value, &['*'])
    }

    /// Written in brackets or braces.
    pub fn is_inline(&self, value: &Value) -> bool {
        self.opens_with(value, &['[', '{'])
    }

    /// A list or map that is written by indentation.
    pub fn is_block(&self, value: &Value) -> bool {
        matches!(value.content, Content::List(_) | Content::Map(_))
            && !self.is_alias(value)
            && !self.is_inline(value)
    }

    /// A block starts where its first item does, and that item's bracket is not its own.
    fn opens_with(&self, value: &Value, marks: &[char]) -> bool {
        let first_item = match &value.content {
            Content::Empty => return false,
            Content::Text(_) => None,
            Content::List(items) | Content::Map(items) => items.first(),
        };
        let start = self.start(value);
        self.text[start..].starts_with(marks)
            && first_item.is_none_or(|item| self.start(item) != start)
    }

    pub fn range(&self, value: &Value) -> Range<usize> {
        let start = self.start(value);
        start..self.end(value).max(start)
    }

    /// After the value's anchor and tag, which must outlive a change, and any comment after them.
    pub fn start(&self, value: &Value) -> usize {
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

    /// The parser's own ends may take in the comments and blank lines that follow a value.
    pub fn end(&self, value: &Value) -> usize {
        let start = self.start(value);
        if value.is_empty() {
            return start;
        }
        if value.text().is_some() || self.is_alias(value) {
            return self.scalar_end(value, start);
        }
        let items_end = if let Some([.., last]) = value.list() {
            self.end(last)
        } else if let Some([.., last]) = value.entries() {
            self.entry_end(last)
        } else {
            start
        };
        if self.is_inline(value) {
            self.after_bracket(items_end)
        } else {
            items_end
        }
    }

    /// The end of a scalar or an alias.
    fn scalar_end(&self, value: &Value, start: usize) -> usize {
        let written = &self.text[start..];
        if written.starts_with(['"', '\'']) {
            return start + quoted_length(written);
        }
        self.text[..self.offset(value.span.end)].trim_end().len()
    }

    pub fn entry_end(&self, [key, value]: &[Value; 2]) -> usize {
        if value.is_empty() {
            self.after_colon(key)
        } else {
            self.end(value)
        }
    }

    /// After the colon of a key with no value on its line, and before any comment.
    pub fn after_colon(&self, key: &Value) -> usize {
        let key_end = self.end(key);
        let rest = &self.text[key_end..self.line_end(key_end)];
        let length = rest.find([',', '}', '#']).unwrap_or(rest.len());
        key_end + rest[..length].trim_end().len()
    }

    /// The lines of a block value, from the line end after its key.
    pub fn lines_below(&self, key: &Value, value: &Value) -> Range<usize> {
        let start = self.line_end(self.end(key));
        if value.is_empty() {
            return start..start;
        }
        start..self.line_end(self.end(value)).max(start)
    }

    /// After the last line of the document, comments included, and before a closing `...` or `---`.
    pub fn document_end(&self) -> usize {
        let values_end = self.line_end(self.end(&self.root));
        let mut comments = &self.text[values_end..];
        for marker in ["\n...", "\n---"] {
            if let Some((before, _)) = comments.split_once(marker) {
                comments = before;
            }
        }
        values_end + comments.trim_end().len()
    }

    pub fn line_end(&self, from: usize) -> usize {
        match self.text[from..].find(['\r', '\n']) {
            Some(length) => from + length,
            None => self.text.len(),
        }
    }

    /// After the next closing bracket or brace that is not in a comment.
    fn after_bracket(&self, mut from: usize) -> usize {
        while let Some(length) = self.text[from..].find([']', '}', '#']) {
            let found = from + length;
            if !self.text[found..].starts_with('#') {
                return found + 1;
            }
            from = self.line_end(found);
        }
        self.text.len()
    }

    fn offset(&self, point: Point) -> usize {
        let Some(&line_start) = self.line_starts.get(point.line) else {
            return self.text.len();
        };
        match self.text[line_start..].char_indices().nth(point.column) {
            Some((length, _)) => line_start + length,
            None => self.text.len(),
        }
    }
}

/// The bytes of the quoted scalar that `text` starts with.
fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let quote = bytes[0];
    let escape: &[u8] = if quote == b'"' { b"\\" } else { b"''" };
    let mut at = 1;
    while at < bytes.len() {
        if bytes[at..].starts_with(escape) {
            at += 2;
        } else if bytes[at] == quote {
            return at + 1;
        } else {
            at += 1;
        }
    }
    bytes.len()
}
