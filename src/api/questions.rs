//! The things to ask of a network: a plan, a check, its bounds and its headroom.

use super::{Bounds, Error, ErrorKind, Headroom, Network, Options, Outcome};
use crate::formats::plan_json;
use crate::model::{self, Stop};
use crate::planner;
use crate::planner::calculators::applies_to;

impl Network {
    /// Finds a schedule and slices, as `ptss plan` does.
    pub fn plan(&self, options: &Options) -> Outcome {
        Outcome::new(planner::solve(
            &self.0,
            &options.planning,
            &options.control(),
        ))
    }

    /// Judges the file's own `schedule`, as `ptss check` does. `None` if it has none.
    pub fn check(&self) -> Option<Outcome> {
        planner::check_own(&self.0, &Stop::default()).map(Outcome::new)
    }

    /// Judges a plan saved from [`Outcome::to_json`] or `ptss plan --json` against this network.
    pub fn check_saved(&self, json: &str) -> Result<Outcome, Error> {
        let saved = plan_json::read(json)
            .map_err(|error| Error::of_reader(ErrorKind::InvalidPlan, "read the plan", &error))?;
        Ok(Outcome::new(planner::check_saved(&self.0, &saved)))
    }

    /// The paper's bounds that need no plan: the rate limit, and each flow alone on its route.
    /// Free routes are those of the default planner's first plan.
    /// [`Plan::bounds`](super::Plan::bounds) has all.
    pub fn bounds(&self) -> Bounds {
        Bounds::new(&self.with_chosen_routes(), None)
    }

    /// How far all rates can grow and all deadlines shrink, as `ptss headroom` finds it. Of the
    /// options, the seed, the effort and the time limit apply.
    pub fn headroom(&self, options: &Options) -> Headroom {
        Headroom::new(&self.0, None, options)
    }

    /// As [`Network::headroom`] for one flow, with the others as they are. `None` if no enabled
    /// flow has this name.
    pub fn flow_headroom(&self, name: &str, options: &Options) -> Option<Headroom> {
        let flow = self.0.flow_named(name)?;
        Some(Headroom::new(&self.0, Some(flow), options))
    }

    /// For what the paper says of fixed routes, and so only under slices.
    pub(super) fn with_chosen_routes(&self) -> model::Network {
        if !applies_to(&self.0) {
            return self.0.clone();
        }
        let options = Options::default();
        planner::with_chosen_routes(&self.0, &options.planning, &options.control())
    }
}
