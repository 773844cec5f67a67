//! What can be done with a plan: switch, pin, solve exactly, measure, export and copy.

use std::path::PathBuf;

use clap::ValueEnum;

use super::{App, Mode};
use crate::config;
use crate::console::event::{Effect, Event, Lane};
use crate::console::keys::{Action, key_for};
use crate::console::state::{
    Answer, Choice, Destination, Dialog, Field, Menu, Pane, Purpose, Report, Source,
};
use crate::console::views;
use crate::formats::export::{self, Target};
use crate::model::Stop;
use crate::model::text::count;
use crate::planner::{self, Airspace, Control, Options, Verdict};

const WORKING: &str = "Working…";

impl App {
    pub(super) fn next_method(&mut self) {
        let next = self
            .plans
            .sources()
            .find(|&source| source as usize > self.plans.shown as usize);
        self.plans.show(next.unwrap_or(Source::Default));
        self.tell(match self.plans.shown {
            Source::Default => "Showing the default plan",
            Source::Ptss => "Showing PTSS, as published",
            Source::Own => "Showing the file's own schedule",
            Source::Exact => "Showing the exact solver's plan",
        });
    }

    pub(super) fn pin(&mut self) {
        if self.plans.pinned.is_some() {
            self.plans.pin(None);
            self.tell("Unpinned: changes are against the result before");
        } else if let Some(answer) = self.fresh_answer() {
            self.plans.pin(Some(answer));
            self.tell("Pinned: changes are against this result from now on");
        }
    }

    pub(super) fn plan_afresh(&mut self) {
        self.plans.start = None;
        self.rerun(Source::Default, "Planning afresh".into());
    }

    pub(super) fn run_exact(&mut self) {
        self.rerun(
            Source::Exact,
            format!(
                "Running the exact solver: {} goes back to the default plan",
                key_for(Action::NextMethod)
            ),
        );
    }

    pub(super) fn answered(&mut self, source: Source, answer: Answer) {
        let is_news = source == Source::Exact && answer.is_final;
        self.plans.accept(source, answer);
        if let Some(answer) = self
            .plans
            .fresh(source)
            .filter(|answer| is_news && answer.is_final)
        {
            let reason = || {
                answer
                    .outcome
                    .verdict
                    .reasons()
                    .first()
                    .map(|reason| reason.message.clone())
            };
            let found = answer
                .outcome
                .exact
                .as_ref()
                .map(|exact| exact.describe())
                .or_else(reason);
            self.tell(format!(
                "Exact solver: {}",
                found.unwrap_or_else(|| answer.verdict())
            ));
        }
    }

    fn rerun(&mut self, source: Source, words: String) {
        if self.plans.error.is_some() {
            return self.complain("Mend the text first");
        }
        self.effects.extend(self.plans.run(source));
        self.plans.show(source);
        self.tell(words);
    }

    /// Returns the report's number, and the switch that closing it trips.
    fn open_report(&mut self, title: &str) -> (u64, Stop) {
        self.reports_opened += 1;
        let (number, stop) = (self.reports_opened, Stop::default());
        self.open_dialog(Dialog::Report(Report {
            number,
            title: title.into(),
            lines: vec![WORKING.into()],
            stop: stop.clone(),
        }));
        (number, stop)
    }

    pub(super) fn reported(&mut self, number: u64, lines: Vec<String>) {
        match &mut self.dialog {
            Some(Dialog::Report(report)) if report.number == number => report.lines = lines,
            _ => {}
        }
    }

