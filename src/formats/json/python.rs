//! Python writes `NaN`, `Infinity` and `-Infinity`, which JSON does not have.

use std::borrow::Cow;

/// Each word with a number of the same length.
const STAND_INS: [(&str, &str); 2] = [("NaN", "0.0"), ("Infinity", "0.000000")];

/// The text with a number in place of each such word, so that every value stays at its bytes.
pub fn without_python_numbers(text: &str) -> Cow<'_, str> {
    if !STAND_INS.iter().any(|(word, _)| text.contains(word)) {
        return text.into();
    }
    // One inside a string may go too, since values are taken from the text as it is written.
    let mut standard = text.to_owned();
    for (word, number) in STAND_INS {
        for (start, _) in text.match_indices(word) {
            let end = start + word.len();
            let starts_value = text[..start].ends_with([':', ',', '[', '-', ' ', '\t', '\n', '\r']);
            if starts_value && !text[end..].starts_with(char::is_alphanumeric) {
                standard.replace_range(start..end, number);
            }
        }
    }
    standard.into()
}
