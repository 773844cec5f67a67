//! A table with a link in each row, with or without a header.

mod columns;
mod dictionary;

use self::columns::Columns;
use super::layout::Layout;
use super::survey::Survey;
use super::table::Table;
use super::words::without_zero_fraction;
use crate::formats::error::{ReadError, Result};

/// `chosen` is the user's choice of the two columns, by heading or by number.
pub fn read(text: &str, chosen: Option<&[String; 2]>, survey: &mut Survey) -> Result<()> {
    let Layout { table, ends } = layout(text, chosen)?;
    let [from, to] = ends.map(|end| end + 1);
    if table.headings.is_empty() {
        survey.note(&format!(
            "There is no header: columns {from} and {to} are read as the ends. See --ends."
        ));
    } else {
        survey.note(&format!("Columns {from} and {to} are read as the ends."));
    }
    let columns = Columns::new(&table, ends);
    for name in &columns.unread {
        survey.not_read(name);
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
    })?;
    survey.may_list_directions = true;
    Ok(())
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
