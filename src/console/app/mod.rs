//! The one `update`. Each file beside this one handles a family of actions.
//!
//! Calls point one way: `input`, `actions`, `dialogs`, `forms`, then `new_flow`, `new_link`,
//! `rerouting`, `importing` and `starting`, then `what_if` and `tools`, `typing`, `moving`,
//! `files`, then `export`, `planning` and `findings`, and last `base`.

mod actions;
mod amount_fields;
mod base;
mod dialogs;
mod entry;
mod export;
mod files;
mod findings;
mod forms;
mod importing;
mod input;
mod map;
mod moving;
mod new_flow;
mod new_link;
mod outlook;
mod parting;
mod planning;
mod rerouting;
mod starting;
mod switching;
mod tools;
mod typing;
mod way_out;
mod what_if;

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

pub use self::base::App;
use super::event::{Edited, Effect, Event, Lane};
use super::panes::{Pane, Subject, View};
use super::state::{Dialog, Document, Orphan, State};
use super::theme::Look;
use super::views;

/// Bytes of text that load within a few milliseconds.
const QUICK_TEXT: usize = 50_000;

impl App {
    pub fn new(document: Document, look: Look, orphan: Option<Orphan>) -> Self {
        let mut app = Self::showing(State::new(document, look));
        app.read(None);
        if let Some(path) = &app.state.document.path {
            app.effects.push(Effect::Watch(path.clone()));
        }
        match orphan {
            Some(orphan) => app.offer_recovery(orphan),
            None => app.offer_start(),
        }
        app
    }

    pub fn update(&mut self, event: Event) {
        let had_verdict_pane = self.state.panes().contains(&Pane::Verdict);
        match event {
            Event::Input(input) => self.input(input),
            Event::Tick(time) => self.state.player.advance(time),
            Event::FileChanged => self.file_changed(),
            Event::Read(number, reading) => self.was_read(number, reading),
            Event::Answered(source, answer) => self.answered(source, *answer),
            Event::Edited(revision, result) => self.edited(revision, result),
            Event::Found(finding) => {
                finding(&mut self.state.findings);
                self.arrange_failures();
            }
            Event::Reported(number, lines) => self.reported(number, lines),
            Event::Routes(number, options) => self.routes_found(number, options),
            Event::Crashed(lane, message) => self.crashed(lane, message),
            Event::Warning(warning) => self.complain(warning),
        }
        self.settle();
        // The ways out take the focus as they appear, unless that would turn the what-if keys from
        // a link to a flow.
        if !had_verdict_pane
            && self.state.view == View::Overview
            && self.state.focus.subject() == Subject::Flow
            && !self.state.is_zoomed
        {
            self.focus_on(Pane::Verdict);
        }
    }

    /// Returns where the terminal's cursor belongs, if the user is typing.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        views::draw(&self.state, &mut self.viewport, buffer)
    }

    pub fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    /// How often to send [`Event::Tick`], if anything in sight moves.
    pub fn tick_interval(&self) -> Option<Duration> {
        let is_moving = self.state.player.is_playing
            && self.state.dialog.is_none()
            && self.state.shows_playing();
        is_moving.then(|| self.state.player.interval())
    }

    /// A result that will change the screen may come at any moment.
    pub fn is_waiting(&self) -> bool {
        let is_on_its_way = self.state.is_busy
            || self.state.plans.is_awaited()
            || self.state.findings.trace.is_pending()
            || self.state.findings.packets.is_pending()
            || self.state.findings.journey.is_pending();
        is_on_its_way && self.state.document.text.len() <= QUICK_TEXT
    }

    /// Takes a what-if's result, and then the input that waited for it.
    fn edited(&mut self, revision: u64, result: Result<Edited, String>) {
        self.finish_edit(revision, result);
        for input in std::mem::take(&mut self.held_input) {
            self.input(input);
            self.settle();
        }
    }

    fn crashed(&mut self, lane: Lane, message: String) {
        let apology = format!("A fault in ptss stopped this work; your text is safe: {message}");
        match lane {
            Lane::Plan(source) => self.state.plans.crashed(source, message),
            Lane::Edit => self.edited(self.state.document.revision, Err(apology.clone())),
            Lane::Headroom | Lane::Export => {
                self.reported(self.reports_opened, vec![apology.clone()])
            }
            Lane::Routes => {
                _ = self
                    .state
                    .dialog
                    .take_if(|open| matches!(open, Dialog::Routes(_)))
            }
            _ => {}
        }
        self.complain(apology);
    }

    /// Brings what follows from the rest of the state up to date.
    fn settle(&mut self) {
        if self.arranged != self.state.plans.answers_shown {
            self.arranged = self.state.plans.answers_shown;
            self.arrange();
        }
        self.state.way_out = self
            .state
            .way_out
            .min(self.state.ways_out().saturating_sub(1));
        if !self.state.panes().contains(&self.state.focus) {
            self.state.focus = self.state.panes()[0];
            self.state.is_zoomed = false;
        }
        self.start_findings();
        self.start_outlook();
        self.finish_jump();
    }
}
