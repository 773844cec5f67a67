//! Questions and reports that take the keys until they are closed.

use std::path::PathBuf;

use super::document::Orphan;
use super::editor::Field;
use crate::config::Point;
use crate::config::edit::{Entry, Quantity};
use crate::console::panes::Subject;
use crate::formats::export::Target;
use crate::model::Stop;

pub enum Dialog {
    Help,
    Report(Report),
    Menu(Menu),
    Form(Form),
}

/// Text that a task sends while it works.
pub struct Report {
    pub number: u64,
    pub title: String,
    pub lines: Vec<String>,
    pub stop: Stop,
}

impl Drop for Report {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

/// The first option is the one that Enter takes, so it must lose nothing.
pub struct Menu {
    pub title: &'static str,
    pub question: String,
    pub options: Vec<MenuOption>,
    pub cursor: usize,
}

pub struct MenuOption {
    pub key: char,
    pub label: String,
    pub choice: Choice,
}

impl Dialog {
    pub fn menu(title: &'static str, question: String, options: Vec<(char, &str, Choice)>) -> Self {
        let options = options
            .into_iter()
            .map(|(key, label, choice)| MenuOption {
                key,
                label: label.into(),
                choice,
            })
            .collect();
        Self::Menu(Menu {
            title,
            question,
            options,
            cursor: 0,
        })
    }

    pub fn form(title: String, purpose: Purpose, fields: Vec<Field>) -> Self {
        Self::Form(Form {
            title,
            purpose,
            fields,
            active: 0,
            note: String::new(),
            error: None,
        })
    }
}

#[derive(Clone, Debug)]
pub enum Choice {
    Cancel,
    SaveAndQuit,
    DiscardAndQuit,
    TakeTheirs,
    Overwrite,
    SaveAs,
    Restore(Orphan),
    Forget(Orphan),
    Export(Target),
    /// Write to this file, though it exists.
    Replace(PathBuf, Destination),
}

/// What a file is to hold.
#[derive(Clone, Copy, Debug)]
pub enum Destination {
    Text,
    Export(Target),
}

pub struct Form {
    pub title: String,
    pub purpose: Purpose,
    pub fields: Vec<Field>,
    pub active: usize,
    pub note: String,
    pub error: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Purpose {
    Filter(Subject),
    /// From this place.
    Search(Point),
    Amount(Entry, Quantity),
    NewFlow,
    FileName(Destination),
}

impl Form {
    /// It acts as the user types, so it takes the status line and leaves the view in sight.
    pub fn is_live(&self) -> bool {
        matches!(self.purpose, Purpose::Filter(_) | Purpose::Search(_))
    }

    pub fn value(&self, index: usize) -> String {
        self.fields
            .get(index)
            .map(|field| field.editor.text())
            .unwrap_or_default()
    }
}
