//! Replacing a file by a command's output, without losing what a user wrote in it.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::file::{StagedFile, is_special, read_bytes, through_symlinks, write_atomically};

/// Writes the file whole or not at all. If the old one has a line that the new one lacks, it is
/// first copied to a backup, and the note that is returned says so.
///
/// Nothing tells a user's edits from an earlier output, so both are kept.
pub fn write_with_backup(path: &Path, bytes: &[u8]) -> io::Result<Option<String>> {
    if is_special(path) || !path.exists() {
        write_atomically(path, bytes)?;
        return Ok(None);
    }
    let staged = StagedFile::new(path, bytes)?;
    // A file that is too large to read is backed up unseen.
    let old = read_bytes(path).ok();
    let mut note = None;
    if !old.as_ref().is_some_and(|old| has_all_lines(bytes, old)) {
        let backup = back_up(&through_symlinks(path), old.as_deref())?;
        note = Some(format!(
            "{} held more than was written now. Its backup is {}.",
            path.display(),
            backup.display()
        ));
    }
    staged.commit()?;
    Ok(note)
}

/// Whether the lines of `old` are all in `new`, in their order.
fn has_all_lines(new: &[u8], old: &[u8]) -> bool {
    let mut new_lines = new.split_inclusive(|&byte| byte == b'\n');
    let mut old_lines = old.split_inclusive(|&byte| byte == b'\n');
    old_lines.all(|line| new_lines.any(|other| other == line))
}

/// Copies the file to `NAME.bak`, or `NAME.2.bak` and so on. No backup is ever replaced, and one
/// that has this `content` already serves again.
fn back_up(path: &Path, content: Option<&[u8]>) -> io::Result<PathBuf> {
    let mut original = File::open(path)?;
    let mut number = 1_u64;
    loop {
        let backup = match number {
            1 => path.with_added_extension("bak"),
            _ => path.with_added_extension(format!("{number}.bak")),
        };
        match File::create_new(&backup) {
            Ok(mut copy) => {
                copy.set_permissions(original.metadata()?.permissions())?;
                io::copy(&mut original, &mut copy)?;
                copy.sync_all()?;
                return Ok(backup);
            }
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
            Err(_) if content.is_some_and(|content| holds(&backup, content)) => return Ok(backup),
            Err(_) => number += 1,
        }
    }
}

/// A symbolic link does not count: it may lead to the very file that is replaced.
fn holds(backup: &Path, content: &[u8]) -> bool {
    let is_alike = |file: fs::Metadata| file.is_file() && file.len() == content.len() as u64;
    backup.symlink_metadata().is_ok_and(is_alike)
        && fs::read(backup).is_ok_and(|bytes| bytes == content)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[cfg(unix)]
    #[test]
    fn the_backup_is_beside_the_file_and_not_beside_a_link_to_it() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        fs::write(&file, "mine").unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        write_with_backup(&link, b"new").unwrap();
        assert_eq!(fs::read(folder.path().join("file.bak")).unwrap(), b"mine");
    }

    #[test]
    fn each_text_that_would_be_lost_has_one_backup() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out");
        let write = |text: &str| write_with_backup(&path, text.as_bytes()).unwrap();
        let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();

        assert_eq!(write("a\nc\n"), None);
        assert_eq!(write("a\nc\n"), None);
        assert_eq!(write("a\nb\nc\n"), None);
        assert!(write("x\n").unwrap().ends_with("out.bak."));
        assert!(write("a\nb\nc\n").unwrap().ends_with("out.2.bak."));
        assert!(write("c\nb\na\n").unwrap().ends_with("out.bak."));

        let texts = ["out", "out.bak", "out.2.bak"].map(read);
        assert_eq!(texts, ["c\nb\na\n", "a\nb\nc\n", "x\n"]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
