//! The user's own keys, and the key table that follows from them.

use super::action::{Action, When};
use super::binding::Binding;
use super::table::{Section, TABLE, homes};

/// With these the user can always move, leave a dialog, find any action and quit.
const FIXED: [&str; 7] = ["Esc", "Enter", "Up", "Down", ":", "Ctrl-C", "Ctrl-Q"];
/// The editor needs these itself.
const EDITING: [&str; 12] = [
    "Space",
    "Tab",
    "Shift-Tab",
    "Backspace",
    "Delete",
    "Insert",
    "Left",
    "Right",
    "Home",
    "End",
    "PgUp",
    "PgDn",
];
/// Terminals send these as Backspace, Tab and Enter.
const AMBIGUOUS: [&str; 4] = ["Ctrl-H", "Ctrl-I", "Ctrl-J", "Ctrl-M"];

/// Actions, each with the keys that take the place of its usual ones.
#[derive(Debug, Default)]
pub struct Rebinding(Vec<(Action, Vec<String>)>);

impl Rebinding {
    /// Takes the usual keys from an action.
    pub fn clear(&mut self, action: Action) -> Result<(), String> {
        if self.keys_of(action).is_some() {
            return Err(format!("`{}` is here twice", action.name()));
        }
        self.0.push((action, Vec::new()));
        Ok(())
    }

    /// Gives a key to an action that has been cleared.
    pub fn bind(&mut self, action: Action, written: &str) -> Result<(), String> {
        let key = key_named(written)?;
        let is_usual = is_usual(action, &key);
        if FIXED.contains(&key.as_str()) && !is_usual {
            return Err(format!("`{key}` keeps its job: choose another key"));
        }
        if is_for_editor(&key) && homes(action).all(|home| home.works == When::Typing) {
            return Err(format!(
                "`{key}` would be typed: choose a key with Ctrl, or one of F1 to F12"
            ));
        }
        for (other, keys) in &self.0 {
            let share_it_anyway = is_usual && self::is_usual(*other, &key);
            if keys.contains(&key) && !share_it_anyway {
                return Err(format!("`{key}` is given to `{}` already", other.name()));
            }
        }
        if let Some((_, keys)) = self.0.iter_mut().find(|(cleared, _)| *cleared == action) {
            keys.push(key);
        }
        Ok(())
    }

    /// It is made once, and lasts as long as the process.
    pub fn table(&self) -> &'static [Section] {
        let mut sections = Vec::new();
        for &(title, bindings) in TABLE {
            let rebound = bindings.iter().map(|binding| self.rebound(binding));
            sections.push((title, &*rebound.collect::<Vec<_>>().leak()));
        }
        sections.leak()
    }

    fn rebound(&self, usual: &Binding) -> Binding {
        let keys = self.keys_in(usual).leak();
        // A hint such as `undo/redo` would mislead beside only one of its keys.
        let has_key = |action| keys.iter().any(|key| key.1 == action);
        let is_whole = usual.keys.iter().all(|key| has_key(key.1));
        Binding {
            keys,
            hints: if is_whole { usual.hints } else { &[] },
            ..*usual
        }
    }

    fn keys_in(&self, binding: &Binding) -> Vec<(&'static str, Action)> {
        let mut keys = Vec::new();
        for (index, &(usual, action)) in binding.keys.iter().enumerate() {
            let own = self.keys_of(action);
            let is_first = binding.keys[..index].iter().all(|key| key.1 != action);
            for key in own.unwrap_or_default() {
                if is_first && belongs(key, action, binding) {
                    keys.push((&*key.clone().leak(), action));
                }
            }
            let stays = FIXED.contains(&usual) || (own.is_none() && !self.takes(usual));
            if stays && !keys.contains(&(usual, action)) {
                keys.push((usual, action));
            }
        }
        keys
    }

    fn keys_of(&self, action: Action) -> Option<&[String]> {
        let (_, keys) = self.0.iter().find(|(cleared, _)| *cleared == action)?;
        Some(keys)
    }

    /// The key is given to an action that does not usually have it.
    fn takes(&self, key: &str) -> bool {
        self.0
            .iter()
            .any(|(action, keys)| keys.iter().any(|own| own == key) && !is_usual(*action, key))
    }
}

