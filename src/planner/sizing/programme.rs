//! The exact least widths of a few flows, by cutting planes: each late packet gives one linear
//! constraint. Whole packets are reached by branch and bound.

use std::collections::BTreeMap;

use crate::model::{Activations, FlowId, LinkId, Network, Rational, Stop};
use crate::queues::{Departures, Slices};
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
            if let Some(cut) = self.late_packet(flows[turn], first_variables[turn], point)? {
                branch.simplex.enforce(&cut)?;
                on_time = 0;
            } else {
                on_time += 1;
                turn = (turn + 1) % flows.len();
            }
        }
        Ok(Settling::Done)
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
        let slots = self.activations.along(&flow.route);
        let widths = &point[first..first + flow.route.len()];
        let Ok(departures) =
            Departures::new(&slots, self.activations.frame(), &flow.source.rate, widths)
        else {
            return Err(Infeasible);
        };
        if departures.worst_delay() <= flow.deadline {
            return Ok(None);
        }
        let (counts, span) = departures.binding_chain();
        let mut terms = Vec::new();
        for (hop, count) in counts.into_iter().enumerate() {
            if count > 0 {
                terms.push((first + hop, count.into()));
            }
        }
        let overdue = Rational::from(span - flow.deadline as i64) * &flow.source.rate;
        Ok(Some(Constraint::at_least(
            terms,
            self.network.usable_width(overdue),
        )))
    }
}

fn total(widths: &[Rational]) -> Rational {
    widths.iter().sum()
}
