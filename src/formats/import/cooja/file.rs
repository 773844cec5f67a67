//! The parts of a `.csc` file that say who hears whom.

use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::xml::{attribute, invalid, kind, resolved};
use crate::model::limits;

/// A medium has a handful, so more are not looked at.
const MOST_PARAMETERS: usize = 100;

#[derive(Default)]
pub struct Simulation {
    pub title: String,
    /// The radio medium's class, without its package.
    pub medium: String,
    parameters: HashMap<String, String>,
    pub motes: Vec<Mote>,
    pub edges: Vec<Edge>,
    /// The names of what edges have beside their ends, ratio and channel.
    pub unread: Vec<&'static str>,
    pub has_mobility: bool,
}

#[derive(Default)]
pub struct Mote {
    pub id: Option<i64>,
    pub place: Option<[f64; 3]>,
}

#[derive(Default)]
pub struct Edge {
    pub ends: [Option<i64>; 2],
    pub ratio: Option<f64>,
    /// Without one, it holds on all.
    pub channel: Option<i64>,
}

impl Simulation {
    pub fn parse(text: &str) -> Result<Self> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut parser = Parser::default();
        loop {
            let step = match reader.read_event() {
                Ok(Event::Eof) if parser.names.is_empty() => return Ok(parser.simulation),
                Ok(event) => parser.take(event),
                Err(error) => Err(invalid(error)),
            };
            step.map_err(|error| error.at(text, reader.buffer_position() as usize))?;
        }
    }

    /// A number of the radio medium, or else Cooja's default.
    pub fn parameter(&self, name: &str, default: f64) -> Result<f64> {
        match self.parameters.get(name) {
            Some(value) => number(name, value),
            None => Ok(default),
        }
    }

    pub fn is_on(&self, name: &str) -> bool {
        let value = self.parameters.get(name);
        value.is_some_and(|value| value.eq_ignore_ascii_case("true"))
    }
}

#[derive(Default)]
struct Parser {
    simulation: Simulation,
    /// The elements that are open, and the text directly in each.
    names: Vec<String>,
    texts: Vec<String>,
    mote: Mote,
    edge: Edge,
}

impl Parser {
    fn take(&mut self, event: Event) -> Result<()> {
        let text = match event {
            Event::Start(tag) => return self.start(&tag),
            Event::End(_) => return self.end(),
            Event::Eof => return Err(invalid("the file ends inside an element")),
            Event::Text(text) => text.xml10_content().into_owned(),
            Event::CData(text) => text.xml10_content().into_owned(),
            Event::GeneralRef(reference) => resolved(&reference)?,
            _ => return Ok(()),
        };
        if let Some(own) = self.texts.last_mut() {
            *own += &text;
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        if self.names.len() == limits::NESTING {
            let things = "elements inside one another";
            return Err(ReadError::over_limit(limits::NESTING, things));
        }
        let name = kind(tag);
        let is_of_mote = self
            .names
            .last()
            .is_some_and(|open| open == "interface_config");
        if name == "pos" && is_of_mote {
            for axis in ["x", "y", "z"] {
                if let Some(value) = attribute(tag, axis)? {
                    self.mote.learn(axis, &value)?;
                }
            }
        }
        self.names.push(name);
        self.texts.push(String::new());
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        let text = self.texts.pop().unwrap_or_default();
        let text = text.trim();
        let simulation = &mut self.simulation;
        let path: Vec<&str> = self.names.iter().map(String::as_str).collect();
        match path[..] {
            [.., "simulation", "title"] => simulation.title = text.to_owned(),
            [.., "simulation", "radiomedium"] => simulation.medium = class(text),
            [.., "radiomedium", "edge"] => {
                if simulation.edges.len() == limits::LINKS {
                    return Err(ReadError::over_limit(limits::LINKS, "links"));
                }
                simulation.edges.push(std::mem::take(&mut self.edge));
            }
            [.., "radiomedium", name] if simulation.parameters.len() < MOST_PARAMETERS => {
                simulation.parameters.insert(name.into(), text.into());
            }
            [.., "radiomedium", "edge", name] | [.., "radiomedium", "edge", "dest", name] => {
                self.edge.learn(name, text)?;
                for unread in ["signal", "lqi", "delay"] {
                    if name == unread && !simulation.unread.contains(&unread) {
                        simulation.unread.push(unread);
                    }
                }
            }
            [.., "mote", "interface_config", name] => self.mote.learn(name, text)?,
            // Plugins have elements of this name too.
            [.., "simulation" | "motetype", "mote"] => {
                if simulation.motes.len() == limits::NODES {
                    return Err(ReadError::over_limit(limits::NODES, "nodes"));
                }
                simulation.motes.push(std::mem::take(&mut self.mote));
            }
            [.., "plugin"] => simulation.has_mobility |= class(text) == "Mobility",
            _ => {}
        }
        self.names.pop();
        Ok(())
    }
}

impl Mote {
    fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        if name == "id" {
            self.id = Some(whole_number(name, value)?);
        } else if let Some(axis) = ["x", "y", "z"].iter().position(|&axis| axis == name) {
            self.place.get_or_insert_default()[axis] = number(name, value)?;
        }
        Ok(())
    }
}

impl Edge {
    fn learn(&mut self, name: &str, value: &str) -> Result<()> {
        match name {
            "source" => self.ends[0] = Some(whole_number(name, value)?),
            "radio" => self.ends[1] = Some(whole_number(name, value)?),
            "ratio" => self.ratio = Some(number(name, value)?),
            "channel" => self.channel = Some(whole_number(name, value)?).filter(|&own| own >= 0),
            _ => {}
        }
        Ok(())
    }
}

/// The package has changed over the years.
fn class(text: &str) -> String {
    shortened(text.rsplit('.').next().unwrap_or_default())
}

fn number(name: &str, value: &str) -> Result<f64> {
    match value.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(is_not("a number", name, value)),
    }
}

fn whole_number(name: &str, value: &str) -> Result<i64> {
    let parsed = value.parse();
    parsed.map_err(|_| is_not("a whole number", name, value))
}

fn is_not(what: &str, name: &str, value: &str) -> ReadError {
    ReadError::new(format!("the <{name}> `{}` is not {what}", shortened(value)))
}
