//! Graphviz's DOT language.
//!
//! The parser is our own, since a library's would hold a whole tree in memory, and recurse without
//! a limit.

mod cursor;
mod edges;
mod tokens;

use std::borrow::Cow;
use std::ops::Range;

use self::cursor::Cursor;
use self::edges::EdgeStyle;
use self::tokens::Token;
use super::addresses::is_address;
use super::survey::Survey;
use super::words::is_one_of;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// Nodes named in one statement: two for each link that a file may have.
const MOST_MEMBERS: usize = 2 * limits::LINKS;

/// Whether the text starts as a graph does: `strict digraph name {`.
pub fn is_graph(text: &str) -> bool {
    let Ok(mut cursor) = Cursor::new(text) else {
        return false;
    };
    heading(&mut cursor).is_ok()
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let mut parser = Parser {
        cursor: Cursor::new(text)?,
        survey,
        members: Vec::new(),
        depth: 0,
    };
    let parsed = parser.file();
    parsed.map_err(|error| error.at_part(text, parser.cursor.place))
}

/// Reads up to the opening brace, and returns the graph's name.
fn heading<'a>(cursor: &mut Cursor<'a>) -> Result<Option<Cow<'a, str>>> {
    cursor.take_keyword("strict")?;
    if !cursor.take_keyword("graph")? && !cursor.take_keyword("digraph")? {
        return Err(cursor.unexpected("`graph` or `digraph`"));
    }
    let name = cursor.take_id()?;
    cursor.expect_sign('{')?;
    Ok(name)
}

struct Parser<'a, 's> {
    cursor: Cursor<'a>,
    survey: &'s mut Survey,
    /// The sites named so far in the statement, and in the subgraphs that are open.
    members: Vec<usize>,
    /// The subgraphs that are open.
    depth: usize,
}

/// One `--` or `->` of a chain. It joins each member on its left to each on its right.
struct Step {
    left: Range<usize>,
    right: Range<usize>,
    is_directed: bool,
}

impl Parser<'_, '_> {
    fn file(&mut self) -> Result<()> {
        let name = heading(&mut self.cursor)?.unwrap_or_default();
        let is_olsr = name == "topology";
        // Neither olsrd's name nor the customary `G` says which network this is.
        if name.len() > 1 && !is_olsr {
            self.survey.name = Some(name.into_owned());
        }
        self.statements(EdgeStyle::new(is_olsr), None)?;
        while self.cursor.take_sign(';')? {}
        if self.cursor.next != Token::End {
            // olsrd writes the graph again at each change.
            self.survey.note("Only the file's first graph is read.");
        }
        Ok(())
    }

    /// Reads up to the closing brace. `cluster` is the name of the subgraph, if it has one.
    fn statements(&mut self, mut style: EdgeStyle, cluster: Option<&str>) -> Result<()> {
        while !self.cursor.take_sign('}')? {
            if self.depth == 0 {
                self.members.clear();
            }
            if self.cursor.take_keyword("edge")? {
                self.cursor
                    .take_attributes(|name, value| style.learn(name, value))?;
            } else if self.cursor.take_keyword("node")? || self.cursor.take_keyword("graph")? {
                self.skip_attributes()?;
            } else if !self.cursor.take_separator()? {
                self.statement(&style, cluster)?;
            }
        }
        Ok(())
    }

    /// A setting, a node, a subgraph, or a chain of edges.
    fn statement(&mut self, style: &EdgeStyle, cluster: Option<&str>) -> Result<()> {
        let start = self.members.len();
        let is_subgraph = self.is_at_subgraph();
        if is_subgraph {
            self.subgraph(style)?;
        } else {
            let id = self.cursor.expect_id()?;
            // A setting such as `rankdir=LR` is only for drawing.
            if self.cursor.take_sign('=')? {
                self.cursor.expect_id()?;
                return Ok(());
            }
            self.nodes(&id)?;
        }

        let chain = self.chain(start..self.members.len(), style)?;
        if !chain.is_empty() {
            let mut own_style = style.clone();
            self.cursor
                .take_attributes(|name, value| own_style.learn(name, value))?;
            self.add_edges(chain, &own_style)
        } else if is_subgraph {
            self.skip_attributes()
        } else {
            self.node_attributes(self.members[start], cluster)
        }
    }

