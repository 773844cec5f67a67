//! Keys and clicks while a dialog is open.

use crossterm::event::{KeyCode, KeyEvent};

use super::base::App;
use crate::config::edit::Amount;
use crate::console::event::Effect;
use crate::console::keys::{self, Action, When};
use crate::console::panes::Motion;
use crate::console::state::{Choice, Dialog, Form, Menu, Purpose};
use crate::console::views::Target;

impl App {
    pub(super) fn dialog_key(&mut self, key: KeyEvent) {
        let name = keys::name(key);
        let action = keys::action(&name, &[When::Browsing, When::Always]);
        let cancels = name == "Esc" || name == "Ctrl-C";
        match (self.state.dialog.take(), action) {
            (Some(Dialog::Form(form)), _) if cancels => self.cancel_form(&form),
            (Some(Dialog::Form(form)), _) => self.form_key(form, key),
            (Some(Dialog::Menu(_)), _) if cancels => self.decide(Choice::Cancel),
            (Some(Dialog::Menu(menu)), _) => self.menu_key(menu, key, action),
            (_, Some(Action::Back | Action::Quit | Action::Open | Action::Help)) => {}
            (Some(page), _) => self.page_key(page, action),
            (None, _) => {}
        }
    }

    /// A key in the help or a report, which stays open.
    fn page_key(&mut self, page: Dialog, action: Option<Action>) {
        match (&page, action) {
            (_, Some(Action::Move(motion))) => self.viewport.scroll_dialog(motion),
            (_, Some(Action::Pause)) => self.viewport.scroll_dialog(Motion::PageDown),
            (Dialog::Report(report), Some(Action::Copy)) => self.copy_text(report.lines.join("\n")),
            _ => {}
        }
        self.state.dialog = Some(page);
    }

    pub(super) fn dialog_click(&mut self, target: Option<Target>) {
        match (self.state.dialog.take(), target) {
            (Some(Dialog::Menu(mut menu)), Some(Target::Option(index)))
                if index < menu.options.len() =>
            {
                self.decide(menu.options.swap_remove(index).choice);
            }
            (Some(Dialog::Form(form)), Some(Target::Option(active)))
                if active < form.fields.len() =>
            {
                self.state.dialog = Some(Dialog::Form(Form { active, ..form }));
            }
            (Some(Dialog::Help), _) => {}
            (dialog, _) => self.state.dialog = dialog,
        }
    }

    pub(super) fn dialog_paste(&mut self, text: &str) {
        match self.state.dialog.take() {
            Some(Dialog::Form(mut form)) => {
                let first_line = text.split(['\r', '\n']).next().unwrap_or_default();
                form.fields[form.active].editor.insert(first_line);
                self.form_changed(form);
            }
            other => self.state.dialog = other,
        }
    }

    fn menu_key(&mut self, mut menu: Menu, key: KeyEvent, action: Option<Action>) {
        let chosen = if key.code == KeyCode::Enter {
            Some(menu.cursor)
        } else {
            let letter = keys::typed(key);
            menu.options
                .iter()
                .position(|option| letter == Some(option.key))
        };
        if let Some(index) = chosen {
            return self.decide(menu.options.swap_remove(index).choice);
        }
        if let Some(Action::Move(motion)) = action {
            menu.cursor = motion
                .row_from(menu.cursor, menu.options.len())
                .min(menu.options.len() - 1);
        }
        self.state.dialog = Some(Dialog::Menu(menu));
    }

    fn decide(&mut self, choice: Choice) {
        let goes_on_saving = matches!(
            choice,
            Choice::Overwrite | Choice::SaveAs | Choice::Replace(..)
        );
        if !goes_on_saving {
            self.quit_after_saving = false;
        }
        match choice {
            Choice::Cancel => {}
            Choice::SaveAndQuit => {
                self.quit_after_saving = true;
                self.save();
            }
            Choice::DiscardAndQuit => self.effects.extend([Effect::Keep(None), Effect::Quit]),
            Choice::TakeTheirs => self.take_theirs(),
            Choice::Overwrite => {
                self.state.document.acknowledge_conflict();
                self.save();
            }
            Choice::SaveAs => self.ask_name(),
            Choice::Restore(orphan) => self.restore(orphan),
            Choice::Forget(orphan) => self.effects.push(Effect::Forget(orphan.copy)),
            Choice::Export(target) => self.ask_export_name(target),
            Choice::Replace(path, destination) => self.write(path, destination),
        }
    }

    fn form_key(&mut self, mut form: Form, key: KeyEvent) {
        let fields = form.fields.len();
        match key.code {
            KeyCode::Enter => return self.submit(form),
            KeyCode::Tab | KeyCode::Down => form.active = (form.active + 1) % fields,
            KeyCode::BackTab | KeyCode::Up => form.active = (form.active + fields - 1) % fields,
            _ => form.fields[form.active].key(key),
        }
        self.form_changed(form);
    }

    fn form_changed(&mut self, mut form: Form) {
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
            _ => {}
        }
        self.state.dialog = Some(Dialog::Form(form));
    }

    fn cancel_form(&mut self, form: &Form) {
        self.quit_after_saving = false;
        match form.purpose {
            Purpose::Filter(subject) => self.filter(subject, String::new()),
            Purpose::Search(from) => {
                self.state.editor.search_for("");
                self.state.editor.jump(from);
            }
            _ => {}
        }
    }

    fn submit(&mut self, mut form: Form) {
        match form.purpose.clone() {
            Purpose::Filter(_) | Purpose::Search(_) => {}
            Purpose::Amount(..) if form.value(0).trim().is_empty() => {}
            Purpose::Amount(entry, quantity) => {
                self.set_amount(entry, quantity, Amount::Typed(form.value(0)))
            }
            Purpose::NewFlow => self.add_flow(&form),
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
