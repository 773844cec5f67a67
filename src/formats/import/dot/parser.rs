//! The statements of the DOT language, with the meaning that Graphviz gives them.

use std::borrow::Cow;

use super::attributes::Attributes;
use super::cursor::Cursor;
use super::drawing::Drawing;
use super::edges::Edge;
use super::links;
use super::nodes::Marks;
use super::scopes::{Kind, Scopes, Shared};
use super::tokens::Token;
use crate::formats::error::{ReadError, Result};
use crate::formats::import::survey::Survey;
use crate::formats::import::words::is_one_of;
use crate::model::limits;

/// Nodes and subgraphs named in the open statements: two for each link that a file may have.
const MOST_ENDS: usize = 2 * limits::LINKS;

/// What stands before the opening brace.
pub struct Heading<'a> {
    is_strict: bool,
    name: Option<Cow<'a, str>>,
}

pub fn heading<'a>(cursor: &mut Cursor<'a>) -> Result<Heading<'a>> {
    let is_strict = cursor.take_keyword("strict")?;
    if !cursor.take_keyword("graph")? && !cursor.take_keyword("digraph")? {
        return Err(cursor.unexpected("`graph` or `digraph`"));
    }
    let name = cursor.take_id()?;
    cursor.expect_sign('{')?;
    Ok(Heading { is_strict, name })
}

/// The file's first graph. Its nodes become the survey's sites.
pub fn drawing<'a>(text: &'a str, survey: &mut Survey) -> Result<Drawing<'a>> {
    let mut parser = Parser {
        cursor: Cursor::new(text)?,
        survey,
        scopes: Scopes::default(),
        drawing: Drawing::default(),
        ends: 0,
    };
    match parser.file() {
        Ok(()) => Ok(parser.drawing),
        Err(error) => Err(error.at_part(text, parser.cursor.place)),
    }
}

struct Parser<'a, 's> {
    cursor: Cursor<'a>,
    survey: &'s mut Survey,
    scopes: Scopes,
    drawing: Drawing<'a>,
    /// Counts towards [`MOST_ENDS`].
    ends: usize,
}

/// What stands on one side of `--` or `->`.
enum Operand {
    Nodes(Vec<usize>),
    /// It stands for the members that it has when the statement ends.
    Subgraph(Shared),
}

impl Operand {
    fn is_empty(&self) -> bool {
        matches!(self, Self::Subgraph(subgraph) if subgraph.borrow().members.is_empty())
    }

    fn sites(&self) -> Cow<'_, [usize]> {
        match self {
            Self::Nodes(sites) => sites.into(),
            Self::Subgraph(subgraph) => subgraph.borrow().members.iter().copied().collect(),
        }
    }
}

/// One `--` or `->` of a chain, and what follows it.
struct Step {
    is_directed: bool,
    heads: Operand,
}

