//! How long the search may go on.

use crate::model::Network;

/// Says whether to give up now.
pub type Halt<'a> = &'a (dyn Fn() -> bool + Sync);

/// Steps between looks at the stop switch: well under a millisecond.
pub const STEPS_PER_LOOK: u64 = 50_000;

/// About a second on a network of 150 nodes.
const STEPS: f64 = 300e6;
/// A network with fewer hops in all gets fewer steps.
const SMALL: f64 = 60.0;
/// One with more gets more, by the square root of its size.
const LARGE: f64 = 2000.0;

/// The steps of a full search for a first plan.
pub fn budget(network: &Network, effort: f64) -> u64 {
    let hops = network.hop_count() as f64;
    let for_size = if hops < SMALL {
        0.1 + 0.9 * hops / SMALL
    } else {
        (hops / LARGE).sqrt().max(1.0)
    };
    (STEPS * for_size * effort) as u64
}
