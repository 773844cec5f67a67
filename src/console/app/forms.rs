//! Keys in a form, and what is done with it.

use crossterm::event::{KeyCode, KeyEvent};

use super::base::App;
use crate::config::edit::Amount;
use crate::console::state::{Dialog, Expects, Field, Form, Purpose};

impl App {
    pub(super) fn form_key(&mut self, mut form: Form, key: KeyEvent) {
        let fields = form.fields.len();
        let field = &mut form.fields[form.active];
        match key.code {
            KeyCode::Enter => return self.submit(form),
            KeyCode::Tab | KeyCode::Down | KeyCode::BackTab | KeyCode::Up => {
                let is_path = matches!(field.expects, Expects::File);
                let leads_to_folder = is_path && field.completion().is_some_and(is_folder);
                field.complete();
                form.active = match key.code {
                    KeyCode::Tab if leads_to_folder => form.active,
                    KeyCode::Tab | KeyCode::Down => (form.active + 1) % fields,
                    _ => (form.active + fields - 1) % fields,
                };
            }
            _ => field.key(key),
        }
        self.form_changed(form);
    }

    pub(super) fn form_changed(&mut self, mut form: Form) {
        match form.purpose {
            Purpose::Filter(subject) => self.filter(subject, form.value(0)),
            Purpose::Search(from) => {
                self.state.editor.jump(from);
                let wanted = form.value(0);
                self.state.editor.search_for(&wanted);
                let is_found = self.state.editor.find_from_here();
                form.error = if is_found || wanted.is_empty() {
                    None
                } else {
                    Some("no match".into())
                };
            }
            _ => form.error = None,
        }
        self.state.dialog = Some(Dialog::Form(form));
    }

    pub(super) fn cancel_form(&mut self, form: &Form) {
        self.quit_after_saving = false;
        match form.purpose {
            Purpose::Filter(subject) => self.filter(subject, String::new()),
            Purpose::Search(from) => {
                self.state.editor.search_for("");
                self.state.editor.jump(from);
            }
            Purpose::Import => self.offer_start(),
            _ => {}
        }
    }

    fn submit(&mut self, mut form: Form) {
        let is_unreadable = |field: &Field| field.understood.is_err();
        if let Some(wrong) = form.fields.iter().position(is_unreadable) {
            form.active = wrong;
            form.error = form.fields[wrong].understood.clone().err();
            self.state.dialog = Some(Dialog::Form(form));
            return;
        }
        match form.purpose.clone() {
            Purpose::Filter(_) | Purpose::Search(_) => {}
            Purpose::Amount(..) if form.fields[0].is_empty() => {}
            Purpose::Amount(entry, quantity) => {
                let value = form.fields[0].value().into();
                self.set_amount(entry, quantity, Amount::Typed(value));
            }
            Purpose::NewFlow => self.add_flow(&form),
            Purpose::NewLink => self.add_link(&form),
            Purpose::NewNode => self.add_node(&form),
            Purpose::Import => self.import(&form),
            Purpose::FileName(destination) => {
                if let Err(error) = self.write_named(form.value(0).trim(), destination) {
                    form.error = Some(error.into());
                    self.state.dialog = Some(Dialog::Form(form));
                    return;
                }
            }
        }
        if self.state.is_busy {
            self.submitted = Some(form);
        }
    }
}

fn is_folder(completion: &str) -> bool {
    completion.ends_with('/')
}
