//! Graphviz's DOT language.
//!
//! The parser is our own, since a library's would hold a whole tree in memory, and recurse without
//! a limit.

mod edges;
mod tokens;

use std::borrow::Cow;

use self::edges::{EdgeStyle, is_address};
use self::tokens::{Token, Tokens};
use super::facts::is_one_of;
use super::survey::Survey;
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// Whether the text starts as a graph does: `strict digraph name {`.
pub fn is_graph(text: &str) -> bool {
    Parser::new(text, &mut Survey::default())
        .and_then(|mut parser| parser.heading())
        .is_ok()
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let mut parser = Parser::new(text, survey)?;
    parser
        .file()
        .map_err(|error| error.at_part(text, parser.place))
}

struct Parser<'a, 's> {
    tokens: Tokens<'a>,
    next: Token<'a>,
    /// The text from `next` on.
    place: &'a str,
    survey: &'s mut Survey,
    /// The nodes named so far in the subgraphs that are open.
    members: Vec<usize>,
    depth: usize,
}

impl<'a, 's> Parser<'a, 's> {
    fn new(text: &'a str, survey: &'s mut Survey) -> Result<Self> {
        let tokens = Tokens { rest: text };
        let mut parser = Self {
            tokens,
            next: Token::End,
            place: text,
            survey,
            members: Vec::new(),
            depth: 0,
        };
        parser.advance()?;
        Ok(parser)
    }

    fn file(&mut self) -> Result<()> {
        let name = self.heading()?;
        let is_olsr = name.as_deref() == Some("topology");
        self.survey.name = name
            .filter(|name| name.len() > 1 && !is_olsr)
            .map(String::from);
        self.statements(EdgeStyle::new(is_olsr), None)?;
        while self.sign(';')? {}
        if self.next != Token::End {
            // olsrd writes the graph again at each change.
            self.survey.note("Only the file's first graph is read.");
        }
        Ok(())
    }

