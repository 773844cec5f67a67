//! An edge, with its data, its keys' defaults, and what yEd draws of it.

use quick_xml::events::BytesStart;

use super::keys::Defaults;
use crate::config::shortened;
use crate::formats::error::Result;
use crate::formats::import::dot::learn_bit_rate;
use crate::formats::import::facts::{LinkFacts, LinkKey};
use crate::formats::import::survey::{Survey, Way};
use crate::formats::import::words::{is_false, is_one_of};
use crate::formats::xml::{attribute, kind, required_attribute};

pub struct Edge {
    ends: [String; 2],
    way: Way,
    /// Its only arrow points at its source.
    is_reversed: bool,
    label: Option<String>,
    facts: LinkFacts,
    /// The measures that it has data for.
    taken: Vec<LinkKey>,
    defaults: Defaults,
}

impl Edge {
    pub fn new(tag: &BytesStart, usual_way: Way, defaults: Defaults) -> Result<Self> {
        let way = match attribute(tag, "directed")? {
            Some(directed) => Way::of(!is_false(directed.trim())),
            None => usual_way,
        };
        let source = required_attribute(tag, "source")?;
        let target = required_attribute(tag, "target")?;
        Ok(Self {
            ends: [source, target],
            way,
            is_reversed: false,
            label: None,
            facts: LinkFacts::default(),
            taken: Vec::new(),
            defaults,
        })
    }

    pub fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        self.defaults.remove(name);
        if is_one_of(name, &["label"]) && self.label.is_none() {
            self.label = Some(shortened(value));
            return Ok(());
        }
        let key = LinkKey::of_attribute(name);
        self.facts.learn_once(name, key, value, &mut self.taken)
    }

    /// From yEd's `Arrows` or `LineStyle`. yEd calls every edge directed, whatever it draws.
    pub fn learn_drawing(&mut self, tag: &BytesStart) -> Result<()> {
        if kind(tag) == "linestyle" {
            if attribute(tag, "type")?.is_some_and(|style| style != "line") {
                self.facts.not_read("LineStyle");
            }
            return Ok(());
        }
        let is_arrow = |shape: Option<String>| shape.is_some_and(|shape| shape != "none");
        let at_source = is_arrow(attribute(tag, "source")?);
        let at_target = is_arrow(attribute(tag, "target")?);
        self.way = Way::of(at_source != at_target);
        self.is_reversed = at_source && !at_target;
        Ok(())
    }

    pub fn record(mut self, survey: &mut Survey) -> Result<()> {
        for (name, value) in std::mem::take(&mut self.defaults).iter() {
            if !self.has_measured(name) {
                self.learn(name, value)?;
            }
        }
        if let Some(label) = &self.label {
            learn_bit_rate(label, &mut self.facts, survey)?;
        }
        if self.is_reversed {
            self.ends.reverse();
        }
        survey.link([&self.ends[0], &self.ends[1]], self.way, self.facts)
    }

    /// Whether it has this figure already, under another name. A default must not hide that.
    fn has_measured(&self, name: &str) -> bool {
        match LinkKey::of_attribute(name) {
            Some(LinkKey::Share(direction) | LinkKey::Percent(direction)) => {
                self.facts.shares[direction].is_some()
            }
            Some(LinkKey::Capacity(_) | LinkKey::Speed(_) | LinkKey::BitRate(_)) => {
                self.facts.capacity.is_some()
            }
            key => key.is_some_and(|key| self.taken.contains(&key)),
        }
    }
}
