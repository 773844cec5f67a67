//! The provers, and what each takes for granted.

use super::proof::Argument;
use super::{Assumptions, Proof, any_routes, cells, fixed_routes};
use crate::model::{Network, Resources, Service, Stop};

struct Prover {
    assumptions: Assumptions,
    quick: fn(&Network, &Resources) -> Vec<Argument>,
    thorough: fn(&Network, &Resources, &Stop) -> Vec<Argument>,
}

/// The first whose assumptions hold is the one that runs: one that assumes more can prove more.
const PROVERS: [Prover; 4] = [
    Prover {
        assumptions: Assumptions::on_fixed_routes(Service::Slices),
        quick: fixed_routes::quick,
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
        quick: |network, _| cells::quick(network),
        thorough: |network, _, stop| cells::thorough(network, stop),
    }
}

/// The proofs that take about linear time, worst first. `resources` covers the links in use.
pub fn quick(network: &Network, resources: &Resources) -> Vec<Proof> {
    run(network, |prover| (prover.quick)(network, resources))
}

/// The proofs that take a search, bounded in work. It is for networks against which [`quick`] has
/// nothing.
pub fn thorough(network: &Network, resources: &Resources, stop: &Stop) -> Vec<Proof> {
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
