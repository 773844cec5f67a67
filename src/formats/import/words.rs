//! How sources write yes, no, nothing and whole numbers.

pub fn is_one_of(value: &str, words: &[&str]) -> bool {
    words.iter().any(|word| value.eq_ignore_ascii_case(word))
}

pub fn is_true(value: &str) -> bool {
    is_one_of(value, &["true", "yes", "1"])
}

pub fn is_false(value: &str) -> bool {
    is_one_of(value, &["false", "no", "0"])
}

/// The ways in which tables say that a value is missing.
pub fn is_blank(value: &str) -> bool {
    is_one_of(
        value,
        &["", "-", "na", "n/a", "#n/a", "nan", "null", "none"],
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
