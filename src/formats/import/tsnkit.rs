//! TSNKit's two tables: directed links with rates, and periodic streams in bytes and nanoseconds.

use super::facts::{LinkFacts, LinkKey};
use super::measures::Amount;
use super::request::{Batches, Request, Route, Traffic};
use super::survey::{Survey, Way};
use super::table::{Row, Table};
use super::traffic_columns::RATE_HEADINGS;
use super::words::without_zero_fraction;
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::{Rational, Units};

const STREAM_COLUMNS: [&str; 5] = ["src", "dst", "size", "period", "deadline"];
const ID_HEADINGS: &[&str] = &["stream", "id"];
const NANOSECONDS_A_SECOND: u32 = 1_000_000_000;

pub fn is_topology(text: &str) -> bool {
    Table::find_with(text, link_column).is_some()
}

/// The column `link`, if it holds pairs.
fn link_column(table: &Table) -> Option<usize> {
    let column = table.column(&["link"])?;
    let sample = table.sample();
    if !sample.first()?.cell(column).starts_with(['(', '[']) {
        return None;
    }
    Some(column)
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let Some((table, link_column)) = Table::find_with(text, link_column) else {
        return Err(ReadError::new(
            "it has no column `link` of pairs such as \"(0, 1)\"",
        ));
    };
    let rate_column = table.column(&["rate"]);
    // TSNKit's other columns have no meaning here, but one that a user added may.
    let mut further_keys = Vec::new();
    for (column, heading) in table.headings.iter().enumerate() {
        if column == link_column || Some(column) == rate_column {
            continue;
        }
        match LinkKey::with_unit(&heading.name, heading.unit.clone()) {
            Some(key) => further_keys.push((column, key)),
            None => survey.not_read(&heading.name),
        }
    }
    let mut slowest: Option<Rational> = None;
    table.each(|row| {
        let ends = link_ends(row.cell(link_column))?;
        let mut facts = LinkFacts::default();
        if let Some(column) = rate_column {
            // In bits a nanosecond.
            let gigabits = positive(&table, row, column)?;
            let capacity = Amount::rate(&gigabits.literal(), "Gbit/s", "rate")?;
            facts.capacity = Some(capacity.into());
            if slowest.as_ref().is_none_or(|slowest| gigabits < *slowest) {
                slowest = Some(gigabits);
            }
        }
        for (column, key) in &further_keys {
            facts.learn(key, &table.amount(row.cell(*column))?)?;
        }
        survey.link(ends, Way::One, facts)
    })?;
    // Deadlines are often below the usual slot. This one holds a packet on every link.
    survey.slot = slowest.map(seconds_a_packet);
    if table.column(&["t_proc", "t_prop"]).is_some() {
        survey.note("Processing and propagation times are not read: leave room in the deadlines.");
    }
    Ok(())
}

fn link_ends(cell: &str) -> Result<[&str; 2]> {
    let [from, to] = members(cell)[..] else {
        return Err(ReadError::new(format!(
            "`{}` is not a link such as \"(0, 1)\"",
            shortened(cell)
        )));
    };
    Ok([from, to])
}

/// The time that the usual packet takes at this many Gbit/s, rounded up to a nanosecond.
fn seconds_a_packet(gigabits: Rational) -> Rational {
    let nanoseconds = (Units::usual_packet() / gigabits).ceil();
    nanoseconds / Rational::from(NANOSECONDS_A_SECOND)
}

/// The table of streams, unless it is a spreadsheet of flows with the same headings.
pub fn streams(text: &str) -> Option<Table<'_>> {
    let (table, [_, listeners, size, ..]) = Table::find_with(text, stream_columns)?;
    if table.column(RATE_HEADINGS).is_some() || table.column(&["packets", "burst"]).is_some() {
        return None;
    }
    let sample = table.sample();
    let first = sample.first()?;
    let has_list = first.cell(listeners).starts_with('[');
    // A spreadsheet's sizes have to say whether they are bits or bytes.
    let has_bare_size =
        table.headings[size].unit.is_empty() && first.cell(size).parse::<Rational>().is_ok();
    if has_list || has_bare_size {
        Some(table)
    } else {
        None
    }
}

/// Where the table has each of [`STREAM_COLUMNS`], if it has them all.
fn stream_columns(table: &Table) -> Option<[usize; 5]> {
    let mut columns = [0; STREAM_COLUMNS.len()];
    for (column, name) in columns.iter_mut().zip(STREAM_COLUMNS) {
        *column = table.column(&[name])?;
    }
    Some(columns)
}

/// Whether [`requests`] reads this column of a table of streams.
pub fn reads(table: &Table, column: usize) -> bool {
    table.column(ID_HEADINGS) == Some(column)
        || stream_columns(table).is_some_and(|columns| columns.contains(&column))
}

/// A flow for each listener of the row's stream. The table is one that [`streams`] found.
pub fn requests<'r>(table: &Table, row: &'r Row) -> Result<Vec<Request<'r>>> {
    let [talker, listeners, size, period, deadline] = stream_columns(table).unwrap_or_default();
    let cell = |column| table.amount(row.cell(column));
    let unit = |column: usize, usual| match table.headings[column].unit.as_str() {
        "" => usual,
        stated => stated,
    };
    let traffic = Traffic::Periodic(Batches {
        size: Some(Amount::size(&cell(size)?, unit(size, "B"), "size")?),
        period: Amount::duration(&cell(period)?, unit(period, "ns"), "period")?,
        packets: None,
        rate: None,
    });
    let deadline = Amount::duration(&cell(deadline)?, unit(deadline, "ns"), "deadline")?;
    let id_column = table.column(ID_HEADINGS);
    let stream = id_column.map(|column| without_zero_fraction(row.cell(column)));
    let listeners = members(row.cell(listeners));

    let mut requests = Vec::new();
    for &listener in &listeners {
        let name = match stream {
            Some(stream) if listeners.len() == 1 => Some(format!("stream-{stream}")),
            Some(stream) => Some(format!("stream-{stream}-to-{listener}")),
            None => None,
        };
        requests.push(Request {
            name,
            route: Route::Between([row.cell(talker), listener]),
            traffic: traffic.clone(),
            burst: None,
            deadline: deadline.clone(),
            priority: 0,
        });
    }
    Ok(requests)
}

/// The items of `(0, 1)` or `[7]`.
fn members(cell: &str) -> Vec<&str> {
    cell.trim_matches(['(', ')', '[', ']'])
        .split(',')
        .map(|item| without_zero_fraction(item.trim()))
        .collect()
}

fn positive(table: &Table, row: &Row, column: usize) -> Result<Rational> {
    let cell = row.cell(column);
    match table.amount(cell)?.parse::<Rational>() {
        Ok(number) if number.is_positive() => Ok(number),
        _ => Err(ReadError::new(format!(
            "{} `{}` is not a positive number",
            table.headings[column].name,
            shortened(cell)
        ))),
    }
}
