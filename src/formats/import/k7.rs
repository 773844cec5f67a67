//! k7 traces: a line of JSON, then a delivery ratio for each sender, receiver, channel and time.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::facts::{LinkFacts, LinkKey};
use super::settings::Settings;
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

pub fn read(text: &str, settings: &Settings, survey: &mut Survey) -> Result<()> {
    let Some((table, columns)) = Table::find_with(text, Columns::of) else {
        return Err(ReadError::new(
            "it has no header with `src`, `dst` and `pdr`",
        ));
    };
    survey.name = location(text);
    let mut trace = Trace::default();
    // The radios hop over all channels, so a pdr must count those on which nothing was heard.
    if settings.has_cells() {
        trace.channels = channels(text).unwrap_or_default();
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
    let heard_shares = trace
        .by_ends
        .values()
        .map(|ratios| trace.heard_share(ratios));
    let partly_heard = heard_shares.filter(|&share| share < 1.0).count();
    if partly_heard > 0 {
        survey.note(&format!(
            "For {}, some channels have no row, and count as 0.",
            count(partly_heard, "direction")
        ));
    }
    for (&ends, ratios) in &trace.by_ends {
        let mean = ratios.sum / ratios.count as f64 * trace.heard_share(ratios);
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

/// The channels that the first line lists, each with an index of its own.
fn channels(text: &str) -> Option<HashMap<String, usize>> {
    let first_line = text.trim_start().lines().next()?;
    let about = Json::part(text, first_line).object().ok()?;
    let mut indices = HashMap::new();
    for channel in about
        .get("channels")?
        .items(limits::FRAME, "channels")
        .ok()?
    {
        let name = without_zero_fraction(&channel.text()?).to_owned();
        let unused = indices.len();
        indices.entry(name).or_insert(unused);
    }
    Some(indices)
}

struct Columns {
    sender: usize,
    receiver: usize,
    ratio: usize,
    channel: Option<usize>,
}

impl Columns {
    fn of(table: &Table) -> Option<Self> {
        Some(Self {
            sender: table.column(&["src"])?,
            receiver: table.column(&["dst"])?,
            ratio: table.column(&["pdr"])?,
            channel: table.column(&["channel"]),
        })
    }
}

/// The rows so far, summed up.
#[derive(Default)]
struct Trace {
    /// By the sites of sender and receiver.
    by_ends: BTreeMap<[usize; 2], Ratios>,
    /// Empty if channels without rows are not to count.
    channels: HashMap<String, usize>,
    full_rows: usize,
    partial_rows: usize,
}

/// The delivery ratios of one direction of a link.
#[derive(Default)]
struct Ratios {
    sum: f64,
    count: usize,
    /// Indices of the channels that have a row.
    heard_on: HashSet<usize>,
    /// A row names none of the listed channels, and so stands for all.
    is_heard_on_all: bool,
}

impl Trace {
    /// The share of the channels on which a direction was heard.
    fn heard_share(&self, ratios: &Ratios) -> f64 {
        if ratios.is_heard_on_all {
            return 1.0;
        }
        ratios.heard_on.len() as f64 / self.channels.len() as f64
    }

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
        let channel = columns
            .channel
            .map_or("", |column| without_zero_fraction(row.cell(column)));
        if let Some(&index) = self.channels.get(channel) {
            ratios.heard_on.insert(index);
        } else {
            ratios.is_heard_on_all = true;
        }
        self.full_rows += 1;
        if self.by_ends.len() > limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        Ok(())
    }
}
