//! The text's network and each method's answer to it. A newer network cancels the work on the last.

use std::sync::Arc;
use std::time::Duration;

use super::answer::{MethodAnswer, Origin};
use super::changes::Difference;
use crate::config::LoadError;
use crate::model::{Network, Outage, SavedPlan, Service, Stop};

const EXACT_TIME_LIMIT: Duration = Duration::from_secs(30);

pub enum Reading {
    Network {
        written: Arc<Network>,
        /// What the failures leave of it.
        rest: Arc<Network>,
    },
    /// Only comments or layout changed.
    Same,
    Invalid(LoadError),
}

/// What one source is to work on.
pub struct Run {
    pub source: Origin,
    pub number: u64,
    pub network: Arc<Network>,
    /// The plan to keep to.
    pub start: Option<Arc<SavedPlan>>,
    pub stop: Stop,
}

#[derive(Default)]
pub struct Track {
    run: u64,
    stop: Stop,
    pub is_running: bool,
    pub answer: Option<Arc<MethodAnswer>>,
    /// The last answer of the run before.
    previous: Option<Arc<MethodAnswer>>,
    /// What the planner panicked with.
    pub crash: Option<String>,
}

pub struct Plans {
    /// Of the last text that loaded.
    pub written: Option<Arc<Network>>,
    /// What the failures leave of that. The answers are to this one.
    pub network: Option<Arc<Network>>,
    pub error: Option<LoadError>,
    /// The text as it is now has been loaded, or has failed to.
    is_read: bool,
    tracks: [Track; 4],
    pub shown: Origin,
    pub pinned: Option<Arc<MethodAnswer>>,
    /// Of the answer shown, against [`Self::baseline`].
    pub difference: Option<Difference>,
    /// The last guaranteed default plan, which the next keeps to.
    pub start: Option<Arc<SavedPlan>>,
    /// Takes its place for the text that is being read.
    next_start: Option<Arc<SavedPlan>>,
    /// The last guaranteed default plan with nothing failed.
    pub intact: Option<Arc<SavedPlan>>,
    /// Counts the times that the text or the failures have changed.
    pub readings: u64,
    /// Counts the values of [`Self::network`], and of [`Self::written`].
    pub editions: u64,
    pub written_editions: u64,
    pub answers_shown: u64,
}

impl Plans {
    pub fn new() -> Self {
        Self {
            written: None,
            network: None,
            error: None,
            is_read: false,
            tracks: Default::default(),
            shown: Origin::Default,
            pinned: None,
            difference: None,
            start: None,
            next_start: None,
            intact: None,
            readings: 0,
            editions: 0,
            written_editions: 0,
            answers_shown: 0,
        }
    }

    pub fn track(&self, source: Origin) -> &Track {
        &self.tracks[source as usize]
    }

    pub fn answer(&self) -> Option<&Arc<MethodAnswer>> {
        self.track(self.shown).answer.as_ref()
    }

    /// That of the answer shown or, before there is one, of the text.
    pub fn service(&self) -> Service {
        let shown = self.answer().map(|answer| &answer.network);
        let network = shown.or(self.network.as_ref());
        network.map(|network| network.service).unwrap_or_default()
    }

    /// The network of the text as it is now, with nothing failed.
    pub fn current_network(&self) -> Option<&Arc<Network>> {
        if !self.is_read || self.error.is_some() {
            return None;
        }
        self.written.as_ref()
    }

    /// The failures in force, and what they have taken.
    pub fn outage(&self) -> Option<&Outage> {
        self.network.as_ref()?.outage.as_deref()
    }

    /// The answer to the text as it is now. Any other is stale.
    pub fn fresh(&self, source: Origin) -> Option<&Arc<MethodAnswer>> {
        let track = self.track(source);
        let answer = track.answer.as_ref()?;
        let is_fresh = self.current_network().is_some() && answer.run == track.run;
        is_fresh.then_some(answer)
    }

    /// A verdict is on its way.
    pub fn is_awaited(&self) -> bool {
        if !self.is_read {
            return true;
        }
        self.error.is_none() && self.track(self.shown).is_running && !self.shows_fresh()
    }

    /// The answer shown is to the text as it is now.
    pub fn shows_fresh(&self) -> bool {
        self.fresh(self.shown).is_some()
    }

    /// What changes are measured against.
    pub fn baseline(&self) -> Option<&Arc<MethodAnswer>> {
        self.pinned
            .as_ref()
            .or(self.track(self.shown).previous.as_ref())
    }

