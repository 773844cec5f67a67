//! `ptss [FILE]`: the console, or the report of `plan` where there is no terminal for it.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::output::{self, Failure, Status};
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

pub fn run(arguments: Arguments) -> Result<Status, Failure> {
    let file = arguments.file;
    if !has_terminal() || file.as_deref().is_some_and(output::is_standard_stream) {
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
    let regular_file = file.filter(|file| file.is_file());
    let settings = Settings {
        ascii: arguments.ascii,
        mouse: !arguments.no_mouse,
    };
    console::run(Document::new(regular_file, text), settings)
        .map_err(|error| Failure::Other(format!("the terminal failed: {error}")))?;
    Ok(Status::Done)
}

/// A text with errors opens, to be mended. Another tool's file does not.
fn editable(file: &Path) -> Result<Text, Failure> {
    let text = input::text(file)?;
    let Some(advice) = input::import_advice(file, &text) else {
        return Ok(text);
    };
    if import::looks_foreign(&text.content) || config::load(&text.content, "").is_err() {
        return Err(advice);
    }
    Ok(text)
}

fn has_terminal() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb
}
