//! The words and signs of the DOT language.

use std::borrow::Cow;

use crate::formats::error::{ReadError, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Unquoted, so it may be a keyword.
    Word(&'a str),
    /// What was in quotes or angle brackets.
    Quoted(Cow<'a, str>),
    /// `--` or `->`.
    Edge {
        is_directed: bool,
    },
    Sign(char),
    End,
}

pub struct Tokens<'a> {
    /// What has not been read yet.
    pub rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn read(&mut self) -> Result<Token<'a>> {
        self.skip_space()?;
        let is_in_word =
            |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.' || !c.is_ascii();
        let Some(first) = self.rest.chars().next() else {
            return Ok(Token::End);
        };
        if self.rest.starts_with("--") || self.rest.starts_with("->") {
            return Ok(Token::Edge {
                is_directed: self.take(2) == "->",
            });
        }
        match first {
            '"' => self.quoted().map(Token::Quoted),
            '<' => self.html().map(|text| Token::Quoted(text.into())),
            _ if first == '-' || is_in_word(first) => {
                let length = self
                    .rest
                    .char_indices()
                    .skip(1)
                    .find(|&(_, c)| !is_in_word(c));
                Ok(Token::Word(
                    self.take(length.map_or(self.rest.len(), |(at, _)| at)),
                ))
            }
            _ => {
                self.take(1);
                Ok(Token::Sign(first))
            }
        }
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(bytes);
        taken
    }

    fn skip_space(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').unwrap_or_default().1;
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest = comment
                    .split_once("*/")
                    .ok_or_else(|| never_closed("comment"))?
                    .1;
            } else {
                return Ok(());
            }
        }
    }

    /// One string, or several joined by `+`.
    fn quoted(&mut self) -> Result<Cow<'a, str>> {
        let mut text = self.one_string()?;
        loop {
            self.skip_space()?;
            let Some(rest) = self.rest.strip_prefix('+') else {
                return Ok(text);
            };
            self.rest = rest;
            self.skip_space()?;
            if !self.rest.starts_with('"') {
                return Err(ReadError::new("`+` can only join quoted strings"));
            }
            text.to_mut().push_str(&self.one_string()?);
        }
    }

    fn one_string(&mut self) -> Result<Cow<'a, str>> {
        let mut is_escaped = false;
        let closes = |byte: u8| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        };
        let length = self
            .rest
            .bytes()
            .skip(1)
            .position(closes)
            .ok_or_else(|| never_closed("quote"))?;
        let inner = &self.take(length + 2)[1..=length];
        if !inner.contains('\\') {
            return Ok(inner.into());
        }
        let (mut text, mut characters) = (String::new(), inner.chars().peekable());
        while let Some(character) = characters.next() {
            let escaped =
                characters.next_if(|next| character == '\\' && matches!(next, '"' | '\\' | '\n'));
            text.extend(escaped.map_or(Some(character), |escaped| {
                (escaped != '\n').then_some(escaped)
            }));
        }
        Ok(text.into())
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0usize;
        let closes = |byte: u8| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        };
        let end = self
            .rest
            .bytes()
            .position(closes)
            .ok_or_else(|| never_closed("`<`"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}

fn never_closed(what: &str) -> ReadError {
    ReadError::new(format!("this {what} is never closed"))
}
