//! Saving, quitting, and a file that changes under the user. Nothing is overwritten or dropped
//! without a question.

use std::path::{Path, PathBuf};

use super::base::App;
use crate::console::event::Effect;
use crate::console::keys::{Action, key_for};
use crate::console::state::{
    Cause, Choice, Destination, Dialog, DiskChange, Field, Orphan, Purpose, SaveError,
    with_home_expanded,
};

impl App {
    pub(super) fn offer_recovery(&mut self, orphan: Orphan) {
        let behind = if orphan.is_behind {
            " The file has changed since."
        } else {
            ""
        };
        let question = format!(
            "A console ended with unsaved edits of {}.{behind}",
            self.state.document.name()
        );
        let options = vec![
            (
                'r',
                "Restore them; the file stays as it is until you save",
                Choice::Restore(orphan.clone()),
            ),
            ('l', "Leave them for later", Choice::Cancel),
            ('D', "Delete them", Choice::Forget(orphan)),
        ];
        self.open_dialog(Dialog::menu("Recover unsaved edits", question, options));
    }

    pub(super) fn file_changed(&mut self) {
        let was_unsaved = self.state.document.is_unsaved();
        match self.state.document.look_at_disk() {
            DiskChange::Newer(text) => {
                self.replace_text(text, Cause::Other("reload from disk".into()), None);
                self.state.notice = None;
                self.state
                    .dialog
                    .take_if(|dialog| dialog.is_about_the_text());
            }
            // A question must not catch keys that were meant as text, so until typing stops there
            // is only the banner.
            DiskChange::Conflict if !self.state.is_typing() => self.raise_conflict(),
            DiskChange::Conflict | DiskChange::None => {}
        }
        if was_unsaved != self.state.document.is_unsaved() {
            self.effects
                .push(Effect::Keep(self.state.document.unsaved()));
        }
    }

    pub(super) fn raise_conflict(&mut self) {
        if self.state.document.is_in_conflict() && self.state.dialog.is_none() {
            let question = format!(
                "{} changed on disk, and you have unsaved edits.",
                self.state.document.name()
            );
            let options = vec![
                ('k', "Keep editing, and decide when I save", Choice::Cancel),
                (
                    't',
                    "Take the disk's text; undo brings my edits back",
                    Choice::TakeTheirs,
                ),
                ('a', "Save my text under another name", Choice::SaveAs),
                (
                    'O',
                    "Overwrite the disk's text with mine",
                    Choice::Overwrite,
                ),
            ];
            self.open_dialog(Dialog::menu("The file changed", question, options));
        }
    }

    pub(super) fn take_theirs(&mut self) {
        if let Some(theirs) = self.state.document.acknowledge_conflict() {
            self.replace_text(theirs, Cause::Other("reload from disk".into()), None);
            self.tell(format!(
                "Took the disk's text: {} brings your edits back",
                key_for(Action::Undo)
            ));
        }
    }

    pub(super) fn restore(&mut self, orphan: Orphan) {
        if orphan.is_behind {
            self.state.document.fall_behind();
        }
        self.replace_text(orphan.text, Cause::Other("recovery".into()), None);
        self.effects.push(Effect::Forget(orphan.copy));
        self.tell(format!(
            "Restored the unsaved edits: {} saves them",
            key_for(Action::Save)
        ));
    }

    pub(super) fn save(&mut self) {
        match self.state.document.path.clone() {
            Some(path) => self.save_to(&path),
            None => self.ask_name(),
        }
    }

    pub(super) fn ask_name(&mut self) {
        let suggestion = self
            .state
            .document
            .path
            .as_ref()
            .map_or("network.yaml".into(), |path| path.to_string_lossy());
        let fields = vec![Field::new("file", &suggestion)];
        self.open_dialog(Dialog::form(
            "Save as".into(),
            Purpose::FileName(Destination::Text),
            fields,
        ));
    }

    /// Asks before it replaces a file.
    pub(super) fn write_named(
        &mut self,
        name: &str,
        destination: Destination,
    ) -> Result<(), &'static str> {
        if name.is_empty() || name == "-" {
            return Err("Type a file name");
        }
        let path = with_home_expanded(name);
        if let Destination::Export(target) = destination
            && target.is_folder()
        {
            if path.exists() && !path.is_dir() {
                return Err("That is a file, and this export is a folder");
            }
            // The export replaces only what an earlier one wrote, so there is nothing to ask.
            self.export(target, path);
            return Ok(());
        }
        if path.exists() && !path.is_file() {
            return Err("That is a folder or a device, not a file");
        }
        let own = self.state.document.path.as_deref();
        if own.is_some_and(|own| is_same_file(own, &path)) {
            match destination {
                Destination::Text => self.save(),
                Destination::Export(_) => return Err("That is the network file itself"),
            }
        } else if path.exists() {
            let question = format!("{} exists.", path.display());
            let options = vec![
                ('k', "Keep it", Choice::Cancel),
                ('O', "Overwrite it", Choice::Replace(path, destination)),
            ];
            self.open_dialog(Dialog::menu("Replace the file?", question, options));
        } else {
            self.write(path, destination);
        }
        Ok(())
    }

    pub(super) fn write(&mut self, path: PathBuf, destination: Destination) {
        match destination {
            Destination::Text => self.save_to(&path),
            Destination::Export(target) => self.export(target, path),
        }
    }

    fn save_to(&mut self, path: &Path) {
        let is_new = self.state.document.path.as_deref() != Some(path);
        match self.state.document.save(path) {
            Ok(()) => {
                self.tell(format!("Saved {}", path.display()));
                self.effects.push(Effect::Keep(None));
                if is_new {
                    self.effects.push(Effect::Watch(path.into()));
                }
                if self.quit_after_saving {
                    self.effects.push(Effect::Quit);
                }
            }
            Err(SaveError::Conflict) => self.raise_conflict(),
            Err(error) => {
                self.quit_after_saving = false;
                let elsewhere = key_for(Action::SaveAs);
                self.complain(format!(
                    "Not saved: {error}. Your text is kept, and {elsewhere} saves it under \
                     another name."
                ));
            }
        }
    }

    pub(super) fn quit(&mut self) {
        if !self.state.document.is_unsaved() {
            return self.effects.push(Effect::Quit);
        }
        let options = vec![
            ('c', "Cancel", Choice::Cancel),
            ('s', "Save and quit", Choice::SaveAndQuit),
            ('d', "Discard the edits and quit", Choice::DiscardAndQuit),
        ];
        self.open_dialog(Dialog::menu(
            "Quit?",
            format!("{} has unsaved edits.", self.state.document.name()),
            options,
        ));
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    match (one.canonicalize(), other.canonicalize()) {
        (Ok(one), Ok(other)) => one == other,
        _ => false,
    }
}
