//! One method's result for one network, with the rows of its tables. It is made on the worker, so
//! that drawing is cheap.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Duration;

use super::cells::{Cells, FlowCells};
use super::listing::Row;
use crate::model::Reason;
use crate::model::text::printable;
use crate::model::{FlowId, Gaps, Hop, LinkId, Network, Rational, SavedPlan, Service};
use crate::planner::{Outcome, Verdict};
use crate::queues::Plan;
use crate::report;
use crate::report::cells::Owner;

/// Puts a flow without a delay before all that have one.
const BELOW_ANY_MARGIN: f64 = 1e15;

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
    pub took: Duration,
    pub saved: Option<Arc<SavedPlan>>,
    /// The enabled flows by their ids, and then the others.
    pub flows: Vec<FlowRow>,
    /// By their ids.
    pub links: Vec<LinkRow>,
    /// The fluids that the plan would not serve as whole packets. A nearest miss has none.
    pub late_as_packets: Vec<FlowId>,
    /// `None` under slices, and without a plan.
    pub cells: Option<Cells>,
    flows_by_name: HashMap<String, usize>,
}

#[derive(Default)]
pub struct FlowRow {
    pub name: String,
    /// `None` if it is switched off.
    pub id: Option<FlowId>,
    pub route: String,
    pub rate: f64,
    pub deadline: u64,
    /// `None` without a plan, or if a queue grows for ever.
    pub delay: Option<u64>,
    /// The delay is only a safe upper bound.
    pub delay_is_bound: bool,
    pub is_late_as_packets: bool,
    /// Summed over its hops.
    pub width: f64,
    pub cells: FlowCells,
}

pub struct LinkRow {
    pub id: LinkId,
    pub name: String,
    pub enabled: bool,
    pub wired: bool,
    pub hops: Vec<Hop>,
    pub gaps: Option<Gaps>,
    /// The longest gap that its flows allow.
    pub allowed_gap: Option<u64>,
    pub share: f64,
    /// The share of the capacity that slices take, or without a plan that rates do.
    pub fullness: f64,
    pub best_effort: f64,
    pub pdr: f64,
}

impl MethodAnswer {
    pub fn new(run: u64, outcome: Outcome, is_final: bool, took: Duration) -> Self {
        let plan = plan_of(&outcome.verdict);
        let network = Arc::new(routed(&outcome.network, plan));
        let cells = plan
            .filter(|_| network.service == Service::Cells)
            .map(Cells::new);
        let choice = plan.and_then(|plan| report::routes::Choice::new(plan.network()));
        let mut routes = DefaultHasher::new();
        for flow in &network.flows {
            flow.route.hash(&mut routes);
        }
        let mut flows: Vec<FlowRow> = network
            .flow_ids()
            .map(|id| flow_row(&network, plan, id))
            .collect();
        let late_as_packets = outcome
            .verdict
            .plan()
            .map(Plan::late_as_packets)
            .unwrap_or_default();
        for &flow in &late_as_packets {
            flows[flow].is_late_as_packets = true;
        }
        for name in &network.disabled_flows {
            flows.push(FlowRow {
                name: name.clone(),
                ..FlowRow::default()
            });
        }
        let mut flows_by_name = HashMap::with_capacity(flows.len());
        for (index, flow) in flows.iter().enumerate() {
            flows_by_name.insert(flow.name.clone(), index);
        }
        Self {
            saved: plan.map(|plan| Arc::new(plan.saved())),
            links: link_rows(&network, plan),
            routes_hash: routes.finish(),
            chosen_routes: choice.map(|choice| choice.in_words(&network)),
            late_as_packets,
            cells,
            flows_by_name,
            flows,
            reasons: report::reasons(&outcome),
            run,
            edition: 0,
            network,
            outcome,
            is_final,
            took,
        }
    }

    /// The plan to look at: guaranteed, violated, or the nearest miss.
    pub fn plan(&self) -> Option<&Plan> {
        plan_of(&self.outcome.verdict)
    }

    /// Stands for the network with its routes, which may differ between answers of one edition.
    pub fn routed_edition(&self) -> u64 {
        self.routes_hash.wrapping_add(self.edition)
    }

    /// In a frame.
    pub fn cell_count(&self) -> usize {
        self.cells.as_ref().map_or(0, |cells| cells.total)
    }

    /// Of the link's cell in this slot of the frame.
    pub fn owner(&self, slot: usize, link: LinkId) -> Option<Owner> {
        self.cells.as_ref()?.owners.of(slot, link)
    }

    pub fn is_of_cells(&self) -> bool {
        self.network.service == Service::Cells
    }

