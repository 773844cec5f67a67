//! How far all rates could grow together if there were no deadlines: the paper's λ*, as a multiple
//! of the file's rates.

use super::bottleneck::{Bottleneck, Shape};
use super::conflict_graph::{ConflictGraph, busiest_first};
use super::shares::{Shares, TOLERANCE};
use super::work::Work;
use super::{first_fit, odd_sets};
use crate::model::text::percent;
use crate::model::{Conflicts, Exclusion, LinkId, Network, NodeId, Rational, Reason, Stop};
use crate::routing::limit::Traffic;
use crate::routing::{Forced, least_loaded};

/// For each of the searches that models beyond primary interference need.
const STEPS: u64 = 150_000_000;
/// For the search for prices on all routes, and for that for routes.
const ROUTING_STEPS: u64 = 12_000_000;
/// Digits kept of a lower end that is not the exact limit anyway.
const DIGITS: i32 = 6;

/// The factor on all rates up to which some schedule keeps every queue bounded.
///
/// It counts `whole_packets`. It leaves out the file's limits on frame length and channels, and
/// its reserved slots, which can only lower it.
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

/// The share of the slots that the whole network needs lies between the bottleneck's and `enough`.
struct Interval {
    bottleneck: Bottleneck,
    enough: Rational,
}

impl Interval {
    fn exactly(bottleneck: Bottleneck) -> Self {
        Self {
            enough: bottleneck.need.clone(),
            bottleneck,
        }
    }

    /// For two sets of links that never interfere with each other.
    fn beside(mut self, other: Self) -> Self {
        if other.bottleneck.need > self.bottleneck.need {
            self.bottleneck = other.bottleneck;
        }
        self.enough = self.enough.max(other.enough);
        self
    }
}

/// `None` if there are no flows. Exact under no, primary and total interference unless stopped, and
/// on small networks. Under primary interference it costs a tree of least cuts, and under wider
/// models a fixed number of steps. Where routes are free it holds for all of them, and is seldom
/// exact.
pub fn rate_scale_limit(network: &Network, stop: &Stop) -> Option<RateLimit> {
    if network.has_free_routes() {
        on_any_routes(network, stop)
    } else {
        on_routes_in_force(network, stop)
    }
}

/// The upper end is that of the tightest cut, or of the links that cannot be avoided. The lower is
/// that of the routes in force, or of those with the least load.
fn on_any_routes(network: &Network, stop: &Stop) -> Option<RateLimit> {
    let in_force = on_routes_in_force(network, stop)?;
    let forced = Forced::of(network);
    if !forced.leaves_a_choice {
        return Some(in_force);
    }
    let rates: Vec<Rational> = network
        .flows
        .iter()
        .map(|flow| flow.source.rate.clone())
        .collect();
    let cut = Traffic::of_slices(network, &rates).cut_over(&Rational::ZERO, ROUTING_STEPS, stop)?;
    let need = format!("at least {} of the slots", percent(&cut.need));
    let mut limit = RateLimit {
        upper: Rational::ONE / &cut.need,
        reached: in_force.reached,
        bottleneck: Reason {
            kind: "cut",
            message: cut.describe(network, &need),
            place: cut.place(),
        },
    };
    if let Some(of_stretches) = on_routes_in_force(&forced.stretches, stop)
        && of_stretches.upper <= limit.upper
    {
        limit.upper = of_stretches.upper;
        limit.bottleneck = of_stretches.bottleneck;
        limit.bottleneck.place = forced.in_whole_network(&limit.bottleneck.place);
    }
    if !limit.is_exact() && !stop.is_due() {
        let spread = network.with_routes(&least_loaded(network, ROUTING_STEPS, stop));
        limit.reached = limit
            .reached
            .max(on_routes_in_force(&spread, stop)?.reached);
    }
    Some(limit)
}

fn on_routes_in_force(network: &Network, stop: &Stop) -> Option<RateLimit> {
    let mut shares = Shares::by_load(network);
    if let Some(&link) = shares.links.iter().find(|&&link| shares.is_crammed(link)) {
        let bottleneck = Bottleneck::new(Shape::Link, vec![link], &shares);
        return Some(RateLimit {
            upper: Rational::ZERO,
            reached: Rational::ZERO,
            bottleneck: reason(&bottleneck, &shares),
        });
    }
    // Cables and radio links take nothing from each other, so each kind has its own limit.
    let mut cables = shares.links.clone();
    cables.retain(|&link| network.links[link].wired);
    shares.links = network.radio_links(&shares.links);
    let cable = fullest(&shares, cables.chunks(1), |_| Shape::Link).map(Interval::exactly);
    let intervals = on_air(&shares, stop).into_iter().chain(cable);
    let interval = intervals.reduce(Interval::beside)?;
    let upper = Rational::ONE / &interval.bottleneck.need;
    let mut reached = Rational::ONE / &interval.enough;
    if reached != upper {
        reached = reached.floor_to_digits(DIGITS);
    }
    Some(RateLimit {
        upper,
        reached,
        bottleneck: reason(&interval.bottleneck, &shares),
    })
}

