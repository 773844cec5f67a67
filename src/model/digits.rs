//! Floats as people read them.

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
