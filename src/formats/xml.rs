//! Users' text inside XML.

use crate::model::text::printable;

/// Text for an element, an attribute or a comment, which it can never end.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in printable(text).chars() {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            // A comment may not hold `--`.
            '-' if out.ends_with('-') => out += "&#45;",
            // XML has no way to write these two.
            '\u{fffe}' | '\u{ffff}' => out.extend(character.escape_default()),
            _ => out.push(character),
        }
    }
    out
}
