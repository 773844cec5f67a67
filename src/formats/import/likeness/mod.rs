//! Whether a table looks like a list of links. Almost any text splits into two columns, so a table
//! has to earn it: by even rows, and by ends that could be names and that join up.

mod links;

use std::collections::HashSet;

use self::links::{FEW_LINKS, Links, is_listed};
use super::heading::Heading;
use super::layout::Layout;
use super::table::{Row, decimal};
use super::words::without_zero_fraction;
use crate::config::shortened;

/// Headings that can only be those of a link's first end. `start` and `tx` may head numbers.
const SURE_HEADINGS: [&str; 6] = ["source", "src", "from", "sender", "node", "parent"];
/// Headings of columns that hold no nodes.
const OTHER_HEADINGS: &str = "x y z lat latitude lon lng long longitude alt altitude time \
                              timestamp datetime date year t seq value count type role kind \
                              label description temperature channel frequency distance";
const LONGEST_NAME: usize = 100;
const MOST_WORDS: usize = 5;
/// Of a short table without a header.
const MOST_COLUMNS: usize = 6;
/// Of a single row, which may be a header with nothing below it.
const MOST_COLUMNS_ALONE: usize = 3;
/// One row in so many may be odd.
const ROWS_FOR_AN_ODD_ONE: usize = 20;

/// Why the table is no list of links, if it is none.
pub fn doubt(layout: &Layout) -> Option<String> {
    let Layout { table, ends } = layout;
    if table.column(&["deadline"]).is_some() {
        return Some("it has deadlines, as a table for --flows has".into());
    }
    let sample = table.sample();
    let is_sure = layout.names_its_ends()
        && table.headings.get(ends[0]).is_some_and(|heading| {
            let is_in = |word: &&str| heading.name.contains(*word);
            SURE_HEADINGS.iter().any(is_in)
        });
    if let Some(doubt) = odd_ends(&sample, *ends, is_sure) {
        return Some(doubt);
    }
    // Only NetworkX writes a dictionary after two names.
    let has_attributes = |row: &Row| row.cell(2) == "{}" || row.cell(2).starts_with("{'");
    if is_sure || sample.iter().all(has_attributes) {
        return None;
    }
    if let Some(heading) = other_heading(layout, &sample) {
        return Some(format!("its column `{heading}` holds no nodes"));
    }
    if table.headings.is_empty()
        && let Some(doubt) = odd_rows(&sample)
    {
        return Some(doubt.into());
    }
    let links = Links::of(layout);
    links.doubt(layout.names_its_ends()).map(String::from)
}

/// Names the first cell that is no name, if there are more than a few. Under a header that
/// `is_sure`, only a majority counts.
fn odd_ends(sample: &[Row], ends: [usize; 2], is_sure: bool) -> Option<String> {
    let mut doubts = Vec::new();
    for row in sample {
        for end in ends {
            let cell = row.cell(end);
            if let Some(kind) = other_kind(cell, is_sure) {
                let cell = shortened(cell);
                doubts.push(format!("`{cell}` is more like {kind} than a node's name"));
                break;
            }
        }
    }
    let rows_for_one = if is_sure { 2 } else { ROWS_FOR_AN_ODD_ONE };
    if doubts.len() * rows_for_one > sample.len() {
        return doubts.into_iter().next();
    }
    let lacks_end = |row: &&Row| ends.iter().any(|&end| row.cell(end).is_empty());
    // The reader points to the line of a single slip.
    let lacking = sample.iter().filter(lacks_end).count();
    if lacking > 1 && lacking * rows_for_one > sample.len() {
        return Some("many of its rows lack an end".into());
    }
    None
}

