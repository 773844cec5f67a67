//! The readable report of `bounds`: tables of all flows and links, or every figure of the flows
//! that are named.

use unicode_width::UnicodeWidthStr;

use crate::bounds::under_plan::{FlowBounds, LinkBounds};
use crate::cli::table::{Report, padded};
use crate::model::{FlowId, LinkId, Network, Rational};
use crate::planner::Outcome;
use crate::planner::calculators::{Findings, FlowFindings, applies_to};
use crate::report::bounds::{self as report, Section, flow_sections, network_sections};
use crate::report::plan::at_most;
use crate::report::{reasons, traffic};

pub fn report(findings: &Findings, all_rows: bool) -> Report {
    let mut writer = Writer {
        network: &findings.network,
        findings,
        report: Report::new(all_rows),
    };
    writer.write();
    writer.report
}

struct Writer<'a> {
    network: &'a Network,
    findings: &'a Findings,
    report: Report,
}

impl Writer<'_> {
    fn write(&mut self) {
        let findings = self.findings;
        self.heading();
        for section in network_sections(self.network, findings.plan(), &findings.whole) {
            self.section(&section);
        }

        // Either every flow was named and has its region, or none was.
        let Some(first) = findings.flows.first() else {
            return;
        };
        if first.region.is_some() {
            for flow in &findings.flows {
                self.flow_in_full(flow);
            }
        } else {
            self.flows_alone();
            self.flows_under_plan();
            self.links_under_plan();
            let hint = "--flow NAME gives every figure of one flow, and its feasible region.";
            self.report.section(hint);
        }
    }

    fn heading(&mut self) {
        let name = self.network.name.as_deref();
        let title = if applies_to(self.network) {
            name.unwrap_or("the paper's numbers are in brackets")
        } else {
            "none for this network"
        };
        self.report.line(format!("BOUNDS: {title}"));
        if let Some(outcome) = &self.findings.outcome {
            self.origin_of_plan(outcome);
        }
        if self.findings.cut_short {
            self.report.note_cut_short();
        }
    }

    fn origin_of_plan(&mut self, outcome: &Outcome) {
        let method = outcome.method;
        let verdict = outcome.verdict.name();
        let origin = if outcome.verdict.plan().is_none() {
            format!("there is no plan to bound: the verdict of method {method} is {verdict}")
        } else if method == "given" {
            format!("the plan is the given one, and is {verdict}")
        } else {
            format!("the plan is from method {method}, and is {verdict}")
        };
        self.report.item(origin);
        if let Some(reason) = reasons(outcome).first() {
            self.report.item(&reason.message);
        }
    }

    fn section(&mut self, section: &Section) {
        self.report.section(&section.title);
        let label_widths = section.rows.iter().map(|row| row.label.width());
        let widest = label_widths.max().unwrap_or(0);
        for row in &section.rows {
            let mut line = format!("{}  {}", padded(&row.label, widest), row.value);
            if !row.paper.is_empty() {
                line += &format!("  [{}]", row.paper);
            }
            self.report.item(line);
        }
    }

    /// The flow alone, its region, and then the flow and its links under the plan.
    fn flow_in_full(&mut self, flow: &FlowFindings) {
        let network = self.network;
        let plan = self.findings.plan();
        let mut sections = flow_sections(network, plan, flow.id);
        if let Some(region) = &flow.region {
            sections.insert(1, report::region(network, flow.id, region));
        }
        if let Some(plan) = plan {
            for &link in &network.flows[flow.id].route {
                sections.push(report::link_under_plan(network, plan, link));
            }
        }
        for section in &sections {
            self.section(section);
        }
    }

    fn flows_alone(&mut self) {
        let mut title = String::from("Each flow alone on its route");
        if !traffic::is_all_fluid(self.network) {
            title += ", as a fluid of its mean rate";
        }
        if self.network.has_free_routes() {
            title += " (where the route is free, another may allow more)";
        }
        let headings = [
            "flow",
            "hops",
            "deadline",
            "least [Theorem 2]",
            "rate",
            "by round-robin",
            "greatest [Section 4]",
        ];
        let flows = self.findings.flows.iter();
        let rows = flows.map(|flow| row_of_flow_alone(self.network, flow));
        self.report.table(&title, headings, rows);
    }

    fn flows_under_plan(&mut self) {
        let title = "Each flow under the plan (- where a theorem does not apply)";
        let headings = [
            "flow",
            "carries [Lemma 1]",
            "at least [Lemma 2]",
            "worst delay",
            "at most [Theorem 4]",
            "at most [Theorem 6]",
        ];
        let mut rows = Vec::new();
        for flow in &self.findings.flows {
            if let Some(bounds) = &flow.under_plan {
                rows.push(row_of_flow_under_plan(self.network, flow.id, bounds));
            }
        }
        self.report.table(title, headings, rows.into_iter());
    }

    fn links_under_plan(&mut self) {
        let Some(plan) = &self.findings.whole.plan else {
            return;
        };
        let title = "Each link under the plan";
        let headings = [
            "link",
            "share",
            "gaps",
            "kind",
            "rate × greatest gap [Corollary 3]",
        ];
        let mut rows = Vec::new();
        for (link, bounds) in &plan.links {
            if let Some(bounds) = bounds {
                rows.push(row_of_link(self.network, *link, bounds));
            }
        }
        self.report.table(title, headings, rows.into_iter());
    }
}

