//! The JSON of batadv-vis: one document (`-f jsondoc`), or an object on each line (`-f json`).
//! Clients are not read.

use super::facts::{LinkFacts, LinkKey, NodeFacts};
use super::survey::{Survey, Way};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};

/// A longer first line is a whole document.
const LONGEST_LINE: usize = 1000;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    if !is_line_by_line(text) {
        let routers = Json::document(text).object()?.get("vis");
        return routers
            .ok_or_else(|| ReadError::new("it has no list `vis`"))?
            .each(|entry| router(&entry.object()?, survey));
    }
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let read = Json::part(text, line)
            .object()
            .and_then(|entry| single_line(&entry, survey));
        read.map_err(|error| error.at_part(text, line))?;
    }
    Ok(())
}

pub fn is_line_by_line(text: &str) -> bool {
    let first = text
        .trim_start()
        .lines()
        .next()
        .filter(|line| line.len() < LONGEST_LINE)
        .unwrap_or_default();
    Json::document(first)
        .object()
        .is_ok_and(|entry| entry.first_of(&["primary", "router"]).is_some())
}

fn router(entry: &Object, survey: &mut Survey) -> Result<()> {
    let primary = address(entry, "primary")?;
    let router = survey.declare(&primary, NodeFacts::default())?;
    if let Some(secondaries) = entry.get("secondary") {
        secondaries.each(|secondary| {
            let secondary = survey.site(&secondary.text().unwrap_or_default().to_lowercase())?;
            survey.add_address(router, secondary);
            Ok(())
        })?;
    }
    let neighbours = entry.first_of(&["neighbors", "neighbours"]);
    neighbours.map_or(Ok(()), |neighbours| {
        neighbours.each(|link| neighbour(&primary, &link.object()?, survey))
    })
}

fn single_line(entry: &Object, survey: &mut Survey) -> Result<()> {
    if entry.get("primary").is_some() {
        router(entry, survey)?;
    } else if entry.get("secondary").is_some() {
        let (router, secondary) = (
            survey.site(&address(entry, "of")?)?,
            survey.site(&address(entry, "secondary")?)?,
        );
        survey.add_address(router, secondary);
    } else if entry.get("neighbor").is_some() {
        neighbour(&address(entry, "router")?, entry, survey)?;
    }
    Ok(())
}

fn neighbour(router: &str, link: &Object, survey: &mut Survey) -> Result<()> {
    let mut facts = LinkFacts::default();
    // The metric is 255 / TQ, which runs like ETX.
    facts.learn(
        &LinkKey::Etx,
        &link
            .text("metric")
            .or_else(|| link.text("label"))
            .unwrap_or_default(),
    )?;
    survey.link([router, &address(link, "neighbor")?], Way::Seen, facts)
}

fn address(object: &Object, key: &str) -> Result<String> {
    Ok(object
        .text(key)
        .ok_or_else(|| ReadError::new(format!("this entry has no `{key}`")))?
        .to_lowercase())
}
