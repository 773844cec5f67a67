//! Reading within the size limit, and writing so that a file is never half there.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::Text;
use crate::model::limits;

/// Links in a chain of symbolic links, as on Linux.
const SYMLINK_DEPTH: usize = 40;

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is larger than the limit of {} MB", limits::INPUT_BYTES >> 20)]
    TooLarge,
    #[error("it is not text in UTF-8, UTF-16 or Windows-1252")]
    NotText,
    #[error(
        "it is packed with gzip: unpack it or, if it is another tool's topology, give it to `ptss \
         import`"
    )]
    Packed,
    #[error(
        "it is a ZIP archive, as a workbook is: save the table as CSV, and give that to `ptss \
         import`"
    )]
    Workbook,
    #[error("it is UTF-8, but line {0} has a byte of another encoding: type that character again")]
    Mixed(usize),
    #[error("its encoding, {encoding}, has no `{character}`")]
    Unencodable {
        character: char,
        encoding: &'static str,
    },
}

/// Reads a file, or standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    // Growing would hold the old and the new buffer at once. Room that is never filled takes no
    // memory.
    let size = fs::metadata(path)
        .ok()
        .filter(fs::Metadata::is_file)
        .map_or(u64::MAX, |file| file.len());
    let mut bytes = Vec::with_capacity(size.min(limits::INPUT_BYTES as u64) as usize + 1);
    source
        .take(limits::INPUT_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > limits::INPUT_BYTES {
        Err(FileError::TooLarge)
    } else {
        Ok(bytes)
    }
}

pub fn read_text(path: &Path) -> Result<Text, FileError> {
    Text::decode(read_bytes(path)?)
}

/// Replaces the file whole or not at all. Keeps its permissions and owner, and writes through
/// symbolic links.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // A device or a pipe cannot be replaced, only written to.
        Some(other) if !other.is_file() => return fs::write(path, bytes),
        Some(file) if file.permissions().readonly() => {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only",
            ));
        }
        _ => {}
    }
    let target = through_symlinks(path);
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".ptss-")
        .make_in(folder, |draft| File::create_new(draft))?;
    if let Some(existing) = existing {
        keep_owner(draft.as_file(), &existing);
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft
        .persist(&target)
        .map(drop)
        .map_err(|failure| failure.error)
}

/// Unlike `canonicalize`, this also follows a link to a file that is not there yet.
fn through_symlinks(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow)
        .take(SYMLINK_DEPTH)
        .last()
        .unwrap_or_default()
}

#[cfg(unix)]
fn keep_owner(file: &File, original: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    // Only root may give a file away, and a save must not fail for that.
    let _ = fchown(file, Some(original.uid()), Some(original.gid()))
        .or_else(|_| fchown(file, None, Some(original.gid())));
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
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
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
