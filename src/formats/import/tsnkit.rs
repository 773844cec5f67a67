//! TSNKit's two tables: directed links with rates, and periodic streams in bytes and nanoseconds.

use super::facts::LinkFacts;
use super::flows::{Request, Trip};
use super::measures::Amount;
use super::survey::{Survey, Way, without_zero_fraction};
use super::table::{Row, Table};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::{Rational, Units};

const STREAM_COLUMNS: [&str; 5] = ["src", "dst", "size", "period", "deadline"];

pub fn is_topology(text: &str) -> bool {
    topology(text).is_some()
}

fn topology(text: &str) -> Option<Table<'_>> {
    let has_pairs = |table: &Table, link| {
        table
            .sample()
            .first()
            .is_some_and(|row| row.cell(link).starts_with(['(', '[']))
    };
    Table::find(text, |table| {
        table
            .column(&["link"])
            .is_some_and(|link| has_pairs(table, link))
    })
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let table = topology(text)
        .ok_or_else(|| ReadError::new("it has no column `link` of pairs such as \"(0, 1)\""))?;
    let (link, rate) = (
        table.column(&["link"]).unwrap_or_default(),
        table.column(&["rate"]),
    );
    let mut slowest = None::<Rational>;
    table.each(|row| {
        let [from, to] = members(row.cell(link))[..] else {
            return Err(ReadError::new(format!(
                "`{}` is not a link such as \"(0, 1)\"",
                shortened(row.cell(link))
            )));
        };
        let mut facts = LinkFacts::default();
        if let Some(rate) = rate {
            let mut gigabits = positive(&table, row, rate)?;
            if matches!(gigabits.to_u64(), Some(10 | 100 | 1000)) {
                survey.note(
                    "Rates of 10, 100 and 1000 are read as 100, 10 and 1 Mbit/s, as TSNKit 0.3 \
                     reads them.",
                );
                gigabits = Rational::ONE / gigabits;
            }
            facts.capacity = Some(Amount::rate(&gigabits.literal(), "Gbit/s", "rate")?.into());
            slowest = slowest.take().into_iter().chain([gigabits]).min();
        }
        survey.link([from, to], Way::One, facts)
    })?;
    // Deadlines are often below the usual slot. This one holds a packet on every link.
    survey.slot = slowest
        .map(|gigabits| (Units::usual_packet() / gigabits).ceil() / Rational::from(1_000_000_000));
    survey.note("Queues, and processing and propagation times, are not read.");
    Ok(())
}

pub fn streams(text: &str) -> Option<Table<'_>> {
    Table::find(text, |table| {
        STREAM_COLUMNS
            .iter()
            .all(|name| table.column(&[name]).is_some())
    })
}

/// A flow for each listener of the row's stream, at the stream's mean rate.
pub fn requests<'r>(table: &Table, row: &'r Row) -> Result<Vec<Request<'r>>> {
    let [talker, listeners, size, period, deadline] =
        STREAM_COLUMNS.map(|name| table.column(&[name]).unwrap_or_default());
    let gigabits = positive(table, row, size)? * Rational::from(8) / positive(table, row, period)?;
    let rate = Amount::rate(&gigabits.to_string(), "Gbit/s", "rate")?;
    let deadline = Amount::duration(&table.amount(row.cell(deadline))?, "ns", "deadline")?;
    let stream = table
        .column(&["stream", "id"])
        .map(|column| without_zero_fraction(row.cell(column)));
    let listeners = members(row.cell(listeners));
    let request = |listener: &&'r str| Request {
        name: stream.map(|stream| match listeners.len() {
            1 => format!("stream-{stream}"),
            _ => format!("stream-{stream}-to-{listener}"),
        }),
        trip: Trip::Between([row.cell(talker), listener]),
        rate: rate.clone(),
        deadline: deadline.clone(),
        priority: 0,
    };
    Ok(listeners.iter().map(request).collect())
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
    table
        .amount(cell)?
        .parse()
        .ok()
        .filter(Rational::is_positive)
        .ok_or_else(|| {
            ReadError::new(format!(
                "{} `{}` is not a positive number",
                table.headings[column].0,
                shortened(cell)
            ))
        })
}
