//! `ptss [FILE]`: the console, or the report of `plan` where there is no terminal for it.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf, is_separator};

use super::output::{self, Failure, Status};
use super::{input, plan};
use crate::config::{self, Text, TextStyle};
use crate::console::{self, Document, Flags};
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

    let flags = Flags {
        ascii: arguments.ascii,
        no_mouse: arguments.no_mouse,
    };
    console::run(document(file)?, flags)
        .map_err(|error| Failure::Other(format!("the terminal failed: {error}")))?;
    Ok(Status::Done)
}

fn document(file: Option<PathBuf>) -> Result<Document, Failure> {
    let Some(file) = file else {
        let example = Text {
            content: config::EXAMPLE.into(),
            style: TextStyle::default(),
        };
        return Ok(Document::new(None, example));
    };
    if can_be_made(&file) {
        return Ok(Document::to_be_made(file));
    }
    let text = editable(&file)?;
    // A pipe can be read once, but not watched or saved to.
    Ok(Document::new(file.is_file().then_some(file), text))
}

/// It is missing, and its folder is not.
fn can_be_made(file: &Path) -> bool {
    let whole = Path::new(".").join(file);
    let names_folder = file.to_string_lossy().ends_with(is_separator);
    matches!(file.try_exists(), Ok(false))
        && !names_folder
        && whole.parent().is_some_and(Path::is_dir)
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