impl<'a> Parser<'a, '_> {
    fn file(&mut self) -> Result<()> {
        let Heading { is_strict, name } = heading(&mut self.cursor)?;
        self.drawing.edges.is_strict = is_strict;
        // Neither olsrd's name nor the customary `G` says which network this is.
        let name = name.filter(|name| name.len() > 1 && name != "topology");
        self.survey.name = name.map(Cow::into_owned);
        self.statements()?;
        while self.cursor.take_sign(';')? {}
        if self.cursor.next != Token::End {
            // olsrd writes the graph again at each change.
            self.survey.note("Only the file's first graph is read.");
        }
        Ok(())
    }

    /// Reads up to the closing brace.
    fn statements(&mut self) -> Result<()> {
        let outer_ends = self.ends;
        while !self.cursor.take_sign('}')? {
            if self.cursor.take_keyword("edge")? {
                let defaults = self.attributes(Kind::Edge)?;
                self.scopes.set_defaults(Kind::Edge, &defaults)?;
            } else if self.cursor.take_keyword("node")? {
                let defaults = self.attributes(Kind::Node)?;
                self.scopes.set_defaults(Kind::Node, &defaults)?;
            } else if self.cursor.take_keyword("graph")? {
                self.skip_attributes()?;
            } else if !self.cursor.take_separator()? {
                self.statement()?;
                self.ends = outer_ends;
            }
        }
        Ok(())
    }

    /// A setting, nodes, a subgraph, or a chain of edges.
    fn statement(&mut self) -> Result<()> {
        let place = self.cursor.place;
        let first = if self.is_at_subgraph() {
            self.subgraph()?
        } else {
            let id = self.cursor.expect_id()?;
            // A setting such as `rankdir=LR` is only for drawing.
            if self.cursor.take_sign('=')? {
                self.cursor.expect_id()?;
                return Ok(());
            }
            self.nodes(&id)?
        };

        let chain = self.chain()?;
        match first {
            _ if !chain.is_empty() => self.add_edges(&first, &chain, place),
            Operand::Nodes(sites) => self.node_attributes(&sites),
            Operand::Subgraph(_) => self.skip_attributes(),
        }
    }

    fn chain(&mut self) -> Result<Vec<Step>> {
        let mut chain = Vec::new();
        while let Token::Edge { is_directed } = self.cursor.next {
            self.cursor.advance()?;
            let heads = if self.is_at_subgraph() {
                self.subgraph()?
            } else {
                let id = self.cursor.expect_id()?;
                self.nodes(&id)?
            };
            chain.push(Step { is_directed, heads });
            if chain.len() >= limits::LINKS {
                return Err(ReadError::over_limit(limits::LINKS, "links"));
            }
        }
        Ok(chain)
    }

    /// Reads the attributes that end a chain, and joins each operand's nodes to the next one's.
    fn add_edges(&mut self, first: &Operand, chain: &[Step], place: &'a str) -> Result<()> {
        let attributes = self.attributes(Kind::Edge)?;
        let defaults = self.scopes.defaults(Kind::Edge);
        let mut previous = first;
        for step in chain {
            let tails = std::mem::replace(&mut previous, &step.heads);
            // This makes no link, so the limit on links would not bound the time that it takes.
            if tails.is_empty() || step.heads.is_empty() {
                continue;
            }
            let heads = step.heads.sites();
            for &tail in tails.sites().iter() {
                for &head in heads.iter() {
                    let edge = Edge {
                        ends: [tail, head],
                        is_directed: step.is_directed,
                        attributes: attributes.clone(),
                        place,
                    };
                    self.drawing.edges.add(edge, defaults)?;
                }
            }
        }
        Ok(())
    }

    /// The node `id` with its port, and any more after commas.
    fn nodes(&mut self, id: &str) -> Result<Operand> {
        let mut sites = vec![self.node(id)?];
        while self.cursor.take_sign(',')?
            && let Some(id) = self.cursor.take_id()?
        {
            sites.push(self.node(&id)?);
        }
        Ok(Operand::Nodes(sites))
    }

    fn node(&mut self, id: &str) -> Result<usize> {
        self.count_end()?;
        let site = self.survey.site(id)?;
        // Defaults count only where a node is first named.
        if site == self.drawing.marks.len() {
            self.drawing.marks.push(Marks::of(id));
            for (name, value) in self.scopes.defaults(Kind::Node).iter() {
                // A label that all nodes share names none of them.
                if !is_one_of(name, &["label", "name", "hostname"]) {
                    self.drawing.marks[site].learn(&mut self.survey.sites[site], name, value);
                }
            }
        }
        self.scopes.add_member(site)?;
        // A port, as in `a:p1:n`, only says where on the node to draw.
        while self.cursor.take_sign(':')? {
            self.cursor.expect_id()?;
        }
        Ok(site)
    }

    fn count_end(&mut self) -> Result<()> {
        if self.ends == MOST_ENDS {
            let things = "ends of links in one statement";
            return Err(ReadError::over_limit(MOST_ENDS, things));
        }
        self.ends += 1;
        Ok(())
    }

    fn is_at_subgraph(&self) -> bool {
        self.cursor.next == Token::Sign('{') || self.cursor.is_at_keyword("subgraph")
    }

    fn subgraph(&mut self) -> Result<Operand> {
        self.count_end()?;
        let name = if self.cursor.take_keyword("subgraph")? {
            self.cursor.take_id()?
        } else {
            None
        };
        self.cursor.expect_sign('{')?;
        self.scopes.open(name.as_deref())?;
        self.statements()?;
        let subgraph = self.scopes.close();
        if let Some(id) = name.as_ref().and_then(|name| name.strip_prefix("cluster_"))
            && let Some(site) = self.survey.find(id)
            && subgraph.borrow().members.contains(&site)
        {
            self.drawing.clusters.insert(site, subgraph.clone());
        }
        Ok(Operand::Subgraph(subgraph))
    }

    fn node_attributes(&mut self, sites: &[usize]) -> Result<()> {
        let mut learn = |site: usize, name: &str, value: &str| {
            self.drawing.marks[site].learn(&mut self.survey.sites[site], name, value);
        };
        if let [site] = *sites {
            // Read as they come, a node's labels may be of any length.
            return self.cursor.take_attributes(|name, value| {
                learn(site, name, value);
                Ok(())
            });
        }
        let mut shared = Attributes::default();
        self.cursor
            .take_attributes(|name, value| shared.set(name, value))?;
        for &site in sites {
            for (name, value) in shared.iter() {
                learn(site, name, value);
            }
        }
        Ok(())
    }

    /// Of an edge's, keeps only those that are read.
    fn attributes(&mut self, kind: Kind) -> Result<Attributes> {
        let mut attributes = Attributes::default();
        self.cursor.take_attributes(|name, value| {
            if matches!(kind, Kind::Edge) && !links::is_read(name) {
                self.survey.not_read(name);
                return Ok(());
            }
            attributes.set(name, value)
        })?;
        Ok(attributes)
    }

    fn skip_attributes(&mut self) -> Result<()> {
        self.cursor.take_attributes(|_, _| Ok(()))
    }
}
