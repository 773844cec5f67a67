//! Reading a guaranteed plan.

use super::{Bounds, Number};
use crate::model::{FlowId, PlannedPath, Trips};
use crate::planner;
use crate::queues::Guaranteed;
use crate::report::routes::Choice;

/// A schedule, with slices or trips, that passed the exact check. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(super) plan: Guaranteed,
    pub(super) method: &'static str,
}

/// How one flow fares under a [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FlowPlan {
    /// As in the file.
    pub name: String,
    /// The names of its nodes, from source to destination.
    pub route: Vec<String>,
    /// In slots.
    pub deadline: u64,
    /// The worst delay over all that its source may do, in slots. It is the true one, unless
    /// `worst_delay_is_bound`.
    pub worst_delay: u64,
    /// The exact check would take too long, so `worst_delay` is a safe upper bound. This is rare,
    /// and never so for a fluid.
    pub worst_delay_is_bound: bool,
    /// For each hop, the packets that it may send whenever that link is active. Empty under cells.
    pub slices: Vec<Number>,
    /// For each hop, the greatest queue in packets, which the sender must have room for.
    pub buffers: Vec<Number>,
    /// The buffers are enough, but less may do.
    pub buffers_are_bounds: bool,
    /// For a fluid in a network with a packet size, its worst delay as whole, evenly spaced
    /// packets. The guarantee does not cover those: if this passes the deadline, give it a period.
    pub packet_delay: Option<u64>,
    /// `packet_delay` is a safe upper bound.
    pub packet_delay_is_bound: bool,
    /// Under cells, for each trip and each hop, the slots of its tries. A trip starts within the
    /// frame, and its later slots count on past the frame's end. Empty under slices.
    pub trips: Vec<Vec<Vec<u64>>>,
    /// Under cells, the tries of each hop, which all trips share. Empty under slices.
    pub tries: Vec<u32>,
    /// The slot of its first batch, from a frame's start, if the flow has an offset.
    pub offset: Option<u64>,
    /// Under cells, the share of its packets that arrive if tries fail independently.
    pub reliability: Option<Number>,
}

impl Plan {
    /// For each slot of the frame, the sender and receiver of each active link.
    pub fn schedule(&self) -> Vec<Vec<[&str; 2]>> {
        self.plan.network().schedule_names(self.plan.schedule())
    }

    /// A channel, counted from 0, for each link of [`Plan::schedule`]. A cable takes none, and has
    /// 0 here: [`Plan::radio_channels`] tells it apart.
    pub fn channels(&self) -> &[Vec<u32>] {
        &self.plan.channels().0
    }

    /// As [`Plan::channels`], with `None` for a cable.
    pub fn radio_channels(&self) -> Vec<Vec<Option<u32>>> {
        self.plan.radio_channels()
    }

    /// The enabled flows, in the order of the file.
    pub fn flows(&self) -> Vec<FlowPlan> {
        let ids = self.plan.network().flow_ids();
        ids.map(|id| self.flow(id)).collect()
    }

    fn flow(&self, id: FlowId) -> FlowPlan {
        let plan = &self.plan;
        let flow = &plan.network().flows[id];
        let route = plan.network().route_names(plan.path(id).route());
        let buffers = plan.buffers(id);
        let greatest_queues = buffers.map_or(&[][..], |buffers| &buffers.by_hop);
        let packet_delay = plan.packet_delay(id);
        let (widths, trips) = match plan.path(id) {
            PlannedPath::Slices { widths, .. } => (&widths[..], Trips::default()),
            PlannedPath::Trips { trips, .. } => (&[][..], trips.clone()),
        };
        FlowPlan {
            name: flow.name.clone(),
            route: route.into_iter().map(String::from).collect(),
            deadline: flow.deadline,
            worst_delay: plan.worst_delay(id).unwrap_or(flow.deadline),
            worst_delay_is_bound: plan.delay_is_bound(id),
            slices: widths.iter().map(Number::of).collect(),
            buffers: greatest_queues.iter().map(Number::of).collect(),
            buffers_are_bounds: buffers.is_some_and(|buffers| !buffers.is_exact),
            packet_delay: packet_delay.map(|delay| delay.slots),
            packet_delay_is_bound: packet_delay.is_some_and(|delay| !delay.is_exact),
            tries: trips.tries(),
            offset: trips.offset,
            trips: trips.trips,
            reliability: plan.reliability(id).as_ref().map(Number::of),
        }
    }

    /// The flows for which the planner chose another path than they would take under
    /// [`Routing::Shortest`](crate::Routing::Shortest).
    pub fn flows_off_shortest(&self) -> Vec<&str> {
        let network = self.plan.network();
        match Choice::new(network) {
            Some(choice) => choice.names_off_shortest(network),
            None => Vec::new(),
        }
    }

    /// All slice widths added up.
    pub fn total_slice_width(&self) -> Number {
        Number::of(self.plan.total_width())
    }

    /// All of the paper's bounds, with those for this plan.
    pub fn bounds(&self) -> Bounds {
        let outcome = planner::Outcome::of_plan(&self.plan, self.method);
        Bounds::new(self.plan.network(), Some(outcome))
    }
}
