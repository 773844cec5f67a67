//! `ptss [FILE]`: the console, or the report of `plan` where there is no terminal for it.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::output::{Failure, Status};
use super::{input, plan};
use crate::config::{self, Text, TextStyle};
use crate::console::{self, Document, Settings};
use crate::formats::import;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// The network file. Without one, the console opens a built-in example
    file: Option<PathBuf>,
    /// Draw with ASCII only [default outside a UTF-8 locale]
    #[arg(long)]
    ascii: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    no_mouse: bool,
}

pub fn run(
    Arguments {
        file,
        ascii,
        no_mouse,
    }: Arguments,
) -> Result<Status, Failure> {
    if !has_terminal() || file.as_deref() == Some(Path::new("-")) {
        let network = match file {
            Some(file) => input::network(&file)?,
            None => config::load(config::EXAMPLE, "the example")?,
        };
        return plan::report_default(&network);
    }
    let text = match &file {
        Some(file) => editable(file)?,
        None => Text {
            content: config::EXAMPLE.into(),
            style: TextStyle::default(),
        },
    };
    // A pipe can be read once, but not watched or saved to.
    let document = Document::new(file.filter(|file| file.is_file()), text);
    let ended = console::run(
        document,
        Settings {
            ascii,
            mouse: !no_mouse,
        },
    );
    ended
        .map(|()| Status::Done)
        .map_err(|error| Failure::Other(format!("the terminal failed: {error}")))
}

/// A text with errors opens, to be mended. Another tool's file does not.
fn editable(file: &Path) -> Result<Text, Failure> {
    let text = input::text(file)?;
    let refusal = input::foreign(file, &text).filter(|_| {
        import::looks_foreign(&text.content) || config::load(&text.content, "").is_err()
    });
    refusal.map_or(Ok(text), Err)
}

fn has_terminal() -> bool {
    io::stdin().is_terminal()
        && io::stdout().is_terminal()
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
