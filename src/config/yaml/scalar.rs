//! Names and lists as one line of YAML.

/// Words that some YAML reader takes for a truth value or for nothing.
const KEYWORDS: [&str; 7] = ["true", "false", "yes", "no", "on", "off", "null"];

/// A name as a one-line YAML scalar that is safe inside brackets and braces, and is text to any
/// YAML reader.
pub fn scalar(text: &str) -> String {
    if needs_no_quotes(text) {
        text.to_owned()
    } else {
        double_quoted(text)
    }
}

fn needs_no_quotes(text: &str) -> bool {
    let is_harmless = |c: char| c.is_alphanumeric() || "-_./ ".contains(c);
    text.starts_with(char::is_alphabetic)
        && !text.ends_with(' ')
        && text.chars().all(is_harmless)
        && !KEYWORDS.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// serde_yaml has no switch for the style, but only double quotes can hold a NUL, and they take one
/// line. So this adds a NUL, and takes its escape off again.
fn double_quoted(text: &str) -> String {
    let with_nul = serde_yaml::to_string(&format!("{text}\0")).unwrap_or_default();
    let unclosed = with_nul.trim_end().strip_suffix("\\0\"").unwrap_or("\"");
    format!("{unclosed}\"")
}

/// `[a, b, c]`, of items that are YAML already.
pub fn inline_list(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("[{}]", items.join(", "))
}
