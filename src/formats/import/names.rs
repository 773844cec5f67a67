//! The name and position of each node that is kept.

use std::collections::{HashMap, HashSet};

use super::survey::Site;
use crate::model::Node;
use crate::model::text::count;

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
    nodes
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
