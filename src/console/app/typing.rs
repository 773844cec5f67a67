//! The editor's keys, undo and search.

use crossterm::event::{KeyCode, KeyEvent};

use super::base::App;
use crate::config::Point;
use crate::console::event::Effect;
use crate::console::keys::{self, Action, key_for};
use crate::console::panes::{Motion, Pane, View};
use crate::console::state::{Cause, Dialog, Editor, Field, Mode, Purpose, Travel, rest_of_node};

impl App {
    /// Takes over what the editor holds.
    pub(super) fn typed(&mut self, cause: Cause) {
        let text = self.state.editor.text();
        if text != *self.state.document.text {
            self.state
                .document
                .change(text, cause, self.state.plans.start.clone());
            self.text_changed(None);
        }
    }

    pub(super) fn travel(&mut self, way: Travel) {
        let (verb, done) = match way {
            Travel::Undo => ("undo", "Undone"),
            Travel::Redo => ("redo", "Redone"),
        };
        let Some(step) = self
            .state
            .document
            .travel(way, self.state.plans.start.clone())
        else {
            return self.tell(format!("Nothing to {verb}"));
        };
        self.state.editor.set_text(&self.state.document.text);
        self.state
            .editor
            .jump(end_of(&self.state.document.text[..step.at]));
        let words = match &step.cause {
            Cause::Letter => "typing",
            Cause::Other(words) => words,
        };
        self.tell(format!("{done}: {words}"));
        self.text_changed(step.plan);
    }

    pub(super) fn start_typing(&mut self) {
        if !self.state.is_typing() {
            self.state.mode = Mode::Typing(self.state.view, self.state.focus);
        }
        if self.state.focus != Pane::Text {
            self.state.is_zoomed = false;
        }
        self.state.view = View::Edit;
        self.state.focus = Pane::Text;
    }

    pub(super) fn stop_typing(&mut self) {
        if let Mode::Typing(view, pane) = std::mem::replace(&mut self.state.mode, Mode::Browsing) {
            self.state.view = view;
            self.state.focus = pane;
            self.state.editor.jump(self.state.editor.cursor());
            self.raise_conflict();
        }
    }

    pub(super) fn type_key(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::F(1) => self.open_dialog(Dialog::Help),
            KeyCode::PageUp => self.go(Pane::Text, Motion::PageUp),
            KeyCode::PageDown => self.go(Pane::Text, Motion::PageDown),
            _ => self.pass_to_editor(key),
        }
    }

    fn pass_to_editor(&mut self, key: KeyEvent) {
        let may_have_changed = self.state.editor.key(key);
        if !may_have_changed {
            return;
        }
        let cause = match keys::typed(key) {
            Some(' ') | None => Cause::Other("typing".into()),
            Some(_) => Cause::Letter,
        };
        if matches!(cause, Cause::Letter)
            && let Some(network) = &self.state.plans.network
        {
            let editor = &mut self.state.editor;
            editor.completion = rest_of_node(editor.lines(), editor.cursor(), network);
        }
        self.typed(cause);
    }

    pub(super) fn cut(&mut self) {
        self.effects.push(Effect::Copy(self.state.editor.cut()));
        self.typed(Cause::Other("cut".into()));
    }

    pub(super) fn paste(&mut self) {
        self.state.editor.paste();
        self.typed(Cause::Other("paste".into()));
    }

    pub(super) fn ask_search(&mut self) {
        self.look_at_text();
        let purpose = Purpose::Search(self.state.editor.cursor());
        self.open_dialog(Dialog::form(
            String::new(),
            purpose,
            vec![Field::new("Search", "")],
        ));
    }

    pub(super) fn find(&mut self, find_match: fn(&mut Editor) -> bool) {
        self.look_at_text();
        if !find_match(&mut self.state.editor) {
            self.complain(format!(
                "No match: {} starts a search",
                key_for(Action::Search)
            ));
        }
    }

    pub(super) fn next_error(&mut self) {
        let errors = self
            .state
            .plans
            .error
            .iter()
            .flat_map(|error| &error.diagnostics);
        let places = errors.map(|diagnostic| diagnostic.span.start);
        let next = places
            .clone()
            .find(|&place| place > self.state.editor.cursor());
        let Some(place) = next.or(places.min()) else {
            return self.tell("The text has no errors");
        };
        self.state.editor.jump(place);
        self.start_typing();
    }

    fn look_at_text(&mut self) {
        if self.state.focus != Pane::Text {
            self.show(View::Edit);
        }
    }
}

fn end_of(text: &str) -> Point {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    Point {
        line: text.matches('\n').count(),
        column: last_line.chars().count(),
    }
}
