//! What can be done with a plan: switch, pin, solve exactly, measure and copy.

use super::base::{App, WORKING};
use crate::console::event::{Effect, Event, Lane};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::Origin;
use crate::console::views;
use crate::model::Service;
use crate::model::text::count;
use crate::planner::{self, Control, Options};
use crate::report;

impl App {
    pub(super) fn next_method(&mut self) {
        let next = self
            .state
            .plans
            .sources()
            .find(|&source| source as usize > self.state.plans.shown as usize);
        self.state.plans.show(next.unwrap_or(Origin::Default));
        let is_alone = self.state.shows_cells() && self.state.plans.sources().count() == 1;
        self.tell(match self.state.plans.shown {
            Origin::Default if is_alone => "This is the only plan: PTSS is about slices",
            Origin::Default => "Showing the default plan",
            Origin::Ptss => "Showing PTSS, as published",
            Origin::Own => "Showing the file's own schedule",
            Origin::Exact => "Showing the exact solver's plan",
        });
    }

    pub(super) fn pin(&mut self) {
        if self.state.plans.pinned.is_some() {
            self.state.plans.pin(None);
            self.tell("Unpinned: changes are against the result before");
        } else if let Some(answer) = self.fresh_answer() {
            self.state.plans.pin(Some(answer));
            self.tell("Pinned: changes are against this result from now on");
        }
    }

    pub(super) fn plan_afresh(&mut self) {
        let is_current = self.state.plans.fresh(Origin::Default).is_some();
        if is_current
            && let Some(fresh) = self.state.findings.fresh_plan.take()
            && fresh.is_guaranteed()
        {
            self.state.plans.take_as_default(fresh);
            return self.tell("Took the fresh plan");
        }
        self.state.plans.start = None;
        self.rerun(Origin::Default, "Planning afresh".into());
    }

    pub(super) fn run_exact(&mut self) {
        let network = self.state.plans.network.as_ref();
        if network.is_some_and(|network| network.service == Service::Cells) {
            return self.tell("The exact solver is about slices, and this file has cells");
        }
        let key = key_for(Action::NextMethod);
        let words = format!("Running the exact solver: {key} goes back to the default plan");
        self.rerun(Origin::Exact, words);
    }

    fn rerun(&mut self, source: Origin, words: String) {
        if self.state.plans.error.is_some() {
            return self.complain("Mend the text first");
        }
        if let Some(run) = self.state.plans.run(source) {
            self.start_run(run);
        }
        self.state.plans.show(source);
        self.tell(words);
    }

    pub(super) fn find_headroom(&mut self) {
        if self.fresh_answer().is_none() {
            return;
        }
        // As in `ptss headroom`, and so not with the routes of the plan shown.
        let Some(loaded) = self.state.plans.network.clone() else {
            return;
        };
        let flow = self.state.flow_id();
        let (number, stop) = self.open_report("Headroom");
        self.effects.push(Effect::run(Lane::Headroom, move |send| {
            let network = &*loaded;
            let control = Control::stopped_by(&stop);
            let mut lines = report::outage::notes(network);
            // First all flows are scaled, and then the chosen one alone.
            let mut subjects = vec![None];
            if flow.is_some() {
                subjects.push(flow);
            }
            for scaled in subjects {
                let mut so_far = lines.clone();
                so_far.push(WORKING.into());
                send(Event::Reported(number, so_far));
                let headroom = planner::headroom(network, scaled, &Options::default(), &control);
                lines.extend(report::headroom::lines(network, &headroom));
                lines.push(String::new());
            }
            lines.pop();
            send(Event::Reported(number, lines));
        }));
    }

    pub(super) fn copy(&mut self) {
        // With nothing to copy, Ctrl-C means what it means everywhere else.
        if self.state.is_typing() && self.state.editor.selection().is_none() {
            return self.quit();
        }
        let text = if self.state.focus == Pane::Text {
            self.state.editor.copy()
        } else {
            views::as_text(&self.state)
        };
        self.copy_text(text);
    }

    pub(super) fn copy_text(&mut self, text: String) {
        self.tell(format!(
            "Sent {} to the terminal's clipboard",
            count(text.lines().count(), "line")
        ));
        self.effects.push(Effect::Copy(text));
    }
}
