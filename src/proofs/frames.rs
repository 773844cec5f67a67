//! Counting under a file's `frame` or `max_frame`: a link is active a whole number of times in each
//! frame.

use super::overload::LinkSet;
use super::{Assumptions, Proof, ProofKind};
use crate::bounds::bottleneck::Bottleneck;
use crate::bounds::shares::Shares;
use crate::model::text::{count, list};
use crate::model::{FrameLimit, LinkId, Rational};

/// Links counted before giving up, which only a long `max_frame` at a very large and nearly full
/// node reaches.
const MOST_COUNTED: usize = 2_000_000;

/// A proof that, at each allowed frame length, the activations of one of these sets do not fit.
///
/// Assumes that a set has one active link at a time. Costs at most [`MOST_COUNTED`] divisions, and
/// mostly one for each link of each set.
pub fn no_length_fits(shares: &Shares, mut sets: Vec<LinkSet>) -> Option<Proof> {
    let limit = shares.network.frame;
    if limit == FrameLimit::Any {
        return None;
    }
    let mut at_longest = None;
    let mut counted = 0;
    for frame in limit.lengths().rev() {
        let mut overfull = None;
        for (index, set) in sets.iter().enumerate() {
            counted += set.links.len();
            if slots_needed(shares, set.links, frame) > frame as u64 {
                overfull = Some(index);
                break;
            }
        }
        // The set that did not fit this length is the likeliest not to fit the next.
        sets.swap(0, overfull?);
        if at_longest.is_none() {
            at_longest = Some(sets[0].clone());
        }
        if counted > MOST_COUNTED && frame > limit.shortest() {
            return None;
        }
    }
    Some(proof(at_longest?, shares))
}

fn slots_needed(shares: &Shares, links: &[LinkId], frame: usize) -> u64 {
    links
        .iter()
        .map(|&link| activations(&shares.exact[link], frame))
        .sum()
}

/// `⌈share × frame⌉`, in machine words where they hold it.
fn activations(share: &Rational, frame: usize) -> u64 {
    if let Ok(above) = u64::try_from(share.numerator())
        && let Ok(below) = u64::try_from(share.denominator())
        && let Some(product) = above.checked_mul(frame as u64)
    {
        return product.div_ceil(below);
    }
    (share * Rational::from(frame)).ceil_u64()
}

fn proof(set: LinkSet, shares: &Shares) -> Proof {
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
    if network.frame.shortest() < frame {
        message += ", and no shorter frame fits either";
    }
    Proof::new(
        ProofKind::FrameTooShort,
        Assumptions::SLICES_ON_FIXED_ROUTES,
        message,
        place,
    )
}
