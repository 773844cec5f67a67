//! Exporting the plan shown: the format, the name of the file or folder, and the writing.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::base::App;
use crate::console::event::{Effect, Event, Lane};
use crate::console::state::{
    Choice, Destination, Dialog, Field, Menu, MenuOption, MethodAnswer, Purpose,
};
use crate::formats::export::{self, Target};
use crate::planner::Verdict;

impl App {
    pub(super) fn ask_export(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        if matches!(answer.outcome.verdict, Verdict::Impossible(_)) {
            return self.complain("There is nothing to export: the verdict is impossible");
        }
        let options = menu_options(&answer);
        if options.is_empty() {
            return self.complain("There is nothing to export: no plan is guaranteed");
        }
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
        let (label, path) = if target.is_folder() {
            ("folder", own.with_extension(format))
        } else {
            ("file", own.with_extension(format!("plan.{extension}")))
        };
        let fields = vec![Field::new(label, &path.to_string_lossy())];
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

/// The program needs no plan and is about slices. The folders are for stacks that run cells.
fn applies(target: Target, answer: &MethodAnswer) -> bool {
    if target == Target::Lp {
        return !answer.is_of_cells();
    }
    answer.is_guaranteed() && (answer.is_of_cells() || !target.is_folder())
}

/// The key of each is the first letter of its name that is still free. Files choose first.
fn menu_options(answer: &MethodAnswer) -> Vec<MenuOption> {
    let mut targets = Target::value_variants().to_vec();
    targets.retain(|&target| applies(target, answer));
    targets.sort_by_key(|target| target.is_folder());
    let values: Vec<_> = targets
        .iter()
        .filter_map(Target::to_possible_value)
        .collect();
    let widest = values.iter().map(|value| value.get_name().len()).max();
    let width = widest.unwrap_or(0) + 1;
    let mut options: Vec<MenuOption> = Vec::new();
    for (target, value) in targets.into_iter().zip(values) {
        let name = value.get_name();
        let help = value
            .get_help()
            .map(ToString::to_string)
            .unwrap_or_default();
        let is_free = |letter: &char| options.iter().all(|option| option.key != *letter);
        options.push(MenuOption {
            key: name.chars().find(is_free).unwrap_or(' '),
            label: format!("{name:<width$}{help}"),
            choice: Choice::Export(target),
        });
    }
    options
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
        None => export::program(&answer.network),
    };
    let export = rendered.map_err(|error| error.to_string())?;
    export.save(path).map_err(|error| error.to_string())
}
