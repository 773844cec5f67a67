//! Saving, quitting, and a file that changes under the user. Nothing is overwritten or dropped
//! without a question.

use std::path::{Path, PathBuf};

use super::{App, Mode};
use crate::console::event::Effect;
use crate::console::keys::{Action, key_for};
use crate::console::state::{
    Cause, Choice, Destination, Dialog, DiskChange, Document, Field, Orphan, Purpose, SaveError,
};

pub fn recovery_offer(document: &Document, orphan: Orphan) -> Dialog {
    let behind = if orphan.is_behind {
        " The file has changed since."
    } else {
        ""
    };
    let question = format!(
        "A console ended with unsaved edits of {}.{behind}",
        document.name()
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
    Dialog::menu("Recover unsaved edits", question, options)
}

impl App {
    pub(super) fn file_changed(&mut self) {
        let was_unsaved = self.document.is_unsaved();
        match self.document.look_at_disk() {
            DiskChange::Newer(text) => {
                self.replace_text(text, Cause::Other("reload from disk".into()), None);
                self.notice = None;
            }
            // A question must not catch keys that were meant as text, so until typing stops there
            // is only the banner.
            DiskChange::Conflict if self.mode == Mode::Browsing => self.raise_conflict(),
            DiskChange::Conflict | DiskChange::None => {}
        }
        if was_unsaved != self.document.is_unsaved() {
            self.effects.push(Effect::Keep(self.document.unsaved()));
        }
    }

    pub(super) fn raise_conflict(&mut self) {
        if self.document.is_in_conflict() && self.dialog.is_none() {
            let question = format!(
                "{} changed on disk, and you have unsaved edits.",
                self.document.name()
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
        if let Some(theirs) = self.document.acknowledge_conflict() {
            self.replace_text(theirs, Cause::Other("reload from disk".into()), None);
            self.tell(format!(
                "Took the disk's text: {} brings your edits back",
                key_for(Action::Undo)
            ));
        }
    }

    pub(super) fn restore(&mut self, orphan: Orphan) {
        if orphan.is_behind {
            self.document.fall_behind();
        }
        self.replace_text(orphan.text, Cause::Other("recovery".into()), None);
        self.effects.push(Effect::Forget(orphan.copy));
        self.tell(format!(
            "Restored the unsaved edits: {} saves them",
            key_for(Action::Save)
        ));
    }

    pub(super) fn save(&mut self) {
        match self.document.path.clone() {
            Some(path) => self.save_to(&path),
            None => self.ask_name(),
        }
    }

    pub(super) fn ask_name(&mut self) {
        let suggestion = self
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
        let at_home = name
            .strip_prefix("~/")
            .and_then(|rest| Some(std::env::home_dir()?.join(rest)));
        let path = at_home.unwrap_or_else(|| PathBuf::from(name));
        let resolved = |path: &Path| path.canonicalize().ok();
        let is_own = self
            .document
            .path
            .as_deref()
            .and_then(resolved)
            .is_some_and(|own| Some(own) == resolved(&path));
        match destination {
            _ if name.is_empty() || name == "-" => return Err("Type a file name"),
            _ if path.exists() && !path.is_file() => {
                return Err("That is a folder or a device, not a file");
            }
            Destination::Text if is_own => self.save(),
            Destination::Export(_) if is_own => return Err("That is the network file itself"),
            _ if path.exists() => {
                let question = format!("{} exists.", path.display());
                let options = vec![
                    ('k', "Keep it", Choice::Cancel),
                    ('O', "Overwrite it", Choice::Replace(path, destination)),
                ];
                self.open_dialog(Dialog::menu("Replace the file?", question, options));
            }
            _ => self.write(path, destination),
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
        let is_new = self.document.path.as_deref() != Some(path);
        match self.document.save(path) {
            Ok(()) => {
                self.tell(format!("Saved {}", path.display()));
                self.effects.push(Effect::Keep(None));
                self.effects
                    .extend(is_new.then(|| Effect::Watch(path.into())));
                self.effects
                    .extend(self.quit_after_saving.then_some(Effect::Quit));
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
        if !self.document.is_unsaved() {
            return self.effects.push(Effect::Quit);
        }
        let options = vec![
            ('c', "Cancel", Choice::Cancel),
            ('s', "Save and quit", Choice::SaveAndQuit),
            ('d', "Discard the edits and quit", Choice::DiscardAndQuit),
        ];
        self.open_dialog(Dialog::menu(
            "Quit?",
            format!("{} has unsaved edits.", self.document.name()),
            options,
        ));
    }
}
