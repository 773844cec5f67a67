//! Standard output, standard error and exit status.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use serde::Serialize;

use crate::config::{self, LoadError};
use crate::model::text::printable;
use crate::planner::Verdict;

const BUFFER_BYTES: usize = 1 << 16;

/// How a command that could run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Guaranteed, or the command did its job.
    Done,
    /// Any other verdict.
    NotGuaranteed,
}

impl From<&Verdict> for Status {
    fn from(verdict: &Verdict) -> Self {
        if verdict.guaranteed().is_some() {
            Self::Done
        } else {
            Self::NotGuaranteed
        }
    }
}

/// Bad input or usage.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error("ptss: {}", printable(.0))]
    Other(String),
}

impl Failure {
    /// `cannot read FILE: why`.
    pub fn cannot(verb: &str, path: &Path, why: impl std::fmt::Display) -> Self {
        Self::Other(format!("cannot {verb} {}: {why}", path.display()))
    }
}

/// The exit status. A failure is reported on the way.
pub fn finish(result: Result<Status, Failure>) -> ExitCode {
    match result {
        Ok(Status::Done) => ExitCode::from(0),
        Ok(Status::NotGuaranteed) => ExitCode::from(1),
        Err(failure) => {
            let _ = writeln!(io::stderr(), "{failure}");
            ExitCode::from(2)
        }
    }
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// One line on standard error. Nothing can be done if that is closed.
pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

pub fn warn_each(messages: &[String]) {
    for message in messages {
        warn(message);
    }
}

/// Writes to standard output. A reader that has gone away is no failure: it has what it wanted.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    stream(|out| out.write_all(text.as_bytes()))
}

pub fn print_json(document: &impl Serialize) -> Result<(), Failure> {
    stream(|out| {
        serde_json::to_writer(&mut *out, document)?;
        writeln!(out)
    })
}

/// Keeps the kind of the error underneath, so that [`stream`] knows a closed pipe.
pub fn stream_csv(write: impl FnOnce(&mut dyn Write) -> csv::Result<()>) -> Result<(), Failure> {
    stream(|out| {
        write(out).map_err(|error| match error.kind() {
            csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
            _ => io::Error::other(error),
        })
    })
}

/// Writes to the file of `-o`, with a backup of what would be lost, or else prints.
pub fn deliver(file: Option<&Path>, text: &str) -> Result<(), Failure> {
    let Some(file) = file.filter(|file| !is_standard_stream(file)) else {
        return print(text);
    };
    let note = config::write_with_backup(file, text.as_bytes())
        .map_err(|error| Failure::cannot("write", file, error))?;
    warn_each(note.as_slice());
    Ok(())
}

/// Refuses an `-o` that would replace this input of the command.
pub fn refuse_to_replace(output: Option<&Path>, input: &Path) -> Result<(), Failure> {
    if let Some(output) = output
        && is_same_file(output, input)
    {
        let why = "it is an input of this command, and would be lost";
        return Err(Failure::cannot("write", output, why));
    }
    Ok(())
}

/// Only regular files count: a device may be both read and written.
fn is_same_file(one: &Path, other: &Path) -> bool {
    let Ok(real) = one.canonicalize() else {
        return false;
    };
    real.is_file() && other.canonicalize().is_ok_and(|other| other == real)
}
