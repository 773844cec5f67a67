//! The placer beside brute force, which tries every choice of slots.

use std::collections::HashSet;

use fastrand::Rng;

use crate::model::testing::{interfere, random_network};
use crate::model::{FlowId, LinkId, Network, Resources, Service};
use crate::planner::cells::itinerary::Itinerary;
use crate::planner::cells::occupancy::{Occupancy, PlacedTrip};
use crate::planner::cells::placer::{Placer, Request, Ties};
use crate::planner::cells::problem::Problem;
use crate::planner::cells::spacing::Window;

/// An overlap costs as much as so many slots of waiting.
const OVERLAP: i64 = 100;

/// A trip's tries, and its slots in each link's queue, as the model defines them.
struct Held {
    tries: Vec<(LinkId, i64)>,
    queued: Vec<(LinkId, i64)>,
}

fn held(itinerary: &Itinerary, slots: &[i64], frame: i64) -> Held {
    let (mut tries, mut queued) = (Vec::new(), Vec::new());
    let mut joins = slots[0];
    for (&link, &count) in itinerary.route.iter().zip(&itinerary.tries) {
        let own = &slots[tries.len()..][..count as usize];
        tries.extend(own.iter().map(|slot| (link, slot.rem_euclid(frame))));
        queued.extend((joins..=own[own.len() - 1]).map(|slot| (link, slot.rem_euclid(frame))));
        joins = own[0] + 1;
    }
    Held { tries, queued }
}

/// Every rising list of so many slots of a window.
fn every_choice(window: Window, length: usize) -> Vec<Vec<i64>> {
    let mut choices = Vec::new();
    let width = window.latest - window.earliest + 1;
    for set in (0_u32..1 << width).filter(|set| set.count_ones() as usize == length) {
        let chosen = (0..width).filter(|slot| set >> slot & 1 == 1);
        choices.push(chosen.map(|slot| window.earliest + slot).collect());
    }
    choices
}

fn random_itinerary(problem: &Problem, rng: &mut Rng) -> Itinerary {
    let mut route = rng.choice(&problem.network.flows).unwrap().route.clone();
    route.truncate(3);
    let tries = route.iter().map(|_| rng.u32(1..=2)).collect();
    Itinerary::new(problem, route, tries)
}

/// What its overlaps cost, in slots of waiting. `None` if a radio sends in a reserved slot.
fn cost(problem: &Problem, own: &Held, others: &[Held]) -> Option<i64> {
    let network = problem.network;
    let mut overlaps = 0;
    for &(link, slot) in &own.tries {
        if !network.links[link].wired && network.reserved_slots.contains(&(slot as usize)) {
            return None;
        }
        let cliques: HashSet<_> = problem.conflicts.cliques_of(link).iter().collect();
        let tries = others.iter().flat_map(|other| &other.tries);
        for &(other, _) in tries.filter(|other| other.1 == slot) {
            let shared = problem.conflicts.cliques_of(other).iter();
            let shared = shared.filter(|clique| cliques.contains(clique)).count();
            assert_eq!(shared > 0, link == other || interfere(network, link, other));
            overlaps += shared;
        }
    }
    for stay in &own.queued {
        let queued = others.iter().flat_map(|other| &other.queued);
        overlaps += queued.filter(|&other| other == stay).count();
    }
    Some(OVERLAP * overlaps as i64)
}

/// The cost of the placer's slots and the least of any, for a random trip among random others.
fn placed_and_least(network: &Network, slack: i64, rng: &mut Rng) -> [Option<i64>; 2] {
    let resources = Resources::new(network);
    let problem = Problem::new(network, &resources);
    let frame = rng.i64(6..14);
    let mut occupancy = Occupancy::new(&problem, frame as usize);
    let mut others = Vec::new();
    for _ in 0..rng.usize(..5) {
        let itinerary = random_itinerary(&problem, rng);
        let mut slots = vec![rng.i64(0..frame)];
        while slots.len() < itinerary.length {
            slots.push(slots[slots.len() - 1] + rng.i64(1..=3));
        }
        occupancy.occupy(PlacedTrip {
            flow: FlowId::new(0),
            itinerary: &itinerary,
            slots: &slots,
        });
        others.push(held(&itinerary, &slots, frame));
    }

    let itinerary = random_itinerary(&problem, rng);
    let length = itinerary.length as i64;
    let earliest = rng.i64(-frame..frame);
    let window = Window {
        earliest,
        latest: earliest + rng.i64(3..11),
        longest: length + slack,
    };
    let shifts = &[0, frame / 2][..rng.usize(1..=2)];
    let cost_of = |slots: &Vec<i64>| {
        let span = slots[slots.len() - 1] - slots[0] + 1;
        let mut total = span - length;
        for shift in shifts {
            let copy: Vec<i64> = slots.iter().map(|slot| slot + shift).collect();
            total += cost(&problem, &held(&itinerary, &copy, frame), &others)?;
        }
        (span <= window.longest).then_some(total)
    };
    let request = Request {
        itinerary: &itinerary,
        window,
        shifts,
        ties: Ties::Earliest,
    };
    let choices = every_choice(window, itinerary.length);
    let placed = Placer::default().cheapest(&mut occupancy, &request, rng);
    assert!(placed.iter().all(|slots| choices.contains(slots)));
    [
        placed.map(|slots| cost_of(&slots).unwrap()),
        choices.iter().filter_map(cost_of).min(),
    ]
}

fn site(rng: &mut Rng) -> Network {
    let mut network = random_network(rng);
    network.service = Service::Cells;
    network.reserved_slots = (0..6).filter(|_| rng.u8(..6) == 0).collect();
    network
}

#[test]
fn a_trip_that_may_wait_gets_the_cheapest_slots() {
    let mut with_overlaps = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let [placed, least] = placed_and_least(&site(rng), 20, rng);
        assert_eq!(placed, least, "seed {seed}");
        with_overlaps += usize::from(least >= Some(OVERLAP));
    }
    assert!(with_overlaps > 40, "{with_overlaps}");
}

#[test]
fn a_trip_that_must_be_short_gets_free_slots_if_there_are_any() {
    let mut free = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let [placed, least] = placed_and_least(&site(rng), rng.i64(0..3), rng);
        if least.is_some_and(|least| least < OVERLAP) {
            assert_eq!(placed, least, "seed {seed}");
            free += 1;
        }
    }
    assert!(free > 100, "{free}");
}
