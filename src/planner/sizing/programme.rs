//! The exact least widths of a few flows, by cutting planes: each late packet gives one linear
//! constraint. Whole packets are reached by branch and bound.

use std::collections::BTreeMap;

use crate::model::{Activations, FlowId, LinkId, Network, Rational, Stop};
use crate::queues::{Punctuality, Slices, Tandem};
use crate::simplex::{Constraint, Infeasible, Simplex};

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

pub enum Solution {
    /// For each flow asked about.
    Least(Slices),
    /// No widths serve.
    Infeasible,
    /// Stopped, or out of branches.
    Unknown,
}

/// A corner of the programme, and the constraints other than deadlines that hold there. The
/// variables are the flows' widths, flow after flow.
#[derive(Clone)]
struct Branch {
    simplex: Simplex,
    limits: Vec<Constraint>,
}

impl Branch {
    /// The two branches in which the variable is whole, the one to try first last.
    fn split(&self, variable: usize) -> [Self; 2] {
        let width = &self.simplex.point()[variable];
        let terms = vec![(variable, Rational::ONE)];
        let mut down = self.clone();
        down.limits
            .push(Constraint::at_most(terms.clone(), width.floor()));
        let mut up = self.clone();
        up.limits.push(Constraint::at_least(terms, width.ceil()));
        [down, up]
    }
}

#[derive(PartialEq, Eq)]
enum Settling {
    Done,
    /// By the caller, or by a delay that is not known exactly.
    Stopped,
}

impl Programme<'_> {
    pub fn solve(&self, flows: &[FlowId]) -> Solution {
        let mut open = vec![self.root(flows)];
        let mut best: Option<Vec<Rational>> = None;
        let mut without_widths = Solution::Infeasible;
        let mut tried = 0;
        while let Some(mut branch) = open.pop() {
            let settled = self.settle(flows, &mut branch);
            if tried == MOST_BRANCHES || settled == Ok(Settling::Stopped) {
                without_widths = Solution::Unknown;
                break;
            }
            tried += 1;
            let point = branch.simplex.point();
            if settled.is_err()
                || best
                    .as_ref()
                    .is_some_and(|best| total(point).ceil() >= total(best))
            {
                continue;
            }
            if self.network.whole_packets
                && let Some(variable) = point.iter().position(|width| !width.is_integer())
            {
                open.extend(branch.split(variable));
            } else {
                best = Some(point.to_vec());
            }
        }
        let Some(best) = best else {
            return without_widths;
        };
        let mut widths = best.into_iter();
        let mut slices = Vec::new();
        for &flow in flows {
            slices.push(widths.by_ref().take(self.floor[flow].len()).collect());
        }
        Solution::Least(slices)
    }

    /// Each width at its floor, and each link within its capacity.
    fn root(&self, flows: &[FlowId]) -> Branch {
        let mut least = Vec::new();
        let mut limits = Vec::new();
        let mut on_link: BTreeMap<LinkId, Vec<(usize, Rational)>> = BTreeMap::new();
        for &flow in flows {
            for (&link, floor) in self.network.flows[flow].route.iter().zip(&self.floor[flow]) {
                let term = (least.len(), Rational::ONE);
                limits.push(Constraint::at_least(vec![term.clone()], floor.clone()));
                on_link.entry(link).or_default().push(term);
                least.push(floor.clone());
            }
        }
        for (link, terms) in on_link {
            let floors: Rational = terms.iter().map(|&(variable, _)| &least[variable]).sum();
            let spare = self.spare[link].clone().max(Rational::ZERO);
            limits.push(Constraint::at_most(terms, floors + spare));
        }
        Branch {
            simplex: Simplex::new(vec![Rational::ONE; least.len()], least),
            limits,
        }
    }

    /// Enforces limits and deadlines until all hold.
    fn settle(&self, flows: &[FlowId], branch: &mut Branch) -> Result<Settling, Infeasible> {
        let mut first_variables = Vec::new();
        let mut variables = 0;
        for &flow in flows {
            first_variables.push(variables);
            variables += self.floor[flow].len();
        }
        // The flows take turns, until all in a row are on time.
        let mut on_time = 0;
        let mut turn = 0;
        while on_time < flows.len() {
            if self.stop.is_due() {
                return Ok(Settling::Stopped);
            }
            if on_time == 0 {
                branch.simplex.enforce_all(&branch.limits)?;
            }
            let point = branch.simplex.point();
            let flow = &self.network.flows[flows[turn]];
            let first = first_variables[turn];
            let tandem = Tandem::new(
                self.activations,
                flow,
                &point[first..first + flow.route.len()],
            );
            match tandem.punctuality(flow.deadline).map_err(|_| Infeasible)? {
                Punctuality::OnTime => {
                    on_time += 1;
                    turn = (turn + 1) % flows.len();
                }
                Punctuality::Late { counts, amount } => {
                    let amount = self.network.usable_width(amount);
                    branch
                        .simplex
                        .enforce(&Constraint::at_least(terms(first, counts), amount))?;
                    on_time = 0;
                }
                Punctuality::Unknown => return Ok(Settling::Stopped),
            }
        }
        Ok(Settling::Done)
    }
}

fn total(widths: &[Rational]) -> Rational {
    widths.iter().sum()
}

/// The variables from `first` on, each with its count.
fn terms(first: usize, counts: Vec<u64>) -> Vec<(usize, Rational)> {
    let mut terms = Vec::new();
    for (hop, count) in counts.into_iter().enumerate() {
        if count > 0 {
            terms.push((first + hop, count.into()));
        }
    }
    terms
}
