//! What the columns of a table say of each link.

use std::borrow::Cow;

use super::dictionary;
use crate::formats::error::Result;
use crate::formats::import::facts::{LinkFacts, LinkKey, State};
use crate::formats::import::survey::Way;
use crate::formats::import::table::{Row, Table, decimal};
use crate::formats::import::words::{is_blank, is_one_of, is_true};

/// Where a table has what, apart from the ends.
pub struct Columns {
    attributes: Vec<Attribute>,
    pub unread: Vec<String>,
    /// The first column after the ends, if NetworkX's attributes may start there.
    braces: Option<usize>,
    directed: Option<usize>,
    /// Gephi writes the direction under `Type`.
    kind: Option<usize>,
}

struct Attribute {
    column: usize,
    key: LinkKey,
}

impl Columns {
    pub fn new(table: &Table, ends: [usize; 2]) -> Self {
        let mut columns = Self {
            attributes: Vec::new(),
            unread: Vec::new(),
            braces: table
                .headings
                .is_empty()
                .then_some(ends[0].max(ends[1]) + 1),
            directed: table.column(&["directed"]),
            kind: table.column(&["type"]),
        };
        let sample = table.sample();
        let widths = sample.iter().map(|row| {
            let cells = row.cells.iter();
            cells.take_while(|cell| !cell.starts_with('{')).count()
        });
        let width = widths.max().unwrap_or(0).max(table.headings.len());
        for column in 0..width {
            if ends.contains(&column) || columns.directed == Some(column) {
                continue;
            }
            let (name, key) = match table.headings.get(column) {
                Some(heading) if !heading.name.is_empty() => (
                    heading.written.clone(),
                    LinkKey::with_unit(&heading.name, heading.unit.clone()),
                ),
                _ => (
                    format!("column {}", column + 1),
                    holds_states(&sample, column).then_some(LinkKey::Status),
                ),
            };
            match key.filter(|key| fits(table, key, &sample, column)) {
                Some(key) if !columns.has_measure(&key) => {
                    columns.attributes.push(Attribute { column, key });
                }
                _ => columns.unread.push(name),
            }
        }
        columns
    }

    fn has_measure(&self, key: &LinkKey) -> bool {
        key.is_measure() && self.attributes.iter().any(|known| known.key == *key)
    }

    pub fn facts(&self, table: &Table, row: &Row) -> Result<LinkFacts> {
        let mut facts = LinkFacts::default();
        for Attribute { column, key } in &self.attributes {
            facts.learn(key, &value(table, key, row.cell(*column))?)?;
        }
        if self
            .braces
            .is_some_and(|column| row.cell(column).starts_with('{'))
        {
            let mut taken = Vec::new();
            for (name, value) in dictionary::entries(table.written(row))? {
                facts.learn_once(name, LinkKey::of_attribute(name), value, &mut taken)?;
            }
        }
        Ok(facts)
    }

    pub fn way(&self, row: &Row) -> Way {
        let directed = self.directed.map_or("", |column| row.cell(column));
        let kind = self.kind.map_or("", |column| row.cell(column));
        if is_true(directed) || is_one_of(kind, &["directed"]) {
            Way::One
        } else {
            Way::Seen
        }
    }
}

/// The cell with its number in plain form.
fn value<'c>(table: &Table, key: &LinkKey, cell: &'c str) -> Result<Cow<'c, str>> {
    match key {
        LinkKey::Capacity(_)
        | LinkKey::Speed(_)
        | LinkKey::BitRate(_)
        | LinkKey::ReverseSpeed(_) => table.amount(cell),
        LinkKey::Sent | LinkKey::Received | LinkKey::Lost => Ok(table.count(cell)),
        _ => Ok(decimal(cell)),
    }
}

/// Whether the column holds what its heading suggests. If it does, a cell that does not is an
/// error, and else the whole column stays unread.
fn fits(table: &Table, key: &LinkKey, sample: &[Row], column: usize) -> bool {
    let mut filled = filled_cells(sample, column).peekable();
    let can_be_read = |cell| {
        let value = value(table, key, cell);
        value.is_err() || value.is_ok_and(|value| LinkFacts::default().learn(key, &value).is_ok())
    };
    !key.is_ambiguous() || filled.peek().is_none() || filled.any(can_be_read)
}

fn filled_cells(sample: &[Row], column: usize) -> impl Iterator<Item = &str> {
    let cells = sample.iter().map(move |row| row.cell(column));
    cells.filter(|cell| !is_blank(cell))
}

/// Whether a column without a heading has only words such as `up` and `down`.
fn holds_states(sample: &[Row], column: usize) -> bool {
    let is_state = |cell: &str| {
        cell.starts_with(char::is_alphabetic) && State::of_word(cell) != State::Unknown
    };
    let mut filled = filled_cells(sample, column).peekable();
    filled.peek().is_some() && filled.all(is_state)
}
