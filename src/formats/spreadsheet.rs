//! CSV that a spreadsheet shows and never runs.

use std::borrow::Cow;

use crate::model::text::printable;

/// A user's text as a cell: no control characters, and an apostrophe before what would start a
/// formula.
pub fn text_cell(text: &str) -> Cow<'_, str> {
    let text = printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text
    }
}
