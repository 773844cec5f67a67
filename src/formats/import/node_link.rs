//! Node-link JSON: a list of nodes, and a list of links that name them by id or by position.

use super::facts::Figure;
use super::json_graph::{JsonLink, declare_nodes, node_id};
use super::survey::{Repeats, Survey, Way};
use super::words::{is_true, without_zero_fraction};
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};
use crate::model::limits;

const LINK_KEYS: [&str; 2] = ["links", "edges"];
const ID_KEYS: [&str; 4] = ["id", "node_id", "key", "name"];
const MOST_LATITUDE: f64 = 90.0;
const MOST_LONGITUDE: f64 = 180.0;

/// The object that has the links, and those links.
pub struct Graph<'a> {
    object: Object<'a>,
    links: Json<'a>,
}

impl<'a> Graph<'a> {
    /// It is the root, or an object just inside it.
    pub fn find(root: Object<'a>) -> Result<Option<Self>> {
        let mut object = root;
        if object.first_of(&LINK_KEYS).is_none()
            && let Some(inner) = object.first_of(&["batadv", "graph"])
            && inner.is_object()
        {
            object = inner.object()?;
        }
        let links = object.first_of(&LINK_KEYS);
        Ok(links.map(|links| Self { object, links }))
    }
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.links_declare_nodes = true;
    let root = Json::document(text).object()?;
    // The graph.json of older Freifunk maps, whose `tq` is the inverse of today's.
    let is_old_map = root.has("batadv");
    let Some(graph) = Graph::find(root)? else {
        return Err(ReadError::new("it has no list of `links` or `edges`"));
    };
    let listed = declare_nodes(&graph.object, &ID_KEYS, survey)?;
    let by_position = ends_are_positions(&graph, listed.len(), survey);
    if by_position {
        survey.note("Links name their ends by position in the list of nodes.");
    }
    let positions: &[usize] = if by_position { &listed } else { &[] };
    let usual_way = stated_way(&graph.object).unwrap_or(Way::Both);

    let mut is_from_meshviewer = false;
    graph.links.each(|link| {
        let link = JsonLink::parse(link)?;
        let mut facts = link.facts(&["directed"])?;
        let mut way = stated_way(&link.attributes).unwrap_or(usual_way);
        if is_old_map {
            facts.etx = facts.take_figure(Figure::Tq(0)).filter(|&tq| tq > 0.0);
            way = Way::Seen;
        }
        is_from_meshviewer |= link.attributes.has("source_tq");
        let from = site_of_end(link.ends[0], positions, survey)?;
        let to = site_of_end(link.ends[1], positions, survey)?;
        survey.join([from, to], way, facts)
    })?;
    let is_multigraph = graph
        .object
        .text("multigraph")
        .is_some_and(|is| is_true(&is));
    if is_from_meshviewer || is_old_map || is_multigraph {
        survey.repeats = Repeats::Parallel;
    }
    if is_from_meshviewer {
        read_latitude_first(survey);
    }
    Ok(())
}

/// What the `directed` of a graph or link says, if it has one.
fn stated_way(object: &Object) -> Option<Way> {
    let directed = object.text("directed")?;
    Some(Way::of(is_true(&directed)))
}

/// `positions` has the site at each position of the list of nodes. It is empty if ends are ids.
fn site_of_end(end: Json, positions: &[usize], survey: &mut Survey) -> Result<usize> {
    if let Some(position) = position(end)
        && let Some(&site) = positions.get(position)
    {
        return Ok(site);
    }
    let id = node_id(end)?;
    for spelling in [&id, without_zero_fraction(&id)] {
        if let Some(site) = survey.find(spelling) {
            return Ok(site);
        }
    }
    survey.site(&id)
}

fn position(end: Json) -> Option<usize> {
    without_zero_fraction(end.raw()).parse().ok()
}

/// Whether every end is a position in the list of nodes, and they cannot all be ids.
fn ends_are_positions(graph: &Graph, node_count: usize, survey: &Survey) -> bool {
    // NetworkX wrote `graph` as a list in the years when it wrote positions.
    let is_old_networkx = graph.object.get("graph").is_some_and(Json::is_list);
    let mut may_be_ids = !is_old_networkx;
    let mut link_count = 0;
    let walk = graph.links.each(|link| {
        link_count += 1;
        if link_count > limits::LINKS {
            return Err(ReadError::seen_enough());
        }
        for end in JsonLink::parse(link)?.ends {
            let is_position = position(end).is_some_and(|position| position < node_count);
            if !is_position {
                return Err(ReadError::seen_enough());
            }
            may_be_ids &= survey.find(&node_id(end)?).is_some();
        }
        Ok(())
    });
    let all_are_positions = walk.is_ok();
    all_are_positions && !may_be_ids
}

/// meshnet-lab turns meshviewer files into this format with the latitude as `x`, and the longitude
/// as `y`.
fn read_latitude_first(survey: &mut Survey) {
    let may_be_degrees = survey
        .sites
        .iter()
        .filter_map(|site| site.facts.on_plane())
        .all(|at| at.x.abs() <= MOST_LATITUDE && at.y.abs() <= MOST_LONGITUDE);
    if !may_be_degrees {
        return;
    }
    for site in &mut survey.sites {
        if site.facts.on_globe().is_none() {
            site.facts.latitude = site.facts.x;
            site.facts.longitude = site.facts.y;
        }
    }
}
