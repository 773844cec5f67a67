//! JSON read one level at a time, so that a huge list is refused at its limit and never held in
//! memory.

mod python;

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use self::python::without_python_numbers;
use super::error::{ReadError, Result};
use crate::config::shortened;
use crate::model::limits;

/// A value that has not been looked into yet.
#[derive(Clone, Copy)]
pub struct Json<'a> {
    raw: &'a str,
    document: &'a str,
}

pub struct Member<'a> {
    pub key: Cow<'a, str>,
    pub value: Json<'a>,
}

#[derive(Default)]
pub struct Object<'a> {
    /// In the order written.
    pub members: Vec<Member<'a>>,
}

impl<'a> Object<'a> {
    /// The member in any letter case, unless it is `null`.
    pub fn get(&self, key: &str) -> Option<Json<'a>> {
        for member in &self.members {
            if member.key.eq_ignore_ascii_case(key) && !member.value.is_null() {
                return Some(member.value);
            }
        }
        None
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// The member with the first of these keys that is there.
    pub fn first_of(&self, keys: &[&str]) -> Option<Json<'a>> {
        keys.iter().find_map(|key| self.get(key))
    }

    pub fn text(&self, key: &str) -> Option<Cow<'a, str>> {
        self.get(key)?.text()
    }

    fn check_unique_keys(&self) -> Result<()> {
        let mut sorted: Vec<&Member> = self.members.iter().collect();
        // The sort is stable, so the error points at the later of two.
        sorted.sort_by_key(|member| &member.key);
        for pair in sorted.windows(2) {
            if pair[0].key == pair[1].key {
                let key = shortened(&pair[1].key);
                let message = format!("duplicate key `{key}`: keep one of the two");
                return Err(pair[1].value.error(message));
            }
        }
        Ok(())
    }
}

impl<'a> Json<'a> {
    pub fn document(text: &'a str) -> Self {
        Self {
            raw: text,
            document: text,
        }
    }

    /// A value that is only a slice of its file `text`, such as one line.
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

    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    /// A string's content, or a number or truth value as written.
    pub fn text(self) -> Option<Cow<'a, str>> {
        if let Some(rest) = self.raw.strip_prefix('"')
            && let Some(content) = rest.strip_suffix('"')
        {
            if !content.contains('\\') {
                return Some(content.into());
            }
            let unescaped: String = serde_json::from_str(self.raw).ok()?;
            return Some(unescaped.into());
        }
        if self.is_list() || self.is_object() || self.is_null() {
            return None;
        }
        Some(self.raw.into())
    }

    /// An error on this value's line.
    pub fn error(self, message: impl fmt::Display) -> ReadError {
        ReadError::new(message).at_part(self.document, self.raw)
    }

    fn is_not_a(self, kind: &str) -> ReadError {
        let shown = shortened(self.raw.trim());
        self.error(format!("`{shown}` is not a JSON {kind}"))
    }

    pub fn object(self) -> Result<Object<'a>> {
        if !self.is_object() {
            return Err(self.is_not_a("object"));
        }
        let mut members = Vec::new();
        self.visit(&mut |key, value| {
            if members.len() == limits::NODES {
                return Err(ReadError::over_limit(limits::NODES, "keys"));
            }
            let key = key.and_then(Json::text).unwrap_or_default();
            members.push(Member { key, value });
            Ok(())
        })?;
        let object = Object { members };
        object.check_unique_keys()?;
        Ok(object)
    }

    /// Hands over each item of a list. An error without a place gets the item's.
    pub fn each(self, mut take: impl FnMut(Json<'a>) -> Result<()>) -> Result<()> {
        if !self.is_list() {
            return Err(self.is_not_a("list"));
        }
        self.visit(&mut |_, item| take(item))
    }

    /// The first item of a list, without a look at the others.
    pub fn first(self) -> Option<Self> {
        let mut first = None;
        let _ = self.each(|item| {
            first = Some(item);
            Err(ReadError::seen_enough())
        });
        first
    }

    /// The items of a list that may have at most `most` of these `things`.
    pub fn items(self, most: usize, things: &str) -> Result<Vec<Json<'a>>> {
        let mut items = Vec::new();
        self.each(|item| {
            if items.len() == most {
                return Err(ReadError::over_limit(most, things));
            }
            items.push(item);
            Ok(())
        })?;
        Ok(items)
    }

    /// Hands over each item of a list, or each member of an object.
    fn visit(self, take: &mut Take<'_, 'a>) -> Result<()> {
        let is_whole_document = self.raw.len() == self.document.len();
        if is_whole_document && is_too_deep(self.raw) {
            return Err(ReadError::over_limit(limits::NESTING, "levels of nesting"));
        }
        let mut refusal = None;
        let standard = without_python_numbers(self.raw);
        let visitor = OneLevel {
            whole: self,
            parsed: &standard,
            take,
            refusal: &mut refusal,
        };
        let mut reader = serde_json::Deserializer::from_str(&standard);
        let parsed = reader.deserialize_any(visitor).and_then(|()| reader.end());
        if let Some(refusal) = refusal {
            return Err(refusal);
        }
        parsed.map_err(|error| ReadError::new(format!("this is not valid JSON: {error}")))
    }
}