    /// The steps, if any, that follow the members `first`.
    fn chain(&mut self, first: Range<usize>, style: &EdgeStyle) -> Result<Vec<Step>> {
        let mut chain = Vec::new();
        let mut left = first;
        while let Token::Edge { is_directed } = self.cursor.next {
            self.cursor.advance()?;
            let right = self.operand(style)?;
            chain.push(Step {
                left,
                right: right.clone(),
                is_directed,
            });
            if chain.len() >= limits::LINKS {
                return Err(ReadError::over_limit(limits::LINKS, "links"));
            }
            left = right;
        }
        Ok(chain)
    }

    /// Reads the nodes or subgraph that an edge leads to, and returns their place in `members`.
    fn operand(&mut self, style: &EdgeStyle) -> Result<Range<usize>> {
        let start = self.members.len();
        if self.is_at_subgraph() {
            self.subgraph(style)?;
        } else {
            let id = self.cursor.expect_id()?;
            self.nodes(&id)?;
        }
        Ok(start..self.members.len())
    }

    fn add_edges(&mut self, chain: Vec<Step>, style: &EdgeStyle) -> Result<()> {
        for step in chain {
            // This makes no link, so the limit on links would not bound the time that it takes.
            if step.right.is_empty() {
                continue;
            }
            for &from in &self.members[step.left] {
                for &to in &self.members[step.right.clone()] {
                    style.add([from, to], step.is_directed, self.survey)?;
                }
            }
        }
        Ok(())
    }

    /// The node `id` with its port, and any more after commas.
    fn nodes(&mut self, id: &str) -> Result<()> {
        self.node(id)?;
        while self.cursor.take_sign(',')?
            && let Some(id) = self.cursor.take_id()?
        {
            self.node(&id)?;
        }
        Ok(())
    }

    fn node(&mut self, id: &str) -> Result<()> {
        let site = self.survey.site(id)?;
        if self.members.len() == MOST_MEMBERS {
            let things = "ends of links in one statement";
            return Err(ReadError::over_limit(MOST_MEMBERS, things));
        }
        self.members.push(site);
        // A port, as in `a:p1:n`, only says where on the node to draw.
        while self.cursor.take_sign(':')? {
            self.cursor.expect_id()?;
        }
        Ok(())
    }

    fn is_at_subgraph(&self) -> bool {
        self.cursor.next == Token::Sign('{') || self.cursor.is_at_keyword("subgraph")
    }

    fn subgraph(&mut self, style: &EdgeStyle) -> Result<()> {
        let name = if self.cursor.take_keyword("subgraph")? {
            self.cursor.take_id()?
        } else {
            None
        };
        self.cursor.expect_sign('{')?;
        self.depth += 1;
        if self.depth > limits::NESTING {
            let things = "subgraphs inside one another";
            return Err(ReadError::over_limit(limits::NESTING, things));
        }
        self.statements(style.clone(), name.as_deref())?;
        self.depth -= 1;
        Ok(())
    }

    fn node_attributes(&mut self, site: usize, cluster: Option<&str>) -> Result<()> {
        self.cursor.take_attributes(|name, value| {
            // batadv-vis draws a router's further addresses with two outlines.
            if name == "peripheries"
                && let Some(router) = router_of_cluster(cluster, self.survey)
            {
                self.survey.add_address(router, site);
            }
            // An id is a name already, unless it is a mere number.
            let site = &mut self.survey.sites[site];
            if !is_one_of(name, &["label"]) || site.id.parse::<u64>().is_ok() {
                site.facts.learn(name, value);
            }
            Ok(())
        })
    }

    fn skip_attributes(&mut self) -> Result<()> {
        self.cursor.take_attributes(|_, _| Ok(()))
    }
}

/// batadv-vis puts all of a router's addresses in a cluster named after its first.
fn router_of_cluster(cluster: Option<&str>, survey: &Survey) -> Option<usize> {
    let primary = cluster?.strip_prefix("cluster_")?;
    if !is_address(primary) {
        return None;
    }
    survey.find(primary)
}
