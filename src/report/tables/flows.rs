//! The table of flows.

use super::{Column, Context};
use crate::model::text::{printable, rounded};
use crate::model::{FlowId, Network, PlannedPath, Rational, Service, Trips};
use crate::planner::ptss::Guarantee;
use crate::queues::Plan;
use crate::report::{self, cells, packets, traffic};

#[derive(Default)]
pub struct FlowRow {
    pub name: String,
    /// `None` if it is switched off or cut off.
    pub id: Option<FlowId>,
    pub is_cut_off: bool,
    /// Short, and printable.
    pub route: String,
    pub rate: f64,
    pub deadline: u64,
    /// `None` without a plan, or if a queue grows for ever.
    pub delay: Option<u64>,
    /// The delay is only a safe upper bound.
    pub delay_is_bound: bool,
    pub is_late_as_packets: bool,
    /// Its slices, summed over its hops, in a plan of slices.
    pub width: Option<f64>,
    /// In a plan of cells.
    pub trips: Option<TripFigures>,
    /// What the paper promises, in a plan of PTSS.
    pub promise: Option<Guarantee>,
}

pub struct TripFigures {
    /// For each hop.
    pub tries: Vec<u32>,
    /// In a frame.
    pub cells: usize,
    /// The share that arrives, and that in words. `None` if the trips are out of shape.
    pub delivered: Option<(f64, String)>,
    is_unreliable: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FlowColumn {
    Name,
    Traffic,
    Offset,
    Delay,
    DelayAsPackets,
    /// Theorem 6's.
    DelayBound,
    Deadline,
    Margin,
    Slices,
    /// (41), summed over the hops.
    ExcessWidth,
    Arrives,
    Required,
    Trips,
    Tries,
    Cells,
    Buffers,
    Route,
}

impl FlowRow {
    pub fn new(network: &Network, plan: Option<&Plan>, id: FlowId) -> Self {
        let flow = &network.flows[id];
        let mut row = Self {
            name: flow.name.clone(),
            id: Some(id),
            route: printable(&network.route_names(&flow.route).join("›")).into_owned(),
            rate: flow.source.rate.to_f64(),
            deadline: flow.deadline,
            ..Self::default()
        };
        let Some(plan) = plan else {
            return row;
        };
        row.delay = plan.worst_delay(id);
        row.delay_is_bound = plan.delay_is_bound(id);
        match plan.path(id) {
            PlannedPath::Slices { widths, .. } => {
                row.width = Some(widths.iter().map(Rational::to_f64).sum());
            }
            PlannedPath::Trips { trips, .. } => row.trips = Some(TripFigures::new(plan, id, trips)),
        }
        row
    }

    /// For a flow that is cut off or switched off.
    pub fn absent(name: &str, is_cut_off: bool) -> Self {
        Self {
            name: name.into(),
            is_cut_off,
            ..Self::default()
        }
    }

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

    /// The tries of each hop and the share that arrives with them, if it has trips in good shape.
    pub fn tries_and_share(&self) -> Option<(&[u32], &str)> {
        let trips = self.trips.as_ref()?;
        Some((&trips.tries, &trips.delivered.as_ref()?.1))
    }

    pub fn is_unreliable(&self) -> bool {
        self.trips.as_ref().is_some_and(|trips| trips.is_unreliable)
    }
}

impl TripFigures {
    fn new(plan: &Plan, flow: FlowId, trips: &Trips) -> Self {
        let network = plan.network();
        let required = network.required_reliability(&network.flows[flow]);
        let share = plan.reliability(flow);
        Self {
            tries: trips.tries(),
            cells: trips.cell_count(),
            is_unreliable: share.as_ref().is_some_and(|share| share < required),
            delivered: share.map(|share| (share.to_f64(), cells::delivered(plan, flow))),
        }
    }
}

impl Column for FlowColumn {
    type Row = FlowRow;

