//! `ptss failures`.

use std::path::{Path, PathBuf};

use super::input;
use super::output::{self, Failure, Status};
use super::plan::Budget;
use super::table::{ROW_LIMIT, Report};
use crate::config::FailureNames;
use crate::formats::failures_json;
use crate::model::{Network, SavedPlan};
use crate::planner::failures::{self, RestVerdict, Survey};
use crate::planner::{self, Control, Options, Outcome};
use crate::report::{self, failures as words};

/// Flows named in a row, unless `--all` is given.
const NAMED: usize = 3;

#[derive(clap::Args)]
pub struct Arguments {
    /// The network file, or - for standard input
    file: PathBuf,
    /// The plan in use. Without one, the file's own `schedule` if it holds, or else the first plan
    /// that is found
    #[arg(long, value_name = "PLAN.json")]
    plan: Option<PathBuf>,
    /// As --plan, but mend the plan first if it no longer holds for the file
    #[arg(long, value_name = "PLAN.json", conflicts_with = "plan")]
    from: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[arg(long, conflicts_with = "json")]
    #[arg(help = format!("List every failure and lost flow, not only the worst {ROW_LIMIT}"))]
    all: bool,
}

impl Arguments {
    fn saved_plan(&self) -> Option<&Path> {
        self.plan.as_deref().or(self.from.as_deref())
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let network = input::network(&arguments.file)?;
    let saved = arguments.saved_plan().map(input::saved_plan).transpose()?;
    let options = arguments.budget.options();
    let survey = arguments.budget.run(|control| {
        let intact = || intact(arguments, &network, saved, control);
        failures::survey(&network, intact, &options, control, &|_| {})
    });
    if arguments.json {
        output::print_json(&failures_json::document(&survey))?;
    } else {
        output::print(text(arguments, &survey).text())?;
    }
    Ok(Status::from(&survey.intact.verdict))
}

fn intact(
    arguments: &Arguments,
    network: &Network,
    saved: Option<SavedPlan>,
    control: &Control,
) -> Outcome {
    if let Some(saved) = &saved
        && arguments.plan.is_some()
    {
        return planner::check_saved(network, saved);
    }
    let options = Options {
        from: saved,
        ..arguments.budget.options()
    };
    failures::plan_in_use(network, &options, control)
}

fn text(arguments: &Arguments, survey: &Survey) -> Report {
    let intact = &survey.intact;
    let mut report = Report::new(arguments.all);
    for line in words::summary(survey) {
        report.line(line);
    }
    if let Some(plan) = intact.verdict.guaranteed() {
        let origin = match arguments.saved_plan() {
            Some(path) => format!("from {}", path.display()),
            None if intact.method == Outcome::GIVEN => "the file's own".into(),
            None => "the first found (--plan names yours)".into(),
        };
        let frame = report::plan::frame(plan);
        report.line(format!(
            "The plan in use is {origin}, with a frame of {frame}"
        ));
    }
    if survey.cut_short {
        report.note_cut_short();
    }

    let flows = intact.network.flows.len();
    let named = if arguments.all { usize::MAX } else { NAMED };
    let mut shown: Vec<_> = survey.impacts.iter().collect();
    shown.retain(|impact| arguments.all || !impact.is_harmless());
    let columns = words::FailureColumn::ALL;
    let row = |impact| columns.map(|column| column.text(impact, flows, named));
    let headings = columns.map(|column| column.heading());
    report.table(words::TITLE, headings, shown.into_iter().map(row));
    next_steps(&mut report, arguments, survey);
    report
}

fn next_steps(report: &mut Report, arguments: &Arguments, survey: &Survey) {
    let network = &survey.intact.network;
    let impacts = &survey.impacts;
    if impacts
        .iter()
        .any(|impact| impact.verdict() == Some(RestVerdict::NotFound))
    {
        report.section(
            "Each failure gets a short search, so `not-found` proves nothing. More --effort, or \
             `plan --fail` for one failure, may drop far fewer flows.",
        );
    }
    let has_standby = |impact: &&failures::Impact| {
        impact.changes().is_some() && impact.flows_lost() < network.flows.len()
    };
    let Some(worst) = impacts.iter().find(has_standby) else {
        return;
    };
    let file = for_shell(&arguments.file.to_string_lossy());
    let name = for_shell(&FailureNames::new(network).write(&worst.failure));
    // After a space, a name that starts with a dash would be taken for a flag.
    let joint = if name.trim_start_matches('\'').starts_with('-') {
        "="
    } else {
        " "
    };
    let flags = format!("{file} --fail{joint}{name} --standby");
    let from = match arguments.saved_plan() {
        Some(path) => format!(" --from {}", for_shell(&path.to_string_lossy())),
        None => String::new(),
    };
    report.section("To keep a standby plan for a failure, and export it");
    report.item(format!("ptss plan {flags}{from} --json > standby.json"));
    report.item(format!("ptss export {flags} --plan standby.json --to csv"));
}

/// As one word of a POSIX shell.
fn for_shell(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-/:".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}
