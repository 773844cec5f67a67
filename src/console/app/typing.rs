//! Changes to the text, and the editor's keys.

use std::sync::Arc;

use crossterm::event::{KeyCode, KeyEvent};

use super::{App, Mode};
use crate::config::Point;
use crate::console::event::Effect;
use crate::console::keys::{self, Action, key_for};
use crate::console::state::{Cause, Dialog, Field, Motion, Pane, Purpose, View};
use crate::model::SavedPlan;

impl App {
    /// A change from outside the editor. Its default plan will keep to `start`, if there is one.
    pub(super) fn replace_text(
        &mut self,
        text: String,
        cause: Cause,
        start: Option<Arc<SavedPlan>>,
    ) {
        if text != *self.document.text {
            self.editor.set_text(&text);
            self.document.change(text, cause, self.plans.start.clone());
            self.text_changed(start);
        }
    }

    fn text_changed(&mut self, start: Option<Arc<SavedPlan>>) {
        self.effects.push(self.plans.read(&self.document, start));
        self.effects.push(Effect::Keep(self.document.unsaved()));
    }

    /// Takes over what the editor holds.
    fn typed(&mut self, cause: Cause) {
        let text = self.editor.text();
        if text != *self.document.text {
            self.document.change(text, cause, self.plans.start.clone());
            self.text_changed(None);
        }
    }

    pub(super) fn travel(&mut self, back: bool) {
        let Some(step) = self.document.travel(back, self.plans.start.clone()) else {
            return self.tell(if back {
                "Nothing to undo"
            } else {
                "Nothing to redo"
            });
        };
        let before = &self.document.text[..step.at];
        let column = before
            .rsplit('\n')
            .next()
            .map_or(0, |line| line.chars().count());
        self.editor.set_text(&self.document.text);
        self.editor.jump(Point {
            line: before.matches('\n').count(),
            column,
        });
        let words = if let Cause::Other(words) = &step.cause {
            words
        } else {
            "typing"
        };
        self.tell(format!(
            "{}: {words}",
            if back { "Undone" } else { "Redone" }
        ));
        self.text_changed(step.plan);
    }

    pub(super) fn start_typing(&mut self) {
        if self.mode == Mode::Browsing {
            self.mode = Mode::Typing(self.view, self.focus);
        }
        self.is_zoomed &= self.focus == Pane::Text;
        (self.view, self.focus) = (View::Edit, Pane::Text);
    }

    pub(super) fn stop_typing(&mut self) {
        if let Mode::Typing(view, pane) = std::mem::replace(&mut self.mode, Mode::Browsing) {
            (self.view, self.focus) = (view, pane);
            self.editor.jump(self.editor.cursor());
            self.raise_conflict();
        }
    }

    pub(super) fn type_key(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::F(1) => self.act(Action::Help),
            KeyCode::PageUp => self.go(Pane::Text, Motion::PageUp),
            KeyCode::PageDown => self.go(Pane::Text, Motion::PageDown),
            _ if !self.editor.key(key) => {}
            _ if keys::typed(key).is_some_and(|letter| letter != ' ') => self.typed(Cause::Letter),
            _ => self.typed(Cause::Other("typing".into())),
        }
    }

    pub(super) fn pasted(&mut self, text: &str) {
        if self.dialog.is_some() {
            self.dialog_paste(text);
        } else if self.focus == Pane::Text {
            self.start_typing();
            self.editor.insert(text);
            self.typed(Cause::Other("paste".into()));
        } else {
            self.complain(format!(
                "Nothing was pasted: press {} first",
                key_for(Action::Type)
            ));
        }
    }

    pub(super) fn cut(&mut self) {
        self.effects.push(Effect::Copy(self.editor.copy(true)));
        self.typed(Cause::Other("cut".into()));
    }

    pub(super) fn paste(&mut self) {
        self.editor.paste();
        self.typed(Cause::Other("paste".into()));
    }

    pub(super) fn ask_search(&mut self) {
        self.look_at_text();
        let purpose = Purpose::Search(self.editor.cursor());
        self.open_dialog(Dialog::form(
            String::new(),
            purpose,
            vec![Field::new("Search", "")],
        ));
    }

    pub(super) fn find(&mut self, forward: bool) {
        self.look_at_text();
        if !self.editor.find(forward, false) {
            self.complain(format!(
                "No match: {} starts a search",
                key_for(Action::Search)
            ));
        }
    }

    pub(super) fn next_error(&mut self) {
        let places = self
            .plans
            .error
            .iter()
            .flat_map(|error| &error.diagnostics)
            .map(|diagnostic| diagnostic.span.start);
        let Some(place) = places
            .clone()
            .find(|&place| place > self.editor.cursor())
            .or(places.min())
        else {
            return self.tell("The text has no errors");
        };
        self.editor.jump(place);
        self.start_typing();
    }

    fn look_at_text(&mut self) {
        if self.focus != Pane::Text {
            self.show(View::Edit);
        }
    }
}
