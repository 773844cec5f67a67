//! The state as a whole, and what follows from several of its parts.

use std::sync::Arc;

use super::answer::{MethodAnswer, Origin};
use super::camera::Camera;
use super::dialog::Dialog;
use super::document::Document;
use super::editor::Editor;
use super::failed::Failed;
use super::findings::Findings;
use super::listing::Listing;
use super::nodes::NodeRow;
use super::plans::Plans;
use super::playback::Player;
use super::ranking::FailureRow;
use crate::console::keys::When;
use crate::console::panes::{Pane, Subject, View};
use crate::console::theme::Look;
use crate::model::{FlowId, Service};
use crate::report::tables::{FlowRow, LinkRow};

/// With more nodes than this, the map starts with only the chosen route or node.
const MOST_NODES_FOR_A_WHOLE_MAP: usize = 200;
/// A fresh plan is clearly better if it costs under this share of the one that was carried over.
const CLEARLY_BETTER: f64 = 0.95;

/// A line of news, until the next key.
pub struct Notice {
    pub text: String,
    pub is_bad: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Browsing,
    /// Esc returns to this view and pane.
    Typing(View, Pane),
}

pub struct State {
    pub document: Document,
    pub editor: Editor,
    pub plans: Plans,
    pub failed: Failed,
    pub flows: Listing,
    pub links: Listing,
    pub nodes: Listing,
    pub failures: Listing,
    pub player: Player,
    pub findings: Findings,
    pub camera: Camera,
    /// A flow or a node: the one that was chosen last.
    pub map_subject: Subject,
    /// `None` until the user says.
    pub wants_whole_map: Option<bool>,
    pub view: View,
    pub focus: Pane,
    pub is_zoomed: bool,
    pub mode: Mode,
    pub way_out: usize,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub look: Look,
    /// A what-if is being worked out, so input that could touch the text waits its turn.
    pub is_busy: bool,
}

impl State {
    pub fn new(document: Document, look: Look) -> Self {
        Self {
            editor: Editor::new(&document.text),
            document,
            plans: Plans::new(),
            flows: Listing::default(),
            links: Listing::default(),
            nodes: Listing::default(),
            failures: Listing::default(),
            failed: Failed::default(),
            player: Player::new(),
            findings: Findings::default(),
            camera: Camera::WHOLE,
            map_subject: Subject::Flow,
            wants_whole_map: None,
            view: View::Overview,
            focus: Pane::Slices,
            is_zoomed: false,
            mode: Mode::Browsing,
            way_out: 0,
            dialog: None,
            notice: None,
            look,
            is_busy: false,
        }
    }

    /// The answer shown, which may be stale.
    pub fn answer(&self) -> Option<&MethodAnswer> {
        self.plans.answer().map(Arc::as_ref)
    }

    pub fn flow(&self) -> Option<&FlowRow> {
        self.flows.current(&self.answer()?.flows)
    }

    pub fn link(&self) -> Option<&LinkRow> {
        self.links.current(&self.answer()?.links)
    }

    pub fn node(&self) -> Option<&NodeRow> {
        self.nodes.current(&self.answer()?.nodes)
    }

    pub fn failure(&self) -> Option<&FailureRow> {
        self.failures.current(&self.findings.ranking.latest()?.rows)
    }

    /// The chosen row, if the pane is a table to choose from.
    pub fn cursor_in(&self, pane: Pane) -> Option<usize> {
        Some(match pane.lists()? {
            _ if pane == Pane::Region => return None,
            Subject::Flow => self.flows.cursor,
            Subject::Link => self.links.cursor,
            Subject::Node => self.nodes.cursor,
            Subject::Failure => self.failures.cursor,
        })
    }

    /// What the what-if keys act on.
    pub fn subject(&self) -> Subject {
        if self.focus == Pane::Map {
            self.map_subject
        } else {
            self.focus.subject()
        }
    }

    pub fn shows_whole_map(&self) -> bool {
        let nodes = self.answer().map_or(0, |answer| answer.nodes.len());
        self.wants_whole_map
            .unwrap_or(nodes <= MOST_NODES_FOR_A_WHOLE_MAP)
    }

    /// The header's verdict, as text.
    pub fn headline(&self) -> String {
        let census = self.plans.census();
        let mut words = match census.cut_off_in_words() {
            Some(cut_off) => format!("{cut_off}, {}", self.plans.rest_in_words()),
            None => self.plans.standing().word(),
        };
        if census.switched_off > 0 {
            words += &format!(", {} of {} switched off", census.switched_off, census.all);
        }
        words
    }

