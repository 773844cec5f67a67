//! Builds the tree from the parser's events.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::dry_run;
use super::syntax::{point, syntax_error};
use super::tally::{NO_ANCHOR, Tally};
use super::value::{Content, Value};
use crate::config::error::Diagnostic;
use crate::config::span::{Point, Span};

/// Parses the one document of `text`, and stops where it passes a limit.
pub fn parse(text: &str) -> Result<Value<'_>, Diagnostic> {
    dry_run::check_if_large(text)?;
    let mut tally = Tally::default();
    let mut builder = Builder::default();
    for event in Parser::new_from_str(text) {
        let (mut event, place) =
            event.map_err(|error| syntax_error(text, point(*error.marker()), error.info()))?;
        let span = Span {
            start: point(place.start),
            end: point(place.end),
        };
        tally.take(&event, span)?;
        if let Event::Scalar(scalar, ..) = &mut event {
            *scalar = compact(scalar, text, place.start.index());
        }
        builder.take(event, span)?;
    }
    Ok(builder.root.unwrap_or(Value {
        span: Span::default(),
        content: Content::Empty,
    }))
}

/// The parser gives each scalar far more room than it needs. Most stand in the text as they are,
/// and need none.
fn compact<'a>(scalar: &str, text: &'a str, start: usize) -> Cow<'a, str> {
    match text.get(start..start + scalar.len()) {
        Some(written) if written == scalar => Cow::Borrowed(written),
        _ => Cow::Owned(scalar.to_owned()),
    }
}

/// A list or map whose end has not been read yet.
struct Open<'a> {
    start: Point,
    anchor: usize,
    items: Vec<Value<'a>>,
}

#[derive(Default)]
struct Builder<'a> {
    open: Vec<Open<'a>>,
    anchors: HashMap<usize, Content<'a>>,
    root: Option<Value<'a>>,
}

impl<'a> Builder<'a> {
    fn take(&mut self, event: Event<'a>, span: Span) -> Result<(), Diagnostic> {
        match event {
            Event::Scalar(text, style, anchor, _) => {
                let content = if text.is_empty() && style == ScalarStyle::Plain {
                    Content::Empty
                } else {
                    Content::Text(text)
                };
                self.add(Value { span, content }, anchor)
            }
            Event::Alias(anchor) => {
                let Some(content) = self.anchors.get(&anchor).cloned() else {
                    return Err(Diagnostic::new(
                        span,
                        "this alias is inside its own anchor",
                        "point it at a finished value",
                    ));
                };
                self.add(Value { span, content }, NO_ANCHOR)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                self.open.push(Open {
                    start: span.start,
                    anchor,
                    items: Vec::new(),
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
        let Some(open) = self.open.pop() else {
            return Ok(());
        };
        let value = Value {
            span: Span {
                start: open.start,
                end,
            },
            content: wrap(open.items.into()),
        };
        self.add(value, open.anchor)
    }

    fn add(&mut self, value: Value<'a>, anchor: usize) -> Result<(), Diagnostic> {
        if anchor != NO_ANCHOR {
            self.anchors.insert(anchor, value.content.clone());
        }
        if let Some(parent) = self.open.last_mut() {
            parent.items.push(value);
            return Ok(());
        }
        // A stray `---` starts a document with nothing in it.
        if value.is_empty() {
            return Ok(());
        }
        if self.root.is_some() {
            return Err(Diagnostic::new(
                value.span,
                "a second YAML document starts here",
                "keep one network in a file",
            ));
        }
        self.root = Some(value);
        Ok(())
    }
}
