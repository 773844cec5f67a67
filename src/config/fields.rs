//! Reading values of the expected shape, and noting each one that has another.

use std::collections::HashSet;

use super::Diagnostic;
use super::tree::{Span, Value};
use crate::model::Rational;

/// More errors than this bury the first, and their hints take time.
const MOST_ERRORS: usize = 100;

/// Collects errors, so that one pass reports them all. A reader returns `None` only after it has
/// noted why.
#[derive(Default)]
pub struct Errors(pub Vec<Diagnostic>);

/// The known keys of one map, with merges applied and letter case ignored.
pub struct Fields<'t> {
    pub span: Span,
    found: Vec<(&'static str, &'t Value<'t>)>,
    /// An unknown key may be the missing one misspelt, which needs no second error.
    has_unknown_key: bool,
}

impl<'t> Fields<'t> {
    pub fn get(&self, key: &str) -> Option<&'t Value<'t>> {
        self.found
            .iter()
            .find(|(known, _)| *known == key)
            .map(|&(_, value)| value)
    }
}

impl Errors {
    pub fn note<T>(
        &mut self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Option<T> {
        if !self.is_full() {
            self.0.push(Diagnostic::new(span, message, help));
        }
        None
    }

    pub fn add(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.note::<()>(span, message, help);
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MOST_ERRORS
    }

    /// The keys and values of a map. Its own come first and win over those of its `<<` merges.
    pub fn entries<'t>(&mut self, map: &'t Value<'t>, fold_case: bool) -> Vec<&'t [Value<'t>; 2]> {
        let (mut entries, mut pending) = (Vec::new(), vec![map]);
        let mut seen = HashSet::new();
        while let Some(map) = pending.pop() {
            let Some(written) = map.entries() else {
                self.add(
                    map.span,
                    "`<<` can only merge maps",
                    "write `<<: *anchor`, with the anchor on a map",
                );
                continue;
            };
            let mut own = HashSet::new();
            for entry @ [key, value] in written {
                let name = key.text().unwrap_or_default();
                // In quotes it is wider, and only a name.
                if name == "<<" && key.span.end.column == key.span.start.column + 2 {
                    pending.extend(
                        value
                            .list()
                            .unwrap_or(std::slice::from_ref(value))
                            .iter()
                            .rev(),
                    );
                    continue;
                }
                let folded = if fold_case {
                    name.to_lowercase()
                } else {
                    name.to_owned()
                };
                if !own.insert(folded.clone()) {
                    self.add(
                        key.span,
                        format!("duplicate key `{}`", shortened(name)),
                        "keep one of the two",
                    );
                } else if seen.insert(folded) {
                    entries.push(entry);
                }
            }
        }
        entries
    }

    /// `what` names the map in errors, and `example` shows one.
    pub fn fields<'t>(
        &mut self,
        map: &'t Value<'t>,
        what: &str,
        example: &str,
        keys: &[&'static str],
    ) -> Option<Fields<'t>> {
        let Some(written) = map.entries() else {
            return self.note(
                map.span,
                format!("{what} must be a map of keys and values"),
                format!("for example `{example}`"),
            );
        };
        let known = |key: &Value| {
            keys.iter().copied().find(|known| {
                key.text()
                    .is_some_and(|key| key.eq_ignore_ascii_case(known))
            })
        };
        let mut fields = Fields {
            span: map.span,
            found: Vec::with_capacity(written.len()),
            has_unknown_key: false,
        };
        // Nearly every map is plain, and a large file has many.
        let is_plain = written.iter().all(|[key, value]| {
            known(key)
                .filter(|key| fields.get(key).is_none())
                .map(|key| fields.found.push((key, value)))
                .is_some()
        });
        if is_plain {
            return Some(fields);
        }
        fields.found.clear();
        let mut previous = None;
        for [key, value] in self.entries(map, true) {
            match known(key) {
                Some(known) => fields.found.push((known, value)),
                // Other tools' keys, and places to keep anchors.
                None if key.text().is_some_and(|key| key.starts_with("x-")) => {}
                None => {
                    self.unknown_key(key, value, previous, what, keys);
                    fields.has_unknown_key = true;
                }
            }
            previous = Some(value);
        }
        Some(fields)
    }

