//! The way for groups too large to size together: one flow after another, within what the rest
//! leave.

use super::by_rule::{serve, spare};
use super::programme::{Programme, Solution};
use crate::model::{FlowId, Rational};
use crate::queues::Slices;

/// A second pass lets the first flows use what the later ones gave up.
const PASSES: usize = 2;

/// Narrows the `needy` flows from their `serving` widths, or else from a fair share of each link.
/// `None` if one stays late.
pub fn size(whole: &Programme, needy: &[FlowId], serving: Option<&Slices>) -> Option<Slices> {
    let network = whole.network;
    let mut slices = whole.floor.clone();
    match serving {
        Some(serving) => {
            for &flow in needy {
                slices[flow].clone_from(&serving[flow]);
            }
        }
        None => share_by_rate(whole, needy, &mut slices),
    }
    let mut programme = Programme {
        spare: spare(network, &slices),
        ..*whole
    };
    let mut all_serve = false;
    for _ in 0..PASSES {
        all_serve = true;
        for &flow in needy {
            let route = &network.flows[flow].route;
            let floor = &whole.floor[flow];
            for (hop, &link) in route.iter().enumerate() {
                programme.spare[link] += &(&slices[flow][hop] - &floor[hop]);
            }
            match programme.solve(&[flow]) {
                Solution::Least(mut widths) => slices[flow] = widths.swap_remove(0),
                _ => all_serve &= serve(network, whole.activations, flow, &slices[flow]),
            }
            for (hop, &link) in route.iter().enumerate() {
                programme.spare[link] -= &(&slices[flow][hop] - &floor[hop]);
            }
        }
    }
    all_serve.then_some(slices)
}

/// Adds each link's spare capacity to these flows' slices, by their rates.
fn share_by_rate(programme: &Programme, needy: &[FlowId], slices: &mut Slices) {
    let network = programme.network;
    let mut loads = vec![Rational::ZERO; network.links.len()];
    for &id in needy {
        let flow = &network.flows[id];
        for &link in &flow.route {
            loads[link] += &flow.least_service_rate();
        }
    }
    for &id in needy {
        let flow = &network.flows[id];
        for (width, &link) in slices[id].iter_mut().zip(&flow.route) {
            let spare = programme.spare[link].clone().max(Rational::ZERO);
            let mut share = spare * flow.least_service_rate() / &loads[link];
            if network.whole_packets {
                share = share.floor();
            }
            *width += &share;
        }
    }
}