    /// The plan shown keeps to an earlier one, and is not known to be what `ptss plan` gives.
    pub fn is_carried_over(&self) -> bool {
        let Some(answer) = self.plans.fresh(Origin::Default) else {
            return false;
        };
        let fresh = self.findings.fresh_plan.latest();
        self.plans.shown == Origin::Default
            && answer.is_carried_over
            && answer.is_guaranteed()
            && fresh.is_none_or(|fresh| fresh.saved != answer.saved)
    }

    /// A fresh plan that is clearly better than the one shown.
    pub fn better_plan(&self) -> Option<&MethodAnswer> {
        let fresh = self.findings.fresh_plan.latest()?;
        let is_better = fresh.cost()? < CLEARLY_BETTER * self.answer()?.cost()?;
        (is_better && self.is_carried_over()).then_some(fresh)
    }

    /// The chosen flow, if it is switched on and has a path.
    pub fn flow_id(&self) -> Option<FlowId> {
        self.flow()?.id
    }

    pub fn has_plan(&self) -> bool {
        self.answer().is_some_and(|answer| answer.plan().is_some())
    }

    pub fn shows_cells(&self) -> bool {
        self.plans.service() == Service::Cells
    }

    pub fn is_typing(&self) -> bool {
        self.mode != Mode::Browsing
    }

    pub fn shows_playing(&self) -> bool {
        let is_replaced = self.view == View::Overview && !self.panes().contains(&Pane::Queues);
        self.view.plays() && !is_replaced && self.has_plan()
    }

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
            (View::Schedule, _) if self.shows_cells() => &[Grid, Radios, Matchings],
            (View::Schedule, _) => &[Grid, Stages, Matchings],
            (View::Links, _) => &[Links, LinkSlices],
            (View::Flows, _) => &[Flows, Journey],
            (View::Queues, _) => &[Queues, Hops],
            (View::Bounds, _) => &[Bounds, Region],
            (View::Map, _) => &[Map, Nodes, Timetable],
            (View::Failures, _) => &[Failures, Impact],
            (View::Edit, _) => &[Text, Verdict, Slices],
            (View::Compare, _) => &[Compare],
            (View::Delays, _) => &[SlicedDelays, SharedDelays],
        }
    }

    /// Enter applies it.
    pub fn offers_way_out(&self) -> bool {
        let is_in_sight =
            self.focus == Pane::Verdict || (self.view == View::Overview && !self.is_zoomed);
        is_in_sight && self.plans.error.is_none() && self.ways_out() > 0
    }

    pub fn ways_out(&self) -> usize {
        self.answer()
            .map_or(0, |answer| answer.outcome.ways_out.len())
    }

    /// The circumstances that hold, the most particular first.
    pub fn circumstances(&self) -> Vec<When> {
        let is_invalid = self.plans.error.is_some();
        if self.is_typing() && is_invalid {
            return vec![When::Invalid, When::Typing, When::Always];
        }
        if self.is_typing() {
            return vec![When::Typing, When::Always];
        }

        let pane = self.focus;
        let has_subject = pane != Pane::Text && !is_invalid;
        let is_on_flow = has_subject && self.subject() == Subject::Flow && self.flow().is_some();
        let is_on_link = has_subject && self.subject() == Subject::Link;
        let is_on_node = has_subject && self.subject() == Subject::Node;
        let is_on_table = pane.lists().is_some() && self.view != View::Overview;
        let shows_playing = self.shows_playing();
        let is_late_as_packets = self
            .answer()
            .is_some_and(|answer| !answer.late_as_packets.is_empty());
        let all = [
            (When::Invalid, is_invalid),
            (When::Reading, pane == Pane::Text),
            (When::WayOut, self.offers_way_out()),
            (When::LateAsPackets, is_late_as_packets && !is_invalid),
            (When::Failures, self.view == View::Failures),
            (When::Failed, self.plans.outage().is_some() && !is_invalid),
            (When::BetterPlan, self.better_plan().is_some()),
            (When::Unsaved, self.document.is_unsaved()),
            (When::Paused, shows_playing && !self.player.is_playing),
            (When::Overview, self.view == View::Overview),
            (When::Playing, shows_playing),
            (When::Node, is_on_node),
            (When::Map, self.view == View::Map),
            (When::Queues, self.view == View::Queues),
            (When::Comparing, self.view == View::Compare),
            (When::Delays, self.view == View::Delays),
            (When::FlowOfCells, is_on_flow && self.shows_cells()),
            (When::LinkOfCells, is_on_link && self.shows_cells()),
            (When::Flow, is_on_flow),
            (When::Link, is_on_link),
            (When::Table, is_on_table),
            (When::Browsing, true),
            (When::Always, true),
        ];
        all.into_iter()
            .filter(|&(_, holds)| holds)
            .map(|(when, _)| when)
            .collect()
    }
}
