//! A place in a DOT file, with a look at the token that comes next.

use std::borrow::Cow;

use super::tokens::{Token, Tokens};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};

/// Each `take_` method moves past what it asks for if that comes next, and otherwise stays. Each
/// `expect_` method fails instead of staying.
pub struct Cursor<'a> {
    tokens: Tokens<'a>,
    pub next: Token<'a>,
    /// The text from `next` on.
    pub place: &'a str,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let mut cursor = Self {
            tokens: Tokens { rest: text },
            next: Token::End,
            place: text,
        };
        cursor.advance()?;
        Ok(cursor)
    }

    /// Returns the token that it moves past.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        self.place = self.tokens.rest.trim_start();
        let following = self.tokens.read()?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    pub fn is_at_keyword(&self, keyword: &str) -> bool {
        matches!(self.next, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn take_keyword(&mut self, keyword: &str) -> Result<bool> {
        if !self.is_at_keyword(keyword) {
            return Ok(false);
        }
        self.advance()?;
        Ok(true)
    }

    pub fn take_sign(&mut self, sign: char) -> Result<bool> {
        if self.next != Token::Sign(sign) {
            return Ok(false);
        }
        self.advance()?;
        Ok(true)
    }

    /// A comma or a semicolon, which mean the same.
    pub fn take_separator(&mut self) -> Result<bool> {
        Ok(self.take_sign(',')? || self.take_sign(';')?)
    }

    pub fn take_id(&mut self) -> Result<Option<Cow<'a, str>>> {
        if !matches!(self.next, Token::Word(_) | Token::Quoted(_)) {
            return Ok(None);
        }
        match self.advance()? {
            Token::Word(word) => Ok(Some(word.into())),
            Token::Quoted(text) => Ok(Some(text)),
            _ => Ok(None),
        }
    }

    /// Any lists such as `[color=red, label=2]`. Hands over each name that has a value.
    pub fn take_attributes(
        &mut self,
        mut learn: impl FnMut(&str, &str) -> Result<()>,
    ) -> Result<()> {
        while self.take_sign('[')? {
            while !self.take_sign(']')? {
                let name = self.expect_id()?;
                if self.take_sign('=')? {
                    let value = self.expect_id()?;
                    learn(&name, &value)?;
                }
                while self.take_separator()? {}
            }
        }
        Ok(())
    }

    pub fn expect_id(&mut self) -> Result<Cow<'a, str>> {
        self.take_id()?.ok_or_else(|| self.unexpected("a name"))
    }

    pub fn expect_sign(&mut self, sign: char) -> Result<()> {
        if !self.take_sign(sign)? {
            return Err(self.unexpected(&format!("`{sign}`")));
        }
        Ok(())
    }

    /// The error for a file that has something else where `wanted` should be.
    pub fn unexpected(&self, wanted: &str) -> ReadError {
        if self.next == Token::End {
            return ReadError::new("this is not valid DOT: the file ends before the graph does");
        }
        let found = self.place.lines().next().unwrap_or_default();
        ReadError::new(format!(
            "this is not valid DOT: {wanted} should come before `{}`",
            shortened(found)
        ))
    }
}
