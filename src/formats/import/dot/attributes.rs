//! The attributes of an edge, or the defaults for nodes or edges.

use std::rc::Rc;

use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::import::words::is_one_of;

const MOST_NAMES: usize = 64;

struct Attribute {
    name: String,
    value: String,
}

/// A later value takes the place of an earlier one of the same name. Copies share their text.
#[derive(Clone, Default)]
pub struct Attributes(Vec<Rc<Attribute>>);

impl Attributes {
    /// No name or value that is read is long, so long ones are cut.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.put(Rc::new(Attribute {
            name: shortened(name),
            value: shortened(value.trim()),
        }))
    }

    pub fn set_all(&mut self, later: &Self) -> Result<()> {
        for attribute in &later.0 {
            self.put(Rc::clone(attribute))?;
        }
        Ok(())
    }

    fn put(&mut self, attribute: Rc<Attribute>) -> Result<()> {
        self.0
            .retain(|known| !known.name.eq_ignore_ascii_case(&attribute.name));
        if self.0.len() == MOST_NAMES {
            let things = "attributes of one node or edge";
            return Err(ReadError::over_limit(MOST_NAMES, things));
        }
        self.0.push(attribute);
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Names and values, the latest last.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|known| (&*known.name, &*known.value))
    }

    /// Empty if it is not set, which to Graphviz is the same.
    pub fn get(&self, name: &str) -> &str {
        let found = self.iter().find(|(known, _)| is_one_of(known, &[name]));
        found.map_or("", |(_, value)| value)
    }

    pub fn has_style(&self, styles: &[&str]) -> bool {
        lists_style(self.get("style"), styles)
    }
}

/// Whether a list such as `bold, dashed` has one of `styles`.
pub fn lists_style(list: &str, styles: &[&str]) -> bool {
    list.split([',', ' ']).any(|style| is_one_of(style, styles))
}
