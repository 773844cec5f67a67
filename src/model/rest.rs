//! The network that failures leave.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{Failure, Flow, Network, Outage, Router, Schedule, Service};

impl Network {
    /// The rest of the network, with an [`Outage`] that says what it lost.
    ///
    /// The failed links are switched off, so their ends are still neighbours. A flow that crossed
    /// one takes a shortest path that is left, even if the file gives its route. With no path it
    /// is cut off, and is no flow of the rest. The file's own schedule loses what is void. A
    /// failure that names nothing in the network takes nothing out.
    pub fn after(&self, failures: &[Failure]) -> Self {
        let mut rest = self.clone();
        for link in self.link_ids() {
            let ends = self.end_names(link);
            if failures.iter().any(|failure| failure.takes_down(ends)) {
                rest.links[link].enabled = false;
            }
        }
        let mut outage = match &self.outage {
            Some(earlier) => Outage::clone(earlier),
            None => Outage {
                failures: Vec::new(),
                all_flows: self.flows.clone(),
                cut_off: Vec::new(),
                rerouted: Vec::new(),
                is_standby: false,
            },
        };
        for failure in failures {
            if !outage.failures.contains(failure) {
                outage.failures.push(failure.clone());
            }
        }
        rest.flows = rest.flows_with_a_path(&mut outage).into();
        rest.schedule = self.schedule.as_ref().map(|own| rest.what_is_left_of(own));
        rest.outage = Some(Arc::new(outage));
        rest
    }

    /// The same rest, for which a plan may leave flows out.
    pub fn on_standby(mut self) -> Self {
        if let Some(outage) = &mut self.outage {
            Arc::make_mut(outage).is_standby = true;
        }
        self
    }

    /// With the flows that are cut off back in their places, on their broken routes. It is what a
    /// proof and a report speak of, and no planner may be given it.
    pub fn with_cut_off_flows(&self) -> Self {
        let mut whole = self.clone();
        let Some(outage) = &self.outage else {
            return whole;
        };
        let cut_off: HashSet<&String> = outage.cut_off.iter().collect();
        let left: HashMap<&String, &Flow> =
            self.flows.iter().map(|flow| (&flow.name, flow)).collect();
        let mut flows = Vec::new();
        for flow in &outage.all_flows {
            if cut_off.contains(&flow.name) {
                flows.push(flow.clone());
            } else if let Some(&flow) = left.get(&flow.name) {
                flows.push(flow.clone());
            }
        }
        whole.flows = flows.into();
        whole
    }

    /// The flows that failures moved off a route that the file gives, or that `routing: shortest`
    /// does.
    pub fn flows_off_fixed_routes(&self) -> Vec<&str> {
        let Some(outage) = &self.outage else {
            return Vec::new();
        };
        let rerouted: HashSet<&String> = outage.rerouted.iter().collect();
        let served: HashSet<&String> = self.flows.iter().map(|flow| &flow.name).collect();
        let mut names = Vec::new();
        for flow in &outage.all_flows {
            let has_moved = rerouted.contains(&flow.name) && served.contains(&flow.name);
            if has_moved && !self.is_free_to_route(flow) {
                names.push(flow.name.as_str());
            }
        }
        names
    }

    /// Each flow on a route of enabled links, if it has one. Notes the changes in `outage`.
    fn flows_with_a_path(&self, outage: &mut Outage) -> Vec<Flow> {
        let mut router = Router::new(self);
        let mut flows = Vec::with_capacity(self.flows.len());
        let mut rerouted: HashSet<String> = outage.rerouted.drain(..).collect();
        for flow in &self.flows {
            let mut flow = flow.clone();
            if flow.route.iter().any(|&link| !self.links[link].enabled) {
                let [from, to] = flow.ends;
                let Some(detour) = router.shortest_path(from, to) else {
                    outage.cut_off.push(flow.name);
                    continue;
                };
                flow.reroute(detour);
                flow.route_is_given = false;
                rerouted.insert(flow.name.clone());
            }
            if rerouted.contains(&flow.name) {
                outage.rerouted.push(flow.name.clone());
            }
            flows.push(flow);
        }
        flows
    }

    fn what_is_left_of(&self, schedule: &Schedule) -> Schedule {
        if self.service == Service::Cells {
            return self.cells_of_own_trips(schedule.frame());
        }
        let mut slots = schedule.slots().to_vec();
        for links in &mut slots {
            links.retain(|&link| self.links[link].enabled);
        }
        Schedule::new(slots)
    }
}
