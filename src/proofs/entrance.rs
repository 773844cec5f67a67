//! The provers that a network's service and routing allow. No other runs.

use super::{Proof, any_routes, cells, fixed_routes};
use crate::model::{Network, Resources, Service, Stop};

/// The proofs that take about linear time, worst first. `resources` covers the links in use.
pub fn quick(network: &Network, resources: &Resources) -> Vec<Proof> {
    match network.service {
        Service::Cells => cells::quick(network),
        Service::Slices if network.has_free_routes() => any_routes::quick(network, resources),
        Service::Slices => fixed_routes::quick(network, resources),
    }
}

/// The proofs that take a search, bounded in work. It is for networks against which [`quick`] has
/// nothing.
pub fn thorough(network: &Network, resources: &Resources, stop: &Stop) -> Vec<Proof> {
    match network.service {
        Service::Cells => cells::thorough(network, stop),
        Service::Slices if network.has_free_routes() => any_routes::thorough(network, stop),
        Service::Slices => fixed_routes::thorough(network, resources, stop),
    }
}