    /// Reads up to the opening brace, and returns the graph's name.
    fn heading(&mut self) -> Result<Option<Cow<'a, str>>> {
        self.keyword("strict")?;
        if !self.keyword("graph")? && !self.keyword("digraph")? {
            return Err(self.unexpected("`graph` or `digraph`"));
        }
        let name = self.id()?;
        self.expect('{')?;
        Ok(name)
    }

    /// Reads up to the closing brace. `cluster` is the name of the subgraph, if it has one.
    fn statements(&mut self, mut style: EdgeStyle, cluster: Option<&str>) -> Result<()> {
        while !self.sign('}')? {
            if self.depth == 0 {
                self.members.clear();
            }
            if self.keyword("edge")? {
                self.attributes(|name, value, _| style.learn(name, value))?;
            } else if self.keyword("node")? || self.keyword("graph")? {
                self.attributes(|_, _, _| Ok(()))?;
            } else if !self.sign(';')? && !self.sign(',')? {
                self.statement(&style, cluster)?;
            }
        }
        Ok(())
    }

    /// A setting, a node, a subgraph, or a chain of edges.
    fn statement(&mut self, style: &EdgeStyle, cluster: Option<&str>) -> Result<()> {
        let start = self.members.len();
        let is_node = self.next != Token::Sign('{') && !self.is_keyword("subgraph");
        if is_node {
            let id = self.required_id()?;
            if self.sign('=')? {
                return self.required_id().map(drop);
            }
            self.nodes(&id)?;
        } else {
            self.subgraph(style)?;
        }
        let mut chain = vec![(start..self.members.len(), false)];
        while let Token::Edge { is_directed } = self.next {
            self.advance()?;
            let start = self.members.len();
            if self.next == Token::Sign('{') || self.is_keyword("subgraph") {
                self.subgraph(style)?;
            } else {
                let id = self.required_id()?;
                self.nodes(&id)?;
            }
            chain.push((start..self.members.len(), is_directed));
            if chain.len() > limits::LINKS {
                return Err(ReadError::over_limit(limits::LINKS, "links"));
            }
        }
        if chain.len() == 1 {
            return self.node_attributes(
                self.members.get(start).copied().filter(|_| is_node),
                cluster,
            );
        }
        let mut style = style.clone();
        self.attributes(|name, value, _| style.learn(name, value))?;
        for step in chain.windows(2) {
            for from in step[0]
                .0
                .clone()
                .take(if step[1].0.is_empty() { 0 } else { usize::MAX })
            {
                for to in step[1].0.clone() {
                    style.add(
                        [self.members[from], self.members[to]],
                        step[1].1,
                        self.survey,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// The node `id` with its port, and any more after commas.
    fn nodes(&mut self, id: &str) -> Result<()> {
        let mut site = self.survey.site(id)?;
        loop {
            if self.members.len() == 2 * limits::LINKS {
                return Err(ReadError::over_limit(
                    2 * limits::LINKS,
                    "ends of links in one statement",
                ));
            }
            self.members.push(site);
            while self.sign(':')? {
                self.required_id()?;
            }
            if !self.sign(',')? {
                return Ok(());
            }
            let Some(id) = self.id()? else { return Ok(()) };
            site = self.survey.site(&id)?;
        }
    }

    fn subgraph(&mut self, style: &EdgeStyle) -> Result<()> {
        let name = if self.keyword("subgraph")? {
            self.id()?
        } else {
            None
        };
        self.expect('{')?;
        self.depth += 1;
        if self.depth > limits::NESTING {
            return Err(ReadError::over_limit(
                limits::NESTING,
                "subgraphs inside one another",
            ));
        }
        self.statements(style.clone(), name.as_deref())?;
        self.depth -= 1;
        Ok(())
    }

    fn node_attributes(&mut self, site: Option<usize>, cluster: Option<&str>) -> Result<()> {
        self.attributes(|name, value, survey| {
            let Some(site) = site else { return Ok(()) };
            // batadv-vis puts a router's further addresses, with two outlines, in a cluster named
            // after its first.
            let primary = cluster
                .and_then(|name| name.strip_prefix("cluster_"))
                .filter(|id| is_address(id));
            if let Some(router) = primary
                .filter(|_| name == "peripheries")
                .and_then(|id| survey.find(id))
            {
                survey.add_address(router, site);
            }
            // An id is a name already, unless it is a mere number.
            if !is_one_of(name, &["label"]) || survey.sites[site].id.parse::<u64>().is_ok() {
                survey.sites[site].facts.learn(name, value);
            }
            Ok(())
        })
    }

    fn attributes(
        &mut self,
        mut learn: impl FnMut(&str, &str, &mut Survey) -> Result<()>,
    ) -> Result<()> {
        while self.sign('[')? {
            while !self.sign(']')? {
                let name = self.required_id()?;
                if self.sign('=')? {
                    let value = self.required_id()?;
                    learn(&name, &value, self.survey)?;
                }
                while self.sign(',')? || self.sign(';')? {}
            }
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<Token<'a>> {
        self.place = self.tokens.rest.trim_start();
        Ok(std::mem::replace(&mut self.next, self.tokens.read()?))
    }

    fn id(&mut self) -> Result<Option<Cow<'a, str>>> {
        if !matches!(self.next, Token::Word(_) | Token::Quoted(_)) {
            return Ok(None);
        }
        Ok(match self.advance()? {
            Token::Word(word) => Some(word.into()),
            Token::Quoted(text) => Some(text),
            _ => None,
        })
    }

    fn required_id(&mut self) -> Result<Cow<'a, str>> {
        self.id()?.ok_or_else(|| self.unexpected("a name"))
    }

    fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self.next, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    fn keyword(&mut self, keyword: &str) -> Result<bool> {
        Ok(self.is_keyword(keyword) && self.advance().map(|_| true)?)
    }

    fn sign(&mut self, sign: char) -> Result<bool> {
        Ok(self.next == Token::Sign(sign) && self.advance().map(|_| true)?)
    }

    fn expect(&mut self, sign: char) -> Result<()> {
        if self.sign(sign)? {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{sign}`")))
        }
    }

    fn unexpected(&self, wanted: &str) -> ReadError {
        ReadError::new(
            match self
                .place
                .lines()
                .next()
                .filter(|_| self.next != Token::End)
            {
                Some(found) => format!(
                    "this is not valid DOT: {wanted} should come before `{}`",
                    shortened(found)
                ),
                None => "this is not valid DOT: the file ends before the graph does".into(),
            },
        )
    }
}
