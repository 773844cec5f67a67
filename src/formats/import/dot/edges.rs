//! What an edge's attributes mean, and the labels of olsrd and batadv-vis among them.

use crate::config::shortened;
use crate::formats::error::Result;
use crate::formats::import::addresses::is_address;
use crate::formats::import::facts::{LinkFacts, LinkKey, Role};
use crate::formats::import::survey::{Survey, Way};
use crate::formats::import::words::is_one_of;

/// What `edge [...]` has set, and then an edge's own attributes.
#[derive(Clone, Default)]
pub struct EdgeStyle {
    /// The graph has the name that olsrd gives it.
    is_olsr: bool,
    facts: LinkFacts,
    label: String,
    direction: Direction,
}

/// Where the arrowheads of a directed edge are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Direction {
    #[default]
    Forward,
    Back,
    Both,
}

impl EdgeStyle {
    pub fn new(is_olsr: bool) -> Self {
        Self {
            is_olsr,
            ..Self::default()
        }
    }

    /// Records an edge of this style between two sites.
    pub fn add(
        &self,
        [from, to]: [usize; 2],
        is_directed: bool,
        survey: &mut Survey,
    ) -> Result<()> {
        let is_reversed = is_directed && self.direction == Direction::Back;
        let ends = if is_reversed { [to, from] } else { [from, to] };
        let mut way = Way::of(is_directed && self.direction != Direction::Both);
        let mut facts = self.facts.clone();

        let label = self.label.trim();
        let is_number = label.parse::<f32>().is_ok_and(|number| number >= 0.0);
        let is_routing_table =
            self.is_olsr || ends.iter().all(|&end| is_address(&survey.sites[end].id));
        if is_one_of(label, &["HNA"]) {
            // olsrd's "host and network association".
            facts.leads_to = Role::Subnet;
        } else if is_routing_table && is_one_of(label, &["TT"]) {
            // batman-adv's "translation table".
            facts.leads_to = Role::Client;
        } else if is_one_of(label, &["INFINITE"]) || (is_routing_table && is_number) {
            facts.learn(&LinkKey::Etx, label)?;
            // A router's arrow says who measured the link, not that it works only one way.
            if way == Way::One {
                way = Way::Seen;
            }
        } else if is_number {
            facts.has_cost = true;
        }
        survey.join(ends, way, facts)
    }

    pub fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        match name.to_ascii_lowercase().as_str() {
            "label" => self.label = shortened(value),
            "dir" => self.direction = Direction::named(value),
            // An invisible edge only steers the layout.
            "style" if is_one_of(value, &["invis"]) => self.facts.is_dead = true,
            _ => self.facts.learn_named(name, value)?,
        }
        Ok(())
    }
}

impl Direction {
    fn named(name: &str) -> Self {
        match name.to_ascii_lowercase().as_str() {
            "forward" => Self::Forward,
            "back" => Self::Back,
            _ => Self::Both,
        }
    }
}
