//! What an edge's attributes mean, and the labels of olsrd and batadv-vis among them.

use std::net::IpAddr;

use crate::config::shortened;
use crate::formats::error::Result;
use crate::formats::import::facts::{LinkFacts, LinkKey, Role, is_one_of};
use crate::formats::import::survey::{Survey, Way};

/// What `edge [...]` has set, and then an edge's own attributes.
#[derive(Clone, Default)]
pub struct EdgeStyle {
    /// The graph has the name that olsrd gives it.
    is_olsr: bool,
    facts: LinkFacts,
    label: String,
    direction: Option<Direction>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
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

    pub fn add(
        &self,
        [from, to]: [usize; 2],
        is_directed: bool,
        survey: &mut Survey,
    ) -> Result<()> {
        let (mut facts, label) = (self.facts.clone(), self.label.trim());
        let (ends, mut way) = match self.direction {
            _ if !is_directed => ([from, to], Way::Both),
            None | Some(Direction::Forward) => ([from, to], Way::One),
            Some(Direction::Back) => ([to, from], Way::One),
            Some(Direction::Both) => ([from, to], Way::Both),
        };
        let is_routing_table =
            self.is_olsr || ends.iter().all(|&end| is_address(&survey.sites[end].id));
        let is_number = label.parse::<f32>().is_ok_and(|number| number >= 0.0);
        if is_one_of(label, &["HNA"]) {
            facts.leads_to = Role::Subnet;
        } else if is_one_of(label, &["TT"]) && is_routing_table {
            facts.leads_to = Role::Client;
        } else if is_one_of(label, &["INFINITE"]) || is_routing_table && is_number {
            facts.learn(&LinkKey::Etx, label)?;
            way = if way == Way::One { Way::Seen } else { way };
        } else {
            facts.has_cost |= is_number;
        }
        survey.join(ends, way, facts)
    }

    pub fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        match (
            name.to_ascii_lowercase().as_str(),
            value.to_ascii_lowercase().as_str(),
        ) {
            ("label", _) => self.label = shortened(value),
            ("dir", "forward") => self.direction = Some(Direction::Forward),
            ("dir", "back") => self.direction = Some(Direction::Back),
            ("dir", _) => self.direction = Some(Direction::Both),
            // It only steers the layout.
            ("style", "invis") => self.facts.is_dead = true,
            _ => self.facts.learn_named(name, value)?,
        }
        Ok(())
    }
}

/// An IP or hardware address.
pub fn is_address(id: &str) -> bool {
    id.parse::<IpAddr>().is_ok()
        || id.len() == 17
            && id
                .split(':')
                .all(|byte| u8::from_str_radix(byte, 16).is_ok())
}
