//! The moves of the search. Each leaves the timetable free of interference, and can be undone.

use fastrand::Rng;

use super::problem::Problem;
use super::score::Score;
use super::timetable::Timetable;
use crate::model::{FlowId, LinkId, Resources};

/// The share of aimed moves that add an activation, and do not move one.
const INSERTS: f32 = 0.45;
/// The share of the others that take the activation from next door.
const NEARBY: f32 = 0.7;
/// The chance that a chain is followed one turn further.
const DEEPER: f32 = 0.45;
const DEEPEST: usize = 13;
/// Of the links in a starved link's way, one of the first so many may be moved aside.
const RIVALS_CONSIDERED: usize = 4;
/// A starved link's wish for a free slot, which beats any other.
const STARVED_PRESSURE: f64 = 1e30;
const STEPS_PER_CONTENDER: u64 = 4;

/// Scratch space for moves.
#[derive(Clone, Default)]
pub struct Mover {
    evicted: Vec<LinkId>,
    displaced: Vec<LinkId>,
}

impl Mover {
    /// Makes the link active in the slot, by a new activation or by moving one. If it is active
    /// there already, moves it away.
    pub fn aim(&mut self, timetable: &mut Timetable, link: LinkId, slot: usize, rng: &mut Rng) {
        let frame = timetable.frame();
        let slots = timetable.slots(link);
        let mut from = slot;
        let mut to = slot;
        if timetable.is_active(link, slot) {
            let reach = (frame / slots.len()).max(2);
            // Whole frames are added so that going back cannot pass zero.
            let earliest = slot + frame * reach - reach;
            to = (earliest + rng.usize(..=2 * reach)) % frame;
        } else if slots.is_empty() || rng.f32() < INSERTS {
            self.insert(timetable, link, slot);
            return;
        } else if rng.f32() < NEARBY {
            // The nearer of the two neighbours is the likelier to move.
            let (back, on) = timetable.distances(link, slot);
            let offset = if rng.usize(..back + on) < on {
                frame - back
            } else {
                on
            };
            from = (slot + offset) % frame;
        } else {
            from = slots[rng.usize(..slots.len())].into();
        }
        if !timetable.is_active(link, to) {
            self.swap(timetable, link, from, to, random_depth(rng));
        }
    }

    /// Gives a starved link another activation. Sometimes a link in its way moves aside for it, and
    /// does not leave.
    pub fn feed(
        &mut self,
        resources: &Resources,
        timetable: &mut Timetable,
        link: LinkId,
        rng: &mut Rng,
    ) {
        let slot = rng.usize(..timetable.frame());
        let other = rng.usize(..timetable.frame());
        let occupied = resources.occupied_by(link, 0);
        let mut rivals = occupied.filter_map(|resource| timetable.owner(resource, slot));
        if let Some(rival) = rivals.nth(rng.usize(..RIVALS_CONSIDERED))
            && !timetable.is_active(rival, other)
        {
            self.swap(timetable, rival, slot, other, random_depth(rng));
        }
        if !timetable.is_active(link, slot) {
            self.insert(timetable, link, slot);
        }
    }

    /// Puts a link in a slot in which it is idle, and evicts those in its way. A reserved slot
    /// takes only cables.
    pub fn insert(&mut self, timetable: &mut Timetable, link: LinkId, slot: usize) {
        if timetable.is_barred(link, slot) {
            return;
        }
        timetable.force(link, slot, &mut self.evicted);
        self.evicted.clear();
    }

    /// Moves a link from a slot in which it is active to another. The links in its way go the other
    /// way, theirs back again, and so on: a Kempe chain.
    ///
    /// After `depth` such turns, the links that are left over lose their activation. Costs a frame
    /// for each link that moves. Only a cable moves to a reserved slot.
    pub fn swap(
        &mut self,
        timetable: &mut Timetable,
        link: LinkId,
        mut from: usize,
        mut to: usize,
        depth: usize,
    ) {
        if timetable.is_barred(link, to) {
            return;
        }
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

fn random_depth(rng: &mut Rng) -> usize {
    let mut depth = 1;
    while depth < DEEPEST && rng.f32() < DEEPER {
        depth += 1;
    }
    depth
}

/// Gives the room that the pending changes freed to whichever links gain most: an extra activation
/// never hurts. Costs the contenders of each resource that fell free.
pub fn refill(
    problem: &Problem,
    timetable: &mut Timetable,
    score: &mut Score,
    pressures: &[f64],
    rng: &mut Rng,
) {
    let resources = problem.resources;
    for index in 0..timetable.changes().len() {
        let change = timetable.changes()[index];
        if change.is_added {
            continue;
        }
        for resource in resources.occupied_by(change.link, change.channel) {
            if timetable.owner(resource, change.slot).is_some() {
                continue;
            }
            let mut best = None;
            let mut best_gain = 0.0;
            let contenders = resources.contenders(resource);
            for &link in contenders {
                let Some(channel) = timetable.free_channel(link, change.slot) else {
                    continue;
                };
                let is_starved = timetable.slots(link).len() < score.least_counts[link];
                let pressure = if is_starved {
                    STARVED_PRESSURE
                } else {
                    pressures[link]
                };
                // Splitting a gap in two lowers the summed squares of the gaps by this product.
                let (back, on) = timetable.distances(link, change.slot);
                let gain = pressure * (back * on) as f64 * rng.f64().powi(2);
                if gain > best_gain {
                    best = Some((link, channel));
                    best_gain = gain;
                }
            }
            score.evaluator.steps += STEPS_PER_CONTENDER * contenders.len() as u64;
            if let Some((link, channel)) = best {
                timetable.add(link, change.slot, channel);
            }
        }
    }
}

/// Doubles a late flow's claims on its slowest hops, or halves that of a rival on one of them, if
/// that costs at most `tolerance`.
pub fn shift_capacity(
    problem: &Problem,
    timetable: &Timetable,
    score: &mut Score,
    flow: FlowId,
    tolerance: f32,
    rng: &mut Rng,
) {
    /// How far such moves may take a claim from the usual one, as a factor.
    const RANGE: f64 = 1e6;
    let within = 1.0 + rng.f64() * rng.f64();
    let mut slices = score.widths.slowest_hops(problem, timetable, flow, within);
    let mut factor = 2.0;
    if rng.bool()
        && let Some(&(link, _)) = rng.choice(&slices)
        && let Some(rival) = rng.choice(&problem.slices[link])
        && rival.flow != flow
    {
        slices = vec![(link, rival.index)];
        factor = 0.5;
    }
    slices.retain(|&(_, hop)| {
        let beside_usual = score.widths.claims[hop] * factor / problem.usual_claims[hop];
        (1.0 / RANGE..RANGE).contains(&beside_usual)
    });
    score.judge_claims(timetable, &slices, factor, tolerance);
}