/// The interval for radio links, which `shares.links` must all be. `None` if there are none.
fn on_air(shares: &Shares, stop: &Stop) -> Option<Interval> {
    let interval = match Exclusion::of(shares.network) {
        Exclusion::Nothing => {
            Interval::exactly(fullest(shares, shares.links.chunks(1), |_| Shape::Link)?)
        }
        Exclusion::Ends => by_nodes(shares, &mut Work::new(u64::MAX, stop))?,
        Exclusion::Neighbourhood => by_conflict_graph(shares, stop)?,
        Exclusion::Everything => {
            let shape = if shares.links.len() == 1 {
                Shape::Link
            } else {
                Shape::Clique
            };
            Interval::exactly(fullest(shares, [&shares.links[..]], |_| shape.clone())?)
        }
    };
    Some(interval)
}

fn reason(bottleneck: &Bottleneck, shares: &Shares) -> Reason {
    let kind = match bottleneck.shape {
        Shape::Link => "link",
        Shape::Node(_) => "node",
        Shape::OddSet(_) => "odd-set",
        Shape::Clique => "clique",
        Shape::Channels(_) | Shape::Weighted(_) => "links",
    };
    Reason {
        kind,
        message: bottleneck.describe(shares),
        place: bottleneck.place(shares),
    }
}

/// The first of the sets with the greatest need. `shape` is given its index. Only the sets that
/// floating point cannot tell from the fullest are added up exactly.
fn fullest<'a>(
    shares: &Shares,
    sets: impl IntoIterator<Item = &'a [LinkId]>,
    shape: impl Fn(usize) -> Shape,
) -> Option<Bottleneck> {
    let sets: Vec<&[LinkId]> = sets.into_iter().collect();
    let rough: Vec<f64> = sets.iter().map(|links| shares.rough_sum(links)).collect();
    let close = rough.iter().copied().fold(0.0, f64::max) * (1.0 - TOLERANCE);
    let mut fullest: Option<Bottleneck> = None;
    for (index, links) in sets.into_iter().enumerate() {
        if links.is_empty() || rough[index] < close {
            continue;
        }
        let candidate = Bottleneck::new(shape(index), links.to_vec(), shares);
        if fullest
            .as_ref()
            .is_none_or(|known| candidate.need > known.need)
        {
            fullest = Some(candidate);
        }
    }
    fullest
}

/// The interval under primary interference. The bottleneck holds for every stricter model too.
fn by_nodes(shares: &Shares, work: &mut Work) -> Option<Interval> {
    let at_nodes = shares.links_at_nodes();
    let sets = at_nodes.iter().map(Vec::as_slice);
    let node = fullest(shares, sets, |index| Shape::Node(NodeId::new(index)))?;
    let mut odd_set = None;
    if odd_sets::search(shares, &node.need, &mut odd_set, work).is_ok() {
        return Some(Interval::exactly(odd_set.unwrap_or(node)));
    }
    // An odd set of n nodes needs at most n / (n − 1) times as much as the fullest of them.
    let enough = &node.need * Rational::ratio(3, 2);
    Some(Interval {
        bottleneck: odd_set.unwrap_or(node),
        enough,
    })
}

/// The interval under a model that reaches past a link's own nodes.
fn by_conflict_graph(shares: &Shares, stop: &Stop) -> Option<Interval> {
    let network = shares.network;
    let conflicts = &Conflicts::among(network, &shares.links, network.interference);
    let node = by_nodes(shares, &mut Work::new(STEPS, stop))?.bottleneck;
    let clique = fullest(shares, conflicts.cliques(), |_| Shape::Clique)?;
    let bottleneck = if clique.need > node.need {
        clique
    } else {
        node
    };

    let order = busiest_first(shares, conflicts);
    let mut work = Work::new(10 * STEPS, stop);
    let greedy = first_fit::time_taken(shares, conflicts, &order, &bottleneck.need, &mut work);
    let mut enough = greedy.unwrap_or_else(|_| shares.sum(&shares.links));
    if enough == bottleneck.need {
        return Some(Interval::exactly(bottleneck));
    }
    let graph = ConflictGraph::new(shares, conflicts, &order);
    let mut colouring = graph.colouring(bottleneck.need.clone());
    colouring.weigh_cliques(&mut Work::new(STEPS, stop));
    if colouring.need < enough
        && let Some(settled) = colouring.settle(&mut Work::new(STEPS, stop))
        && graph.has_all(shares)
    {
        enough = enough.min(settled);
    }
    Some(Interval {
        bottleneck: graph.bottleneck(&colouring, shares).unwrap_or(bottleneck),
        enough,
    })
}

#[cfg(test)]
mod tests;
