//! What failures have taken from a network.

use std::collections::HashSet;

use super::{Failure, Flow, SharedVec};

/// It stays with the network that is left, and so with each plan of it. That is how every output
/// knows that such a plan is not for all flows.
#[derive(Clone, Debug, PartialEq)]
pub struct Outage {
    pub failures: Vec<Failure>,
    /// The flows before anything failed.
    pub all_flows: SharedVec<Flow>,
    /// The flows that have no path left.
    pub cut_off: Vec<String>,
    /// The flows that lost their route in force, and have another path.
    pub rerouted: Vec<String>,
    /// A plan for only some of the flows is an answer, and not just a way out.
    pub is_standby: bool,
}

impl Outage {
    /// The flows that have a path, and yet are not among those `served`.
    pub fn dropped(&self, served: &[Flow]) -> Vec<&str> {
        let mut accounted: HashSet<&String> = served.iter().map(|flow| &flow.name).collect();
        accounted.extend(&self.cut_off);
        let names = self.all_flows.iter().map(|flow| &flow.name);
        let dropped = names.filter(|name| !accounted.contains(name));
        dropped.map(String::as_str).collect()
    }

    /// Some flows are cut off, and no plan without them will do.
    pub fn rules_out_a_plan(&self) -> bool {
        !self.cut_off.is_empty() && !self.is_standby
    }
}
