//! The exact least widths of a few flows, by cutting planes: each late packet gives one linear
//! constraint.

use std::collections::BTreeMap;

use super::Slices;
use crate::model::linear::{Constraint, Infeasible, Simplex};
use crate::model::{Activations, FlowId, LinkId, Network, Rational, Stop};
use crate::queues::Departures;

/// Branches tried in making widths whole. Past it, the best so far stands.
const MOST_BRANCHES: usize = 200;

pub struct Programme<'a> {
    pub network: &'a Network,
    pub activations: &'a Activations,
    /// The widths to start from.
    pub floor: &'a Slices,
    /// For each link, how much the widths may grow in all.
    pub spare: Vec<Rational>,
    pub stop: &'a Stop,
}

pub enum Answer {
    /// For each flow asked about.
    Widths(Slices),
    /// No widths serve.
    None,
    /// Stopped, or out of branches.
    Unknown,
}

/// A corner of the programme, and the constraints other than deadlines that hold there.
#[derive(Clone)]
struct Branch {
    simplex: Simplex,
    limits: Vec<Constraint>,
}

impl Programme<'_> {
    pub fn solve(&self, flows: &[FlowId]) -> Answer {
        let (mut open, mut best, mut finished) =
            (vec![self.root(flows)], None::<Vec<Rational>>, true);
        for tried in 0.. {
            let Some(mut branch) = open.pop() else { break };
            let settled = self.settle(flows, &mut branch);
            if tried >= MOST_BRANCHES || settled == Ok(false) {
                finished = false;
                break;
            }
            let point = branch.simplex.point();
            let is_no_better =
                |best: &Vec<Rational>| point.iter().sum::<Rational>().ceil() >= best.iter().sum();
            if settled.is_err() || best.as_ref().is_some_and(is_no_better) {
                continue;
            }
            match point
                .iter()
                .position(|width| self.network.whole_packets && !width.is_integer())
            {
                None => best = Some(point.to_vec()),
                Some(at) => {
                    let only = || vec![(at, Rational::ONE)];
                    for limit in [
                        Constraint::at_most(only(), point[at].floor()),
                        Constraint::at_least(only(), point[at].ceil()),
                    ] {
                        open.push(Branch {
                            simplex: branch.simplex.clone(),
                            limits: [&branch.limits[..], &[limit]].concat(),
                        });
                    }
                }
            }
        }
        let Some(best) = best else {
            return if finished {
                Answer::None
            } else {
                Answer::Unknown
            };
        };
        let mut widths = best.into_iter();
        Answer::Widths(
            flows
                .iter()
                .map(|&flow| widths.by_ref().take(self.floor[flow].len()).collect())
                .collect(),
        )
    }

    fn root(&self, flows: &[FlowId]) -> Branch {
        let least: Vec<Rational> = flows
            .iter()
            .flat_map(|&flow| &self.floor[flow])
            .cloned()
            .collect();
        let mut on_link: BTreeMap<LinkId, Vec<(usize, Rational)>> = BTreeMap::new();
        for (at, &link) in flows
            .iter()
            .flat_map(|&flow| &self.network.flows[flow].route)
            .enumerate()
        {
            on_link.entry(link).or_default().push((at, Rational::ONE));
        }
        let floors = least
            .iter()
            .enumerate()
            .map(|(at, least)| Constraint::at_least(vec![(at, Rational::ONE)], least.clone()));
        let capacities = on_link.into_iter().map(|(link, terms)| {
            let most = terms.iter().map(|&(at, _)| &least[at]).sum::<Rational>()
                + (&self.spare[link]).max(&Rational::ZERO);
            Constraint::at_most(terms, most)
        });
        Branch {
            limits: floors.chain(capacities).collect(),
            simplex: Simplex::new(vec![Rational::ONE; least.len()], least),
        }
    }

    /// Enforces limits and deadlines until all hold. `Ok(false)` if it was stopped first.
    fn settle(
        &self,
        flows: &[FlowId],
        Branch { simplex, limits }: &mut Branch,
    ) -> Result<bool, Infeasible> {
        let firsts = flows.iter().scan(0, |next, &flow| {
            Some((
                flow,
                std::mem::replace(next, *next + self.floor[flow].len()),
            ))
        });
        let (flows, mut on_time) = (firsts.collect::<Vec<_>>(), 0);
        let mut turn = 0;
        while on_time < flows.len() {
            if self.stop.is_due() {
                return Ok(false);
            }
            if on_time == 0 {
                while limits
                    .iter()
                    .try_fold(false, |moved, limit| Ok(simplex.enforce(limit)? | moved))?
                {
                }
            }
            let (flow, first) = flows[turn % flows.len()];
            match self.late_packet(flow, first, simplex.point())? {
                Some(cut) => on_time = simplex.enforce(&cut).map(|_| 0)?,
                None => (on_time, turn) = (on_time + 1, turn + 1),
            }
        }
        Ok(true)
    }

    /// The constraint that the flow's slowest packet breaks, if it is late. Its widths start at
    /// variable `first`.
    fn late_packet(
        &self,
        id: FlowId,
        first: usize,
        point: &[Rational],
    ) -> Result<Option<Constraint>, Infeasible> {
        let flow = &self.network.flows[id];
        let (slots, widths) = (
            self.activations.along(&flow.route),
            &point[first..first + flow.route.len()],
        );
        let departures = Departures::new(&slots, self.activations.frame(), &flow.rate, widths)
            .map_err(|_| Infeasible)?;
        Ok((departures.worst_delay() > flow.deadline).then(|| {
            let (counts, span) = departures.binding_chain();
            let terms = (first..)
                .zip(counts)
                .filter(|&(_, count)| count > 0)
                .map(|(at, count)| (at, count.into()))
                .collect();
            Constraint::at_least(
                terms,
                self.network
                    .usable_width(Rational::from(span - flow.deadline as i64) * &flow.rate),
            )
        }))
    }
}
