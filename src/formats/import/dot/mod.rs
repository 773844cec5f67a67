//! Graphviz's DOT language.
//!
//! The parser is our own, since a library's would hold a whole tree in memory, and recurse without
//! a limit. It gathers a drawing first, since a later statement can change an edge, or show what
//! the labels mean.

mod attributes;
mod cursor;
mod drawing;
mod edges;
mod labels;
mod links;
mod nodes;
mod parser;
mod scopes;
mod tokens;

use self::cursor::Cursor;
pub use self::labels::learn_bit_rate;
use super::survey::{Repeats, Survey};
use crate::formats::error::Result;

/// Whether the text starts as a graph does: `strict digraph name {`.
pub fn is_graph(text: &str) -> bool {
    let Ok(mut cursor) = Cursor::new(text) else {
        return false;
    };
    parser::heading(&mut cursor).is_ok()
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.repeats = Repeats::Parallel;
    let drawing = parser::drawing(text, survey)?;
    links::record(drawing, text, survey)
}
