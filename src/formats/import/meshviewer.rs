//! The meshviewer.json of Freifunk maps: one link record for each pair of interfaces, with both
//! ends' qualities.

use super::node_link::{id, link_facts, link_parts, nodes};
use super::survey::{Survey, Way};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let root = Json::document(text).object()?;
    nodes(&root, &["node_id"], survey)?;
    root.get("links")
        .ok_or_else(|| ReadError::new("it has no list of `links`"))?
        .each(|link| {
            let ([from, to], attributes) = link_parts(link)?;
            survey.link([&id(from)?, &id(to)?], Way::Both, link_facts(&attributes)?)
        })
}
