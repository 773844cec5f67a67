//! All that a source says of one pair of nodes, and what becomes of it.

use std::collections::HashMap;

use super::samples::{Sample, Strength, best_radio};
use crate::formats::import::facts::State;
use crate::formats::import::grades::worse;
use crate::formats::import::settings::Settings;
use crate::formats::import::survey::Way;
use crate::formats::import::tally::Tally;

/// Two sites, and the link from the first and from the second.
pub struct Pair {
    pub ends: [usize; 2],
    /// The directions that work.
    pub ways: [Option<Strength>; 2],
    /// Those that are to be written with `enabled: false`. No direction is in both.
    pub disabled: [Option<Strength>; 2],
    /// It is a cable or a tunnel, and is to be written as one.
    pub is_wired: bool,
}

impl Pair {
    /// Of the directions that work.
    pub fn strengths(&self) -> impl Iterator<Item = &Strength> {
        self.ways.iter().flatten()
    }

    pub fn works(&self) -> bool {
        self.strengths().next().is_some()
    }

    pub fn is_one_way(&self) -> bool {
        self.strengths().count() == 1
    }
}

pub fn sorted([one, other]: [usize; 2]) -> [usize; 2] {
    [one.min(other), one.max(other)]
}

/// One for each pair of routers that a record joins by radio, and one for each by wire.
#[derive(Default)]
pub struct Candidates {
    in_order: Vec<Candidate>,
    /// Indices into `in_order`, by the sorted sites and whether it is wired.
    by_ends: HashMap<([usize; 2], bool), usize>,
}

impl Candidates {
    pub fn add(&mut self, ends: [usize; 2], is_wired: bool, way: Way, sample: Sample) {
        let unused = self.in_order.len();
        let key = (sorted(ends), is_wired);
        let index = *self.by_ends.entry(key).or_insert(unused);
        if index == unused {
            self.in_order.push(Candidate {
                ends,
                is_wired,
                is_two_way: false,
                // Most links have one record, and room for more would fill the memory.
                records: Vec::with_capacity(1),
            });
        }
        let candidate = &mut self.in_order[index];
        candidate.is_two_way |= way != Way::One;
        let is_forward = ends == candidate.ends;
        let holds_for = [is_forward, !is_forward].map(|is_own| is_own || way == Way::Both);
        candidate.records.push((holds_for, sample));
    }

    /// The pairs that are not dropped, in the order of their first records.
    pub fn settle(self, settings: &Settings, tally: &mut Tally) -> Vec<Pair> {
        let candidates = self.in_order.into_iter();
        candidates
            .filter_map(|candidate| candidate.settle(settings, tally))
            .collect()
    }
}

struct Candidate {
    ends: [usize; 2],
    is_wired: bool,
    /// The source takes it for one link that needs both directions.
    is_two_way: bool,
    /// Each with whether it holds from the first end, and from the second.
    records: Vec<([bool; 2], Sample)>,
}

impl Candidate {
    fn settle(self, settings: &Settings, tally: &mut Tally) -> Option<Pair> {
        self.count_merged(tally);
        let mut directions = [0, 1].map(|direction| self.strength(direction, settings, tally));
        if self.is_two_way || settings.two_way {
            fill_in_reverse(&mut directions);
        }
        if let [Some(forward), Some(backward)] = &mut directions {
            join(forward, backward, self.is_two_way, settings);
        }

        let best = directions.iter().flatten().map(|way| way.state).max()?;
        if best != State::Working {
            *tally.unusable.entry(best).or_default() += 1;
        }
        if best.is_dropped() {
            return None;
        }
        let ways = directions
            .each_mut()
            .map(|way| way.take_if(|way| way.works()));
        Some(Pair {
            ends: self.ends,
            ways,
            disabled: directions.map(|way| way.filter(|way| !way.state.is_dropped())),
            is_wired: self.is_wired,
        })
    }

    fn strength(
        &self,
        direction: usize,
        settings: &Settings,
        tally: &mut Tally,
    ) -> Option<Strength> {
        let mut samples = Vec::new();
        for (holds_for, sample) in &self.records {
            if holds_for[direction] {
                samples.push(sample.clone());
            }
        }
        let mut strength = best_radio(&mut samples, tally)?;
        let is_poor = |quality| quality < settings.min_quality as f32;
        if strength.works() && strength.quality.is_some_and(is_poor) {
            strength.state = State::Poor;
        }
        Some(strength)
    }

    fn count_merged(&self, tally: &mut Tally) {
        let mut kinds: Vec<([bool; 2], u64)> = Vec::new();
        for (holds_for, sample) in &self.records {
            kinds.push((*holds_for, sample.radio));
        }
        kinds.sort_unstable();
        kinds.dedup();
        let radios = kinds.len();
        kinds.dedup_by_key(|(holds_for, _)| *holds_for);
        tally.samples += self.records.len() - radios;
        tally.parallel += radios - kinds.len();
        tally.reverse += kinds.len() - 1;
    }
}

/// Lets a direction of which the source says nothing be like the other.
fn fill_in_reverse(directions: &mut [Option<Strength>; 2]) {
    if let [Some(only), missing @ None] | [missing @ None, Some(only)] = directions {
        *missing = Some(only.clone());
    }
}

/// Acknowledgements come back, so a link is as good as its worse direction.
fn join(forward: &mut Strength, backward: &mut Strength, is_two_way: bool, settings: &Settings) {
    if forward.works() && backward.works() {
        // Cells keep what was measured in each direction.
        if !settings.has_cells() {
            forward.quality = worse(forward.quality, backward.quality);
            backward.quality = forward.quality;
        }
    } else if is_two_way && (forward.works() || backward.works()) {
        let fault = forward.state.min(backward.state).max(State::HeardOneWay);
        if backward.works() {
            *forward = backward.clone();
        }
        forward.state = fault;
        *backward = forward.clone();
    }
}
