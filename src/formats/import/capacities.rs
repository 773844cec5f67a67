//! The capacity of each link: what the source states, or else a perfect link's times its quality.

use super::grades::exact_share;
use super::measures::{Amount, Scale};
use super::merge::{Pair, Strength};
use super::settings::Settings;
use super::survey::Survey;
use crate::formats::error::Result;
use crate::model::Rational;
use crate::model::text::count;

/// Packets a slot on a perfect link, where neither the source nor the user gives a capacity.
const USUAL_CAPACITY: u32 = 100;
const QUALITY_DIGITS: i32 = 2;

pub fn of_link(strength: Strength, perfect: &Rational) -> Rational {
    if let Some(stated) = strength.capacity.filter(Rational::is_positive) {
        return stated;
    }
    match strength.quality {
        Some(quality) => exact_share(quality, QUALITY_DIGITS) * perfect,
        None => perfect.clone(),
    }
}

/// The capacity that quality scales: the user's, or else the least that the source states, or else
/// the usual one.
pub fn perfect(
    survey: &Survey,
    pairs: &[Pair],
    settings: &Settings,
    scale: &mut Scale,
    notes: &mut Vec<String>,
) -> Result<Rational> {
    let given = match &settings.capacity {
        Some(text) => Some(Amount::rate(text, "", "--capacity")?),
        None => None,
    };
    if has_capacity_without_unit(survey) {
        notes.push("Capacities without a unit are read as packets a slot.".into());
    }
    if survey
        .records
        .iter()
        .any(|record| record.facts.has_unclear_speed)
    {
        notes.push("Speeds without a clear unit, such as Mbit/s, are not used.".into());
    }
    notes.extend(note_on_unused_quality(survey, pairs));
    let lacking = Lacking::among(pairs);
    let all = pairs
        .iter()
        .flat_map(|pair| pair.ways.iter().chain(&pair.disabled));
    if all.flatten().all(|way| way.capacity.is_some()) {
        let unused = if given.is_some() {
            ", so --capacity is not used"
        } else {
            ""
        };
        notes.push(format!(
            "Every link has its capacity from the source{unused}."
        ));
        return Ok(Rational::ONE);
    }

    let (perfect, origin) = match (given, least_stated(pairs)) {
        (Some(given), _) => (scale.value(&given), "from --capacity"),
        (None, Some(least)) => (least.clone(), "the least that it gives; see --capacity"),
        (None, None) => (USUAL_CAPACITY.into(), "the default of --capacity"),
    };
    let shown = match scale.units().bit_rate(&perfect) {
        Some(bit_rate) => bit_rate,
        None => format!("{} packets a slot", perfect.rounded()),
    };
    if lacking.capacity > 0 {
        lacking.report(&format!("{shown} ({origin})"), survey, notes);
    }
    Ok(perfect)
}

/// If neither the source nor the user gives a capacity for most links.
pub fn warning(pairs: &[Pair], settings: &Settings) -> Option<String> {
    let lacking = Lacking::among(pairs);
    let working = pairs.iter().filter(|pair| pair.works()).count();
    if settings.capacity.is_some() || 2 * lacking.capacity <= working {
        return None;
    }
    let scaled = if lacking.quality < lacking.capacity {
        ", scaled by quality"
    } else {
        ", as if perfect"
    };
    Some(format!(
        "Warning: {} of {} got the default capacity{scaled}. That is a guess, and so is any \
         guarantee on it: give --capacity, or put in the real ones.",
        lacking.capacity,
        count(working, "link")
    ))
}

fn note_on_unused_quality(survey: &Survey, pairs: &[Pair]) -> Option<String> {
    let has_both = |way: &Strength| way.capacity.is_some() && way.quality.is_some_and(|q| q < 1.0);
    if !pairs.iter().flat_map(Pair::strengths).any(has_both) {
        return None;
    }
    let note = if survey.records.iter().any(|record| record.facts.is_bit_rate) {
        "A bit rate is scaled by the link's quality. Any other capacity is taken as what arrives."
    } else {
        "A stated capacity is taken as what arrives, and is not scaled by the link's quality."
    };
    Some(note.into())
}

fn has_capacity_without_unit(survey: &Survey) -> bool {
    survey
        .records
        .iter()
        .filter_map(|record| record.facts.capacity.as_ref())
        .any(|capacity| !capacity.has_unit())
}

fn least_stated(pairs: &[Pair]) -> Option<&Rational> {
    pairs
        .iter()
        .flat_map(Pair::strengths)
        .filter_map(|strength| strength.capacity.as_ref())
        .min()
}

/// How many pairs the source leaves without a capacity, and how many of those without a quality.
#[derive(Default)]
struct Lacking {
    capacity: usize,
    quality: usize,
}

impl Lacking {
    fn among(pairs: &[Pair]) -> Self {
        let mut lacking = Self::default();
        for pair in pairs {
            let Some(strength) = pair.strengths().find(|way| way.capacity.is_none()) else {
                continue;
            };
            lacking.capacity += 1;
            if strength.quality.is_none() {
                lacking.quality += 1;
            }
        }
        lacking
    }

    /// Says what these links get `instead`, and what else the source has that was of no use.
    fn report(&self, instead: &str, survey: &Survey, notes: &mut Vec<String>) {
        let links = count(self.capacity, "link");
        let some_have_quality = self.quality < self.capacity;
        let scaled = if some_have_quality {
            ", scaled by its quality"
        } else {
            ""
        };
        notes.push(format!(
            "The source gives no capacity for {links}: each gets {instead}{scaled}."
        ));
        if self.quality > 0 && some_have_quality {
            notes.push(format!(
                "It gives no quality for {} of them, which count as perfect.",
                self.quality
            ));
        }
        let records = &survey.records;
        if self.quality > 0 && records.iter().any(|record| record.facts.has_cost) {
            notes.push(
                "Its costs or weights are not ETX, and say nothing of capacity, so they are not \
                 used."
                    .into(),
            );
        }
    }
}
