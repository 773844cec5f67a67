//! A table with a link in each row, with or without a header.

use super::facts::{LinkFacts, LinkKey};
use super::layout::Layout;
use super::survey::{Survey, Way};
use super::table::{Row, Table, decimal};
use super::words::{is_one_of, is_true, without_zero_fraction};
use crate::formats::error::{ReadError, Result};

pub fn is_table(text: &str) -> bool {
    Layout::guess(text).is_some()
}

/// `chosen` is the user's choice of the two columns, by heading or by number.
pub fn read(text: &str, chosen: Option<&[String; 2]>, survey: &mut Survey) -> Result<()> {
    let Layout { table, ends } = layout(text, chosen)?;
    let [from, to] = ends.map(|end| end + 1);
    if table.headings.is_empty() {
        survey.note(&format!(
            "There is no header: columns {from} and {to} are read as the ends, and no other. See \
             --ends."
        ));
    } else {
        survey.note(&format!("Columns {from} and {to} are read as the ends."));
    }
    let columns = Columns::new(&table, ends);
    for (column, heading) in table.headings.iter().enumerate() {
        if !ends.contains(&column) && LinkKey::named(&heading.name).is_none() {
            survey.not_read(&heading.name);
        }
    }
    // Beside `1.5`, the id `1.0` is not just another way to write `1`.
    let ids_are_whole = !has_fractional_ids(&table, ends);

    table.each(|row| {
        let mut ids = ends.map(|end| row.cell(end));
        if ids_are_whole {
            ids = ids.map(without_zero_fraction);
        }
        if ids.contains(&"") {
            return Err(ReadError::new(format!(
                "this row lacks an end, in column {from} or {to}"
            )));
        }
        survey.link(ids, columns.way(row), columns.facts(&table, row)?)
    })
}

fn layout<'a>(text: &'a str, chosen: Option<&[String; 2]>) -> Result<Layout<'a>> {
    match chosen {
        Some(chosen) => Layout::chosen(text, chosen)
            .ok_or_else(|| ReadError::new("it has no such columns as --ends names")),
        None => Layout::guess(text).ok_or_else(|| {
            ReadError::new("it is not a table of links: name the two columns with --ends")
        }),
    }
}

fn has_fractional_ids(table: &Table, ends: [usize; 2]) -> bool {
    let has_fraction = |id: &str| id.parse::<f64>().is_ok_and(|number| number.fract() != 0.0);
    let sample = table.sample();
    sample
        .iter()
        .any(|row| ends.iter().any(|&end| has_fraction(row.cell(end))))
}

/// Where a table has what, apart from the ends.
struct Columns {
    attributes: Vec<Attribute>,
    directed: Option<usize>,
    /// Gephi writes the direction under `Type`.
    kind: Option<usize>,
}

struct Attribute {
    column: usize,
    key: LinkKey,
}

impl Columns {
    fn new(table: &Table, ends: [usize; 2]) -> Self {
        let mut attributes = Vec::new();
        for (column, heading) in table.headings.iter().enumerate() {
            if !ends.contains(&column)
                && let Some(key) = LinkKey::with_unit(&heading.name, heading.unit.clone())
            {
                attributes.push(Attribute { column, key });
            }
        }
        Self {
            attributes,
            directed: table.column(&["directed"]),
            kind: table.column(&["type"]),
        }
    }

    fn facts(&self, table: &Table, row: &Row) -> Result<LinkFacts> {
        let mut facts = LinkFacts::default();
        for Attribute { column, key } in &self.attributes {
            let cell = row.cell(*column);
            let value = match key {
                LinkKey::Capacity(_) | LinkKey::Speed(_) => table.amount(cell)?,
                _ => decimal(cell),
            };
            facts.learn(key, &value)?;
        }
        Ok(facts)
    }

    fn way(&self, row: &Row) -> Way {
        let directed = self.directed.map_or("", |column| row.cell(column));
        let kind = self.kind.map_or("", |column| row.cell(column));
        if is_true(directed) || is_one_of(kind, &["directed"]) {
            Way::One
        } else {
            Way::Seen
        }
    }
}
