//! The one entry to all planners.

use super::ptss::{self, Packing};
use super::{Airspace, Changes, Control, Method, Options, Outcome, round_robin};
use crate::model::Network;

/// Plans the network. The same network, options and seed give the same outcome, unless the run is cut short.
pub fn solve(network: &Network, options: &Options, control: &Control) -> Outcome {
    let (airspace, stop, name) = (Airspace::new(network), &control.stop, options.method.name());
    let mut outcome = match options.method {
        Method::RoundRobin => Outcome::new(round_robin::run(network, &airspace, options.fill, stop), name),
        method => {
            let packing = if method == Method::PtssGm { Packing::Matchings } else { Packing::SuperMatchings };
            let (stages, verdict) = ptss::run(network, &airspace, packing, options.fill, stop);
            Outcome { ptss: Some(stages), ..Outcome::new(verdict, name) }
        }
    };
    let replanned = options.from.as_ref().zip(outcome.verdict.guaranteed());
    outcome.changes = replanned.map(|(before, plan)| Changes::between(before, network, plan.schedule()));
    outcome.cut_short = stop.cut_short();
    outcome
}
