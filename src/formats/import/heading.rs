//! The headings of columns and the names of attributes, which may end in a unit.

use crate::config::shortened;

/// Further words are ignored, which bounds the work on a row of prose.
const MOST_WORDS: usize = 8;

/// `Rate (Mbit/s)`, `rate [Mbit/s]` and `rate_mbps` are all `rate` and `Mbit/s`.
#[derive(Clone)]
pub struct Heading {
    /// In lower case, with `_` between its words.
    pub name: String,
    /// Empty if it has none.
    pub unit: String,
    /// As the source has it, but no longer than a message can show.
    pub written: String,
}

impl Heading {
    pub fn parse(text: &str) -> Self {
        let (name, bracketed) = text.split_once(['(', '[', '（']).unwrap_or((text, ""));
        let mut words: Vec<&str> = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(MOST_WORDS)
            .collect();
        let unit = if let [_, .., last] = words[..]
            && let Some(unit) = unit_of_suffix(last)
        {
            words.pop();
            unit
        } else if text.trim_end().ends_with('%') {
            "%".into()
        } else {
            let inside = bracketed.trim().trim_end_matches([')', ']', '）']);
            shortened(inside.trim())
        };
        Self {
            name: words.join("_").to_lowercase(),
            unit,
            written: shortened(text),
        }
    }
}

/// The unit that a heading's last word stands for, as a network file writes it.
fn unit_of_suffix(suffix: &str) -> Option<String> {
    // A capital B may mean bytes, which the reader of units will ask about.
    if suffix.ends_with("Bps") {
        return Some(suffix.to_owned());
    }
    let suffix = suffix.to_lowercase();
    let unit = match suffix.as_str() {
        "bps" => "bit/s",
        "kbps" | "kbit" => "kbit/s",
        "mbps" | "mbit" => "Mbit/s",
        "gbps" | "gbit" => "Gbit/s",
        "pps" => "packets/s",
        "ns" | "us" | "ms" | "s" | "slots" => &suffix,
        _ => return None,
    };
    Some(unit.to_owned())
}
