//! The library's one error.

use std::fmt::Display;

use crate::model::text::printable;

/// Why something cannot be read, built, imported or exported. It displays as `ptss` reports it,
/// with each line and column.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(pub(super) String);

impl Error {
    /// `cannot read the plan: ...`
    pub(super) fn cannot(action: &str, why: impl Display) -> Self {
        Self(printable(&format!("cannot {action}: {why}")).into_owned())
    }
}
