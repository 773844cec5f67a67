//! The edges that Graphviz makes of a file's statements.

use std::collections::HashMap;

use super::attributes::Attributes;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// Of all edges together, which bounds time and memory.
const MOST_ATTRIBUTES: usize = 5 * limits::LINKS;

pub struct Edge<'a> {
    /// Sites, from the tail to the head.
    pub ends: [usize; 2],
    pub is_directed: bool,
    pub attributes: Attributes,
    /// Where the last statement that names it starts.
    pub place: &'a str,
}

/// What makes two statements name the same edge.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Identity {
    ends: [usize; 2],
    is_directed: bool,
    key: String,
}

impl Edge<'_> {
    fn identity(&self, key: &str) -> Identity {
        let mut ends = self.ends;
        if !self.is_directed {
            ends.sort_unstable();
        }
        Identity {
            ends,
            is_directed: self.is_directed,
            key: key.to_owned(),
        }
    }
}

#[derive(Default)]
pub struct Edges<'a> {
    pub all: Vec<Edge<'a>>,
    /// Two nodes have at most one edge, or one each way.
    pub is_strict: bool,
    /// Indices of the edges that a later statement can name again.
    by_identity: HashMap<Identity, usize>,
    mentions: usize,
    attributes: usize,
}

impl<'a> Edges<'a> {
    /// Takes an edge as its statement has it. One that is there already gets only the statement's
    /// own attributes, and not the defaults.
    pub fn add(&mut self, mut edge: Edge<'a>, defaults: &Attributes) -> Result<()> {
        self.count(edge.attributes.count() + defaults.count())?;
        let key = edge.attributes.get("key");
        if self.is_strict || !key.is_empty() {
            let identity = edge.identity(key);
            if let Some(&index) = self.by_identity.get(&identity) {
                let known = &mut self.all[index];
                known.place = edge.place;
                return known.attributes.set_all(&edge.attributes);
            }
            if self.is_strict && !key.is_empty() {
                // A new key asks for a second edge, which a strict graph does not make.
                if self.by_identity.contains_key(&edge.identity("")) {
                    return Ok(());
                }
                self.by_identity.insert(edge.identity(""), self.all.len());
            }
            self.by_identity.insert(identity, self.all.len());
        }
        let own = std::mem::replace(&mut edge.attributes, defaults.clone());
        edge.attributes.set_all(&own)?;
        self.all.push(edge);
        Ok(())
    }

    fn count(&mut self, attributes: usize) -> Result<()> {
        self.mentions += 1;
        self.attributes += attributes;
        if self.mentions > limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        if self.attributes > MOST_ATTRIBUTES {
            let things = "attributes of links";
            return Err(ReadError::over_limit(MOST_ATTRIBUTES, things));
        }
        Ok(())
    }
}
