//! Keys to set on flows and links, gathered and then written in one pass.

use std::collections::{BTreeMap, HashMap};

use super::entry::Entry;
use super::error::EditError;
use super::source::Source;
use super::splice::Splice;
use crate::config::load::load;
use crate::config::yaml::lookup::{field, merged, overrides};
use crate::config::yaml::{Value, scalar};
use crate::model::CellSettings;

/// The lists and keys whose change must not reach other items through an anchor.
const CONFINED_KEYS: [(&str, &str); 10] = [
    ("flows", "rate"),
    ("flows", "period"),
    ("flows", "packets"),
    ("flows", "burst"),
    ("flows", "deadline"),
    ("flows", "reliability"),
    ("flows", "enabled"),
    ("links", "pdr"),
    ("links", "capacity"),
    ("links", "enabled"),
];
const DEFAULT_ENABLED: &str = "true";
/// It says the same as a list that is left out, also over a merge.
pub const EMPTY_LIST: &str = "[]";

/// An item of `flows` or `links`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    list: &'static str,
    index: usize,
}

struct Setting {
    key: &'static str,
    value: String,
}

pub struct Draft<'t> {
    pub source: Source<'t>,
    flow_indices: HashMap<String, usize>,
    settings: BTreeMap<Item, Vec<Setting>>,
    splices: Vec<Splice>,
}

impl<'t> Draft<'t> {
    pub fn new(text: &'t str) -> Result<Self, EditError> {
        let source = Source::new(text)?;
        let mut flow_indices = HashMap::new();
        for (index, flow) in items(&source, "flows").iter().enumerate() {
            if let Some(name) = field(flow, "name").and_then(Value::text) {
                flow_indices.insert(name.to_owned(), index);
            }
        }
        Ok(Self {
            source,
            flow_indices,
            settings: BTreeMap::new(),
            splices: Vec::new(),
        })
    }

    pub fn flow(&self, name: &str) -> Result<Item, EditError> {
        let Some(&index) = self.flow_indices.get(name) else {
            return Err(EditError::Missing(name.into()));
        };
        Ok(Item {
            list: "flows",
            index,
        })
    }

    pub fn find(&self, entry: &Entry) -> Result<Item, EditError> {
        match entry {
            Entry::Flow(name) => self.flow(name),
            // Where both directions are written, each is `directed`, so the exact one must win.
            Entry::Link([from, to]) => self
                .link_written_as([from, to])
                .or_else(|| self.link_written_as([to, from]))
                .ok_or_else(|| EditError::Missing(entry.to_string())),
        }
    }

    fn link_written_as(&self, wanted: [&str; 2]) -> Option<Item> {
        let links = items(&self.source, "links");
        let index = links.iter().position(|link| ends(link) == Some(wanted))?;
        Some(Item {
            list: "links",
            index,
        })
    }

    pub fn line(&self, item: Item) -> usize {
        self.value(item).span.start.line
    }

    /// What the item has for a key, from itself, a merge or the file's default.
    pub fn written(&self, item: Item, key: &str) -> Option<&str> {
        if rival(key).is_some_and(|rival| overrides(self.value(item), rival, key)) {
            return None;
        }
        let value = field(self.value(item), key).or_else(|| field(&self.source.root, key))?;
        value.text()
    }

    /// `value` is YAML that is safe inside brackets. A `period` takes the place of a `rate`.
    pub fn set(&mut self, item: Item, key: &'static str, value: String) {
        let settings = self.settings.entry(item).or_default();
        settings.push(Setting { key, value });
    }

    /// Takes a list out, or empties it where a comment or a merge is in the way.
    pub fn clear(&mut self, item: Item, key: &'static str) {
        if field(self.value(item), key).is_some() {
            self.set(item, key, EMPTY_LIST.into());
        }
    }

    pub fn splice(&mut self, splices: Vec<Splice>) {
        self.splices.extend(splices);
    }

    /// The new text. Fails if it does not load.
    pub fn finish(self) -> Result<String, EditError> {
        let mut text = self.text();
        let may_have_anchors = self.source.text.contains('&');
        if may_have_anchors {
            text = self.confined(&text)?;
        }
        load(&text, "")?;
        Ok(text)
    }

