//! The provers, and what each takes for granted.

use super::proof::Argument;
use super::{Assumptions, Proof, any_routes, cells, fixed_routes, frames};
use crate::model::{Network, Resources, Service, Stop};

struct Prover {
    assumptions: Assumptions,
    quick: fn(&Network, &Resources, &Stop) -> Vec<Argument>,
    thorough: fn(&Network, &Resources, &Stop) -> Vec<Argument>,
}

/// The first whose assumptions hold is the one that runs: one that assumes more can prove more.
const PROVERS: [Prover; 4] = [
    Prover {
        assumptions: Assumptions::on_fixed_routes(Service::Slices),
        quick: |network, resources, _| fixed_routes::quick(network, resources),
        thorough: fixed_routes::thorough,
    },
    Prover {
        assumptions: Assumptions::on_any_routes(Service::Slices),
        quick: any_routes::quick,
        thorough: |network, _, stop| any_routes::thorough(network, stop),
    },
    of_cells(Assumptions::on_fixed_routes(Service::Cells)),
    of_cells(Assumptions::on_any_routes(Service::Cells)),
];

/// These arguments read each flow's route where it is fixed, and try all routes where it is not.
const fn of_cells(assumptions: Assumptions) -> Prover {
    Prover {
        assumptions,
        quick: |network, _, _| cells::quick(network),
        thorough: |network, _, stop| cells::thorough(network, stop),
    }
}

/// The proofs that take about linear time, worst first. `resources` covers the links in use.
pub fn quick(network: &Network, resources: &Resources) -> Vec<Proof> {
    quick_until(network, resources, &Stop::default())
}

/// As [`quick`]. Those that look for each flow's paths may be missed once the time is up.
pub fn quick_until(network: &Network, resources: &Resources, stop: &Stop) -> Vec<Proof> {
    run(network, |prover| {
        let mut arguments = (prover.quick)(network, resources, stop);
        if arguments.is_empty() {
            arguments.extend(frames::all_reserved(network));
        }
        arguments
    })
}

/// The proofs that take a search, bounded in work. It is for networks against which [`quick`] has
/// nothing.
pub fn thorough(network: &Network, resources: &Resources, stop: &Stop) -> Vec<Proof> {
    if stop.is_due() {
        return Vec::new();
    }
    run(network, |prover| {
        (prover.thorough)(network, resources, stop)
    })
}

fn run(network: &Network, argue: impl Fn(&Prover) -> Vec<Argument>) -> Vec<Proof> {
    for prover in &PROVERS {
        if prover.assumptions.hold_for(network) {
            return prover.assumptions.prove(network, || argue(prover));
        }
    }
    Vec::new()
}
