//! Other tools' files in, and plans out. One file a format.

pub mod plan_json;
mod spreadsheet;
pub mod trace;
