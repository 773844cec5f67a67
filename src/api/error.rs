//! The library's one error.

use std::fmt::Display;

use crate::config::{FileError, LoadError};
use crate::formats::ReadError;
use crate::model::text::printable;

/// Why something cannot be read, built, imported or exported. It displays as `ptss` reports it,
/// with each line and column.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    position: Option<TextPosition>,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be opened, is too large, or is not text.
    Unreadable,
    /// A network's text, or what a builder was given, breaks a rule of the network file.
    InvalidNetwork,
    /// A saved plan is not as [`Outcome::to_json`](crate::Outcome::to_json) writes one.
    InvalidPlan,
    /// Another tool's topology, or a table of flows, cannot be imported.
    InvalidImport,
    /// A number, a name or an option is not one that the function takes.
    InvalidArgument,
    /// The network or the plan is valid, but cannot be exported or simulated as asked.
    Unsupported,
}

/// A place in the text that was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TextPosition {
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1. Only a network's text has it.
    pub column: Option<usize>,
}

impl Error {
    /// What it is about, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where the first fault is in the text that the caller gave, if it is at one place.
    pub fn position(&self) -> Option<TextPosition> {
        self.position
    }

    /// `cannot read the plan: ...`
    pub(super) fn cannot(kind: ErrorKind, action: &str, why: impl Display) -> Self {
        Self {
            kind,
            message: printable(&format!("cannot {action}: {why}")).into_owned(),
            position: None,
        }
    }

    pub(super) fn of_file(name: &str, error: &FileError) -> Self {
        Self::cannot(ErrorKind::Unreadable, &format!("read {name}"), error)
    }

    pub(super) fn of_reader(kind: ErrorKind, action: &str, error: &ReadError) -> Self {
        Self {
            position: error.line().map(|line| TextPosition { line, column: None }),
            ..Self::cannot(kind, action, error)
        }
    }

    pub(super) fn of_network(error: &LoadError) -> Self {
        let first = error.diagnostics.first().map(|fault| fault.span.start);
        Self {
            kind: ErrorKind::InvalidNetwork,
            message: error.to_string(),
            position: first.map(|start| TextPosition {
                line: start.line + 1,
                column: Some(start.column + 1),
            }),
        }
    }

    /// For a fault in a text that ptss wrote, which the caller has never seen.
    pub(super) fn without_position(self, kind: ErrorKind) -> Self {
        Self {
            kind,
            position: None,
            ..self
        }
    }
}
