//! The user's settings file. One with a mistake is left out whole, and the console says why.

use std::fmt;
use std::path::Path;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::environment::settings_folder;
use crate::config;
use crate::console::keys::{self, Action, Rebinding};

#[derive(Debug, Default, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "settings such as `mouse: false`"
)]
pub struct Settings {
    pub ascii: Option<bool>,
    pub braille: Option<bool>,
    pub mouse: Option<bool>,
    pub playing: Option<bool>,
    #[serde(deserialize_with = "rebinding")]
    pub keys: Rebinding,
}

impl Settings {
    /// The error names the file and the line.
    pub fn of_user() -> Result<Self, String> {
        match settings_folder().map(|folder| folder.join("settings.yaml")) {
            Some(path) if path.is_file() => Self::read(&path),
            _ => Ok(Self::default()),
        }
    }

    fn read(path: &Path) -> Result<Self, String> {
        let file = path.display();
        let text = config::read_text(path).map_err(|error| format!("{file}: {error}"))?;
        Self::parse(&text.content).map_err(|error| format!("{file}:{error}"))
    }

    /// The error starts with its line.
    fn parse(text: &str) -> Result<Self, String> {
        let error = match serde_yaml::from_str::<Option<Self>>(text) {
            Ok(settings) => return Ok(settings.unwrap_or_default()),
            Err(error) => error,
        };
        let place = error.location();
        let (line, column) = place.map_or((1, 1), |place| (place.line(), place.column()));
        let message = error.to_string();
        let message = message.replacen(&format!(" at line {line} column {column}"), "", 1);
        Err(format!("{line}: {message}"))
    }
}

// serde_yaml gives an error the place of the value whose visitor returns it. So each name is
// checked in a visitor of its own.

fn rebinding<'de, D: Deserializer<'de>>(map: D) -> Result<Rebinding, D::Error> {
    map.deserialize_map(KeyMap)
}

struct KeyMap;

impl<'de> Visitor<'de> for KeyMap {
    type Value = Rebinding;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("actions with their keys, such as `add-flow: n`")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Rebinding, M::Error> {
        let mut rebinding = Rebinding::default();
        while let Some(action) = map.next_key_seed(ActionName(&mut rebinding))? {
            map.next_value_seed(KeysOf(action, &mut rebinding))?;
        }
        Ok(rebinding)
    }
}

struct ActionName<'a>(&'a mut Rebinding);

impl<'de> DeserializeSeed<'de> for ActionName<'_> {
    type Value = Action;

    fn deserialize<D: Deserializer<'de>>(self, name: D) -> Result<Action, D::Error> {
        name.deserialize_str(self)
    }
}

impl Visitor<'_> for ActionName<'_> {
    type Value = Action;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("the name of an action")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Action, E> {
        let actions = keys::actions();
        let Some(&action) = actions.iter().find(|action| action.name() == name) else {
            let advice = match config::nearest(name, actions.iter().map(|each| each.name())) {
                Some(near) => format!("did you mean `{near}`?"),
                None => "the palette of `:` lists them".into(),
            };
            return Err(E::custom(format!("no action is named `{name}`: {advice}")));
        };
        self.0.clear(action).map_err(E::custom)?;
        Ok(action)
    }
}

/// One key, or a list of them.
struct KeysOf<'a>(Action, &'a mut Rebinding);

impl<'de> DeserializeSeed<'de> for KeysOf<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, keys: D) -> Result<(), D::Error> {
        keys.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for KeysOf<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a key or a list of keys, with quotes round any punctuation")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        self.1.bind(self.0, key).map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, digit: u64) -> Result<(), E> {
        self.visit_str(&digit.to_string())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut keys: S) -> Result<(), S::Error> {
        while keys.next_element_seed(KeysOf(self.0, self.1))?.is_some() {}
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_may_say_nothing_or_anything() {
        for text in ["", "# later\n", "keys:\n"] {
            assert_eq!(Settings::parse(text).unwrap().mouse, None, "{text}");
        }
        let text = "mouse: false\nkeys: {map: 1, quit: [Q, ctrl-w], pin: [], copy: '#'}";
        assert_eq!(Settings::parse(text).unwrap().mouse, Some(false));
    }

    #[test]
    fn a_damaged_file_is_read_or_refused() {
        let original = "ascii: false\nkeys: {add-flow: n, save: [F2, Ctrl-S], undo: 7}";
        crate::formats::mutation::survives("settings", original.as_bytes(), |text, _| {
            Settings::parse(text).is_ok()
        });
    }

    #[test]
    fn each_mistake_is_told_with_its_line() {
        for (rest, line, words) in [
            ("mose: true", 2, "unknown field `mose`"),
            ("mouse: maybe", 2, "expected a boolean"),
            ("keys:\n  undo: z\n  ad-flow: n", 4, "mean `add-flow`?"),
            ("keys:\n  undo: z\n  undo: Z", 4, "twice"),
            ("keys:\n  undo: z\n  redo:\n  - Z\n  - z", 6, "to `undo`"),
            ("keys:\n  undo: z\n  redo: Hyper-Z", 4, "is no key"),
            ("keys:\n  undo: z\n  redo: Esc", 4, "keeps its job"),
            ("keys:\n  undo: z\n  cut: x", 4, "would be typed"),
            ("keys:\n  undo: z\n  redo: #", 4, "quotes"),
            ("keys:\n  undo: z\n  redo: ]", 4, "did not find"),
        ] {
            let error = Settings::parse(&format!("ascii: true\n{rest}\n")).unwrap_err();
            assert!(error.starts_with(&format!("{line}: ")), "{rest}: {error}");
            assert!(error.contains(words), "{rest}: {error}");
        }
    }
}
