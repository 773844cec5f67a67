//! The attributes that NetworkX writes after a link's ends: `{'capacity': 5, 'up': True}`.

use crate::formats::error::{ReadError, Result};

/// The names and values in a row's braces, or none if it has no braces.
pub fn entries(row: &str) -> Result<Vec<(&str, &str)>> {
    let Some((_, rest)) = row.split_once('{') else {
        return Ok(Vec::new());
    };
    let mut entries = Vec::new();
    let mut start = 0;
    let mut colon = None;
    let mut depth = 0_usize;
    let mut quote = None;
    let mut is_escaped = false;
    for (at, character) in rest.char_indices() {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            _ if quote == Some(character) => quote = None,
            _ if quote.is_some() => {}
            '\'' | '"' => quote = Some(character),
            ':' if depth == 0 && colon.is_none() => colon = Some(at),
            ',' | '}' if depth == 0 => {
                if let Some(colon) = colon.take() {
                    entries.push((plain(&rest[start..colon]), plain(&rest[colon + 1..at])));
                }
                if character == '}' {
                    return Ok(entries);
                }
                start = at + 1;
            }
            '{' | '[' | '(' => depth += 1,
            '}' | ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Err(ReadError::new("this `{` is never closed"))
}

/// Without its quotes, or the type that NumPy puts around a number, as in `np.float64(0.5)`.
fn plain(written: &str) -> &str {
    let mut value = written.trim();
    if let Some(typed) = value.strip_prefix("np.") {
        value = match typed.split_once('(') {
            Some((_, inside)) => inside.trim_end_matches(')'),
            None => typed.trim_end_matches('_'),
        };
    }
    value.trim_matches(['\'', '"'])
}
