//! One row of the key table.

use super::action::{Action, When};

pub struct Binding {
    pub keys: &'static [(&'static str, Action)],
    pub works: When,
    pub help: &'static str,
    pub hints: &'static [(When, &'static str)],
}

pub(super) const fn bind(help: &'static str, keys: &'static [(&'static str, Action)]) -> Binding {
    Binding {
        keys,
        works: When::Browsing,
        help,
        hints: &[],
    }
}

impl Binding {
    pub(super) const fn works(self, works: When) -> Self {
        Self { works, ..self }
    }

    pub(super) const fn hint(self, hints: &'static [(When, &'static str)]) -> Self {
        Self { hints, ..self }
    }

    /// Each key, for the help and the manual.
    pub fn label(&self) -> String {
        let names: Vec<&str> = self.keys.iter().map(|&(name, _)| name).collect();
        let all = names.join(" ");
        if all == "1 2 3 4 5 6 7 8 9" {
            return "1-9".into();
        }
        all
    }

    /// The first key of each action, for the hint bar.
    pub fn short_label(&self) -> String {
        let mut keys = self.keys.to_vec();
        keys.dedup_by_key(|(_, action)| *action);
        let names: Vec<&str> = keys.iter().map(|&(name, _)| name).collect();
        names.join("/").replace("Ctrl-", "^")
    }
}
