//! The names of the columns and attributes that an import did not read.

use crate::config::shortened;

const MOST_NAMES: usize = 30;

/// Names only, since a value may be private.
#[derive(Clone, Debug, Default)]
pub struct Unread {
    names: Vec<String>,
    has_more: bool,
}

impl Unread {
    pub fn add(&mut self, name: &str) {
        // What has an `@` is someone's address, where a name should be.
        if name.contains('@') {
            self.has_more = true;
            return;
        }
        let name = shortened(name.trim());
        if name.is_empty() || self.names.contains(&name) {
            return;
        }
        if self.names.len() == MOST_NAMES {
            self.has_more = true;
        } else {
            self.names.push(name);
        }
    }

    pub fn extend(&mut self, other: Self) {
        self.has_more |= other.has_more;
        for name in other.names {
            if !self.names.contains(&name) {
                self.add(&name);
            }
        }
    }

    pub fn note(&self) -> Option<String> {
        if self.names.is_empty() {
            return None;
        }
        let names = self.names.join("`, `");
        let more = if self.has_more { ", and more" } else { "" };
        Some(format!("Not read of the links: `{names}`{more}."))
    }
}
