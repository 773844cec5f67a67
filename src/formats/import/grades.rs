//! A link's quality from 0 to 1, whichever scale its source measures on.

mod signal;

use self::signal::Threshold;
use super::facts::{Figure, LinkFacts, State};
use super::settings::Settings;
use super::survey::Survey;
use crate::model::Rational;

/// olsrd's ETX for a link that is broken.
const DEAD_ETX: f32 = 4096.0;
/// What olsrd writes for an ETX of 1, where it writes whole numbers.
const FIXED_POINT_ETX: f32 = 1024.0;
/// Measured ratios can come out a little over 1.
const HIGHEST_RATIO: f32 = 1.5;
const PERFECT_PERCENT: f32 = 100.0;
/// batman-adv's transmit quality is one byte, and so is an LQI.
const PERFECT_BYTE: f32 = 255.0;
/// A quality is first rounded to millionths, which takes the float's own error out of the way.
const MILLION: u32 = 1_000_000;

/// What a perfect link scores on this source's scales.
pub struct Grades {
    share: f32,
    /// `None` if the source has no TQ above 0, and so reports none.
    tq: Option<f32>,
    etx: f32,
    /// The loss of a link that carries nothing.
    whole_loss: f32,
    threshold: Threshold,
}

impl Grades {
    /// `links` are those of the survey that may be kept.
    pub fn of(
        links: &[&LinkFacts],
        survey: &Survey,
        settings: &Settings,
        notes: &mut Vec<String>,
    ) -> Self {
        let shares = links.iter().flat_map(|facts| facts.reported_shares());
        let highest_share = highest(shares);
        let highest_tq = highest(survey.records.iter().flat_map(|record| tqs(&record.facts)));
        let highest_loss = highest(links.iter().filter_map(|facts| facts.figure(Figure::Loss)));
        let etxs = links.iter().filter_map(|facts| facts.etx);
        let lowest_etx = etxs.fold(f32::INFINITY, f32::min);

        let share = perfect_share(highest_share);
        let tq = match perfect_share(highest_tq) {
            PERFECT_PERCENT => PERFECT_BYTE,
            other => other,
        };
        for (highest, perfect) in [(highest_share, share), (highest_tq, tq)] {
            if perfect > 1.0 {
                notes.push(format!(
                    "Qualities go up to {highest}, so {perfect} is taken as perfect."
                ));
            }
        }
        let mut whole_loss = 1.0;
        if highest_loss > whole_loss {
            whole_loss = PERFECT_PERCENT;
            notes.push(format!(
                "Losses go up to {highest_loss}, so they are taken as percent of the packets."
            ));
        } else if highest_loss > 0.0 {
            notes.push("No loss is above 1, so 1 is taken as all packets, not as 1%.".into());
        }
        let mut etx = 1.0;
        if (FIXED_POINT_ETX..DEAD_ETX).contains(&lowest_etx) {
            etx = FIXED_POINT_ETX;
            notes.push(format!(
                "No ETX is below {etx}, so that is taken as perfect, as olsrd writes it."
            ));
        }
        let grades = Self {
            share,
            tq: (highest_tq > 0.0).then_some(tq),
            etx,
            whole_loss,
            threshold: Threshold::new(settings.min_signal),
        };
        grades.report_estimates(links, notes);
        grades
    }

    fn report_estimates(&self, links: &[&LinkFacts], notes: &mut Vec<String>) {
        let mut with_signal = links.to_vec();
        with_signal.retain(|facts| signal::weakest(facts).is_some());
        let (measured, estimated): (Vec<_>, Vec<_>) = with_signal
            .iter()
            .partition(|facts| self.delivery(facts).is_some());
        self.threshold.report(&estimated, notes);
        if !measured.is_empty() && !self.threshold.is_chosen {
            notes.push(
                "Where a link's delivery is measured, its signal counts only with --min-signal."
                    .into(),
            );
        }
        if with_signal.is_empty() && self.threshold.is_chosen {
            notes.push("The source gives no signal, so --min-signal is not used.".into());
        }
        if links
            .iter()
            .any(|facts| facts.figure(Figure::Lqi).is_some())
        {
            notes.push(format!(
                "An LQI of {PERFECT_BYTE} is taken as perfect. It counts where a link's delivery \
                 is not measured."
            ));
        }
        if links.iter().any(|facts| has_lone_count(facts)) {
            notes.push("Counts of packets need two of sent, received and lost to be used.".into());
        }
    }

