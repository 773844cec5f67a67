//! The rows of the tables of flows and links.

use super::cells::FlowCells;
use super::listing::Row;
use crate::model::text::printable;
use crate::model::{FlowId, Gaps, Hop, LinkId, Network, Rational, Service};
use crate::queues::Plan;

/// Puts a flow without a delay before all that have one.
const BELOW_ANY_MARGIN: f64 = 1e15;

#[derive(Default)]
pub struct FlowRow {
    pub name: String,
    /// `None` if it is switched off or cut off.
    pub id: Option<FlowId>,
    pub is_cut_off: bool,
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
    /// A failure has taken it or one of its ends, so it is not enabled either.
    pub is_down: bool,
    pub wired: bool,
    pub hops: Vec<Hop>,
    pub gaps: Option<Gaps>,
    /// The longest gap that its flows allow.
    pub allowed_gap: Option<u64>,
    /// The share of the slots in which it is active.
    pub share: f64,
    /// The share of the slots that it needs: for its flows' rates, or for its cells.
    pub load: f64,
    /// The share of the capacity that slices take, or without a plan that rates do.
    pub fullness: f64,
    pub best_effort: f64,
    pub pdr: f64,
}

pub fn flow_row(network: &Network, plan: Option<&Plan>, id: FlowId) -> FlowRow {
    let flow = &network.flows[id];
    FlowRow {
        name: flow.name.clone(),
        id: Some(id),
        is_cut_off: false,
        route: printable(&network.route_names(&flow.route).join("›")).into_owned(),
        rate: flow.source.rate.to_f64(),
        deadline: flow.deadline,
        delay: plan.and_then(|plan| plan.worst_delay(id)),
        delay_is_bound: plan.is_some_and(|plan| plan.delay_is_bound(id)),
        is_late_as_packets: false,
        width: plan.map_or(0.0, |plan| {
            plan.path(id)
                .widths()
                .into_iter()
                .flatten()
                .map(Rational::to_f64)
                .sum()
        }),
        cells: plan
            .map(|plan| FlowCells::new(plan, id))
            .unwrap_or_default(),
    }
}

/// The flows that are cut off, and then those that are switched off.
pub fn absent_flows(network: &Network) -> Vec<FlowRow> {
    let mut rows = Vec::new();
    for name in network.outage.iter().flat_map(|outage| &outage.cut_off) {
        rows.push(FlowRow {
            name: name.clone(),
            is_cut_off: true,
            ..FlowRow::default()
        });
    }
    for name in &network.disabled_flows {
        rows.push(FlowRow {
            name: name.clone(),
            ..FlowRow::default()
        });
    }
    rows
}

pub fn link_rows(network: &Network, plan: Option<&Plan>) -> Vec<LinkRow> {
    let allowed = network.allowed_gaps();
    let mut rows = Vec::with_capacity(network.links.len());
    for (id, hops) in network.link_ids().zip(network.hops_by_link()) {
        let capacity = network.links[id].capacity.to_f64();
        let rate_of = |hop: &Hop| network.flows[hop.flow].source.rate.to_f64();
        let rates: f64 = hops.iter().map(rate_of).sum();
        let taken = plan.map_or(rates, |plan| plan.reserved(id).to_f64());
        let share = plan.map_or(0.0, |plan| {
            plan.activations().of(id).len() as f64 / plan.frame() as f64
        });
        let has_cells = plan.is_some() && network.service == Service::Cells;
        let ends = network.end_names(id);
        let mut failures = network.outage.iter().flat_map(|outage| &outage.failures);
        rows.push(LinkRow {
            id,
            name: printable(&ends.join("›")).into_owned(),
            enabled: network.links[id].enabled,
            is_down: failures.any(|failure| failure.takes_down(ends)),
            wired: network.links[id].wired,
            gaps: plan.and_then(|plan| plan.activations().gaps(id)),
            allowed_gap: allowed[id],
            share,
            load: if has_cells { share } else { rates / capacity },
            fullness: taken / capacity,
            best_effort: (capacity - taken).max(0.0) * share,
            pdr: network.links[id].pdr.to_f64(),
            hops,
        });
    }
    rows
}

impl FlowRow {
    /// For one that has no id.
    pub fn why_absent(&self) -> String {
        let name = printable(&self.name);
        if self.is_cut_off {
            format!("{name} is cut off: no path is left.")
        } else {
            format!("{name} is switched off.")
        }
    }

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
        self.id.is_none() && !self.is_cut_off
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
            _ if self.is_down => "down",
            (false, true) => "",
            (false, false) => "off",
            (true, true) => "cable",
            (true, false) => "cable off",
        }
    }

    fn is_idle(&self) -> bool {
        self.hops.is_empty() && !self.is_down
    }

    fn rank(&self, sort: &str) -> Option<f64> {
        match sort {
            "use" | "cells" if self.is_down => Some(f64::NEG_INFINITY),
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
