//! Telling where a table of links starts, and which two of its columns hold the ends.

use std::cmp::Reverse;

use super::facts::LinkKey;
use super::heading::Heading;
use super::table::{Row, SEPARATORS, Table, decimal};
use super::words::is_blank;

// What the two ends are called, each alone or with one of `NODE_WORDS`.
const SOURCE_WORDS: &[&str] = &[
    "source", "src", "from", "tx", "sender", "origin", "start", "local", "parent",
];
const TARGET_WORDS: &[&str] = &[
    "target",
    "dst",
    "dest",
    "destination",
    "to",
    "rx",
    "receiver",
    "end",
    "remote",
    "child",
    "neighbor",
    "neighbour",
];
const NODE_WORDS: [&str; 14] = [
    "node", "id", "nodeid", "name", "router", "site", "host", "station", "device", "radio",
    "vertex", "endpoint", "ip", "mac",
];
/// What tells the two ends apart where they share a word, as in `node1` or `site_a`.
const END_MARKS: [[&str; 2]; 4] = [["1", "2"], ["a", "b"], ["_1", "_2"], ["_a", "_b"]];
/// The headings of a first column that only numbers the rows.
const ROW_NUMBER_HEADINGS: [&str; 4] = ["", "id", "no", "index"];

pub struct Layout<'a> {
    pub table: Table<'a>,
    /// The columns of a link's two ends.
    pub ends: [usize; 2],
}

impl<'a> Layout<'a> {
    pub fn guess(text: &'a str) -> Option<Self> {
        // The words in NetworkX's braces would pass for headings.
        let spaced = Table::without_header(text, b' ');
        let has_braces = |row: &Row| row.cell(2).starts_with('{');
        if spaced.sample().first().is_some_and(has_braces) {
            return Some(Self {
                table: spaced,
                ends: [0, 1],
            });
        }
        match Table::find_with(text, headed_ends) {
            Some((table, ends)) => Some(Self { table, ends }),
            None => bare_layout(text),
        }
    }

    /// With the user's choice of the two columns, by heading or by number from 1.
    pub fn chosen(text: &'a str, [from, to]: &[String; 2]) -> Option<Self> {
        if let (Ok(from @ 1..), Ok(to @ 1..)) = (from.parse::<usize>(), to.parse::<usize>()) {
            let is_wide = |table: &Table| {
                let sample = table.sample();
                sample.iter().any(|row| row.cells.len() >= from.max(to))
            };
            let table = match Self::guess(text) {
                Some(guessed) if is_wide(&guessed.table) => guessed.table,
                _ => SEPARATORS
                    .map(|separator| Table::without_header(text, separator))
                    .into_iter()
                    .find(is_wide)?,
            };
            let ends = [from - 1, to - 1];
            return Some(Self { table, ends });
        }
        let from = Heading::parse(from).name;
        let to = Heading::parse(to).name;
        let (table, ends) = Table::find_with(text, |table| both_columns(table, &from, &to))?;
        Some(Self { table, ends })
    }

    /// Whether its header says which columns are the ends.
    pub fn names_its_ends(&self) -> bool {
        named_ends(&self.table).is_some() || marked_ends(&self.table).is_some()
    }
}

fn both_columns(table: &Table, from: &str, to: &str) -> Option<[usize; 2]> {
    Some([table.column(&[from])?, table.column(&[to])?])
}

/// The columns that the header names as the two ends. Flows have them too.
pub fn named_ends(table: &Table) -> Option<[usize; 2]> {
    let source = end_column(table, SOURCE_WORDS)?;
    let target = end_column(table, TARGET_WORDS)?;
    Some([source, target])
}

/// The column with the first of these words that the header has.
fn end_column(table: &Table, words: &[&str]) -> Option<usize> {
    for word in words {
        if let Some(column) = table.column(&[word]) {
            return Some(column);
        }
        for (column, heading) in table.headings.iter().enumerate() {
            if is_with_node_word(&heading.name, word) {
                return Some(column);
            }
        }
    }
    None
}

/// Whether `name` is `word` and one of [`NODE_WORDS`], as `src_node` and `nodefrom` are.
fn is_with_node_word(name: &str, word: &str) -> bool {
    let Some(rest) = name.strip_prefix(word).or_else(|| name.strip_suffix(word)) else {
        return false;
    };
    NODE_WORDS.contains(&rest.replace('_', "").as_str())
}

/// Columns such as `node1` and `node2`, `site_a` and `site_b`, or `u` and `v`.
fn marked_ends(table: &Table) -> Option<[usize; 2]> {
    for word in NODE_WORDS.iter().chain(&["end"]) {
        for marks in END_MARKS {
            let [from, to] = marks.map(|mark| format!("{word}{mark}"));
            if let Some(ends) = both_columns(table, &from, &to) {
                return Some(ends);
            }
        }
    }
    both_columns(table, "u", "v")
}

