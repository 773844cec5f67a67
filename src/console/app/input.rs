//! From keys and clicks to actions.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::base::App;
use crate::console::event::Input;
use crate::console::keys::{self, Action, key_for};
use crate::console::panes::{Motion, Pane};
use crate::console::state::Cause;
use crate::console::views::Target;

const ROWS_A_NOTCH: usize = 3;

impl App {
    pub(super) fn input(&mut self, input: Input) {
        let must_wait =
            self.state.is_busy && (!self.held_input.is_empty() || !self.only_looks(&input));
        if must_wait {
            return self.held_input.push_back(input);
        }
        match input {
            Input::Key(key) => self.key(key),
            Input::Mouse(mouse) => self.mouse(mouse),
            Input::Paste(text) => self.pasted(&text),
        }
    }

    fn only_looks(&self, input: &Input) -> bool {
        use Action::*;

        let Input::Key(key) = input else {
            return false;
        };
        if self.state.is_typing() || self.state.dialog.is_some() {
            return false;
        }
        let action = keys::action(&keys::name(*key), &self.state.circumstances());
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
                    | NextNode
                    | PreviousNode
                    | Pause
            )
        )
    }

    /// Over a slow line, Esc and the next key arrive as Alt and that key.
    fn is_escape_and_key(&self, key: KeyEvent) -> bool {
        let KeyCode::Char(letter) = key.code else {
            return false;
        };
        let has_only_alt = key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT;
        let moves_by_words = self.state.is_typing() && matches!(letter, 'b' | 'f');
        has_only_alt && !moves_by_words
    }

    fn key(&mut self, key: KeyEvent) {
        if self.is_escape_and_key(key) {
            self.key(KeyCode::Esc.into());
            return self.key(key.code.into());
        }
        self.state.notice = None;
        self.hold_choices();
        let action = keys::action(&keys::name(key), &self.state.circumstances());
        let is_text = self.state.is_typing() && (action.is_none() || keys::typed(key).is_some());
        match action {
            Some(action @ (Action::Suspend | Action::Redraw)) => self.act(action),
            _ if self.state.dialog.is_some() => {
                if let Some(chosen) = self.dialog_key(key) {
                    self.act_from_anywhere(chosen);
                }
            }
            _ if is_text => self.type_key(key),
            Some(action) => self.act(action),
            None => {}
        }
    }

    fn pasted(&mut self, text: &str) {
        if self.state.dialog.is_some() {
            self.dialog_paste(text);
        } else if self.state.focus == Pane::Text {
            self.start_typing();
            self.state.editor.insert(text);
            self.typed(Cause::Other("paste".into()));
        } else {
            self.complain(format!(
                "Nothing was pasted: press {} first",
                key_for(Action::Type)
            ));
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
        self.state.notice = None;
        self.grip = None;
        self.hold_choices();
        let target = self.viewport.target_at(at);
        if self.state.dialog.is_some() {
            if let Some(chosen) = self.dialog_click(target) {
                self.act_from_anywhere(chosen);
            }
            return;
        }
        if let Some(pane) = self.viewport.pane_at(at) {
            self.focus_on(pane);
            self.grip = Some((pane, at));
        }
        match target {
            Some(Target::Action(action)) => self.act(action),
            Some(Target::Row(Pane::Verdict, way_out)) => self.state.way_out = way_out,
            Some(Target::Row(pane, row)) => {
                if let Some(subject) = pane.lists() {
                    self.choose(subject, row);
                }
            }
            Some(Target::Node(node)) => self.choose_node(node),
            Some(Target::Text) if self.state.focus == Pane::Text => {
                self.state
                    .editor
                    .jump(self.viewport.point_at(at, &self.state.editor));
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
            Pane::Map => self.state.camera.shift([
                (f64::from(from.x) - f64::from(to.x)) * cell_width,
                (f64::from(to.y) - f64::from(from.y)) * cell_height,
            ]),
            Pane::Text => self
                .state
                .editor
                .select_to(self.viewport.point_at(to, &self.state.editor)),
            _ => {}
        }
    }

    fn wheel(&mut self, at: Position, motion: Motion) {
        self.hold_choices();
        if self.state.dialog.is_some() {
            for _ in 0..ROWS_A_NOTCH {
                self.dialog_wheel(motion);
            }
            return;
        }
        let Some(pane) = self.viewport.pane_at(at) else {
            return;
        };
        match (pane, motion) {
            (Pane::Map, Motion::Up) => self.act(Action::Closer),
            (Pane::Map, Motion::Down) => self.act(Action::Farther),
            (Pane::Queues | Pane::Region | Pane::Verdict, _) => self.go(pane, motion),
            _ => {
                for _ in 0..ROWS_A_NOTCH {
                    self.go(pane, motion);
                }
            }
        }
    }
}
