//! Draws the pictures in `assets/` from the real console: `cargo bench --bench screenshots`.
#![allow(clippy::unwrap_used)]

mod shapes;
mod svg;
#[path = "../../tests/cli/terminal.rs"]
pub mod terminal;

use std::fs;
use std::path::Path;
use std::time::Duration;

use terminal::{Terminal, console};

const COLUMNS: u16 = 120;

struct Shot {
    name: &'static str,
    example: &'static str,
    rows: u16,
    /// Keys, each with what the screen then shows.
    steps: &'static [(&'static str, &'static str)],
    /// Each step is a frame. Otherwise only the last is drawn.
    is_animated: bool,
}

const SHOTS: &[Shot] = &[
    Shot {
        name: "tour",
        example: "yard.yaml",
        rows: 26,
        steps: &[
            ("", "rates ×"),
            ("d2\r", "Ways out"),
            ("\r", "rates ×"),
            ("9j", "single points"),
            ("\r7", "Map"),
            ("bJ", "Timetable"),
        ],
        is_animated: true,
    },
    Shot {
        name: "overview",
        example: "grid.yaml",
        rows: 32,
        steps: &[
            ("g+", "Changed:"),
            ("w", "paused"),
            (
                "................................................ ",
                "rates ×",
            ),
        ],
        is_animated: false,
    },
    Shot {
        name: "map",
        example: "yard.yaml",
        rows: 34,
        steps: &[("7JJJJx", "Down:"), ("J0.", "paused"), ("", "rates ×")],
        is_animated: false,
    },
    Shot {
        name: "failures",
        example: "yard.yaml",
        rows: 26,
        steps: &[("9", "single points"), ("j\r", "rates ×")],
        is_animated: false,
    },
    Shot {
        name: "ways-out",
        example: "overloaded.yaml",
        rows: 20,
        steps: &[("", "Ways out"), ("", "rates ×")],
        is_animated: false,
    },
    Shot {
        name: "edit",
        example: "site.yaml",
        rows: 28,
        // Finds a flow with Ctrl-F, moves into its node's name, and mistypes it.
        steps: &[(
            "e\x06from: fuel\r\x1b[C\x1b[C\x1b[C\x1b[C\x1b[C\x1b[C\x1b[Cu",
            "did you mean",
        )],
        is_animated: false,
    },
];

fn main() {
    for shot in SHOTS {
        take(shot);
    }
}

fn take(shot: &Shot) {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = tempfile::tempdir().unwrap();
    let example = project.join("configs").join(shot.example);
    fs::copy(example, folder.path().join(shot.example)).unwrap();

    let command = console(folder.path(), &[shot.example]);
    let mut terminal = Terminal::open(command, COLUMNS, shot.rows);
    // The header says how long planning took once it is over.
    terminal.shows(" ms ");
    let mut frames = Vec::new();
    for (keys, words) in shot.steps {
        terminal.send(keys).shows(words);
        // The summary fills in a moment after the verdict.
        std::thread::sleep(Duration::from_secs(1));
        if !shot.is_animated {
            frames.clear();
        }
        frames.push(terminal.look(|received| received.bytes.clone()));
    }
    let picture = svg::draw(&frames, COLUMNS, shot.rows);
    fs::write(project.join(format!("assets/{}.svg", shot.name)), picture).unwrap();
}
