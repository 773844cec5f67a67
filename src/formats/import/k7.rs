//! k7 traces: a line of JSON, then a delivery ratio for each sender, receiver, channel and time.

use std::collections::{BTreeMap, HashSet};

use super::facts::{LinkFacts, LinkKey};
use super::measures::{Mean, Sum};
use super::settings::Settings;
use super::survey::{Survey, Way};
use super::table::{Row, Table, decimal};
use super::words::{is_blank, tag, without_zero_fraction};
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

pub fn read(text: &str, settings: &Settings, survey: &mut Survey) -> Result<()> {
    let Some((table, mut columns)) = Table::find_with(text, Columns::of) else {
        return Err(ReadError::new(
            "it has no header with `src`, `dst` and `pdr`",
        ));
    };
    survey.name = location(text);
    let mut trace = Trace {
        channels: channels(text).unwrap_or_default(),
        ..Trace::default()
    };
    // The delivery ratio says more than the signal, unless the user asks for a least one.
    if settings.min_signal.is_none() {
        columns.signal = None;
    }
    for (column, heading) in table.headings.iter().enumerate() {
        if !columns.reads(column) {
            survey.not_read(&heading.written);
        }
    }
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
    // The radios hop over all channels, so the mean must count those on which nothing was heard.
    let channels = trace.channels.len();
    let is_partly_heard = |direction: &&Direction| direction.ratio.silent_channels(channels) > 0;
    let partly_heard = trace.by_ends.values().filter(is_partly_heard).count();
    if partly_heard > 0 {
        survey.note(&format!(
            "For {}, some channels have no row, and count as 0.",
            count(partly_heard, "direction")
        ));
    }
    for (&ends, direction) in &trace.by_ends {
        let facts = LinkFacts {
            shares: [direction.ratio.over(channels), None],
            signal: direction.signal.mean().map(|dbm| dbm as f32),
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

/// The channels that the first line lists.
fn channels(text: &str) -> Option<HashSet<u64>> {
    let first_line = text.trim_start().lines().next()?;
    let about = Json::part(text, first_line).object().ok()?;
    let listed = about.get("channels")?.items(limits::FRAME, "channels");
    let mut channels = HashSet::new();
    for channel in listed.ok()? {
        channels.insert(tag(&without_zero_fraction(&channel.text()?)));
    }
    Some(channels)
}

struct Columns {
    sender: usize,
    receiver: usize,
    ratio: usize,
    channel: Option<usize>,
    signal: Option<usize>,
}

impl Columns {
    fn of(table: &Table) -> Option<Self> {
        Some(Self {
            sender: table.column(&["src"])?,
            receiver: table.column(&["dst"])?,
            ratio: table.column(&["pdr"])?,
            channel: table.column(&["channel", "channels"]),
            signal: table.column(&["mean_rssi", "rssi"]),
        })
    }

    fn reads(&self, column: usize) -> bool {
        [self.sender, self.receiver, self.ratio].contains(&column)
            || [self.channel, self.signal].contains(&Some(column))
    }
}

/// The rows so far, summed up.
#[derive(Default)]
struct Trace {
    /// By the sites of sender and receiver.
    by_ends: BTreeMap<[usize; 2], Direction>,
    /// Those of the first line, and any other that a row names.
    channels: HashSet<u64>,
    full_rows: usize,
    partial_rows: usize,
}

#[derive(Default)]
struct Direction {
    ratio: Mean,
    signal: Sum,
}

impl Trace {
    fn add(&mut self, row: &Row, columns: &Columns, survey: &mut Survey) -> Result<()> {
        let mut facts = LinkFacts::default();
        facts.learn(&LinkKey::Share(0), &decimal(row.cell(columns.ratio)))?;
        if let Some(column) = columns.signal {
            facts.learn(&LinkKey::Signal, &decimal(row.cell(column)))?;
        }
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
        let direction = self.by_ends.entry(ends).or_default();
        if let Some(signal) = facts.signal {
            direction.signal.add(signal);
        }
        // Older traces have a list, such as `[11;12]`.
        let cell = columns.channel.map_or("", |column| row.cell(column));
        for name in cell.trim_matches(['[', ']']).split(';').map(str::trim) {
            let channel = (!is_blank(name)).then(|| tag(&without_zero_fraction(name)));
            direction.ratio.add(ratio, channel);
            self.channels.extend(channel);
        }
        self.full_rows += 1;
        if self.by_ends.len() > limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        if self.channels.len() > limits::FRAME {
            return Err(ReadError::over_limit(limits::FRAME, "channels"));
        }
        Ok(())
    }
}
