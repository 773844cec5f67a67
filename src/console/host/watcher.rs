//! Noticing that the file has changed, however it was saved.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use super::message::Message;
use crate::config;
use crate::console::event::Event;

/// A save is over when the file has been left alone for this long.
const QUIET: Duration = Duration::from_millis(15);
const LONGEST_SAVE: Duration = Duration::from_millis(300);
/// Network file systems send no notice of what other machines write.
const POLL: Duration = Duration::from_secs(1);

enum Notice {
    Touched,
    Stop,
}

/// Watches until it is dropped.
pub struct Watcher(Sender<Notice>);

impl Watcher {
    pub fn start(path: PathBuf, messages: Sender<Message>) -> Self {
        let (sender, notices) = mpsc::channel();
        let own = sender.clone();
        thread::spawn(move || watch(&path, &own, &notices, &messages));
        Self(sender)
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.send(Notice::Stop);
    }
}

fn watch(
    path: &Path,
    sender: &Sender<Notice>,
    notices: &Receiver<Notice>,
    messages: &Sender<Message>,
) {
    let mut watched = Vec::new();
    let mut _subscription = None;
    let mut seen = None;
    loop {
        // A symbolic link may lead somewhere else by now.
        let names: Vec<PathBuf> = [std::path::absolute(path), fs::canonicalize(path)]
            .into_iter()
            .flatten()
            .collect();
        if names != watched {
            _subscription = subscribe(&names, sender.clone());
            watched = names;
        }
        // The app reads the file again itself, so that what it sees is never older than its own
        // last save.
        let content = Some(config::read_bytes(path).ok());
        if content != seen {
            seen = content;
            if messages.send(Message::App(Event::FileChanged)).is_err() {
                return;
            }
        }
        if wait_for_save(notices).is_break() {
            return;
        }
    }
}

/// Waits until a save is over, or it is time to poll. Breaks if the watch is to end.
fn wait_for_save(notices: &Receiver<Notice>) -> ControlFlow<()> {
    let mut wait = POLL;
    let mut first_touch: Option<Instant> = None;
    while first_touch.is_none_or(|touch| touch.elapsed() < LONGEST_SAVE) {
        match notices.recv_timeout(wait) {
            Ok(Notice::Touched) => {
                wait = QUIET;
                first_touch.get_or_insert_with(Instant::now);
            }
            Err(RecvTimeoutError::Timeout) => break,
            Ok(Notice::Stop) | Err(RecvTimeoutError::Disconnected) => return ControlFlow::Break(()),
        }
    }
    ControlFlow::Continue(())
}

/// A watch on a file dies with the first save by rename, so this watches the folders. If it fails,
/// polling is left.
fn subscribe(files: &[PathBuf], sender: Sender<Notice>) -> Option<RecommendedWatcher> {
    let names: Vec<_> = files
        .iter()
        .filter_map(|file| Some(file.file_name()?.to_owned()))
        .collect();
    let on_event = move |event: notify::Result<notify::Event>| {
        let is_ours = |path: &PathBuf| names.iter().any(|name| path.file_name() == Some(name));
        if event.is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(is_ours)) {
            let _ = sender.send(Notice::Touched);
        }
    };
    let mut watcher = notify::recommended_watcher(on_event).ok()?;
    for folder in files.iter().filter_map(|file| file.parent()) {
        let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
    }
    Some(watcher)
}
