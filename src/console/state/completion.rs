//! Node names that complete in the text.

use crate::config::Point;
use crate::model::Network;

/// What ends a name that is written without quotes.
const MARKS: [char; 9] = [' ', ',', '[', ']', '{', '}', '#', '"', '\''];

/// The rest of the first node's name that starts with the word before the cursor, where a node
/// belongs.
pub fn rest_of_node(lines: &[String], cursor: Point, network: &Network) -> Option<String> {
    let line = &lines[cursor.line];
    let next = line.char_indices().nth(cursor.column);
    if next.is_some_and(|(_, character)| !MARKS.contains(&character)) {
        return None;
    }
    let before = &line[..next.map_or(line.len(), |(at, _)| at)];
    let (lead, word) = before.split_at(before.rfind(MARKS)? + 1);
    if word.is_empty() || !leads_to_node(lead) {
        return None;
    }
    let mut first = None;
    for node in &network.nodes {
        match node.name.strip_prefix(word) {
            Some("") => return None,
            Some(rest) if first.is_none() && is_plain(rest) => first = Some(rest.to_owned()),
            _ => {}
        }
    }
    first
}

/// After `from:` or `to:`, or in brackets: a link, a route or a slot.
fn leads_to_node(lead: &str) -> bool {
    if lead.trim_start().starts_with('#') || lead.contains(" #") {
        return false;
    }
    let lead = lead.trim_end_matches([' ', '"', '\'']);
    let key = lead.rsplit(MARKS).next().unwrap_or_default();
    let is_end = key.eq_ignore_ascii_case("from:") || key.eq_ignore_ascii_case("to:");
    let Some(bracket) = lead.rfind(['[', ']', '{', '}']) else {
        return is_end;
    };
    let (before, inside) = lead.split_at(bracket);
    let holds_numbers = ["slices:", "trips:", "reserved_slots:"]
        .iter()
        .any(|key| before.trim_end_matches([' ', '[']).ends_with(key));
    is_end || (inside.starts_with('[') && !holds_numbers)
}

fn is_plain(rest: &str) -> bool {
    !rest.contains(MARKS) && !rest.contains(char::is_control) && !rest.ends_with(':')
}
