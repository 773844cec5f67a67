//! k7 traces: a line of JSON, then a delivery ratio for each sender, receiver, channel and time.

use std::collections::BTreeMap;

use super::facts::{LinkFacts, LinkKey};
use super::survey::{Survey, Way, without_zero_fraction};
use super::table::{Table, decimal};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;
use crate::model::limits;
use crate::model::text::count;

const COLUMNS: [&str; 3] = ["src", "dst", "pdr"];

pub fn is_trace(text: &str) -> bool {
    let second_line = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .nth(1)
        .unwrap_or_default();
    !second_line.contains([':', '{']) && table(second_line).is_some()
}

fn table(text: &str) -> Option<Table<'_>> {
    Table::find(text, |table| {
        COLUMNS.iter().all(|name| table.column(&[name]).is_some())
    })
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let table = table(text)
        .ok_or_else(|| ReadError::new("it has no header with `src`, `dst` and `pdr`"))?;
    let [from, to, ratio] = COLUMNS.map(|name| table.column(&[name]).unwrap_or_default());
    let about = Json::part(text, text.trim_start().lines().next().unwrap_or_default())
        .object()
        .unwrap_or_default();
    survey.name = about
        .text("location")
        .filter(|name| !name.is_empty())
        .map(String::from);

    let (mut sums, mut rows, mut partial) =
        (BTreeMap::<[usize; 2], (f64, f64)>::new(), 0usize, 0usize);
    table.each(|row| {
        let mut facts = LinkFacts::default();
        facts.learn(&LinkKey::Share(0), &decimal(row.cell(ratio)))?;
        let ids = [from, to].map(|end| without_zero_fraction(row.cell(end)));
        let Some(share) = facts.shares[0].filter(|_| !ids.contains(&"")) else {
            partial += 1;
            return Ok(());
        };
        let (sum, samples) = sums
            .entry([survey.site(ids[0])?, survey.site(ids[1])?])
            .or_default();
        (*sum, *samples, rows) = (*sum + f64::from(share), *samples + 1.0, rows + 1);
        if sums.len() > limits::LINKS {
            Err(ReadError::over_limit(limits::LINKS, "links"))
        } else {
            Ok(())
        }
    })?;
    survey.note(&format!(
        "Quality is the mean delivery ratio over all times and channels, from {}.",
        count(rows, "row")
    ));
    if partial > 0 {
        survey.note(&format!(
            "Dropped {} without a sender, receiver or ratio.",
            count(partial, "row")
        ));
    }
    sums.into_iter().try_for_each(|(ends, (sum, samples))| {
        survey.join(
            ends,
            Way::One,
            LinkFacts {
                shares: [Some((sum / samples) as f32), None],
                ..LinkFacts::default()
            },
        )
    })
}