    fn unknown_key(
        &mut self,
        key: &Value,
        value: &Value,
        previous: Option<&Value>,
        what: &str,
        keys: &[&str],
    ) {
        let name = key.text().unwrap_or_default();
        let is_digit = |c: char| c.is_ascii_digit();
        if let Some((whole, before)) = previous.and_then(|value| Some((value.text()?, value.span)))
            && value.is_empty()
            && name.starts_with(is_digit)
            && whole.ends_with(is_digit)
        {
            let span = Span {
                start: before.start,
                end: key.span.end,
            };
            let message = format!("the comma in `{whole},{name}` ends the value, inside braces");
            return self.add(
                span,
                message,
                format!("write `{whole}.{name}` for a decimal, or `{whole}{name}` for thousands"),
            );
        }
        let help = match (
            name.split_once(':'),
            nearest(&name.to_lowercase(), keys.iter().copied()),
        ) {
            (Some((key, value)), _) if keys.contains(&key) => {
                format!("put a space after the colon: `{key}: {value}`")
            }
            (_, Some(near)) => format!("did you mean `{near}`?"),
            (_, None) => format!("the keys are {}", keys.join(", ")),
        };
        self.add(
            key.span,
            format!("unknown key `{}` in {what}", shortened(name)),
            help,
        );
    }

    pub fn required<'t>(
        &mut self,
        fields: &Fields<'t>,
        key: &str,
        what: &str,
        example: &str,
    ) -> Option<&'t Value<'t>> {
        if fields.get(key).is_none() && !fields.has_unknown_key {
            self.add(
                fields.span,
                format!("{what} has no `{key}`"),
                format!("add one, for example `{key}: {example}`"),
            );
        }
        fields.get(key)
    }

    pub fn text<'t>(&mut self, value: &'t Value<'t>, what: &str) -> Option<&'t str> {
        match value.text() {
            Some(text) if !text.is_empty() => Some(text),
            None if !value.is_empty() => self.note(
                value.span,
                format!("{what} must be a single value"),
                "put it in quotes if the brackets belong to it",
            ),
            _ => self.note(value.span, format!("{what} is empty"), "give it a value"),
        }
    }

    /// A key with nothing after it is an empty list.
    pub fn list<'t>(
        &mut self,
        value: Option<&'t Value<'t>>,
        key: &str,
        most: usize,
    ) -> &'t [Value<'t>] {
        let Some(value) = value.filter(|value| !value.is_empty()) else {
            return &[];
        };
        match value.list() {
            Some(items) if items.len() <= most => Some(items),
            Some(items) => self.note(
                items[most].span,
                format!("`{key}` has more than {most} entries"),
                "that is the limit",
            ),
            None => self.note(
                value.span,
                format!("`{key}` must be a list"),
                "start each entry with `- `, or write `[a, b]`",
            ),
        }
        .unwrap_or_default()
    }

    pub fn switch(&mut self, fields: &Fields, key: &str, default: bool) -> bool {
        let Some(value) = fields.get(key) else {
            return default;
        };
        match value.text().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "yes" | "on") => Some(true),
            Some("false" | "no" | "off") => Some(false),
            _ => self.note(
                value.span,
                format!("`{key}` must be true or false"),
                format!("write `{key}: {}`", !default),
            ),
        }
        .unwrap_or(default)
    }

    /// A whole number within `range`. `10.0` is one.
    pub fn integer(
        &mut self,
        value: &Value,
        key: &str,
        range: std::ops::RangeInclusive<i64>,
    ) -> Option<i64> {
        let number = value
            .text()
            .and_then(|text| text.parse::<Rational>().ok())
            .filter(Rational::is_integer);
        let number = number.and_then(|number| i64::try_from(number.numerator()).ok());
        number.filter(|number| range.contains(number)).or_else(|| {
            let help = format!(
                "write a whole number from {} to {}",
                range.start(),
                range.end()
            );
            self.note(
                value.span,
                format!(
                    "`{key}` cannot be `{}`",
                    shortened(value.text().unwrap_or("this"))
                ),
                help,
            )
        })
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let allowed = (name.chars().count() / 3).clamp(1, 3);
    let lowered = shortened(name).to_lowercase();
    let similar =
        candidates.filter(|candidate| candidate.len().abs_diff(lowered.len()) <= 2 * allowed);
    let scored = similar.map(|candidate| {
        (
            strsim::osa_distance(&lowered, &candidate.to_lowercase()),
            candidate,
        )
    });
    scored
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= allowed)
        .map(|(_, candidate)| candidate)
}

/// Enough of a text to know it by in a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
