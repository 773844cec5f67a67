//! What happens to the app, and what it asks of the world.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{KeyEvent, MouseEvent};

use super::state::{Finding, MethodAnswer, Origin, Reading, RouteOption, Unsaved};
use crate::model::SavedPlan;

pub enum Input {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Paste(String),
}

pub enum Event {
    Input(Input),
    /// Time has passed while the schedule plays.
    Tick(Duration),
    /// The file may differ from what was last read.
    FileChanged,
    /// The text of this revision has been loaded.
    Read(u64, Reading),
    Answered(Origin, Box<MethodAnswer>),
    /// A what-if on the text of this revision.
    Edited(u64, Result<Edited, String>),
    Found(Finding),
    /// Lines for the report of this number, if it is still open.
    Reported(u64, Vec<String>),
    /// The options so far for the list of routes of this number, if it is still open.
    Routes(u64, Vec<RouteOption>),
    /// A task panicked.
    Crashed(Lane, String),
    Warning(String),
}

/// What a what-if comes back with.
pub enum Edited {
    Text {
        text: String,
        /// The change in words.
        words: String,
        /// A plan for the new text to start from.
        start: Option<Arc<SavedPlan>>,
    },
    Line(usize),
    /// A whole new text, and the notes on it.
    Imported(String, Vec<String>),
}

impl Edited {
    pub fn text(text: String, words: String) -> Self {
        Self::Text {
            text,
            words,
            start: None,
        }
    }
}

/// A thread that does one task at a time. A task that is still waiting when a newer one comes is
/// dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lane {
    Read,
    Plan(Origin),
    Edit,
    Finding(&'static str),
    /// Long work that nobody waits for. It gets what the other lanes leave of the cores.
    Spare(&'static str),
    Headroom,
    Export,
    Routes,
}

/// Where a task sends its results.
pub type Outbox<'a> = &'a (dyn Fn(Event) + Sync);
pub type Task = Box<dyn FnOnce(Outbox) + Send>;

pub enum Effect {
    Run(Lane, Task),
    Watch(PathBuf),
    /// Keep this text for the next start, or nothing.
    Keep(Option<Unsaved>),
    /// Delete what an earlier console kept.
    Forget(PathBuf),
    Copy(String),
    Redraw,
    Suspend,
    Quit,
}

impl Effect {
    pub fn run(lane: Lane, task: impl FnOnce(Outbox) + Send + 'static) -> Self {
        Self::Run(lane, Box::new(task))
    }
}
