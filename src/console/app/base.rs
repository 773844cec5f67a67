//! The app's data, and the small steps that every family of actions takes.

use std::collections::VecDeque;
use std::sync::Arc;

use ratatui::layout::Position;

use crate::console::event::{Effect, Input};
use crate::console::panes::{Motion, Pane, View};
use crate::console::state::{Dialog, Form, MethodAnswer, Notice, Report, State};
use crate::console::views::Viewport;
use crate::model::Stop;

/// What a report says until its task has more.
pub const WORKING: &str = "Working…";

pub struct App {
    pub state: State,
    /// The view that the comparison was opened from.
    pub(super) before_comparison: View,
    pub(super) viewport: Viewport,
    /// Where the mouse was last pressed or dragged.
    pub(super) grip: Option<(Pane, Position)>,
    /// The form that asked for the running what-if, to show again if the change is refused.
    pub(super) submitted: Option<Form>,
    /// The form of the last import, to try it with other choices.
    pub(super) last_import: Option<Form>,
    pub(super) held_input: VecDeque<Input>,
    /// The count of answers shown when the tables were last arranged.
    pub(super) arranged: u64,
    pub(super) reports_opened: u64,
    pub(super) quit_after_saving: bool,
    pub(super) wants_worst: bool,
    pub(super) effects: Vec<Effect>,
}

impl App {
    pub(super) fn showing(state: State) -> Self {
        Self {
            state,
            before_comparison: View::Overview,
            viewport: Viewport::default(),
            grip: None,
            submitted: None,
            last_import: None,
            held_input: VecDeque::new(),
            arranged: 0,
            reports_opened: 0,
            quit_after_saving: false,
            wants_worst: false,
            effects: Vec::new(),
        }
    }

    pub(super) fn tell(&mut self, text: impl Into<String>) {
        self.state.notice = Some(Notice {
            text: text.into(),
            is_bad: false,
        });
    }

    pub(super) fn complain(&mut self, text: impl Into<String>) {
        self.state.notice = Some(Notice {
            text: text.into(),
            is_bad: true,
        });
    }

    pub(super) fn open_dialog(&mut self, dialog: Dialog) {
        self.viewport.scroll_dialog(Motion::First);
        self.state.dialog = Some(dialog);
    }

    /// Returns the report's number, and the switch that closing it trips.
    pub(super) fn open_report(&mut self, title: &str) -> (u64, Stop) {
        self.reports_opened += 1;
        let number = self.reports_opened;
        let stop = Stop::default();
        self.open_dialog(Dialog::Report(Report {
            number,
            title: title.into(),
            lines: vec![WORKING.into()],
            stop: stop.clone(),
        }));
        (number, stop)
    }

    pub(super) fn reported(&mut self, number: u64, lines: Vec<String>) {
        match &mut self.state.dialog {
            Some(Dialog::Report(report)) if report.number == number => report.lines = lines,
            _ => {}
        }
    }

    /// The answer shown, or a complaint if it is not for the text as it is now.
    pub(super) fn fresh_answer(&mut self) -> Option<Arc<MethodAnswer>> {
        if let Some(answer) = self.state.plans.fresh(self.state.plans.shown) {
            return Some(answer.clone());
        }
        if self.state.plans.error.is_some() {
            self.complain("The plan is stale: mend the text first");
        } else {
            self.complain("Wait for the verdict");
        }
        None
    }

    pub(super) fn guaranteed_answer(&mut self) -> Option<Arc<MethodAnswer>> {
        let answer = self.fresh_answer()?;
        if !answer.is_guaranteed() {
            let verdict = answer.verdict();
            self.complain(format!(
                "This needs a guaranteed plan, and the verdict is {verdict}"
            ));
            return None;
        }
        Some(answer)
    }
}
