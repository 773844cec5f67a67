//! A progress bar on standard error, for runs that last. It draws only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::planner::Observer;
use crate::queues::Guaranteed;

/// Quick runs show nothing.
const PATIENCE: Duration = Duration::from_millis(300);
/// The steps of a full bar.
const TICKS: u64 = 1000;

pub struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{prefix} [{bar:24}] {percent}% {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar())
            .progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(Some(TICKS), ProgressDrawTarget::hidden())
            .with_style(style)
            .with_finish(ProgressFinish::AndClear);
        Self {
            bar,
            started: Instant::now(),
        }
    }
}

impl Observer for Progress {
    fn better_plan(&self, plan: &Guaranteed) {
        self.bar.set_message(format!(
            "guaranteed: frame {}, slices {}",
            plan.frame(),
            plan.total_width().rounded()
        ));
    }

    fn progress(&self, activity: &str, spent: f64) {
        if self.bar.is_hidden() && self.started.elapsed() >= PATIENCE {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_prefix(activity.to_owned());
        self.bar.set_position((spent * TICKS as f64) as u64);
    }
}
