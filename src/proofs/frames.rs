//! Counting under a file's `frame` or `max_frame`: a radio link is active a whole number of times
//! in each frame, and never in a reserved slot.

use super::overload::LinkSet;
use super::{Argument, ProofKind};
use crate::bounds::bottleneck::Bottleneck;
use crate::bounds::shares::{Shares, TOLERANCE};
use crate::model::text::{count, list};
use crate::model::{FrameLimit, LinkId, Network, Place, Rational};
use crate::routing::PathFinder;

/// Links counted before giving up, which only a long `max_frame` at a very large and nearly full
/// node reaches.
const MOST_COUNTED: usize = 2_000_000;

/// A proof that, at each allowed frame length, the activations of one of these sets do not fit.
///
/// Assumes that a set has no cable, and one active link at a time. Costs at most [`MOST_COUNTED`]
/// divisions, and mostly one for each link of each set.
pub fn no_length_fits(shares: &Shares, mut sets: Vec<LinkSet>) -> Option<Argument> {
    let limit = shares.network.frame;
    let reserved = &shares.network.reserved_slots;
    if limit == FrameLimit::Any {
        return no_slot_to_spare(shares, sets);
    }
    let shortest = limit
        .shortest()
        .max(reserved.last().map_or(1, |last| last + 1));
    let mut at_longest = None;
    let mut counted = 0;
    for frame in (shortest..=limit.longest()).rev() {
        let usable = (frame - reserved.len()) as u64;
        let mut overfull = None;
        for (index, set) in sets.iter().enumerate() {
            counted += set.links.len();
            if slots_needed(shares, set.links, frame) > usable {
                overfull = Some(index);
                break;
            }
        }
        // The set that did not fit this length is the likeliest not to fit the next.
        sets.swap(0, overfull?);
        if at_longest.is_none() {
            at_longest = Some(sets[0].clone());
        }
        if counted > MOST_COUNTED && frame > shortest {
            return None;
        }
    }
    Some(proof(at_longest?, shares))
}

/// Every slot is reserved, and a flow cannot go by cable alone. It holds under either service.
pub fn all_reserved(network: &Network) -> Option<Argument> {
    let frame = network.frame.longest();
    if network.frame == FrameLimit::Any || network.reserved_slots.len() < frame {
        return None;
    }
    let mut finder = PathFinder::new(network);
    let by_cable = |link: LinkId| network.links[link].wired.then_some(1);
    let id = network.flow_ids().find(|&id| {
        let flow = &network.flows[id];
        if network.is_free_to_route(flow) {
            return finder.cheapest(flow.ends, by_cable).is_none();
        }
        !network.radio_links(&flow.route).is_empty()
    })?;
    let message = format!(
        "flow {} needs a radio link, but `reserved_slots` takes every slot of a frame of {frame}",
        network.flows[id].name
    );
    let place = Place {
        flows: vec![id],
        ..Place::default()
    };
    Some(Argument::new(ProofKind::FrameTooShort, message, place))
}

/// A set that needs every slot fits no frame, however long, that has a reserved one.
fn no_slot_to_spare(shares: &Shares, sets: Vec<LinkSet>) -> Option<Argument> {
    let network = shares.network;
    let reserved = network.reserved_slots.first()?;
    let is_full = |set: &LinkSet| {
        shares.rough_sum(set.links) > 1.0 - TOLERANCE && shares.sum(set.links) >= Rational::ONE
    };
    let set = sets.into_iter().find(is_full)?;
    let bottleneck = Bottleneck::new(set.shape, set.links.to_vec(), shares);
    let message = format!(
        "{} every slot of any frame, but slot {reserved} is reserved",
        bottleneck.subject(network)
    );
    Some(Argument::new(
        ProofKind::FrameTooShort,
        message,
        bottleneck.place(shares),
    ))
}

fn slots_needed(shares: &Shares, links: &[LinkId], frame: usize) -> u64 {
    links
        .iter()
        .map(|&link| activations(&shares.exact[link], frame))
        .sum()
}

/// `⌈share × frame⌉`, in machine words where they hold it.
fn activations(share: &Rational, frame: usize) -> u64 {
    if let Ok(numerator) = u64::try_from(share.numerator())
        && let Ok(denominator) = u64::try_from(share.denominator())
        && let Some(product) = numerator.checked_mul(frame as u64)
    {
        return product.div_ceil(denominator);
    }
    (share * Rational::from(frame)).ceil_u64()
}

fn proof(set: LinkSet, shares: &Shares) -> Argument {
    let network = shares.network;
    let frame = network.frame.longest();
    let bottleneck = Bottleneck::new(set.shape, set.links.to_vec(), shares);
    let place = bottleneck.place(shares);
    let each = place.links.iter().map(|&link| {
        let needed = activations(&shares.exact[link], frame);
        format!("{needed} for {}", network.link_name(link))
    });
    let mut message = format!(
        "{} {} in a frame of {frame} ({})",
        bottleneck.subject(network),
        count(slots_needed(shares, set.links, frame), "slot"),
        list(each, 5)
    );
    if !network.reserved_slots.is_empty() {
        message += &format!(
            ", beside {}",
            count(network.reserved_slots.len(), "reserved slot")
        );
    }
    if network.frame.shortest() < frame {
        message += ", and no shorter frame fits either";
    }
    Argument::new(ProofKind::FrameTooShort, message, place)
}
