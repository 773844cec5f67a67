//! Planning from the last plan: keep its schedule if it still serves, and otherwise change little
//! of it.

use crate::model::{Network, PlannedPath, Resources, SavedPlan, Stop};
use crate::planner::search::{self, Problem};
use crate::planner::sizing::{self, Fixed};
use crate::planner::{Control, Options};
use crate::queues::{Guaranteed, Proposal, Slices, channels_near, verify_until};

/// The part of the budget that goes to mending, before a fresh plan is sought.
const MENDING: u64 = 6;

/// What the last plan gave each flow that still has the same route.
struct EarlierSlices {
    /// Empty for the other flows.
    all: Slices,
    /// Only those that were sized for the flow's present source and deadline.
    current: Fixed,
}

/// `None` if no plan near the last one was found.
pub fn run(
    network: &Network,
    before: &SavedPlan,
    options: &Options,
    control: &Control,
) -> Option<Guaranteed> {
    let stop = &control.stop;
    let (schedule, _) = before.schedule_in(network);
    let channels = channels_near(network, &schedule, before);
    let earlier = earlier_slices(network, before);
    let unchanged = Proposal::new(network, schedule, earlier.all, Some(channels))
        .repeated_to(network.frame.shortest());
    if !network
        .frame
        .lengths()
        .contains(&unchanged.schedule.frame())
    {
        return None;
    }
    // Whoever only mends knows that this rarely serves, and the search keeps a schedule that does.
    if !options.mend_only
        && let Some(plan) = resized(network, &unchanged, earlier.current.clone(), stop)
    {
        return Some(plan);
    }

    // Links that have lost their flows keep their slots until another needs them.
    let mut links = network.used_links();
    links.extend(before.links_in(network).into_iter().flatten());
    links.sort_unstable();
    links.dedup();
    let resources = Resources::among(network, links);
    let problem = Problem::new(network, &resources, stop);
    let steps = search::budget(network, options.effort) / MENDING;
    let mended = search::replan(&problem, &unchanged, options.seed, steps, stop)?;
    resized(network, &mended, earlier.current, stop)
        .or_else(|| sizing::tightened(network, mended, stop))
}

fn earlier_slices(network: &Network, before: &SavedPlan) -> EarlierSlices {
    let by_name = before.flows_by_name();
    let mut earlier = EarlierSlices {
        all: vec![Vec::new(); network.flows.len()],
        current: vec![None; network.flows.len()],
    };
    for (id, flow) in network.flow_ids().zip(&network.flows) {
        let Some(&index) = by_name.get(flow.name.as_str()) else {
            continue;
        };
        let saved = &before.flows[index];
        let PlannedPath::Slices { route, widths } = &saved.path else {
            continue;
        };
        if *route != network.route_names(&flow.route) || widths.len() != flow.route.len() {
            continue;
        }
        earlier.all[id].clone_from(widths);
        if let Some((source, deadline)) = &saved.sized_for
            && *source == flow.source
            && *deadline == flow.deadline
        {
            earlier.current[id] = Some(widths.clone());
        }
    }
    earlier
}

/// The proposal's schedule with the `kept` slices where they serve, and the least for the other
/// flows.
fn resized(
    network: &Network,
    proposal: &Proposal,
    mut kept: Fixed,
    stop: &Stop,
) -> Option<Guaranteed> {
    let activations = proposal.schedule.activations(network.links.len());
    let judge = |kept: Fixed| {
        let sizing = sizing::least(network, &activations, kept, None, stop);
        verify_until(network, proposal.with_slices(sizing.slices), stop)
    };
    let breaches = match judge(kept.clone())? {
        Ok(plan) => return Some(plan),
        Err(violated) => violated.breaches,
    };
    // A flow that fails with its old slices may do with new ones.
    let mut any_released = false;
    for &flow in breaches.iter().flat_map(|breach| &breach.place.flows) {
        any_released |= kept[flow].is_some();
        kept[flow] = None;
    }
    if !any_released {
        return None;
    }
    judge(kept)?.ok()
}
