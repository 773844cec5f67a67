//! Standard output, standard error and exit status.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use serde::Serialize;

use crate::config::{self, LoadError};
use crate::model::text::printable;
use crate::planner::Verdict;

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

pub fn finish(result: Result<Status, Failure>) -> ExitCode {
    ExitCode::from(match result {
        Ok(Status::Done) => 0,
        Ok(Status::NotGuaranteed) => 1,
        Err(failure) => {
            let _ = writeln!(io::stderr(), "{failure}");
            2
        }
    })
}

/// One line on standard error. Nothing can be done if that is closed.
pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Writes to standard output. A reader that has gone away is no failure: it has what it wanted.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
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

/// Writes atomically to the file of `-o`, or else prints.
pub fn deliver(file: Option<&Path>, text: &str) -> Result<(), Failure> {
    match file.filter(|&file| file != Path::new("-")) {
        Some(file) => config::write_atomically(file, text.as_bytes())
            .map_err(|error| Failure::cannot("write", file, error)),
        None => print(text),
    }
}

/// Refuses an `-o` that would replace one of the command's own inputs.
pub fn spare(
    output: Option<&Path>,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Failure> {
    let Some((output, real)) =
        output.and_then(|output| Some((output, output.canonicalize().ok()?)))
    else {
        return Ok(());
    };
    if real.is_file()
        && inputs.into_iter().any(|input| {
            input
                .as_ref()
                .canonicalize()
                .is_ok_and(|input| input == real)
        })
    {
        return Err(Failure::cannot(
            "write",
            output,
            "it is an input of this command, and would be lost",
        ));
    }
    Ok(())
}

/// Keeps the kind of the error underneath, so that [`stream`] knows a closed pipe.
pub fn csv_to_io(result: csv::Result<()>) -> io::Result<()> {
    result.map_err(|error| match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => io::Error::other(error),
    })
}
