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
}

const SHOTS: &[Shot] = &[
    Shot {
        name: "overview",
        example: "grid.yaml",
        rows: 32,
        steps: &[
            ("g+", "Changed:"),
            ("w", "paused"),
            (
                "................................................ ",
                "playing",
            ),
        ],
    },
    Shot {
        name: "map",
        example: "site.yaml",
        rows: 30,
        steps: &[("7", "bottleneck"), ("0.", "paused")],
    },
    Shot {
        name: "ways-out",
        example: "overloaded.yaml",
        rows: 18,
        steps: &[("", "Ways out")],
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
    for (keys, words) in shot.steps {
        terminal.send(keys).shows(words);
    }
    std::thread::sleep(Duration::from_millis(300));

    let picture = terminal.look(|received| svg::draw(&received.bytes, COLUMNS, shot.rows));
    fs::write(project.join(format!("assets/{}.svg", shot.name)), picture).unwrap();
}
