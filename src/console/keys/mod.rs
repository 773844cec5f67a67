//! Keys: their names, and what the key table binds them to.

mod action;
mod binding;
mod names;
mod rebinding;
mod table;

use std::collections::HashMap;
use std::sync::{LazyLock, OnceLock};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub use self::action::{Action, When};
pub use self::binding::Binding;
pub use self::rebinding::Rebinding;
pub use self::table::{Section, TABLE};
use self::table::{homes, usual_bindings};

/// Any thread may name a key in a message, so the user's table belongs to the process.
static INSTALLED: OnceLock<&[Section]> = OnceLock::new();

/// Only the first call counts.
pub fn install(rebinding: &Rebinding) {
    INSTALLED.get_or_init(|| rebinding.table());
}

/// The table in force.
pub fn sections() -> &'static [Section] {
    INSTALLED.get().unwrap_or(&TABLE)
}

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    sections().iter().flat_map(|(_, bindings)| *bindings)
}

/// Each once, in the order of the table, whether or not the user has left it a key.
pub fn actions() -> Vec<Action> {
    let mut actions = Vec::new();
    for binding in usual_bindings() {
        for &(_, action) in binding.keys {
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
    }
    actions
}

/// When the action's first usual key works.
pub fn when(action: Action) -> When {
    homes(action).next().map_or(When::Always, |home| home.works)
}

/// What a key does. Earlier circumstances win.
pub fn action(name: &str, circumstances: &[When]) -> Option<Action> {
    for &when in circumstances {
        for binding in bindings().filter(|binding| binding.works == when) {
            if let Some(&(_, action)) = binding.keys.iter().find(|(key, _)| *key == name) {
                return Some(action);
            }
        }
    }
    None
}

pub fn first_key(action: Action) -> Option<&'static str> {
    let mut keys = bindings().flat_map(|binding| binding.keys);
    keys.find(|(_, bound)| *bound == action)
        .map(|&(name, _)| name)
}

/// The first key of an action, for a sentence. One that has none is called up in the palette.
pub fn key_for(action: Action) -> &'static str {
    static BY_PALETTE: LazyLock<HashMap<&str, String>> = LazyLock::new(|| {
        let names = actions().into_iter().map(Action::name);
        names.map(|name| (name, format!(":{name}"))).collect()
    });
    first_key(action).unwrap_or_else(|| BY_PALETTE.get(action.name()).map_or(":", String::as_str))
}

/// The character that a key types. AltGr comes as Ctrl and Alt together.
pub fn typed(key: KeyEvent) -> Option<char> {
    let is_command =
        key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT);
    match key.code {
        KeyCode::Char(character) if !is_command => Some(character),
        _ => None,
    }
}

/// A key as the table names it.
pub fn name(key: KeyEvent) -> String {
    match (key.code, typed(key)) {
        (_, Some(' ')) => "Space".into(),
        (_, Some(character)) => character.into(),
        (KeyCode::Char(letter), _) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            format!("Ctrl-{}", letter.to_ascii_uppercase())
        }
        (KeyCode::F(number), _) => format!("F{number}"),
        (KeyCode::BackTab, _) => "Shift-Tab".into(),
        (KeyCode::PageUp, _) => "PgUp".into(),
        (KeyCode::PageDown, _) => "PgDn".into(),
        (other, _) => format!("{other:?}"),
    }
}
