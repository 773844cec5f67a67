//! A console on a copy of a reference network, and the time that it takes to answer.

use std::fs;
use std::path::PathBuf;
use std::time::Instant;

use crate::process::milliseconds;
use crate::reference;
use crate::terminal::{Received, Terminal, console};

/// The last bytes of a frame hide the cursor, or place it.
const FRAME_ENDS: [&[u8]; 2] = [b"\x1b[?25l", b"H"];

#[derive(Clone, Copy)]
pub struct Size {
    pub columns: u16,
    pub rows: u16,
}

pub struct OpenConsole {
    pub terminal: Terminal,
    pub file: PathBuf,
    _folder: tempfile::TempDir,
}

impl OpenConsole {
    /// Returns once the first plan is on the screen.
    pub fn new(network: &str, size: Size) -> Option<Self> {
        Self::with_variables(network, size, &[])
    }

    pub fn with_variables(network: &str, size: Size, variables: &[(&str, &str)]) -> Option<Self> {
        let text = fs::read(reference::network(network)?).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("net.yaml");
        fs::write(&file, text).unwrap();

        let mut command = console(folder.path(), &["net.yaml"]);
        for (name, value) in variables {
            command.env(name, value);
        }
        let mut terminal = Terminal::open(command, size.columns, size.rows);
        terminal.shows("GUARANTEED");
        Some(Self {
            terminal,
            file,
            _folder: folder,
        })
    }

    pub fn screen(&self) -> String {
        self.terminal.look(Received::screen)
    }

    pub fn is_planning(&self) -> bool {
        !shows_planning_time(&self.terminal.look(header))
    }

    /// Waits until the default planner is done.
    pub fn settle(&self) {
        self.terminal.wait("the search to end", |received| {
            shows_planning_time(&header(received))
        });
    }

    /// Waits until the summary has all its figures.
    pub fn await_summary(&self) {
        self.settle();
        self.terminal.wait("the summary", |received| {
            let screen = received.screen();
            let summary = screen.lines().nth(1).unwrap_or_default();
            summary.contains('×') && !summary.ends_with('…')
        });
    }

    pub fn bytes_written(&self) -> usize {
        self.terminal.look(|received| received.bytes.len())
    }

    /// Milliseconds from `act` to the end of the first frame whose screen passes the test.
    pub fn time(&mut self, act: impl FnOnce(&mut Self), passes: impl Fn(&str) -> bool) -> f64 {
        let before = self.bytes_written();
        let start = Instant::now();
        act(self);
        let end = self.terminal.wait("a frame", |received| {
            let fresh = &received.bytes[before..];
            let is_whole = FRAME_ENDS.iter().any(|end| fresh.ends_with(end));
            is_whole && passes(&received.screen())
        });
        milliseconds(end - start)
    }

    pub fn time_key(&mut self, key: &str, passes: impl Fn(&str) -> bool) -> f64 {
        let press = |console: &mut Self| {
            console.terminal.send(key);
        };
        self.time(press, passes)
    }
}

fn header(received: &Received) -> String {
    let mut rows = received.parser.screen().rows(0, u16::MAX);
    rows.next().unwrap_or_default()
}

/// The header says how long planning took once it is over.
fn shows_planning_time(header: &str) -> bool {
    header.contains(" ms ")
}
