//! One line of a form: what it expects, what it made of the text so far, and how that may go on.

use std::path::{PathBuf, is_separator};
use std::sync::Arc;

use crossterm::event::KeyEvent;

use super::editor::Editor;
use super::typed_amount::{TypedAmount, Understood};
use crate::config;
use crate::console::keys;
use crate::model::Network;
use crate::model::text::count;

/// Completions that are kept, which is more than a line shows.
const MOST_CANDIDATES: usize = 20;
/// Entries of a folder that are looked at for each key.
const MOST_ENTRIES: usize = 10_000;

pub enum Expects {
    Text,
    Amount(TypedAmount),
    Node(Arc<Network>),
    /// A name that no node starts with is a new node.
    NodeOrNew(Arc<Network>),
    NewNode(Arc<Network>),
    NewFlow(Arc<Network>),
    OneOf(Vec<String>),
    /// One that exists.
    File,
    /// The function gives the preview, or says what is wrong.
    Checked(fn(&str) -> Result<String, String>),
}

pub struct Field {
    pub label: &'static str,
    pub editor: Editor,
    pub expects: Expects,
    /// What it means to leave it empty, if it may be.
    if_empty: Option<&'static str>,
    /// Or why the text cannot be read.
    pub understood: Result<Understood, String>,
    /// What the text may be the start or a part of, the likeliest first.
    pub candidates: Vec<String>,
}

impl Field {
    /// For any text.
    pub fn new(label: &'static str, suggestion: &str) -> Self {
        Self::expecting(label, suggestion, Expects::Text).optional("")
    }

    /// The suggestion is selected, so that typing replaces it.
    pub fn expecting(label: &'static str, suggestion: &str, expects: Expects) -> Self {
        let mut field = Self {
            label,
            editor: selected(suggestion),
            expects,
            if_empty: None,
            understood: Ok(Understood::default()),
            candidates: Vec::new(),
        };
        field.read();
        field
    }

    pub fn one_of(label: &'static str, words: &[&str]) -> Self {
        let choices = words.iter().map(|&word| word.into()).collect();
        Self::expecting(label, words[0], Expects::OneOf(choices))
    }

    pub fn no_or_yes(label: &'static str) -> Self {
        Self::one_of(label, &["no", "yes"])
    }

    pub fn optional(mut self, if_empty: &'static str) -> Self {
        self.if_empty = Some(if_empty);
        self.read();
        self
    }

    pub fn key(&mut self, key: KeyEvent) {
        match keys::name(key).as_str() {
            "Ctrl-U" => self.editor = Editor::new(""),
            "Ctrl-M" | "Ctrl-J" => {}
            "Right" if self.is_at_end() && self.completion().is_some() => self.complete(),
            _ => _ = self.editor.key(key),
        }
        self.read();
    }

    pub fn paste(&mut self, text: &str) {
        let first_line = text.split(['\r', '\n']).next().unwrap_or_default();
        self.editor.insert(first_line);
        self.read();
    }

    /// Writes out the name that the text stands for.
    pub fn complete(&mut self) {
        if let Some(name) = self.completion() {
            let mut editor = Editor::new("");
            editor.insert(&name.replace(['\r', '\n'], " "));
            self.editor = editor;
            self.read();
        }
    }

    /// The name that the text stands for, if it is not written out yet.
    pub fn completion(&self) -> Option<&str> {
        let typed = self.editor.text();
        let first = self.candidates.first()?;
        (!typed.trim().is_empty() && *first != typed).then_some(first)
    }

    /// What is shown faintly after the text: the unit of a bare number, or the rest of a name.
    pub fn sequel(&self) -> String {
        let typed = self.editor.text();
        if let Expects::Amount(amount) = &self.expects {
            let unit = amount.unit_for(typed.trim());
            return unit.map_or(String::new(), |unit| format!(" {unit}"));
        }
        let rest = self.completion().and_then(|name| name.strip_prefix(&typed));
        rest.unwrap_or_default().into()
    }

    /// Empty if the text is, or cannot be read.
    pub fn value(&self) -> &str {
        self.understood.as_ref().map_or("", |read| &read.value)
    }

    pub fn is_empty(&self) -> bool {
        self.editor.text().trim().is_empty()
    }

    fn is_at_end(&self) -> bool {
        self.editor.cursor().column == self.editor.text().chars().count()
    }

    fn read(&mut self) {
        let text = self.editor.text();
        let typed = text.trim();
        self.candidates = match &self.expects {
            Expects::Node(network) => matching(&text, node_names(network), true),
            Expects::NodeOrNew(network) => matching(&text, node_names(network), false),
            Expects::OneOf(words) => matching(typed, words.iter().map(String::as_str), false),
            Expects::File => files_starting_with(typed),
            _ => Vec::new(),
        };
        self.understood = match self.if_empty {
            _ if !typed.is_empty() => self.meaning(typed),
            Some(meaning) => Ok(understood("", meaning)),
            None => Err(format!("`{}` needs a value", self.label)),
        };
    }

