//! k7 traces: a line of JSON, then a delivery ratio for each sender, receiver, channel and time.

use std::collections::BTreeMap;

use super::facts::{LinkFacts, LinkKey};
use super::survey::{Survey, Way};
use super::table::{Row, Table, decimal};
use super::words::without_zero_fraction;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;
use crate::model::limits;
use crate::model::text::count;

pub fn is_trace(text: &str) -> bool {
    let second_line = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .nth(1)
        .unwrap_or_default();
    let is_more_json = second_line.contains([':', '{']);
    !is_more_json && Table::find_with(second_line, Columns::of).is_some()
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let Some((table, columns)) = Table::find_with(text, Columns::of) else {
        return Err(ReadError::new(
            "it has no header with `src`, `dst` and `pdr`",
        ));
    };
    survey.name = location(text);
    let mut trace = Trace::default();
    table.each(|row| trace.add(row, &columns, survey))?;

    survey.note(&format!(
        "Quality is the mean delivery ratio over all times and channels, from {}.",
        count(trace.full_rows, "row")
    ));
    if trace.partial_rows > 0 {
        survey.note(&format!(
            "Dropped {} without a sender, receiver or ratio.",
            count(trace.partial_rows, "row")
        ));
    }
    for (ends, ratios) in trace.by_ends {
        let mean = ratios.sum / ratios.count as f64;
        let facts = LinkFacts {
            shares: [Some(mean as f32), None],
            ..LinkFacts::default()
        };
        survey.join(ends, Way::One, facts)?;
    }
    Ok(())
}

/// Where the first line says that the trace was taken.
fn location(text: &str) -> Option<String> {
    let first_line = text.trim_start().lines().next()?;
    let about = Json::part(text, first_line).object().ok()?;
    let location = about.text("location")?;
    if location.is_empty() {
        return None;
    }
    Some(location.into_owned())
}

struct Columns {
    sender: usize,
    receiver: usize,
    ratio: usize,
}

impl Columns {
    fn of(table: &Table) -> Option<Self> {
        Some(Self {
            sender: table.column(&["src"])?,
            receiver: table.column(&["dst"])?,
            ratio: table.column(&["pdr"])?,
        })
    }
}

/// The rows so far, summed up.
#[derive(Default)]
struct Trace {
    /// By the sites of sender and receiver.
    by_ends: BTreeMap<[usize; 2], Ratios>,
    full_rows: usize,
    partial_rows: usize,
}

/// The delivery ratios of one direction of a link.
#[derive(Default)]
struct Ratios {
    sum: f64,
    count: usize,
}

impl Trace {
    fn add(&mut self, row: &Row, columns: &Columns, survey: &mut Survey) -> Result<()> {
        let mut facts = LinkFacts::default();
        facts.learn(&LinkKey::Share(0), &decimal(row.cell(columns.ratio)))?;
        let sender = without_zero_fraction(row.cell(columns.sender));
        let receiver = without_zero_fraction(row.cell(columns.receiver));
        let ratio = match facts.shares[0] {
            Some(ratio) if !sender.is_empty() && !receiver.is_empty() => ratio,
            _ => {
                self.partial_rows += 1;
                return Ok(());
            }
        };

        let ends = [survey.site(sender)?, survey.site(receiver)?];
        let ratios = self.by_ends.entry(ends).or_default();
        ratios.sum += f64::from(ratio);
        ratios.count += 1;
        self.full_rows += 1;
        if self.by_ends.len() > limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        Ok(())
    }
}