    pub fn is_guaranteed(&self) -> bool {
        self.outcome.verdict.guaranteed().is_some()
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
            .filter(|flow| !flow.cells.is_unreliable)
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

fn flow_row(network: &Network, plan: Option<&Plan>, id: FlowId) -> FlowRow {
    let flow = &network.flows[id];
    FlowRow {
        name: flow.name.clone(),
        id: Some(id),
        route: printable(&network.route_names(&flow.route).join("›")).into_owned(),
        rate: flow.source.rate.to_f64(),
        deadline: flow.deadline,
        delay: plan.and_then(|plan| plan.worst_delay(id)),
        delay_is_bound: plan.is_some_and(|plan| plan.delay_is_bound(id)),
        is_late_as_packets: false,
        width: plan.map_or(0.0, |plan| {
            plan.slices(id).iter().map(Rational::to_f64).sum()
        }),
        cells: plan
            .map(|plan| FlowCells::new(plan, id))
            .unwrap_or_default(),
    }
}

fn link_rows(network: &Network, plan: Option<&Plan>) -> Vec<LinkRow> {
    let allowed = network.allowed_gaps();
    let mut rows = Vec::with_capacity(network.links.len());
    for (id, hops) in network.link_ids().zip(network.hops_by_link()) {
        let capacity = network.links[id].capacity.to_f64();
        let taken = match plan {
            Some(plan) => plan.reserved(id).to_f64(),
            None => hops
                .iter()
                .map(|hop| network.flows[hop.flow].source.rate.to_f64())
                .sum(),
        };
        let share = plan.map_or(0.0, |plan| {
            plan.activations().of(id).len() as f64 / plan.frame() as f64
        });
        rows.push(LinkRow {
            id,
            name: printable(&network.end_names(id).join("›")).into_owned(),
            enabled: network.links[id].enabled,
            wired: network.links[id].wired,
            gaps: plan.and_then(|plan| plan.activations().gaps(id)),
            allowed_gap: allowed[id],
            share,
            fullness: taken / capacity,
            best_effort: (capacity - taken).max(0.0) * share,
            pdr: network.links[id].pdr.to_f64(),
            hops,
        });
    }
    rows
}

impl FlowRow {
    pub fn margin(&self) -> Option<i64> {
        Some(self.deadline as i64 - self.delay? as i64)
    }
}

impl Row for FlowRow {
    fn sorts(service: Service) -> &'static [&'static str] {
        match service {
            Service::Slices => &["margin", "name", "rate", "deadline", "delay", "width"],
            Service::Cells => &[
                "margin",
                "name",
                "rate",
                "deadline",
                "delay",
                "reliability",
                "cells",
            ],
        }
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn words(&self) -> &str {
        &self.route
    }

    fn is_idle(&self) -> bool {
        self.id.is_none()
    }

    fn rank(&self, sort: &str) -> Option<f64> {
        match sort {
            "margin" => match self.margin() {
                Some(margin) => Some(margin as f64),
                // Without a delay, the shortest deadline is the tightest.
                None => Some(self.deadline as f64 - BELOW_ANY_MARGIN),
            },
            "rate" => Some(-self.rate),
            "deadline" => Some(self.deadline as f64),
            "delay" => Some(-self.delay.map_or(f64::INFINITY, |delay| delay as f64)),
            "width" => Some(-self.width),
            "reliability" => Some(self.cells.reliability),
            "cells" => Some(-(self.cells.cells as f64)),
            _ => None,
        }
    }
}

impl Row for LinkRow {
    fn sorts(service: Service) -> &'static [&'static str] {
        match service {
            Service::Slices => &["use", "name", "greatest gap", "share", "best effort"],
            Service::Cells => &["cells", "name", "greatest gap", "pdr"],
        }
    }

    fn name(&self) -> &str {
        &self.name
    }

    fn words(&self) -> &str {
        match (self.wired, self.enabled) {
            (false, true) => "",
            (false, false) => "off",
            (true, true) => "cable",
            (true, false) => "cable off",
        }
    }

    fn is_idle(&self) -> bool {
        self.hops.is_empty()
    }

    fn rank(&self, sort: &str) -> Option<f64> {
        match sort {
            "use" => Some(-self.fullness),
            "greatest gap" => match &self.gaps {
                Some(gaps) => Some(-(gaps.greatest as f64)),
                None => Some(f64::NEG_INFINITY),
            },
            "share" | "cells" => Some(-self.share),
            "pdr" => Some(self.pdr),
            "best effort" => Some(self.best_effort),
            _ => None,
        }
    }
}
