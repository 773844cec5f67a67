//! How sources write yes, no, nothing and whole numbers.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use unicode_normalization::UnicodeNormalization;

pub fn is_one_of(value: &str, words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word))
}

pub fn is_true(value: &str) -> bool {
    is_one_of(value, &["true", "t", "yes", "y", "on", "1", "1.0"])
}

pub fn is_false(value: &str) -> bool {
    is_one_of(value, &["false", "f", "no", "n", "off", "0", "0.0"])
}

/// The ways in which tables say that a value is missing.
pub fn is_blank(value: &str) -> bool {
    is_one_of(
        value,
        &[
            "", "-", "na", "n/a", "#n/a", "nan", "-nan", "<na>", "null", "none",
        ],
    )
}

/// `10.0` as `10`, which is how data frames write a column of whole numbers that has a gap.
pub fn without_zero_fraction(id: &str) -> &str {
    match id.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_digits(whole) => whole,
        _ => id,
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The name with each accent joined to its letter, since a Mac may save them apart.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    name.nfc().collect::<String>().into()
}

/// Stands for a value that is only ever compared, so that the value itself need not be kept.
pub fn tag(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
