//! Planning from the last plan: keep its routes where they serve, and otherwise move few of them.

use super::candidate::Candidate;
use super::lessons::{learn_from, links_of};
use crate::model::{Conflicts, FlowId, Network, Place, Routing, SavedPlan};
use crate::planner::auto::{self, SHORT_SEARCH};
use crate::planner::{Control, Options, search};
use crate::queues::{Guaranteed, Violated, allows_route};
use crate::routing::{Aim, Balancer};

/// Choices of routes that get a search, before a fresh plan is sought.
const SEARCHES: usize = 5;
/// While proofs rule the routes out, flows move one at a time so often, and then ever more at once.
const SINGLE_MOVES: usize = 12;
const MOST_TURNS: usize = 40;
/// The part of the effort that mending gets once a route has moved for want of a plan.
const LATER_MENDING: f64 = 0.25;

/// Why some routes have no plan yet.
enum Setback {
    RuledOut(Vec<Place>),
    Missed(Option<Violated>),
}

/// `None` if no plan near the last one was found.
pub fn run(
    network: &Network,
    before: &SavedPlan,
    options: &Options,
    control: &Control,
) -> Option<Guaranteed> {
    let stop = &control.stop;
    let (kept, unrouted) = on_saved_routes(network, before);
    let mut setback = None;
    if unrouted.is_empty() {
        match attempt(&kept, before, options, control) {
            Ok(plan) => return Some(plan),
            Err(found) => setback = Some(found),
        }
    }
    let conflicts = Conflicts::among_enabled(network);
    let mut balancer = Balancer::new(&kept, &conflicts, Aim::Deadlines, options.seed);
    balancer.reroute(&unrouted, 0.0, stop);

    let mut options = options.clone();
    let mut searches = 0;
    for turn in 0..MOST_TURNS {
        if let Some(setback) = setback {
            let at_once = match setback {
                Setback::RuledOut(_) => 1 << (turn.saturating_sub(SINGLE_MOVES) / 2),
                Setback::Missed(_) => {
                    searches += 1;
                    options.effort *= if searches == 1 { LATER_MENDING } else { 1.0 };
                    1 << (searches - 1)
                }
            };
            if searches == SEARCHES || stop.is_due() {
                return None;
            }
            move_flows(&mut balancer, &setback, at_once, control)?;
        }
        match attempt(&balancer.routed(), before, &options, control) {
            Ok(plan) => return Some(plan),
            Err(found) => setback = Some(found),
        }
    }
    None
}

/// The network with each free flow on its saved route, and the free flows that have none any more.
fn on_saved_routes(network: &Network, before: &SavedPlan) -> (Network, Vec<FlowId>) {
    let mut saved = before.paths_in(network);
    let mut routes = network.routes();
    let mut unrouted = Vec::new();
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        if !network.is_free_to_route(flow) {
            continue;
        }
        match saved[id].take() {
            Some(path) if allows_route(network, id, path.route()) => {
                routes[id].clone_from(path.route())
            }
            _ => unrouted.push(id),
        }
    }
    (network.with_routes(&routes), unrouted)
}

/// Mends the last schedule for these routes or, failing that, searches briefly for a new one.
fn attempt(
    routed: &Network,
    before: &SavedPlan,
    options: &Options,
    control: &Control,
) -> Result<Guaranteed, Setback> {
    let candidate = Candidate::of(routed).map_err(Setback::RuledOut)?;
    if let Some(plan) = auto::resume::run(&candidate.network, before, options, control) {
        return Ok(plan.with_routing(Routing::Planned));
    }
    let steps = search::budget(routed, options.effort) / SHORT_SEARCH;
    let result = candidate.search(None, options.seed, steps, control).result;
    result.map_err(|miss| Setback::Missed(miss.map(|miss| miss.violated)))
}

/// Moves up to `count` of the flows near the trouble, those that gain most. `None` if none would.
fn move_flows(
    balancer: &mut Balancer,
    setback: &Setback,
    count: usize,
    control: &Control,
) -> Option<()> {
    /// A flow that gains nothing may do so once the trouble weighs more.
    const REVIEWS: usize = 4;
    let mut suspects: Vec<FlowId> = Vec::new();
    match setback {
        Setback::RuledOut(places) => suspects.extend(places.iter().flat_map(|place| &place.flows)),
        Setback::Missed(miss) => {
            let breaches = miss.as_ref()?.breaches.iter();
            let places: Vec<Place> = breaches.map(|breach| breach.place.clone()).collect();
            suspects = balancer.flows_near(&places);
        }
    }
    suspects.sort_unstable();
    suspects.dedup();
    for _ in 0..REVIEWS {
        match setback {
            Setback::RuledOut(places) => balancer.relieve(&links_of(places)),
            Setback::Missed(miss) => learn_from(balancer, miss.as_ref()?),
        }
        balancer.review();
        let mut movers = balancer.by_gain(&suspects, &control.stop);
        if !movers.is_empty() {
            movers.truncate(count);
            balancer.reroute(&movers, 0.0, &control.stop);
            return Some(());
        }
    }
    None
}
