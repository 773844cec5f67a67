//! `ptss plan`, and the flags that other commands share with it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use super::outage::Failing;
use super::output::{Failure, Status};
use super::progress::Progress;
use super::{check, input, report};
use crate::model::{Network, SavedPlan, Stop};
use crate::planner::{self, Control, Goal, Method, Options, Outcome};

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    failing: Failing,
    #[command(flatten)]
    planning: Planning,
    #[command(flatten)]
    style: report::Style,
}

/// How to plan.
#[derive(clap::Args)]
pub struct Planning {
    /// How to plan [default: auto]
    #[arg(long, value_enum, ignore_case = true)]
    method: Option<Method>,
    /// What the search improves once it has a plan
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    goal: Goal,
    /// Make each matching maximal (ptss, ptss-gm and round-robin)
    #[arg(long)]
    fill: bool,
    /// Stop at the first guaranteed plan
    #[arg(long)]
    first: bool,
    /// Start from this saved plan, and change as few slots and routes as possible
    #[arg(long, value_name = "PLAN.json")]
    from: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
}

/// How long to search.
#[derive(clap::Args)]
pub struct Budget {
    /// Seed of the search. The same seed gives the same result
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Multiplies the search's budget of steps
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = input::effort)]
    effort: f64,
    /// Stop after this long, with the best result so far
    #[arg(long, value_name = "SECONDS", value_parser = input::seconds)]
    time_limit: Option<Duration>,
    /// When the command's first work began.
    #[arg(skip)]
    start: OnceLock<Instant>,
}

impl Budget {
    pub fn options(&self) -> Options {
        Options {
            seed: self.seed,
            effort: self.effort,
            ..Options::default()
        }
    }

    /// Trips at the time limit, which all of a command's work shares.
    pub fn stop(&self) -> Stop {
        self.stop_at(100)
    }

    /// Trips at so many percent of the time limit.
    pub fn stop_at(&self, percent: u32) -> Stop {
        let spent = self.start.get_or_init(Instant::now).elapsed();
        let left = |limit: Duration| (limit / 100 * percent).saturating_sub(spent);
        Stop::after(self.time_limit.map(left))
    }

    /// Reports and exports work out buffers as they ask for them, where no limit would hold.
    pub fn work_out_buffers(&self, outcome: &mut Outcome) {
        if self.time_limit.is_none() {
            return;
        }
        let stop = self.stop();
        let of_ways_out = outcome.ways_out.iter().map(|way| &*way.plan);
        for plan in outcome.verdict.plan().into_iter().chain(of_ways_out) {
            plan.work_out_buffers(&stop);
        }
        outcome.cut_short |= stop.cut_short();
    }

    /// Runs `work` under the time limit, with a progress bar.
    pub fn run<T>(&self, work: impl FnOnce(&Control) -> T) -> T {
        with_progress(self.stop(), work)
    }
}

fn with_progress<T>(stop: Stop, work: impl FnOnce(&Control) -> T) -> T {
    let observer = &Progress::new();
    work(&Control { stop, observer })
}

impl Planning {
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    pub fn solve(&self, network: &Network) -> Result<Outcome, Failure> {
        let from = self.saved_plan()?;
        Ok(self.solve_to_show(network, from))
    }

    fn solve_to_show(&self, network: &Network, from: Option<SavedPlan>) -> Outcome {
        let mut outcome = self.solve_from(network, from, self.budget.stop());
        self.budget.work_out_buffers(&mut outcome);
        outcome
    }

    /// The saved plan, or the file's own unless `replan` or a method sets that aside, or else a
    /// fresh one. It takes at most half of the time limit, so that there is time to run the plan.
    pub fn plan_to_run(
        &self,
        network: &Network,
        saved: Option<&Path>,
        replan: bool,
    ) -> Result<Outcome, Failure> {
        let bare = (replan || self.method.is_some()).then(|| network.without_own_plan());
        let network = bare.as_ref().unwrap_or(network);
        let stop = self.budget.stop_at(50);
        match check::given(network, saved, &stop)? {
            Some(outcome) => Ok(outcome),
            None => Ok(self.solve_from(network, self.saved_plan()?, stop)),
        }
    }

    pub fn saved_plan(&self) -> Result<Option<SavedPlan>, Failure> {
        match &self.from {
            Some(path) => Ok(Some(input::saved_plan(path)?)),
            None => Ok(None),
        }
    }

    fn solve_from(&self, network: &Network, from: Option<SavedPlan>, stop: Stop) -> Outcome {
        let options = Options {
            method: self.method.unwrap_or_default(),
            goal: self.goal,
            fill: self.fill,
            first: self.first,
            from,
            ..self.budget.options()
        };
        with_progress(stop, |control| {
            planner::failures::solve(network, &options, control)
        })
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let planning = &arguments.planning;
    // Reading is most of a replan, so both files are read at once.
    let (network, from) = rayon::join(|| input::network(&arguments.file), || planning.saved_plan());
    let network = arguments.failing.applied_to(network?)?;
    let outcome = planning.solve_to_show(&network, from?);
    let status = report::print(&outcome, &arguments.style);
    // The process ends now, and freeing a large plan piece by piece would only delay that.
    std::mem::forget((network, outcome));
    status
}

/// What `ptss FILE` prints where there is no terminal.
pub fn report_default(network: &Network) -> Result<Status, Failure> {
    let outcome = planner::solve(network, &Options::default(), &Control::default());
    report::print(&outcome, &report::Style::default())
}
