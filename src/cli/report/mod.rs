//! The readable report of `plan` and `check`.

mod hints;
mod schedule;
mod tables;

use super::outage;
use super::output::{self, Failure, Status};
use super::table::{ROW_LIMIT, Report};
use crate::formats::plan_json;
use crate::model::text::count;
use crate::model::{Network, Service};
use crate::planner::Outcome;
use crate::planner::ptss::{Stages, guarantees};
use crate::queues::Plan;
use crate::report::{self, packets};

#[derive(Default, clap::Args)]
pub struct Style {
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    #[arg(long, conflicts_with = "json")]
    #[arg(help = format!("List every flow, link and slot, not only the first {ROW_LIMIT}"))]
    all: bool,
}

pub fn print(outcome: &Outcome, style: &Style) -> Result<Status, Failure> {
    if style.json {
        output::print_json(&plan_json::document(outcome))?;
        if let Some(plan) = outcome.verdict.plan() {
            output::warn_each(&report::outage::notes(plan.network()));
            output::warn_each(&packets::notes(plan));
            output::warn_each(report::cells::pdr_note(plan.network()).as_slice());
        }
    } else {
        let mut writer = Writer {
            network: &outcome.network,
            outcome,
            report: Report::new(style.all),
        };
        writer.write();
        output::print(writer.report.text())?;
    }
    Ok(Status::from(&outcome.verdict))
}

/// On standard error, for a command that needed a plan and has none.
pub fn warn_no_plan(outcome: &Outcome) -> Status {
    output::warn(&format!(
        "ptss: there is no guaranteed plan: the verdict is {}",
        outcome.verdict.name()
    ));
    for reason in report::reasons(outcome).iter().take(ROW_LIMIT) {
        output::warn(&format!("  {}", reason.message));
    }
    if let Some(hint) = hints::for_no_plan(outcome) {
        output::warn(hint);
    }
    if let Some(advice) = outage::advice(&outcome.network) {
        output::warn(advice);
    }
    Status::NotGuaranteed
}

struct Writer<'a> {
    network: &'a Network,
    outcome: &'a Outcome,
    report: Report,
}

impl Writer<'_> {
    fn write(&mut self) {
        let outcome = self.outcome;
        self.verdict();
        if let Some(plan) = outcome.verdict.plan() {
            self.plan(plan);
            schedule::write(&mut self.report, plan);
        }
        if let Some(stages) = &outcome.ptss {
            self.stages(stages);
        }
        self.ways_out();
        if outcome.verdict.guaranteed().is_none()
            && let Some(advice) = outage::advice(self.network)
        {
            self.report.section(advice);
        }
    }

    fn plan(&mut self, plan: &Plan) {
        let outcome = self.outcome;
        let has_cells = self.network.service == Service::Cells;
        if has_cells && outcome.verdict.guaranteed().is_some() {
            for sentence in report::cells::CAVEAT.split_inclusive(". ") {
                self.report.item(sentence.trim_end());
            }
        }
        self.late_as_packets(plan);
        if let Some(note) = report::cells::pdr_note(self.network) {
            self.report.section(format!("NOTE: {note}"));
        }
        self.summary(plan);
        if has_cells {
            return tables::of_cells(&mut self.report, plan);
        }
        let promises = outcome
            .ptss
            .as_ref()
            .map(|_| guarantees(self.network, plan));
        tables::of_slices(&mut self.report, plan, promises.unwrap_or_default());
    }

    fn verdict(&mut self) {
        let outcome = self.outcome;
        let name = report::headline(outcome);
        let report = &mut self.report;
        report.line(format!("{name}: {}", report::meaning(outcome)));
        if !report::is_for_flows_cut_off(&outcome.verdict) {
            for line in report::outage::losses(self.network) {
                report.item(line);
            }
        }
        let reasons = report::reasons(outcome);
        for reason in reasons.iter().take(report.row_limit()) {
            report.item(&reason.message);
        }
        report.note_rows_left_out(reasons.len());
        if let Some(hint) = hints::for_no_plan(outcome) {
            report.item(hint);
        }
        if outcome.cut_short {
            report.note_cut_short();
        }
    }

    fn late_as_packets(&mut self, plan: &Plan) {
        let late = plan.late_as_packets();
        if late.is_empty() {
            return;
        }
        let report = &mut self.report;
        report.section(format!("WARNING: {}", packets::heading(late.len())));
        for &flow in late.iter().take(report.row_limit()) {
            report.item(packets::warning(plan, flow));
        }
        report.note_rows_left_out(late.len());
    }

    fn summary(&mut self, plan: &Plan) {
        let network = self.network;
        let outcome = self.outcome;
        let report = &mut self.report;
        report.section(network.name.as_deref().unwrap_or("Plan"));

        let method = outcome.method;
        let interference = network.interference;
        report.item(format!("method    {method}, under {interference}"));

        if let Some(choice) = report::routes::Choice::new(network) {
            report.item(format!("routes    {}", choice.in_words(network)));
        }

        let frame = report::plan::frame(plan);
        report.item(format!("frame     {frame}"));

        report.item(match network.service {
            Service::Slices => {
                let bound = outcome.width_bound.as_ref();
                format!("slices    {}", report::plan::total_width(plan, bound))
            }
            Service::Cells => format!("cells     {}", report::cells::totals(plan)),
        });
        if let Some(exact) = &outcome.exact {
            report.item(format!("          {}", report::optimality(network, exact)));
            // With bursts the solver's program is not the network's, so more time proves nothing.
            if let Some(hint) =
                hints::for_solver(exact).filter(|_| report::traffic::is_all_fluid(network))
            {
                report.item(format!("          {hint}"));
            }
        }
        report.item(format!("channels  {}", plan.channels().needed()));
        report.item(format!("air time  {}", report::plan::airtime(plan)));

        if let Some(changes) = &outcome.changes {
            report.item(format!(
                "changed   {}",
                report::plan::changes(plan, changes)
            ));
        }
    }

    fn stages(&mut self, stages: &Stages) {
        let Some(periods) = &stages.periods else {
            return;
        };
        let report = &mut self.report;
        report.section("PTSS, stage by stage");
        for caveat in report::plan::ptss_caveats(self.network) {
            report.item(caveat);
        }

        report.item(format!("periods    {}", report::plan::periods(periods)));

        let matchings = stages.matchings.len();
        let total = stages.matching_total().rounded();
        report.item(format!(
            "matchings  {matchings}, whose rates add up to {total}"
        ));

        let total = stages.step_down_total().rounded();
        report.item(format!("step-down  rates add up to {total}"));

        if !stages.cycle.is_empty() {
            let slots = count(stages.cycle.len(), "slot");
            report.item(format!("ARSC       a cycle of {slots}"));
        }
    }

    fn ways_out(&mut self) {
        if self.outcome.ways_out.is_empty() {
            return;
        }
        let report = &mut self.report;
        report.section(report::WAYS_OUT);
        for way in &self.outcome.ways_out {
            report.item(match report.row_limit() {
                usize::MAX => report::relief_naming(self.network, &way.relief, usize::MAX),
                _ => report::relief(self.network, &way.relief),
            });
        }
    }
}
