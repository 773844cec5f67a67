//! GraphML, read as a stream. Entities that a document defines for itself are refused, so none can
//! expand or fetch.

use std::collections::HashMap;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::facts::{LinkFacts, NodeFacts};
use super::survey::{Survey, Way};
use super::words::{is_one_of, is_true};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// The parser's messages quote the document, and are cut to this many characters.
const LONGEST_MESSAGE: usize = 200;

/// An element that is open.
enum Open {
    Key(Key),
    /// The default of the key that it is in.
    Default,
    /// With the way of the edges that state none.
    Graph(Way),
    Node {
        id: String,
        facts: NodeFacts,
    },
    Edge {
        ends: [String; 2],
        way: Way,
        facts: LinkFacts,
    },
    /// The value of the attribute with this name.
    Value(String),
    Other,
}

/// The declaration of an attribute.
struct Key {
    name: String,
    /// What it is for: `node`, `edge`, `graph` or `all`.
    domain: String,
}

struct Document<'s> {
    survey: &'s mut Survey,
    open: Vec<Open>,
    /// Text since the last tag that opened.
    text: String,
    /// The attribute's name for each key's id.
    names: HashMap<String, String>,
    default_node: NodeFacts,
    default_link: LinkFacts,
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.links_declare_nodes = true;
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::new(survey);
    loop {
        let step = match reader.read_event() {
            Ok(Event::Eof) if document.open.is_empty() => return Ok(()),
            Ok(event) => document.take(event),
            Err(error) => Err(invalid(error)),
        };
        step.map_err(|error| error.at(text, reader.buffer_position() as usize))?;
    }
}

impl<'s> Document<'s> {
    fn new(survey: &'s mut Survey) -> Self {
        Self {
            survey,
            open: Vec::new(),
            text: String::new(),
            names: HashMap::new(),
            default_node: NodeFacts::default(),
            default_link: LinkFacts::default(),
        }
    }

