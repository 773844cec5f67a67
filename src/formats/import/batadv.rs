//! The JSON of batadv-vis: one document (`-f jsondoc`), or an object on each line (`-f json`).
//! Clients are not read.

use super::facts::{LinkFacts, LinkKey, NodeFacts};
use super::survey::{Repeats, Survey, Way};
use super::words::is_one_of;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Member, Object};

/// A longer first line is a whole document.
const LONGEST_LINE: usize = 1000;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.repeats = Repeats::Parallel;
    if is_line_by_line(text) {
        read_lines(text, survey)
    } else {
        read_document(text, survey)
    }
}

pub fn is_line_by_line(text: &str) -> bool {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    if first_line.len() >= LONGEST_LINE {
        return false;
    }
    let Ok(entry) = Json::document(first_line).object() else {
        return false;
    };
    entry.has("primary") || entry.has("router")
}

fn read_document(text: &str, survey: &mut Survey) -> Result<()> {
    let root = Json::document(text).object()?;
    let Some(routers) = root.get("vis") else {
        return Err(ReadError::new("it has no list `vis`"));
    };
    routers.each(|entry| read_router(&entry.object()?, survey))
}

fn read_lines(text: &str, survey: &mut Survey) -> Result<()> {
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        read_line(Json::part(text, line), survey).map_err(|error| error.at_part(text, line))?;
    }
    Ok(())
}

fn read_line(line: Json, survey: &mut Survey) -> Result<()> {
    let entry = line.object()?;
    if entry.has("primary") {
        read_router(&entry, survey)?;
    } else if entry.has("secondary") {
        let router = survey.site(&address(&entry, "of")?)?;
        let secondary = survey.site(&address(&entry, "secondary")?)?;
        survey.add_address(router, secondary);
    } else if entry.has("neighbor") {
        read_link(&address(&entry, "router")?, &entry, survey)?;
    }
    Ok(())
}

fn read_router(entry: &Object, survey: &mut Survey) -> Result<()> {
    let primary = address(entry, "primary")?;
    let router = survey.declare(&primary, NodeFacts::default())?;
    if let Some(secondaries) = entry.get("secondary") {
        secondaries.each(|secondary| {
            let address = secondary.text().unwrap_or_default().to_lowercase();
            let site = survey.site(&address)?;
            survey.add_address(router, site);
            Ok(())
        })?;
    }
    if let Some(neighbours) = entry.first_of(&["neighbors", "neighbours"]) {
        neighbours.each(|link| read_link(&primary, &link.object()?, survey))?;
    }
    Ok(())
}

fn read_link(router: &str, link: &Object, survey: &mut Survey) -> Result<()> {
    let mut facts = LinkFacts::default();
    for Member { key, value } in &link.members {
        if !is_one_of(key, &["router", "neighbor", "metric", "label"]) {
            facts.learn_named(key, &value.text().unwrap_or_default())?;
        }
    }
    if let Some(metric) = link.text("metric").or_else(|| link.text("label")) {
        // The metric is 255 / TQ, which runs like ETX.
        facts.learn(&LinkKey::Etx, &metric)?;
    }
    let neighbour = address(link, "neighbor")?;
    survey.link([router, &neighbour], Way::Seen, facts)
}

/// The hardware address under `key`, in lower case.
fn address(entry: &Object, key: &str) -> Result<String> {
    match entry.text(key) {
        Some(address) => Ok(address.to_lowercase()),
        None => Err(ReadError::new(format!("this entry has no `{key}`"))),
    }
}
