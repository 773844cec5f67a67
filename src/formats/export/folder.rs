//! Exports of several files, written so that none of the user's is lost.
//!
//! A record in the folder has the checksum of each file as it was last exported. That tells a file
//! that may be replaced from one that the user made or edited.

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use super::error::ExportError;
use crate::config::StagedFile;

const RECORD: &str = ".ptss-export";

/// One file of an export.
#[derive(Clone, Debug)]
pub struct NamedFile {
    /// With no folder in it, and never from a user's text.
    pub name: &'static str,
    pub text: String,
    /// It is the plan itself, so an export cannot keep another version of it.
    is_plan: bool,
}

impl NamedFile {
    pub fn new(name: &'static str, text: impl Into<String>) -> Self {
        Self {
            name,
            text: text.into(),
            is_plan: false,
        }
    }

    /// A file that holds the plan's cells or frame.
    pub fn of_plan(name: &'static str, text: String) -> Self {
        Self {
            is_plan: true,
            ..Self::new(name, text)
        }
    }
}

/// Writes the files into the folder, which it makes if need be. Returns a note for each that it
/// kept as the user edited it. If one is in the way, it writes none.
pub fn write(folder: &Path, files: &[NamedFile]) -> Result<Vec<String>, ExportError> {
    if folder.exists() && !folder.is_dir() {
        return Err(ExportError::new(
            "it is a file, and this export is a folder",
        ));
    }
    let record = fs::read_to_string(folder.join(RECORD)).unwrap_or_default();
    let is_recorded = |name: &str, bytes: &[u8]| {
        let wanted = record_line(name, bytes);
        record.lines().any(|line| line == wanted)
    };

    let mut to_write = Vec::new();
    let mut notes = Vec::new();
    for file in files {
        let NamedFile { name, text, .. } = file;
        match fs::read(folder.join(name)) {
            Err(error) if error.kind() == ErrorKind::NotFound => to_write.push(file),
            Err(error) => return Err(ExportError::new(format!("{name}: {error}"))),
            Ok(there) if there == text.as_bytes() => {}
            Ok(there) if is_recorded(name, &there) => to_write.push(file),
            Ok(_) if !file.is_plan && is_recorded(name, text.as_bytes()) => {
                notes.push(format!(
                    "Kept your edits of {name}, which this plan does not change."
                ));
            }
            Ok(_) => {
                return Err(ExportError::new(format!(
                    "its {name} was made or edited by hand, and would be lost. Move that file \
                     away, or choose another folder"
                )));
            }
        }
    }

    fs::create_dir_all(folder).map_err(ExportError::new)?;
    let new_record = NamedFile::new(RECORD, updated(&record, files));
    replace_together(folder, &to_write, &new_record)?;
    Ok(notes)
}

/// Whatever is likely to fail comes before the first change. Then all old files go before the
/// record changes and any new one comes. So if it is interrupted the folder may lack files, but
/// those that it has are of one plan, and are as recorded.
fn replace_together(
    folder: &Path,
    files: &[&NamedFile],
    record: &NamedFile,
) -> Result<(), ExportError> {
    let failure = |name: &str, error| ExportError::new(format!("{name}: {error}"));
    let stage = |file: &NamedFile| {
        StagedFile::new(&folder.join(file.name), file.text.as_bytes())
            .map_err(|error| failure(file.name, error))
    };
    let staged_record = stage(record)?;
    let mut staged = Vec::new();
    for file in files {
        staged.push((file.name, stage(file)?));
    }

    for (name, file) in &staged {
        file.remove_old().map_err(|error| failure(name, error))?;
    }
    for (name, file) in [(RECORD, staged_record)].into_iter().chain(staged) {
        file.commit().map_err(|error| failure(name, error))?;
    }
    Ok(())
}

/// Keeps the lines of other files, which another target may have written into the same folder.
fn updated(record: &str, files: &[NamedFile]) -> String {
    let mut lines = Vec::new();
    for line in record.lines() {
        let name = line.split_once(' ').map_or("", |(_, name)| name);
        if files.iter().all(|file| file.name != name) {
            lines.push(line.to_owned());
        }
    }
    for file in files {
        lines.push(record_line(file.name, file.text.as_bytes()));
    }
    lines.join("\n") + "\n"
}

/// The checksum is FNV-1a, which unlike the standard hasher is the same in every release.
fn record_line(name: &str, bytes: &[u8]) -> String {
    let mut checksum: u64 = 0xcbf2_9ce4_8422_2325;
    for &byte in bytes {
        checksum = (checksum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    }
    format!("{checksum:016x} {name}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_files_as_they_were_exported_are_replaced() {
        let parent = tempfile::tempdir().unwrap();
        let folder = parent.path().join("new/folder");
        let read = |name| fs::read_to_string(folder.join(name)).unwrap();
        let export = |plan, app| {
            write(
                &folder,
                &[NamedFile::new("plan", plan), NamedFile::new("app", app)],
            )
        };
        assert!(export("first", "sample").unwrap().is_empty());

        fs::write(folder.join("app"), "mine").unwrap();
        assert_eq!(export("second", "sample").unwrap().len(), 1);
        assert_eq!([read("plan"), read("app")], ["second", "mine"]);

        assert!(export("third", "another sample").is_err());
        assert_eq!([read("plan"), read("app")], ["second", "mine"]);

        fs::remove_file(folder.join(RECORD)).unwrap();
        assert!(export("third", "mine").is_err());
        assert!(write(&folder.join("app"), &[]).is_err());
    }

    #[test]
    fn a_folder_never_holds_parts_of_two_plans() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        let export = |plan: &str| {
            let files = ["cells", "frame"].map(|name| NamedFile::of_plan(name, plan.into()));
            write(folder.path(), &files)
        };
        let held = || ["cells", "frame"].map(|name| fs::read_to_string(path(name)).unwrap());
        export("A").unwrap();

        let writable = fs::metadata(path("frame")).unwrap().permissions();
        let mut read_only = writable.clone();
        read_only.set_readonly(true);
        fs::set_permissions(path("frame"), read_only).unwrap();
        assert!(export("B").is_err());
        assert_eq!(held(), ["A", "A"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);

        // As after an export that was killed between removing and renaming.
        fs::set_permissions(path("frame"), writable).unwrap();
        fs::remove_file(path("cells")).unwrap();
        export("B").unwrap();
        assert_eq!(held(), ["B", "B"]);

        fs::write(path("cells"), "A").unwrap();
        assert!(export("B").is_err());
    }
}
