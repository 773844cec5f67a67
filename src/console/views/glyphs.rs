//! How the text's characters are shown.

use unicode_width::UnicodeWidthChar;

use crate::model::text::printable;

pub fn width_of(character: char) -> usize {
    shown(character).width().unwrap_or(1)
}

/// One character for each, so that columns stay true.
pub fn shown(character: char) -> char {
    match character {
        ' '..='~' => character,
        '\t' => '→',
        _ if printable(character.encode_utf8(&mut [0; 4])).len() != character.len_utf8() => '?',
        _ => character,
    }
}