    /// The sources that have an answer or are working on one.
    pub fn sources(&self) -> impl Iterator<Item = Origin> + '_ {
        let has_run =
            |track: &Track| track.is_running || track.answer.is_some() || track.crash.is_some();
        Origin::ALL
            .into_iter()
            .filter(move |&source| has_run(self.track(source)))
    }

    /// The text or the failures have changed. The default plan will keep to `start`, if there is
    /// one.
    pub fn await_reading(&mut self, start: Option<Arc<SavedPlan>>) {
        self.is_read = false;
        self.readings += 1;
        self.next_start = start;
    }

    /// The default plan for what is being read will keep to this one.
    pub fn keep_to(&mut self, start: Option<Arc<SavedPlan>>) {
        self.next_start = start;
    }

    /// Returns the runs to start.
    pub fn accept_reading(&mut self, reading: Reading) -> Vec<Run> {
        self.is_read = true;
        self.error = None;
        let (written, network) = match reading {
            Reading::Network { written, rest } => (written, rest),
            Reading::Same => return Vec::new(),
            Reading::Invalid(error) => {
                self.error = Some(error);
                return Vec::new();
            }
        };
        if let Some(start) = self.next_start.take() {
            self.start = Some(start);
        }
        let shown = self.shown;
        let has_slices = network.service == Service::Slices;
        let has_trips = network.frame.fixed().is_some()
            && network.flows.iter().any(|flow| flow.cells.trips.is_some());
        let is_wanted = |source| match source {
            Origin::Default => true,
            Origin::Ptss => has_slices,
            Origin::Own => network.schedule.is_some() || has_trips,
            Origin::Exact => has_slices && shown == Origin::Exact,
        };
        let (wanted, unwanted): (Vec<_>, Vec<_>) = Origin::ALL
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
            self.show(Origin::Default);
        }
        let known = self.written.as_ref();
        if known.is_none_or(|known| !Arc::ptr_eq(known, &written)) {
            self.written_editions += 1;
        }
        self.written = Some(written);
        self.network = Some(network);
        self.editions += 1;
        wanted
            .into_iter()
            .filter_map(|source| self.run(source))
            .collect()
    }

    /// Cancels what a source was doing, and returns its next run.
    pub fn run(&mut self, source: Origin) -> Option<Run> {
        let network = self.network.clone()?;
        let time_limit = (source == Origin::Exact).then_some(EXACT_TIME_LIMIT);
        let track = &mut self.tracks[source as usize];
        track.stop.cancel();
        track.stop = Stop::after(time_limit);
        track.run += 1;
        track.is_running = true;
        track.crash = None;
        Some(Run {
            source,
            number: track.run,
            network,
            start: self.start.clone(),
            stop: track.stop.clone(),
        })
    }

    pub fn accept(&mut self, source: Origin, mut answer: MethodAnswer) {
        let track = &mut self.tracks[source as usize];
        if answer.run != track.run {
            return;
        }
        track.is_running = !answer.is_final;
        answer.edition = self.editions;
        if source == Origin::Default && answer.is_guaranteed() {
            self.start.clone_from(&answer.saved);
            if answer.network.outage.is_none() {
                self.intact.clone_from(&answer.saved);
            }
        }
        let replaced = track.answer.replace(Arc::new(answer));
        if let Some(old) = replaced
            && old.run != track.run
        {
            track.previous = Some(old);
        }
        if source == self.shown {
            self.show(source);
        }
    }

    /// Shows an answer to the present network that was found on the side.
    pub fn take_as_default(&mut self, mut answer: MethodAnswer) {
        if let Some(run) = self.run(Origin::Default) {
            answer.run = run.number;
            self.shown = Origin::Default;
            self.accept(Origin::Default, answer);
        }
    }

    pub fn crashed(&mut self, source: Origin, message: String) {
        let track = &mut self.tracks[source as usize];
        track.is_running = false;
        track.crash = Some(message);
    }

    pub fn show(&mut self, source: Origin) {
        self.shown = source;
        self.answers_shown += 1;
        self.difference = self
            .baseline()
            .zip(self.answer())
            .map(|(before, after)| Difference::between(before, after));
    }

    pub fn pin(&mut self, answer: Option<Arc<MethodAnswer>>) {
        self.pinned = answer;
        self.show(self.shown);
    }
}
