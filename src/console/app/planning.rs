//! From a changed text to its answers: loading it and running the planners, in the background.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::base::App;
use crate::config;
use crate::console::event::{Effect, Event, Lane, Outbox};
use crate::console::state::{Cause, MethodAnswer, Origin, Reading, Run, failed};
use crate::model::{Failure, Network, SavedPlan};
use crate::planner::{self, Control, Method, Observer, Options, Outcome, Verdict};
use crate::queues::Guaranteed;
use crate::report;

/// Better plans are shown no more often than this, so that the screen can be read.
const BETWEEN_PLANS: Duration = Duration::from_millis(250);

impl App {
    /// A change from outside the editor. Its default plan will keep to `start`, if there is one.
    pub(super) fn replace_text(
        &mut self,
        text: String,
        cause: Cause,
        start: Option<Arc<SavedPlan>>,
    ) {
        if text != *self.state.document.text {
            self.state.editor.set_text(&text);
            self.state
                .document
                .change(text, cause, self.state.plans.start.clone());
            self.text_changed(start);
        }
    }

    pub(super) fn text_changed(&mut self, start: Option<Arc<SavedPlan>>) {
        self.read(start);
        self.effects
            .push(Effect::Keep(self.state.document.unsaved()));
    }

    /// Loads the text, and lays the failures over it. The default plan will keep to `start`, if
    /// there is one.
    pub(super) fn read(&mut self, start: Option<Arc<SavedPlan>>) {
        self.read_unless_loaded(start, None);
    }

    /// As [`Self::read`], where only the failures have changed.
    pub(super) fn apply_failures(&mut self, start: Option<Arc<SavedPlan>>) {
        let loaded = self.state.plans.current_network().cloned();
        self.read_unless_loaded(start, loaded);
    }

    fn read_unless_loaded(&mut self, start: Option<Arc<SavedPlan>>, loaded: Option<Arc<Network>>) {
        let plans = &mut self.state.plans;
        plans.await_reading(start);
        let number = plans.readings;
        let known = plans.written.clone().zip(plans.network.clone());
        let text = self.state.document.text.clone();
        let name = self.state.document.name();
        let failures = self.state.failed.all().to_vec();
        self.effects.push(Effect::run(Lane::Read, move |send| {
            let written = match loaded {
                Some(written) => Ok(written),
                None => config::load(&text, &name).map(Arc::new),
            };
            let reading = match written {
                Ok(written) => reading_of(written, &failures, known),
                Err(error) => Reading::Invalid(error),
            };
            send(Event::Read(number, reading));
        }));
    }

    pub(super) fn was_read(&mut self, number: u64, reading: Reading) {
        if number != self.state.plans.readings {
            return;
        }
        for run in self.state.plans.accept_reading(reading) {
            self.start_run(run);
        }
    }

    pub(super) fn start_run(&mut self, run: Run) {
        let lane = Lane::Plan(run.source);
        self.effects.push(Effect::run(lane, move |send| {
            let reporter = Reporter {
                run,
                send,
                began: Instant::now(),
                last_sent: Mutex::new(None),
            };
            reporter.solve();
        }));
    }

    pub(super) fn answered(&mut self, source: Origin, answer: MethodAnswer) {
        let is_news = source == Origin::Exact && answer.is_final;
        self.state.plans.accept(source, answer);
        if is_news
            && let Some(answer) = self.state.plans.fresh(source)
            && answer.is_final
        {
            self.tell(format!("Exact solver: {}", exact_news(answer)));
        }
    }
}

/// `known` has the last network as written, and what the failures left of it.
fn reading_of(
    written: Arc<Network>,
    failures: &[Failure],
    known: Option<(Arc<Network>, Arc<Network>)>,
) -> Reading {
    let Some((written, last_rest)) = known.filter(|(known, _)| *known == written) else {
        let rest = failed::rest_of(&written, failures);
        return Reading::Network { written, rest };
    };
    let rest = failed::rest_of(&written, failures);
    if rest == last_rest {
        return Reading::Same;
    }
    Reading::Network { written, rest }
}

fn exact_news(answer: &MethodAnswer) -> String {
    if let Some(exact) = &answer.outcome.exact {
        return report::optimality(&answer.network, exact);
    }
    match answer.reasons.first() {
        Some(reason) => reason.message.clone(),
        None => answer.verdict(),
    }
}

/// Carries out one run, and sends its answers as they come.
struct Reporter<'a> {
    run: Run,
    send: Outbox<'a>,
    began: Instant,
    last_sent: Mutex<Option<Instant>>,
}

impl Reporter<'_> {
    fn solve(&self) {
        let run = &self.run;
        let control = Control {
            stop: run.stop.clone(),
            observer: self,
        };
        let solve = |options| Some(planner::solve(&run.network, &options, &control));
        let outcome = match run.source {
            Origin::Default => solve(Options {
                // The plan before is no promise to the radios, so flows go where the text says.
                from: (run.start.as_ref()).map(|start| start.on_the_routes_of(&run.network)),
                ..Options::default()
            }),
            Origin::Ptss => solve(Options {
                method: Method::Ptss,
                ways_out: false,
                ..Options::default()
            }),
            Origin::Exact => solve(Options {
                method: Method::Exact,
                ways_out: false,
                ..Options::default()
            }),
            Origin::Own => planner::check_own(&run.network, &control.stop),
        };
        // Only the exact solver has a time limit. Any other run that was cut short has a successor.
        if let Some(outcome) = outcome
            && (!outcome.cut_short || run.source == Origin::Exact)
        {
            self.report(outcome, true);
        }
    }

    fn report_so_far(&self, verdict: Verdict) {
        self.report(
            Outcome::new(&self.run.network, verdict, self.run.source.name()),
            false,
        );
    }

    fn report(&self, outcome: Outcome, is_final: bool) {
        let took = self.began.elapsed();
        let mut answer = MethodAnswer::new(self.run.number, outcome, is_final, took);
        answer.is_carried_over = self.run.source == Origin::Default && self.run.start.is_some();
        (self.send)(Event::Answered(self.run.source, Box::new(answer)));
    }
}

impl Observer for Reporter<'_> {
    fn no_plan(&self, verdict: &Verdict) {
        self.report_so_far(verdict.clone());
    }

    fn better_plan(&self, plan: &Guaranteed) {
        let Ok(mut last_sent) = self.last_sent.lock() else {
            return;
        };
        let is_due = last_sent.is_none_or(|sent| sent.elapsed() >= BETWEEN_PLANS);
        if is_due && self.run.source != Origin::Ptss {
            *last_sent = Some(Instant::now());
            self.report_so_far(Verdict::Guaranteed(plan.clone()));
        }
    }
}
