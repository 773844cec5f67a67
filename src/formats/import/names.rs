//! The name, number and position of each node that is kept.

use std::collections::{HashMap, HashSet};

use super::survey::Site;
use crate::config::shortened;
use crate::model::Node;
use crate::model::text::{count, list};

const NAMES_SHOWN: usize = 3;

/// Each node goes by its label or else its id, and by both where labels repeat.
pub fn nodes(sites: &[&Site], notes: &mut Vec<String>) -> Vec<Node> {
    // Degrees and a drawing's coordinates cannot share a map.
    let is_on_globe = sites.iter().any(|site| site.facts.on_globe().is_some());
    if is_on_globe {
        notes.push("Positions are in degrees: x is the longitude, and y the latitude.".into());
    }

    let mut namer = Namer::new(sites);
    let mut nodes = Vec::with_capacity(sites.len());
    for site in sites {
        let position = if is_on_globe {
            site.facts.on_globe()
        } else {
            site.facts.on_plane()
        };
        nodes.push(Node {
            name: namer.name(site),
            position,
            id: None,
        });
    }
    if !namer.made_up.is_empty() {
        let renamed = count(namer.made_up.len(), "node");
        notes.push(format!(
            "Added the id to the name of {renamed}, since names repeat."
        ));
    }
    number_nodes(&mut nodes, sites, notes);
    notes.extend(note_on_case(&nodes));
    nodes
}

/// Gives each node its id in the source, if that is a number.
fn number_nodes(nodes: &mut [Node], sites: &[&Site], notes: &mut Vec<String>) {
    let mut numbered = 0_usize;
    for (node, site) in nodes.iter_mut().zip(sites) {
        // Only the plain spelling, since `7` and `007` are two nodes.
        if let Ok(id) = site.id.parse::<u32>()
            && id.to_string() == site.id
        {
            node.id = Some(id);
            numbered += 1;
        }
    }
    if numbered > 0 {
        let nodes = count(numbered, "node");
        notes.push(format!("The `id` of {nodes} is the source's number."));
    }
}

/// Such names are often one node, typed in two ways.
fn note_on_case(nodes: &[Node]) -> Option<String> {
    let mut first_spellings = HashMap::new();
    let mut alike = Vec::new();
    for Node { name, .. } in nodes {
        let first = *first_spellings.entry(name.to_lowercase()).or_insert(name);
        if first != name {
            alike.push(format!(
                "`{}` beside `{}`",
                shortened(first),
                shortened(name)
            ));
        }
    }
    if alike.is_empty() {
        return None;
    }
    Some(format!(
        "Names that differ only in case are kept as different nodes: {}.",
        list(alike, NAMES_SHOWN)
    ))
}

/// Gives each site a name that no other has.
struct Namer<'s> {
    /// How many sites would like each name.
    wishes: HashMap<&'s str, usize>,
    made_up: HashSet<String>,
}

impl<'s> Namer<'s> {
    fn new(sites: &[&'s Site]) -> Self {
        let mut wishes = HashMap::new();
        for site in sites {
            *wishes.entry(wished_name(site)).or_default() += 1;
        }
        Self {
            wishes,
            made_up: HashSet::new(),
        }
    }

    fn name(&mut self, site: &Site) -> String {
        let wish = wished_name(site);
        if self.wishes[wish] == 1 || wish == site.id {
            return wish.to_owned();
        }
        let mut name = format!("{wish}-{}", site.id);
        while self.wishes.contains_key(name.as_str()) || self.made_up.contains(&name) {
            name.push('_');
        }
        self.made_up.insert(name.clone());
        name
    }
}

fn wished_name(site: &Site) -> &str {
    site.facts.label.as_deref().unwrap_or(&site.id)
}
