//! Views, focus, and the choice of a row.

use super::base::App;
use crate::console::panes::{Motion, Pane, Subject, View};
use crate::console::state::{Dialog, Field, Listing, Mode, Packets, Purpose, Trace};

impl App {
    pub(super) fn show(&mut self, view: View) {
        let from = self.state.view;
        let is_leaving = view == View::Compare && from == View::Compare;
        self.state.view = if is_leaving {
            self.before_comparison
        } else {
            view
        };
        if from != View::Compare {
            self.before_comparison = from;
        }
        self.state.is_zoomed = false;
        self.focus_on(self.state.panes()[0]);
        if self.state.view == View::Overview {
            self.focus_on(Pane::Verdict);
        }
    }

    /// Does nothing if the view lacks the pane.
    pub(super) fn focus_on(&mut self, pane: Pane) {
        if self.state.panes().contains(&pane) {
            self.state.focus = pane;
        }
        if self.state.focus.subject() == Subject::Node {
            self.state.map_subject = Subject::Node;
        }
        if self.state.focus != Pane::Text && self.state.is_typing() {
            self.state.mode = Mode::Browsing;
            self.raise_conflict();
        }
    }

    pub(super) fn cycle_focus(&mut self, by: usize) {
        let panes = self.state.panes();
        let place = panes
            .iter()
            .position(|&pane| pane == self.state.focus)
            .unwrap_or(0);
        self.focus_on(panes[(place + by) % panes.len()]);
    }

    pub(super) fn go(&mut self, pane: Pane, motion: Motion) {
        let page = self.viewport.page(pane);

        match (pane, motion, pane.lists()) {
            (Pane::Map, ..) => self.state.camera.go(motion),
            (Pane::Text, ..) => self.state.editor.go(motion, page),
            (Pane::Queues | Pane::Hops, Motion::Left, _) => self.state.player.step_back(),
            (Pane::Queues | Pane::Hops, Motion::Right, _) => self.state.player.step(),
            (_, Motion::Left | Motion::Right, _) => {
                self.viewport.scroll_sideways(pane, motion == Motion::Right)
            }
            (.., Some(subject)) => {
                let row = motion.row_from(self.listing(subject).cursor, page);
                self.choose(subject, row);
            }
            (Pane::Verdict, Motion::Up, _) if self.state.way_out > 0 => self.state.way_out -= 1,
            (Pane::Verdict, Motion::Down, _) if self.state.way_out + 1 < self.state.ways_out() => {
                self.state.way_out += 1
            }
            _ => self.viewport.scroll(pane, motion),
        }
    }

    pub(super) fn choose(&mut self, subject: Subject, row: usize) {
        let state = &mut self.state;
        let answer = state.plans.answer();
        match (subject, answer, state.findings.ranking.latest()) {
            (Subject::Flow, Some(answer), _) => state.flows.choose(row, &answer.flows),
            (Subject::Link, Some(answer), _) => state.links.choose(row, &answer.links),
            (Subject::Node, Some(answer), _) => state.nodes.choose(row, &answer.nodes),
            (Subject::Failure, _, Some(ranking)) => state.failures.choose(row, &ranking.rows),
            _ => {}
        }
    }

    /// From now on the cursors keep to the rows that they are on.
    pub(super) fn hold_choices(&mut self) {
        self.choose(Subject::Flow, self.state.flows.cursor);
        self.choose(Subject::Link, self.state.links.cursor);
    }

    pub(super) fn arrange_failures(&mut self) {
        if let Some(ranking) = self.state.findings.ranking.latest() {
            self.state.failures.arrange(&ranking.rows);
        }
    }

    pub(super) fn arrange(&mut self) {
        self.arrange_failures();
        let Some(answer) = self.state.plans.answer() else {
            return;
        };
        self.state.flows.service = answer.network.service;
        self.state.links.service = answer.network.service;
        self.state.flows.arrange(&answer.flows);
        self.state.links.arrange(&answer.links);
        self.state.nodes.arrange(&answer.nodes);
        if answer.is_final && self.state.flows.chosen.is_none() {
            self.hold_choices();
        }
    }

    pub(super) fn listing(&mut self, subject: Subject) -> &mut Listing {
        match subject {
            Subject::Flow => &mut self.state.flows,
            Subject::Link => &mut self.state.links,
            Subject::Node => &mut self.state.nodes,
            Subject::Failure => &mut self.state.failures,
        }
    }

    pub(super) fn sort_by_next_column(&mut self) {
        let listing = self.listing(self.state.subject());
        listing.is_reversed = false;
        listing.sort += 1;
        self.arrange();
    }

    pub(super) fn reverse_order(&mut self) {
        let listing = self.listing(self.state.subject());
        listing.is_reversed = !listing.is_reversed;
        self.arrange();
    }

    pub(super) fn ask_filter(&mut self) {
        let subject = self.state.subject();
        let label = match subject {
            Subject::Flow => "Filter flows",
            Subject::Link => "Filter links",
            Subject::Node => "Filter nodes",
            Subject::Failure => "Filter failures",
        };
        let field = Field::new(label, &self.listing(subject).filter);
        self.open_dialog(Dialog::form(
            String::new(),
            Purpose::Filter(subject),
            vec![field],
        ));
    }

    pub(super) fn filter(&mut self, subject: Subject, filter: String) {
        let listing = self.listing(subject);
        listing.filter = filter;
        listing.cursor = 0;
        self.arrange();
    }

    pub(super) fn back(&mut self) {
        let subject = self.state.subject();
        if self.state.is_zoomed {
            self.state.is_zoomed = false;
        } else if self.state.focus == Pane::Timetable {
            self.focus_on(Pane::Nodes);
        } else if matches!(
            self.state.focus,
            Pane::Journey | Pane::LinkSlices | Pane::Impact
        ) {
            self.focus_on(self.state.panes()[0]);
        } else if self.state.focus == Pane::Text {
            self.state.editor.search_for("");
        } else if !self.listing(subject).filter.is_empty() {
            self.filter(subject, String::new());
        } else if self.state.view == View::Compare {
            self.show(View::Compare);
        } else if self.state.view == View::Delays {
            self.show(View::Queues);
        }
    }

    pub(super) fn jump_to_worst(&mut self) {
        if !self.state.panes().contains(&Pane::Queues) {
            self.show(View::Queues);
        }
        self.wants_worst = true;
    }

    /// The jump waits for the chosen flow's trace, or its packets.
    pub(super) fn finish_jump(&mut self) {
        let has_trace = self.state.has_plan() && self.state.flow_id().is_some();
        let findings = &self.state.findings;
        let is_pending = findings.trace.is_pending() || findings.packets.is_pending();
        if !self.wants_worst || (has_trace && is_pending) {
            return;
        }
        self.wants_worst = false;
        let worst = if self.state.shows_cells() {
            findings.packets.latest().map(Packets::worst_slot)
        } else {
            findings.trace.latest().map(Trace::worst_slot)
        };
        if has_trace && let Some(slot) = worst {
            self.state.player.pause_at(slot);
        }
    }
}
