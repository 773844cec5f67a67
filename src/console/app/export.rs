//! Exporting the plan shown: the format, the file's name, and the writing.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::base::App;
use crate::console::event::{Effect, Event, Lane};
use crate::console::state::{
    Choice, Destination, Dialog, Field, Menu, MenuOption, MethodAnswer, Purpose,
};
use crate::formats::export::{self, Target};
use crate::model::Resources;
use crate::planner::Verdict;

impl App {
    pub(super) fn ask_export(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        if matches!(answer.outcome.verdict, Verdict::Impossible(_)) {
            return self.complain("There is nothing to export: the verdict is impossible");
        }
        let targets = if answer.is_guaranteed() {
            Target::value_variants()
        } else {
            &[Target::Lp]
        };
        let options = targets.iter().copied().filter_map(menu_option).collect();
        let question = if answer.is_guaranteed() {
            format!("Write the {} plan as:", self.state.plans.shown.name())
        } else {
            "There is no guaranteed plan, so only the problem can be written:".into()
        };
        self.open_dialog(Dialog::Menu(Menu {
            title: "Export",
            question,
            options,
            cursor: 0,
        }));
    }

    pub(super) fn ask_export_name(&mut self, target: Target) {
        let value = target.to_possible_value();
        let format = value.as_ref().map_or("", |value| value.get_name());
        let extension = if target == Target::Emane {
            "xml"
        } else {
            format
        };
        let own = self.state.document.path.clone().unwrap_or("network".into());
        let file = own.with_extension(format!("plan.{extension}"));
        let fields = vec![Field::new("file", &file.to_string_lossy())];
        let purpose = Purpose::FileName(Destination::Export(target));
        self.open_dialog(Dialog::form(format!("Export as {format}"), purpose, fields));
    }

    pub(super) fn export(&mut self, target: Target, path: PathBuf) {
        let answer = if target == Target::Lp {
            self.fresh_answer()
        } else {
            self.guaranteed_answer()
        };
        let Some(answer) = answer else {
            return;
        };
        let text = self.state.document.text.clone();
        let (number, _) = self.open_report("Export");
        self.effects.push(Effect::run(Lane::Export, move |send| {
            match write_export(&answer, &text, target, &path) {
                Ok(notes) => {
                    let mut lines = vec![format!("Wrote {}.", path.display())];
                    lines.extend(notes);
                    send(Event::Reported(number, lines));
                }
                Err(error) => {
                    let failure = format!("Not exported: {error}");
                    send(Event::Reported(number, vec![failure.clone()]));
                    send(Event::Warning(failure));
                }
            }
        }));
    }
}

fn menu_option(target: Target) -> Option<MenuOption> {
    let value = target.to_possible_value()?;
    Some(MenuOption {
        key: value.get_name().chars().next()?,
        label: format!("{:<6}{}", value.get_name(), value.get_help()?),
        choice: Choice::Export(target),
    })
}

/// Returns the export's notes.
fn write_export(
    answer: &MethodAnswer,
    text: &str,
    target: Target,
    path: &Path,
) -> Result<Vec<String>, String> {
    let rendered = match answer.outcome.verdict.guaranteed() {
        Some(plan) => export::render(target, text, plan),
        None => export::program(&answer.network, &Resources::new(&answer.network)),
    };
    let export = rendered.map_err(|error| error.to_string())?;
    export.save(path).map_err(|error| error.to_string())
}
