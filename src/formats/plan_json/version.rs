//! The `format` field of the JSON documents.

/// The version of the format. Fields may be added without raising it.
pub const FORMAT: u64 = 1;