    pub(super) fn find_headroom(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        let (flow, (number, stop)) = (
            self.flow().and_then(|flow| flow.id),
            self.open_report("Headroom"),
        );
        self.effects.push(Effect::run(Lane::Headroom, move |send| {
            let (network, control, mut lines) = (
                &answer.network,
                Control {
                    stop,
                    observer: &(),
                },
                Vec::new(),
            );
            for scaled in std::iter::once(None).chain(flow.map(Some)) {
                send(Event::Reported(
                    number,
                    [&lines[..], &[WORKING.into()]].concat(),
                ));
                lines.extend(
                    planner::headroom(network, scaled, &Options::default(), &control)
                        .lines(network),
                );
                lines.push(String::new());
            }
            lines.pop();
            send(Event::Reported(number, lines));
        }));
    }

    pub(super) fn ask_export(&mut self) {
        let Some(answer) = self.fresh_answer() else {
            return;
        };
        if matches!(answer.outcome.verdict, Verdict::Impossible(_)) {
            return self.complain("There is nothing to export: the verdict is impossible");
        }
        let option = |&target: &Target| {
            let value = target.to_possible_value()?;
            let label = format!("{:<6}{}", value.get_name(), value.get_help()?);
            Some((
                value.get_name().chars().next()?,
                label,
                Choice::Export(target),
            ))
        };
        let targets = if answer.is_guaranteed() {
            Target::value_variants()
        } else {
            &[Target::Lp]
        };
        let options = targets.iter().filter_map(option).collect();
        let question = match answer.is_guaranteed() {
            true => format!("Write the {} plan as:", self.plans.shown.name()),
            false => "There is no guaranteed plan, so only the problem can be written:".into(),
        };
        self.open_dialog(Dialog::Menu(Menu {
            title: "Export",
            question,
            options,
            cursor: 0,
        }));
    }

    pub(super) fn ask_export_name(&mut self, target: Target) {
        let format = target
            .to_possible_value()
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default();
        let extension = format!(
            "plan.{}",
            if target == Target::Emane {
                "xml"
            } else {
                &format
            }
        );
        let file = self
            .document
            .path
            .clone()
            .unwrap_or("network".into())
            .with_extension(extension);
        let fields = vec![Field::new("file", &file.to_string_lossy())];
        self.open_dialog(Dialog::form(
            format!("Export as {format}"),
            Purpose::FileName(Destination::Export(target)),
            fields,
        ));
    }

    pub(super) fn export(&mut self, target: Target, path: PathBuf) {
        let Some(answer) = (if target == Target::Lp {
            self.fresh_answer()
        } else {
            self.guaranteed_answer()
        }) else {
            return;
        };
        let (text, (number, _)) = (self.document.text.clone(), self.open_report("Export"));
        self.effects.push(Effect::run(Lane::Export, move |send| {
            let rendered = match answer.outcome.verdict.guaranteed() {
                Some(plan) => export::render(target, &text, &answer.network, plan),
                None => export::program(&answer.network, &Airspace::new(&answer.network)),
            };
            let written = rendered
                .map_err(|error| error.to_string())
                .and_then(|export| {
                    config::write_atomically(&path, export.text.as_bytes())
                        .map(|()| export.notes)
                        .map_err(|error| error.to_string())
                });
            match written {
                Ok(notes) => send(Event::Reported(
                    number,
                    [vec![format!("Wrote {}.", path.display())], notes].concat(),
                )),
                Err(error) => {
                    let failure = format!("Not exported: {error}");
                    send(Event::Reported(number, vec![failure.clone()]));
                    send(Event::Warning(failure));
                }
            }
        }));
    }

    pub(super) fn copy(&mut self) {
        // With nothing to copy, Ctrl-C means what it means everywhere else.
        if self.mode != Mode::Browsing && self.editor.selection().is_none() {
            return self.quit();
        }
        let text = if self.focus == Pane::Text {
            self.editor.copy(false)
        } else {
            views::as_text(self)
        };
        self.copy_text(text);
    }

    pub(super) fn copy_text(&mut self, text: String) {
        self.tell(format!(
            "Sent {} to the terminal's clipboard",
            count(text.lines().count(), "line")
        ));
        self.effects.push(Effect::Copy(text));
    }
}
