//! The whole state, and the one `update`. Each file beside this one handles a family of actions.

mod dialogs;
mod files;
mod input;
mod moving;
mod tools;
mod typing;
mod what_if;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

pub use self::what_if::Edited;
use super::event::{Effect, Event, Input, Lane};
use super::state::{
    Answer, Camera, Dialog, Document, Editor, Findings, FlowRow, Form, LinkRow, Listing, Orphan,
    Pane, Plans, Player, Subject, View,
};
use super::theme::Look;
use super::views::{self, Viewport};

/// Bytes of text that load within a few milliseconds.
const QUICK_TEXT: usize = 50_000;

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

/// A what-if is being worked out, so input that could touch the text waits its turn.
struct Busy {
    /// The form that asked for it, to show again if the change is refused.
    form: Option<Form>,
}

pub struct App {
    pub document: Document,
    pub editor: Editor,
    pub plans: Plans,
    pub flows: Listing,
    pub links: Listing,
    pub player: Player,
    pub findings: Findings,
    pub camera: Camera,
    pub view: View,
    pub focus: Pane,
    pub is_zoomed: bool,
    pub mode: Mode,
    pub way_out: usize,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub look: Look,
    /// The view that the comparison was opened from.
    before_comparison: View,
    viewport: Viewport,
    /// Where the mouse was last pressed or dragged.
    grip: Option<(Pane, Position)>,
    busy: Option<Busy>,
    held_input: VecDeque<Input>,
    /// The count of answers shown when the tables were last arranged.
    arranged: u64,
    reports_opened: u64,
    quit_after_saving: bool,
    wants_worst: bool,
    effects: Vec<Effect>,
}

impl App {
    pub fn new(document: Document, look: Look, orphan: Option<Orphan>) -> Self {
        let mut plans = Plans::new();
        let effects = std::iter::once(plans.read(&document, None))
            .chain(document.path.clone().map(Effect::Watch));
        Self {
            effects: effects.collect(),
            editor: Editor::new(&document.text),
            dialog: orphan.map(|orphan| files::recovery_offer(&document, orphan)),
            document,
            plans,
            flows: Listing::default(),
            links: Listing::default(),
            player: Player::new(),
            findings: Findings::default(),
            camera: Camera::WHOLE,
            view: View::Overview,
            focus: Pane::Slices,
            is_zoomed: false,
            mode: Mode::Browsing,
            way_out: 0,
            notice: None,
            look,
            before_comparison: View::Overview,
            viewport: Viewport::default(),
            grip: None,
            busy: None,
            held_input: VecDeque::new(),
            arranged: 0,
            reports_opened: 0,
            quit_after_saving: false,
            wants_worst: false,
        }
    }

    pub fn update(&mut self, event: Event) {
        let had_verdict_pane = self.panes().contains(&Pane::Verdict);
        match event {
            Event::Input(input) => self.input(input),
            Event::Tick(time) => self.player.advance(time),
            Event::FileChanged => self.file_changed(),
            Event::Read(revision, reading) if revision == self.document.revision => {
                self.effects.extend(self.plans.accept_reading(reading));
            }
            Event::Read(..) => {}
            Event::Answered(source, answer) => self.answered(source, *answer),
            Event::Edited(revision, result) => self.edited(revision, result),
            Event::Found(finding) => finding(&mut self.findings),
            Event::Reported(number, lines) => self.reported(number, lines),
            Event::Crashed(lane, message) => self.crashed(lane, message),
            Event::Warning(warning) => self.complain(warning),
        }
        self.settle();
        // The ways out take the focus as they appear, unless that would turn the what-if keys from
        // a link to a flow.
        if !had_verdict_pane
            && self.view == View::Overview
            && self.focus.subject() == Subject::Flow
            && !self.is_zoomed
        {
            self.focus_on(Pane::Verdict);
        }
    }

    /// Returns where the terminal's cursor belongs, if the user is typing.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let mut viewport = std::mem::take(&mut self.viewport);
        let cursor = views::draw(self, &mut viewport, buffer);
        self.viewport = viewport;
        cursor
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// How often to send [`Event::Tick`], if anything in sight moves.
    pub fn tick_interval(&self) -> Option<Duration> {
        (self.player.is_playing && self.dialog.is_none() && self.shows_playing())
            .then(|| self.player.interval())
    }

    /// A result that will change the screen may come at any moment.
    pub fn is_waiting(&self) -> bool {
        let is_on_its_way =
            self.busy.is_some() || self.plans.is_awaited() || self.findings.trace.is_pending();
        is_on_its_way && self.document.text.len() <= QUICK_TEXT
    }

    pub fn is_busy(&self) -> bool {
        self.busy.is_some()
    }

    /// The answer shown, which may be stale.
    pub fn answer(&self) -> Option<&Answer> {
        self.plans.answer().map(Arc::as_ref)
    }

    pub fn flow(&self) -> Option<&FlowRow> {
        self.flows.current(&self.answer()?.flows)
    }

    pub fn link(&self) -> Option<&LinkRow> {
        self.links.current(&self.answer()?.links)
    }

    fn shows_playing(&self) -> bool {
        let is_replaced = self.view == View::Overview && !self.panes().contains(&Pane::Queues);
        self.view.plays()
            && !is_replaced
            && self.answer().is_some_and(|answer| answer.plan().is_some())
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            is_bad: false,
        });
    }

    fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice {
            text: text.into(),
            is_bad: true,
        });
    }

    fn crashed(&mut self, lane: Lane, message: String) {
        let apology = format!("A fault in ptss stopped this work; your text is safe: {message}");
        match lane {
            Lane::Plan(source) => self.plans.crashed(source, message),
            Lane::Edit => self.edited(self.document.revision, Err(apology.clone())),
            Lane::Headroom | Lane::Export => {
                self.reported(self.reports_opened, vec![apology.clone()])
            }
            _ => {}
        }
        self.complain(apology);
    }

    /// Brings what follows from the rest of the state up to date.
    fn settle(&mut self) {
        if std::mem::replace(&mut self.arranged, self.plans.answers_shown)
            != self.plans.answers_shown
        {
            self.arrange();
        }
        self.way_out = self.way_out.min(self.ways_out().saturating_sub(1));
        if !self.panes().contains(&self.focus) {
            (self.focus, self.is_zoomed) = (self.panes()[0], false);
        }
        self.derive();
        self.finish_jump();
    }

    /// Starts the background work that the view needs.
    fn derive(&mut self) {
        let (flow, has_queues) = (
            self.flow().and_then(|flow| flow.id),
            self.panes().contains(&Pane::Queues),
        );
        let Self {
            plans,
            findings,
            effects,
            ..
        } = self;
        let Some(answer) = plans.answer() else { return };
        match self.view {
            View::Map => effects.extend(findings.for_map(answer).into_iter().flatten()),
            View::Bounds => {
                effects.extend(
                    flow.into_iter()
                        .flat_map(|flow| findings.for_flow_bounds(plans, answer, flow))
                        .flatten(),
                );
                effects.extend(findings.for_network_bounds(plans, answer));
            }
            _ => effects.extend(
                flow.filter(|_| has_queues)
                    .and_then(|flow| findings.for_queues(plans, answer, flow)),
            ),
        }
    }
}
