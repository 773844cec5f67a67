//! Whole periods near the real-valued optimum.

use std::collections::BinaryHeap;

use super::prices::Prices;
use super::program::Program;
use crate::model::{LinkId, Stop};

/// Rounds down, mends any flow that is still over, and spends the slack where it saves most for its
/// price. The periods then meet (42).
///
/// After the rounding, periods move a slot at a time, which takes few moves at good prices.
pub fn round(program: &mut Program, prices: &Prices, stop: &Stop) {
    for link in program.links.clone() {
        program.set(link, prices.real_periods[link] as u64);
    }
    meet_deadlines(program);
    spend_slack(program, prices, stop);
}

/// Shortens the longest period of each late flow, until it is on time. Periods of 1 would be.
fn meet_deadlines(program: &mut Program) {
    for (id, flow) in program.network.flows.iter().enumerate() {
        while program.slack[id] < 0
            && let Some(&link) = flow.route.iter().max_by_key(|&&link| program.periods[link])
        {
            program.shorten(link);
        }
    }
}

fn spend_slack(program: &mut Program, prices: &Prices, stop: &Stop) {
    let ranked = |program: &Program, link: LinkId| {
        let gain_for_price = program.gain(link) / prices.of_link[link];
        // Positive floats order as their bits do.
        (gain_for_price.to_bits(), link)
    };
    let mut queue: BinaryHeap<_> = program
        .links
        .iter()
        .map(|&link| ranked(program, link))
        .collect();
    while let Some((_, link)) = queue.pop()
        && !stop.is_due()
    {
        if program.can_lengthen(link) {
            program.lengthen(link);
            queue.push(ranked(program, link));
        }
    }
}

/// Shortens one period wherever that lets others on its flows' routes grow by more, until none does
/// or the steps run out. The periods must meet (42), and still do afterwards.
pub fn exchange(program: &mut Program, stop: &Stop) {
    program.steps = 0;
    let links = program.links.clone();
    let mut improved = true;
    while improved {
        improved = false;
        for &link in &links {
            if program.is_out_of_steps() || stop.is_due() {
                return;
            }
            if program.periods[link] > 1 && try_shortening(program, link) {
                improved = true;
            }
        }
    }
}

/// Shortens this period and lengthens those that then can be. Returns whether that lowered the
/// total, and undoes it if not.
fn try_shortening(program: &mut Program, link: LinkId) -> bool {
    let others = links_held_back_by(program, link);
    program.shorten(link);
    let mut saved = -program.gain(link);
    let mut lengthened = Vec::new();
    for other in others {
        if program.can_lengthen(other) {
            saved += program.gain(other);
            program.lengthen(other);
            lengthened.push(other);
        }
    }
    if saved > f64::EPSILON {
        return true;
    }
    for other in lengthened {
        program.shorten(other);
    }
    program.lengthen(link);
    false
}

/// The other links of this link's flows that have no slack, shortest period first.
fn links_held_back_by(program: &Program, link: LinkId) -> Vec<LinkId> {
    let mut others = Vec::new();
    for hop in &program.hops[link] {
        if program.slack[hop.flow] == 0 {
            others.extend_from_slice(&program.network.flows[hop.flow].route);
        }
    }
    others.retain(|&other| other != link);
    others.sort_by_key(|&other| (program.periods[other], other));
    others.dedup();
    others
}