    fn take(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::End(_) => self.end()?,
            Event::Text(text) => self.add_text(&text.xml10_content()),
            Event::CData(text) => self.add_text(&text.xml10_content()),
            Event::GeneralRef(reference) => self.add_text(&resolved(&reference)?),
            Event::Eof => return Err(invalid("the file ends inside an element")),
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        if matches!(self.open.last(), Some(Open::Value(_) | Open::Default)) {
            self.text += text;
        }
    }

    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        if self.open.len() == limits::NESTING {
            let things = "elements inside one another";
            return Err(ReadError::over_limit(limits::NESTING, things));
        }
        let element = match (kind(tag).as_str(), self.open.last()) {
            ("key", _) => self.start_key(tag)?,
            ("default", Some(Open::Key(_))) => Open::Default,
            ("graph", _) => {
                let edges = attribute(tag, "edgedefault")?.unwrap_or_default();
                Open::Graph(Way::of(is_one_of(&edges, &["directed"])))
            }
            ("node", Some(Open::Graph(_))) => Open::Node {
                id: required_attribute(tag, "id")?,
                facts: self.default_node.clone(),
            },
            ("edge", Some(&Open::Graph(usual_way))) => self.start_edge(tag, usual_way)?,
            ("hyperedge", _) => {
                self.survey.note("Hyperedges are not read.");
                Open::Other
            }
            ("data", _) => {
                let key = required_attribute(tag, "key")?;
                let name = self.names.get(&key).cloned();
                Open::Value(name.unwrap_or(key))
            }
            // yEd keeps a node's label and place in elements of its own.
            ("nodelabel", _) => Open::Value("label".into()),
            ("geometry", _) => {
                self.learn_geometry(tag)?;
                Open::Other
            }
            _ => Open::Other,
        };
        self.open.push(element);
        self.text.clear();
        Ok(())
    }

    fn start_key(&mut self, tag: &BytesStart) -> Result<Open> {
        if self.names.len() == limits::NODES {
            return Err(ReadError::over_limit(limits::NODES, "keys"));
        }
        let id = required_attribute(tag, "id")?;
        let name = shortened(attribute(tag, "attr.name")?.as_deref().unwrap_or(&id));
        self.names.insert(id, name.clone());
        let domain = attribute(tag, "for")?.unwrap_or_else(|| "all".into());
        Ok(Open::Key(Key { name, domain }))
    }

    fn start_edge(&self, tag: &BytesStart, usual_way: Way) -> Result<Open> {
        let way = match attribute(tag, "directed")? {
            Some(directed) => Way::of(is_true(&directed)),
            None => usual_way,
        };
        let source = required_attribute(tag, "source")?;
        let target = required_attribute(tag, "target")?;
        Ok(Open::Edge {
            ends: [source, target],
            way,
            facts: self.default_link.clone(),
        })
    }

    fn learn_geometry(&mut self, tag: &BytesStart) -> Result<()> {
        let x = attribute(tag, "x")?.unwrap_or_default();
        let down = attribute(tag, "y")?.unwrap_or_default();
        // yEd's y points down. Unlike `-down`, the difference is never written as `-0`.
        let y = match down.parse::<f64>() {
            Ok(down) => (0.0 - down).to_string(),
            Err(_) => String::new(),
        };
        self.learn("x", &x)?;
        self.learn("y", &y)
    }

    fn end(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.text);
        match self.open.pop() {
            Some(Open::Value(name)) => self.learn(&name, &text)?,
            Some(Open::Default) => self.learn_default(&text)?,
            Some(Open::Node { id, facts }) => {
                self.survey.declare(&id, facts)?;
            }
            Some(Open::Edge { ends, way, facts }) => {
                self.survey.link([&ends[0], &ends[1]], way, facts)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives the default of the open key to all nodes or edges that follow.
    fn learn_default(&mut self, value: &str) -> Result<()> {
        let Some(Open::Key(Key { name, domain })) = self.open.last() else {
            return Ok(());
        };
        // A label that all nodes share names none of them.
        let is_label = is_one_of(name, &["label", "name", "hostname"]);
        if is_one_of(domain, &["node", "all"]) && !is_label {
            self.default_node.learn(name, value);
        }
        // Editors give every numeric key a default of 0, which measures nothing.
        let is_zero = value.trim().parse::<f64>() == Ok(0.0);
        if is_one_of(domain, &["edge", "all"]) && !is_zero {
            self.default_link.learn_named(name, value)?;
        }
        Ok(())
    }

    /// Gives an attribute to the innermost node, edge or graph.
    fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        let owner = self
            .open
            .iter_mut()
            .rfind(|open| !matches!(open, Open::Value(_) | Open::Default | Open::Other));
        match owner {
            Some(Open::Node { facts, .. }) => facts.learn(name, value),
            Some(Open::Edge { facts, .. }) => facts.learn_named(name, value)?,
            Some(Open::Graph(_)) => self.learn_of_graph(name, value.trim()),
            _ => {}
        }
        Ok(())
    }

    fn learn_of_graph(&mut self, name: &str, value: &str) {
        let is_title = is_one_of(name, &["name", "label", "network"]) && !value.is_empty();
        if is_title && self.survey.name.is_none() {
            self.survey.name = Some(value.to_owned());
        }
    }
}

/// The element's name in lower case, without a namespace.
fn kind(tag: &BytesStart) -> String {
    tag.local_name().into_inner().to_ascii_lowercase()
}

fn required_attribute(tag: &BytesStart, key: &str) -> Result<String> {
    match attribute(tag, key)? {
        Some(value) => Ok(value),
        None => Err(ReadError::new(format!(
            "this <{}> has no `{key}`",
            kind(tag)
        ))),
    }
}

fn attribute(tag: &BytesStart, key: &str) -> Result<Option<String>> {
    let mut found = None;
    // The reader's own check for repeats takes quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(invalid)?;
        if !attribute.key.into_inner().eq_ignore_ascii_case(key) {
            continue;
        }
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(invalid)?;
        if found.is_some() {
            return Err(ReadError::new(format!(
                "duplicate attribute `{key}`: keep one of the two"
            )));
        }
        found = Some(value.into_owned());
    }
    Ok(found)
}

/// The text that a reference such as `&#233;` or `&amp;` stands for.
fn resolved(reference: &BytesRef) -> Result<String> {
    if let Some(character) = reference.resolve_char_ref().map_err(invalid)? {
        return Ok(character.into());
    }
    let name = reference.xml10_content();
    match resolve_predefined_entity(&name) {
        Some(text) => Ok(text.into()),
        None => Err(ReadError::new(format!(
            "the entity `&{};` is not one of XML's own, and others are not read",
            shortened(&name)
        ))),
    }
}

fn invalid(why: impl std::fmt::Display) -> ReadError {
    let why: String = why.to_string().chars().take(LONGEST_MESSAGE).collect();
    ReadError::new(format!("this is not valid XML: {why}"))
}
