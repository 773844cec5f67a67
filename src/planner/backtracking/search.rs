//! Depth-first search for one cycle of one length, slot by slot.
//!
//! A slot that is not decided yet counts as having every link active. If no widths serve even
//! that schedule, none serve any that completes it.

use std::cmp::Reverse;

use fastrand::Rng;

use super::slots::Choices;
use crate::model::{LinkId, Rational, Schedule, Stop, float_key};
use crate::planner::sizing;
use crate::queues::Proposal;

/// The work of sizing a schedule, in the steps of annealing, for each hop and slot.
const STEPS_PER_ENTRY: u64 = 800;
/// The work of a partial schedule that is only counted.
const STEPS_PER_COUNT: u64 = 1000;

pub enum Ending {
    Found(Proposal),
    Exhausted,
    /// The budget ran out.
    Unfinished,
}

pub struct Search<'a> {
    choices: &'a Choices,
    /// The radio links of each slot. In an undecided one, all.
    slots: Vec<&'a [LinkId]>,
    /// The slots that are not reserved, in the order in which they are decided.
    free_slots: Vec<usize>,
    /// By link: the least activations that it still needs.
    owed: Vec<i64>,
    steps_per_sizing: u64,
    nodes_left: u64,
    rng: Rng,
    stop: &'a Stop,
}

impl<'a> Search<'a> {
    pub fn new(choices: &'a Choices, length: usize, rng: Rng, stop: &'a Stop) -> Self {
        let reserved = choices.resources.reserved_in_cycle(length);
        let free_slots: Vec<usize> = (0..length)
            .filter(|slot| !reserved.contains(slot))
            .collect();
        let mut slots = vec![&[][..]; length];
        for &slot in &free_slots {
            slots[slot] = &choices.links;
        }
        let least_count = |share: &f64| (share * length as f64 - 1e-9).ceil() as i64;
        // A period that is a fraction of slots repeats with the cycle that much later.
        let mut hops = Rational::ZERO;
        for flow in &choices.network.flows {
            let period = flow.source.period().unwrap_or(Rational::ONE);
            hops += &Rational::from(period.denominator() * flow.route.len());
        }
        Self {
            choices,
            slots,
            free_slots,
            owed: choices.least_shares.iter().map(least_count).collect(),
            steps_per_sizing: hops
                .ceil_u64()
                .saturating_mul(STEPS_PER_ENTRY * length as u64),
            nodes_left: 0,
            rng,
            stop,
        }
    }

    /// Sizes at most so many partial schedules, and takes its work from `steps_left`.
    pub fn run(&mut self, nodes: u64, steps_left: &mut u64) -> Ending {
        self.nodes_left = nodes;
        self.complete(0, steps_left)
    }

    /// The first `decided` of the free slots stay as they are.
    fn complete(&mut self, decided: usize, steps_left: &mut u64) -> Ending {
        *steps_left = steps_left.saturating_sub(STEPS_PER_COUNT);
        if !self.activations_fit(self.free_slots.len() - decided) {
            return Ending::Exhausted;
        }
        *steps_left = steps_left.saturating_sub(self.steps_per_sizing);
        if self.nodes_left == 0 || *steps_left == 0 || self.stop.is_due() {
            return Ending::Unfinished;
        }
        self.nodes_left -= 1;
        let network = &self.choices.network;
        let schedule = self.schedule();
        let Some(slices) = sizing::serving(network, &schedule, self.stop) else {
            return Ending::Exhausted;
        };
        let Some(&slot) = self.free_slots.get(decided) else {
            return Ending::Found(Proposal::new(network, schedule, slices, None));
        };

        for set in self.neediest_first(slot) {
            self.slots[slot] = set;
            self.add_to_owed(set, -1);
            let ending = self.complete(decided + 1, steps_left);
            self.add_to_owed(set, 1);
            if !matches!(ending, Ending::Exhausted) {
                return ending;
            }
        }
        self.slots[slot] = &self.choices.links;
        Ending::Exhausted
    }

    fn add_to_owed(&mut self, links: &[LinkId], change: i64) {
        for &link in links {
            self.owed[link] += change;
        }
    }

    /// Whether what is owed fits in so many slots, within each clique and over all links.
    fn activations_fit(&self, slots: usize) -> bool {
        let Choices {
            resources,
            links,
            sets,
            ..
        } = self.choices;
        let owed_to = |links: &[LinkId]| -> usize {
            let each = links.iter().map(|&link| self.owed[link].max(0) as usize);
            each.fold(0, usize::saturating_add)
        };
        let served_by = |set: &Vec<LinkId>| set.iter().filter(|&&link| self.owed[link] > 0).count();
        let most_a_slot = sets.iter().map(served_by).max().unwrap_or(0);
        let mut cliques = resources.radio_cliques();
        owed_to(links) <= slots * most_a_slot
            && cliques.all(|clique| owed_to(resources.conflicts().members(clique)) <= slots)
    }

    /// Links that are owed much and have waited long come first. Noise varies each restart.
    fn neediest_first(&mut self, slot: usize) -> Vec<&'a [LinkId]> {
        let mut sets = Vec::new();
        for set in &self.choices.sets {
            let mut need = 0.0;
            for link in set {
                let earlier = self.slots[..slot].iter().rev();
                let waited = earlier.take_while(|links| !links.contains(link)).count();
                need += (self.owed[*link].max(0) as f64 + 0.5) * (waited + 1) as f64;
            }
            sets.push((float_key(need * self.rng.f64()), &set[..]));
        }
        sets.sort_by_key(|&(need, _)| Reverse(need));
        sets.into_iter().map(|(_, set)| set).collect()
    }

    /// With the cables in every slot.
    fn schedule(&self) -> Schedule {
        let cables = self.choices.resources.cables();
        Schedule::new(
            self.slots
                .iter()
                .map(|links| [links, cables].concat())
                .collect(),
        )
    }
}
