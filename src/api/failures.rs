//! What happens when nodes and links fail.

use super::{Error, ErrorKind, Network, Options, Outcome, Verdict};
use crate::config::FailureNames;
use crate::formats::failures_json;
use crate::model::{self, Failure};
use crate::planner::failures::{self, RestVerdict};

impl Network {
    /// The node or link that `--fail` takes this text for: `a`, `a - b` or `a -> b`.
    pub fn failure(&self, text: &str) -> Result<Failure, Error> {
        let names = FailureNames::new(&self.0);
        names.read(text).map_err(cannot_fail)
    }

    /// Takes these nodes and links out. Fails if the network does not have one of them.
    pub fn outage(&self, failures: &[Failure]) -> Result<Outage, Error> {
        let names = FailureNames::new(&self.0);
        for failure in failures {
            names.check(failure).map_err(cannot_fail)?;
        }
        Ok(Outage(self.0.after(failures)))
    }

    /// Tries the loss of each node and each link, as `ptss failures` does. The plan in use is that
    /// of [`Options::start_from`], if it has one.
    pub fn failures(&self, options: &Options) -> Failures {
        let control = options.control();
        let planning = &options.planning;
        let intact = || failures::plan_in_use(&self.0, planning, &control);
        Failures(failures::survey(
            &self.0,
            intact,
            planning,
            &control,
            &|_| {},
        ))
    }
}

fn cannot_fail(why: String) -> Error {
    Error::cannot(ErrorKind::InvalidArgument, "take that out", why)
}

/// A network with some nodes or links down.
#[derive(Clone, Debug)]
pub struct Outage(model::Network);

impl Outage {
    /// The flows that have no path left.
    pub fn cut_off(&self) -> &[String] {
        self.0.outage.as_ref().map_or(&[], |outage| &outage.cut_off)
    }

    /// The flows that lost the route that the network had for them, and have another path.
    pub fn rerouted(&self) -> &[String] {
        self.0
            .outage
            .as_ref()
            .map_or(&[], |outage| &outage.rerouted)
    }

    /// The network without the flows that are cut off, to check, bound or measure. A verdict on it
    /// is about its own flows only, as its JSON and its exports say.
    pub fn rest(&self) -> Network {
        Network(self.0.clone())
    }

    /// Plans for all flows, as `ptss plan --fail` does. With flows cut off the verdict is
    /// [`Verdict::Impossible`], and the way out is the plan for the rest.
    pub fn plan(&self, options: &Options) -> Outcome {
        Outcome::new(failures::solve(
            &self.0,
            &options.planning,
            &options.control(),
        ))
    }

    /// Plans for the flows that can still be served, as `--standby` does. The verdict is about
    /// those alone: [`Plan::flows`](super::Plan::flows) lists them.
    pub fn standby(&self, options: &Options) -> Outcome {
        Self(self.0.clone().on_standby()).plan(options)
    }
}

/// What the loss of each node and each link would do.
#[derive(Clone, Debug)]
pub struct Failures(failures::Survey);

impl Failures {
    /// With nothing failed. Its plan is the one that each failure is judged from.
    pub fn intact(&self) -> Outcome {
        Outcome::new(self.0.intact.clone())
    }

    /// Worst first.
    pub fn impacts(&self) -> Vec<Impact<'_>> {
        self.0.impacts.iter().map(Impact).collect()
    }

    /// Whether the time limit ended the run early, so that some failures may not be judged.
    pub fn was_cut_short(&self) -> bool {
        self.0.cut_short
    }

    /// Everything, as `ptss failures --json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&failures_json::document(&self.0)).unwrap_or_default()
    }
}

/// What one failure would do.
#[derive(Clone, Copy, Debug)]
pub struct Impact<'a>(&'a failures::Impact);

impl<'a> Impact<'a> {
    /// What is down.
    pub fn failure(&self) -> &'a Failure {
        &self.0.failure
    }

    /// The flows that have no path left. `None` if the time limit came first.
    pub fn cut_off(&self) -> Option<&'a [String]> {
        self.0.cut_off.as_deref()
    }

    /// For all flows that are not cut off. `None` if the time limit came first.
    pub fn verdict(&self) -> Option<Verdict> {
        Some(match self.0.verdict()? {
            RestVerdict::Guaranteed => Verdict::Guaranteed,
            RestVerdict::Impossible => Verdict::Impossible,
            RestVerdict::NotFound => Verdict::NotFound,
        })
    }

    /// The flows that take another route.
    pub fn rerouted(&self) -> &'a [String] {
        self.0.rerouted()
    }

    /// The flows to drop so that the others have a plan, lowest priority first. `None` if that is
    /// not known.
    pub fn dropped(&self) -> Option<&'a [String]> {
        self.0.judgement.as_ref()?.dropped.as_deref()
    }

    /// The slots in which the standby plan differs from the plan in use, where there are both.
    pub fn slots_changed(&self) -> Option<usize> {
        self.0.changes().map(|changes| changes.slots)
    }
}
