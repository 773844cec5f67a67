//! Why an edit fails.

use crate::config::error::LoadError;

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
        let reason = match error.diagnostics.first() {
            Some(first) => format!("{}: {}", first.message, first.help),
            None => String::new(),
        };
        Self::Invalid(reason)
    }
}
