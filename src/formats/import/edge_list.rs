//! A table with a link in each row, with or without a header.

use super::facts::{LinkFacts, LinkKey, is_one_of, is_true};
use super::measures::{heading, is_blank};
use super::survey::{Survey, Way, without_zero_fraction};
use super::table::{Row, SEPARATORS, Table, decimal};
use crate::formats::error::{ReadError, Result};

/// What the two ends are called, each alone or with one of `NODE_WORDS`.
const END_WORDS: [&[&str]; 2] = [
    &[
        "source", "src", "from", "tx", "sender", "origin", "start", "local", "parent",
    ],
    &[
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
    ],
];
const NODE_WORDS: [&str; 14] = [
    "node", "id", "nodeid", "name", "router", "site", "host", "station", "device", "radio",
    "vertex", "endpoint", "ip", "mac",
];

struct Layout<'a> {
    table: Table<'a>,
    ends: [usize; 2],
}

pub fn is_table(text: &str) -> bool {
    layout(text).is_some()
}

/// `chosen` is the user's choice of the two columns, by heading or by number.
pub fn read(text: &str, chosen: Option<&[String; 2]>, survey: &mut Survey) -> Result<()> {
    let Layout { table, ends } = match chosen {
        Some(chosen) => chosen_layout(text, chosen)
            .ok_or_else(|| ReadError::new("it has no such columns as --ends names")),
        None => layout(text).ok_or_else(|| {
            ReadError::new("it is not a table of links: name the two columns with --ends")
        }),
    }?;
    let [from, to] = ends.map(|end| end + 1);
    survey.note(&match &table.headings[..] {
        [] => format!(
            "There is no header: columns {from} and {to} are read as the ends, and no other. See \
             --ends."
        ),
        _ => format!("Columns {from} and {to} are read as the ends."),
    });
    let keys = table
        .headings
        .iter()
        .enumerate()
        .filter(|(column, _)| !ends.contains(column));
    let keys: Vec<(usize, LinkKey)> = keys
        .filter_map(|(column, (name, unit))| {
            Some((column, LinkKey::with_unit(name, unit.clone())?))
        })
        .collect();
    let (directed, kind) = (table.column(&["directed"]), table.column(&["type"]));
    let has_fraction = |id: &str| id.parse::<f64>().is_ok_and(|number| number.fract() != 0.0);
    let ids_are_whole = !table
        .sample()
        .iter()
        .any(|row| ends.iter().any(|&end| has_fraction(row.cell(end))));

    table.each(|row| {
        let ids = ends.map(|end| {
            if ids_are_whole {
                without_zero_fraction(row.cell(end))
            } else {
                row.cell(end)
            }
        });
        if ids.contains(&"") {
            return Err(ReadError::new(format!(
                "this row lacks an end, in column {from} or {to}"
            )));
        }
        let mut facts = LinkFacts::default();
        for (column, key) in &keys {
            let is_amount = matches!(key, LinkKey::Capacity(_) | LinkKey::Speed(_));
            facts.learn(
                key,
                &if is_amount {
                    table.amount(row.cell(*column))?
                } else {
                    decimal(row.cell(*column))
                },
            )?;
        }
        // Gephi writes the direction under `Type`.
        let is_one_way = directed.is_some_and(|column| is_true(row.cell(column)))
            || kind.is_some_and(|column| is_one_of(row.cell(column), &["directed"]));
        survey.link(ids, if is_one_way { Way::One } else { Way::Seen }, facts)
    })
}

fn layout(text: &str) -> Option<Layout<'_>> {
    let Some(table) = Table::find(text, |table| headed_ends(table).is_some()) else {
        return bare_layout(text);
    };
    Some(Layout {
        ends: headed_ends(&table)?,
        table,
    })
}

fn chosen_layout<'a>(text: &'a str, chosen: &[String; 2]) -> Option<Layout<'a>> {
    if let [Ok(from @ 1..), Ok(to @ 1..)] = chosen.each_ref().map(|column| column.parse::<usize>())
    {
        return Some(Layout {
            ends: [from - 1, to - 1],
            ..layout(text)?
        });
    }
    let [from, to] = chosen.each_ref().map(|name| heading(name).0);
    let ends = |table: &Table| Some([table.column(&[&from])?, table.column(&[&to])?]);
    let table = Table::find(text, |table| ends(table).is_some())?;
    Some(Layout {
        ends: ends(&table)?,
        table,
    })
}

/// The columns that the header names as the two ends. Flows have them too.
pub fn named_ends(table: &Table) -> Option<[usize; 2]> {
    let column = |words: &[&str]| {
        let is_end = |name: &str, word: &str| {
            let rest = name
                .strip_prefix(word)
                .or_else(|| name.strip_suffix(word))
                .map(|rest| rest.replace('_', ""));
            rest.is_some_and(|rest| NODE_WORDS.contains(&rest.as_str()))
        };
        let qualified = |word: &&str| {
            table
                .headings
                .iter()
                .position(|(name, _)| is_end(name, word))
        };
        words
            .iter()
            .find_map(|word| table.column(&[word]).or_else(|| qualified(word)))
    };
    Some([column(END_WORDS[0])?, column(END_WORDS[1])?])
}

