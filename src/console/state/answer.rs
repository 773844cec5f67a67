//! One method's result for one network, with the rows of its tables. It is made on the worker, so
//! that drawing is cheap.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use super::census::Census;
use super::nodes::{self, NodeRow};
use crate::model::{FlowId, Network, Reason, SavedPlan, Service};
use crate::planner::{Outcome, Verdict};
use crate::queues::Plan;
use crate::report;
use crate::report::tables::{Context, FlowRow, LinkRow, NodeLoad, Wording, busiest_first};

/// Where a plan comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Default,
    Ptss,
    /// The file's `schedule`.
    Own,
    Exact,
}

impl Origin {
    pub const ALL: [Self; 4] = [Self::Default, Self::Ptss, Self::Own, Self::Exact];

    pub fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Ptss => "PTSS",
            Self::Own => "own schedule",
            Self::Exact => "exact",
        }
    }
}

pub struct MethodAnswer {
    /// The run that gave it.
    pub run: u64,
    /// Counts the networks that the text has been. It is set as the answer is accepted.
    pub edition: u64,
    /// With the routes of the plan, if there is one.
    pub network: Arc<Network>,
    routes_hash: u64,
    /// In words, if there is a plan and the file leaves routes to the planner.
    pub chosen_routes: Option<String>,
    pub outcome: Outcome,
    pub reasons: Vec<Reason>,
    /// Otherwise the run goes on, for a better plan or for ways out.
    pub is_final: bool,
    /// The run started from an earlier plan.
    pub is_carried_over: bool,
    pub took: Duration,
    pub saved: Option<Arc<SavedPlan>>,
    /// The flows of the network by their ids, and then those that are cut off or switched off.
    pub flows: Vec<FlowRow>,
    /// By their ids.
    pub links: Vec<LinkRow>,
    /// By their ids.
    pub nodes: Vec<NodeRow>,
    /// The fluids that the plan would not serve as whole packets. A nearest miss has none.
    pub late_as_packets: Vec<FlowId>,
    /// The nodes that have cells, the busiest first. `None` under slices, and without a plan.
    pub radios: Option<Vec<NodeLoad>>,
    flows_by_name: HashMap<String, usize>,
}

impl MethodAnswer {
    pub fn new(run: u64, outcome: Outcome, is_final: bool, took: Duration) -> Self {
        let plan = plan_of(&outcome.verdict);
        let network = Arc::new(routed(&outcome.network, plan));
        let radios = plan
            .filter(|_| network.service == Service::Cells)
            .map(busiest_first);
        let choice = plan.and_then(|plan| report::routes::Choice::new(plan.network()));
        let mut routes = DefaultHasher::new();
        for flow in &network.flows {
            flow.route.hash(&mut routes);
        }
        let mut flows: Vec<FlowRow> = network
            .flow_ids()
            .map(|id| FlowRow::new(&network, plan, id))
            .collect();
        let late_as_packets = outcome
            .verdict
            .plan()
            .map(Plan::late_as_packets)
            .unwrap_or_default();
        for &flow in &late_as_packets {
            flows[flow].is_late_as_packets = true;
        }
        for name in network.outage.iter().flat_map(|outage| &outage.cut_off) {
            flows.push(FlowRow::absent(name, true));
        }
        for name in &network.disabled_flows {
            flows.push(FlowRow::absent(name, false));
        }
        let mut flows_by_name = HashMap::with_capacity(flows.len());
        for (index, flow) in flows.iter().enumerate() {
            flows_by_name.insert(flow.name.clone(), index);
        }
        let mut links = Vec::with_capacity(network.links.len());
        for (id, hops) in network.link_ids().zip(network.hops_by_link()) {
            links.push(LinkRow::new(&network, plan, id, hops));
        }
        Self {
            saved: plan.map(|plan| Arc::new(plan.saved())),
            nodes: nodes::rows(&network, &links),
            links,
            routes_hash: routes.finish(),
            chosen_routes: choice.map(|choice| choice.in_words(&network)),
            late_as_packets,
            radios,
            flows_by_name,
            flows,
            reasons: report::reasons(&outcome),
            run,
            edition: 0,
            network,
            outcome,
            is_final,
            is_carried_over: false,
            took,
        }
    }

    /// The plan to look at: guaranteed, violated, or the nearest miss.
    pub fn plan(&self) -> Option<&Plan> {
        plan_of(&self.outcome.verdict)
    }

    /// For the text of its tables.
    pub fn context(&self) -> Context<'_> {
        Context {
            network: &self.network,
            plan: self.plan(),
            wording: Wording::Short,
        }
    }

    /// Stands for the network with its routes, which may differ between answers of one edition.
    pub fn routed_edition(&self) -> u64 {
        self.routes_hash.wrapping_add(self.edition)
    }

    /// In a frame.
    pub fn cell_count(&self) -> usize {
        self.radios.iter().flatten().map(|node| node.sending).sum()
    }

    /// What the default planner makes least: the total slice width, or the cells a slot.
    pub fn cost(&self) -> Option<f64> {
        let plan = self.outcome.verdict.guaranteed()?;
        if self.is_of_cells() {
            return Some(plan.airtime().to_f64());
        }
        Some(plan.total_width().to_f64())
    }

    pub fn is_of_cells(&self) -> bool {
        self.network.service == Service::Cells
    }

    pub fn is_guaranteed(&self) -> bool {
        self.outcome.verdict.guaranteed().is_some()
    }

    /// `3/4 flows`, `frame 8`, and `slices 12` or `cells 6`. `None` without a plan.
    pub fn main_figures(&self) -> Option<[String; 3]> {
        let plan = self.plan()?;
        let flows = Census::of(&self.network).all;
        let total = match self.network.service {
            Service::Slices => format!("slices {}", plan.total_width().rounded()),
            Service::Cells => format!("cells {}", self.cell_count()),
        };
        let in_time = format!("{}/{flows} flows", self.flows_in_time());
        Some([in_time, format!("frame {}", plan.frame()), total])
    }

    /// `2 late as packets`, if any fluid would be.
    pub fn late_as_packets_in_words(&self) -> Option<String> {
        let late = self.late_as_packets.len();
        (late > 0).then(|| format!("{late} late as packets"))
    }

    /// The verdict in a sentence.
    pub fn verdict(&self) -> String {
        self.outcome.verdict.name().replace('-', " ")
    }

    pub fn flow_named(&self, name: &str) -> Option<&FlowRow> {
        self.flows.get(*self.flows_by_name.get(name)?)
    }

    /// Those that meet their deadline and, under cells, their reliability.
    pub fn flows_in_time(&self) -> usize {
        self.flows
            .iter()
            .filter(|flow| flow.margin().is_some_and(|margin| margin >= 0))
            .filter(|flow| !flow.is_unreliable())
            .count()
    }
}

fn plan_of(verdict: &Verdict) -> Option<&Plan> {
    match verdict {
        Verdict::NotFound { nearest, .. } => nearest.as_ref().map(|nearest| &*nearest.plan),
        other => other.plan(),
    }
}

/// An outcome has the routes of its plan, but not those of a nearest miss.
fn routed(network: &Network, plan: Option<&Plan>) -> Network {
    let mut routed = network.clone();
    let planned = plan.iter().flat_map(|plan| &plan.network().flows);
    for (id, flow) in network.flow_ids().zip(planned) {
        if flow.route != network.flows[id].route {
            routed.flows[id].reroute(flow.route.clone());
        }
    }
    routed
}
