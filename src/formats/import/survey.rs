//! What a source says of its nodes and links, before anything is merged or dropped.

use std::collections::HashMap;

use super::addresses::is_subnet;
use super::facts::{LinkFacts, NodeFacts, Role, Unread};
use super::words::composed;
use crate::formats::error::{ReadError, Result};
use crate::model::{Rational, limits};

/// Which ways a link record holds for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Both,
    /// The link works both ways, and this is how its first end sees it. The other end may have a
    /// record too.
    Seen,
    One,
}

impl Way {
    /// In a format that says of each link whether it is directed.
    pub fn of(is_directed: bool) -> Self {
        if is_directed { Self::One } else { Self::Both }
    }
}

/// What several records of one link are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repeats {
    /// Measurements of the same thing, of which the mean counts.
    #[default]
    Samples,
    /// A radio or cable each, of which the best counts.
    Parallel,
}

/// Whatever the source gives an id: a router, a further address of one, a subnet or a client.
pub struct Site {
    pub id: String,
    pub facts: NodeFacts,
    /// The source lists it as a node. Otherwise only a link names it.
    pub is_declared: bool,
    /// The router of which this is another address.
    address_of: Option<usize>,
}

/// One mention of a link.
pub struct Record {
    /// Indices of sites.
    pub ends: [usize; 2],
    pub way: Way,
    pub facts: LinkFacts,
}

#[derive(Default)]
pub struct Survey {
    pub name: Option<String>,
    pub sites: Vec<Site>,
    pub records: Vec<Record>,
    /// Entries of the node list whose id came before.
    pub repeated_nodes: usize,
    /// A slot length that suits the source better than the usual one, in seconds.
    pub slot: Option<Rational>,
    /// The format's own tools let a link declare its ends. In a router's report, such an end is
    /// stale or unknown.
    pub links_declare_nodes: bool,
    pub repeats: Repeats,
    /// The format does not say whether a record is a link or one direction of it.
    pub may_list_directions: bool,
    /// The columns and attributes of links that have no meaning here.
    pub unread: Unread,
    /// What the reader assumed or left out.
    pub notes: Vec<String>,
    /// The source has declared at least one node.
    lists_nodes: bool,
    by_id: HashMap<String, usize>,
}

impl Survey {
    pub fn find(&self, id: &str) -> Option<usize> {
        self.by_id.get(composed(id).as_ref()).copied()
    }

    /// The site with this id, which is new if nothing has named it yet.
    pub fn site(&mut self, id: &str) -> Result<usize> {
        if let Some(known) = self.find(id) {
            return Ok(known);
        }
        if id.is_empty() {
            return Err(ReadError::new("a node's id is empty"));
        }
        if id.len() > limits::ID_BYTES {
            return Err(ReadError::over_limit(
                limits::ID_BYTES,
                "bytes in a node's id",
            ));
        }
        if self.sites.len() == limits::NODES {
            return Err(ReadError::over_limit(limits::NODES, "nodes"));
        }
        let index = self.sites.len();
        let id = composed(id).into_owned();
        self.by_id.insert(id.clone(), index);
        self.sites.push(Site {
            id,
            facts: NodeFacts::default(),
            is_declared: false,
            address_of: None,
        });
        Ok(index)
    }

    /// An entry of the source's list of nodes. The first for an id counts.
    pub fn declare(&mut self, id: &str, facts: NodeFacts) -> Result<usize> {
        let index = self.site(id)?;
        self.lists_nodes = true;
        let site = &mut self.sites[index];
        if site.is_declared {
            self.repeated_nodes += 1;
        } else {
            site.is_declared = true;
            site.facts = facts;
        }
        if self.repeated_nodes > limits::NODES {
            return Err(ReadError::over_limit(limits::NODES, "nodes"));
        }
        Ok(index)
    }

    /// Links that name the site `address` belong to `router`.
    pub fn add_address(&mut self, router: usize, address: usize) {
        let router = self.router(router);
        let site = &mut self.sites[address];
        if router != address && site.address_of.is_none() {
            site.address_of = Some(router);
        }
    }

    /// The site itself, or the router of which it is another address.
    pub fn router(&self, site: usize) -> usize {
        let mut router = site;
        // A router can turn out to be an address in its turn. Such a chain is followed only so far.
        for _ in 1..limits::NESTING {
            match self.sites[router].address_of {
                Some(owner) => router = owner,
                None => break,
            }
        }
        router
    }

    /// It is no subnet, client or further address, and is declared where the format asks for that.
    pub fn is_plain_router(&self, index: usize) -> bool {
        let site = &self.sites[index];
        site.address_of.is_none()
            && self.role(index) == Role::Router
            && (self.links_declare_nodes || !self.is_undeclared(index))
    }

    /// Only a link names it, although the source lists its nodes.
    pub fn is_undeclared(&self, index: usize) -> bool {
        self.lists_nodes && !self.sites[index].is_declared
    }

    pub fn role(&self, index: usize) -> Role {
        let site = &self.sites[index];
        if is_subnet(&site.id) {
            Role::Subnet
        } else {
            site.facts.role
        }
    }

    /// Records a link between two ids.
    pub fn link(&mut self, [from, to]: [&str; 2], way: Way, facts: LinkFacts) -> Result<()> {
        let ends = [self.site(from)?, self.site(to)?];
        self.join(ends, way, facts)
    }

    /// Records a link between two sites.
    pub fn join(&mut self, ends: [usize; 2], way: Way, mut facts: LinkFacts) -> Result<()> {
        self.unread.extend(std::mem::take(&mut facts.unread));
        if self.records.len() == limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        self.records.push(Record { ends, way, facts });
        Ok(())
    }

    pub fn not_read(&mut self, name: &str) {
        self.unread.add(name);
    }

    /// Says something once.
    pub fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }
}
