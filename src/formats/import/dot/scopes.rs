//! The subgraphs that are open, with their members and defaults.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::attributes::Attributes;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// Memberships and defaults of all subgraphs together, which bounds time and memory.
const MOST_ENTRIES: usize = limits::VALUES;

#[derive(Clone, Copy)]
pub enum Kind {
    Node,
    Edge,
}

/// For each [`Kind`].
type Defaults = [Attributes; 2];

/// A named one may be opened again from the same parent, and is then as it was left.
#[derive(Default)]
pub struct Subgraph {
    /// Sites, with those of the subgraphs inside it.
    pub members: BTreeSet<usize>,
    own_defaults: Defaults,
    named_children: HashMap<String, Shared>,
}

pub type Shared = Rc<RefCell<Subgraph>>;

#[derive(Default)]
struct Scope {
    subgraph: Shared,
    /// The parent's, and over them the subgraph's own.
    defaults: Defaults,
}

#[derive(Default)]
pub struct Scopes {
    innermost: Scope,
    /// The graph itself comes first.
    outer: Vec<Scope>,
    named: usize,
    entries: usize,
}

impl Scopes {
    pub fn open(&mut self, name: Option<&str>) -> Result<()> {
        if self.outer.len() == limits::NESTING {
            let things = "subgraphs inside one another";
            return Err(ReadError::over_limit(limits::NESTING, things));
        }
        let subgraph = match name {
            Some(name) => self.named_child(name)?,
            None => Shared::default(),
        };
        let mut defaults = self.innermost.defaults.clone();
        for (inherited, own) in defaults.iter_mut().zip(&subgraph.borrow().own_defaults) {
            inherited.set_all(own)?;
            self.count_entries(inherited.count())?;
        }
        let parent = std::mem::replace(&mut self.innermost, Scope { subgraph, defaults });
        self.outer.push(parent);
        Ok(())
    }

    fn named_child(&mut self, name: &str) -> Result<Shared> {
        let mut parent = self.innermost.subgraph.borrow_mut();
        if !parent.named_children.contains_key(name) {
            if self.named == limits::NODES {
                return Err(ReadError::over_limit(limits::NODES, "named subgraphs"));
            }
            self.named += 1;
        }
        let child = parent.named_children.entry(name.to_owned()).or_default();
        Ok(Rc::clone(child))
    }

    /// Returns the subgraph that was innermost.
    pub fn close(&mut self) -> Shared {
        let parent = self.outer.pop().unwrap_or_default();
        std::mem::replace(&mut self.innermost, parent).subgraph
    }

    /// Makes the site a member of each open subgraph.
    pub fn add_member(&mut self, site: usize) -> Result<()> {
        let mut added = 0;
        for scope in std::iter::once(&self.innermost).chain(self.outer.iter().rev()) {
            if !scope.subgraph.borrow_mut().members.insert(site) {
                break;
            }
            added += 1;
        }
        self.count_entries(added)
    }

    pub fn defaults(&self, kind: Kind) -> &Attributes {
        &self.innermost.defaults[kind as usize]
    }

    /// For what is made from now on, here and in subgraphs.
    pub fn set_defaults(&mut self, kind: Kind, later: &Attributes) -> Result<()> {
        self.innermost.defaults[kind as usize].set_all(later)?;
        self.innermost.subgraph.borrow_mut().own_defaults[kind as usize].set_all(later)?;
        self.count_entries(later.count())
    }

    fn count_entries(&mut self, added: usize) -> Result<()> {
        self.entries += added;
        if self.entries > MOST_ENTRIES {
            let things = "members and defaults of subgraphs";
            return Err(ReadError::over_limit(MOST_ENTRIES, things));
        }
        Ok(())
    }
}
