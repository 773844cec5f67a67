//! The tables of olsrd's txtinfo plugin. Their columns differ between versions.

use std::net::IpAddr;

use super::report::{self, Listing, Report};
use crate::formats::error::{ReadError, Result};
use crate::formats::import::words::is_one_of;

/// A version and HTTP's headers may come before the first table.
const LINES_LOOKED_AT: usize = 50;
const TABLES: [&str; 6] = ["Links", "Neighbors", "Topology", "HNA", "MID", "Routes"];
const MOST_COLUMNS: usize = 20;

pub fn is_report(text: &str) -> bool {
    let mut titles = text.lines().take(LINES_LOOKED_AT).filter_map(title);
    titles.any(|title| TABLES.contains(&title))
}

fn title(line: &str) -> Option<&str> {
    Some(line.trim().strip_prefix("Table:")?.trim())
}

pub fn read(text: &str, report: &mut Report) -> Result<()> {
    let mut table = "";
    let mut headings = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        if let Some(title) = title(line) {
            table = title;
            headings.clear();
        } else if headings.is_empty() {
            // Without these words each heading is one word, so tabs may have become spaces.
            let is_heading = |word: &&str| !is_one_of(word, &["ip", "hop"]);
            headings.extend(words(line).filter(is_heading).take(MOST_COLUMNS));
        } else {
            let read = match table {
                "Topology" => read_link(Listing::Topology, &headings, line, report),
                "Links" => read_link(Listing::Links, &headings, line, report),
                "MID" => read_aliases(line, report),
                "HNA" => {
                    report.subnets += 1;
                    Ok(())
                }
                _ => Ok(()),
            };
            read.map_err(|error| error.at_part(text, line))?;
        }
    }
    Ok(())
}

/// Some versions write `LQ/NLQ`, and some join aliases with `;`.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split(|c: char| c.is_whitespace() || "/;".contains(c));
    parts.filter(|word| !word.is_empty())
}

fn read_link(listing: Listing, headings: &[&str], line: &str, report: &mut Report) -> Result<()> {
    let cells: Vec<&str> = words(line).take(MOST_COLUMNS).collect();
    let cell = |names: &[&str]| match headings.iter().position(|own| is_one_of(own, names)) {
        Some(column) => cells.get(column).copied().ok_or_else(|| {
            ReadError::new("this row has fewer cells than its header: the report may be cut short")
        }),
        None => Ok(""),
    };
    let from = cell(&["last", "local", "source"])?;
    let to = cell(&["dest.", "dest", "destination", "remote"])?;
    if from.is_empty() || to.is_empty() {
        return Err(ReadError::new("this table's header does not name two ends"));
    }
    let cost = cell(&["cost", "etx", "linkcost"])?;
    let mut facts = report::facts(cell(&["lq", "linkquality"])?, cell(&["nlq", "ilq"])?, cost)?;
    // Old versions write this for a link that is broken.
    facts.is_dead |= cost.parse() == Ok(0.0);
    report.link(listing, [from, to], facts)
}

fn read_aliases(line: &str, report: &mut Report) -> Result<()> {
    let mut addresses = words(line);
    let main = addresses.next().unwrap_or_default();
    for alias in addresses {
        // It may end in the time for which it holds, as in `10.0.0.2:281.500`.
        let address = match alias.rsplit_once(':') {
            Some((address, time)) if time.contains('.') && alias.parse::<IpAddr>().is_err() => {
                address
            }
            _ => alias,
        };
        report.alias(main, address)?;
    }
    Ok(())
}
