//! What the flows' waiting costs under slices, as a guide to routes.
//!
//! A link with the share `s` of the slots makes its flows wait about `1 / s`. If their weights add
//! up to its pressure `P`, the least `Σ P / s` over a clique is `(Σ √P)²`. So a flow gains by
//! joining a link that is in use already, which a price on load alone cannot tell. Each clique also
//! costs a surcharge, which rises steeply as its load nears all its slots.

use std::collections::BTreeMap;

use crate::model::{CliqueId, Conflicts, LinkId};

/// A clique that is a tenth fuller has a surcharge about two and a half times as high.
const STEEPNESS: f64 = 9.0;
/// The load at which the surcharge is 1.
const KNEE: f64 = 0.8;
/// While the frame is unknown, a link is taken to lose this part of a slot in each of its gaps.
const ROUNDING: f64 = 0.1;
/// Load that fits a link's present slots still costs this part, since it uses up their room.
const ROOM_PRICE: f64 = 0.1;
/// Past this exponent the surcharge grows only in proportion, so that it stays finite.
const STEEPEST: f64 = 20.0;

/// What one flow puts on one link.
#[derive(Clone, Copy)]
pub struct Passage {
    pub link: LinkId,
    /// What a slot of its waiting there costs.
    pub pressure: f64,
    /// Its share of the link's slots.
    pub load: f64,
    /// The longest gap between the link's slots that it can bear.
    pub gap: u64,
}

#[derive(Clone, Default)]
struct LinkState {
    flows: usize,
    pressure: f64,
    load: f64,
    /// How many of its flows can bear each gap.
    gaps: BTreeMap<u64, usize>,
    /// The least share of the slots that its load and those gaps allow.
    share: f64,
}

#[derive(Clone, Copy, Default)]
struct CliqueState {
    /// `Σ √P`, with each link's pressure split among its cliques.
    roots: f64,
    load: f64,
    /// Load that it is taken to have besides, because it has been found too full.
    reserve: f64,
    surcharge: f64,
}

#[derive(Clone)]
pub struct Contention<'a> {
    conflicts: &'a Conflicts,
    links: Vec<LinkState>,
    cliques: Vec<CliqueState>,
    /// What a surcharge of 1 costs.
    scale: f64,
    /// If it is known, links take whole slots of it.
    frame: Option<usize>,
}

impl<'a> Contention<'a> {
    pub fn new(conflicts: &'a Conflicts, links: usize) -> Self {
        Self {
            conflicts,
            scale: 0.0,
            frame: None,
            links: vec![LinkState::default(); links],
            cliques: vec![CliqueState::default(); conflicts.clique_ids().len()],
        }
    }

    /// Takes all flows out. The reserves stay.
    pub fn clear(&mut self) {
        self.links.fill(LinkState::default());
        for clique in &mut self.cliques {
            clique.roots = 0.0;
            clique.load = 0.0;
            clique.reprice();
        }
    }

    /// Takes effect when the flows are next put in.
    pub fn set_frame(&mut self, frame: usize) {
        self.frame = Some(frame);
    }

    /// Makes a surcharge of 1 cost as much as the waiting in the dearest clique.
    pub fn rescale(&mut self) {
        let roots = self.cliques.iter().map(|clique| clique.roots);
        self.scale = roots.fold(0.0, f64::max).powi(2);
    }

    /// The fullest clique's share of the slots.
    pub fn peak(&self) -> f64 {
        let loads = self.cliques.iter().map(|clique| clique.load);
        loads.fold(0.0, f64::max)
    }

    /// The same if links took whole slots of this frame. Costs the cliques' members.
    pub fn peak_in(&self, frame: usize) -> f64 {
        let mut peak = 0.0;
        for members in self.conflicts.cliques() {
            let mut load = 0.0;
            for &link in members {
                load += self.links[link].share_in(Some(frame));
            }
            peak = f64::max(peak, load);
        }
        peak
    }

    /// Returns the rise in cost.
    pub fn add(&mut self, passage: Passage) -> f64 {
        let link = &mut self.links[passage.link];
        link.flows += 1;
        link.load += passage.load;
        *link.gaps.entry(passage.gap).or_default() += 1;
        let pressure = link.pressure + passage.pressure;
        self.update(passage.link, pressure)
    }

