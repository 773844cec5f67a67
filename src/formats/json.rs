//! JSON read one level at a time, so that a huge list is refused at its limit and never held in
//! memory.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::error::{ReadError, Result};
use crate::config::shortened;
use crate::model::limits;

/// A value that has not been looked into yet.
#[derive(Clone, Copy)]
pub struct Json<'a> {
    raw: &'a str,
    document: &'a str,
}

/// The members of an object, in the order written.
#[derive(Default)]
pub struct Object<'a>(pub Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Object<'a> {
    /// The member in any letter case, unless it is `null`.
    pub fn get(&self, key: &str) -> Option<Json<'a>> {
        self.0
            .iter()
            .find(|(name, value)| name.eq_ignore_ascii_case(key) && value.raw != "null")
            .map(|member| member.1)
    }

    pub fn first_of(&self, keys: &[&str]) -> Option<Json<'a>> {
        keys.iter().find_map(|key| self.get(key))
    }

    pub fn text(&self, key: &str) -> Option<Cow<'a, str>> {
        self.get(key)?.text()
    }
}

impl<'a> Json<'a> {
    pub fn document(text: &'a str) -> Self {
        Self {
            raw: text,
            document: text,
        }
    }

    /// A document that is only a slice of its file, such as one line.
    pub fn part(text: &'a str, part: &'a str) -> Self {
        Self {
            raw: part,
            document: text,
        }
    }

    pub fn raw(self) -> &'a str {
        self.raw
    }

    pub fn is_list(self) -> bool {
        self.raw.trim_start().starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.raw.trim_start().starts_with('{')
    }

    /// A string's content, or a number or truth value as written.
    pub fn text(self) -> Option<Cow<'a, str>> {
        match self
            .raw
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(plain) if !plain.contains('\\') => Some(plain.into()),
            Some(_) => serde_json::from_str::<String>(self.raw).ok().map(Cow::from),
            None => (!self.is_list() && !self.is_object() && self.raw != "null")
                .then_some(self.raw.into()),
        }
    }

    pub fn error(self, message: impl fmt::Display) -> ReadError {
        ReadError::new(message).at_part(self.document, self.raw)
    }

    pub fn object(self) -> Result<Object<'a>> {
        if !self.is_object() {
            return Err(self.error(format!(
                "`{}` is not a JSON object",
                shortened(self.raw.trim())
            )));
        }
        let mut members = Vec::new();
        self.visit(&mut |key, value| {
            members.push((key.and_then(Json::text).unwrap_or_default(), value));
            if members.len() > limits::NODES {
                Err(ReadError::over_limit(limits::NODES, "keys"))
            } else {
                Ok(())
            }
        })?;
        let mut sorted: Vec<_> = members.iter().collect();
        sorted.sort_by_key(|(key, _)| key);
        match sorted
            .windows(2)
            .find(|pair| pair[0].0 == pair[1].0)
            .map(|pair| pair[1])
        {
            Some((key, value)) => Err(value.error(format!(
                "duplicate key `{}`: keep one of the two",
                shortened(key)
            ))),
            None => Ok(Object(members)),
        }
    }

    /// Hands over each item of a list. An error without a place gets the item's.
    pub fn each(self, mut take: impl FnMut(Json<'a>) -> Result<()>) -> Result<()> {
        if !self.is_list() {
            return Err(self.error(format!(
                "`{}` is not a JSON list",
                shortened(self.raw.trim())
            )));
        }
        self.visit(&mut |_, item| take(item))
    }

    /// The first item of a list, without a look at the others.
    pub fn first(self) -> Option<Self> {
        let mut first = None;
        let _ = self.each(|item| {
            first = Some(item);
            Err(ReadError::new("enough"))
        });
        first
    }

    /// The items of a list that may have at most `most` of these `things`.
    pub fn items(self, most: usize, things: &str) -> Result<Vec<Json<'a>>> {
        let mut items = Vec::new();
        self.each(|item| {
            items.push(item);
            if items.len() > most {
                Err(ReadError::over_limit(most, things))
            } else {
                Ok(())
            }
        })?;
        Ok(items)
    }

    fn visit(self, take: &mut Take<'_, 'a>) -> Result<()> {
        if self.raw.len() == self.document.len() && is_too_deep(self.raw) {
            return Err(ReadError::over_limit(limits::NESTING, "levels of nesting"));
        }
        let (mut reader, mut refusal) = (serde_json::Deserializer::from_str(self.raw), None);
        let members = Members {
            document: self.document,
            take,
            refusal: &mut refusal,
        };
        let read = reader.deserialize_any(members).and_then(|()| reader.end());
        read.map_err(|error| {
            refusal.unwrap_or_else(|| ReadError::new(format!("this is not valid JSON: {error}")))
        })
    }
}

/// To skip a value, the parser keeps a byte for each level of it. That only matters with millions
/// of brackets.
fn is_too_deep(text: &str) -> bool {
    let brackets = |bytes: &[u8]| {
        usize::from(
            bytes
                .iter()
                .map(|byte| u8::from(matches!(byte, b'[' | b'{')))
                .sum::<u8>(),
        )
    };
    if text.as_bytes().chunks(128).map(brackets).sum::<usize>() <= limits::VALUES {
        return false;
    }
    let (mut depth, mut is_in_string, mut is_escaped) = (0_usize, false, false);
    text.bytes().any(|byte| {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            b'[' | b'{' if !is_in_string => depth += 1,
            b']' | b'}' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limits::NESTING
    })
}

/// Takes a key, if there is one, and a value.
type Take<'f, 'a> = dyn FnMut(Option<Json<'a>>, Json<'a>) -> Result<()> + 'f;

struct Members<'v, 'f, 'a> {
    document: &'a str,
    take: &'v mut Take<'f, 'a>,
    /// Carries our own error past serde's.
    refusal: &'v mut Option<ReadError>,
}

impl<'a> Members<'_, '_, 'a> {
    fn hand_over<E: de::Error>(
        &mut self,
        key: Option<&'a RawValue>,
        value: &'a RawValue,
    ) -> Result<(), E> {
        let json = |raw: &'a RawValue| Json {
            raw: raw.get(),
            document: self.document,
        };
        (self.take)(key.map(json), json(value)).map_err(|error| {
            *self.refusal = Some(error.at_part(self.document, value.get()));
            E::custom("refused")
        })
    }
}

impl<'a> Visitor<'a> for Members<'_, '_, 'a> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.hand_over(None, item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, value)) = members.next_entry()? {
            self.hand_over(Some(key), value)?;
        }
        Ok(())
    }
}
