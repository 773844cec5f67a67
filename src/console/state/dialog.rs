//! Questions and reports that take the keys until they are closed.

use std::path::PathBuf;

use super::document::Orphan;
use super::field::Field;
use super::palette::Palette;
use super::route_list::RouteList;
use crate::config::Point;
use crate::config::edit::{Entry, Quantity};
use crate::console::panes::Subject;
use crate::formats::export::Target;
use crate::model::{Service, Stop};

pub enum Dialog {
    Help,
    Report(Report),
    Menu(Menu),
    Form(Form),
    Palette(Box<Palette>),
    Routes(RouteList),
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

    /// What it offers holds only for the text that it was opened on.
    pub fn is_about_the_text(&self) -> bool {
        match self {
            Self::Routes(_) => true,
            Self::Menu(menu) => matches!(menu.options[0].choice, Choice::Starter(_)),
            _ => false,
        }
    }

    pub fn form(title: String, purpose: Purpose, fields: Vec<Field>) -> Self {
        Self::Form(Form::new(title, purpose, fields))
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
    Starter(Service),
    Import,
    Type,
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
    NewLink,
    NewNode,
    Import,
    FileName(Destination),
}

impl Form {
    pub fn new(title: String, purpose: Purpose, fields: Vec<Field>) -> Self {
        Self {
            title,
            purpose,
            fields,
            active: 0,
            note: String::new(),
            error: None,
        }
    }

    pub fn with_note(self, note: impl Into<String>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    /// What the field of this label understood. Empty if there is none.
    pub fn understood(&self, label: &str) -> String {
        let field = self.fields.iter().find(|field| field.label == label);
        field.map_or("", Field::value).into()
    }

    pub fn says_yes(&self, label: &str) -> bool {
        self.understood(label) == "yes"
    }

    /// It acts as the user types, so it takes the status line and leaves the view in sight.
    pub fn is_live(&self) -> bool {
        matches!(self.purpose, Purpose::Filter(_) | Purpose::Search(_))
    }

    /// As it was typed.
    pub fn value(&self, index: usize) -> String {
        self.fields
            .get(index)
            .map(|field| field.editor.text())
            .unwrap_or_default()
    }
}
