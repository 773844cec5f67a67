//! The declarations of attributes, and their defaults.

use std::collections::HashMap;
use std::rc::Rc;

use quick_xml::events::BytesStart;

use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::import::facts::LinkKey;
use crate::formats::import::survey::Survey;
use crate::formats::import::words::is_one_of;
use crate::formats::xml::{attribute, required_attribute};
use crate::model::limits;

/// Each node or edge goes through all of its kind.
const MOST_DEFAULTS: usize = 256;

pub struct Key {
    name: String,
    /// What it is for: `node`, `edge`, `graph` or `all`.
    domain: String,
}

impl Key {
    fn is_for(&self, kind: &str) -> bool {
        is_one_of(self.domain.trim(), &[kind, "all"])
    }
}

/// Names and values that count unless a node or edge has data of that name.
#[derive(Clone, Default)]
pub struct Defaults(Vec<Rc<(String, String)>>);

impl Defaults {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|default| (&*default.0, &*default.1))
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|default| default.0 != name);
    }

    fn add(&mut self, name: &str, value: &str) -> Result<()> {
        if self.0.len() == MOST_DEFAULTS {
            return Err(ReadError::over_limit(MOST_DEFAULTS, "defaults of keys"));
        }
        // No value that is read is long.
        self.0.push(Rc::new((name.to_owned(), shortened(value))));
        Ok(())
    }
}

#[derive(Default)]
pub struct Keys {
    /// The attribute's name for each key's id.
    names: HashMap<String, String>,
    pub of_nodes: Defaults,
    pub of_edges: Defaults,
}

impl Keys {
    pub fn declare(&mut self, tag: &BytesStart, survey: &Survey) -> Result<Key> {
        if self.names.len() == limits::NODES {
            return Err(ReadError::over_limit(limits::NODES, "keys"));
        }
        let id = required_attribute(tag, "id")?;
        let name = shortened(attribute(tag, "attr.name")?.as_deref().unwrap_or(&id));
        let domain = attribute(tag, "for")?.unwrap_or_else(|| "all".into());
        let key = Key { name, domain };
        // The edges so far would have gone without it, and might pass for perfect.
        if !survey.records.is_empty()
            && key.is_for("edge")
            && LinkKey::of_attribute(&key.name).is_some()
        {
            return Err(ReadError::new(format!(
                "the key for `{}` comes after edges: move it before <graph>",
                key.name
            )));
        }
        self.names.insert(id, key.name.clone());
        Ok(key)
    }

    /// The id itself, if no key has it.
    pub fn name(&self, id: String) -> String {
        self.names.get(&id).cloned().unwrap_or(id)
    }

    pub fn set_default(&mut self, key: &Key, value: &str, survey: &mut Survey) -> Result<()> {
        let value = value.trim();
        if value.is_empty() {
            return Ok(());
        }
        // A label that all nodes share names none of them.
        if key.is_for("node") && !is_one_of(&key.name, &["label", "name", "hostname"]) {
            self.of_nodes.add(&key.name, value)?;
        }
        if key.is_for("edge") {
            if is_one_of(&key.name, &["label"]) || LinkKey::of_attribute(&key.name).is_some() {
                self.of_edges.add(&key.name, value)?;
            } else {
                survey.not_read(&key.name);
            }
        }
        Ok(())
    }
}
