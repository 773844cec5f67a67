//! Splices that replace, add and remove YAML values in the style around them.

use std::ops::Range;

use super::source::Source;
use crate::config::yaml::lookup::own;
use crate::config::yaml::{Value, inline_list};

/// Bytes to replace, and what with.
#[derive(Clone)]
pub struct Splice {
    range: Range<usize>,
    text: String,
}

impl Splice {
    pub fn replace(range: Range<usize>, text: String) -> Self {
        Self { range, text }
    }

    fn insert(at: usize, text: String) -> Self {
        Self::replace(at..at, text)
    }

    fn delete(range: Range<usize>) -> Self {
        Self::replace(range, String::new())
    }
}

impl Source<'_> {
    /// The text with splices that do not overlap. Those at one place keep their order.
    pub fn spliced(&self, mut splices: Vec<Splice>) -> String {
        splices.sort_by_key(|splice| splice.range.start);
        let mut result = String::with_capacity(self.text.len());
        let mut done = 0;
        for Splice { range, text } in splices {
            result.push_str(&self.text[done..range.start.max(done)]);
            result.push_str(&text);
            done = done.max(range.end);
        }
        result + &self.text[done..]
    }

    /// Gives a key of the map a value that fits on one line.
    pub fn set(&self, map: &Value, key: &str, new: &str) -> Vec<Splice> {
        let Some([written_key, old]) = own(map, key) else {
            return vec![self.add(map, &format!("{key}: {new}"))];
        };
        if old.is_empty() || self.is_block(old) {
            return vec![
                Splice::insert(self.after_colon(written_key), format!(" {new}")),
                Splice::delete(self.lines_below(written_key, old)),
            ];
        }
        vec![Splice::replace(self.range(old), new.into())]
    }

    /// Gives a key of the top level a value. A new key goes first, where it is seen.
    pub fn set_at_top(&self, key: &str, new: &str) -> Vec<Splice> {
        let root = &self.root;
        let (None, Some([[first_key, _], ..])) = (own(root, key), root.entries()) else {
            return self.set(root, key, new);
        };
        let entry = if self.is_inline(root) {
            format!("{key}: {new}, ")
        } else {
            format!("{key}: {new}\n{}", key_margin(root))
        };
        vec![Splice::insert(self.start(first_key), entry)]
    }

    /// Gives another name to a key that the map itself writes, within any quotes that it has.
    pub fn rename(&self, map: &Value, key: &str, new: &str) -> Option<Splice> {
        let [written_key, _] = own(map, key)?;
        let mut range = self.range(written_key);
        if self.text[range.clone()].starts_with(['"', '\'']) {
            range = range.start + 1..range.end - 1;
        }
        Some(Splice::replace(range, new.into()))
    }

    /// Gives a key of the top level a list, one item a line where the file's style allows.
    pub fn set_list(&self, key: &str, items: &[String]) -> Vec<Splice> {
        if self.is_inline(&self.root) {
            return self.set(&self.root, key, &inline_list(items));
        }
        self.set_block(key, "- ", items)
    }

    /// As [`Self::set_list`], for a map. Each entry is `key: value`.
    pub fn set_map(&self, key: &str, entries: &[String]) -> Vec<Splice> {
        if self.is_inline(&self.root) {
            return self.set(&self.root, key, &format!("{{{}}}", entries.join(", ")));
        }
        self.set_block(key, "", entries)
    }

    fn set_block(&self, key: &str, dash: &str, items: &[String]) -> Vec<Splice> {
        let root = &self.root;
        let margin = key_margin(root);
        let mut lines = String::new();
        for item in items {
            lines += &format!("\n{margin}  {dash}{item}");
        }
        let Some([written_key, old]) = own(root, key) else {
            let section = format!("\n\n{margin}{key}:{lines}");
            return vec![Splice::insert(self.document_end(), section)];
        };
        if old.is_empty() || self.is_block(old) {
            return vec![Splice::replace(self.lines_below(written_key, old), lines)];
        }
        // The old value is on the key's line. A comment after it stays there.
        let old = self.range(old);
        let before_spaces = self.text[..old.start].trim_end_matches(' ').len();
        vec![
            Splice::delete(before_spaces..old.end),
            Splice::insert(self.line_end(old.end), lines),
        ]
    }

    /// Adds an item to a list that has some.
    pub fn push(&self, list: &Value, item: &str) -> Option<Splice> {
        let last = list.list()?.last()?;
        let end = self.end(last);
        if self.is_block(list)
            && let Some(margin) = self.dash_margin(last)
        {
            let line = format!("\n{margin}- {item}");
            return Some(Splice::insert(self.line_end(end), line));
        }
        Some(Splice::insert(end, format!(", {item}")))
    }

    /// Makes each item of a list a key without a value, and adds `entry` after them.
    pub fn list_as_map(&self, list: &Value, entry: &str) -> Vec<Splice> {
        let items = list.list().unwrap_or_default();
        let Some(last) = items.last() else {
            return Vec::new();
        };
        let end = self.end(last);
        if self.is_inline(list) {
            let whole = self.range(list);
            return vec![
                Splice::replace(whole.start..whole.start + 1, "{".into()),
                Splice::insert(end, format!(", {entry}")),
                Splice::replace(whole.end - 1..whole.end, "}".into()),
            ];
        }
        // A dash may stand right under its list's key, but a key must be indented.
        let dash_margin = self.dash_margin(last).unwrap_or_default();
        let is_flush = dash_margin.len() <= key_margin(&self.root).len();
        let indentation = if is_flush { "  " } else { "" };
        let mut splices = Vec::new();
        for item in items {
            let start = self.start(item);
            let dash = self.text[..start].rfind('-').unwrap_or(start);
            splices.push(Splice::replace(dash..start, indentation.into()));
            splices.push(Splice::insert(self.end(item), ":".into()));
        }
        let line = format!("\n{dash_margin}{indentation}{entry}");
        splices.push(Splice::insert(self.line_end(end), line));
        splices
    }

    /// Takes out a key and its value, unless that would take a comment, an anchor or the map's
    /// first key.
    pub fn remove(&self, map: &Value, key: &str) -> Option<Splice> {
        let removed = own(map, key)?;
        let [previous, _] = map
            .entries()?
            .array_windows()
            .find(|[_, entry]| std::ptr::eq(entry, removed))?;
        let start = self.entry_end(previous);
        let end = self.entry_end(removed);
        let range = if self.is_inline(map) {
            start..end
        } else {
            self.line_end(start)..self.line_end(end)
        };
        if self.text[range.clone()].contains(['#', '&']) {
            return None;
        }
        Some(Splice::delete(range))
    }

    /// Adds `key: value` after the last entry of the map.
    pub fn add(&self, map: &Value, entry: &str) -> Splice {
        match map.entries() {
            Some([.., last]) => self.add_after(map, last, entry),
            _ => Splice::replace(self.range(map), format!("{{{entry}}}")),
        }
    }

    pub fn add_after(&self, map: &Value, before: &[Value; 2], entry: &str) -> Splice {
        let end = self.entry_end(before);
        if self.is_inline(map) {
            return Splice::insert(end, format!(", {entry}"));
        }
        let margin = key_margin(map);
        Splice::insert(self.line_end(end), format!("\n{margin}{entry}"))
    }

    /// The indentation of the dash that starts an item of a block list.
    fn dash_margin(&self, item: &Value) -> Option<&str> {
        let mut lines_upward = self.text[..self.start(item)].rsplit('\n');
        let line = lines_upward.find(|line| line.trim_start().starts_with('-'))?;
        Some(&line[..line.len() - line.trim_start().len()])
    }
}

/// Spaces up to the column of a map's keys.
fn key_margin(map: &Value) -> String {
    match map.entries() {
        Some([[first_key, _], ..]) => " ".repeat(first_key.span.start.column),
        _ => String::new(),
    }
}
