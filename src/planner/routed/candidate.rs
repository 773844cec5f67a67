//! One choice of routes, held fixed.

use crate::model::{Network, Place, Resources, Routing};
use crate::planner::search::{Portfolio, Problem};
use crate::planner::{Control, Verdict, auto};
use crate::proofs;
use crate::queues::{Guaranteed, Proposal, Slices, Violated};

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

    pub fn problem(&self) -> Problem<'_> {
        Problem::new(&self.network, &self.resources)
    }

    /// The start of the very search that these routes would get if the file gave them.
    pub fn first_plan(&self, seed: u64, steps: u64, control: &Control) -> Option<Guaranteed> {
        let plan = Portfolio::new(&self.problem(), seed).find(steps, &control.unobserved())?;
        Some(plan.with_routing(Routing::Planned))
    }

    /// The same, with the other planners as a safety net.
    pub fn plan_by_any_means(
        &self,
        seed: u64,
        steps: u64,
        control: &Control,
    ) -> Result<Guaranteed, Option<Violated>> {
        match auto::find(&self.problem(), seed, steps, control) {
            Verdict::Guaranteed(plan) => Ok(plan.with_routing(Routing::Planned)),
            Verdict::NotFound {
                nearest: Some(nearest),
                ..
            } => Err(Some(nearest.with_routing(Routing::Planned))),
            _ => Err(None),
        }
    }

    /// Searches for about `steps`, afresh and from a schedule for other routes. Also returns the
    /// steps spent.
    pub fn search(
        &self,
        from: Option<&Proposal>,
        seed: u64,
        steps: u64,
        promising: f32,
        control: &Control,
    ) -> (Result<Guaranteed, Option<NearMiss>>, u64) {
        let problem = self.problem();
        let mut portfolio = Portfolio::new(&problem, seed);
        if let Some(earlier) = from {
            portfolio.resume(&earlier.with_slices(self.slices_that_stay(earlier)));
        }
        let mut found = portfolio.find(0, &control.unobserved());
        if found.is_none() && portfolio.shortfall() <= promising {
            found = portfolio.find(steps, &control.unobserved());
        }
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
        (result, spent)
    }

    fn slices_that_stay(&self, earlier: &Proposal) -> Slices {
        let mut slices = earlier.allocation.slices().clone();
        for flow in self.network.flow_ids() {
            if earlier.routes[flow] != self.network.flows[flow].route {
                slices[flow].clear();
            }
        }
        slices
    }
}
