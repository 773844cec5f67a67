//! From a drawing's edges to links.

use super::drawing::{Dialect, Drawing};
use super::edges::Edge;
use super::labels;
use super::nodes::Marks;
use crate::formats::error::Result;
use crate::formats::import::addresses::is_address;
use crate::formats::import::facts::{LinkFacts, LinkKey};
use crate::formats::import::survey::{Repeats, Survey, Way};
use crate::formats::import::words::is_one_of;
use crate::model::text::count;

/// Graphviz's own attributes that say something of a link.
const DRAWN: &[&str] = &["label", "dir", "style", "key"];

/// Whether an edge's attribute of this name is worth keeping.
pub fn is_read(name: &str) -> bool {
    is_one_of(name, DRAWN) || LinkKey::of_attribute(name).is_some()
}

/// `text` is the file, for the lines of errors.
pub fn record(drawing: Drawing, text: &str, survey: &mut Survey) -> Result<()> {
    let dialect = drawing.dialect(survey);
    match dialect {
        Dialect::Plain => {}
        Dialect::Routers => survey.note("Labels are read as the ETX of olsrd or batman-adv."),
        Dialect::Zigbee => {
            survey.note("Labels are read as the LQI of a Zigbee map.");
            // A device has one radio.
            survey.repeats = Repeats::Samples;
        }
    }
    for (router, cluster) in drawing.routers() {
        if dialect == Dialect::Routers || is_address(&survey.sites[router].id) {
            for &address in &cluster.borrow().members {
                survey.add_address(router, address);
            }
        }
    }

    let mut invisible = 0_usize;
    for edge in drawing.edges.all {
        if edge.attributes.has_style(&["invis", "invisible"]) {
            invisible += 1;
        } else {
            record_edge(&edge, dialect, &drawing.marks, survey)
                .map_err(|error| error.at_part(text, edge.place))?;
        }
    }
    if invisible > 0 {
        let edges = count(invisible, "invisible edge");
        survey.note(&format!("Dropped {edges}, there only for the layout."));
    }
    Ok(())
}

fn record_edge(edge: &Edge, dialect: Dialect, marks: &[Marks], survey: &mut Survey) -> Result<()> {
    let mut facts = LinkFacts::default();
    for (name, value) in edge.attributes.iter() {
        if !is_one_of(name, DRAWN) {
            facts.learn_named(name, value)?;
        }
    }
    let (ends, drawn) = as_drawn(edge);
    let label = edge.attributes.get("label");
    let mut way = labels::learn(label, dialect, drawn, &mut facts, survey)?;

    if dialect == Dialect::Routers && edge.attributes.has_style(&["dashed"]) {
        // olsrd's neighbour that is not symmetric. Its label of 0 measures nothing.
        facts.is_heard_one_way = true;
        facts.is_dead = false;
    } else if !is_one_of(edge.attributes.get("style"), &["", "solid"]) {
        facts.not_read("style");
    }
    // An end device reports no neighbours, so its parent's arrow is all that there can be.
    if dialect == Dialect::Zigbee && way == Way::One && marks[ends[0]].is_dashed {
        way = Way::Seen;
    }
    survey.join(ends, way, facts)
}

/// The ends in the arrow's order. Graphviz obeys `dir` in any graph, and ignores other values.
fn as_drawn(edge: &Edge) -> ([usize; 2], Way) {
    let [tail, head] = edge.ends;
    match edge.attributes.get("dir") {
        "forward" => ([tail, head], Way::One),
        "back" => ([head, tail], Way::One),
        "both" | "none" => ([tail, head], Way::Both),
        _ => ([tail, head], Way::of(edge.is_directed)),
    }
}
