//! What the numbers of a matrix measure. Distances and costs look much like percentages, so those
//! have to be marked as such.

use super::cells::Cells;
use crate::formats::error::{ReadError, Result};
use crate::formats::import::facts::LinkFacts;

const RATIO_WORDS: &str = "pdr prr delivery reception success quality percent percentage";
const OTHER_WORDS: &str = "distance distances dist km metres meters cost costs weight weights etx \
                           delay delays latency rtt hops loss losses plr error errors ber db snr \
                           sinr lqi traffic demand demands correlation interference conflict \
                           capacity bandwidth throughput mbps";
const PERFECT_PERCENT: f32 = 100.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Ratio,
    Percent,
    /// Received, in dBm.
    Signal,
    Gain,
    PathLoss,
}

impl Meaning {
    /// `is_chosen` if the user has said that it is a matrix of delivery ratios.
    pub fn of(cells: &Cells, caption: &str, is_chosen: bool) -> Result<Self> {
        let caption = caption.to_lowercase();
        let word_of = |list: &'static str| {
            let mut words = caption.split(|c: char| !c.is_alphabetic());
            words.find_map(|word| list.split(' ').find(|&own| own == word))
        };
        let says = |list| word_of(list).is_some();
        let values = cells.entries.iter().map(|entry| entry.value);
        let lowest = values.clone().fold(f32::INFINITY, f32::min);
        let highest = values.fold(f32::NEG_INFINITY, f32::max);

        if highest < -1.0 && says("rssi rss dbm signal") {
            return Ok(Self::Signal);
        }
        if highest < -1.0 && says("gain gains") {
            return Ok(Self::Gain);
        }
        let is_path_loss = says("pathloss attenuation") || (says("loss") && says("path db"));
        if lowest > 1.0 && is_path_loss {
            return Ok(Self::PathLoss);
        }
        if lowest < 0.0 || highest > PERFECT_PERCENT {
            let extreme = if lowest < 0.0 { lowest } else { highest };
            return Err(ReadError::new(format!(
                "it is a matrix, but {extreme} is no delivery ratio. Distances and costs say \
                 nothing of a link's quality. For decibels, write `RSSI`, `gain` or `path loss` \
                 in the corner cell or in a line above"
            )));
        }
        let says_ratio = is_chosen || says(RATIO_WORDS);
        if !says_ratio && let Some(word) = word_of(OTHER_WORDS) {
            return Err(doubtful(&format!("its title says `{word}`")));
        }
        if !says_ratio && cells.could_be_distances() {
            return Err(doubtful("its numbers add up as distances do"));
        }
        if cells.has_percent_signs {
            return Ok(Self::Percent);
        }
        if highest <= 1.0 {
            return Ok(Self::Ratio);
        }
        if says_ratio || caption.contains('%') || cells.first_on_diagonal == PERFECT_PERCENT {
            return Ok(Self::Percent);
        }
        Err(doubtful(&format!(
            "numbers up to {highest} could be distances, costs or decibels as well as percentages"
        )))
    }

    pub fn facts(self, value: f32) -> LinkFacts {
        let mut facts = LinkFacts::default();
        match self {
            Self::Ratio => facts.shares[0] = Some(value),
            Self::Percent => facts.shares[0] = Some(value / PERFECT_PERCENT),
            Self::Signal => facts.signal = Some(value),
            Self::Gain => facts.gain = Some(value),
            Self::PathLoss => facts.gain = Some(-value),
        }
        facts
    }

    /// As a sentence has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ratio => "the delivery ratio",
            Self::Percent => "the percentage delivered",
            Self::Signal => "the signal in dBm",
            Self::Gain => "the gain in dB",
            Self::PathLoss => "the path loss in dB",
        }
    }
}

fn doubtful(why: &str) -> ReadError {
    ReadError::new(format!(
        "it is a matrix, but {why}. If it does hold delivery ratios, say so with `--format matrix`"
    ))
}
