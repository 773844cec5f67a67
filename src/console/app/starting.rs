//! What a missing or empty file starts from. Nothing is written until the user saves.

use std::sync::Arc;

use super::base::App;
use crate::config;
use crate::console::keys::{Action, key_for};
use crate::console::state::{Cause, Choice, Dialog, MethodAnswer};
use crate::model::Service;

impl App {
    pub(super) fn offer_start(&mut self) {
        let document = &self.state.document;
        if !document.is_blank() {
            return;
        }
        let state = if document.has_file() {
            "is empty"
        } else {
            "does not exist yet"
        };
        let question = format!(
            "{} {state}. Nothing is written until you save.",
            document.name()
        );
        let options = vec![
            (
                's',
                "A small network of slices, for radios that carry streams",
                Choice::Starter(Service::Slices),
            ),
            (
                'c',
                "A small network of cells, for lossy radios such as TSCH",
                Choice::Starter(Service::Cells),
            ),
            ('i', "An import of another tool's topology", Choice::Import),
            ('e', "An empty text", Choice::Type),
        ];
        self.open_dialog(Dialog::menu("Start from", question, options));
    }

    pub(super) fn take_starter(&mut self, service: Service) {
        let text = config::starter(service).into();
        self.replace_text(text, Cause::Other("the starter".into()), None);
        let [node, link, flow, save] = [
            Action::AddNode,
            Action::AddLink,
            Action::AddFlow,
            Action::Save,
        ]
        .map(key_for);
        self.tell(format!(
            "Add a node with {node}, a link with {link} or a flow with {flow}. {save} saves."
        ));
    }

    /// Without one, offers a start or says why not.
    pub(super) fn answer_to_add_to(&mut self) -> Option<Arc<MethodAnswer>> {
        if self.state.document.is_blank() {
            self.offer_start();
            return None;
        }
        let answer = self.state.plans.answer().cloned();
        if answer.is_none() && self.state.plans.error.is_some() {
            self.complain("Mend the text first");
        } else if answer.is_none() {
            self.complain("Wait for the verdict");
        }
        answer
    }
}
