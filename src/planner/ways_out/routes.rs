//! The way out by other routes.

use crate::model::{Network, Routing};
use crate::planner::probe::Prober;
use crate::planner::{Relief, Verdict, WayOut};

/// This way gives nothing up and takes a single probe, which may therefore be so many times as long
/// as the others. It is longer after a proof, where no time has gone into a search.
const AFTER_A_SEARCH: u64 = 8;
const AFTER_A_PROOF: u64 = 30;

/// Lets the planner choose the route of each flow that the file gives none.
pub fn plan(network: &Network, verdict: &Verdict, prober: &Prober) -> Option<WayOut> {
    if network.routing == Routing::Planned {
        return None;
    }
    let relief = Relief::PlanRoutes;
    let free = relief.applied_to(network);
    if !free.has_free_routes() {
        return None;
    }
    let length = match verdict {
        Verdict::Impossible(_) => AFTER_A_PROOF,
        _ => AFTER_A_SEARCH,
    };
    let patient = Prober {
        steps: prober.steps.saturating_mul(length),
        searches_left: 1.into(),
        ..*prober
    };
    let plan = patient.plan(&free).ok()?;
    Some(WayOut { relief, plan })
}
