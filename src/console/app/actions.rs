//! What each action of the key table does.

use super::base::App;
use crate::config::edit::{Amount, Quantity};
use crate::console::event::Effect;
use crate::console::keys::{self, Action, When};
use crate::console::panes::{Motion, Pane, Subject, View};
use crate::console::state::{Dialog, Editor, Palette, Travel};

const MAP_ZOOM: f64 = 1.5;

impl App {
    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Show(view) => self.show(view),
            Action::NextPane => self.cycle_focus(1),
            Action::PreviousPane => self.cycle_focus(self.state.panes().len() - 1),
            Action::Zoom => self.state.is_zoomed = !self.state.is_zoomed,
            Action::Move(motion) => self.go(self.state.focus, motion),
            Action::NextFlow => self.step_flow(Motion::Down),
            Action::PreviousFlow => self.step_flow(Motion::Up),
            Action::NextNode => self.step_node(Motion::Down),
            Action::PreviousNode => self.step_node(Motion::Up),
            Action::Open => self.open(),
            Action::Back => self.back(),
            Action::Filter => self.ask_filter(),
            Action::Sort => self.sort_by_next_column(),
            Action::Reverse => self.reverse_order(),

            Action::Raise => self.nudge(Quantity::Rate, Amount::Up),
            Action::Lower => self.nudge(Quantity::Rate, Amount::Down),
            Action::Loosen => self.nudge(Quantity::Deadline, Amount::Up),
            Action::Tighten => self.nudge(Quantity::Deadline, Amount::Down),
            Action::MoreReliable => self.nudge(Quantity::Reliability, Amount::Up),
            Action::LessReliable => self.nudge(Quantity::Reliability, Amount::Down),
            Action::TypeReliability => self.ask_amount(Quantity::Reliability),
            Action::TypeRate => self.ask_amount(Quantity::Rate),
            Action::TypeDeadline => self.ask_amount(Quantity::Deadline),
            Action::Switch => self.switch(),
            Action::RestoreAll => self.restore_all(),
            Action::WriteFailures => self.write_failures(),
            Action::AddFlow => self.ask_new_flow(),
            Action::AddLink => self.ask_new_link(),
            Action::AddNode => self.ask_new_node(),
            Action::Reroute => self.ask_route(),
            Action::AsPackets => self.plan_as_packets(),
            Action::WritePlan => self.write_plan(),
            Action::Undo => self.retrace(Travel::Undo),
            Action::Redo => self.retrace(Travel::Redo),

            Action::NextMethod => self.next_method(),
            Action::Pin => self.pin(),
            Action::Afresh => self.plan_afresh(),
            Action::Exact => self.run_exact(),
            Action::Headroom => self.find_headroom(),
            Action::Simulate if self.state.view == View::Delays => self.show(View::Queues),
            Action::Simulate => self.show(View::Delays),
            Action::Export => self.ask_export(),
            Action::Copy => self.copy(),

            Action::Pause => self.state.player.is_playing = !self.state.player.is_playing,
            Action::Step => self.state.player.step(),
            Action::StepBack => self.state.player.step_back(),
            Action::Faster => self.state.player.change_speed(1),
            Action::Slower => self.state.player.change_speed(-1),
            Action::Restart => self.state.player.slot = 0,
            Action::Worst => self.jump_to_worst(),
            Action::Closer => self.state.camera.zoom_by(MAP_ZOOM),
            Action::Farther => self.state.camera.zoom_by(1.0 / MAP_ZOOM),
            Action::Fit => self.fit_map(),
            Action::MapScope => self.switch_map_scope(),

            Action::Type => self.start_typing(),
            Action::TypeAtLine => self.type_at_line(),
            Action::StopTyping => self.stop_typing(),
            Action::Search => self.ask_search(),
            Action::NextMatch => self.find(Editor::find_next),
            Action::PreviousMatch => self.find(Editor::find_previous),
            Action::NextError => self.next_error(),
            Action::Cut => self.cut(),
            Action::Paste => self.paste(),

            Action::Save => self.save(),
            Action::SaveAs => self.ask_name(),
            Action::Import => self.ask_import(),
            Action::Palette => self.open_dialog(Dialog::Palette(Box::new(Palette::new()))),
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

    /// An action of the palette, which first goes to where it has an effect.
    pub(super) fn act_from_anywhere(&mut self, action: Action) {
        match keys::when(action) {
            When::Map if self.state.view != View::Map => self.show(View::Map),
            When::Typing => self.start_typing(),
            _ => {}
        }
        self.act(action);
    }

    fn open(&mut self) {
        if self.state.document.is_blank() && self.state.focus != Pane::Text {
            return self.offer_start();
        }
        if self.state.offers_way_out() {
            return self.take_way_out();
        }
        match self.state.focus {
            Pane::Verdict if self.state.plans.error.is_some() => self.next_error(),
            Pane::Text => self.start_typing(),
            Pane::Journey | Pane::LinkSlices | Pane::Timetable => self.back(),
            Pane::Failures | Pane::Impact => self.apply_failure(),
            _ if self.state.subject() == Subject::Node => self.focus_on(Pane::Timetable),
            Pane::Matchings | Pane::Stages | Pane::Radios | Pane::Verdict | Pane::Bounds => {
                self.state.is_zoomed = !self.state.is_zoomed;
            }
            pane if pane.subject() == Subject::Link => {
                self.show(View::Links);
                self.focus_on(Pane::LinkSlices);
            }
            _ => {
                self.show(View::Flows);
                self.focus_on(Pane::Journey);
            }
        }
    }
}
