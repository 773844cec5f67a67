//! The text, and how it stands to the file on disk.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::history::{Cause, History, Step, Travel};
use crate::config::{self, FileError, Text, TextStyle};
use crate::model::SavedPlan;

pub struct Document {
    /// `None` until it is first saved.
    pub path: Option<PathBuf>,
    pub text: Arc<str>,
    /// Rises with each change of the text.
    pub revision: u64,
    style: TextStyle,
    /// What the file held when it and the text last agreed.
    base: Arc<str>,
    /// What the file holds now, if it changed while the text did too.
    theirs: Option<String>,
    /// Why the file could not be read the last time.
    pub unreadable: Option<String>,
    /// The file has never been there, so it is not missed.
    is_to_be_made: bool,
    history: History,
}

#[derive(Debug, PartialEq, Eq)]
pub enum DiskChange {
    None,
    /// The text has no edits, so it should become this.
    Newer(String),
    Conflict,
}

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("the file changed on disk")]
    Conflict,
    #[error(transparent)]
    File(#[from] FileError),
}

/// Edits to keep in case the console does not end well.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsaved {
    pub path: Option<PathBuf>,
    pub text: Arc<str>,
    /// What they were made on.
    pub base: Arc<str>,
}

/// The unsaved text of a console that is gone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orphan {
    /// Where it is kept.
    pub copy: PathBuf,
    pub text: String,
    /// The file has changed since.
    pub is_behind: bool,
}

impl Document {
    pub fn new(path: Option<PathBuf>, Text { content, style }: Text) -> Self {
        let text: Arc<str> = content.into();
        let base = text.clone();
        Self {
            path,
            text,
            revision: 0,
            style,
            base,
            theirs: None,
            unreadable: None,
            is_to_be_made: false,
            history: History::default(),
        }
    }

    /// For a file that the first save makes.
    pub fn to_be_made(path: PathBuf) -> Self {
        let nothing = Text {
            content: String::new(),
            style: TextStyle::default(),
        };
        Self {
            is_to_be_made: true,
            ..Self::new(Some(path), nothing)
        }
    }

    pub fn has_file(&self) -> bool {
        self.path.is_some() && !self.is_to_be_made
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn name(&self) -> String {
        self.path
            .as_deref()
            .and_then(Path::file_name)
            .map_or("untitled".into(), |name| name.to_string_lossy().into())
    }

    /// The text exists nowhere else.
    pub fn is_unsaved(&self) -> bool {
        self.is_edited() || self.unreadable.is_some()
    }

    pub fn is_in_conflict(&self) -> bool {
        self.theirs.is_some()
    }

    pub fn unsaved(&self) -> Option<Unsaved> {
        self.is_unsaved().then(|| Unsaved {
            path: self.path.clone(),
            text: self.text.clone(),
            base: self.base.clone(),
        })
    }

    /// `plan` is that of the text until now.
    pub fn change(&mut self, text: String, cause: Cause, plan: Option<Arc<SavedPlan>>) {
        self.history.record(&self.text, &text, cause, plan);
        self.set(text);
    }

    /// Undoes or redoes one step.
    pub fn travel(&mut self, way: Travel, plan: Option<Arc<SavedPlan>>) -> Option<Step> {
        let (text, step) = self.history.travel(way, &self.text, plan)?;
        self.set(text);
        Some(step)
    }

    pub fn look_at_disk(&mut self) -> DiskChange {
        match self.compare_with_disk() {
            Ok(change) => change,
            Err(error) if self.is_to_be_made && is_missing(&error) => DiskChange::None,
            Err(error) => {
                let why = if is_missing(&error) {
                    "it is gone".into()
                } else {
                    error.to_string()
                };
                self.theirs = None;
                self.unreadable = Some(why);
                DiskChange::None
            }
        }
    }

    /// Accepts that the file has moved on, so that the next save may replace it. Returns what it
    /// holds.
    pub fn acknowledge_conflict(&mut self) -> Option<String> {
        let theirs = self.theirs.take()?;
        self.base = theirs.as_str().into();
        Some(theirs)
    }

    /// Makes the file's present content a conflict, for a text that was edited from an older one.
    pub fn fall_behind(&mut self) {
        self.theirs = Some(std::mem::take(&mut self.base).to_string());
    }

    /// Writes the file, unless it holds a change that the user has not seen.
    pub fn save(&mut self, path: &Path) -> Result<(), SaveError> {
        let is_new = self.path.as_deref() != Some(path);
        if !is_new {
            match config::read_text(path) {
                Ok(disk) if *disk.content != *self.base && *disk.content != *self.text => {
                    self.theirs = Some(disk.content);
                    return Err(SaveError::Conflict);
                }
                Err(error) if !is_missing(&error) => return Err(error.into()),
                _ => {}
            }
        }
        // Under a new name, a text that has outgrown its code page can still be saved.
        let style = if is_new && self.style.encode(&self.text).is_err() {
            TextStyle::default()
        } else {
            self.style
        };
        config::write_atomically(path, &style.encode(&self.text)?).map_err(FileError::from)?;
        self.path = Some(path.to_owned());
        self.is_to_be_made = false;
        self.style = style;
        self.base = self.text.clone();
        self.theirs = None;
        self.unreadable = None;
        Ok(())
    }

    fn is_edited(&self) -> bool {
        self.text != self.base
    }

    fn set(&mut self, text: String) {
        self.text = text.into();
        self.revision += 1;
    }

    fn compare_with_disk(&mut self) -> Result<DiskChange, FileError> {
        let Some(path) = &self.path else {
            return Ok(DiskChange::None);
        };
        let Text { content, style } = config::read_text(path)?;
        self.style = style;
        self.is_to_be_made = false;
        self.unreadable = None;
        let known = self.theirs.take();
        if *content == *self.base {
            return Ok(DiskChange::None);
        }
        if *content == *self.text {
            self.base = self.text.clone();
            return Ok(DiskChange::None);
        }
        if !self.is_edited() {
            self.base = content.as_str().into();
            return Ok(DiskChange::Newer(content));
        }
        let is_news = known.as_ref() != Some(&content);
        self.theirs = Some(content);
        if is_news {
            Ok(DiskChange::Conflict)
        } else {
            Ok(DiskChange::None)
        }
    }
}

fn is_missing(error: &FileError) -> bool {
    matches!(error, FileError::Io(error) if error.kind() == ErrorKind::NotFound)
}
