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

    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub fn over_limit(most: usize, things: &str) -> Self {
        Self::new(format!(
            "there are more than {most} {things}, which is the limit"
        ))
    }

    /// Not a fault: it ends a walk over items or rows early, and whoever returns it discards it.
    pub fn seen_enough() -> Self {
        Self::new("enough")
    }

    /// Places the error at a byte of `text`, unless it has a place already.
    pub fn at(mut self, text: &str, offset: usize) -> Self {
        if self.line.is_none() {
            let before = text.bytes().take(offset);
            let line_ends = before.filter(|&byte| byte == b'\n').count();
            self.line = Some(line_ends + 1);
        }
        self
    }

    /// Places the error where `part`, a slice of `text`, starts.
    pub fn at_part(self, text: &str, part: &str) -> Self {
        // A slice's offset is how far its address lies past that of the whole.
        let offset = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        self.at(text, offset)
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
