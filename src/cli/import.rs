//! `ptss import`.

use std::path::{Path, PathBuf};

use super::input;
use super::output::{self, Failure, Status};
use crate::config::{self, Measure};
use crate::formats::import::{self, Format, Settings};
use crate::model::{Rational, Service, Units};

#[derive(clap::Args)]
pub struct Arguments {
    /// Another tool's topology, packed with gzip or not, or - for standard input
    source: PathBuf,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Add the flows of a table with the columns name, from, to, rate or period, and deadline, or
    /// of TSNKit's streams
    #[arg(long, value_name = "FILE.csv")]
    flows: Option<PathBuf>,
    /// The source's format [default: told from its content]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// With cells, each direction's quality becomes its pdr, and the planner chooses the routes
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    service: Service,
    /// The two columns of a CSV source that hold a link's ends, by heading or by number from 1
    #[arg(long, value_name = "FROM,TO", value_parser = two_columns)]
    ends: Option<[String; 2]>,
    /// Capacity of a perfect link, where the source gives none: packets a slot, or such as "54
    /// Mbit/s". Link quality scales it [default: 100, or the least that the source gives]
    #[arg(long, value_name = "RATE")]
    capacity: Option<String>,
    /// Length of a slot, such as "2 ms" [default: 1 ms, or 10 ms for cells, where a value has a
    /// unit]
    #[arg(long, value_name = "TIME", value_parser = slot_length)]
    slot: Option<Rational>,
    /// Size of a packet, such as "127 B" [default: 1500 B, or 100 B for cells, where a value has a
    /// unit]
    #[arg(long, value_name = "SIZE", value_parser = packet_size)]
    packet: Option<Rational>,
    /// Drop links of a lower quality, from 0 to 1
    #[arg(long, value_name = "QUALITY", default_value = "0", value_parser = quality)]
    min_quality: f64,
    /// The weakest signal that makes a usable link, where the source gives signals, gains, path
    /// losses or SNRs [default: -90, for links whose delivery is not measured]
    #[arg(long, value_name = "DBM", allow_hyphen_values = true, value_parser = Settings::signal)]
    min_signal: Option<f64>,
    /// Keep tunnels and cables too, as wired links
    #[arg(long)]
    all_links: bool,
    /// Let a link that the source gives in one direction serve both
    #[arg(long)]
    two_way: bool,
    /// Keep only the largest group of connected nodes
    #[arg(long)]
    largest_island: bool,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let source = &arguments.source;
    let destination = arguments.output.as_deref();
    output::refuse_to_replace(destination, source)?;
    if let Some(flows) = &arguments.flows {
        output::refuse_to_replace(destination, flows)?;
    }

    let refused = |error| Failure::cannot("import", source, error);
    let settings = arguments.settings();
    let mut draft = import::read(&unpacked_text(source)?, &settings).map_err(refused)?;
    if let Some(flows) = &arguments.flows {
        draft
            .add_flows(&unpacked_text(flows)?)
            .map_err(|error| Failure::cannot("add the flows of", flows, error))?;
    }
    let (network_file, report) = draft.finish(&source_name(source)).map_err(refused)?;
    output::deliver(destination, &network_file)?;
    output::warn_each(&report);
    Ok(Status::Done)
}

impl Arguments {
    fn settings(&self) -> Settings {
        Settings {
            format: self.format,
            service: self.service,
            ends: self.ends.clone(),
            capacity: self.capacity.clone(),
            units: Units {
                slot: self.slot.clone(),
                packet: self.packet.clone(),
            },
            min_quality: self.min_quality,
            min_signal: self.min_signal,
            all_links: self.all_links,
            two_way: self.two_way,
            largest_island: self.largest_island,
        }
    }
}

fn unpacked_text(path: &Path) -> Result<String, Failure> {
    let unpacked = config::read_bytes(path).and_then(import::unpack);
    Ok(input::decoded(path, unpacked)?.content)
}

/// What the network file says that it was imported from.
fn source_name(source: &Path) -> String {
    match source.file_name() {
        Some(name) if name != "-" => name.to_string_lossy().into_owned(),
        _ => "standard input".into(),
    }
}

fn slot_length(text: &str) -> Result<Rational, String> {
    quantity(text, Measure::SlotLength)
}

fn packet_size(text: &str) -> Result<Rational, String> {
    quantity(text, Measure::PacketSize)
}

fn quantity(text: &str, measure: Measure) -> Result<Rational, String> {
    config::quantity(text, measure, &Units::default())
        .map_err(|(problem, help)| format!("it {problem}: {help}"))
}

fn quality(text: &str) -> Result<f64, &'static str> {
    match text.parse() {
        Ok(quality) if (0.0..=1.0).contains(&quality) => Ok(quality),
        _ => Err("give a number from 0 to 1, such as 0.5"),
    }
}

fn two_columns(text: &str) -> Result<[String; 2], &'static str> {
    let Some((from, to)) = text.split_once(',') else {
        return Err("give two columns, such as 2,3 or near,far");
    };
    Ok([from.trim().to_owned(), to.trim().to_owned()])
}
