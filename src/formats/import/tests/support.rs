//! Imports a text, and loads the file that this writes.

use crate::config;
use crate::formats::error::Result;
use crate::formats::import::{Settings, read};
use crate::model::{Network, Position};

/// The text of a file in `tests/imports/`.
macro_rules! sample {
    ($name:literal) => {
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/imports/",
            $name
        ))
    };
}
pub(super) use sample;

pub struct Imported {
    pub file: String,
    pub network: Network,
}

pub fn try_import(text: &str, flows: Option<&str>, settings: &Settings) -> Result<Imported> {
    let mut draft = read(text, settings)?;
    if let Some(flows) = flows {
        draft.add_flows(flows)?;
    }
    let (file, _) = draft.finish("a test")?;
    let network = config::load(&file, "imported").unwrap_or_else(|error| panic!("{error}"));
    Ok(Imported { file, network })
}

pub fn import(text: &str) -> Imported {
    import_with(text, &Settings::default())
}

pub fn import_with(text: &str, settings: &Settings) -> Imported {
    try_import(text, None, settings).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub fn import_with_flows(text: &str, flows: &str) -> Imported {
    try_import(text, Some(flows), &Settings::default()).unwrap()
}

pub fn refusal(text: &str, flows: Option<&str>) -> String {
    match try_import(text, flows, &Settings::default()) {
        Ok(_) => panic!("{text} is accepted"),
        Err(error) => error.to_string(),
    }
}

impl Imported {
    /// `a - b 50` for both directions, and `a > b 50` for one, with the capacity in packets a slot.
    /// A link that is not enabled has `off` in place of that.
    pub fn links(&self) -> Vec<String> {
        let links = &self.network.links;
        let mut described = Vec::new();
        for (id, link) in self.network.link_ids().zip(links) {
            let reverse = links.iter().position(|other| {
                other.from == link.to && other.to == link.from && other.capacity == link.capacity
            });
            let sign = match reverse {
                None => '>',
                Some(reverse) if reverse > id.index() => '-',
                Some(_) => continue,
            };
            let [from, to] = self.network.end_names(id);
            let capacity = if link.enabled {
                link.capacity.literal()
            } else {
                "off".into()
            };
            described.push(format!("{from} {sign} {to} {capacity}"));
        }
        described
    }

    /// Asserts that the file has each of these.
    pub fn reports(&self, lines: &[&str]) {
        for line in lines {
            assert!(self.file.contains(line), "no `{line}` in\n{}", self.file);
        }
    }

    pub fn positions(&self) -> Vec<[f64; 2]> {
        self.network
            .nodes
            .iter()
            .filter_map(|node| node.position)
            .map(|Position { x, y }| [x, y])
            .collect()
    }
}
