//! One choice of routes, held fixed.

use crate::model::{Network, Place, PlannedPath, Resources, Routing, Stop};
use crate::planner::search::{Portfolio, Problem};
use crate::planner::{Control, Verdict, auto};
use crate::proofs;
use crate::queues::{Guaranteed, Proposal, Violated};

/// A shortfall that a little more search often takes away, in about slots of lateness.
const NEAR: f32 = 5.0;

pub struct Candidate {
    /// With its routes fixed.
    pub network: Network,
    pub resources: Resources,
}

/// The plan that came nearest to serving on some routes.
pub struct NearMiss {
    pub shortfall: f32,
    pub violated: Violated,
}

pub struct Searched {
    /// A search that is stopped has no miss.
    pub result: Result<Guaranteed, Option<NearMiss>>,
    pub spent: u64,
}

impl Candidate {
    /// The routes in force or, if the quick proofs rule those out, where they point.
    pub fn of(routed: &Network) -> Result<Self, Vec<Place>> {
        let candidate = Self::unchecked(routed);
        let proofs = proofs::quick(&candidate.network, &candidate.resources);
        if proofs.is_empty() {
            Ok(candidate)
        } else {
            Err(proofs.iter().map(|proof| proof.place().clone()).collect())
        }
    }

    pub fn unchecked(routed: &Network) -> Self {
        let network = routed.with_routes_fixed();
        let resources = Resources::new(&network);
        Self { network, resources }
    }

    pub fn problem(&self, stop: &Stop) -> Problem<'_> {
        Problem::new(&self.network, &self.resources, stop)
    }

    /// The start of the very search that these routes would get if the file gave them.
    pub fn first_plan(&self, seed: u64, steps: u64, control: &Control) -> Option<Guaranteed> {
        if control.stop.is_due() {
            return None;
        }
        let plan = Portfolio::new(&self.problem(&control.stop), seed)
            .find(steps, &control.unobserved())?;
        Some(plan.with_routing(Routing::Planned))
    }

    /// The same, with the other planners as a safety net.
    pub fn plan_by_any_means(
        &self,
        seed: u64,
        steps: u64,
        control: &Control,
    ) -> Result<Guaranteed, Option<Violated>> {
        if control.stop.is_due() {
            return Err(None);
        }
        match auto::find(&self.problem(&control.stop), seed, steps, control) {
            Verdict::Guaranteed(plan) => Ok(plan.with_routing(Routing::Planned)),
            Verdict::NotFound {
                nearest: Some(nearest),
                ..
            } => Err(Some(nearest.with_routing(Routing::Planned))),
            _ => Err(None),
        }
    }

    /// Searches for about `steps`. With the `best` miss on other routes, it also goes on from that
    /// schedule, and gives up after one round that ends far behind it.
    pub fn search(
        &self,
        best: Option<&NearMiss>,
        seed: u64,
        steps: u64,
        control: &Control,
    ) -> Searched {
        let control = &control.unobserved();
        let problem = self.problem(&control.stop);
        let mut portfolio = Portfolio::new(&problem, seed);
        if let Some(best) = best {
            portfolio.resume(&self.carried_over(best));
        }
        let mut found = portfolio.find(0, control);
        let is_promising = |best: &NearMiss| portfolio.shortfall() <= 2.0 * best.shortfall + NEAR;
        if found.is_none() && best.is_none_or(is_promising) {
            found = portfolio.find(steps, control);
        }
        Searched::by(portfolio, found, control)
    }

    /// Goes on from the schedule of a miss on nearly the same routes, for about `steps`.
    pub fn mend(&self, miss: &NearMiss, seed: u64, steps: u64, control: &Control) -> Searched {
        let control = &control.unobserved();
        let problem = self.problem(&control.stop);
        let mut portfolio = Portfolio::only_from(&problem, &self.carried_over(miss), seed);
        let found = portfolio.find(steps, control);
        Searched::by(portfolio, found, control)
    }

    /// The miss's schedule, with the slices of the flows that have the same route here.
    fn carried_over(&self, miss: &NearMiss) -> Proposal {
        let mut earlier = miss.violated.plan.proposal();
        for (path, flow) in earlier.paths.iter_mut().zip(&self.network.flows) {
            if *path.route() != flow.route {
                *path = PlannedPath::unserved(self.network.service, flow.route.clone());
            }
        }
        earlier
    }
}

impl Searched {
    fn by(portfolio: Portfolio, found: Option<Guaranteed>, control: &Control) -> Self {
        let spent = portfolio.spent();
        let shortfall = portfolio.shortfall();
        let judged = match found {
            Some(plan) => Some(Ok(plan)),
            None if control.stop.is_due() => None,
            None => portfolio.nearest(control),
        };
        let result = match judged {
            Some(Ok(plan)) => Ok(plan.with_routing(Routing::Planned)),
            Some(Err(violated)) => Err(Some(NearMiss {
                shortfall,
                violated: violated.with_routing(Routing::Planned),
            })),
            None => Err(None),
        };
        Self { result, spent }
    }
}