    pub fn value(&self, item: Item) -> &Value<'t> {
        &items(&self.source, item.list)[item.index]
    }

    fn text(&self) -> String {
        let mut splices = Vec::new();
        for (&item, settings) in &self.settings {
            splices.extend(self.splices_for(self.value(item), settings));
        }
        splices.extend_from_slice(&self.splices);
        self.source.spliced(splices)
    }

    fn splices_for(&self, item: &Value, settings: &[Setting]) -> Vec<Splice> {
        let source = &self.source;
        if let Some(mut entries) = self.as_map_entries(item) {
            for Setting { key, value } in settings {
                entries += &format!(", {key}: {value}");
            }
            return vec![Splice::replace(
                source.range(item),
                format!("{{{entries}}}"),
            )];
        }
        let mut splices = Vec::new();
        for Setting { key, value } in settings {
            // Switching off and on again should leave no trace.
            let says_nothing =
                value == EMPTY_LIST || (*key == "enabled" && value == DEFAULT_ENABLED);
            let is_default = says_nothing && merged(item, key).is_none();
            if is_default && let Some(removal) = source.remove(item, key) {
                splices.push(removal);
            } else if let Some(rival) = rival(key)
                && let Some(renaming) = source.rename(item, rival, key)
            {
                splices.push(renaming);
                splices.extend(source.set(item, rival, value));
            } else {
                splices.extend(source.set(item, key, value));
            }
        }
        splices
    }

    /// `[a, b]` and an alias have no place for a key. These entries of a map say the same.
    fn as_map_entries(&self, item: &Value) -> Option<String> {
        if item.list().is_some()
            && let Some([from, to]) = ends(item)
        {
            return Some(format!("from: {}, to: {}", scalar(from), scalar(to)));
        }
        if self.source.is_alias(item) {
            let alias = &self.source.text[self.source.range(item)];
            return Some(format!("<<: {alias}"));
        }
        None
    }

    /// Gives back their old values to the items that took a change through an anchor.
    fn confined(&self, changed: &str) -> Result<String, EditError> {
        let mut after = Draft::new(changed)?;
        for (list, key) in CONFINED_KEYS {
            let count_before = items(&self.source, list).len();
            let count_after = items(&after.source, list).len();
            for index in 0..count_before.min(count_after) {
                let item = Item { list, index };
                let old = self.written(item, key);
                if self.sets(item, key) || old == after.written(item, key) {
                    continue;
                }
                if key == "packets" && self.written(item, "rate").is_some() {
                    continue;
                }
                if let Some(old) = old {
                    after.set(item, key, plain(old));
                } else if let Some(default) = default_of(key) {
                    after.set(item, key, default);
                }
            }
        }
        Ok(after.text())
    }

    fn sets(&self, item: Item, key: &str) -> bool {
        let Some(settings) = self.settings.get(&item) else {
            return false;
        };
        let mut keys = settings.iter().map(|setting| setting.key);
        keys.any(|set| set == key || Some(set) == rival(key))
    }
}

/// What holds where neither an item nor the top of the file has the key.
pub fn default_of(key: &str) -> Option<String> {
    match key {
        "enabled" => Some(DEFAULT_ENABLED.into()),
        "pdr" => Some("1".into()),
        "reliability" => Some(CellSettings::default().reliability.literal()),
        _ => None,
    }
}

/// The key that a flow may have in place of this one.
fn rival(key: &str) -> Option<&'static str> {
    match key {
        "rate" => Some("period"),
        "period" => Some("rate"),
        _ => None,
    }
}

/// A number, with or without a unit, or a switch: in quotes only if it is something else.
pub fn plain(text: &str) -> String {
    let starts_well = text.starts_with(|c: char| c.is_alphanumeric() || c == '.');
    let is_harmless = |c: char| c.is_alphanumeric() || " ./+-%".contains(c);
    if starts_well && text.chars().all(is_harmless) {
        text.into()
    } else {
        scalar(text)
    }
}

fn items<'v, 't>(source: &'v Source<'t>, list: &str) -> &'v [Value<'t>] {
    field(&source.root, list)
        .and_then(Value::list)
        .unwrap_or_default()
}

/// The names of a link's ends, whether it is `[a, b]` or a map.
fn ends<'v>(link: &'v Value) -> Option<[&'v str; 2]> {
    let [from, to] = match link.list() {
        Some([from, to]) => [from, to],
        _ => [field(link, "from")?, field(link, "to")?],
    };
    Some([from.text()?, to.text()?])
}
