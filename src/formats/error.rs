//! Why another tool's file, or a saved plan, cannot be read.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    /// Counted from 1.
    line: Option<usize>,
    message: String,
}

pub type Result<T, E = ReadError> = std::result::Result<T, E>;

impl ReadError {
    pub fn new(message: impl fmt::Display) -> Self {
        Self {
            line: None,
            message: message.to_string(),
        }
    }

    pub fn over_limit(most: usize, things: &str) -> Self {
        Self::new(format!(
            "there are more than {most} {things}, which is the limit"
        ))
    }

    /// Places the error at a byte of `text`, unless it has a place already.
    pub fn at(self, text: &str, offset: usize) -> Self {
        let line = || {
            text.bytes()
                .take(offset)
                .filter(|&byte| byte == b'\n')
                .count()
                + 1
        };
        Self {
            line: Some(self.line.unwrap_or_else(line)),
            ..self
        }
    }

    /// Places the error where `part`, a slice of `text`, starts.
    pub fn at_part(self, text: &str, part: &str) -> Self {
        self.at(
            text,
            part.as_ptr().addr().saturating_sub(text.as_ptr().addr()),
        )
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(out, "line {line}: {}", self.message),
            None => out.write_str(&self.message),
        }
    }
}
