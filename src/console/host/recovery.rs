//! Copies of unsaved text, which outlive a dropped connection or a kill.
//!
//! Each console keeps one copy in the user's state folder, and holds the lock beside it for as long
//! as it lives. A copy whose lock is free is an orphan. Its first line is a checksum of the text
//! that the edits were made on.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use super::environment::state_folder;
use super::message::Message;
use crate::config;
use crate::console::event::Event;
use crate::console::state::{Document, Orphan, Unsaved};

enum Order {
    Keep(Option<Unsaved>),
    Forget(PathBuf),
}

/// Writes in the background. Dropping it waits for the last write.
pub struct Keeper(Option<(Sender<Order>, JoinHandle<()>)>);

impl Keeper {
    pub fn start(messages: Sender<Message>) -> Self {
        let (sender, orders) = mpsc::channel();
        let thread = thread::spawn(move || serve(&orders, &messages));
        Self(Some((sender, thread)))
    }

    pub fn keep(&self, unsaved: Option<Unsaved>) {
        self.order(Order::Keep(unsaved));
    }

    pub fn forget(&self, copy: PathBuf) {
        self.order(Order::Forget(copy));
    }

    fn order(&self, order: Order) {
        if let Some((orders, _)) = &self.0 {
            let _ = orders.send(order);
        }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.0.take() {
            drop(orders);
            let _ = thread.join();
        }
    }
}

/// The newest unsaved text that an ended console left of this document's file.
pub fn orphan(document: &Document) -> Option<Orphan> {
    let prefix = prefix(document.path.as_deref());
    let mut copies: Vec<PathBuf> = fs::read_dir(state_folder()?)
        .ok()?
        .flatten()
        .map(|entry| entry.path())
        .collect();
    copies.retain(|copy| is_copy_of(copy, &prefix) && is_abandoned(copy));
    copies.sort_by_cached_key(|copy| fs::metadata(copy).and_then(|file| file.modified()).ok());
    copies
        .into_iter()
        .rev()
        .find_map(|copy| read_orphan(copy, document))
}

fn is_abandoned(copy: &Path) -> bool {
    match File::open(lock_of(copy)) {
        Ok(lock) => lock.try_lock().is_ok(),
        Err(_) => true,
    }
}

/// Deletes a copy that holds nothing but the document's text.
fn read_orphan(copy: PathBuf, document: &Document) -> Option<Orphan> {
    let kept = fs::read_to_string(&copy).ok()?;
    let (first, text) = kept.split_once('\n')?;
    if text == &*document.text {
        remove(&copy);
        return None;
    }
    Some(Orphan {
        is_behind: first != heading(&document.text),
        text: text.into(),
        copy,
    })
}

fn serve(orders: &Receiver<Order>, messages: &Sender<Message>) {
    let mut own = None;
    let mut has_failed = false;
    while let Ok(first) = orders.recv() {
        let mut newest = None;
        let mut forgotten = Vec::new();
        for order in std::iter::once(first).chain(orders.try_iter()) {
            match order {
                Order::Keep(unsaved) => newest = Some(unsaved),
                Order::Forget(copy) => forgotten.push(copy),
            }
        }
        let kept = match newest {
            Some(unsaved) => keep(&mut own, unsaved),
            None => Ok(()),
        };
        match kept {
            // An orphan that was restored goes only once its text is safe again.
            Ok(()) => {
                for copy in &forgotten {
                    remove(copy);
                }
            }
            Err(error) if !has_failed => {
                has_failed = true;
                let warning =
                    format!("Unsaved edits will not survive a dropped connection: {error}");
                let _ = messages.send(Message::App(Event::Warning(warning)));
            }
            Err(_) => {}
        }
    }
}

/// `own` is this console's copy, and its lock.
fn keep(own: &mut Option<(PathBuf, File)>, unsaved: Option<Unsaved>) -> io::Result<()> {
    let Some(Unsaved { path, text, base }) = unsaved else {
        if let Some((copy, _lock)) = own.take() {
            remove(&copy);
        }
        return Ok(());
    };
    // A copy from before the text got its present name would be offered for the wrong file.
    let misnamed = own.take_if(|(copy, _)| !is_copy_of(copy, &prefix(path.as_deref())));
    let (copy, _) = match own {
        Some(own) => own,
        None => own.insert(claim(path.as_deref())?),
    };
    config::write_atomically(copy, format!("{}\n{text}", heading(&base)).as_bytes())?;
    if let Some((copy, _lock)) = misnamed {
        remove(&copy);
    }
    Ok(())
}

fn claim(file: Option<&Path>) -> io::Result<(PathBuf, File)> {
    let folder =
        state_folder().ok_or_else(|| io::Error::other("neither XDG_STATE_HOME nor HOME is set"))?;
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(&folder)?;
    let copy = folder.join(format!("{}{:08x}.yaml", prefix(file), fastrand::u32(..)));
    let lock = File::create(lock_of(&copy))?;
    // Where the file system has no locks, the copy is still worth having.
    let _ = lock.try_lock();
    Ok((copy, lock))
}

fn remove(copy: &Path) {
    let _ = fs::remove_file(copy);
    let _ = fs::remove_file(lock_of(copy));
}

/// The same for every spelling of a file's path.
fn prefix(file: Option<&Path>) -> String {
    let Some(file) = file else {
        return "untitled-".into();
    };
    let file = fs::canonicalize(file)
        .or_else(|_| std::path::absolute(file))
        .unwrap_or_else(|_| file.into());
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let short_name: String = name.chars().take(40).collect();
    let path_sum = checksum(file.as_os_str().as_encoded_bytes());
    format!("{path_sum:08x}-{short_name}-")
}

fn is_copy_of(copy: &Path, prefix: &str) -> bool {
    copy.file_name()
        .and_then(|name| name.to_str())
        .is_some_and(|name| name.starts_with(prefix) && name.ends_with(".yaml"))
}

fn lock_of(copy: &Path) -> PathBuf {
    copy.with_extension("lock")
}

fn heading(base: &str) -> String {
    format!(
        "# Unsaved edits of a text with the checksum {:08x}",
        checksum(base.as_bytes())
    )
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    sum.sum()
}
