//! The readable report of `plan` and `check`.

mod cells;
mod hints;
mod schedule;

use std::cmp::Reverse;

use super::outage;
use super::output::{self, Failure, Status};
use super::table::{ROW_LIMIT, Report};
use crate::formats::plan_json;
use crate::model::text::{count, percent};
use crate::model::{FlowId, LinkId, Network, NodeId, Rational, Service};
use crate::planner::Outcome;
use crate::planner::ptss::{Guarantee, Stages, guarantees};
use crate::queues::Plan;
use crate::report::{self, packets, traffic};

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
            match self.network.service {
                Service::Slices => self.plan_of_slices(plan),
                Service::Cells => self.plan_of_cells(plan),
            }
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

    fn plan_of_slices(&mut self, plan: &Plan) {
        self.late_as_packets(plan);
        if let Some(note) = report::cells::pdr_note(self.network) {
            self.report.section(format!("NOTE: {note}"));
        }
        self.summary(plan);
        self.flows(plan);
        self.links(plan);
        self.nodes(plan);
    }

    fn plan_of_cells(&mut self, plan: &Plan) {
        if self.outcome.verdict.guaranteed().is_some() {
            cells::caveat(&mut self.report);
        }
        self.summary(plan);
        cells::flows(&mut self.report, plan);
        cells::links(&mut self.report, plan);
        cells::nodes(&mut self.report, plan);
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

        let airtime = match network.service {
            Service::Slices => {
                let slices = report::plan::total_width(plan, outcome.width_bound.as_ref());
                report.item(format!("slices    {slices}"));
                report::plan::airtime(plan)
            }
            Service::Cells => {
                report.item(format!("cells     {}", cells::totals(plan)));
                report::cells::cell_rate(plan)
            }
        };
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
        report.item(format!("air time  {airtime}"));

        if let Some(changes) = &outcome.changes {
            report.item(format!(
                "changed   {}",
                report::plan::changes(plan, changes)
            ));
        }
    }

    fn flows(&mut self, plan: &Plan) {
        let network = self.network;
        let mut flows: Vec<FlowId> = network.flow_ids().collect();
        flows.sort_by_key(|&flow| plan.margin(flow));

        let mut promises = Vec::new();
        if self.outcome.ptss.is_some() {
            promises = guarantees(network, plan);
        }
        let headings = [
            "flow",
            traffic::heading(network),
            "delay",
            "as packets",
            "Theorem 6",
            "deadline",
            "slices",
            "excess (41)",
            "buffers",
            "route",
        ];
        let rows = flows.iter().map(|&flow| {
            let promise = promises.get(flow.index()).and_then(Option::as_ref);
            flow_row(network, plan, flow, promise)
        });
        self.report.table("Flows, tightest first", headings, rows);
    }

    fn links(&mut self, plan: &Plan) {
        let network = self.network;
        let mut links = network.used_links();
        links.sort_by_cached_key(|&link| -(plan.reserved(link) / &network.links[link].capacity));

        let headings = ["link", "slots", "gaps", "reserved", "left for best effort"];
        let rows = links.iter().map(|&link| link_row(network, plan, link));
        self.report.table("Links, fullest first", headings, rows);
    }

    fn nodes(&mut self, plan: &Plan) {
        let network = self.network;
        let shares = plan.busy_shares();
        let mut nodes: Vec<NodeId> = network.node_ids().collect();
        nodes.retain(|&node| shares[node].is_positive());
        nodes.sort_by_key(|&node| Reverse(&shares[node]));

        let frame = plan.frame();
        let rows = nodes.iter().map(|&node| {
            let slots = &shares[node] * Rational::from(frame);
            [
                network.nodes[node].name.clone(),
                percent(&shares[node]),
                format!("{slots} of {frame}"),
            ]
        });
        self.report
            .table("Nodes, busiest first", ["node", "busy", "slots"], rows);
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

fn flow_row(
    network: &Network,
    plan: &Plan,
    id: FlowId,
    promise: Option<&Guarantee>,
) -> [String; 10] {
    let flow = &network.flows[id];
    let units = &network.units;
    let slices: Vec<String> = plan
        .path(id)
        .widths()
        .into_iter()
        .flatten()
        .map(Rational::rounded)
        .collect();

    let mut delay_bound = String::new();
    let mut excess_width = String::new();
    if let Some(promise) = promise {
        delay_bound = units.show_slots(promise.delay_bound);
        excess_width = promise.excess_widths.iter().sum::<Rational>().rounded();
    }
    [
        flow.name.clone(),
        traffic::in_words(units, &flow.source),
        report::plan::worst_delay(plan, id),
        packets::delay(plan, id).unwrap_or_default(),
        delay_bound,
        units.show_slots(flow.deadline),
        slices.join(" "),
        excess_width,
        report::plan::buffers(plan, id),
        network.route_names(&flow.route).join(" > "),
    ]
}

fn link_row(network: &Network, plan: &Plan, link: LinkId) -> [String; 5] {
    let gaps = match plan.activations().gaps(link) {
        Some(gaps) => format!("{} to {}", gaps.least, gaps.greatest),
        None => "-".into(),
    };
    let reserved = plan.reserved(link).rounded();
    let capacity = network.links[link].capacity.rounded();
    [
        report::plan::link_label(network, link),
        plan.activations().of(link).len().to_string(),
        gaps,
        format!("{reserved} of {capacity}"),
        network.units.show_rate(&plan.best_effort(link)),
    ]
}
