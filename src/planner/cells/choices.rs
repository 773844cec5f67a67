//! Each flow's known itineraries, and the one that it takes, balanced by prices.

use std::sync::Arc;

use fastrand::Rng;
use rayon::prelude::*;

use super::itinerary::Itinerary;
use super::problem::Problem;
use crate::model::{FlowId, LinkId, Stop};
use crate::planner::Shortfall;
use crate::planner::search::Halt;
use crate::routing::{Congestion, PathFinder};

/// The most that a search adds to a link's price at random, as a share of the lowest price on the
/// flow's route. It makes searches find different paths.
const NOISE: f64 = 0.6;
/// The itineraries that a flow remembers. Each move may price them all.
const MOST_KNOWN: usize = 24;
/// What the whole loss budget is worth, in tries, in the searches for the shortest trip. The low
/// price favours few hops, and the high one good links.
const LOSS_PRICES_FOR_SHORTEST: [f64; 2] = [0.7, 3.0];
/// The steps counted for each link that a search looks at, and each hop of an itinerary priced.
const STEPS_PER_LINK: u64 = 6;
const STEPS_PER_HOP: u64 = 12;

/// Trips a slot of a flow, for trips of some length. `None` if they cannot serve.
pub type Rate<'a> = &'a dyn Fn(FlowId, usize) -> Option<f64>;

#[derive(Clone)]
pub struct Choices<'a> {
    problem: &'a Problem<'a>,
    /// By flow. The first is the shortest that is known.
    pub known: Vec<Vec<Arc<Itinerary>>>,
    /// By flow, with its trips a slot.
    pub taken: Vec<(Arc<Itinerary>, f64)>,
    pub congestion: Congestion<'a>,
    finder: PathFinder,
    pub steps: u64,
}

impl<'a> Choices<'a> {
    /// Each flow takes its shortest trip. Fails if none serves a flow.
    pub fn shortest(problem: &'a Problem<'a>, stop: &Stop) -> Result<Self, Shortfall> {
        let find = |finder: &mut PathFinder, flow: usize| {
            if stop.is_due() {
                return None;
            }
            let found = LOSS_PRICES_FOR_SHORTEST.iter().filter_map(|&price| {
                Itinerary::find(problem, FlowId::new(flow), finder, |_| 1.0, price)
            });
            found.min_by_key(|itinerary| itinerary.length)
        };
        let flows = (0..problem.specs.len()).into_par_iter().with_min_len(32);
        let found: Vec<Option<Itinerary>> =
            flows.map_init(|| problem.finder.clone(), find).collect();
        if stop.is_due() {
            return Err(Shortfall::CutShort);
        }
        let mut choices = Self {
            problem,
            known: Vec::new(),
            taken: Vec::new(),
            congestion: Congestion::new(problem.conflicts),
            finder: problem.finder.clone(),
            steps: 0,
        };
        for (flow, itinerary) in problem.flows().zip(found) {
            let itinerary = Arc::new(itinerary.ok_or(Shortfall::NoTrip { flow })?);
            let rate = problem.specs[flow]
                .ideal_rate(itinerary.length)
                .ok_or(Shortfall::NoTrip { flow })?;
            choices.congestion.add(&itinerary.footprint, rate);
            choices.known.push(vec![itinerary.clone()]);
            choices.taken.push((itinerary, rate));
        }
        Ok(choices)
    }

    /// Takes the flow's load off the prices, until it [takes](Self::take) an itinerary again.
    pub fn release(&mut self, flow: FlowId) {
        let (itinerary, rate) = &self.taken[flow];
        self.congestion.add(&itinerary.footprint, -rate);
    }

    pub fn take(&mut self, flow: FlowId, itinerary: Arc<Itinerary>, rate: f64) {
        self.congestion.add(&itinerary.footprint, rate);
        self.taken[flow] = (itinerary, rate);
    }

