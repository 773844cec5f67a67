//! Failing and restoring links and nodes, which leaves the text alone, and switching flows.

use std::sync::Arc;

use super::base::App;
use crate::config::edit::{self, Detours, Entry};
use crate::console::event::Edited;
use crate::console::keys::{Action, key_for};
use crate::console::panes::Subject;
use crate::console::state::{Travel, failed};
use crate::model::text::{count, list};
use crate::model::{Failure, Network};
use crate::report;

/// Flows or failures named in a message.
const NAMED: usize = 4;

impl App {
    pub(super) fn switch(&mut self) {
        if let Some(failure) = self.chosen_failure() {
            return self.fail_or_restore(failure);
        }
        match self.entry() {
            Some(Entry::Flow(name)) => self.switch_flow(name),
            Some(Entry::Link(ends)) => self.switch_link(ends),
            None => {}
        }
    }

    /// The chosen one of the ranking, in place of any others.
    pub(super) fn apply_failure(&mut self) {
        let Some(failure) = self.chosen_failure() else {
            return;
        };
        if self.state.failed.has(&failure) {
            return self.fail_or_restore(failure);
        }
        let words = format!("Failed {}", report::failures::name(&failure));
        let intact = self.state.plans.intact.clone();
        self.set_failures(vec![failure], words);
        // Its standby plan is the one that the ranking judged, and owes nothing to the last.
        self.state.plans.keep_to(intact);
    }

    pub(super) fn restore_all(&mut self) {
        if self.state.plans.outage().is_none() {
            return self.tell("Nothing has failed");
        }
        self.set_failures(Vec::new(), "Restored all".into());
    }

    /// The failures stay, without effect, so that undo brings them back.
    pub(super) fn write_failures(&mut self) {
        let Some(outage) = self.state.plans.outage() else {
            let key = key_for(Action::Switch);
            return self.complain(format!("Nothing has failed: {key} fails a link or a node"));
        };
        let failures = outage.failures.clone();
        self.edit(move |text, network| {
            let (text, detours) = edit::with_failures(text, network, &failures)?;
            let names = list(failures.iter().map(report::failures::name), NAMED);
            let fates = detours_in_words(&detours);
            Ok(Edited::text(
                text,
                format!("{names}: switched off in the text{fates}"),
            ))
        });
    }

    /// Undoes or redoes the last change, of the failures or of the text.
    pub(super) fn retrace(&mut self, way: Travel) {
        let state = &mut self.state;
        if state.is_typing() || !state.failed.is_next(way, &state.document.text) {
            return self.travel(way);
        }
        let start = state.failed.travel(way, state.plans.start.clone());
        let names = state.failed.all().iter().map(report::failures::name);
        let words = match list(names, NAMED) {
            names if names.is_empty() => "Nothing is down now".into(),
            names => format!("Down now: {names}"),
        };
        self.tell(words);
        self.apply_failures(start);
    }

    /// That of the node or the row of the ranking that the focus is on. The choice then stays.
    fn chosen_failure(&mut self) -> Option<Failure> {
        let subject = self.state.subject();
        let row = self.listing(subject).cursor;
        self.choose(subject, row);
        match subject {
            Subject::Node => {
                let node = &self.state.answer()?.network.nodes[self.state.node()?.id];
                Some(Failure::Node(node.name.clone()))
            }
            Subject::Failure => Some(self.state.failure()?.impact.failure.clone()),
            Subject::Flow | Subject::Link => None,
        }
    }

    fn switch_flow(&mut self, name: String) {
        if self.state.flow().is_some_and(|flow| flow.is_cut_off) {
            let key = key_for(Action::RestoreAll);
            return self.complain(format!("{name} is cut off: {key} restores what has failed"));
        }
        self.edit(move |text, network| {
            let on = network.flow_named(&name).is_none();
            let text = edit::switch_flows(text, [name.as_str()], on)?;
            let state = if on { "on" } else { "off" };
            Ok(Edited::text(text, format!("{name}: switched {state}")))
        });
    }

    /// A link that the text switches off is switched on there.
    fn switch_link(&mut self, ends: [String; 2]) {
        let Some(written) = self.loaded() else {
            return;
        };
        let failure = Failure::Link(ends.clone());
        let is_off = |link| written.end_names(link) == ends && !written.links[link].enabled;
        if written.link_ids().any(is_off) {
            self.state.failed.forget(&failure);
            return self.edit(move |text, network| {
                let (text, detours) = edit::switch_link(text, network, &ends, true)?;
                let fates = detours_in_words(&detours);
                let entry = Entry::Link(ends);
                Ok(Edited::text(text, format!("{entry}: switched on{fates}")))
            });
        }
        let mut nodes = ends.into_iter().map(Failure::Node);
        let down_end = nodes.find(|node| self.state.failed.has(node));
        self.fail_or_restore(down_end.unwrap_or(failure));
    }

    fn fail_or_restore(&mut self, failure: Failure) {
        let Some(written) = self.loaded() else {
            return;
        };
        let name = report::failures::name(&failure);
        let mut failures = self.state.failed.without(&failure);
        if !failed::has_effect(&written, &failure) {
            self.complain(format!("Nothing to fail: {name} has no working link"));
        } else if self.state.failed.has(&failure) {
            self.set_failures(failures, format!("Restored {name}"));
        } else {
            failures.push(failure);
            self.set_failures(failures, format!("Failed {name}"));
        }
    }

    fn set_failures(&mut self, failures: Vec<Failure>, words: String) {
        let state = &mut self.state;
        let plan = state.plans.start.clone();
        let start = state.failed.change(failures, &state.document.text, plan);
        self.tell(words);
        self.apply_failures(start);
    }

    /// The network of the text, or a complaint if the text has an error.
    fn loaded(&mut self) -> Option<Arc<Network>> {
        if self.state.plans.error.is_some() {
            let key = key_for(Action::NextError);
            self.complain(format!("Mend the text first: {key} goes to the error"));
            return None;
        }
        self.state.plans.written.clone()
    }
}

/// A clause for each fate that some flows met.
fn detours_in_words(detours: &Detours) -> String {
    let fates = [
        (&detours.rerouted, "rerouted"),
        (&detours.stranded, "cut off, so switched off too"),
    ];
    let mut words = String::new();
    for (flows, fate) in fates {
        if !flows.is_empty() {
            let names = list(flows, NAMED);
            words += &format!("; {} {fate} ({names})", count(flows.len(), "flow"));
        }
    }
    words
}