    fn meaning(&self, typed: &str) -> Result<Understood, String> {
        match (&self.expects, self.candidates.first()) {
            (Expects::Text, _) => Ok(understood(typed, "")),
            (Expects::Amount(amount), _) => amount.read(typed),
            (Expects::Checked(check), _) => Ok(understood(typed, &check(typed)?)),
            (Expects::Node(network) | Expects::NodeOrNew(network), Some(name)) => {
                Ok(understood(name, &about_node(network, name)))
            }
            (Expects::Node(network), None) => {
                Err(match config::nearest(typed, node_names(network)) {
                    Some(near) => format!("there is no node `{typed}`: did you mean `{near}`?"),
                    None => format!("there is no node `{typed}`"),
                })
            }
            (Expects::NewNode(network), _) if node_names(network).any(|name| name == typed) => {
                Err(format!("there is a node `{typed}` already"))
            }
            (Expects::NodeOrNew(_) | Expects::NewNode(_), _) => Ok(understood(typed, "a new node")),
            (Expects::NewFlow(network), _) if has_flow(network, typed) => {
                Err(format!("there is a flow `{typed}` already"))
            }
            (Expects::NewFlow(_), _) => Ok(understood(typed, "a new flow")),
            (Expects::OneOf(words), Some(word)) => Ok(understood(word, &words.join(" | "))),
            (Expects::OneOf(words), None) => Err(format!("type one of {}", words.join(", "))),
            (Expects::File, found) => about_file(found.map_or(typed, String::as_str)),
        }
    }
}

fn selected(text: &str) -> Editor {
    let mut editor = Editor::new(&text.replace('\n', " "));
    editor.select_all();
    editor
}

fn understood(value: &str, words: &str) -> Understood {
    Understood {
        value: value.into(),
        words: words.into(),
    }
}

fn node_names(network: &Network) -> impl Iterator<Item = &str> {
    network.nodes.iter().map(|node| node.name.as_str())
}

fn has_flow(network: &Network, name: &str) -> bool {
    network.flow_named(name).is_some() || network.disabled_flows.iter().any(|off| off == name)
}

fn about_node(network: &Network, name: &str) -> String {
    let leaves_it = |&link: &_| network.end_names(link)[0] == name;
    let links = network.link_ids().filter(leaves_it).count();
    format!("{name}, with {}", count(links, "link"))
}

/// The very name first, then those that start with the text in any case, and then perhaps those
/// that have it anywhere.
fn matching<'n>(text: &str, names: impl Iterator<Item = &'n str>, anywhere: bool) -> Vec<String> {
    let typed = text.trim();
    let wanted = typed.to_lowercase();
    let mut ranked = Vec::new();
    for name in names {
        let rank = match name.to_lowercase().find(&wanted) {
            _ if name == text => 0,
            _ if name == typed => 1,
            Some(0) if name.len() == typed.len() => 2,
            Some(0) => 3,
            Some(_) if anywhere => 4,
            _ => continue,
        };
        ranked.push((rank, name));
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.truncate(MOST_CANDIDATES);
    ranked.into_iter().map(|(_, name)| name.into()).collect()
}

/// As they would be typed. A folder ends in a slash.
fn files_starting_with(typed: &str) -> Vec<String> {
    let (folder, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |slash| slash + 1));
    let Ok(entries) = std::fs::read_dir(with_home_expanded(&format!("{folder}."))) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for entry in entries.flatten().take(MOST_ENTRIES) {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_hidden = name.starts_with('.') && start.is_empty();
        if name.starts_with(start) && !is_hidden {
            let slash = if entry.path().is_dir() { "/" } else { "" };
            found.push(format!("{folder}{name}{slash}"));
        }
    }
    found.sort();
    found.truncate(MOST_CANDIDATES);
    found
}

fn about_file(name: &str) -> Result<Understood, String> {
    match with_home_expanded(name).metadata() {
        Ok(file) if file.is_file() => {
            let words = format!("{name}, {}", count(file.len(), "byte"));
            Ok(understood(name, &words))
        }
        Ok(_) => Err(format!("`{name}` is a folder or a device, not a file")),
        Err(_) => Err(format!("there is no file `{name}`")),
    }
}

pub fn with_home_expanded(name: &str) -> PathBuf {
    if let Some(rest) = name.strip_prefix("~/")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    PathBuf::from(name)
}
