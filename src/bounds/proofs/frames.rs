//! Counting under a file's `frame` or `max_frame`: a link is active a whole number of times in each
//! frame.

use crate::bounds::crowd::{Crowd, Shape};
use crate::bounds::shares::Shares;
use crate::model::text::{count, list};
use crate::model::{FrameLimit, LinkId, Rational, Reason};

/// Links counted before giving up, which only a long `max_frame` at a very large and nearly full
/// node reaches.
const MOST_COUNTED: usize = 2_000_000;

/// A proof that, at each allowed frame length, the activations of one of these sets of rivals do
/// not fit.
pub fn no_length_fits(shares: &Shares, mut sets: Vec<(Shape, &[LinkId])>) -> Option<Reason> {
    let limit = shares.network.frame;
    if limit == FrameLimit::Any {
        return None;
    }
    let (mut at_longest, mut counted) = (None, 0);
    for frame in limit.lengths().rev() {
        let mut needed = |links: &[LinkId]| {
            counted += links.len();
            links
                .iter()
                .map(|&link| activations(&shares.exact[link], frame))
                .sum::<u64>()
        };
        let full = sets
            .iter()
            .position(|(_, links)| needed(links) > frame as u64)?;
        // The set that did not fit this length is the likeliest not to fit the next.
        sets.swap(0, full);
        at_longest.get_or_insert_with(|| Crowd::new(sets[0].0.clone(), sets[0].1.to_vec(), shares));
        if counted > MOST_COUNTED && frame > *limit.lengths().start() {
            return None;
        }
    }
    at_longest.map(|crowd| reason(&crowd, shares))
}

/// `⌈share × frame⌉`.
fn activations(share: &Rational, frame: usize) -> u64 {
    let small = u64::try_from(share.numerator())
        .ok()
        .and_then(|above| above.checked_mul(frame as u64));
    match (small, u64::try_from(share.denominator())) {
        (Some(above), Ok(below)) => above.div_ceil(below),
        _ => (share * Rational::from(frame)).ceil_u64(),
    }
}

fn reason(crowd: &Crowd, shares: &Shares) -> Reason {
    let (network, frame) = (shares.network, shares.network.frame.longest());
    let mut reason = crowd.placed(Reason::new("frame-too-short", ""), shares);
    let needed = |link: LinkId| activations(&shares.exact[link], frame);
    let each = reason
        .place
        .links
        .iter()
        .map(|&link| format!("{} for {}", needed(link), network.link_name(link)));
    let others = match network.frame.lengths().count() {
        1 => "",
        _ => ", and no shorter frame fits either",
    };
    reason.message = format!(
        "{} {} in a frame of {frame} ({}){others}",
        crowd.subject(network),
        count(
            crowd.links.iter().map(|&link| needed(link)).sum::<u64>(),
            "slot"
        ),
        list(each, 5)
    );
    reason
}
