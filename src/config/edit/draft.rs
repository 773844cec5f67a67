//! Keys to set on flows and links, gathered and then written in one pass.

use std::collections::{BTreeMap, HashMap};

use super::source::{Source, Splice, field, merged};
use super::{EditError, Entry};
use crate::config::tree::Value;
use crate::config::{load, scalar};
use crate::model::Network;

/// An item of `flows` or `links`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    list: &'static str,
    index: usize,
}

type Settings = BTreeMap<Item, Vec<(&'static str, String)>>;

pub struct Draft<'t> {
    pub source: Source<'t>,
    flows: HashMap<String, usize>,
    settings: Settings,
    splices: Vec<Splice>,
}

impl<'t> Draft<'t> {
    pub fn new(text: &'t str) -> Result<Self, EditError> {
        let source = Source::new(text)?;
        let name = |(index, flow)| Some((field(flow, "name")?.text()?.to_owned(), index));
        let flows = items(&source, "flows")
            .iter()
            .enumerate()
            .filter_map(name)
            .collect();
        Ok(Self {
            source,
            flows,
            settings: Settings::new(),
            splices: Vec::new(),
        })
    }

    pub fn flow(&self, name: &str) -> Result<Item, EditError> {
        let index = *self
            .flows
            .get(name)
            .ok_or_else(|| EditError::Missing(name.into()))?;
        Ok(Item {
            list: "flows",
            index,
        })
    }

    pub fn find(&self, entry: &Entry) -> Result<Item, EditError> {
        let [from, to] = match entry {
            Entry::Flow(name) => return self.flow(name),
            Entry::Link(ends) => ends,
        };
        // Where both directions are written, each is `directed`, so the exact one must win.
        let position = |wanted: [&str; 2]| {
            items(&self.source, "links")
                .iter()
                .position(|link| ends(link) == Some(wanted))
        };
        let index = position([from, to]).or_else(|| position([to, from]));
        Ok(Item {
            list: "links",
            index: index.ok_or_else(|| EditError::Missing(entry.to_string()))?,
        })
    }

    pub fn line(&self, item: Item) -> usize {
        self.value(item).span.start.line
    }

    /// What the item has for a key, from itself, a merge or the file's default.
    pub fn written(&self, item: Item, key: &str) -> Option<&str> {
        field(self.value(item), key)
            .or_else(|| field(&self.source.root, key))?
            .text()
    }

    /// `value` is YAML that is safe inside brackets.
    pub fn set(&mut self, item: Item, key: &'static str, value: String) {
        self.settings.entry(item).or_default().push((key, value));
    }

    pub fn splice(&mut self, splices: impl IntoIterator<Item = Splice>) {
        self.splices.extend(splices);
    }

    /// The new text and its network. Fails if it does not load.
    pub fn finish(self) -> Result<(String, Network), EditError> {
        let mut text = self.text();
        if self.source.text.contains('&') {
            text = self.confined(&text)?;
        }
        let network = load(&text, "")?;
        Ok((text, network))
    }

    fn value(&self, item: Item) -> &Value<'t> {
        &items(&self.source, item.list)[item.index]
    }

    fn text(&self) -> String {
        let splices = self
            .settings
            .iter()
            .flat_map(|(&item, keys)| self.splices_for(self.value(item), keys));
        self.source
            .spliced(splices.chain(self.splices.iter().cloned()).collect())
    }

    fn splices_for(&self, item: &Value, keys: &[(&str, String)]) -> Vec<Splice> {
        let source = &self.source;
        let as_map = |first: String| {
            let rest: String = keys
                .iter()
                .map(|(key, value)| format!(", {key}: {value}"))
                .collect();
            vec![(source.range(item), format!("{{{first}{rest}}}"))]
        };
        if let Some([from, to]) = item.list().and(ends(item)) {
            return as_map(format!("from: {}, to: {}", scalar(from), scalar(to)));
        }
        if source.is_alias(item) {
            return as_map(format!("<<: {}", &source.text[source.range(item)]));
        }
        let splice = |(key, value): &(&str, String)| {
            // Switching off and on again should leave no trace.
            let is_default =
                (*key, value.as_str()) == ("enabled", "true") && merged(item, key).is_none();
            let removal = is_default.then(|| source.remove(item, key)).flatten();
            removal.map_or_else(|| source.set(item, key, value), |removal| vec![removal])
        };
        keys.iter().flat_map(splice).collect()
    }

    /// Gives back their old values to the items that took a change through an anchor.
    fn confined(&self, changed: &str) -> Result<String, EditError> {
        let mut after = Draft::new(changed)?;
        for (list, key) in [
            ("flows", "rate"),
            ("flows", "deadline"),
            ("flows", "enabled"),
            ("links", "capacity"),
            ("links", "enabled"),
        ] {
            let count = items(&self.source, list)
                .len()
                .min(items(&after.source, list).len());
            for item in (0..count).map(|index| Item { list, index }) {
                let is_meant = self
                    .settings
                    .get(&item)
                    .is_some_and(|keys| keys.iter().any(|(set, _)| *set == key));
                let old = self.written(item, key);
                if !is_meant && old != after.written(item, key) {
                    after.set(item, key, old.map_or("true".into(), plain));
                }
            }
        }
        Ok(after.text())
    }
}

/// A number, with or without a unit, or a switch: in quotes only if it is something else.
pub fn plain(text: &str) -> String {
    let is_simple = text.starts_with(|c: char| c.is_alphanumeric() || c == '.')
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || " ./+-".contains(c));
    if is_simple { text.into() } else { scalar(text) }
}

fn items<'v, 't>(source: &'v Source<'t>, list: &str) -> &'v [Value<'t>] {
    field(&source.root, list)
        .and_then(Value::list)
        .unwrap_or_default()
}

fn ends<'v>(link: &'v Value) -> Option<[&'v str; 2]> {
    match link.list() {
        Some([from, to]) => Some([from.text()?, to.text()?]),
        _ => Some([field(link, "from")?.text()?, field(link, "to")?.text()?]),
    }
}

/// `[a, b, c]`.
pub fn inline_list(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!(
        "[{}]",
        items
            .into_iter()
            .map(|item| item.to_string())
            .collect::<Vec<_>>()
            .join(", ")
    )
}
