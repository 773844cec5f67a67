//! GraphML, read as a stream. Entities that a document defines for itself are refused, so none can
//! expand or fetch.

mod edge;
mod keys;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use self::edge::Edge;
use self::keys::{Defaults, Key, Keys};
use super::facts::NodeFacts;
use super::survey::{Repeats, Survey, Way};
use super::words::is_one_of;
use crate::formats::error::{ReadError, Result};
use crate::formats::xml::{attribute, invalid, kind, required_attribute, resolved};
use crate::model::limits;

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
        defaults: Defaults,
    },
    Edge(Edge),
    /// The value of the attribute with this name.
    Value(String),
    /// Nothing inside it is read.
    Skipped,
    Other,
}

struct Document<'s> {
    survey: &'s mut Survey,
    open: Vec<Open>,
    /// Text since the last tag that opened.
    text: String,
    keys: Keys,
    has_graph: bool,
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.links_declare_nodes = true;
    survey.repeats = Repeats::Parallel;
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
            keys: Keys::default(),
            has_graph: false,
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
            (_, Some(Open::Skipped)) | ("port", _) => Open::Skipped,
            ("key", _) => Open::Key(self.keys.declare(tag, self.survey)?),
            ("default", Some(Open::Key(_))) => Open::Default,
            ("graph", _) => self.start_graph(tag)?,
            ("node", Some(Open::Graph(_))) => Open::Node {
                id: required_attribute(tag, "id")?,
                facts: NodeFacts::default(),
                defaults: self.keys.of_nodes.clone(),
            },
            ("edge", Some(&Open::Graph(usual_way))) => {
                Open::Edge(Edge::new(tag, usual_way, self.keys.of_edges.clone())?)
            }
            ("hyperedge", _) => {
                self.survey.note("Hyperedges are not read.");
                Open::Skipped
            }
            ("data", _) => Open::Value(self.keys.name(required_attribute(tag, "key")?)),
            // yEd keeps labels, places and arrows in elements of its own.
            ("nodelabel" | "edgelabel", _) => Open::Value("label".into()),
            ("geometry", _) => {
                self.learn_geometry(tag)?;
                Open::Other
            }
            ("arrows" | "linestyle", _) => {
                if let Some(Open::Edge(edge)) = owner(&mut self.open) {
                    edge.learn_drawing(tag)?;
                }
                Open::Other
            }
            _ => Open::Other,
        };
        // yEd's label has its text first, and then elements that place it.
        if matches!(element, Open::Value(_) | Open::Default) {
            self.text.clear();
        }
        self.open.push(element);
        Ok(())
    }

    fn start_graph(&mut self, tag: &BytesStart) -> Result<Open> {
        let outer_way = self.open.iter().rev().find_map(|open| match open {
            Open::Graph(way) => Some(*way),
            _ => None,
        });
        if outer_way.is_none() && self.has_graph {
            self.survey.note("Only the file's first graph is read.");
            return Ok(Open::Skipped);
        }
        self.has_graph = true;
        let way = match attribute(tag, "edgedefault")? {
            Some(edges) => Way::of(is_one_of(edges.trim(), &["directed"])),
            None => outer_way.unwrap_or(Way::Both),
        };
        Ok(Open::Graph(way))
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
        match self.open.pop() {
            Some(Open::Value(name)) => {
                let value = std::mem::take(&mut self.text);
                self.learn(&name, &value)?;
            }
            Some(Open::Default) => {
                let value = std::mem::take(&mut self.text);
                if let Some(Open::Key(key)) = self.open.last() {
                    self.keys.set_default(key, &value, self.survey)?;
                }
            }
            Some(Open::Node {
                id,
                mut facts,
                defaults,
            }) => {
                for (name, value) in defaults.iter() {
                    facts.learn(name, value);
                }
                self.survey.declare(&id, facts)?;
            }
            Some(Open::Edge(edge)) => edge.record(self.survey)?,
            _ => {}
        }
        Ok(())
    }

    /// Gives an attribute to the innermost node, edge or graph.
    fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        let value = value.trim();
        if value.is_empty() {
            return Ok(());
        }
        match owner(&mut self.open) {
            Some(Open::Node {
                facts, defaults, ..
            }) => {
                defaults.remove(name);
                facts.learn(name, value);
            }
            Some(Open::Edge(edge)) => edge.learn(name, value)?,
            Some(Open::Graph(_)) => self.learn_of_graph(name, value),
            _ => {}
        }
        Ok(())
    }

    fn learn_of_graph(&mut self, name: &str, value: &str) {
        let is_title = is_one_of(name, &["name", "label", "network"]);
        if is_title && self.survey.name.is_none() {
            self.survey.name = Some(value.to_owned());
        }
    }
}

/// The innermost node, edge or graph.
fn owner(open: &mut [Open]) -> Option<&mut Open> {
    open.iter_mut()
        .rfind(|open| !matches!(open, Open::Value(_) | Open::Default | Open::Other))
}
