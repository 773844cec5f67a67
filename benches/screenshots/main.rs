//! Draws the pictures in `assets/` from the real console: `cargo bench --bench screenshots`.
#![allow(clippy::unwrap_used)]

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
        steps: &[(
            "e\x06from: fuel\r\x1b[C\x1b[C\x1b[C\x1b[C\x1b[C\x1b[C\x1b[Cu",
            "did you mean",
        )],
    },
];

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    for Shot {
        name,
        example,
        rows,
        steps,
    } in SHOTS
    {
        let folder = tempfile::tempdir().unwrap();
        fs::copy(
            project.join("configs").join(example),
            folder.path().join(example),
        )
        .unwrap();
        let mut terminal = Terminal::open(console(folder.path(), &[example]), COLUMNS, *rows);
        terminal.shows(" ms ");
        for (keys, words) in *steps {
            terminal.send(keys).shows(words);
        }
        std::thread::sleep(Duration::from_millis(300));
        let picture = terminal.look(|received| svg::draw(&received.bytes, COLUMNS, *rows));
        fs::write(project.join(format!("assets/{name}.svg")), picture).unwrap();
    }
}
