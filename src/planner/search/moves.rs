//! The moves of the search. Each leaves the timetable free of interference.

use fastrand::Rng;

use super::problem::Problem;
use super::score::Score;
use super::timetable::Timetable;
use crate::model::LinkId;

/// Scratch space for moves.
#[derive(Clone, Default)]
pub struct Mover {
    evicted: Vec<LinkId>,
    displaced: Vec<LinkId>,
}

impl Mover {
    /// Puts an idle link in a slot, and evicts its rivals.
    pub fn insert(&mut self, timetable: &mut Timetable, link: LinkId, slot: usize) {
        timetable.force(link, slot, &mut self.evicted);
        self.evicted.clear();
    }

    /// Moves a link between two slots. Its rivals go the other way, theirs back again, and so on: a
    /// Kempe chain.
    ///
    /// After `depth` such turns, the links that are left over lose their activation.
    pub fn swap(
        &mut self,
        timetable: &mut Timetable,
        link: LinkId,
        mut from: usize,
        mut to: usize,
        depth: usize,
    ) {
        timetable.remove(link, from);
        self.displaced.push(link);
        for _ in 0..=depth {
            for link in self.displaced.drain(..) {
                if !timetable.is_active(link, to) {
                    timetable.force(link, to, &mut self.evicted);
                }
            }
            std::mem::swap(&mut self.displaced, &mut self.evicted);
            std::mem::swap(&mut from, &mut to);
        }
        self.displaced.clear();
    }
}

/// Gives the room that the pending changes freed to whichever links gain most: an extra activation
/// never hurts.
pub fn refill(
    problem: &Problem,
    timetable: &mut Timetable,
    score: &mut Score,
    pressures: &[f64],
    rng: &mut Rng,
) {
    let airspace = problem.airspace;
    for index in 0..timetable.changes().len() {
        let change = timetable.changes()[index];
        for space in airspace
            .occupied_by(change.link, change.channel)
            .filter(|_| !change.is_added)
        {
            if timetable.owner(space, change.slot).is_some() {
                continue;
            }
            let (mut best, mut best_gain) = (None, 0.0);
            for &link in airspace.contenders(space) {
                let Some(channel) = timetable.free_channel(link, change.slot) else {
                    continue;
                };
                let (back, on) = timetable.distances(link, change.slot);
                let urgency = if timetable.slots(link).len() < score.needs[link] {
                    1e30
                } else {
                    pressures[link]
                };
                let gain = urgency * (back * on) as f64 * rng.f64().powi(2);
                if gain > best_gain {
                    (best, best_gain) = (Some((link, channel)), gain);
                }
            }
            score.follower.steps += 4 * airspace.contenders(space).len() as u64;
            if let Some((link, channel)) = best {
                timetable.add(link, change.slot, channel);
            }
        }
    }
}
