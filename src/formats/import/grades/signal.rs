//! A link's quality as estimated from the strength of its signal.

use crate::formats::import::facts::{Figure, LinkFacts, State};

/// In dBm, about where common radios start to lose most packets.
const USUAL_THRESHOLD: f32 = -90.0;
/// In dBm, where a gain or a path loss comes without one.
const USUAL_POWER: f32 = 0.0;
/// In dBm, above which a signal-to-noise ratio is taken to lie.
const USUAL_NOISE: f32 = -95.0;
/// So many dB take a link from nothing to perfect. One as far below the threshold still interferes.
const MARGIN: f32 = 10.0;

pub struct Threshold {
    dbm: f32,
    pub is_chosen: bool,
}

impl Threshold {
    pub fn new(chosen: Option<f64>) -> Self {
        Self {
            dbm: chosen.map_or(USUAL_THRESHOLD, |dbm| dbm as f32),
            is_chosen: chosen.is_some(),
        }
    }

    /// The quality at this signal, or why it has none.
    pub fn quality(&self, signal: f32) -> Result<f32, State> {
        let above = signal - self.dbm;
        if above < -MARGIN {
            Err(State::OutOfRange)
        } else if above < 0.0 {
            Err(State::Faint)
        } else {
            Ok(((above + 1.0) / MARGIN).min(1.0))
        }
    }

    /// Says what is assumed for these links, whose quality comes from their signal.
    pub fn report(&self, links: &[&LinkFacts], notes: &mut Vec<String>) {
        if links.is_empty() {
            return;
        }
        notes.push(format!(
            "A link needs a signal of {} dBm: see --min-signal. Its quality is estimated as 0.1 \
             there, and 0.1 more for each dB, up to 1.",
            self.dbm
        ));
        let lacks_power = |facts: &&LinkFacts| {
            facts.gain.is_some() && facts.figure(Figure::TransmitPower).is_none()
        };
        if links.iter().any(lacks_power) {
            notes.push(format!(
                "Gains and path losses are taken at a transmit power of {USUAL_POWER} dBm. For \
                 each dB more, lower --min-signal by 1."
            ));
        }
        if links.iter().any(|facts| snr(facts).is_some()) {
            notes.push(format!(
                "An SNR counts as a signal that far above {USUAL_NOISE} dBm."
            ));
        }
    }
}

/// In dBm, by the worst of what the link has.
pub fn weakest(facts: &LinkFacts) -> Option<f32> {
    let power = facts.figure(Figure::TransmitPower).unwrap_or(USUAL_POWER);
    let signals = [
        facts.signal,
        facts.figure(Figure::ReverseSignal),
        facts.gain.map(|gain| power + gain),
        snr(facts).map(|snr| USUAL_NOISE + snr),
    ];
    signals.into_iter().flatten().reduce(f32::min)
}

fn snr(facts: &LinkFacts) -> Option<f32> {
    let over_noise = || Some(facts.signal? - facts.figure(Figure::Noise)?);
    facts.figure(Figure::Snr).or_else(over_noise)
}
