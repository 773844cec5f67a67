//! Names as they appear in messages, and guesses at what a misspelt one meant.

/// Characters of a name that a message shows.
const SHOWN: usize = 60;
/// A name may have one typo for every so many characters, and from one to `MOST_TYPOS` in all.
const CHARACTERS_PER_TYPO: usize = 3;
const MOST_TYPOS: usize = 3;

/// The candidate that `name` is most likely a slip for. Among equals, the first.
pub fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let allowed_typos = (name.chars().count() / CHARACTERS_PER_TYPO).clamp(1, MOST_TYPOS);
    let lowered = shortened(name).to_lowercase();
    let mut best = None;
    let mut typos_to_beat = allowed_typos + 1;
    for candidate in candidates {
        // Lengths are far cheaper to compare. They are in bytes, and an accented letter has two.
        if candidate.len().abs_diff(lowered.len()) > 2 * allowed_typos {
            continue;
        }
        let typos = strsim::osa_distance(&lowered, &candidate.to_lowercase());
        if typos < typos_to_beat {
            best = Some(candidate);
            typos_to_beat = typos;
        }
    }
    best
}

/// Enough of a text to know it by in a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
