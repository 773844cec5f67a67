//! Wording that messages and tables share.

use std::borrow::Cow;

/// The text with control and direction-changing characters written as escapes, so that a terminal
/// only shows it.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_active =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_active) {
        return text.into();
    }
    text.chars()
        .map(|c| {
            if is_active(c) {
                c.escape_default().to_string()
            } else {
                c.to_string()
            }
        })
        .collect()
}

/// About four significant digits, without trailing zeros.
pub fn rounded(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-5..1e12).contains(&value.abs()) {
        return format!("{value:.2e}");
    }
    let places = (3.0 - libm::log10(value.abs()).floor()).max(0.0) as usize;
    let text = format!("{value:.places$}");
    if places == 0 {
        text
    } else {
        text.trim_end_matches('0').trim_end_matches('.').into()
    }
}

/// `1 slot`, `2 slots`.
pub fn count(number: impl TryInto<u64> + std::fmt::Display + Copy, noun: &str) -> String {
    format!(
        "{number} {noun}{}",
        if number.try_into().is_ok_and(|number| number == 1) {
            ""
        } else {
            "s"
        }
    )
}

/// The first `most` items, and how many more there are: `a, b and 3 more`.
pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items
        .by_ref()
        .take(most)
        .map(|item| item.as_ref().to_owned())
        .collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_become_escapes() {
        assert_eq!(printable("a\u{1b}[2J\n東"), "a\\u{1b}[2J\\n東");
    }

    #[test]
    fn numbers_keep_four_digits() {
        assert_eq!(
            [2.0 / 3.0, 80.0, 1234.56, 0.0144, 1e-7].map(rounded),
            ["0.6667", "80", "1235", "0.0144", "1.00e-7"]
        );
    }
}
