//! The meshviewer.json of Freifunk maps: one link record for each pair of interfaces, with both
//! ends' qualities.

use super::json_graph::{JsonLink, declare_nodes};
use super::survey::{Repeats, Survey, Way};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.repeats = Repeats::Parallel;
    let root = Json::document(text).object()?;
    declare_nodes(&root, &["node_id"], survey)?;
    let Some(links) = root.get("links") else {
        return Err(ReadError::new("it has no list of `links`"));
    };
    links.each(|link| {
        let link = JsonLink::parse(link)?;
        let [from, to] = link.end_ids()?;
        survey.link([&from, &to], Way::Both, link.facts(&[])?)
    })
}
