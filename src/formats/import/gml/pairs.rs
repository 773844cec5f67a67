//! GML's syntax: keys, each with a value or with a list of further keys in brackets.

use std::borrow::Cow;

use quick_xml::escape::unescape;

use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

pub enum Value<'a> {
    /// A number or a string.
    Text(Cow<'a, str>),
    /// Its pairs come next.
    List,
}

pub struct Pairs<'a> {
    /// The text that is not read yet.
    pub rest: &'a str,
    /// The lists that are open.
    depth: usize,
}

impl<'a> Pairs<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            depth: 0,
        }
    }

    /// The next pair of the list that is open, or `None` at its end.
    pub fn next(&mut self) -> Result<Option<(&'a str, Value<'a>)>> {
        let key = self.token()?;
        match key {
            "" if self.depth == 0 => return Ok(None),
            "" => return Err(invalid("the file ends before a `]`")),
            "]" if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            _ if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => {}
            _ => return Err(invalid(&format!("`{}` is not a key", shortened(key)))),
        }
        let value = match self.token()? {
            "" | "]" => return Err(invalid(&format!("`{}` has no value", shortened(key)))),
            "[" if self.depth == limits::NESTING => {
                let things = "lists inside one another";
                return Err(ReadError::over_limit(limits::NESTING, things));
            }
            "[" => {
                self.depth += 1;
                Value::List
            }
            written => {
                let text = written.trim_matches('"');
                // Many files have a bare `&`.
                Value::Text(unescape(text).unwrap_or(text.into()))
            }
        };
        Ok(Some((key, value)))
    }

    /// Hands over the numbers and strings of the list that is open, and skips the lists in it.
    pub fn each_text(&mut self, mut take: impl FnMut(&str, &str)) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth.max(1) {
            if let Some((key, Value::Text(text))) = self.next()?
                && self.depth == depth
            {
                take(key, &text);
            }
        }
        Ok(())
    }

    pub fn skip_list(&mut self) -> Result<()> {
        self.each_text(|_, _| {})
    }

    /// A bracket, a word, or a string with its quotes. Empty at the end of the text.
    fn token(&mut self) -> Result<&'a str> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            let line_end = self.rest.find('\n').unwrap_or(self.rest.len());
            self.rest = self.rest[line_end..].trim_start();
        }
        let length = if let Some(string) = self.rest.strip_prefix('"') {
            let inside = string.find('"');
            inside.ok_or_else(|| invalid("this quote is never closed"))? + 2
        } else if self.rest.starts_with(['[', ']']) {
            1
        } else {
            let ends_word = |c: char| c.is_whitespace() || "[]\"".contains(c);
            self.rest.find(ends_word).unwrap_or(self.rest.len())
        };
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest;
        Ok(token)
    }
}

fn invalid(why: &str) -> ReadError {
    ReadError::new(format!("this is not valid GML: {why}"))
}
