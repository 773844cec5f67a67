//! What the user can choose for an import.

use super::format::Format;
use crate::model::{Service, Units};

/// The user's choices. The default needs none.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Without one, the content tells.
    pub format: Option<Format>,
    pub service: Service,
    /// The columns that hold a link's ends, by heading or by number.
    pub ends: Option<[String; 2]>,
    /// Of a perfect link, where the source gives none. As in a network file.
    pub capacity: Option<String>,
    pub units: Units,
    /// Links of a lower quality, from 0 to 1, are dropped.
    pub min_quality: f64,
    /// The weakest signal that makes a usable link, in dBm.
    pub min_signal: Option<f64>,
    /// Keep tunnels and cables beside the radio links, as wired ones.
    pub all_links: bool,
    /// Let a link that the source gives in one direction serve both.
    pub two_way: bool,
    /// Drop all other islands.
    pub largest_island: bool,
}

impl Settings {
    /// What a least signal can be, in dBm.
    pub const SIGNALS: std::ops::RangeInclusive<f64> = -200.0..=0.0;

    /// A least signal as the user types it, with `dBm` or without.
    #[cfg(feature = "cli")]
    pub fn signal(typed: &str) -> Result<f64, &'static str> {
        let typed = typed.trim().to_ascii_lowercase();
        match typed.trim_end_matches("dbm").trim_end().parse() {
            Ok(dbm) if Self::SIGNALS.contains(&dbm) => Ok(dbm),
            _ => Err("give dBm from -200 to 0, such as -85"),
        }
    }

    pub(super) fn has_cells(&self) -> bool {
        self.service == Service::Cells
    }
}
