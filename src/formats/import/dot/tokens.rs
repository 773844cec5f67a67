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
        let Some(first) = self.rest.chars().next() else {
            return Ok(Token::End);
        };
        if self.rest.starts_with("--") || self.rest.starts_with("->") {
            let is_directed = self.take(2) == "->";
            return Ok(Token::Edge { is_directed });
        }
        match first {
            '"' | '<' => Ok(Token::Quoted(self.quoted()?)),
            // A word may be a negative number.
            _ if first == '-' || is_in_word(first) => Ok(Token::Word(self.word())),
            _ => {
                self.take(first.len_utf8());
                Ok(Token::Sign(first))
            }
        }
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    /// Skips comments too.
    fn skip_space(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                let (_, next_line) = self.rest.split_once('\n').unwrap_or_default();
                self.rest = next_line;
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                let Some((_, after)) = comment.split_once("*/") else {
                    return Err(never_closed("comment"));
                };
                self.rest = after;
            } else {
                return Ok(());
            }
        }
    }

    /// The first character, and all that follow it and can be in a word.
    fn word(&mut self) -> &'a str {
        for (offset, character) in self.rest.char_indices().skip(1) {
            if !is_in_word(character) {
                return self.take(offset);
            }
        }
        self.take(self.rest.len())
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
            if !self.rest.starts_with(['"', '<']) {
                return Err(ReadError::new("`+` can only join quoted strings"));
            }
            text.to_mut().push_str(&self.one_string()?);
        }
    }

    fn one_string(&mut self) -> Result<Cow<'a, str>> {
        if self.rest.starts_with('<') {
            return Ok(self.html()?.into());
        }
        let mut is_escaped = false;
        for (offset, byte) in self.rest.bytes().enumerate().skip(1) {
            if is_escaped {
                is_escaped = false;
            } else if byte == b'\\' {
                is_escaped = true;
            } else if byte == b'"' {
                return Ok(unescaped(self.take_enclosed(offset)));
            }
        }
        Err(never_closed("quote"))
    }

    /// What is between a `<` and the `>` that matches it.
    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0_usize;
        for (offset, byte) in self.rest.bytes().enumerate() {
            match byte {
                b'<' => depth += 1,
                b'>' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return Ok(self.take_enclosed(offset));
            }
        }
        Err(never_closed("`<`"))
    }

    /// Takes all from the opening sign to the one at `closing`, and returns what is between them.
    fn take_enclosed(&mut self, closing: usize) -> &'a str {
        &self.take(closing + 1)[1..closing]
    }
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.') || !character.is_ascii()
}

/// A backslash escapes a quote or itself, and joins two lines. Before anything else it is text.
fn unescaped(string: &str) -> Cow<'_, str> {
    if !string.contains('\\') {
        return string.into();
    }
    let mut text = String::new();
    let mut characters = string.chars().peekable();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        characters.next_if_eq(&'\r');
        match characters.next_if(|next| matches!(next, '"' | '\\' | '\n')) {
            Some('\n') => {}
            Some(escaped) => text.push(escaped),
            None => text.push('\\'),
        }
    }
    text.into()
}

fn never_closed(what: &str) -> ReadError {
    ReadError::new(format!("this {what} is never closed"))
}
