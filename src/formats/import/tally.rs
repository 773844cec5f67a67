//! Counts of what an import merged and dropped, and the notes that tell the user.

use std::collections::{BTreeMap, BTreeSet};

use super::facts::State;
use super::survey::Survey;
use crate::config::shortened;
use crate::model::text::{count, list};

const NAMES_SHOWN: usize = 3;

/// The numbers count link records, and the sets hold sites.
#[derive(Default)]
pub struct Tally {
    pub parallel: usize,
    pub reverse: usize,
    pub loops: usize,
    /// Further samples of a link that has one.
    pub samples: usize,
    /// Samples without a measure, where others of their link have one.
    pub blank_samples: usize,
    /// Directions that lack some of the channels.
    pub partly_heard: usize,
    /// Pairs of which no direction works, by why.
    pub unusable: BTreeMap<State, usize>,
    pub cables: usize,
    pub tunnels: usize,
    /// Pairs, not records.
    pub beside_radio: usize,
    pub beside_cable: usize,
    pub subnets: BTreeSet<usize>,
    pub clients: BTreeSet<usize>,
    pub undeclared: BTreeSet<usize>,
}

impl Tally {
    pub fn report(&self, survey: &Survey, notes: &mut Vec<String>) {
        let mut note = |verb: &str, number: usize, noun: &str, rest: &str| {
            if number > 0 {
                notes.push(format!("{verb} {}{rest}.", count(number, noun)));
            }
        };
        note("Merged", survey.repeated_nodes, "repeated node", "");
        let keeping_best = ", keeping the best of each pair";
        note("Merged", self.parallel, "parallel link", keeping_best);
        let by_mean = " as samples of one link, of which the mean counts";
        note("Merged", self.samples, "repeated record", by_mean);
        note("Left out", self.blank_samples, "sample", " with no measure");
        let silent = ", some channels have no row, and count as 0";
        note("For", self.partly_heard, "direction", silent);
        let with_reverse = " with the record of the other direction";
        note("Merged", self.reverse, "link", with_reverse);
        note("Dropped", self.loops, "self-loop", "");
        for (&state, &pairs) in &self.unusable {
            let (noun, why) = reason(state, survey);
            if state.is_dropped() {
                note("Dropped", pairs, noun, &why);
            } else {
                note(
                    "Wrote",
                    pairs,
                    noun,
                    &format!(" with `enabled: false`: {why}"),
                );
            }
        }
        note("Dropped", self.subnets.len(), "subnet", "");
        note("Dropped", self.clients.len(), "client", "");
        note("Dropped", self.tunnels, "tunnel", ": see --all-links");
        note("Dropped", self.cables, "cable", ": see --all-links");
        let hidden = " beside a radio link, which shows that the two nodes hear each other";
        note("Dropped", self.beside_radio, "wired link", hidden);
        let replaced = " out of use, beside a wired link that works";
        note("Dropped", self.beside_cable, "radio link", replaced);
        if self.beside_cable > 0 || self.unusable.keys().any(|state| state.is_dropped()) {
            notes.push(
                "A dropped link no longer counts for interference. If its ends hear each other, \
                 add it with `enabled: false`."
                    .into(),
            );
        }
        if !self.undeclared.is_empty() {
            notes.push(self.note_on_undeclared(survey));
        }
    }

    fn note_on_undeclared(&self, survey: &Survey) -> String {
        let verb = if survey.links_declare_nodes {
            "Added"
        } else {
            "Dropped"
        };
        let nodes = count(self.undeclared.len(), "undeclared node");
        let ids = self
            .undeclared
            .iter()
            .map(|&site| shortened(&survey.sites[site].id));
        let ids = list(ids, NAMES_SHOWN);
        format!("{verb} {nodes}, which only links name: {ids}.")
    }
}

/// What a link in this state is called, and the words that follow.
fn reason(state: State, survey: &Survey) -> (&'static str, String) {
    let why = match state {
        State::Dead => return ("dead link", String::new()),
        State::OutOfRange => " far below --min-signal",
        State::Poor => " below --min-quality",
        State::Faint => "below --min-signal, but strong enough to interfere",
        State::HeardOneWay => "heard one way only",
        State::Off => "planned or switched off",
        State::Unknown => return ("link", unknown_states(survey)),
        State::Working => "",
    };
    ("link", why.into())
}

fn unknown_states(survey: &Survey) -> String {
    let of_links = survey.records.iter().map(|record| &record.facts.states);
    let of_nodes = survey.sites.iter().map(|site| &site.facts.states);
    let mut words = BTreeSet::new();
    for states in of_links.chain(of_nodes) {
        words.extend(states.unknown_words());
    }
    let mut why = String::from("in a state that is not known to mean working");
    if !words.is_empty() {
        let quoted = words.iter().map(|word| format!("`{word}`"));
        why += &format!(" ({})", list(quoted, NAMES_SHOWN));
    }
    why
}
