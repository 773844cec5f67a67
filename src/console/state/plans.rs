//! The text's network and each method's answer to it. A newer network cancels the work on the last.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::{Answer, Difference, Document, Source};
use crate::config::{self, LoadError};
use crate::console::event::{Effect, Event, Lane, Outbox};
use crate::model::{Network, SavedPlan, Stop};
use crate::planner::{self, Control, Method, Observer, Options, Outcome, Verdict};
use crate::queues::Guaranteed;

/// Better plans are shown no more often than this, so that the screen can be read.
const BETWEEN_PLANS: Duration = Duration::from_millis(250);
const EXACT_TIME_LIMIT: Duration = Duration::from_secs(30);

pub enum Reading {
    Network(Arc<Network>),
    /// Only comments or layout changed.
    Same,
    Invalid(LoadError),
}

#[derive(Default)]
pub struct Track {
    run: u64,
    stop: Stop,
    pub is_running: bool,
    pub answer: Option<Arc<Answer>>,
    /// The last answer of the run before.
    previous: Option<Arc<Answer>>,
    /// What the planner panicked with.
    pub crash: Option<String>,
}

pub struct Plans {
    /// Of the last text that loaded.
    pub network: Option<Arc<Network>>,
    pub error: Option<LoadError>,
    /// The text as it is now has been loaded, or has failed to.
    is_read: bool,
    tracks: [Track; 4],
    pub shown: Source,
    pub pinned: Option<Arc<Answer>>,
    /// Of the answer shown, against [`Self::baseline`].
    pub difference: Option<Difference>,
    /// The last guaranteed default plan, which the next keeps to.
    pub start: Option<Arc<SavedPlan>>,
    /// Takes its place for the text that is being read.
    next_start: Option<Arc<SavedPlan>>,
    editions: u64,
    pub answers_shown: u64,
}

impl Plans {
    pub fn new() -> Self {
        Self {
            network: None,
            error: None,
            is_read: false,
            tracks: Default::default(),
            shown: Source::Default,
            pinned: None,
            difference: None,
            start: None,
            next_start: None,
            editions: 0,
            answers_shown: 0,
        }
    }

    pub fn track(&self, source: Source) -> &Track {
        &self.tracks[source as usize]
    }

    pub fn answer(&self) -> Option<&Arc<Answer>> {
        self.track(self.shown).answer.as_ref()
    }

    /// The network of the text as it is now.
    pub fn current_network(&self) -> Option<&Arc<Network>> {
        self.network
            .as_ref()
            .filter(|_| self.is_read && self.error.is_none())
    }

    /// The answer to the text as it is now. Any other is stale.
    pub fn fresh(&self, source: Source) -> Option<&Arc<Answer>> {
        let track = self.track(source);
        self.current_network()
            .and(track.answer.as_ref())
            .filter(|answer| answer.run == track.run)
    }

    /// A verdict is on its way.
    pub fn is_awaited(&self) -> bool {
        !self.is_read
            || self.error.is_none()
                && self.track(self.shown).is_running
                && self.fresh(self.shown).is_none()
    }

    /// What changes are measured against.
    pub fn baseline(&self) -> Option<&Arc<Answer>> {
        self.pinned
            .as_ref()
            .or(self.track(self.shown).previous.as_ref())
    }

