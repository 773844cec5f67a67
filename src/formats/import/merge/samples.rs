//! From the records of one direction of a link to how good that direction is.

use crate::formats::import::facts::State;
use crate::formats::import::measures::Mean;
use crate::formats::import::tally::Tally;
use crate::model::Rational;

/// A mean of capacities is rounded down to so many digits.
const MEAN_DIGITS: i32 = 4;

/// How good one direction of a link is. The greater is the better, and a measured one beats one
/// that is not.
#[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
pub struct Strength {
    pub state: State,
    /// Packets a slot, if the source states it.
    pub capacity: Option<Rational>,
    /// From 0 to 1.
    pub quality: Option<f32>,
}

impl Strength {
    pub fn works(&self) -> bool {
        self.state == State::Working
    }

    /// It comes from a figure, and not from a word alone.
    pub fn is_measured(&self) -> bool {
        match self.state {
            State::Working => self.quality.is_some(),
            other => other == State::Faint || other == State::OutOfRange,
        }
    }
}

/// What one record says of one direction.
#[derive(Clone)]
pub struct Sample {
    pub strength: Strength,
    /// The same for all samples of one radio.
    pub radio: u64,
    pub channel: Option<u64>,
    /// How many channels were tried on this radio's links, or 0 if each link keeps to its own.
    pub channels: usize,
}

/// The mean of each radio's samples, and of those the best. `None` if there is no sample.
pub fn best_radio(samples: &mut [Sample], tally: &mut Tally) -> Option<Strength> {
    samples.sort_by_key(|sample| sample.radio);
    let mut best: Option<Strength> = None;
    for of_radio in samples.chunk_by(|one, next| one.radio == next.radio) {
        let strength = mean(of_radio, tally);
        if best.as_ref().is_none_or(|best| strength > *best) {
            best = Some(strength);
        }
    }
    best
}

/// A sample in which the link does not work counts as 0. There is at least one sample.
fn mean(samples: &[Sample], tally: &mut Tally) -> Strength {
    let strengths = || samples.iter().map(|sample| &sample.strength);
    if !strengths().any(Strength::works) {
        let best = strengths().max_by_key(|strength| strength.state);
        return best.cloned().unwrap_or_default();
    }
    let quality = mean_quality(samples, tally);
    let state = if quality == Some(0.0) {
        State::Dead
    } else {
        State::Working
    };
    Strength {
        state,
        capacity: mean_capacity(samples),
        quality,
    }
}

fn mean_quality(samples: &[Sample], tally: &mut Tally) -> Option<f32> {
    let is_measured = samples.iter().any(|one| one.strength.is_measured());
    if !is_measured && samples.iter().all(|one| one.strength.works()) {
        return None;
    }
    let mut mean = Mean::default();
    for Sample {
        strength, channel, ..
    } in samples
    {
        match strength.quality {
            _ if !strength.works() => mean.add(0.0, *channel),
            Some(quality) => mean.add(quality, *channel),
            None if is_measured => tally.blank_samples += 1,
            // With only states to go by, the quality is the share of the time in which it works.
            None => mean.add(1.0, *channel),
        }
    }
    let channels = samples[0].channels;
    if mean.silent_channels(channels) > 0 {
        tally.partly_heard += 1;
    }
    mean.over(channels)
}

fn mean_capacity(samples: &[Sample]) -> Option<Rational> {
    let mut capacities = Vec::new();
    for Sample { strength, .. } in samples {
        if strength.works() {
            capacities.extend(strength.capacity.clone());
        } else {
            capacities.push(Rational::ZERO);
        }
    }
    let highest = capacities.iter().max().filter(|most| most.is_positive())?;
    if capacities.iter().all(|capacity| capacity == highest) {
        return Some(highest.clone());
    }
    // Rounded first, since a sum of unlike fractions grows with every term.
    let mut sum = Rational::ZERO;
    for capacity in capacities.iter().filter(|capacity| capacity.is_positive()) {
        sum += &capacity.floor_to_digits(2 * MEAN_DIGITS);
    }
    Some((sum / Rational::from(capacities.len())).floor_to_digits(MEAN_DIGITS))
}
