//! Users' text inside XML, and what the readers of XML share.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::error::{ReadError, Result};
use crate::config::shortened;
use crate::model::text::printable;

/// The parser's messages quote the document, and are cut to this many characters.
const LONGEST_MESSAGE: usize = 200;

/// Text for an element, an attribute or a comment, which it can never end.
pub fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in printable(text).chars() {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            // A comment may not hold `--`.
            '-' if out.ends_with('-') => out += "&#45;",
            // XML has no way to write these two.
            '\u{fffe}' | '\u{ffff}' => out.extend(character.escape_default()),
            _ => out.push(character),
        }
    }
    out
}

/// The [`kind`] of the outermost element.
pub fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(kind(&tag)),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// The element's name in lower case, without a namespace.
pub fn kind(tag: &BytesStart) -> String {
    tag.local_name().into_inner().to_ascii_lowercase()
}

pub fn required_attribute(tag: &BytesStart, key: &str) -> Result<String> {
    match attribute(tag, key)? {
        Some(value) => Ok(value),
        None => Err(ReadError::new(format!(
            "this <{}> has no `{key}`",
            kind(tag)
        ))),
    }
}

pub fn attribute(tag: &BytesStart, key: &str) -> Result<Option<String>> {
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
pub fn resolved(reference: &BytesRef) -> Result<String> {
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

pub fn invalid(why: impl std::fmt::Display) -> ReadError {
    let why: String = why.to_string().chars().take(LONGEST_MESSAGE).collect();
    ReadError::new(format!("this is not valid XML: {why}"))
}
