//! `ptss init`, `ptss completions` and `ptss man`: what a new installation needs.

use std::path::{Path, PathBuf};

use super::output::{self, Failure, Status};

const STARTER: &str = include_str!("../../configs/starter.yaml");

#[derive(clap::Args)]
pub struct Init {
    /// The file to write, or - for standard output. An existing file is never replaced
    #[arg(default_value = "network.yaml")]
    file: PathBuf,
}

#[derive(clap::Args)]
pub struct Completions {
    /// The shell to complete in
    shell: clap_complete::Shell,
}

#[derive(clap::Args)]
pub struct Man {
    /// Write a page for each command into this folder, and not the main page to standard output
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
}

pub fn init(Init { file }: &Init) -> Result<Status, Failure> {
    if file.symlink_metadata().is_ok() {
        return Err(Failure::cannot(
            "write",
            file,
            "it is there already: name another file",
        ));
    }
    output::deliver(Some(file), STARTER)?;
    if file != Path::new("-") {
        output::warn(&format!(
            "Wrote {0}. Open it with: ptss {0}",
            file.display()
        ));
    }
    Ok(Status::Done)
}

pub fn completions(arguments: &Completions, mut command: clap::Command) -> Result<Status, Failure> {
    // The generator panics if it cannot write, so it never sees a pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "ptss", &mut script);
    output::stream(|out| out.write_all(&script)).map(|()| Status::Done)
}

pub fn man(arguments: &Man, command: clap::Command) -> Result<Status, Failure> {
    match &arguments.folder {
        None => output::stream(|out| clap_mangen::Man::new(command).render(out))?,
        Some(folder) => (std::fs::create_dir_all(folder)
            .and_then(|()| clap_mangen::generate_to(command, folder)))
        .map_err(|error| Failure::cannot("write to", folder, error))?,
    }
    Ok(Status::Done)
}
