//! Why a target cannot hold a plan.

use std::fmt;

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ExportError(String);

impl ExportError {
    pub fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }
}