/// The ends, if the table's first row is a header indeed, and no title or link.
fn headed_ends(table: &Table) -> Option<[usize; 2]> {
    let lettered = || {
        let stems = NODE_WORDS
            .iter()
            .chain(&["end"])
            .flat_map(|word| [word.to_string(), format!("{word}_")]);
        let pairs = stems.flat_map(|stem| {
            [["1", "2"], ["a", "b"]].map(|marks| marks.map(|mark| format!("{stem}{mark}")))
        });
        let mut pairs = pairs.chain([["u".into(), "v".into()]]);
        pairs.find_map(|[from, to]: [String; 2]| {
            Some([table.column(&[&from])?, table.column(&[&to])?])
        })
    };
    let (ends, may_be_names) = named_ends(table)
        .map(|ends| (ends, false))
        .or_else(|| Some((lettered()?, true)))?;
    let sample = table.sample();
    // `node1,node2` is a link if `node2` or `node3` comes up below it.
    let stem = |name: &str| name[..name.len() - 1].to_owned();
    let comes_up = |cell: &str| {
        let (cell, names) = (heading(cell).0, ends.map(|end| &table.headings[end].0));
        let is_alike = |name: &String| name.len() > 1 && cell.starts_with(&stem(name));
        names
            .iter()
            .any(|&name| *name == cell || may_be_names && is_alike(name))
    };
    let is_link = sample
        .iter()
        .any(|row| ends.iter().any(|&end| comes_up(row.cell(end))));
    let has_ends = sample
        .first()
        .is_none_or(|row| ends.iter().any(|&end| !row.cell(end).is_empty()));
    // With spaces, a sentence such as `links from here to there` would pass.
    let is_sentence = table.separator == b' '
        && sample
            .first()
            .is_some_and(|row| row.cells.len() != table.headings.len());
    (has_ends && !is_link && !is_sentence).then_some(ends)
}

/// A table whose header, if it has one, does not say which columns are the ends.
fn bare_layout(text: &str) -> Option<Layout<'_>> {
    let candidates = SEPARATORS.map(|separator| Table::without_header(text, separator));
    let fitting = |table: &Table| {
        table
            .sample()
            .iter()
            .filter(|row| could_be_link(row, table.separator))
            .count()
    };
    let mut table = candidates.into_iter().rev().max_by_key(fitting)?;
    let sample = table.sample();
    let (titles, rows) = sample.split_at(
        sample
            .iter()
            .position(|row| could_be_link(row, table.separator))?,
    );
    if 2 * fitting(&table) < sample.len() {
        return None;
    }
    table = match titles.last() {
        _ if starts_with_header(rows) => table.under(&rows[0]),
        Some(title) => table.after(title),
        None => table,
    };
    let is_numbered = table.headings.len() > 2
        && ["", "id", "no", "index"].contains(&table.headings[0].0.as_str());
    let ends = if is_numbered { [1, 2] } else { [0, 1] };
    let is_attribute = |end: usize| {
        table
            .headings
            .get(end)
            .is_some_and(|(name, _)| LinkKey::named(name).is_some())
    };
    (!ends.into_iter().any(is_attribute)).then_some(Layout { ends, table })
}

/// Whether the first row has words above columns of numbers, and none of its cells comes up again.
fn starts_with_header(rows: &[Row]) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    let is_heading = |column: usize| {
        let mut cells = below
            .iter()
            .map(|row| row.cell(column))
            .filter(|cell| !is_blank(cell))
            .peekable();
        let is_word = !is_blank(first.cell(column)) && !is_number(first.cell(column));
        is_word && cells.peek().is_some() && cells.all(is_number)
            || LinkKey::named(first.cell(column)).is_some_and(|key| key != LinkKey::IsTunnel)
    };
    let comes_up =
        |cell: &String| !cell.is_empty() && below.iter().any(|row| row.cells.contains(cell));
    (is_heading(0) && is_heading(1) || (2..first.cells.len()).any(is_heading))
        && !first.cells.iter().take(2).any(comes_up)
}

/// Any text splits at its spaces, so there only numbers, or NetworkX's `{...}`, may follow the
/// ends.
fn could_be_link(row: &Row, separator: u8) -> bool {
    let mut further = row
        .cells
        .iter()
        .skip(2)
        .take_while(|cell| !cell.starts_with('{'));
    let is_text = |cell: &String| !cell.contains(|c: char| c.is_control());
    let first = row.cell(0);
    let is_yaml = first == "-"
        || first.starts_with("- ")
        || first.contains(": ")
        || first.ends_with(':') && !first.ends_with("::");
    row.cells.len() >= 2
        && !is_yaml
        && row.cells.iter().all(is_text)
        && (separator != b' ' || further.all(|cell| is_number(cell)))
}

fn is_number(cell: &str) -> bool {
    decimal(cell).parse::<f64>().is_ok()
}
