//! The entry of the text that a what-if acts on.

use super::base::App;
use crate::config::edit::Entry;
use crate::console::keys::{Action, key_for};
use crate::console::panes::{Pane, Subject};

impl App {
    /// The flow or link that the focus is on.
    pub(super) fn entry(&mut self) -> Option<Entry> {
        if self.state.focus == Pane::Text {
            self.complain(format!(
                "Press {} to type here, or {} to choose a flow",
                key_for(Action::Type),
                key_for(Action::NextPane)
            ));
            return None;
        }
        if matches!(self.state.subject(), Subject::Node | Subject::Failure) {
            self.complain("This is for a flow or a link: choose one");
            return None;
        }
        let entry = self.chosen_entry();
        if entry.is_none() {
            let key = key_for(Action::AddFlow);
            self.complain(format!("Nothing is chosen; {key} adds a flow"));
        }
        entry
    }

    fn chosen_entry(&self) -> Option<Entry> {
        match self.state.subject() {
            Subject::Flow => Some(Entry::Flow(self.state.flow()?.name.clone())),
            Subject::Link => {
                let ends = self
                    .state
                    .answer()?
                    .network
                    .end_names(self.state.link()?.id);
                Some(Entry::Link(ends.map(String::from)))
            }
            Subject::Node | Subject::Failure => None,
        }
    }
}