/// To skip a value, the parser keeps a byte for each level of it. That only matters with millions
/// of brackets.
fn is_too_deep(text: &str) -> bool {
    if count_opening_brackets(text) <= limits::VALUES {
        return false;
    }
    let mut depth = 0_usize;
    let mut is_in_string = false;
    let mut is_escaped = false;
    for byte in text.bytes() {
        if is_escaped {
            is_escaped = false;
            continue;
        }
        match byte {
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            b'[' | b'{' if !is_in_string => depth += 1,
            b']' | b'}' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING {
            return true;
        }
    }
    false
}

/// Those in strings count too.
fn count_opening_brackets(text: &str) -> usize {
    // A count that fits in a byte lets the compiler test many bytes in one instruction.
    const CHUNK_BYTES: usize = 128;
    let mut total = 0;
    for chunk in text.as_bytes().chunks(CHUNK_BYTES) {
        let mut in_chunk = 0_u8;
        for byte in chunk {
            if matches!(byte, b'[' | b'{') {
                in_chunk += 1;
            }
        }
        total += usize::from(in_chunk);
    }
    total
}

/// Takes a key, if there is one, and a value.
type Take<'f, 'a> = dyn FnMut(Option<Json<'a>>, Json<'a>) -> Result<()> + 'f;

/// Has serde split a list or an object into its values, and look into none of them.
struct OneLevel<'v, 'f, 'a> {
    whole: Json<'a>,
    /// What serde reads in place of `whole`. Each value is at the same bytes in both.
    parsed: &'v str,
    take: &'v mut Take<'f, 'a>,
    /// Carries our own error past serde's.
    refusal: &'v mut Option<ReadError>,
}

impl<'a> OneLevel<'_, '_, 'a> {
    fn as_written(&self, value: &RawValue) -> Json<'a> {
        let start = value.get().as_ptr().addr() - self.parsed.as_ptr().addr();
        let written = &self.whole.raw[start..start + value.get().len()];
        Json::part(self.whole.document, written)
    }

    fn hand_over<E: de::Error>(
        &mut self,
        key: Option<&RawValue>,
        value: &RawValue,
    ) -> Result<(), E> {
        let key = key.map(|key| self.as_written(key));
        let value = self.as_written(value);
        if let Err(error) = (self.take)(key, value) {
            *self.refusal = Some(error.at_part(self.whole.document, value.raw));
            return Err(E::custom("refused"));
        }
        Ok(())
    }
}

impl<'p> Visitor<'p> for OneLevel<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'p>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.hand_over(None, item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'p>>(mut self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, value)) = members.next_entry()? {
            self.hand_over(Some(key), value)?;
        }
        Ok(())
    }
}
