//! GraphML, read as a stream. Entities that a document defines for itself are refused, so none can
//! expand or fetch.

use std::collections::HashMap;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::facts::{LinkFacts, LinkKey, NodeFacts, is_one_of, is_true};
use super::survey::{Survey, Way};
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::model::limits;

/// An element that is open.
enum Open {
    /// The attribute that it declares, and what it is for.
    Key {
        name: String,
        domain: String,
    },
    Graph(Way),
    Node(String, NodeFacts),
    Edge([String; 2], Way, LinkFacts),
    /// The value of the attribute with this name, or with none the default of a key.
    Value(Option<String>),
    Other,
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
    let (open, names, default_node, default_link) = Default::default();
    let mut document = Document {
        survey,
        open,
        text: String::new(),
        names,
        default_node,
        default_link,
    };
    loop {
        let step = match reader.read_event() {
            Ok(Event::Eof) if document.open.is_empty() => return Ok(()),
            Ok(event) => document.take(event),
            Err(error) => Err(invalid(error)),
        };
        step.map_err(|error| error.at(text, reader.buffer_position() as usize))?;
    }
}

impl Document<'_> {
    fn take(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Start(_) if self.open.len() == limits::NESTING => {
                return Err(ReadError::over_limit(
                    limits::NESTING,
                    "elements inside one another",
                ));
            }
            Event::Start(tag) => {
                let element = self.start(&tag)?;
                self.open.push(element);
                self.text.clear();
            }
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
        if matches!(self.open.last(), Some(Open::Value(_))) {
            self.text += text;
        }
    }

    fn start(&mut self, tag: &BytesStart) -> Result<Open> {
        let kind = tag.local_name().into_inner().to_ascii_lowercase();
        let required = |key| {
            attribute(tag, key)?
                .ok_or_else(|| ReadError::new(format!("this <{kind}> has no `{key}`")))
        };
        Ok(match (kind.as_str(), self.open.last()) {
            ("key", _) if self.names.len() == limits::NODES => {
                return Err(ReadError::over_limit(limits::NODES, "keys"));
            }
            ("key", _) => {
                let id = required("id")?;
                let name = shortened(&attribute(tag, "attr.name")?.unwrap_or_else(|| id.clone()));
                self.names.insert(id, name.clone());
                Open::Key {
                    name,
                    domain: attribute(tag, "for")?.unwrap_or_else(|| "all".into()),
                }
            }
            ("default", Some(Open::Key { .. })) => Open::Value(None),
            ("graph", _) => {
                let is_directed = attribute(tag, "edgedefault")?
                    .is_some_and(|way| is_one_of(&way, &["directed"]));
                Open::Graph(if is_directed { Way::One } else { Way::Both })
            }
            ("node", Some(Open::Graph(_))) => {
                Open::Node(required("id")?, self.default_node.clone())
            }
            ("edge", Some(&Open::Graph(usual))) => {
                let own = attribute(tag, "directed")?.map(|directed| {
                    if is_true(&directed) {
                        Way::One
                    } else {
                        Way::Both
                    }
                });
                Open::Edge(
                    [required("source")?, required("target")?],
                    own.unwrap_or(usual),
                    self.default_link.clone(),
                )
            }
            ("hyperedge", _) => {
                self.survey.note("Hyperedges are not read.");
                Open::Other
            }
            ("data", _) => {
                let key = required("key")?;
                Open::Value(Some(self.names.get(&key).cloned().unwrap_or(key)))
            }
            // yEd keeps a node's label and place in elements of its own, with y pointing down.
            ("nodelabel", _) => Open::Value(Some("label".into())),
            ("geometry", _) => {
                let [x, y] =
                    [attribute(tag, "x")?, attribute(tag, "y")?].map(Option::unwrap_or_default);
                self.learn("x", &x)?;
                self.learn(
                    "y",
                    &y.parse::<f64>()
                        .map(|y| (0.0 - y).to_string())
                        .unwrap_or_default(),
                )?;
                Open::Other
            }
            _ => Open::Other,
        })
    }

    fn end(&mut self) -> Result<()> {
        let text = std::mem::take(&mut self.text);
        match (self.open.pop(), self.open.last()) {
            (Some(Open::Value(Some(name))), _) => self.learn(&name, &text)?,
            (Some(Open::Value(None)), Some(Open::Key { name, domain })) => {
                if is_one_of(domain, &["node", "all"])
                    && !is_one_of(name, &["label", "name", "hostname"])
                {
                    self.default_node.learn(name, &text);
                }
                // Editors give every numeric key a default of 0, which measures nothing.
                if let Some(key) =
                    LinkKey::named(name).filter(|_| is_one_of(domain, &["edge", "all"]))
                    && text.trim().parse() != Ok(0.0)
                {
                    self.default_link.learn(&key, &text)?;
                }
            }
            (Some(Open::Node(id, facts)), _) => _ = self.survey.declare(&id, facts)?,
            (Some(Open::Edge([from, to], way, facts)), _) => {
                self.survey.link([&from, &to], way, facts)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives an attribute to the innermost node, edge or graph.
    fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        match self
            .open
            .iter_mut()
            .rfind(|open| !matches!(open, Open::Value(_) | Open::Other))
        {
            Some(Open::Node(_, facts)) => facts.learn(name, value),
            Some(Open::Edge(.., facts)) => facts.learn_named(name, value)?,
            Some(Open::Graph(_))
                if is_one_of(name, &["name", "label", "network"]) && !value.trim().is_empty() =>
            {
                self.survey
                    .name
                    .get_or_insert_with(|| value.trim().to_owned());
            }
            _ => {}
        }
        Ok(())
    }
}

fn attribute(tag: &BytesStart, key: &str) -> Result<Option<String>> {
    let mut found = None;
    // The reader's own check for repeats takes quadratic time.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(invalid)?;
        if attribute.key.into_inner().eq_ignore_ascii_case(key) {
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(invalid)?;
            if found.replace(value.into_owned()).is_some() {
                return Err(ReadError::new(format!(
                    "duplicate attribute `{key}`: keep one of the two"
                )));
            }
        }
    }
    Ok(found)
}

fn resolved(reference: &BytesRef) -> Result<String> {
    let name = reference.xml10_content();
    let character = reference
        .resolve_char_ref()
        .map_err(invalid)?
        .map(String::from);
    character
        .or_else(|| resolve_predefined_entity(&name).map(String::from))
        .ok_or_else(|| {
            ReadError::new(format!(
                "the entity `&{};` is not one of XML's own, and others are not read",
                shortened(&name)
            ))
        })
}

fn invalid(why: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!(
        "this is not valid XML: {}",
        why.to_string().chars().take(200).collect::<String>()
    ))
}
