//! Keys: their names, and what the key table binds them to.

mod action;
mod table;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub use self::action::{Action, When};
pub use self::table::{Binding, TABLE};

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    TABLE.iter().flat_map(|(_, bindings)| *bindings)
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

/// The first key of an action, for a sentence.
pub fn key_for(action: Action) -> &'static str {
    bindings()
        .flat_map(|binding| binding.keys)
        .find(|(_, bound)| *bound == action)
        .map_or("", |(name, _)| name)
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