    fn heading(self, context: Context) -> &'static str {
        let has_cells = context.network.service == Service::Cells;
        match self {
            Self::Name => "flow",
            Self::Traffic if has_cells => "traffic",
            Self::Traffic => traffic::heading(context.network),
            Self::Offset => "offset",
            Self::Delay => "delay",
            Self::DelayAsPackets => "as packets",
            Self::DelayBound => "Theorem 6",
            Self::Deadline => "deadline",
            Self::Margin => "margin",
            Self::Slices => context.wording.pick("slices", "widths"),
            Self::ExcessWidth => "excess (41)",
            Self::Arrives => "arrives",
            Self::Required => context.wording.pick("required", "needs"),
            Self::Trips => "trips",
            Self::Tries => "tries",
            Self::Cells => "cells",
            Self::Buffers if has_cells => "buffer",
            Self::Buffers => "buffers",
            Self::Route => "route",
        }
    }

    fn text(self, context: Context, row: &FlowRow) -> String {
        let figure = row.id.and_then(|id| self.figure(context, row, id));
        figure.unwrap_or_default()
    }
}

impl FlowColumn {
    fn figure(self, context: Context, row: &FlowRow, id: FlowId) -> Option<String> {
        let Context {
            network,
            plan,
            wording,
        } = context;
        let units = &network.units;
        let flow = &network.flows[id];
        Some(match self {
            Self::Name => row.name.clone(),
            Self::Traffic => {
                let words = wording.pick::<fn(_, _) -> _>(traffic::in_words, traffic::in_short);
                words(units, &flow.source)
            }
            Self::Offset => {
                let slot = plan?.trips(id)?.offset?;
                wording.pick(format!("slot {slot}"), units.show_slots(slot))
            }
            Self::Delay => delay(context, row),
            Self::DelayAsPackets => packets::delay(plan?, id)?,
            Self::DelayBound => units.show_slots(row.promise.as_ref()?.delay_bound),
            Self::Deadline => units.show_slots(flow.deadline),
            Self::Margin => {
                let margin = row.margin()?;
                let sign = if margin < 0 { "-" } else { "" };
                format!("{sign}{}", units.show_slots(margin.unsigned_abs()))
            }
            Self::Slices => {
                let show = wording.pick::<fn(_) -> _>(Rational::rounded, in_three_digits);
                let widths: Vec<String> = plan?.path(id).widths()?.iter().map(show).collect();
                widths.join(" ")
            }
            Self::ExcessWidth => {
                let excess: Rational = row.promise.as_ref()?.excess_widths.iter().sum();
                excess.rounded()
            }
            Self::Arrives => match row.tries_and_share() {
                Some((_, share)) => share.into(),
                None => wording.pick("-", "").into(),
            },
            Self::Required => cells::required(network, id),
            Self::Trips => plan?.trips(id)?.trips.len().to_string(),
            Self::Tries => {
                let tries = row.trips.as_ref()?.tries.iter();
                tries.map(u32::to_string).collect::<Vec<_>>().join(" ")
            }
            Self::Cells => row.trips.as_ref()?.cells.to_string(),
            Self::Buffers => report::plan::buffers(plan?, id),
            Self::Route => {
                let in_full = network.route_names(&flow.route).join(" > ");
                wording.pick(in_full, row.route.clone())
            }
        })
    }
}

fn delay(context: Context, row: &FlowRow) -> String {
    let wording = context.wording;
    match row.delay {
        Some(slots) => {
            let shown = context.network.units.show_slots(slots);
            format!("{}{shown}", wording.at_most(row.delay_is_bound))
        }
        None if context.plan.is_none() => "-".into(),
        // Trips that are out of shape have no delay either, and the breach says which it is.
        None if row.trips.is_some() => wording.pick("-", "never").into(),
        None => wording.pick("for ever", "never").into(),
    }
}

/// Whole packets are never rounded away. The journey has a further digit.
fn in_three_digits(width: &Rational) -> String {
    let width = width.to_f64();
    if width >= 100.0 {
        return rounded(width.round());
    }
    rounded(format!("{width:.2e}").parse().unwrap_or(width))
}
