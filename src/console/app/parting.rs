//! What the console leaves on the terminal when the user quits.

use super::base::App;
use crate::console::state::{Census, MethodAnswer, Origin};
use crate::model::text::{count, printable};

impl App {
    /// Two lines to leave on the terminal.
    pub fn summary(&self) -> String {
        let document = &self.state.document;
        let path = document.path.as_ref().map(|path| path.to_string_lossy());
        let name = path.unwrap_or_else(|| document.name().into());
        let fate = match (document.is_unsaved(), document.has_file()) {
            (true, true) => "The unsaved edits were discarded, so this is not about the file.",
            (true, false) => "The text was discarded, and no file was written.",
            (false, true) => "The file is as shown: there were no unsaved edits.",
            (false, false) => "No file was written.",
        };
        let mut line = format!("{name}: {}", self.state.headline());
        if let Some(answer) = self.state.plans.fresh(self.state.plans.shown) {
            for figure in figures(answer, self.state.plans.shown) {
                line += &format!(", {figure}");
            }
        }
        format!("{}\n{fate}", printable(&line))
    }
}

/// Those of the header. A nearest miss has none worth leaving behind.
fn figures(answer: &MethodAnswer, origin: Origin) -> Vec<String> {
    let flows = Census::of(&answer.network).all;
    let mut figures = match answer.outcome.verdict.plan().and(answer.main_figures()) {
        Some(figures) => figures.to_vec(),
        None => vec![count(flows, "flow")],
    };
    figures.extend(answer.late_as_packets_in_words());
    if origin != Origin::Default {
        figures.push(format!("plan: {}", origin.name()));
    }
    figures
}
