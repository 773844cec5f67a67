//! From keys and clicks to actions.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, Mode};
use crate::config::edit::{Amount, Quantity};
use crate::console::event::{Effect, Input};
use crate::console::keys::{self, Action, When};
use crate::console::state::{Dialog, Motion, Pane, Subject, View};
use crate::console::views::Target;

const ROWS_A_NOTCH: usize = 3;
const MAP_ZOOM: f64 = 1.5;

impl App {
    pub(super) fn input(&mut self, input: Input) {
        if self.busy.is_some() && !(self.held_input.is_empty() && self.only_looks(&input)) {
            return self.held_input.push_back(input);
        }
        match input {
            Input::Key(key) => self.key(key),
            Input::Mouse(mouse) => self.mouse(mouse),
            Input::Paste(text) => self.pasted(&text),
        }
    }

    /// The circumstances that hold, the most particular first.
    pub fn circumstances(&self) -> Vec<When> {
        let (pane, is_invalid) = (self.focus, self.plans.error.is_some());
        if self.mode != Mode::Browsing {
            return [
                is_invalid.then_some(When::Invalid),
                Some(When::Typing),
                Some(When::Always),
            ]
            .into_iter()
            .flatten()
            .collect();
        }

        let has_subject = pane != Pane::Text && !is_invalid;
        let all = [
            (When::Invalid, is_invalid),
            (When::Reading, pane == Pane::Text),
            (When::WayOut, self.offers_way_out()),
            (When::Unsaved, self.document.is_unsaved()),
            (
                When::Paused,
                self.shows_playing() && !self.player.is_playing,
            ),
            (When::Overview, self.view == View::Overview),
            (When::Playing, self.shows_playing()),
            (When::Map, pane == Pane::Map),
            (When::Queues, self.view == View::Queues),
            (When::Comparing, self.view == View::Compare),
            (
                When::Flow,
                has_subject && pane.subject() == Subject::Flow && self.flow().is_some(),
            ),
            (When::Link, has_subject && pane.subject() == Subject::Link),
            (
                When::Table,
                pane.lists().is_some() && self.view != View::Overview,
            ),
            (When::Browsing, true),
            (When::Always, true),
        ];
        all.into_iter()
            .filter_map(|(when, holds)| holds.then_some(when))
            .collect()
    }

    fn only_looks(&self, input: &Input) -> bool {
        let (Input::Key(key), Mode::Browsing, None) = (input, self.mode, &self.dialog) else {
            return false;
        };
        use Action::*;
        let action = keys::action(&keys::name(*key), &self.circumstances());
        matches!(
            action,
            Some(
                Show(_)
                    | NextPane
                    | PreviousPane
                    | Zoom
                    | Move(_)
                    | NextFlow
                    | PreviousFlow
                    | Pause
            )
        )
    }

