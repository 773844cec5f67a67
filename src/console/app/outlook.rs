//! The work that answers an operator's next questions: a fresh plan, the headroom and the failures.
//! It starts when the verdict is in, and any change cancels it.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::base::App;
use crate::console::event::{Effect, Event, Lane, Outbox};
use crate::console::panes::View;
use crate::console::state::{Findings, MethodAnswer, Origin, Ranking, Stamp};
use crate::model::{Network, Stop};
use crate::planner::failures::{self, Impact};
use crate::planner::headroom::rate_headroom;
use crate::planner::{self, Control, Observer, Options};
use crate::report;

const OUTLOOK: Lane = Lane::Spare("outlook");
/// A network of more hops is surveyed only for the Failures view.
const MOST_HOPS_FOR_A_SURVEY_UNASKED: usize = 1500;
/// A ranking that grows is shown no more often than this.
const BETWEEN_RANKINGS: Duration = Duration::from_millis(200);

impl App {
    /// Starts the next piece that is missing. They run one at a time, the quickest first.
    pub(super) fn start_outlook(&mut self) {
        let plans = &self.state.plans;
        let stamp = (plans.editions, None);
        let findings = &mut self.state.findings;
        findings.worst_cut.keep_only(stamp);
        findings.fresh_plan.keep_only(stamp);
        findings.room.keep_only(stamp);
        findings.ranking.keep_only((plans.written_editions, None));

        let answer = plans.fresh(Origin::Default).cloned();
        let Some((answer, network)) = answer.zip(plans.network.clone()) else {
            return;
        };
        if self.state.view == View::Failures {
            self.find_ranking();
        }
        let findings = &self.state.findings;
        if findings.worst_cut.latest().is_none() {
            let work = move |stop: &Stop| Some(failures::worst_cut(&network, stop));
            self.derive(OUTLOOK, |all| &mut all.worst_cut, stamp, work);
        } else if !answer.is_final {
            // The planner needs the cores.
        } else if answer.is_carried_over
            && answer.is_guaranteed()
            && findings.fresh_plan.latest().is_none()
        {
            let work = move |stop: &Stop| Some(fresh_plan(&network, stop));
            self.derive(OUTLOOK, |all| &mut all.fresh_plan, stamp, work);
        } else if findings.room.latest().is_none() {
            let work = move |stop: &Stop| {
                Some(rate_headroom(&network, &Options::default(), &Control::stopped_by(stop)).found)
            };
            self.derive(OUTLOOK, |all| &mut all.room, stamp, work);
        } else if network.hop_count() <= MOST_HOPS_FOR_A_SURVEY_UNASKED {
            self.find_ranking();
        }
    }

    /// Of the network with nothing failed, so that it stands still while failures are tried.
    fn find_ranking(&mut self) {
        let plans = &self.state.plans;
        let stamp = (plans.written_editions, None);
        let Some(network) = plans.written.clone() else {
            return;
        };
        let Some(stop) = self.state.findings.ranking.want(stamp) else {
            return;
        };
        let in_use = plans.intact.clone();
        let effect = Effect::run(Lane::Spare("failures"), move |send| {
            let options = Options {
                from: in_use.as_deref().cloned(),
                ..Options::default()
            };
            let surveyor = Surveyor {
                send,
                stamp,
                flows: network.flows.len(),
                so_far: Mutex::default(),
            };
            surveyor.survey(&network, &options, stop);
        });
        self.effects.push(effect);
    }
}

fn fresh_plan(network: &Network, stop: &Stop) -> MethodAnswer {
    let began = Instant::now();
    let options = Options {
        ways_out: false,
        ..Options::default()
    };
    let outcome = planner::solve(network, &options, &Control::stopped_by(stop));
    MethodAnswer::new(0, outcome, true, began.elapsed())
}

/// Carries out a survey, and sends its ranking as it grows.
struct Surveyor<'a> {
    send: Outbox<'a>,
    stamp: Stamp,
    flows: usize,
    so_far: Mutex<SoFar>,
}

#[derive(Default)]
struct SoFar {
    impacts: Vec<Arc<Impact>>,
    last_sent: Option<Instant>,
}

impl Surveyor<'_> {
    fn survey(&self, network: &Network, options: &Options, stop: Stop) {
        let control = Control {
            stop,
            observer: self,
        };
        let intact = || failures::plan_in_use(network, options, &control.unobserved());
        let hear = |impact: &Impact| {
            if let Ok(mut so_far) = self.so_far.lock() {
                so_far.impacts.push(Arc::new(impact.clone()));
            }
        };
        let survey = failures::survey(network, intact, options, &control, &hear);
        if survey.cut_short {
            return;
        }
        let summary = report::failures::summary(&survey);
        let impacts = survey.impacts.into_iter().map(Arc::new).collect();
        self.offer(Ranking {
            summary,
            ..Ranking::of(impacts, self.flows)
        });
    }

    fn offer(&self, ranking: Ranking) {
        let stamp = self.stamp;
        let finding = move |all: &mut Findings| all.ranking.offer(stamp, ranking);
        (self.send)(Event::Found(Box::new(finding)));
    }
}

impl Observer for Surveyor<'_> {
    fn progress(&self, activity: &str, spent: f64) {
        let Ok(mut so_far) = self.so_far.lock() else {
            return;
        };
        let last_sent = so_far.last_sent;
        if last_sent.is_none_or(|sent| sent.elapsed() >= BETWEEN_RANKINGS) {
            so_far.last_sent = Some(Instant::now());
            self.offer(Ranking {
                progress: Some((activity.into(), spent)),
                ..Ranking::of(so_far.impacts.clone(), self.flows)
            });
        }
    }
}
