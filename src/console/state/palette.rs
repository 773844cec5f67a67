//! Every action, found by its name or by what it does.

use super::field::Field;
use crate::console::keys::{self, Action};

pub struct Palette {
    pub query: Field,
    pub cursor: usize,
}

impl Palette {
    pub fn new() -> Self {
        Self {
            query: Field::new("action", ""),
            cursor: 0,
        }
    }

    /// Those that have every word typed, the best first.
    pub fn matches(&self) -> Vec<Action> {
        let query = self.query.value().to_lowercase();
        let words: Vec<&str> = query.split_whitespace().collect();
        let as_name = words.join("-");
        let mut ranked = Vec::new();
        for action in keys::actions() {
            let name = action.name();
            let about = format!("{name} {}", action.summary().to_lowercase());
            let rank = if words.is_empty() {
                // Nobody opens the palette to move by a row.
                usize::from(matches!(action, Action::Move(_)))
            } else if name == as_name {
                0
            } else if name.starts_with(&as_name) {
                1
            } else if words.iter().all(|word| name.contains(word)) {
                2
            } else if words.iter().all(|word| about.contains(word)) {
                3
            } else {
                continue;
            };
            ranked.push((rank, action));
        }
        ranked.sort_by_key(|&(rank, _)| rank);
        ranked.into_iter().map(|(_, action)| action).collect()
    }
}
