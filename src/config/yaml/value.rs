//! The tree that a YAML text is read into.

use std::borrow::Cow;
use std::rc::Rc;

use crate::config::span::Span;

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
        match &self.content {
            Content::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&[Value<'a>]> {
        match &self.content {
            Content::List(items) => Some(items),
            _ => None,
        }
    }

    /// The items of a list, or any other value as a list of one.
    pub fn one_or_many(&self) -> &[Value<'a>] {
        self.list().unwrap_or(std::slice::from_ref(self))
    }

    /// The keys and values of a map, as written.
    pub fn entries(&self) -> Option<&[[Value<'a>; 2]]> {
        let Content::Map(items) = &self.content else {
            return None;
        };
        let (pairs, _) = items.as_chunks();
        Some(pairs)
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.content, Content::Empty)
    }
}
