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
    Answer, Camera, Derived, Dialog, Document, Editor, FlowRow, Form, Layout, LinkRow, Listing, Orphan, Pane, Plans,
    Player, Trace, View,
};
use super::theme::Look;
use super::views::{self, Viewport};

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
    pub trace: Derived<Trace>,
    pub layout: Derived<Arc<Layout>>,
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
        let effects = std::iter::once(plans.read(&document, None)).chain(document.path.clone().map(Effect::Watch));
        Self {
            effects: effects.collect(),
            editor: Editor::new(&document.text),
            dialog: orphan.map(|orphan| files::recovery_offer(&document, orphan)),
            document,
            plans,
            flows: Listing::default(),
            links: Listing::default(),
            player: Player::new(),
            trace: Derived::default(),
            layout: Derived::default(),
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
            Event::Answered(source, answer) => self.plans.accept(source, *answer),
            Event::Edited(revision, result) => self.edited(revision, result),
            Event::Traced(stamp, trace) => self.trace.accept(stamp, trace),
            Event::LaidOut(stamp, layout) => self.layout.accept(stamp, layout),
            Event::Reported(number, lines) => self.reported(number, lines),
            Event::Crashed(lane, message) => self.crashed(lane, message),
            Event::Warning(warning) => self.complain(warning),
        }
        self.settle();
        // A console that opens on a network without a plan starts at the ways out. Later the focus is the user's.
        if !had_verdict_pane && self.view == View::Overview && self.plans.baseline().is_none() {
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
        (self.player.is_playing && self.dialog.is_none() && self.shows_playing()).then(|| self.player.interval())
    }

    /// A result that will change the screen is on its way.
    pub fn is_waiting(&self) -> bool {
        self.busy.is_some() || self.plans.is_awaited() || self.trace.is_pending()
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
        self.view.plays() && !is_replaced && self.answer().is_some_and(|answer| answer.plan().is_some())
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_bad: false });
    }

    fn complain(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_bad: true });
    }

    fn crashed(&mut self, lane: Lane, message: String) {
        let apology = format!("A fault in ptss stopped this work; your text is safe: {message}");
        match lane {
            Lane::Plan(source) => self.plans.crashed(source, message),
            Lane::Edit => self.edited(self.document.revision, Err(apology.clone())),
            Lane::Headroom | Lane::Export => self.reported(self.reports_opened, vec![apology.clone()]),
            _ => {}
        }
        self.complain(apology);
    }

    /// Brings what follows from the rest of the state up to date.
    fn settle(&mut self) {
        if std::mem::replace(&mut self.arranged, self.plans.answers_shown) != self.plans.answers_shown {
            self.arrange();
        }
        let ways_out = self.answer().map_or(0, |answer| answer.outcome.ways_out.len());
        self.way_out = self.way_out.min(ways_out.saturating_sub(1));
        if !self.panes().contains(&self.focus) {
            (self.focus, self.is_zoomed) = (self.panes()[0], false);
        }
        self.derive();
        self.finish_jump();
    }

    /// Starts the background work that the view needs.
    fn derive(&mut self) {
        let Some(answer) = self.plans.answer().cloned() else { return };
        if self.panes().contains(&Pane::Queues)
            && let Some(flow) = self.flow().and_then(|flow| flow.id).filter(|_| answer.plan().is_some())
            && let stamp = (self.plans.answers_shown, Some(flow))
            && let Some(stop) = self.trace.want(stamp)
        {
            let answer = answer.clone();
            self.effects.push(Effect::run(Lane::Trace, move |send| {
                Trace::new(answer, flow, &stop).into_iter().for_each(|trace| send(Event::Traced(stamp, trace)));
            }));
        }
        if self.view == View::Map
            && let stamp = (self.plans.answers_shown, None)
            && let Some(stop) = self.layout.want(stamp)
        {
            let (network, last) = (answer.network.clone(), self.layout.latest().cloned());
            self.effects.push(Effect::run(Lane::Layout, move |send| {
                send(Event::LaidOut(stamp, Arc::new(Layout::new(network, last.as_deref(), &stop))));
            }));
        }
    }
}
