//! Reading within the size limit, and writing so that a file is never half there.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::file_error::FileError;
use super::text::Text;
use crate::model::limits;

/// Links in a chain of symbolic links, as on Linux.
const SYMLINK_DEPTH: usize = 40;

/// Reads a file, or standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    // Growing would hold the old and the new buffer at once. Room that is never filled takes no
    // memory.
    let limit = limits::INPUT_BYTES as u64;
    let expected = match fs::metadata(path) {
        Ok(metadata) if metadata.is_file() => metadata.len().min(limit),
        _ => limit,
    };
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    source.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::INPUT_BYTES {
        return Err(FileError::TooLarge);
    }
    Ok(bytes)
}

pub fn read_text(path: &Path) -> Result<Text, FileError> {
    Text::decode(read_bytes(path)?)
}

/// Replaces the file whole or not at all. Keeps its permissions and owner, and writes through
/// symbolic links.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_special(path) {
        return fs::write(path, bytes);
    }
    StagedFile::new(path, bytes)?.commit()
}

/// A device or a pipe cannot be replaced, only written to.
pub(super) fn is_special(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file())
}

/// A file that is written in full beside the one that it is to replace. Dropping it removes it.
pub struct StagedFile {
    draft: NamedTempFile,
    target: PathBuf,
}

impl StagedFile {
    pub fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if let Some(existing) = &existing
            && existing.permissions().readonly()
        {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        let target = through_symlinks(path);
        let folder = match target.parent() {
            Some(folder) if !folder.as_os_str().is_empty() => folder,
            _ => Path::new("."),
        };
        let mut draft = tempfile::Builder::new()
            .prefix(".ptss-")
            .make_in(folder, |draft| File::create_new(draft))?;
        if let Some(existing) = existing {
            keep_owner(draft.as_file(), &existing);
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.as_file_mut().write_all(bytes)?;
        draft.as_file().sync_all()?;
        Ok(Self { draft, target })
    }

    /// Removes the file that it is to replace, if there is one.
    pub fn remove_old(&self) -> io::Result<()> {
        match fs::remove_file(&self.target) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }

    pub fn commit(self) -> io::Result<()> {
        self.draft.persist(&self.target)?;
        Ok(())
    }
}

/// Unlike `canonicalize`, this also follows a link to a file that is not there yet.
pub(super) fn through_symlinks(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 1..SYMLINK_DEPTH {
        let (Some(folder), Ok(target)) = (path.parent(), fs::read_link(&path)) else {
            break;
        };
        path = folder.join(target);
    }
    path
}

#[cfg(unix)]
fn keep_owner(file: &File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only root may give a file away, and a save must not fail for that.
    if fchown(file, Some(original.uid()), Some(original.gid())).is_err() {
        let _ = fchown(file, None, Some(original.gid()));
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) {}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_save_keeps_the_link_and_the_mode_and_respects_read_only() {
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real");
        let link = folder.path().join("link");
        fs::write(&real, "old").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("real", &link).unwrap();

        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(
            fs::metadata(&real).unwrap().permissions().mode() & 0o777,
            0o640
        );

        fs::set_permissions(&real, fs::Permissions::from_mode(0o440)).unwrap();
        assert!(write_atomically(&link, b"newer").is_err());
        assert_eq!(fs::read_to_string(&real).unwrap(), "new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
