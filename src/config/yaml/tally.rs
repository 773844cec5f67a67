//! Counts the parser's events against the limits, so that a file is refused where it passes one,
//! and not after the rest has taken time and memory.
//!
//! It sees names and entries as they are written. Those that come through an alias or a merge are
//! left to the loader's own checks.

use std::collections::{HashMap, HashSet};

use saphyr_parser::Event;

use crate::config::error::Diagnostic;
use crate::config::span::{Point, Span};
use crate::model::limits;

/// The parser's anchor number for a value that has none.
pub const NO_ANCHOR: usize = 0;

/// What a value is to a network file, as far as the limits care.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    File,
    Nodes,
    Links,
    Flows,
    Schedule,
    Link,
    Flow,
    Route,
    /// A name that declares a node.
    Node,
    /// A node of a route.
    Stop,
    Other,
}

impl Role {
    /// The role of each item, in a list with this role.
    fn of_item(self) -> Self {
        match self {
            Self::Nodes | Self::Link => Self::Node,
            Self::Links => Self::Link,
            Self::Flows => Self::Flow,
            Self::Route => Self::Stop,
            _ => Self::Other,
        }
    }

    /// The role of each key, in a map with this role.
    fn of_key(self) -> Self {
        match self {
            Self::Nodes => Self::Node,
            _ => Self::Other,
        }
    }

    /// The role of the value of `key`, in a map with this role.
    fn of_value(self, key: &str) -> Self {
        let is = |known: &str| key.eq_ignore_ascii_case(known);
        match self {
            Self::File if is("nodes") => Self::Nodes,
            Self::File if is("links") => Self::Links,
            Self::File if is("flows") => Self::Flows,
            Self::File if is("schedule") => Self::Schedule,
            Self::Link if is("from") || is("to") => Self::Node,
            Self::Flow if is("route") => Self::Route,
            _ => Self::Other,
        }
    }

    /// The key of a section of the file, and the most entries that it may have.
    fn section(self) -> Option<(&'static str, usize)> {
        match self {
            Self::Nodes => Some(("nodes", limits::NODES)),
            Self::Links => Some(("links", limits::LINKS)),
            Self::Flows => Some(("flows", limits::FLOWS)),
            Self::Schedule => Some(("schedule", limits::FRAME)),
            _ => None,
        }
    }
}

/// What a text would come to with its aliases written out.
#[derive(Clone, Copy, Default)]
struct Size {
    bytes: usize,
    values: usize,
}

/// A list or map whose end has not been read yet.
struct Open {
    start: Point,
    anchor: usize,
    size_before: Size,
    role: Role,
    is_map: bool,
    /// Items of a list, or keys of a map.
    entries: usize,
    /// After a key, the role of its value.
    awaited: Option<Role>,
}

impl Open {
    /// Counts the next value inside it, and returns its role. `text` is empty for all but scalars.
    fn next_role(&mut self, text: &str) -> Role {
        if let Some(role) = self.awaited.take() {
            return role;
        }
        self.entries += 1;
        if self.is_map {
            self.awaited = Some(self.role.of_value(text));
            self.role.of_key()
        } else {
            self.role.of_item()
        }
    }
}

#[derive(Default)]
pub struct Tally {
    open: Vec<Open>,
    anchors: HashMap<usize, Size>,
    size: Size,
    /// Here an alias counts as one.
    written_values: usize,
    nodes: HashSet<String>,
    stops: usize,
}

impl Tally {
    pub fn take(&mut self, event: &Event, span: Span) -> Result<(), Diagnostic> {
        let size_before = self.size;
        match *event {
            Event::Scalar(ref text, _, anchor, _) => {
                self.start_value(text, span.start)?;
                self.size.bytes += text.len() + 1;
                self.size.values += 1;
                self.end_value(span, anchor, size_before)
            }
            Event::Alias(anchor) => {
                self.start_value("", span.start)?;
                let anchored = self.anchors.get(&anchor).copied().unwrap_or_default();
                self.size.bytes += anchored.bytes;
                self.size.values += anchored.values;
                self.end_value(span, NO_ANCHOR, size_before)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                let role = self.start_value("", span.start)?;
                if self.open.len() == limits::NESTING {
                    return Err(too_deep(span));
                }
                self.open.push(Open {
                    start: span.start,
                    anchor,
                    size_before,
                    role,
                    is_map: matches!(event, Event::MappingStart(..)),
                    entries: 0,
                    awaited: None,
                });
                self.size.bytes += "[]".len();
                self.size.values += 1;
                Ok(())
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(open) = self.open.pop() else {
                    return Ok(());
                };
                let whole = Span {
                    start: open.start,
                    end: span.end,
                };
                self.end_value(whole, open.anchor, open.size_before)
            }
            _ => Ok(()),
        }
    }

    /// Counts a value as it is written, and returns its role.
    fn start_value(&mut self, text: &str, start: Point) -> Result<Role, Diagnostic> {
        let role = match self.open.last_mut() {
            Some(parent) => parent.next_role(text),
            None => Role::File,
        };
        self.written_values += 1;
        if role == Role::Stop {
            self.stops += 1;
        }
        if role == Role::Node && !text.is_empty() && !self.nodes.contains(text) {
            self.nodes.insert(text.to_owned());
        }
        match self.limit_passed(text) {
            Some(message) => Err(Diagnostic::over_limit(Span::at(start), message)),
            None => Ok(role),
        }
    }

    fn limit_passed(&self, text: &str) -> Option<String> {
        if self.nodes.len() > limits::NODES {
            return Some(format!("there are more than {} nodes", limits::NODES));
        }
        if let Some(parent) = self.open.last()
            && let Some((key, most)) = parent.role.section()
            && parent.entries > most
        {
            return Some(format!("`{key}` has more than {most} entries"));
        }
        // Each route has one stop more than it has hops.
        if self.stops > limits::HOPS + limits::FLOWS {
            return Some(format!("the routes have more than {} hops", limits::HOPS));
        }
        if text.len() > limits::TEXT_BYTES {
            let kilobytes = limits::TEXT_BYTES >> 10;
            return Some(format!("this value is over {kilobytes} kB"));
        }
        if self.written_values > limits::VALUES {
            return Some(format!("the file has more than {} values", limits::VALUES));
        }
        None
    }

    /// Checks the size with aliases written out, and keeps a value's own for its aliases.
    fn end_value(&mut self, span: Span, anchor: usize, before: Size) -> Result<(), Diagnostic> {
        if self.size.bytes > limits::INPUT_BYTES || self.size.values > limits::VALUES {
            return Err(too_large_with_aliases(span));
        }
        if anchor != NO_ANCHOR {
            let own = Size {
                bytes: self.size.bytes - before.bytes,
                values: self.size.values - before.values,
            };
            self.anchors.insert(anchor, own);
        }
        Ok(())
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let levels = limits::NESTING;
    Diagnostic::new(
        span,
        format!("lists and maps are nested more than {levels} deep"),
        "a network file needs 4 levels: look for unclosed brackets",
    )
}

fn too_large_with_aliases(span: Span) -> Diagnostic {
    let megabytes = limits::INPUT_BYTES >> 20;
    let values = limits::VALUES;
    Diagnostic::new(
        span,
        format!("with its aliases written out, the file is over {megabytes} MB or {values} values"),
        "use fewer or smaller aliases",
    )
}