fn row_of_flow_alone(network: &Network, findings: &FlowFindings) -> [String; 7] {
    let flow = &network.flows[findings.id];
    let alone = &findings.alone;

    // A figure that no schedule is known to reach is only a bound.
    let mut least_deadline = network.units.show_slots(alone.route.min_deadline());
    if !alone.meets_min_deadline() || !flow.source.is_fluid() {
        least_deadline += " or more";
    }
    let mut greatest_rate = show_rate(network, &alone.max_rate);
    if alone.max_rate_reached != alone.max_rate {
        greatest_rate += " or less";
    }
    [
        flow.name.clone(),
        flow.route.len().to_string(),
        network.units.show_slots(flow.deadline),
        least_deadline,
        show_rate(network, &flow.source.rate),
        show_rate(network, &alone.round_robin.rate),
        greatest_rate,
    ]
}

fn row_of_flow_under_plan(network: &Network, flow: FlowId, bounds: &FlowBounds) -> [String; 6] {
    let worst_delay = show_slots_or(network, bounds.worst_delay, "for ever");
    [
        network.flows[flow].name.clone(),
        network.units.show_rate(&bounds.max_rate),
        show_slots_or(network, bounds.delay_lower_bound, "for ever"),
        format!("{}{worst_delay}", at_most(bounds.worst_delay_is_bound)),
        show_slots_or(network, bounds.delay_bound_by_frame, "-"),
        show_slots_or(network, bounds.delay_bound_by_gaps, "-"),
    ]
}

fn row_of_link(network: &Network, link: LinkId, bounds: &LinkBounds) -> [String; 5] {
    let width = bounds.width_by_gap.rounded();
    let capacity = network.links[link].capacity.rounded();
    [
        network.link_name(link),
        bounds.share.to_string(),
        format!("{} to {}", bounds.least_gap, bounds.greatest_gap),
        bounds.regularity.name().into(),
        format!("{width} of {capacity}"),
    ]
}

/// In bits a second if the file has units, or else in packets a slot.
fn show_rate(network: &Network, rate: &Rational) -> String {
    let bit_rate = network.units.bit_rate(rate);
    bit_rate.unwrap_or_else(|| report::number(rate))
}

fn show_slots_or(network: &Network, slots: Option<u64>, otherwise: &str) -> String {
    match slots {
        Some(slots) => network.units.show_slots(slots),
        None => otherwise.into(),
    }
}
