//! Changes to a network file's text that leave its comments, layout and units as the user wrote
//! them.
//!
//! `source` knows where things are written, `draft` sets keys of flows and links, and the rest
//! speak of networks.

mod amounts;
mod draft;
mod plan;
mod source;
mod switches;
#[cfg(test)]
mod tests;

pub use amounts::{
    Amount, Quantity, set_amount, with_deadlines, with_rates_scaled, written_amount,
};
pub use plan::with_plan;
pub use switches::{Detours, NewFlow, switch_flows, switch_link, with_flow};

use self::draft::Draft;
use super::LoadError;

/// A flow or a link by name, which outlives any one reading of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Flow(String),
    /// Sender and receiver. An entry that serves both directions changes for both.
    Link([String; 2]),
}

impl std::fmt::Display for Entry {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Flow(name) => out.write_str(name),
            Self::Link([from, to]) => write!(out, "{from} -> {to}"),
        }
    }
}

/// Why the text stays as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EditError {
    #[error("the file has no `{0}`")]
    Missing(String),
    /// The text does not load, or would not after the change.
    #[error("{0}")]
    Invalid(String),
}

impl From<LoadError> for EditError {
    fn from(error: LoadError) -> Self {
        let first = error.diagnostics.first();
        Self::Invalid(
            first
                .map(|first| format!("{}: {}", first.message, first.help))
                .unwrap_or_default(),
        )
    }
}

/// The line on which a flow or link starts, counted from 0.
pub fn line_of(text: &str, entry: &Entry) -> Result<usize, EditError> {
    let draft = Draft::new(text)?;
    Ok(draft.line(draft.find(entry)?))
}