/// What a cell looks like, if not like a name.
fn other_kind(cell: &str, is_sure: bool) -> Option<&'static str> {
    if cell.is_empty() {
        return None;
    }
    if is_time(cell) {
        return Some("a time");
    }
    if let Ok(number) = decimal(cell.trim_end_matches('%')).parse::<f64>() {
        // `1e05` may be a short address, and `nan` a name.
        let is_decimal = without_zero_fraction(cell).contains(['.', ',', '%']);
        return (!is_sure && (number < 0.0 || is_decimal)).then_some("a measurement");
    }
    let is_unpaired = |open, close| cell.matches(open).count() != cell.matches(close).count();
    if is_unpaired('(', ')') || is_unpaired('[', ']') || cell.contains(['=', '{', '}']) {
        return Some("code");
    }
    if is_sure {
        return None;
    }
    if cell.contains([';', '<', '>', '"', '$', '\\', '`', '*', '\t'])
        || cell.starts_with('-')
        || !cell.contains(char::is_alphanumeric)
    {
        return Some("code");
    }
    let is_long = cell.len() > LONGEST_NAME || cell.split_whitespace().count() > MOST_WORDS;
    is_long.then_some("prose")
}

/// Whether it starts with a date, or is a time of day. Hardware addresses have more parts.
fn is_time(cell: &str) -> bool {
    let start = cell.trim_start_matches('[').split([' ', 'T']).next();
    let start = start.unwrap_or_default().trim_end_matches([']', 'Z']);
    let digits_between = |text: &str, marks: &[char]| -> Vec<usize> {
        let mut lengths = Vec::new();
        for part in text.splitn(4, marks) {
            if !part.bytes().all(|byte| byte.is_ascii_digit()) {
                return Vec::new();
            }
            lengths.push(part.len());
        }
        lengths
    };
    let date = digits_between(start, &['-', '/', '.']);
    let to_the_second = start.split(['.', ',']).next().unwrap_or_default();
    let clock = digits_between(to_the_second, &[':']);
    matches!(date[..], [4, 1..=2, 1..=2] | [1..=2, 1..=2, 4])
        || matches!(clock[..], [1..=2, 2] | [1..=2, 2, 2])
}

/// The heading above an end, if it says that the column holds something else.
fn other_heading(layout: &Layout, sample: &[Row]) -> Option<String> {
    for end in layout.ends {
        let name = match (layout.table.headings.get(end), sample) {
            (Some(heading), _) => heading.name.clone(),
            // A header above words passes for a link. But a node may well be called `x`.
            (None, [first, below @ ..]) if first.cell(end).len() > 1 => {
                let holds_it = |row: &Row| row.cells.iter().any(|cell| cell == first.cell(end));
                if below.iter().any(holds_it) {
                    continue;
                }
                Heading::parse(first.cell(end)).name
            }
            _ => continue,
        };
        if is_listed(&name, OTHER_HEADINGS) {
            return Some(name);
        }
    }
    None
}

/// For a table without a header.
fn odd_rows(sample: &[Row]) -> Option<&'static str> {
    if is_uneven(sample) {
        return Some("its rows differ in length");
    }
    let first = sample.first()?;
    let most_columns = if sample.len() == 1 {
        MOST_COLUMNS_ALONE
    } else {
        MOST_COLUMNS
    };
    if figures(first).count() > sample.len().max(most_columns) {
        return Some("it has more columns than rows");
    }
    // Data frames write ids as `1.0` too, but then in both columns.
    let has_point = |row: &Row, end| without_zero_fraction(row.cell(end)) != row.cell(end);
    let is_mixed = |row: &Row| has_point(row, 0) != has_point(row, 1);
    if sample.len() >= FEW_LINKS && sample.iter().all(is_mixed) {
        return Some("one of its columns has decimals, as times and coordinates do");
    }
    None
}

/// The cells before NetworkX's attributes, which have any number of spaces.
fn figures(row: &Row) -> impl Iterator<Item = &String> {
    row.cells.iter().take_while(|cell| !cell.starts_with('{'))
}

/// A link may lack its last figure. A row that lists all of a node's neighbours is no link.
fn is_uneven(sample: &[Row]) -> bool {
    let mut widths = Vec::new();
    let mut names = HashSet::new();
    let mut further_cells = Vec::new();
    for row in sample {
        widths.push(figures(row).count());
        names.extend(figures(row).take(2));
        further_cells.extend(figures(row).skip(2));
    }
    widths.sort_unstable();
    let odd_rows = widths.len() / ROWS_FOR_AN_ODD_ONE;
    match widths[odd_rows..widths.len() - odd_rows] {
        [least, .., most] if most == least + 1 => {
            least > 1 && further_cells.iter().all(|cell| names.contains(cell))
        }
        [least, .., most] => most != least,
        _ => false,
    }
}
