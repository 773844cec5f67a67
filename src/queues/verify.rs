//! The one verifier. It uses no floating point, and nothing in it can overflow.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::{Breach, BreachKind, Plan, Proposal, air, cells, routes, slices};
use crate::model::text::count;
use crate::model::{Activations, Network, Routing, Schedule, Service, Stop};

/// A plan that passed the exact check, with the network that it passed for. Only [`verify`] can
/// make one. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Guaranteed(Arc<Plan>);

/// A plan that failed the exact check, with each breach.
#[derive(Clone, Debug)]
pub struct Violated {
    pub plan: Arc<Plan>,
    pub breaches: Vec<Breach>,
}

impl Deref for Guaranteed {
    type Target = Plan;

    fn deref(&self) -> &Plan {
        &self.0
    }
}

impl Guaranteed {
    /// The same plan, of a network that differs only in who chooses routes. No check reads that.
    pub fn with_routing(self, routing: Routing) -> Self {
        Self(with_routing(self.0, routing))
    }
}

impl Violated {
    /// As [`Guaranteed::with_routing`].
    pub fn with_routing(self, routing: Routing) -> Self {
        Self {
            plan: with_routing(self.plan, routing),
            breaches: self.breaches,
        }
    }
}

fn with_routing(mut plan: Arc<Plan>, routing: Routing) -> Arc<Plan> {
    if plan.network.routing != routing {
        Arc::make_mut(&mut plan).network.routing = routing;
    }
    plan
}

/// Judges a proposal against every rule of the network: routes, frame, interference, channels,
/// deadlines, and capacity or reliability.
pub fn verify(network: &Network, proposal: Proposal) -> Result<Guaranteed, Violated> {
    judge(network, proposal, &Stop::default())
}

/// As [`verify`], but once the time is up a delay that takes long to find exactly is a safe bound.
/// A guarantee holds all the same. `None` if the plan fails, and that may be only by such a bound,
/// or if even the bounds take too long.
pub fn verify_until(
    network: &Network,
    proposal: Proposal,
    stop: &Stop,
) -> Option<Result<Guaranteed, Violated>> {
    let judged = judge(network, proposal, stop);
    if let Err(Violated { plan, .. }) = &judged
        && stop.cut_short()
        && (stop.is_overdue() || network.flow_ids().any(|flow| plan.delay_is_bound(flow)))
    {
        return None;
    }
    Some(judged)
}

fn judge(network: &Network, proposal: Proposal, stop: &Stop) -> Result<Guaranteed, Violated> {
    let Proposal {
        schedule,
        paths,
        channels,
    } = proposal;
    let mut breaches = Vec::new();
    let (network, paths) = routes::adopt(network, paths, &mut breaches);
    let mut is_routed = vec![true; network.flows.len()];
    for &flow in breaches.iter().flat_map(|breach| &breach.place.flows) {
        is_routed[flow] = false;
    }

    let activations = schedule.activations(network.links.len());
    check_frame(&network, &activations, &mut breaches);
    check_reserved_slots(&network, &schedule, &mut breaches);
    let check_service = || match network.service {
        Service::Slices => slices::check(&network, &activations, &paths, stop),
        Service::Cells => cells::check(&network, &schedule, &paths),
    };
    let ((channels, air_breaches), mut judgement) =
        rayon::join(|| air::check(&network, &schedule, channels), check_service);
    breaches.extend(air_breaches);
    // A flow without a route has its breach already.
    judgement
        .breaches
        .retain(|breach| breach.place.flows.iter().all(|&flow| is_routed[flow]));
    breaches.extend(judgement.breaches);

    let plan = Arc::new(Plan {
        total_width: judgement.reserved.iter().sum(),
        buffers: vec![OnceLock::new(); network.flows.len()],
        journeys: vec![OnceLock::new(); network.flows.len()],
        network,
        schedule,
        activations,
        channels,
        paths,
        tries: OnceLock::new(),
        delays: judgement.delays,
        reserved: judgement.reserved,
        packet_delays: OnceLock::new(),
    });
    if breaches.is_empty() {
        Ok(Guaranteed(plan))
    } else {
        Err(Violated { plan, breaches })
    }
}

fn check_reserved_slots(network: &Network, schedule: &Schedule, breaches: &mut Vec<Breach>) {
    for &slot in &network.reserved_slots {
        let Some(links) = schedule.slots().get(slot) else {
            let length = count(schedule.frame(), "slot");
            let message =
                format!("the frame has {length}, too few to hold the reserved slot {slot}");
            breaches.push(Breach::new(BreachKind::Frame, message));
            return;
        };
        for link in network.radio_links(links) {
            let message = format!(
                "slot {slot} is reserved, but uses {}",
                network.link_name(link)
            );
            breaches.push(Breach::new(BreachKind::ReservedSlot, message).at_link(link));
        }
    }
}

fn check_frame(network: &Network, activations: &Activations, breaches: &mut Vec<Breach>) {
    if !network.frame.lengths().contains(&activations.frame()) {
        let length = count(activations.frame(), "slot");
        let message = format!("the frame has {length}, but must have {}", network.frame);
        breaches.push(Breach::new(BreachKind::Frame, message));
    }
    for link in network.link_ids() {
        if !network.links[link].enabled
            && let Some(slot) = activations.of(link).first()
        {
            let name = network.link_name(link);
            let message = format!("slot {slot} uses {name}, which is switched off");
            breaches.push(Breach::new(BreachKind::MissingLink, message).at_link(link));
        }
    }
}