fn is_usual(action: Action, key: &str) -> bool {
    homes(action).any(|home| home.keys.contains(&(key, action)))
}

/// Where an action has a row for commands and another that also works while typing, each key goes
/// to the row that suits it.
fn belongs(key: &str, action: Action, binding: &Binding) -> bool {
    if is_usual(action, key) {
        return binding.keys.contains(&(key, action));
    }
    let suits = |home: &Binding| {
        if is_for_editor(key) {
            !matches!(home.works, When::Always | When::Typing)
        } else {
            home.works == When::Always
        }
    };
    suits(binding) || !homes(action).any(suits)
}

fn is_for_editor(key: &str) -> bool {
    key.chars().count() == 1 || EDITING.contains(&key)
}

/// A key as the table names it. A single character is itself, and other names have any case.
fn key_named(written: &str) -> Result<String, String> {
    let mut characters = written.chars();
    match (characters.next(), characters.next()) {
        (Some(' '), None) => return Ok("Space".into()),
        (Some(only), None) if !only.is_control() => return Ok(written.into()),
        _ => {}
    }
    let mut names: Vec<String> = FIXED.into_iter().chain(EDITING).map(String::from).collect();
    names.extend(('A'..='Z').map(|letter| format!("Ctrl-{letter}")));
    names.extend((1..=12).map(|number| format!("F{number}")));
    names.retain(|name| name.eq_ignore_ascii_case(written));
    match names.pop() {
        Some(name) if AMBIGUOUS.contains(&name.as_str()) => Err(format!(
            "terminals send `{name}` as another key: choose another"
        )),
        Some(name) => Ok(name),
        None => Err(format!(
            "`{written}` is no key: write one character, or such as Ctrl-A, F5, Space or PgUp"
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each key of the action under these changes, with when it works.
    fn keys(changes: &[(Action, &[&str])], action: Action) -> Vec<(&'static str, When)> {
        let mut rebinding = Rebinding::default();
        for &(action, keys) in changes {
            rebinding.clear(action).unwrap();
            for key in keys {
                rebinding.bind(action, key).unwrap();
            }
        }
        let mut found = Vec::new();
        for binding in rebinding.table().iter().flat_map(|(_, rows)| *rows) {
            let own = binding.keys.iter().filter(|key| key.1 == action);
            found.extend(own.map(|key| (key.0, binding.works)));
        }
        found
    }

    #[test]
    fn a_key_replaces_the_usual_ones_and_leaves_its_old_action() {
        let changes: &[(Action, &[&str])] = &[(Action::Undo, &["ctrl-w", "z"])];
        assert_eq!(
            keys(changes, Action::Undo),
            [("z", When::Browsing), ("Ctrl-W", When::Always)]
        );
        assert_eq!(keys(changes, Action::Zoom), []);
        assert_eq!(keys(changes, Action::Redo), keys(&[], Action::Redo));
    }

    #[test]
    fn the_way_out_stays_open() {
        assert_eq!(
            keys(&[(Action::Quit, &[])], Action::Quit),
            [("Ctrl-C", When::Always), ("Ctrl-Q", When::Always)]
        );
        assert_eq!(
            keys(&[(Action::Palette, &[";"])], Action::Palette),
            [(";", When::Browsing), (":", When::Browsing)]
        );
    }

    #[test]
    fn writing_out_the_usual_keys_changes_nothing() {
        let changes: &[(Action, &[&str])] = &[
            (Action::NextFlow, &["n"]),
            (Action::NextMatch, &["Ctrl-G", "F3", "n"]),
            (Action::Filter, &["/"]),
        ];
        for action in [Action::NextFlow, Action::NextMatch, Action::Search] {
            assert_eq!(keys(changes, action), keys(&[], action));
        }
    }
}
