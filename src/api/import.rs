//! Other tools' topologies as networks.

use std::path::Path;

use super::{Error, ErrorKind, Network, Quantity};
use crate::config::{self, Measure};
use crate::formats::import::{self, Format, Settings};
use crate::model::{Rational, Service, Units};

/// How to import. The default is that of `ptss import`, and each method is one of its flags.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ImportOptions {
    settings: Settings,
    slot: Option<Quantity>,
    packet: Option<Quantity>,
    flows: Option<Vec<u8>>,
}

impl ImportOptions {
    /// Names the source's format, which is otherwise told from its content.
    pub fn format(mut self, format: Format) -> Self {
        self.settings.format = Some(format);
        self
    }

    /// With cells, each direction's quality becomes its pdr, and the planner chooses the routes.
    pub fn service(mut self, service: Service) -> Self {
        self.settings.service = service;
        self
    }

    /// Adds the flows of a CSV table or of TSNKit's streams. This takes the content, not a path.
    pub fn flow_table(mut self, content: impl AsRef<[u8]>) -> Self {
        self.flows = Some(content.as_ref().to_vec());
        self
    }

    /// The two columns of a CSV source that hold a link's ends, by heading or by number from 1.
    pub fn ends(mut self, from: impl AsRef<str>, to: impl AsRef<str>) -> Self {
        self.settings.ends = Some([from.as_ref().into(), to.as_ref().into()]);
        self
    }

    /// The capacity of a perfect link, where the source gives none. Link quality scales it.
    pub fn capacity(mut self, capacity: impl Into<Quantity>) -> Self {
        self.settings.capacity = Some(capacity.into().0);
        self
    }

    /// The length of a slot, such as `"2 ms"`.
    pub fn slot(mut self, length: impl Into<Quantity>) -> Self {
        self.slot = Some(length.into());
        self
    }

    /// The size of a packet, such as `"127 B"`.
    pub fn packet(mut self, size: impl Into<Quantity>) -> Self {
        self.packet = Some(size.into());
        self
    }

    /// Drops links of a lower quality, from 0 to 1.
    pub fn min_quality(mut self, quality: f64) -> Self {
        self.settings.min_quality = quality;
        self
    }

    /// The weakest signal that makes a usable link, in dBm from -200 to 0. Without it, that is -90
    /// for links whose delivery is not measured.
    pub fn min_signal(mut self, dbm: f64) -> Self {
        self.settings.min_signal = Some(dbm);
        self
    }

    /// Keeps tunnels and cables too, as wired links.
    pub fn all_links(mut self, all: bool) -> Self {
        self.settings.all_links = all;
        self
    }

    /// Lets a link that the source gives in one direction serve both.
    pub fn two_way(mut self, two_way: bool) -> Self {
        self.settings.two_way = two_way;
        self
    }

    /// Keeps only the largest group of connected nodes.
    pub fn largest_island(mut self, only: bool) -> Self {
        self.settings.largest_island = only;
        self
    }

    fn checked(&self) -> Result<Settings, Error> {
        if !(0.0..=1.0).contains(&self.settings.min_quality) {
            return Err(Error::cannot(
                ErrorKind::InvalidArgument,
                "use min_quality",
                "it is not from 0 to 1",
            ));
        }
        if let Some(dbm) = self.settings.min_signal
            && !Settings::SIGNALS.contains(&dbm)
        {
            return Err(Error::cannot(
                ErrorKind::InvalidArgument,
                "use min_signal",
                "it is not from -200 to 0 dBm",
            ));
        }
        let mut settings = self.settings.clone();
        if let Some(length) = &self.slot {
            settings.units.slot = Some(unit("slot", length, Measure::SlotLength)?);
        }
        if let Some(size) = &self.packet {
            settings.units.packet = Some(unit("packet", size, Measure::PacketSize)?);
        }
        Ok(settings)
    }
}

fn unit(option: &str, value: &Quantity, measure: Measure) -> Result<Rational, Error> {
    config::quantity(&value.0, measure, &Units::default()).map_err(|(problem, help)| {
        Error::cannot(
            ErrorKind::InvalidArgument,
            &format!("use {option}"),
            format!("it {problem}: {help}"),
        )
    })
}

/// An imported network, and what was dropped or assumed on the way.
#[derive(Clone, Debug)]
pub struct Import {
    network: Network,
    notes: Vec<String>,
}

impl Import {
    /// The network.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// What the user must know, as `ptss import` reports it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Network {
    /// Reads another tool's topology, packed with gzip or not, as `ptss import` does.
    pub fn import(path: impl AsRef<Path>, options: &ImportOptions) -> Result<Import, Error> {
        let name = path.as_ref().to_string_lossy();
        let bytes =
            config::read_bytes(path.as_ref()).map_err(|error| Error::of_file(&name, &error))?;
        imported(bytes, &name, options)
    }

    /// As [`Network::import`], from the content of such a file.
    pub fn import_bytes(
        content: impl AsRef<[u8]>,
        options: &ImportOptions,
    ) -> Result<Import, Error> {
        imported(content.as_ref().to_vec(), "<bytes>", options)
    }
}

fn imported(bytes: Vec<u8>, name: &str, options: &ImportOptions) -> Result<Import, Error> {
    let refused =
        |error| Error::of_reader(ErrorKind::InvalidImport, &format!("import {name}"), &error);
    let settings = options.checked()?;
    let mut warnings = Vec::new();
    let source = unpacked(bytes, name, &mut warnings)?;
    let mut draft = import::read(&source, &settings).map_err(refused)?;
    if let Some(bytes) = &options.flows {
        let table = unpacked(bytes.clone(), "<flow table>", &mut warnings)?;
        draft
            .add_flows(&table)
            .map_err(|error| Error::of_reader(ErrorKind::InvalidImport, "add the flows", &error))?;
    }
    let (file, mut notes) = draft.finish(name).map_err(refused)?;
    // After the line that names the source, since a warning on capacities has to stay last.
    notes.splice(1..1, warnings);
    let network = Network::read(&file, "<import>")
        .map_err(|error| error.without_position(ErrorKind::InvalidImport))?;
    Ok(Import { network, notes })
}

fn unpacked(bytes: Vec<u8>, name: &str, warnings: &mut Vec<String>) -> Result<String, Error> {
    let text = import::unpack(bytes).map_err(|error| Error::of_file(name, &error))?;
    if text.style.is_guessed() {
        warnings.push(format!(
            "{name} is read as Windows-1252. If its names look wrong, save it as UTF-8."
        ));
    }
    Ok(text.content)
}