    /// Returns the fall in cost.
    pub fn remove(&mut self, passage: Passage) -> f64 {
        let link = &mut self.links[passage.link];
        link.flows -= 1;
        link.load -= passage.load;
        let same_gap = link.gaps.entry(passage.gap).or_insert(1);
        *same_gap -= 1;
        if *same_gap == 0 {
            link.gaps.remove(&passage.gap);
        }
        // A rounding error would be large under the root.
        let pressure = if link.flows == 0 {
            0.0
        } else {
            (link.pressure - passage.pressure).max(0.0)
        };
        -self.update(passage.link, pressure)
    }

    /// About what [`Self::add`] would return, for a flow that passes through the link's ends.
    pub fn price(&self, passage: Passage) -> f64 {
        let LinkState {
            pressure,
            load,
            share,
            ..
        } = self.links[passage.link];
        let rise = self.root(passage.link, pressure + passage.pressure)
            - self.root(passage.link, pressure);
        let needed = share_of_slots(load + passage.load, passage.gap, self.frame);
        let exponent = STEEPNESS * ((needed - share).max(0.0) + ROOM_PRICE * passage.load);
        let mut price = 0.0;
        for &clique in self.conflicts.cliques_of(passage.link) {
            let CliqueState {
                roots, surcharge, ..
            } = self.cliques[clique];
            // The flow's other link at this end adds as much again, and each pays half.
            let after = (roots + 2.0 * rise).powi(2);
            let waiting = (after - roots * roots) / 2.0;
            price += waiting + self.scale * surcharge * exponent * (1.0 + exponent);
        }
        price
    }

    /// About how long a flow waits for the link, which must be in use.
    pub fn gap(&self, link: LinkId) -> f64 {
        let cliques = self.conflicts.cliques_of(link);
        let own = self
            .root(link, self.links[link].pressure)
            .max(f64::MIN_POSITIVE);
        let squares: f64 = cliques
            .iter()
            .map(|&clique| self.cliques[clique].roots.powi(2))
            .sum();
        (squares / cliques.len() as f64).sqrt() / own
    }

    pub fn flows_on(&self, link: LinkId) -> usize {
        self.links[link].flows
    }

    pub fn load(&self, clique: CliqueId) -> f64 {
        self.cliques[clique].load
    }

    /// Takes the clique to be that much fuller, or emptier, but never emptier than it is.
    pub fn reserve(&mut self, clique: CliqueId, more: f64) {
        let clique = &mut self.cliques[clique];
        clique.reserve = (clique.reserve + more).max(0.0);
        clique.reprice();
    }

    fn root(&self, link: LinkId, pressure: f64) -> f64 {
        (pressure / self.conflicts.cliques_of(link).len() as f64).sqrt()
    }

    /// Tells the link's cliques of its new flows, and returns the rise in cost.
    fn update(&mut self, link: LinkId, pressure: f64) -> f64 {
        let rise = self.root(link, pressure) - self.root(link, self.links[link].pressure);
        let share = self.links[link].share_in(self.frame);
        let state = &mut self.links[link];
        let more_load = share - state.share;
        state.share = share;
        state.pressure = pressure;
        let mut change = 0.0;
        for &clique in self.conflicts.cliques_of(link) {
            let clique = &mut self.cliques[clique];
            change -= clique.cost(self.scale);
            clique.roots = (clique.roots + rise).max(0.0);
            clique.load += more_load;
            clique.reprice();
            change += clique.cost(self.scale);
        }
        change
    }
}

/// What a link needs of the slots: in whole activations, if the frame is known.
fn share_of_slots(load: f64, gap: u64, frame: Option<usize>) -> f64 {
    let least = load.max(1.0 / gap as f64);
    match frame {
        Some(frame) => (least * frame as f64 - 1e-9).ceil() / frame as f64,
        None => least + ROUNDING / gap as f64,
    }
}

impl LinkState {
    fn share_in(&self, frame: Option<usize>) -> f64 {
        match self.gaps.keys().next() {
            Some(&shortest_gap) => share_of_slots(self.load, shortest_gap, frame),
            None => 0.0,
        }
    }
}

impl CliqueState {
    fn reprice(&mut self) {
        let exponent = STEEPNESS * (self.load + self.reserve - KNEE);
        self.surcharge = libm::exp(exponent.min(STEEPEST)) * (1.0 + (exponent - STEEPEST).max(0.0));
    }

    fn cost(&self, scale: f64) -> f64 {
        self.roots * self.roots + scale * self.surcharge
    }
}