    /// The link's quality if it has any measure, or why it carries nothing. What arrived says more
    /// than a signal or an LQI, which only estimate it.
    pub fn quality(&self, facts: &LinkFacts) -> Result<Option<f32>, State> {
        let delivery = self.delivery(facts);
        let mut by_signal = None;
        if let Some(signal) = signal::weakest(facts)
            && (delivery.is_none() || self.threshold.is_chosen)
        {
            by_signal = Some(self.threshold.quality(signal)?);
        }
        let by_lqi = facts.figure(Figure::Lqi).map(|lqi| lqi / PERFECT_BYTE);
        let quality = delivery.or(worse(by_signal, by_lqi));
        if quality.is_none() && facts.figure(Figure::Received) == Some(0.0) {
            return Err(State::Dead);
        }
        Ok(quality.map(|quality| quality.clamp(0.0, 1.0)))
    }

    /// The worst of the link's measures of what arrives.
    fn delivery(&self, facts: &LinkFacts) -> Option<f32> {
        let by_shares = facts.reported_shares().map(|share| share / self.share);
        let loss = facts.figure(Figure::Loss);
        let others = [
            self.quality_of_tq(facts),
            facts.etx.map(|etx| self.quality_of_etx(etx)),
            loss.map(|loss| 1.0 - loss / self.whole_loss),
            facts.figure(Figure::LostShare).map(|lost| 1.0 - lost),
            counted_share(facts),
        ];
        by_shares
            .chain(others.into_iter().flatten())
            .reduce(f32::min)
    }

    /// A map fills in 0 for the side that sent no report. With 0 on every side, the link is dead.
    fn quality_of_tq(&self, facts: &LinkFacts) -> Option<f32> {
        let perfect = self.tq?;
        tqs(facts).next()?;
        let lowest = tqs(facts).filter(|&tq| tq > 0.0).reduce(f32::min);
        Some(lowest.unwrap_or(0.0) / perfect)
    }

    fn quality_of_etx(&self, etx: f32) -> f32 {
        if etx / self.etx >= DEAD_ETX {
            0.0
        } else {
            self.etx / etx
        }
    }
}

fn tqs(facts: &LinkFacts) -> impl Iterator<Item = f32> {
    (0..2).filter_map(|direction| facts.figure(Figure::Tq(direction)))
}

fn counts(facts: &LinkFacts) -> [Option<f32>; 3] {
    [Figure::Sent, Figure::Received, Figure::Lost].map(|count| facts.figure(count))
}

fn has_lone_count(facts: &LinkFacts) -> bool {
    counts(facts).iter().flatten().count() == 1
}

fn counted_share(facts: &LinkFacts) -> Option<f32> {
    let (sent, received) = match counts(facts) {
        [Some(sent), Some(received), _] => (sent, received),
        [Some(sent), None, Some(lost)] => (sent, sent - lost),
        [None, Some(received), Some(lost)] => (received + lost, received),
        _ => return None,
    };
    (sent > 0.0 && sent.is_finite()).then(|| received / sent)
}

fn highest(values: impl Iterator<Item = f32>) -> f32 {
    values.filter(|value| value.is_finite()).fold(0.0, f32::max)
}

/// The top of the smallest usual scale that holds the source's highest share.
fn perfect_share(highest: f32) -> f32 {
    if highest <= HIGHEST_RATIO {
        1.0
    } else if highest <= PERFECT_PERCENT {
        PERFECT_PERCENT
    } else if highest <= PERFECT_BYTE {
        PERFECT_BYTE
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
