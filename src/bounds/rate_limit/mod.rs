//! How far all rates could grow together if there were no deadlines: the paper's λ*, as a multiple
//! of the file's rates.

use super::crowd::{Crowd, Shape};
use super::rivals::{Rivals, busiest_first};
use super::shares::{Shares, TOLERANCE};
use super::work::Work;
use super::{first_fit, odd_sets, proofs};
use crate::model::{Conflicts, Interference, LinkId, Network, NodeId, Rational, Reason, Stop};

/// For each of the searches that models beyond primary interference need.
const STEPS: u64 = 150_000_000;
/// Digits kept of a lower end that is not the exact limit anyway.
const DIGITS: i32 = 6;

/// The factor on all rates up to which some schedule keeps every queue bounded.
///
/// It counts `whole_packets`. It leaves out the file's limits on frame length and channels, which
/// can only lower it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RateLimit {
    /// Proved: no schedule carries more.
    pub upper: Rational,
    /// Some schedule carries this much. It is `upper` where the limit is known exactly.
    pub reached: Rational,
    /// What is full at `upper`, with its share of the slots at the file's rates.
    pub bottleneck: Reason,
}

impl RateLimit {
    pub fn is_exact(&self) -> bool {
        self.reached == self.upper
    }
}

/// `None` if there are no flows. Exact under no, primary and total interference unless stopped, and
/// on small networks.
pub fn rate_scale_limit(network: &Network, stop: &Stop) -> Option<RateLimit> {
    let shares = Shares::by_load(network);
    if let Some(&link) = shares.links.iter().find(|&&link| shares.is_crammed(link)) {
        let bottleneck = Reason {
            kind: "link",
            ..proofs::crammed(&shares, link)
        };
        return Some(RateLimit {
            upper: Rational::ZERO,
            reached: Rational::ZERO,
            bottleneck,
        });
    }
    let (crowd, enough) = match network.interference {
        Interference::NONE => exactly(fullest(&shares, shares.links.chunks(1), |_| Shape::Link)?),
        Interference::PRIMARY => by_nodes(&shares, &mut Work::new(u64::MAX, stop))?,
        Interference::Hops(_) => by_rivals(&shares, stop)?,
        Interference::Total => {
            let shape = if shares.links.len() == 1 {
                Shape::Link
            } else {
                Shape::Clique
            };
            exactly(fullest(&shares, [&shares.links[..]], |_| shape.clone())?)
        }
    };
    let (upper, reached) = (Rational::ONE / &crowd.need, Rational::ONE / enough);
    let reached = if reached == upper {
        reached
    } else {
        reached.floor_to_digits(DIGITS)
    };
    let kind = match crowd.shape {
        Shape::Link => "link",
        Shape::Node(_) => "node",
        Shape::OddSet(_) => "odd-set",
        Shape::Clique => "clique",
        Shape::Channels(_) | Shape::Weighted(_) => "links",
    };
    Some(RateLimit {
        upper,
        reached,
        bottleneck: crowd.reason(kind, &shares),
    })
}

/// A crowd, and a share of the slots that is enough for the whole network.
type Interval = (Crowd, Rational);

fn exactly(crowd: Crowd) -> Interval {
    let enough = crowd.need.clone();
    (crowd, enough)
}

/// The first of the sets with the greatest need. `shape` is given its index.
fn fullest<'a>(
    shares: &Shares,
    sets: impl IntoIterator<Item = &'a [LinkId]>,
    shape: impl Fn(usize) -> Shape,
) -> Option<Crowd> {
    let sets: Vec<_> = sets
        .into_iter()
        .map(|links| (shares.rough_sum(links), links))
        .collect();
    let close = sets.iter().map(|(rough, _)| *rough).fold(0.0, f64::max) * (1.0 - TOLERANCE);
    let contenders = sets
        .iter()
        .enumerate()
        .filter(|(_, (rough, links))| *rough >= close && !links.is_empty());
    let crowds =
        contenders.map(|(index, (_, links))| Crowd::new(shape(index), links.to_vec(), shares));
    crowds.rev().max_by(|one, other| one.need.cmp(&other.need))
}

/// The interval under primary interference. The crowd holds for every stricter model too.
fn by_nodes(shares: &Shares, work: &mut Work) -> Option<Interval> {
    let at_nodes = shares.links_at_nodes();
    let node = fullest(shares, at_nodes.iter().map(Vec::as_slice), |index| {
        Shape::Node(NodeId::new(index))
    })?;
    let mut odd_set = None;
    Some(
        match odd_sets::search(shares, &node.need, &mut odd_set, work) {
            Ok(()) => exactly(odd_set.unwrap_or(node)),
            Err(_) => {
                // An odd set of n nodes needs at most n / (n − 1) times as much as the fullest of
                // them.
                let enough = &node.need * Rational::ratio(3, 2);
                (odd_set.unwrap_or(node), enough)
            }
        },
    )
}

fn by_rivals(shares: &Shares, stop: &Stop) -> Option<Interval> {
    let (conflicts, work) = (Conflicts::of_used_links(shares.network), || {
        Work::new(STEPS, stop)
    });
    let (node, _) = by_nodes(shares, &mut work())?;
    let clique = fullest(
        shares,
        conflicts
            .clique_ids()
            .map(|clique| conflicts.members(clique)),
        |_| Shape::Clique,
    )?;
    let crowd = if clique.need > node.need {
        clique
    } else {
        node
    };

    let order = busiest_first(shares, &conflicts);
    let greedy = first_fit::time_taken(
        shares,
        &conflicts,
        &order,
        &crowd.need,
        &mut Work::new(10 * STEPS, stop),
    );
    let greedy = greedy.unwrap_or_else(|_| shares.sum(&shares.links));
    if greedy == crowd.need {
        return Some(exactly(crowd));
    }
    let rivals = Rivals::new(shares, &conflicts, &order);
    let mut colouring = rivals.colouring(crowd.need.clone());
    colouring.weigh_cliques(&mut work());
    let is_open = colouring.need < greedy;
    let settled = is_open
        .then(|| colouring.settle(&mut work()))
        .flatten()
        .filter(|_| rivals.has_all(shares));
    Some((
        rivals.crowd(&colouring, shares).unwrap_or(crowd),
        settled.into_iter().fold(greedy, Rational::min),
    ))
}

#[cfg(test)]
mod tests;