/// The ends, if the table's first row is a header indeed, and no title or link.
fn headed_ends(table: &Table) -> Option<[usize; 2]> {
    let named = named_ends(table);
    let ends = named.or_else(|| marked_ends(table))?;
    let are_marked = named.is_none();
    let sample = table.sample();

    let headings = ends.map(|end| table.headings[end].name.as_str());
    for row in &sample {
        for end in ends {
            if is_like_a_heading(row.cell(end), headings, are_marked) {
                return None;
            }
        }
    }
    if let Some(first) = sample.first() {
        let lacks_ends = ends.iter().all(|&end| first.cell(end).is_empty());
        // With spaces, a sentence such as `links from here to there` would pass.
        let is_sentence = table.separator == b' ' && first.cells.len() != table.headings.len();
        if lacks_ends || is_sentence {
            return None;
        }
    }
    Some(ends)
}

/// Whether a node's name shows that the headings are nodes too: `node1,node2` is a link if `node2`
/// or `node3` comes up below it. Only headings that `are_marked` have such siblings.
fn is_like_a_heading(cell: &str, headings: [&str; 2], are_marked: bool) -> bool {
    let name = Heading::parse(cell).name;
    for heading in headings {
        if name == heading {
            return true;
        }
        if are_marked && heading.len() > 1 {
            let without_mark = &heading[..heading.len() - 1];
            if name.starts_with(without_mark) {
                return true;
            }
        }
    }
    false
}

/// A table whose header, if it has one, does not say which columns are the ends.
fn bare_layout(text: &str) -> Option<Layout<'_>> {
    let table = bare_table(text)?;
    let is_numbered =
        table.headings.len() > 2 && ROW_NUMBER_HEADINGS.contains(&table.headings[0].name.as_str());
    let ends = if is_numbered { [1, 2] } else { [0, 1] };
    for end in ends {
        if let Some(heading) = table.headings.get(end)
            && LinkKey::named(&heading.name).is_some()
        {
            return None;
        }
    }
    Some(Layout { table, ends })
}

/// The table below any titles, if some separator makes links of at least half of the first rows.
fn bare_table(text: &str) -> Option<Table<'_>> {
    // Of separators that do equally well, the first wins.
    let whole = SEPARATORS
        .map(|separator| Table::without_header(text, separator))
        .into_iter()
        .min_by_key(|table| Reverse(count_links(&table.sample(), table.separator)))?;
    let sample = whole.sample();
    if 2 * count_links(&sample, whole.separator) < sample.len() {
        return None;
    }
    let first_link = sample
        .iter()
        .position(|row| could_be_link(row, whole.separator))?;
    let (titles, rows) = sample.split_at(first_link);
    if starts_with_header(rows) {
        return Some(whole.under(&rows[0]));
    }
    match titles.last() {
        Some(title) => Some(whole.after(title)),
        None => Some(whole),
    }
}

fn count_links(rows: &[Row], separator: u8) -> usize {
    rows.iter()
        .filter(|row| could_be_link(row, separator))
        .count()
}

/// Whether the first row has words above columns of numbers, and none of its cells comes up again.
fn starts_with_header(rows: &[Row]) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    for end in first.cells.iter().take(2) {
        if !end.is_empty() && below.iter().any(|row| row.cells.contains(end)) {
            return false;
        }
    }
    let is_headed = |column: usize| is_heading(first.cell(column), column, below);
    let ends_are_headed = is_headed(0) && is_headed(1);
    ends_are_headed || (2..first.cells.len()).any(is_headed)
}

/// Whether a cell names a link's attribute, or is a word above a column of numbers.
fn is_heading(cell: &str, column: usize, below: &[Row]) -> bool {
    // `vpn` is also a value, in a column of types.
    if LinkKey::named(cell).is_some_and(|key| key != LinkKey::IsTunnel) {
        return true;
    }
    if is_blank(cell) || is_number(cell) {
        return false;
    }
    let values: Vec<&str> = below
        .iter()
        .map(|row| row.cell(column))
        .filter(|value| !is_blank(value))
        .collect();
    !values.is_empty() && values.iter().all(|value| is_number(value))
}

fn could_be_link(row: &Row, separator: u8) -> bool {
    let is_binary = row.cells.iter().any(|cell| cell.contains(char::is_control));
    if row.cells.len() < 2 || is_binary || starts_yaml(row.cell(0)) {
        return false;
    }
    if separator != b' ' {
        return true;
    }
    // Any text splits at its spaces, so there only numbers, or NetworkX's `{...}`, may follow the
    // ends.
    row.cells[2..]
        .iter()
        .take_while(|cell| !cell.starts_with('{'))
        .all(|cell| is_number(cell))
}

/// An item of a list, or a key. An IPv6 address may end in `::`.
fn starts_yaml(cell: &str) -> bool {
    let is_item = cell == "-" || cell.starts_with("- ");
    let is_key = cell.contains(": ") || (cell.ends_with(':') && !cell.ends_with("::"));
    is_item || is_key
}

fn is_number(cell: &str) -> bool {
    decimal(cell).parse::<f64>().is_ok()
}
