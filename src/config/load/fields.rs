//! Reading a map: its merges, and its keys that are known, unknown, repeated or missing.

use std::collections::HashSet;

use super::errors::Errors;
use crate::config::hints::{nearest, shortened};
use crate::config::span::Span;
use crate::config::yaml::Value;
use crate::config::yaml::lookup::overrides;

/// Keys that start with this are other tools', or places to keep anchors.
const EXTENSION: &str = "x-";

/// Whether keys that differ only in letter case are the same key.
#[derive(Clone, Copy)]
pub enum Case {
    Ignored,
    Matters,
}

/// The known keys of one map, with merges applied and letter case ignored.
pub struct Fields<'t> {
    map: &'t Value<'t>,
    found: Vec<(&'static str, &'t Value<'t>)>,
    /// An unknown key may be the missing one misspelt, which needs no second error.
    has_unknown_key: bool,
}

impl<'t> Fields<'t> {
    fn empty(map: &'t Value<'t>, room: usize) -> Self {
        Self {
            map,
            found: Vec::with_capacity(room),
            has_unknown_key: false,
        }
    }

    /// The quick way, for a map that has only known keys, each once. Nearly every map is like that,
    /// and a large file has many.
    fn of_plain(
        map: &'t Value<'t>,
        written: &'t [[Value<'t>; 2]],
        keys: &[&'static str],
    ) -> Option<Self> {
        let mut fields = Self::empty(map, written.len());
        for [key, value] in written {
            let key = known_key(key, keys)?;
            if fields.has(key) {
                return None;
            }
            fields.found.push((key, value));
        }
        Some(fields)
    }

    pub fn get(&self, key: &str) -> Option<&'t Value<'t>> {
        let (_, value) = self.found.iter().find(|(known, _)| *known == key)?;
        Some(value)
    }

    pub fn has(&self, key: &str) -> bool {
        self.get(key).is_some()
    }

    /// Whether `other` comes only from a merge that `key` is written over.
    pub fn overrides(&self, key: &str, other: &str) -> bool {
        overrides(self.map, key, other)
    }
}

impl Errors {
    /// The keys and values of a map. Its own come first and win over those of its `<<` merges.
    pub fn entries<'t>(&mut self, map: &'t Value<'t>, case: Case) -> Vec<&'t [Value<'t>; 2]> {
        let mut entries = Vec::new();
        let mut keys_of_all_maps = HashSet::new();
        let mut pending = vec![map];
        while let Some(map) = pending.pop() {
            let Some(written) = map.entries() else {
                self.add(
                    map.span,
                    "`<<` can only merge maps",
                    "write `<<: *anchor`, with the anchor on a map",
                );
                continue;
            };
            let mut keys_of_this_map = HashSet::new();
            for entry in written {
                let [key, value] = entry;
                if is_merge(key) {
                    pending.extend(value.one_or_many().iter().rev());
                    continue;
                }
                let name = key.text().unwrap_or_default();
                let compared = match case {
                    Case::Ignored => name.to_lowercase(),
                    Case::Matters => name.to_owned(),
                };
                if !keys_of_this_map.insert(compared.clone()) {
                    let message = format!("duplicate key `{}`", shortened(name));
                    self.add(key.span, message, "keep one of the two");
                } else if keys_of_all_maps.insert(compared) {
                    entries.push(entry);
                }
            }
        }
        entries
    }

    /// Reads a map that may have `keys`. `what` names it in errors, and `example` shows one.
    pub fn fields<'t>(
        &mut self,
        map: &'t Value<'t>,
        what: &str,
        example: &str,
        keys: &[&'static str],
    ) -> Option<Fields<'t>> {
        let Some(written) = map.entries() else {
            self.add(
                map.span,
                format!("{what} must be a map of keys and values"),
                format!("for example `{example}`"),
            );
            return None;
        };
        if let Some(fields) = Fields::of_plain(map, written, keys) {
            return Some(fields);
        }
        let mut fields = Fields::empty(map, written.len());
        let mut previous_value = None;
        for [key, value] in self.entries(map, Case::Ignored) {
            if let Some(known) = known_key(key, keys) {
                fields.found.push((known, value));
            } else if !key.text().is_some_and(|key| key.starts_with(EXTENSION)) {
                fields.has_unknown_key = true;
                match previous_value {
                    Some(previous) if is_cut_at_comma(previous, key, value) => {
                        self.comma_in_number(previous, key);
                    }
                    _ => self.unknown_key(key, what, keys),
                }
            }
            previous_value = Some(value);
        }
        Some(fields)
    }

    /// `what` names the map in the error, and `example` shows a value.
    pub fn required<'t>(
        &mut self,
        fields: &Fields<'t>,
        key: &str,
        what: &str,
        example: &str,
    ) -> Option<&'t Value<'t>> {
        let value = fields.get(key);
        if value.is_none() {
            self.missing(
                fields,
                format!("{what} has no `{key}`"),
                format!("add one, for example `{key}: {example}`"),
            );
        }
        value
    }

    /// Notes that the map lacks a key, unless a misspelt one may be it.
    pub fn missing(&mut self, fields: &Fields, message: String, help: impl Into<String>) {
        if !fields.has_unknown_key {
            self.add(fields.map.span, message, help);
        }
    }

    fn comma_in_number(&mut self, before: &Value, after: &Value) {
        let span = Span {
            start: before.span.start,
            end: after.span.end,
        };
        let before = before.text().unwrap_or_default();
        let after = after.text().unwrap_or_default();
        self.add(
            span,
            format!("the comma in `{before},{after}` ends the value, inside braces"),
            format!("write `{before}.{after}` for a decimal, or `{before}{after}` for thousands"),
        );
    }

    fn unknown_key(&mut self, key: &Value, what: &str, keys: &[&str]) {
        let name = key.text().unwrap_or_default();
        let help = if let Some((known, value)) = name.split_once(':')
            && keys.contains(&known)
        {
            format!("put a space after the colon: `{known}: {value}`")
        } else if let Some(near) = nearest(&name.to_lowercase(), keys.iter().copied()) {
            format!("did you mean `{near}`?")
        } else {
            format!("the keys are {}", keys.join(", "))
        };
        let message = format!("unknown key `{}` in {what}", shortened(name));
        self.add(key.span, message, help);
    }
}

fn known_key(key: &Value, keys: &[&'static str]) -> Option<&'static str> {
    let name = key.text()?;
    keys.iter()
        .copied()
        .find(|known| name.eq_ignore_ascii_case(known))
}

/// `<<` without quotes. In quotes it is wider, and only a name.
fn is_merge(key: &Value) -> bool {
    key.text() == Some("<<") && key.span.end.column == key.span.start.column + "<<".len()
}

/// YAML reads `{rate: 9,5}` as a rate of `9`, and then a key `5` with no value.
fn is_cut_at_comma(previous: &Value, key: &Value, value: &Value) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    previous.text().is_some_and(|text| text.ends_with(is_digit))
        && key.text().is_some_and(|text| text.starts_with(is_digit))
        && value.is_empty()
}
