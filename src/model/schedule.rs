//! A cyclic schedule, seen by slot and by link.

use super::{LinkId, PlannedPath, Rational, SharedVec, tries_on_links};

/// The links that are active in each slot of the frame, which repeats for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    slots: SharedVec<Vec<LinkId>>,
}

impl Schedule {
    /// Sorts each slot and drops repeats in it. No slots at all means one idle slot.
    pub fn new(mut slots: Vec<Vec<LinkId>>) -> Self {
        if slots.is_empty() {
            slots.push(Vec::new());
        }
        for slot in &mut slots {
            slot.sort_unstable();
            slot.dedup();
        }
        Self {
            slots: slots.into(),
        }
    }

    /// The cells of the trips of these paths.
    pub fn of_trips(frame: usize, paths: &[PlannedPath]) -> Self {
        let frame = frame.max(1);
        let mut slots = vec![Vec::new(); frame];
        for (link, one) in tries_on_links(paths) {
            slots[one.slot_of_frame(frame)].push(link);
        }
        Self::new(slots)
    }

    /// The frame length (the paper's K). At least 1.
    pub fn frame(&self) -> usize {
        self.slots.len()
    }

    pub fn slots(&self) -> &[Vec<LinkId>] {
        &self.slots
    }

    /// How many slots are worth a thread of their own, so that small schedules stay on one.
    pub fn slots_per_job(&self) -> usize {
        const ACTIVATIONS_PER_JOB: usize = 1000;
        let activations: usize = self.slots.iter().map(Vec::len).sum();
        (self.frame() * ACTIVATIONS_PER_JOB).div_ceil(activations.max(1))
    }

    /// The schedule by link, for a network of `links` links.
    pub fn activations(&self, links: usize) -> Activations {
        let mut by_link = vec![Vec::new(); links];
        for (slot, active) in self.slots.iter().enumerate() {
            for &link in active {
                by_link[link].push(slot as u32);
            }
        }
        Activations {
            frame: self.frame(),
            by_link,
        }
    }
}

/// The slots in which each link is active.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Activations {
    frame: usize,
    by_link: Vec<Vec<u32>>,
}

impl Activations {
    pub fn frame(&self) -> usize {
        self.frame
    }

    /// In rising order.
    pub fn of(&self, link: LinkId) -> &[u32] {
        &self.by_link[link]
    }

    /// The slots of each hop of a route.
    pub fn along(&self, route: &[LinkId]) -> Vec<&[u32]> {
        route.iter().map(|&link| self.of(link)).collect()
    }

    /// The link's share of the slots (the paper's μ̄).
    pub fn share(&self, link: LinkId) -> Rational {
        Rational::ratio(self.of(link).len(), self.frame)
    }

    /// The link's inter-scheduling times. `None` if it is never active.
    pub fn gaps(&self, link: LinkId) -> Option<Gaps> {
        let slots = self.of(link);
        let round_the_end =
            u64::from(*slots.first()?) + self.frame as u64 - u64::from(*slots.last()?);
        let mut gaps = Gaps {
            least: round_the_end,
            mean: Rational::ratio(self.frame, slots.len()),
            greatest: round_the_end,
        };
        for pair in slots.windows(2) {
            let gap = u64::from(pair[1] - pair[0]);
            gaps.least = gaps.least.min(gap);
            gaps.greatest = gaps.greatest.max(gap);
        }
        Some(gaps)
    }
}

/// The times from one activation of a link to its next, in slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gaps {
    pub least: u64,
    pub mean: Rational,
    pub greatest: u64,
}

/// A channel, counted from 0, for each link of each slot, in the order of [`Schedule::slots`].
/// A cable takes none, and its entry means nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channels(pub Vec<Vec<u32>>);

impl Channels {
    /// How many channels the radios need.
    pub fn needed(&self) -> usize {
        self.0
            .iter()
            .flatten()
            .max()
            .map_or(1, |&highest| highest as usize + 1)
    }

    /// Whether there is one entry for each link of each slot.
    pub fn fit(&self, schedule: &Schedule) -> bool {
        let links = schedule.slots().iter().map(Vec::len);
        self.0.iter().map(Vec::len).eq(links)
    }

    /// The channel of the link at this place in its slot's list.
    pub fn get(&self, slot: usize, place: usize) -> Option<u32> {
        self.0.get(slot)?.get(place).copied()
    }
}
