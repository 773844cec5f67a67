//! Keys and clicks while a dialog is open.

use crossterm::event::{KeyCode, KeyEvent};

use super::App;
use crate::config::edit::Amount;
use crate::console::event::Effect;
use crate::console::keys::{self, Action, When};
use crate::console::state::{Choice, Dialog, Form, Menu, Motion, Purpose};
use crate::console::views::Target;

impl App {
    pub(super) fn open_dialog(&mut self, dialog: Dialog) {
        self.viewport.scroll_dialog(Motion::First);
        self.dialog = Some(dialog);
    }

    pub(super) fn dialog_key(&mut self, key: KeyEvent) {
        let name = keys::name(key);
        let (action, cancels) = (
            keys::action(&name, &[When::Browsing, When::Always]),
            name == "Esc" || name == "Ctrl-C",
        );
        match (self.dialog.take(), action) {
            (Some(Dialog::Form(form)), _) if cancels => self.cancel_form(&form),
            (Some(Dialog::Form(form)), _) => self.form_key(form, key),
            (Some(Dialog::Menu(_)), _) if cancels => self.decide(Choice::Cancel),
            (Some(Dialog::Menu(menu)), _) => self.menu_key(menu, key, action),
            (_, Some(Action::Back | Action::Quit | Action::Open | Action::Help)) => {}
            (dialog, action) => {
                match (&dialog, action) {
                    (_, Some(Action::Move(motion))) => self.viewport.scroll_dialog(motion),
                    (_, Some(Action::Pause)) => self.viewport.scroll_dialog(Motion::PageDown),
                    (Some(Dialog::Report(report)), Some(Action::Copy)) => {
                        self.copy_text(report.lines.join("\n"))
                    }
                    _ => {}
                }
                self.dialog = dialog;
            }
        }
    }

    pub(super) fn dialog_click(&mut self, target: Option<Target>) {
        match (self.dialog.take(), target) {
            (Some(Dialog::Menu(mut menu)), Some(Target::Option(index)))
                if index < menu.options.len() =>
            {
                self.decide(menu.options.swap_remove(index).2);
            }
            (Some(Dialog::Form(form)), Some(Target::Option(active)))
                if active < form.fields.len() =>
            {
                self.dialog = Some(Dialog::Form(Form { active, ..form }));
            }
            (Some(Dialog::Help), _) => {}
            (dialog, _) => self.dialog = dialog,
        }
    }

    pub(super) fn dialog_paste(&mut self, text: &str) {
        if let Some(Dialog::Form(mut form)) = self
            .dialog
            .take_if(|dialog| matches!(dialog, Dialog::Form(_)))
        {
            form.fields[form.active]
                .editor
                .insert(text.split(['\r', '\n']).next().unwrap_or_default());
            self.form_changed(form);
        }
    }

    fn menu_key(&mut self, mut menu: Menu, key: KeyEvent, action: Option<Action>) {
        let by_letter = menu
            .options
            .iter()
            .position(|(letter, ..)| keys::typed(key) == Some(*letter));
        if let Some(index) = by_letter.or((key.code == KeyCode::Enter).then_some(menu.cursor)) {
            return self.decide(menu.options.swap_remove(index).2);
        }
        if let Some(Action::Move(motion)) = action {
            menu.cursor = motion
                .row_from(menu.cursor, menu.options.len())
                .min(menu.options.len() - 1);
        }
        self.dialog = Some(Dialog::Menu(menu));
    }

    fn decide(&mut self, choice: Choice) {
        self.quit_after_saving &= matches!(
            choice,
            Choice::Overwrite | Choice::SaveAs | Choice::Replace(..)
        );
        match choice {
            Choice::Cancel => {}
            Choice::SaveAndQuit => {
                self.quit_after_saving = true;
                self.save();
            }
            Choice::DiscardAndQuit => self.effects.extend([Effect::Keep(None), Effect::Quit]),
            Choice::TakeTheirs => self.take_theirs(),
            Choice::Overwrite => {
                self.document.acknowledge_conflict();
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
                self.editor.jump(from);
                self.editor.search_for(&form.value(0));
                form.error = (!self.editor.find(true, true) && !form.value(0).is_empty())
                    .then(|| "no match".into());
            }
            _ => {}
        }
        self.dialog = Some(Dialog::Form(form));
    }

    fn cancel_form(&mut self, form: &Form) {
        self.quit_after_saving = false;
        match form.purpose {
            Purpose::Filter(subject) => self.filter(subject, String::new()),
            Purpose::Search(from) => {
                self.editor.search_for("");
                self.editor.jump(from);
            }
            _ => {}
        }
    }

    fn submit(&mut self, form: Form) {
        match form.purpose.clone() {
            Purpose::Filter(_) | Purpose::Search(_) => {}
            Purpose::Amount(..) if form.value(0).trim().is_empty() => {}
            Purpose::Amount(entry, quantity) => {
                self.set_amount(entry, quantity, Amount::Typed(form.value(0)))
            }
            Purpose::NewFlow => self.add_flow(&form),
            Purpose::FileName(destination) => {
                if let Err(error) = self.write_named(form.value(0).trim(), destination) {
                    return self.dialog = Some(Dialog::Form(Form {
                        error: Some(error.into()),
                        ..form
                    }));
                }
            }
        }
        if let Some(busy) = &mut self.busy {
            busy.form = Some(form);
        }
    }
}
