//! What the map shows, and what is chosen on it.

use super::base::App;
use crate::console::panes::{Motion, Pane, Subject};
use crate::console::state::Camera;
use crate::model::NodeId;

impl App {
    pub(super) fn step_flow(&mut self, motion: Motion) {
        self.choose(Subject::Flow, motion.row_from(self.state.flows.cursor, 1));
        self.state.map_subject = Subject::Flow;
        if self.state.focus.subject() == Subject::Node {
            self.focus_on(Pane::Map);
        }
    }

    /// The first step turns from the flow to the node that is chosen already.
    pub(super) fn step_node(&mut self, motion: Motion) {
        let mut row = self.state.nodes.cursor;
        if self.state.map_subject == Subject::Node {
            row = motion.row_from(row, 1);
        }
        self.choose(Subject::Node, row);
        self.state.map_subject = Subject::Node;
    }

    /// A filter that hides it is cleared.
    pub(super) fn choose_node(&mut self, node: NodeId) {
        if !self.state.nodes.order.contains(&node.index()) {
            self.filter(Subject::Node, String::new());
        }
        let order = &self.state.nodes.order;
        if let Some(row) = order.iter().position(|&index| index == node.index()) {
            self.choose(Subject::Node, row);
            self.state.map_subject = Subject::Node;
        }
    }

    pub(super) fn switch_map_scope(&mut self) {
        self.state.wants_whole_map = Some(!self.state.shows_whole_map());
        self.state.camera = Camera::WHOLE;
    }

    pub(super) fn fit_map(&mut self) {
        self.state.camera = match self.camera_on_subject() {
            Some(camera) if camera != self.state.camera => camera,
            _ => Camera::WHOLE,
        };
    }

    fn camera_on_subject(&self) -> Option<Camera> {
        if !self.state.shows_whole_map() {
            return None;
        }
        let layout = self.state.findings.layout.latest()?;
        let network = &self.state.answer()?.network;
        let links = if self.state.map_subject == Subject::Node {
            &self.state.node()?.links[..]
        } else {
            &network.flows[self.state.flow_id()?].route[..]
        };
        let ends = links.iter().flat_map(|&link| network.links[link].ends());
        Some(Camera::on(layout, &ends.collect::<Vec<_>>()))
    }
}
