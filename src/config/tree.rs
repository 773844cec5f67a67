//! YAML as a tree of text with source positions.
//!
//! Every scalar stays text, so that `1e3` and `no` can be names. Aliases share their anchor's node
//! and count towards the size limit as if they were written out.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle, ScanError};

use super::{Diagnostic, census};
use crate::model::limits;

/// A place in the text, counted from 0 in lines and characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Point,
    pub end: Point,
}

#[derive(Clone, Debug)]
pub struct Value<'a> {
    /// Where it is written. For an alias, that is the alias itself.
    pub span: Span,
    pub content: Content<'a>,
}

#[derive(Clone, Debug)]
pub enum Content<'a> {
    /// Nothing is written.
    Empty,
    Text(Cow<'a, str>),
    List(Rc<[Value<'a>]>),
    /// Keys and values in turn, as written: repeats and `<<` merges are left to the reader.
    Map(Rc<[Value<'a>]>),
}

impl<'a> Value<'a> {
    pub fn text(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content {
            Some(text)
        } else {
            None
        }
    }

    pub fn list(&self) -> Option<&[Value<'a>]> {
        if let Content::List(items) = &self.content {
            Some(items)
        } else {
            None
        }
    }

    /// The keys and values of a map, as written.
    pub fn entries(&self) -> Option<&[[Value<'a>; 2]]> {
        if let Content::Map(items) = &self.content {
            Some(items.as_chunks().0)
        } else {
            None
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.content, Content::Empty)
    }
}

/// What a text would come to with its aliases written out.
#[derive(Clone, Copy, Default)]
struct Size {
    bytes: usize,
    values: usize,
}

impl Size {
    fn grow(&mut self, by: Self) {
        (self.bytes, self.values) = (self.bytes + by.bytes, self.values + by.values);
    }
}

/// A list or map whose end has not been read yet.
struct Open<'a> {
    start: Point,
    anchor: usize,
    size_before: Size,
    items: Vec<Value<'a>>,
}

#[derive(Default)]
struct Builder<'a> {
    open: Vec<Open<'a>>,
    anchors: HashMap<usize, (Content<'a>, Size)>,
    size: Size,
    root: Option<Value<'a>>,
}

/// Parses the one document of `text`.
pub fn parse(text: &str) -> Result<Value<'_>, Diagnostic> {
    census::check(text)?;
    let mut builder = Builder::default();
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| syntax_error(text, &error))?;
        let event = match event {
            Event::Scalar(own, style, anchor, tag) => {
                Event::Scalar(compact(own, text, span.start), style, anchor, tag)
            }
            other => other,
        };
        builder.take(
            event,
            Span {
                start: point(span.start),
                end: point(span.end),
            },
        )?;
    }
    Ok(builder.root.unwrap_or(Value {
        span: Span::default(),
        content: Content::Empty,
    }))
}

impl<'a> Builder<'a> {
    fn take(&mut self, event: Event<'a>, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar(text, style, anchor, _) => {
                let size_before = self.size;
                self.size.grow(Size {
                    bytes: text.len() + 1,
                    values: 1,
                });
                let content = if text.is_empty() && style == ScalarStyle::Plain {
                    Content::Empty
                } else {
                    Content::Text(text)
                };
                self.add(Value { span, content }, anchor, size_before)
            }
            Event::Alias(anchor) => {
                let inside_itself = || {
                    Diagnostic::new(
                        span,
                        "this alias is inside its own anchor",
                        "point it at a finished value",
                    )
                };
                let (content, size) = self
                    .anchors
                    .get(&anchor)
                    .cloned()
                    .ok_or_else(inside_itself)?;
                self.size.grow(size);
                self.add(Value { span, content }, 0, self.size)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if self.open.len() == limits::NESTING {
                    let message = format!(
                        "lists and maps are nested more than {} deep",
                        limits::NESTING
                    );
                    return Err(Diagnostic::new(
                        span,
                        message,
                        "a network file needs 4 levels: look for unclosed brackets",
                    ));
                }
                self.open.push(Open {
                    start: span.start,
                    anchor,
                    size_before: self.size,
                    items: Vec::new(),
                });
                self.size.grow(Size {
                    bytes: 2,
                    values: 1,
                });
                Ok(())
            }
            Event::SequenceEnd => self.close(span.end, Content::List),
            Event::MappingEnd => self.close(span.end, Content::Map),
            _ => Ok(()),
        }
    }

    fn close(
        &mut self,
        end: Point,
        wrap: fn(Rc<[Value<'a>]>) -> Content<'a>,
    ) -> Result<(), Diagnostic> {
        let Some(Open {
            start,
            anchor,
            size_before,
            items,
        }) = self.open.pop()
        else {
            return Ok(());
        };
        self.add(
            Value {
                span: Span { start, end },
                content: wrap(items.into()),
            },
            anchor,
            size_before,
        )
    }

    fn add(
        &mut self,
        value: Value<'a>,
        anchor: usize,
        size_before: Size,
    ) -> Result<(), Diagnostic> {
        let Size { bytes, values } = self.size;
        if bytes > limits::INPUT_BYTES || values > limits::VALUES {
            let (megabytes, values) = (limits::INPUT_BYTES >> 20, limits::VALUES);
            let message = format!(
                "with its aliases written out, the file is over {megabytes} MB or {values} values"
            );
            return Err(Diagnostic::new(
                value.span,
                message,
                "use fewer or smaller aliases",
            ));
        }
        if anchor != 0 {
            let own = Size {
                bytes: bytes - size_before.bytes,
                values: values - size_before.values,
            };
            self.anchors.insert(anchor, (value.content.clone(), own));
        }
        match self.open.last_mut() {
            Some(parent) => parent.items.push(value),
            None if value.is_empty() => {}
            None if self.root.is_none() => self.root = Some(value),
            None => {
                return Err(Diagnostic::new(
                    value.span,
                    "a second YAML document starts here",
                    "keep one network in a file",
                ));
            }
        }
        Ok(())
    }
}

/// The parser gives each scalar far more room than it needs. Most stand in the text as they are,
/// and need none.
fn compact<'a>(scalar: Cow<'a, str>, text: &'a str, start: Marker) -> Cow<'a, str> {
    let written = text.get(start.index()..start.index() + scalar.len());
    written
        .filter(|written| *written == scalar)
        .map_or_else(|| String::from(&*scalar).into(), Cow::Borrowed)
}

fn point(marker: Marker) -> Point {
    Point {
        line: marker.line().saturating_sub(1),
        column: marker.col(),
    }
}

fn syntax_error(text: &str, error: &ScanError) -> Diagnostic {
    let start = point(*error.marker());
    let line = text.lines().nth(start.line).unwrap_or_default();
    let span = Span { start, end: start };
    if line[..line.len() - line.trim_start().len()].contains('\t') {
        return Diagnostic::new(
            span,
            "this line is indented with a tab",
            "YAML allows only spaces there",
        );
    }
    // These two come with text that was copied from a web page, and the parser trips some way after
    // them.
    for (line, written) in text.lines().enumerate().take(start.line + 1) {
        let odd_space = written.find(":\u{a0}").map(|colon| colon + 1);
        let (at, message, help) = match odd_space.or(written
            .trim_start_matches(' ')
            .starts_with('\u{a0}')
            .then_some(0))
        {
            Some(at) if line + 2 >= start.line => {
                (at, "this is a no-break space", "type a plain space")
            }
            _ if written.starts_with("```") => (
                0,
                "this is a Markdown fence",
                "remove it, and the one at the end",
            ),
            _ => continue,
        };
        let start = Point {
            line,
            column: written[..at].chars().count(),
        };
        return Diagnostic::new(Span { start, end: start }, message, help);
    }
    let help = "check the indentation here and on the line before, and that each bracket and \
                quote is closed";
    Diagnostic::new(
        span,
        format!("this is not valid YAML: {}", error.info()),
        help,
    )
}
