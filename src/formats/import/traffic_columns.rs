//! The columns of a spreadsheet that say what each flow brings.

use super::measures::Amount;
use super::request::{Batches, Traffic};
use super::table::{Row, Table};
use crate::config::{Measure, shortened};
use crate::formats::error::{ReadError, Result};

// What the columns may be called, the likeliest first.
pub const RATE_HEADINGS: &[&str] = &[
    "rate",
    "bitrate",
    "bit_rate",
    "data_rate",
    "bandwidth",
    "throughput",
];
const PERIOD_HEADINGS: &[&str] = &["period", "interval", "cycle_time"];
const PACKETS_HEADINGS: &[&str] = &["packets", "packets_per_period"];
const SIZE_HEADINGS: &[&str] = &["size", "packet_size", "frame_size", "message_size"];
const BURST_HEADINGS: &[&str] = &["burst", "burst_size"];
/// Last words of a heading that are its unit, as in `size_bytes`.
const AMOUNT_SUFFIXES: [&str; 3] = ["bytes", "bits", "packets"];

struct Column {
    index: usize,
    /// For cells that have none. It may be empty.
    unit: String,
}

impl Column {
    fn find(table: &Table, names: &[&str]) -> Option<Self> {
        if let Some(index) = table.column(names) {
            let unit = table.headings[index].unit.clone();
            return Some(Self { index, unit });
        }
        for (index, heading) in table.headings.iter().enumerate() {
            if let Some((name, unit)) = heading.name.rsplit_once('_')
                && names.contains(&name)
                && AMOUNT_SUFFIXES.contains(&unit)
                && heading.unit.is_empty()
            {
                let unit = unit.to_owned();
                return Some(Self { index, unit });
            }
        }
        None
    }
}

pub struct TrafficColumns {
    rate: Option<Column>,
    period: Option<Column>,
    packets: Option<Column>,
    size: Option<Column>,
    burst: Option<Column>,
}

impl TrafficColumns {
    /// `None` if the header has neither a rate nor a period.
    pub fn of(table: &Table) -> Option<Self> {
        let columns = Self {
            rate: Column::find(table, RATE_HEADINGS),
            period: Column::find(table, PERIOD_HEADINGS),
            packets: Column::find(table, PACKETS_HEADINGS),
            size: Column::find(table, SIZE_HEADINGS),
            burst: Column::find(table, BURST_HEADINGS),
        };
        if columns.rate.is_none() && columns.period.is_none() {
            return None;
        }
        Some(columns)
    }

    pub fn reads(&self, index: usize) -> bool {
        let all = [
            &self.rate,
            &self.period,
            &self.packets,
            &self.size,
            &self.burst,
        ];
        all.into_iter()
            .flatten()
            .any(|column| column.index == index)
    }

    pub fn traffic(&self, table: &Table, row: &Row) -> Result<Traffic> {
        let rate = amount(table, row, &self.rate, "rate", Measure::Rate)?;
        let Some(period) = amount(table, row, &self.period, "period", Measure::Duration)? else {
            return match rate {
                Some(rate) => Ok(Traffic::Steady(rate)),
                None => Err(ReadError::new("this flow needs a `rate` or a `period`")),
            };
        };
        let size = match filled(row, &self.size) {
            Some((cell, unit)) => Some(Amount::size(&table.amount(cell)?, unit, "size")?),
            None => None,
        };
        let packets = amount(table, row, &self.packets, "packets", Measure::Batch)?;
        if size.is_some() && packets.as_ref().is_some_and(Amount::needs_units) {
            let (cell, _) = filled(row, &self.packets).unwrap_or_default();
            return Err(ReadError::new(format!(
                "packets `{}` is a size, and so is `size`: write how many of that size come",
                shortened(cell)
            )));
        }
        Ok(Traffic::Periodic(Batches {
            period,
            packets,
            size,
            rate,
        }))
    }

    pub fn burst(&self, table: &Table, row: &Row) -> Result<Option<Amount>> {
        amount(table, row, &self.burst, "burst", Measure::Burst)
    }

    /// What the user should know of how the row is read, as the end of a sentence about flows.
    pub fn caveat(&self, row: &Row) -> Option<&'static str> {
        let has = |column| filled(row, column).is_some();
        if has(&self.rate) && has(&self.period) {
            return Some(
                "with both a rate and a period, a batch is what the rate brings in a period, or \
                 its own size if that is more",
            );
        }
        if has(&self.rate) && (has(&self.packets) || has(&self.size)) {
            return Some("with a rate and no period, `packets` and `size` are not read");
        }
        None
    }
}

/// The cell and its column's unit, if the sheet has the column and the row has something in it.
fn filled<'a>(row: &'a Row, column: &'a Option<Column>) -> Option<(&'a str, &'a str)> {
    let column = column.as_ref()?;
    match row.cell(column.index) {
        "" => None,
        cell => Some((cell, &column.unit)),
    }
}

fn amount(
    table: &Table,
    row: &Row,
    column: &Option<Column>,
    what: &str,
    measure: Measure,
) -> Result<Option<Amount>> {
    let Some((cell, unit)) = filled(row, column) else {
        return Ok(None);
    };
    Amount::new(&table.amount(cell)?, unit, what, measure).map(Some)
}