    /// Gives each flow in turn its cheapest known itinerary, after so many `searches` for new ones.
    /// Returns whether each has one that serves, and the round was not halted.
    pub fn balance(&mut self, rate: Rate, searches: usize, rng: &mut Rng, halt: Halt) -> bool {
        let mut flows: Vec<FlowId> = self.problem.flows().collect();
        rng.shuffle(&mut flows);
        for flow in flows {
            if searches > 0 && halt() {
                return false;
            }
            self.release(flow);
            for _ in 0..searches {
                self.explore(flow, rate, rng);
            }
            let Some((itinerary, rate)) = self.cheapest(flow, rate, || 1.0) else {
                return false;
            };
            self.take(flow, itinerary, rate);
        }
        true
    }

    /// The cheapest known itinerary of a released flow, with each cost multiplied by `noise`.
    pub fn cheapest(
        &mut self,
        flow: FlowId,
        rate: Rate,
        mut noise: impl FnMut() -> f64,
    ) -> Option<(Arc<Itinerary>, f64)> {
        let mut best = None;
        let mut least = f64::INFINITY;
        for itinerary in &self.known[flow] {
            self.steps += STEPS_PER_HOP * itinerary.route.len() as u64;
            let Some(rate) = rate(flow, itinerary.length) else {
                continue;
            };
            let cost = self.congestion.cost(&itinerary.footprint, rate) * noise();
            if cost < least {
                least = cost;
                best = Some((itinerary, rate));
            }
        }
        best.map(|(itinerary, rate)| (itinerary.clone(), rate))
    }

    /// Looks for another itinerary of a released flow, with random weights on its length and its
    /// losses, and a little noise on each link.
    pub fn explore(&mut self, flow: FlowId, rate: Rate, rng: &mut Rng) -> Option<Arc<Itinerary>> {
        let congestion = &self.congestion;
        let prices = self.taken[flow]
            .0
            .route
            .iter()
            .map(|&link| congestion.price(link));
        let least = prices.clone().fold(f64::MAX, f64::min);
        let most = prices.fold(0.0, f64::max);
        // Both weights are drawn between the lowest and highest price on the present route.
        let between = |share: f64| least * libm::pow(most / least, share);
        let for_length = between(rng.f64()) * rng.f64().powi(3) * 2.0;
        let for_budget = (between(rng.f64()) + for_length) * (0.3 + 3.0 * rng.f64().powi(2));
        let salt = rng.u32(..) | 1;
        let amplitude = rng.f64() * NOISE;
        let price = |link: LinkId| {
            // A hash, so that a link has the same noise each time that the search meets it.
            let scrambled = (link.index() as u32 + 1)
                .wrapping_mul(salt)
                .wrapping_mul(0x9e37_79b9)
                >> 24;
            congestion.price(link)
                + for_length
                + (least + for_length) * amplitude * f64::from(scrambled) / 256.0
        };
        self.finder.steps = 0;
        let found = Itinerary::find(self.problem, flow, &mut self.finder, price, for_budget);
        self.steps += STEPS_PER_LINK * self.finder.steps + 200;
        self.learn(flow, Arc::new(found?), rate)
    }

    /// Remembers an itinerary that serves, and forgets the dearest if there are too many.
    fn learn(
        &mut self,
        flow: FlowId,
        itinerary: Arc<Itinerary>,
        rate: Rate,
    ) -> Option<Arc<Itinerary>> {
        rate(flow, itinerary.length)?;
        let known = &mut self.known[flow];
        if known.contains(&itinerary) {
            return Some(itinerary);
        }
        if known.len() == MOST_KNOWN {
            let cost = |index: usize| {
                self.congestion.worth(&known[index].footprint)
                    * rate(flow, known[index].length).unwrap_or(f64::MAX)
            };
            let dearest =
                (1..known.len()).max_by(|&one, &other| cost(one).total_cmp(&cost(other)))?;
            known.swap_remove(dearest);
        }
        let place = if itinerary.length < known[0].length {
            0
        } else {
            known.len()
        };
        known.insert(place, itinerary.clone());
        Some(itinerary)
    }
}
