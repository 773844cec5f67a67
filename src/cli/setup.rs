//! `ptss init`, `completions`, `schema` and `man`: what a new installation needs.

use std::io;
use std::path::{Path, PathBuf};

use super::output::{self, Failure, Status};
use crate::config;
use crate::model::Service;

#[derive(clap::Args)]
pub struct Init {
    /// The file to write, or - for standard output. An existing file is never replaced
    #[arg(default_value = "network.yaml")]
    file: PathBuf,
    /// Choose cells for radios that send one packet a slot and lose some, such as TSCH
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    service: Service,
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

pub fn init(arguments: &Init) -> Result<Status, Failure> {
    let file = &arguments.file;
    // Unlike `exists`, this also sees a symbolic link that leads nowhere.
    if file.symlink_metadata().is_ok() {
        let why = "it is there already: name another file";
        return Err(Failure::cannot("write", file, why));
    }
    output::deliver(Some(file), config::starter(arguments.service))?;
    if !output::is_standard_stream(file) {
        let name = file.display();
        output::warn(&format!("Wrote {name}. Open it with: ptss {name}"));
    }
    Ok(Status::Done)
}

pub fn completions(arguments: &Completions, mut command: clap::Command) -> Result<Status, Failure> {
    // The generator panics if it cannot write, so it never sees a pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "ptss", &mut script);
    output::stream(|out| out.write_all(&script))?;
    Ok(Status::Done)
}

pub fn schema() -> Result<Status, Failure> {
    output::print(config::SCHEMA)?;
    Ok(Status::Done)
}

pub fn man(arguments: &Man, command: clap::Command) -> Result<Status, Failure> {
    if let Some(folder) = &arguments.folder {
        write_pages(command, folder).map_err(|error| Failure::cannot("write to", folder, error))?;
    } else {
        output::stream(|out| clap_mangen::Man::new(command).render(out))?;
    }
    Ok(Status::Done)
}

fn write_pages(command: clap::Command, folder: &Path) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    clap_mangen::generate_to(command, folder)
}