    /// The sources that have an answer or are working on one.
    pub fn sources(&self) -> impl Iterator<Item = Source> + '_ {
        let has_run =
            |track: &Track| track.is_running || track.answer.is_some() || track.crash.is_some();
        Source::ALL
            .into_iter()
            .filter(move |&source| has_run(self.track(source)))
    }

    /// Loads the text in the background. Its default plan will keep to `start`, if there is one.
    pub fn read(&mut self, document: &Document, start: Option<Arc<SavedPlan>>) -> Effect {
        (self.is_read, self.next_start) = (false, start);
        let (text, name, revision, known) = (
            document.text.clone(),
            document.name(),
            document.revision,
            self.network.clone(),
        );
        Effect::run(Lane::Read, move |send| {
            let reading = match config::load(&text, &name) {
                Ok(network) if known.is_some_and(|known| *known == network) => Reading::Same,
                Ok(network) => Reading::Network(Arc::new(network)),
                Err(error) => Reading::Invalid(error),
            };
            send(Event::Read(revision, reading));
        })
    }

    pub fn accept_reading(&mut self, reading: Reading) -> Vec<Effect> {
        (self.is_read, self.error) = (true, None);
        let network = match reading {
            Reading::Network(network) => network,
            Reading::Same => return Vec::new(),
            Reading::Invalid(error) => {
                self.error = Some(error);
                return Vec::new();
            }
        };
        self.start = self.next_start.take().or(self.start.take());
        let shown = self.shown;
        let is_wanted = |source| match source {
            Source::Own => network.schedule.is_some(),
            Source::Exact => shown == Source::Exact,
            Source::Default | Source::Ptss => true,
        };
        let (wanted, unwanted): (Vec<_>, Vec<_>) = Source::ALL
            .into_iter()
            .partition(|&source| is_wanted(source));
        for source in unwanted {
            let track = &mut self.tracks[source as usize];
            track.stop.cancel();
            *track = Track {
                run: track.run + 1,
                ..Track::default()
            };
        }
        if !wanted.contains(&shown) {
            self.show(Source::Default);
        }
        self.network = Some(network);
        self.editions += 1;
        wanted
            .into_iter()
            .filter_map(|source| self.run(source))
            .collect()
    }

    /// Starts a source on the network, in place of what it was doing.
    pub fn run(&mut self, source: Source) -> Option<Effect> {
        let (network, track) = (self.network.clone()?, &mut self.tracks[source as usize]);
        track.stop.cancel();
        track.stop = Stop::after((source == Source::Exact).then_some(EXACT_TIME_LIMIT));
        (track.run, track.is_running, track.crash) = (track.run + 1, true, None);
        let (run, stop, start) = (track.run, track.stop.clone(), self.start.clone());
        Some(Effect::run(Lane::Plan(source), move |send| {
            Reporter {
                source,
                run,
                network,
                send,
                began: Instant::now(),
                last_sent: Mutex::new(None),
            }
            .solve(start, stop);
        }))
    }

    pub fn accept(&mut self, source: Source, mut answer: Answer) {
        let track = &mut self.tracks[source as usize];
        if answer.run != track.run {
            return;
        }
        (track.is_running, answer.edition) = (!answer.is_final, self.editions);
        if source == Source::Default && answer.is_guaranteed() {
            self.start.clone_from(&answer.saved);
        }
        if let Some(old) = track
            .answer
            .replace(Arc::new(answer))
            .filter(|old| old.run != track.run)
        {
            track.previous = Some(old);
        }
        if source == self.shown {
            self.show(source);
        }
    }

    pub fn crashed(&mut self, source: Source, message: String) {
        let track = &mut self.tracks[source as usize];
        (track.is_running, track.crash) = (false, Some(message));
    }

    pub fn show(&mut self, source: Source) {
        self.shown = source;
        self.answers_shown += 1;
        self.difference = self
            .baseline()
            .zip(self.answer())
            .map(|(before, after)| Difference::between(before, after));
    }

    pub fn pin(&mut self, answer: Option<Arc<Answer>>) {
        self.pinned = answer;
        self.show(self.shown);
    }
}

/// One run of one source, which sends its answers as they come.
struct Reporter<'a> {
    source: Source,
    run: u64,
    network: Arc<Network>,
    send: Outbox<'a>,
    began: Instant,
    last_sent: Mutex<Option<Instant>>,
}

impl Reporter<'_> {
    fn solve(&self, start: Option<Arc<SavedPlan>>, stop: Stop) {
        let control = Control {
            stop,
            observer: self,
        };
        let solve = |options| Some(planner::solve(&self.network, &options, &control));
        let outcome = match self.source {
            Source::Default => solve(Options {
                from: start.map(Arc::unwrap_or_clone),
                ..Options::default()
            }),
            Source::Ptss => solve(Options {
                method: Method::Ptss,
                ways_out: false,
                ..Options::default()
            }),
            Source::Exact => solve(Options {
                method: Method::Exact,
                ways_out: false,
                ..Options::default()
            }),
            Source::Own => planner::check_own(&self.network, &control.stop),
        };
        // Only the exact solver has a time limit. Any other run that was cut short has a successor.
        if let Some(outcome) =
            outcome.filter(|outcome| !outcome.cut_short || self.source == Source::Exact)
        {
            self.report(outcome, true);
        }
    }

    fn report(&self, outcome: Outcome, is_final: bool) {
        let answer = Answer::new(
            self.run,
            self.network.clone(),
            outcome,
            is_final,
            self.began.elapsed(),
        );
        (self.send)(Event::Answered(self.source, Box::new(answer)));
    }
}

impl Observer for Reporter<'_> {
    fn no_plan(&self, verdict: &Verdict) {
        self.report(Outcome::new(verdict.clone(), self.source.name()), false);
    }

    fn better_plan(&self, plan: &Guaranteed) {
        let Ok(mut last_sent) = self.last_sent.lock() else {
            return;
        };
        if self.source != Source::Ptss
            && last_sent.is_none_or(|sent| sent.elapsed() >= BETWEEN_PLANS)
        {
            *last_sent = Some(Instant::now());
            self.report(
                Outcome::new(Verdict::Guaranteed(plan.clone()), self.source.name()),
                false,
            );
        }
    }
}
