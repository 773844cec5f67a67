//! Views, focus, and the choice of a flow or link.

use super::{App, Mode};
use crate::console::state::{Camera, Dialog, Field, Listing, Motion, Pane, Purpose, Subject, View};

impl App {
    /// The panes of the view, in the order of Tab. The first has the focus at first.
    pub fn panes(&self) -> &'static [Pane] {
        use Pane::*;
        match (self.view, self.answer()) {
            (View::Overview, None) if self.plans.is_awaited() => &[Slices, Queues, Matchings, Gaps],
            (View::Overview, None) => &[Verdict],
            (View::Overview, Some(answer)) if answer.is_guaranteed() => {
                &[Slices, Queues, Matchings, Gaps]
            }
            (View::Overview, Some(answer)) if answer.outcome.verdict.plan().is_some() => {
                &[Slices, Queues, Verdict]
            }
            (View::Overview, Some(_)) => &[Slices, Gaps, Verdict],
            (View::Schedule, _) => &[Grid, Stages, Matchings],
            (View::Links, _) => &[Links, LinkSlices],
            (View::Flows, _) => &[Flows, Journey],
            (View::Queues, _) => &[Queues, Hops],
            (View::Bounds, _) => &[Bounds, Region],
            (View::Map, _) => &[Map],
            (View::Edit, _) => &[Text, Verdict, Slices],
            (View::Compare, _) => &[Compare],
        }
    }

    pub(super) fn show(&mut self, view: View) {
        let is_leaving = view == View::Compare && self.view == View::Compare;
        let from = std::mem::replace(
            &mut self.view,
            if is_leaving {
                self.before_comparison
            } else {
                view
            },
        );
        if from != View::Compare {
            self.before_comparison = from;
        }
        self.is_zoomed = false;
        self.focus_on(self.panes()[0]);
        if self.view == View::Overview {
            self.focus_on(Pane::Verdict);
        }
    }

    /// Does nothing if the view lacks the pane.
    pub(super) fn focus_on(&mut self, pane: Pane) {
        if self.panes().contains(&pane) {
            self.focus = pane;
        }
        if self.focus != Pane::Text
            && std::mem::replace(&mut self.mode, Mode::Browsing) != Mode::Browsing
        {
            self.raise_conflict();
        }
    }

    pub(super) fn cycle_focus(&mut self, by: usize) {
        let panes = self.panes();
        let place = panes
            .iter()
            .position(|&pane| pane == self.focus)
            .unwrap_or(0);
        self.focus_on(panes[(place + by) % panes.len()]);
    }

    pub(super) fn go(&mut self, pane: Pane, motion: Motion) {
        let page = self.viewport.page(pane);

        match (pane, motion, pane.lists()) {
            (Pane::Map, ..) => self.camera.go(motion),
            (Pane::Text, ..) => self.editor.go(motion, page),
            (Pane::Queues | Pane::Hops, Motion::Left, _) => {
                self.player.pause_at(self.player.slot.saturating_sub(1))
            }
            (Pane::Queues | Pane::Hops, Motion::Right, _) => {
                self.player.pause_at(self.player.slot + 1)
            }
            (_, Motion::Left | Motion::Right, _) => {
                self.viewport.scroll_sideways(pane, motion == Motion::Right)
            }
            (.., Some(subject)) => {
                let row = motion.row_from(self.listing(subject).cursor, page);
                self.choose(subject, row);
            }
            (Pane::Verdict, Motion::Up, _) if self.way_out > 0 => self.way_out -= 1,
            (Pane::Verdict, Motion::Down, _) if self.way_out + 1 < self.ways_out() => {
                self.way_out += 1
            }
            _ => self.viewport.scroll(pane, motion),
        }
    }

    pub(super) fn choose(&mut self, subject: Subject, row: usize) {
        let Some(answer) = self.plans.answer() else {
            return;
        };
        match subject {
            Subject::Flow => self.flows.choose(row, &answer.flows),
            Subject::Link => self.links.choose(row, &answer.links),
        }
    }

    /// From now on the cursors keep to the rows that they are on.
    pub(super) fn hold_choices(&mut self) {
        self.choose(Subject::Flow, self.flows.cursor);
        self.choose(Subject::Link, self.links.cursor);
    }

    pub(super) fn arrange(&mut self) {
        let Some(answer) = self.plans.answer() else {
            return;
        };
        self.flows.arrange(&answer.flows);
        self.links.arrange(&answer.links);
        if answer.is_final && self.flows.chosen.is_none() {
            self.hold_choices();
        }
    }

    pub(super) fn listing(&mut self, subject: Subject) -> &mut Listing {
        if subject == Subject::Flow {
            &mut self.flows
        } else {
            &mut self.links
        }
    }

    pub(super) fn sort(&mut self, reverse: bool) {
        let listing = self.listing(self.focus.subject());
        listing.is_reversed = reverse && !listing.is_reversed;
        listing.sort += usize::from(!reverse);
        self.arrange();
    }

    pub(super) fn ask_filter(&mut self) {
        let subject = self.focus.subject();
        let field = Field::new(
            if subject == Subject::Flow {
                "Filter flows"
            } else {
                "Filter links"
            },
            &self.listing(subject).filter,
        );
        self.open_dialog(Dialog::form(
            String::new(),
            Purpose::Filter(subject),
            vec![field],
        ));
    }

    pub(super) fn filter(&mut self, subject: Subject, filter: String) {
        let listing = self.listing(subject);
        (listing.filter, listing.cursor) = (filter, 0);
        self.arrange();
    }

    /// Enter applies it.
    pub fn offers_way_out(&self) -> bool {
        let is_in_sight =
            self.focus == Pane::Verdict || self.view == View::Overview && !self.is_zoomed;
        is_in_sight && self.plans.error.is_none() && self.ways_out() > 0
    }

    pub(super) fn ways_out(&self) -> usize {
        self.answer()
            .map_or(0, |answer| answer.outcome.ways_out.len())
    }

    pub(super) fn open(&mut self) {
        let (view, details) = match self.focus {
            _ if self.offers_way_out() => return self.take_way_out(),
            Pane::Verdict if self.plans.error.is_some() => return self.next_error(),
            Pane::Text => return self.start_typing(),
            Pane::Journey | Pane::LinkSlices => return self.back(),
            Pane::Matchings | Pane::Stages | Pane::Verdict | Pane::Bounds => {
                return self.is_zoomed = !self.is_zoomed;
            }
            pane if pane.subject() == Subject::Link => (View::Links, Pane::LinkSlices),
            _ => (View::Flows, Pane::Journey),
        };
        self.show(view);
        self.focus_on(details);
    }

    pub(super) fn back(&mut self) {
        let subject = self.focus.subject();
        if self.is_zoomed {
            self.is_zoomed = false;
        } else if matches!(self.focus, Pane::Journey | Pane::LinkSlices) {
            self.focus_on(self.panes()[0]);
        } else if self.focus == Pane::Text {
            self.editor.search_for("");
        } else if !self.listing(subject).filter.is_empty() {
            self.filter(subject, String::new());
        } else if self.view == View::Compare {
            self.show(View::Compare);
        }
    }

    pub(super) fn fit_map(&mut self) {
        let route =
            self.answer()
                .zip(self.flow().and_then(|flow| flow.id))
                .map(|(answer, flow)| {
                    answer
                        .network
                        .route_nodes(&answer.network.flows[flow].route)
                        .collect::<Vec<_>>()
                });
        let on_route = self
            .findings
            .layout
            .latest()
            .zip(route)
            .map(|(layout, route)| Camera::on(layout, &route));
        self.camera = on_route
            .filter(|&camera| camera != self.camera)
            .unwrap_or(Camera::WHOLE);
    }

    pub(super) fn jump_to_worst(&mut self) {
        if !self.panes().contains(&Pane::Queues) {
            self.show(View::Queues);
        }
        self.wants_worst = true;
    }

    /// The jump waits for the chosen flow's trace.
    pub(super) fn finish_jump(&mut self) {
        let has_trace = self.answer().is_some_and(|answer| answer.plan().is_some())
            && self.flow().is_some_and(|flow| flow.id.is_some());
        if !(has_trace && self.findings.trace.is_pending())
            && std::mem::take(&mut self.wants_worst)
            && let Some(trace) = self.findings.trace.latest().filter(|_| has_trace)
        {
            self.player.pause_at(trace.worst_slot);
        }
    }
}
