//! A link's quality from 0 to 1, whichever scale its source measures on.

use super::facts::LinkFacts;
use crate::model::Rational;

/// olsrd's ETX for a link that is broken.
const DEAD_ETX: f32 = 4096.0;
/// What olsrd writes for an ETX of 1, where it writes whole numbers.
const FIXED_POINT_ETX: f32 = 1024.0;
/// Measured ratios can come out a little over 1.
const HIGHEST_RATIO: f32 = 1.5;
const PERFECT_PERCENT: f32 = 100.0;
/// batman-adv's transmit quality is one byte.
const PERFECT_TQ: f32 = 255.0;
/// A quality is first rounded to millionths, which takes the float's own error out of the way.
const MILLION: u32 = 1_000_000;

/// What a perfect link scores on this source's scales.
pub struct Grades {
    share: f32,
    etx: f32,
}

impl Grades {
    pub fn of<'f>(links: impl Iterator<Item = &'f LinkFacts>, notes: &mut Vec<String>) -> Self {
        let mut highest_share = 0.0_f32;
        let mut lowest_etx = f32::INFINITY;
        for facts in links {
            for share in facts.reported_shares() {
                if share.is_finite() {
                    highest_share = highest_share.max(share);
                }
            }
            if let Some(etx) = facts.etx {
                lowest_etx = lowest_etx.min(etx);
            }
        }

        let share = perfect_share(highest_share);
        if share > 1.0 {
            notes.push(format!(
                "Qualities go up to {highest_share}, so {share} is taken as perfect."
            ));
        }
        let mut etx = 1.0;
        if (FIXED_POINT_ETX..DEAD_ETX).contains(&lowest_etx) {
            etx = FIXED_POINT_ETX;
            notes.push(format!(
                "No ETX is below {etx}, so that is taken as perfect, as olsrd writes it."
            ));
        }
        Self { share, etx }
    }

    /// The worst of the link's measurements, if it has any.
    pub fn quality(&self, facts: &LinkFacts) -> Option<f32> {
        let by_share = facts
            .reported_shares()
            .map(|share| share / self.share)
            .reduce(f32::min);
        let by_etx = facts.etx.map(|etx| self.quality_of_etx(etx));
        let worst = worse(by_share, by_etx)?;
        Some(worst.min(1.0))
    }

    fn quality_of_etx(&self, etx: f32) -> f32 {
        if etx / self.etx >= DEAD_ETX {
            0.0
        } else {
            self.etx / etx
        }
    }
}

/// The top of the smallest usual scale that holds the source's highest share.
fn perfect_share(highest: f32) -> f32 {
    if highest <= HIGHEST_RATIO {
        1.0
    } else if highest <= PERFECT_PERCENT {
        PERFECT_PERCENT
    } else if highest <= PERFECT_TQ {
        PERFECT_TQ
    } else {
        highest
    }
}

/// The lower of two qualities, or the only one that was measured.
pub fn worse(one: Option<f32>, other: Option<f32>) -> Option<f32> {
    match (one, other) {
        (Some(one), Some(other)) => Some(one.min(other)),
        _ => one.or(other),
    }
}

/// A quality rounded down to so many digits, and never 0.
pub fn exact_share(quality: f32, digits: i32) -> Rational {
    let millionths = (quality * MILLION as f32).round() as u32;
    Rational::ratio(millionths.max(1), MILLION).floor_to_digits(digits)
}
