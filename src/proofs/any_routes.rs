//! Proofs under slices that hold for every route that the file allows.

use super::exhaustive::{self, Orders};
use super::{Argument, ProofKind, deadlines, fixed_routes};
use crate::model::demand::activations_for_burst;
use crate::model::text::{count, percent};
use crate::model::{Flow, FlowId, LinkId, Network, Place, Rational, Resources, Stop};
use crate::routing::limit::Traffic;
use crate::routing::{Forced, PathFinder, least_hops};

const MOST_PROOFS: usize = 5;
/// For the search for prices.
const QUICK_STEPS: u64 = 1_500_000;
const THOROUGH_STEPS: u64 = 20_000_000;

/// A flow that fails alone on every route, an overload of links that their flows cannot avoid, or
/// an overloaded cut. `resources` covers the routes in force.
pub fn quick(network: &Network, resources: &Resources, stop: &Stop) -> Vec<Argument> {
    // What fails on every route fails on those in force, which are far quicker to try.
    if fixed_routes::quick(network, resources).is_empty() {
        return Vec::new();
    }
    let mut finder = PathFinder::new(network);
    let alone = network
        .flow_ids()
        .take_while(|_| !stop.is_due())
        .filter_map(|flow| fails_alone(network, flow, &mut finder));
    let mut proofs: Vec<Argument> = alone.take(MOST_PROOFS).collect();
    if !proofs.is_empty() || stop.is_due() {
        return proofs;
    }
    let forced = Forced::of(network);
    let of_stretches = fixed_routes::quick(&forced.stretches, &Resources::new(&forced.stretches));
    proofs = for_whole_network(&forced, of_stretches);
    if proofs.is_empty() && forced.leaves_a_choice {
        proofs.extend(overloaded_cut(network, QUICK_STEPS, stop));
    }
    proofs
}

/// The slower proofs against the links that cannot be avoided, or a cut that takes longer to find.
pub fn thorough(network: &Network, stop: &Stop) -> Vec<Argument> {
    let forced = Forced::of(network);
    let resources = Resources::new(&forced.stretches);
    let mut of_stretches = fixed_routes::thorough(&forced.stretches, &resources, stop);
    if of_stretches.is_empty()
        && let Orders::Refuted(proof) = exhaustive::run(&forced.stretches, &resources, stop)
    {
        of_stretches.push(proof.argument);
    }
    let mut proofs = for_whole_network(&forced, of_stretches);
    if proofs.is_empty() && forced.leaves_a_choice {
        proofs.extend(overloaded_cut(network, THOROUGH_STEPS, stop));
    }
    proofs
}

/// Leaves out the proofs that speak of a stretch's deadline, which is not its flow's.
fn for_whole_network(forced: &Forced, of_stretches: Vec<Argument>) -> Vec<Argument> {
    let mut proofs = Vec::new();
    for found in of_stretches {
        if !matches!(
            found.kind,
            ProofKind::DeadlineTooShort | ProofKind::BurstTooLarge
        ) {
            let place = forced.in_whole_network(&found.place);
            proofs.push(Argument::new(found.kind, found.message, place));
        }
    }
    proofs
}

fn overloaded_cut(network: &Network, steps: u64, stop: &Stop) -> Option<Argument> {
    let mut rates = Vec::new();
    for (flow, hops) in network.flows.iter().zip(least_hops(network)) {
        rates.push(flow.least_service_rate_over(hops));
    }
    let cut = Traffic::of_slices(network, &rates).cut_over(&Rational::ONE, steps, stop)?;
    let need = format!("at least {} of the slots", percent(&cut.need));
    Some(Argument::new(
        ProofKind::CutOverloaded,
        cut.describe(network, &need),
        cut.place(),
    ))
}

/// Costs the flow's route in force or, if it fails there, a few shortest paths.
fn fails_alone(network: &Network, id: FlowId, finder: &mut PathFinder) -> Option<Argument> {
    let flow = &network.flows[id];
    let is_hasty = deadlines::slots_short(network, id) > 0;
    let place = Place {
        flows: vec![id],
        ..Place::default()
    };
    if !network.is_free_to_route(flow) {
        return is_hasty.then(|| deadlines::too_short(network, id));
    }
    let carries = |link: LinkId| {
        let capacity = network.usable_capacity(link);
        capacity.is_positive() && capacity >= flow.source.rate
    };
    if !is_hasty && flow.route.iter().all(|&link| carries(link)) {
        return None;
    }
    let Some(hops) = hops_over(flow, finder, carries) else {
        let message = format!(
            "every route of flow {} has a link that cannot carry its {} packets a slot, even with \
             all slots",
            flow.name,
            flow.source.rate.rounded()
        );
        return Some(Argument::new(ProofKind::LinkOverloaded, message, place));
    };

    let in_words = |slots| network.units.slots_in_words(slots);
    let opening = format!(
        "flow {} has a deadline of {}",
        flow.name,
        in_words(flow.deadline)
    );
    // Theorem 2 rises with the hops. A cable on a longer route may take its interference away.
    let mut least = hops;
    if !network.has_cables() {
        least += network.interference.reach_on_line(hops as usize) as u64;
    }
    if least > flow.deadline {
        let message = format!(
            "{opening}, but every route that carries its rate has {} or more, and takes at least \
             {} under {}, even with no other traffic",
            count(hops, "hop"),
            in_words(least),
            network.interference
        );
        return Some(Argument::new(ProofKind::DeadlineTooShort, message, place));
    }
    if passes_its_burst(network, flow, hops, finder) {
        return None;
    }
    let message = format!(
        "{opening}, but {} packets may come at once, and every route has a link that passes them \
         too slowly",
        flow.source.at_once().rounded()
    );
    Some(Argument::new(ProofKind::BurstTooLarge, message, place))
}

/// A route of `hops` or more leaves each link `deadline − hops + 1` activations. Without the links
/// that need more, the shortest route may be longer, which leaves fewer still.
fn passes_its_burst(
    network: &Network,
    flow: &Flow,
    mut hops: u64,
    finder: &mut PathFinder,
) -> bool {
    loop {
        let is_fast_enough = |link: LinkId| {
            activations_for_burst(flow, &network.usable_capacity(link)) + hops - 1 <= flow.deadline
        };
        match hops_over(flow, finder, is_fast_enough) {
            Some(more) if more > hops => hops = more,
            found => return found.is_some(),
        }
    }
}

/// The fewest hops between the flow's ends over links that are open.
fn hops_over(
    flow: &Flow,
    finder: &mut PathFinder,
    is_open: impl Fn(LinkId) -> bool,
) -> Option<u64> {
    let cost = |link| if is_open(link) { Some(1) } else { None };
    let (hops, _) = finder.cheapest(flow.ends, cost)?;
    Some(hops)
}
