//! From a source's link records to at most one link for each pair of nodes.

mod candidate;
mod routers;
mod samples;

use std::collections::{HashMap, HashSet};

pub use self::candidate::Pair;
use self::candidate::{Candidates, sorted};
use self::routers::{RouterLink, between_routers, keep_best_medium};
use self::samples::Sample;
pub use self::samples::Strength;
use super::facts::{LinkFacts, Medium, State};
use super::grades::{Grades, exact_share};
use super::measures::Scale;
use super::settings::Settings;
use super::survey::{Repeats, Survey};
use super::tally::Tally;
use crate::model::Rational;
use crate::model::text::count;

/// A link that was not measured gets no more than this, where others were.
const BEST_UNMEASURED: f32 = 0.5;
/// What a link below the least signal would carry, should the user switch it on.
const TOO_WEAK: f32 = 0.01;
const QUALITY_DIGITS: i32 = 2;

pub struct Merged {
    /// In the order of their first records.
    pub pairs: Vec<Pair>,
    /// The ends of the working cables and tunnels that were dropped for being no radio links.
    pub dropped_cables: Vec<[usize; 2]>,
}

/// Adds what was merged and dropped to `notes`.
pub fn pairs(
    survey: &Survey,
    settings: &Settings,
    scale: &mut Scale,
    notes: &mut Vec<String>,
) -> Merged {
    let mut tally = Tally::default();
    let mut links = between_routers(survey, &mut tally);
    let mut dropped_cables = Vec::new();
    if !settings.all_links {
        for dropped in keep_best_medium(&mut links, &mut tally, notes) {
            if dropped.state(survey) == State::Working {
                dropped_cables.push(dropped.ends);
            }
        }
    }
    let facts: Vec<&LinkFacts> = links.iter().map(|link| link.facts).collect();
    let grades = Grades::of(&facts, survey, settings, notes);
    let are_parallel =
        survey.repeats == Repeats::Parallel && !facts.iter().any(|facts| facts.has_time);
    let channels = channels_tried(&links);

    let mut candidates = Candidates::default();
    let mut has_measures = false;
    for (index, link) in links.iter().enumerate() {
        let mut strength = graded(link, survey, &grades);
        has_measures |= strength.is_measured();
        if !settings.has_cells() && !strength.state.is_dropped() {
            strength.capacity = stated_capacity(link.facts, strength.quality, scale);
        }
        let mut sample = Sample {
            strength,
            radio: index as u64,
            channel: link.facts.channel,
            channels: 0,
        };
        if !are_parallel {
            sample.radio = link.facts.radio;
            sample.channels = channels.get(&sample.radio).copied().unwrap_or(0);
        }
        let is_wired = settings.all_links && link.facts.medium != Medium::Radio;
        candidates.add(link.ends, is_wired, link.way, sample);
    }
    let mut pairs = candidates.settle(settings, &mut tally);
    prefer_radio(&mut pairs, &mut tally);
    tally.report(survey, notes);
    if has_measures {
        grade_unmeasured(&mut pairs, notes);
    }
    Merged {
        pairs,
        dropped_cables,
    }
}

/// The state and quality of one record.
fn graded(link: &RouterLink, survey: &Survey, grades: &Grades) -> Strength {
    let mut strength = Strength {
        state: link.state(survey),
        ..Strength::default()
    };
    match grades.quality(link.facts) {
        Ok(quality) if strength.works() => strength.quality = quality,
        Err(fault) if strength.works() => {
            strength.state = fault;
            strength.quality = Some(TOO_WEAK);
        }
        // What is switched off keeps its quality for the day when it is switched on.
        Ok(quality) => strength.quality = quality.filter(|&quality| quality > 0.0),
        Err(_) => {}
    }
    strength
}

/// The lower of the two directions' capacities, in packets a slot.
fn stated_capacity(facts: &LinkFacts, quality: Option<f32>, scale: &mut Scale) -> Option<Rational> {
    let stated = [&facts.capacity, &facts.reverse_capacity].into_iter();
    let lower = stated.flatten().map(|amount| scale.value(amount)).min()?;
    match quality {
        Some(0.0) => Some(Rational::ZERO),
        Some(quality) if facts.is_bit_rate => Some(lower * exact_share(quality, QUALITY_DIGITS)),
        _ => Some(lower),
    }
}

/// For each radio, the number of its channels in the whole source. It is empty unless at least half
/// of the directions have several, since otherwise each link just has a channel of its own.
fn channels_tried(links: &[RouterLink]) -> HashMap<u64, usize> {
    let mut of_radio: HashMap<u64, HashSet<u64>> = HashMap::new();
    let mut of_direction: HashMap<([usize; 2], u64), HashSet<u64>> = HashMap::new();
    for RouterLink { ends, facts, .. } in links {
        if let Some(channel) = facts.channel {
            of_radio.entry(facts.radio).or_default().insert(channel);
            let direction = of_direction.entry((*ends, facts.radio));
            direction.or_default().insert(channel);
        }
    }
    let with_several = of_direction.values().filter(|set| set.len() > 1).count();
    if 2 * with_several < of_direction.len() {
        return HashMap::new();
    }
    let counts = of_radio.into_iter().map(|(radio, set)| (radio, set.len()));
    counts.collect()
}

/// A file has one link between two nodes. Where they have both kinds it is the radio link, since a
/// cable in its place would hide that they hear each other. But what works comes before what does
/// not.
fn prefer_radio(pairs: &mut Vec<Pair>, tally: &mut Tally) {
    let rank = |pair: &Pair| (pair.works(), !pair.is_wired);
    let mut best = HashMap::new();
    for pair in pairs.iter() {
        let best = best.entry(sorted(pair.ends)).or_insert(rank(pair));
        *best = rank(pair).max(*best);
    }
    for dropped in pairs.extract_if(.., |pair| rank(pair) < best[&sorted(pair.ends)]) {
        if dropped.is_wired {
            tally.beside_radio += 1;
        } else {
            tally.beside_cable += 1;
        }
    }
}

/// A radio link without a measure may be the worst of all, so it must not outdo those that have
/// one.
fn grade_unmeasured(pairs: &mut [Pair], notes: &mut Vec<String>) {
    let strengths = pairs.iter().flat_map(Pair::strengths);
    let qualities = strengths.filter_map(|way| way.quality);
    let assumed = qualities.fold(BEST_UNMEASURED, f32::min);
    let mut unmeasured = 0_usize;
    for pair in pairs.iter_mut().filter(|pair| !pair.is_wired) {
        let is_blank = |way: &Strength| way.quality.is_none() && way.capacity.is_none();
        if pair.strengths().any(is_blank) {
            unmeasured += 1;
        }
        for way in pair.ways.iter_mut().chain(&mut pair.disabled).flatten() {
            if is_blank(way) {
                way.quality = Some(assumed);
            }
        }
    }
    if unmeasured > 0 {
        notes.push(format!(
            "The source gives no quality for {}: each gets {}, which is the worst that is kept or \
             {BEST_UNMEASURED}, whichever is less.",
            count(unmeasured, "link"),
            exact_share(assumed, QUALITY_DIGITS).literal()
        ));
    }
}
