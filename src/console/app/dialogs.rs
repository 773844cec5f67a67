//! Keys and clicks while a dialog is open.

use crossterm::event::{KeyCode, KeyEvent};

use super::base::App;
use crate::console::event::Effect;
use crate::console::keys::{self, Action, When};
use crate::console::panes::Motion;
use crate::console::state::{Choice, Dialog, Form, Menu, Palette};
use crate::console::views::Target;

impl App {
    /// Returns the action that was chosen in the palette, if one was.
    pub(super) fn dialog_key(&mut self, key: KeyEvent) -> Option<Action> {
        let name = keys::name(key);
        let action = keys::action(&name, &[When::Browsing, When::Always]);
        let cancels = name == "Esc" || name == "Ctrl-C";
        match (self.state.dialog.take()?, action) {
            (Dialog::Form(form), _) if cancels => self.cancel_form(&form),
            (Dialog::Form(form), _) => self.form_key(form, key),
            (Dialog::Menu(_), _) if cancels => self.decide(Choice::Cancel),
            (Dialog::Menu(menu), _) => self.menu_key(menu, key, action),
            (Dialog::Palette(_), _) if cancels => {}
            (Dialog::Palette(palette), _) => return self.palette_key(palette, key),
            (Dialog::Routes(list), Some(Action::Open)) if !list.options.is_empty() => {
                self.take_route(&list, list.cursor);
            }
            (Dialog::Routes(mut list), Some(Action::Move(motion))) => {
                list.cursor = moved(list.cursor, motion, list.options.len(), list.options.len());
                self.state.dialog = Some(Dialog::Routes(list));
            }
            (_, Some(Action::Back | Action::Quit | Action::Open | Action::Help)) => {}
            (page, _) => self.page_key(page, action),
        }
        None
    }

    fn palette_key(&mut self, mut palette: Box<Palette>, key: KeyEvent) -> Option<Action> {
        let matches = palette.matches();
        let motion = match key.code {
            KeyCode::Enter if !matches.is_empty() => return matches.get(palette.cursor).copied(),
            KeyCode::Enter | KeyCode::Up | KeyCode::BackTab => Motion::Up,
            KeyCode::Down | KeyCode::Tab => Motion::Down,
            KeyCode::PageUp => Motion::PageUp,
            KeyCode::PageDown => Motion::PageDown,
            _ => {
                palette.query.key(key);
                Motion::First
            }
        };
        let page = self.viewport.dialog.page;
        palette.cursor = moved(palette.cursor, motion, page, matches.len());
        self.state.dialog = Some(Dialog::Palette(palette));
        None
    }

    /// The wheel moves the choice in a list, and scrolls a page.
    pub(super) fn dialog_wheel(&mut self, motion: Motion) {
        match &mut self.state.dialog {
            Some(Dialog::Palette(palette)) => {
                palette.cursor = moved(palette.cursor, motion, 1, palette.matches().len());
            }
            _ => self.viewport.scroll_dialog(motion),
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

    /// Returns the action that was chosen in the palette, if one was.
    pub(super) fn dialog_click(&mut self, target: Option<Target>) -> Option<Action> {
        match (self.state.dialog.take(), target) {
            (Some(Dialog::Palette(_)), Some(Target::Action(action))) => return Some(action),
            (Some(Dialog::Routes(list)), Some(Target::Option(index))) => {
                self.take_route(&list, index);
            }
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
        None
    }

    pub(super) fn dialog_paste(&mut self, text: &str) {
        match self.state.dialog.take() {
            Some(Dialog::Form(mut form)) => {
                form.fields[form.active].paste(text);
                self.form_changed(form);
            }
            Some(Dialog::Palette(mut palette)) => {
                palette.query.paste(text);
                palette.cursor = 0;
                self.state.dialog = Some(Dialog::Palette(palette));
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
            menu.cursor = moved(menu.cursor, motion, menu.options.len(), menu.options.len());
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
            Choice::Forget(orphan) => {
                self.effects.push(Effect::Forget(orphan.copy));
                self.offer_start();
            }
            Choice::Export(target) => self.ask_export_name(target),
            Choice::Replace(path, destination) => self.write(path, destination),
            Choice::Starter(service) => self.take_starter(service),
            Choice::Import => self.ask_import(),
            Choice::Type => self.start_typing(),
        }
    }
}

/// The row that a motion leads to, of `count`.
fn moved(row: usize, motion: Motion, page: usize, count: usize) -> usize {
    motion.row_from(row, page).min(count.saturating_sub(1))
}
