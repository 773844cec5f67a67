//! Wording that messages and tables share.

use std::borrow::Cow;

use super::Rational;
pub use super::digits::rounded;

/// The text with control and direction-changing characters written as escapes, so that a terminal
/// only shows it.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(acts_on_terminal) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if acts_on_terminal(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

fn acts_on_terminal(character: char) -> bool {
    let steers_layout = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || steers_layout
}

/// A share as a percentage, which reads `100%` only if it is exactly 1.
pub fn percent(share: &Rational) -> String {
    let text = rough_percent(share.to_f64());
    if text != "100%" || *share == Rational::ONE {
        return text;
    }
    for places in 1..=4 {
        let finer = format!("{:.places$}", share.to_f64() * 100.0);
        if finer.parse() != Ok(100.0) {
            return finer + "%";
        }
    }
    let side = if *share > Rational::ONE {
        "over"
    } else {
        "under"
    };
    format!("just {side} 100%")
}

/// A share as a percentage of two or three digits.
pub fn rough_percent(share: f64) -> String {
    let percent = share * 100.0;
    let shown = match percent {
        ..0.1 => percent,
        ..10.0 => (percent * 10.0).round() / 10.0,
        _ => percent.round(),
    };
    rounded(shown) + "%"
}

/// `1 slot`, `2 slots`.
pub fn count(number: impl TryInto<u64> + std::fmt::Display + Copy, noun: &str) -> String {
    let is_one = number.try_into().is_ok_and(|number| number == 1);
    let ending = if is_one { "" } else { "s" };
    format!("{number} {noun}{ending}")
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

    #[test]
    fn only_a_full_share_reads_as_full() {
        let shown = [
            "1",
            "1.12",
            "1.002",
            "1.00003",
            "1.000000001",
            "0.9996",
            "0.025",
        ];
        assert_eq!(
            shown.map(|share| percent(&share.parse().unwrap())),
            [
                "100%",
                "112%",
                "100.2%",
                "100.003%",
                "just over 100%",
                "99.96%",
                "2.5%"
            ]
        );
    }
}
