//! What is known of a network's headroom.

use crate::model::{FlowId, Network, Rational, limits};

/// Significant digits of a scale with a plan. A limit has one more.
pub const DIGITS: i32 = 3;
/// One probe's part of the search's budget.
pub const PROBE: u64 = 8;

#[derive(Clone, Debug)]
pub struct Headroom {
    /// The one flow that is scaled, or else all.
    pub flow: Option<FlowId>,
    /// The greatest scale of the rates.
    pub rate: Reach,
    /// The least scale of the deadlines, which then round down.
    pub deadline: Reach,
    /// Only under cells.
    pub reliability: Option<Reliability>,
    pub cut_short: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Reach {
    /// The furthest scale with a verified plan, if one was found.
    pub found: Option<Rational>,
    /// Proved: no scale beyond this has a plan. `None` if it is proved that no scale at all has
    /// one, or if there are no flows.
    pub limit: Option<Rational>,
}

/// One reliability for all the flows that are changed.
#[derive(Clone, Debug, Default)]
pub struct Reliability {
    /// The highest with a verified plan, if one was found.
    pub found: Option<Rational>,
    /// Proved: neither this nor any higher has a plan. `None` if none was refuted.
    pub refuted: Option<Rational>,
}

pub fn scaled_deadline(network: &Network, flow: FlowId, scale: &Rational) -> u64 {
    let scaled = Rational::from(network.flows[flow].deadline) * scale;
    scaled.floor_u64().clamp(1, limits::DEADLINE)
}

/// Deadlines round down, so what is refuted at one scale is refuted up to the next at which one of
/// them grows.
pub fn next_deadline_scale(
    network: &Network,
    flows: &[FlowId],
    scale: &Rational,
) -> Option<Rational> {
    let grows_at = |&flow: &FlowId| {
        let longer = scaled_deadline(network, flow, scale) + 1;
        Rational::ratio(longer, network.flows[flow].deadline)
    };
    flows.iter().map(grows_at).min()
}
