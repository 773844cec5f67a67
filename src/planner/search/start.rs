//! A first timetable for a frame length: how often each link is active, spread evenly, then every
//! slot filled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::Halt;
use super::problem::Problem;
use super::timetable::Timetable;
use crate::bounds::width::Sharing;
use crate::model::LinkId;

/// Starting slots that are compared for each link.
const OFFSETS: usize = 8;

/// By link: whole activations near the sharing's, as many as the cliques hold, and at least what
/// each link needs.
pub fn counts(problem: &Problem, sharing: &Sharing, frame: usize) -> Vec<usize> {
    let conflicts = problem.airspace.conflicts();
    let (mut counts, mut room) = (
        vec![0; problem.loads.len()],
        vec![frame as i64; conflicts.clique_ids().len()],
    );
    let mut grow = |counts: &mut [usize], link: LinkId, to: usize, must: bool| {
        let (cliques, more) = (
            conflicts.cliques_of(link),
            to.saturating_sub(counts[link]) as i64,
        );
        let grows = must || cliques.iter().all(|&clique| room[clique] >= more);
        if grows {
            cliques.iter().for_each(|&clique| room[clique] -= more);
            counts[link] += more as usize;
        }
        grows
    };
    let links = || {
        problem
            .links()
            .iter()
            .copied()
            .filter(|&link| problem.loads[link] > 0.0)
    };
    links().for_each(|link| {
        _ = grow(
            &mut counts,
            link,
            problem.need(link, frame).min(frame),
            true,
        )
    });
    links().for_each(|link| _ = grow(&mut counts, link, problem.need_in_time(link, frame), false));
    // A head start saves most of the steps below.
    links().for_each(|link| {
        _ = grow(
            &mut counts,
            link,
            ((sharing.share(link) * frame as f64 * 0.7) as usize).saturating_sub(1),
            false,
        )
    });

    // Positive floats order as their bits do.
    let gain = |link: LinkId, count: usize| {
        (sharing.pressures[link] / sharing.price(link) / (count * (count + 1)) as f64).to_bits()
    };
    let mut queue: BinaryHeap<_> = links()
        .map(|link| (gain(link, counts[link]), link))
        .collect();
    while let Some((_, link)) = queue.pop() {
        let next = counts[link] + 1;
        if grow(&mut counts, link, next, false) {
            queue.push((gain(link, next), link));
        }
    }
    counts
}

/// Places the activations, those of the most contested links first.
pub fn spread<'a>(
    problem: &Problem<'a>,
    sharing: &Sharing,
    frame: usize,
    rng: &mut Rng,
    halt: Halt,
) -> Timetable<'a> {
    let counts = counts(problem, sharing, frame);
    let mut timetable = Timetable::new(problem.airspace, counts.len(), frame);
    let mut links: Vec<LinkId> = problem
        .links()
        .iter()
        .copied()
        .filter(|&link| counts[link] > 0)
        .collect();
    rng.shuffle(&mut links);
    // Links whose slots cost about the same go in the order of their counts, as a frequent link is
    // harder to keep even.
    links.sort_by_cached_key(|&link| {
        Reverse((
            sharing.price(link).to_bits() >> (f64::MANTISSA_DIGITS - 3),
            counts[link],
        ))
    });

    let mut free = Vec::new();
    for links in links.chunks(64).take_while(|_| !halt()) {
        for &link in links {
            free.clear();
            free.extend((0..frame).filter(|&slot| timetable.free_channel(link, slot).is_some()));
            for slot in evenly(&free, counts[link], frame, rng) {
                timetable.add(link, slot, timetable.free_channel(link, slot).unwrap_or(0));
            }
        }
        timetable.keep();
    }
    for &link in links.iter().take_while(|_| !halt()) {
        for slot in 0..frame {
            if let Some(channel) = timetable.free_channel(link, slot) {
                timetable.add(link, slot, channel);
            }
        }
        timetable.keep();
    }
    timetable
}

/// Up to `count` of the `free` slots, with gaps as equal as they allow.
fn evenly(free: &[usize], count: usize, frame: usize, rng: &mut Rng) -> Vec<usize> {
    if count >= free.len() {
        return free.to_vec();
    }
    let from = |first: usize| {
        // Free slots by their distance after the first.
        let after = |index: usize| if first + index < free.len() { free[first + index] } else { free[first + index - free.len()] + frame } - free[first];
        let (mut index, mut chosen, mut unevenness) = (0, vec![free[first]], 0);
        for turn in 1..count {
            let (previous, ideal) = (after(index), turn * frame);
            index += 1;
            let is_nearer = |index: usize| {
                (after(index + 1) * count).abs_diff(ideal) <= (after(index) * count).abs_diff(ideal)
            };
            while index + count - turn < free.len() && is_nearer(index) {
                index += 1;
            }
            unevenness += (after(index) - previous).pow(2);
            chosen.push((free[first] + after(index)) % frame);
        }
        (unevenness + (frame - after(index)).pow(2), chosen)
    };
    let tries = if count == 1 {
        1
    } else {
        OFFSETS.min(free.len())
    };
    (0..tries)
        .map(|_| from(rng.usize(..free.len())))
        .min_by_key(|&(unevenness, _)| unevenness)
        .unwrap_or_default()
        .1
}