    fn key(&mut self, key: KeyEvent) {
        // Over a slow line, Esc and the next key arrive as Alt and that key. Alt-B and Alt-F move
        // by words.
        if let (KeyCode::Char(letter), true) = (
            key.code,
            key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT,
        ) && (self.mode == Mode::Browsing || !"bf".contains(letter))
        {
            self.key(KeyCode::Esc.into());
            return self.key(key.code.into());
        }
        self.notice = None;
        self.hold_choices();
        let action = keys::action(&keys::name(key), &self.circumstances());
        match action {
            Some(action @ (Action::Suspend | Action::Redraw)) => self.act(action),
            _ if self.dialog.is_some() => self.dialog_key(key),
            _ if self.mode != Mode::Browsing
                && (action.is_none() || keys::typed(key).is_some()) =>
            {
                self.type_key(key)
            }
            Some(action) => self.act(action),
            None => {}
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Show(view) => self.show(view),
            Action::NextPane => self.cycle_focus(1),
            Action::PreviousPane => self.cycle_focus(self.panes().len() - 1),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Move(motion) => self.go(self.focus, motion),
            Action::NextFlow => self.choose(Subject::Flow, self.flows.cursor + 1),
            Action::PreviousFlow => self.choose(Subject::Flow, self.flows.cursor.saturating_sub(1)),
            Action::Open => self.open(),
            Action::Back => self.back(),
            Action::Filter => self.ask_filter(),
            Action::Sort => self.sort(false),
            Action::Reverse => self.sort(true),

            Action::Raise => self.nudge(Quantity::Rate, Amount::Up),
            Action::Lower => self.nudge(Quantity::Rate, Amount::Down),
            Action::Loosen => self.nudge(Quantity::Deadline, Amount::Up),
            Action::Tighten => self.nudge(Quantity::Deadline, Amount::Down),
            Action::TypeRate => self.ask_amount(Quantity::Rate),
            Action::TypeDeadline => self.ask_amount(Quantity::Deadline),
            Action::Switch => self.switch(),
            Action::AddFlow => self.ask_new_flow(),
            Action::WritePlan => self.write_plan(),
            Action::Undo => self.travel(true),
            Action::Redo => self.travel(false),

            Action::NextMethod => self.next_method(),
            Action::Pin => self.pin(),
            Action::Afresh => self.plan_afresh(),
            Action::Exact => self.run_exact(),
            Action::Headroom => self.find_headroom(),
            Action::Export => self.ask_export(),
            Action::Copy => self.copy(),

            Action::Pause => self.player.is_playing = !self.player.is_playing,
            Action::Step => self.player.pause_at(self.player.slot + 1),
            Action::StepBack => self.player.pause_at(self.player.slot.saturating_sub(1)),
            Action::Faster => self.player.change_speed(1),
            Action::Slower => self.player.change_speed(-1),
            Action::Restart => self.player.slot = 0,
            Action::Worst => self.jump_to_worst(),
            Action::Closer => self.camera.zoom_by(MAP_ZOOM),
            Action::Farther => self.camera.zoom_by(1.0 / MAP_ZOOM),
            Action::Fit => self.fit_map(),

            Action::Type => self.start_typing(),
            Action::TypeAtLine => self.type_at_line(),
            Action::StopTyping => self.stop_typing(),
            Action::Search => self.ask_search(),
            Action::NextMatch => self.find(true),
            Action::PreviousMatch => self.find(false),
            Action::NextError => self.next_error(),
            Action::Cut => self.cut(),
            Action::Paste => self.paste(),

            Action::Save => self.save(),
            Action::SaveAs => self.ask_name(),
            Action::Help => self.open_dialog(Dialog::Help),
            Action::Redraw => self.effects.push(Effect::Redraw),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Quit => self.quit(),
        }
        // The grid follows the playing slot again.
        if matches!(
            action,
            Action::Pause | Action::Step | Action::StepBack | Action::Restart | Action::Worst
        ) {
            self.viewport.first_slot = None;
        }
    }

    fn mouse(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => self.click(at),
            MouseEventKind::Drag(MouseButton::Left) => self.drag(at),
            MouseEventKind::ScrollUp => self.wheel(at, Motion::Up),
            MouseEventKind::ScrollDown => self.wheel(at, Motion::Down),
            MouseEventKind::ScrollLeft => self.wheel(at, Motion::Left),
            MouseEventKind::ScrollRight => self.wheel(at, Motion::Right),
            _ => {}
        }
    }

    fn click(&mut self, at: Position) {
        (self.notice, self.grip) = (None, None);
        self.hold_choices();
        let target = self.viewport.target_at(at);
        if self.dialog.is_some() {
            return self.dialog_click(target);
        }
        if let Some(pane) = self.viewport.pane_at(at) {
            self.focus_on(pane);
            self.grip = Some((pane, at));
        }
        match target {
            Some(Target::Action(action)) => self.act(action),
            Some(Target::Row(Pane::Verdict, way_out)) => self.way_out = way_out,
            Some(Target::Row(pane, row)) => pane
                .lists()
                .into_iter()
                .for_each(|subject| self.choose(subject, row)),
            Some(Target::Text) if self.focus == Pane::Text => {
                self.editor.jump(self.viewport.point_at(at, &self.editor));
                self.start_typing();
            }
            _ => {}
        }
    }

    fn drag(&mut self, to: Position) {
        let Some((pane, from)) = self.grip else {
            return;
        };
        self.grip = Some((pane, to));
        let [cell_width, cell_height] = self.viewport.map_cell;
        match pane {
            Pane::Map => self.camera.shift([
                (f64::from(from.x) - f64::from(to.x)) * cell_width,
                (f64::from(to.y) - f64::from(from.y)) * cell_height,
            ]),
            Pane::Text => self
                .editor
                .select_to(self.viewport.point_at(to, &self.editor)),
            _ => {}
        }
    }

    fn wheel(&mut self, at: Position, motion: Motion) {
        self.hold_choices();
        match (self.viewport.pane_at(at), motion) {
            _ if self.dialog.is_some() => {
                (0..ROWS_A_NOTCH).for_each(|_| self.viewport.scroll_dialog(motion))
            }
            (Some(Pane::Map), Motion::Up) => self.act(Action::Closer),
            (Some(Pane::Map), Motion::Down) => self.act(Action::Farther),
            (Some(pane @ (Pane::Queues | Pane::Region | Pane::Verdict)), _) => {
                self.go(pane, motion)
            }
            (Some(pane), _) => (0..ROWS_A_NOTCH).for_each(|_| self.go(pane, motion)),
            (None, _) => {}
        }
    }
}
