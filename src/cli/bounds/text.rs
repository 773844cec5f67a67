//! The readable report of `bounds`: tables of all flows and links, or every figure of the flows
//! that are named.

use unicode_width::UnicodeWidthStr;

use crate::bounds::report::{self, Section};
use crate::bounds::under_plan::LinkBounds;
use crate::cli::table::Report;
use crate::model::{LinkId, Network};
use crate::planner::Outcome;
use crate::planner::calculators::{Findings, FlowFindings, flow_sections};

/// Rows of each table, unless `--all` is given.
const ROWS: usize = 40;

pub fn report(network: &Network, findings: &Findings, all: bool) -> Report {
    let plan = findings.plan();
    let mut writer = Writer {
        network,
        findings,
        rows: if all { usize::MAX } else { ROWS },
        report: Report::default(),
    };
    writer.report.line(format!(
        "BOUNDS: {}",
        network
            .name
            .as_deref()
            .unwrap_or("the paper's numbers are in brackets")
    ));
    findings
        .outcome
        .iter()
        .for_each(|outcome| writer.origin(outcome));
    if findings.cut_short {
        writer
            .report
            .item("the time limit cut this run short, so another run may differ");
    }
    findings
        .whole
        .sections(network, plan)
        .iter()
        .for_each(|section| writer.section(section));
    for flow in &findings.flows {
        let Some(region) = &flow.region else { continue };
        let mut sections = flow_sections(network, plan, flow.id);
        sections.insert(1, region.section(network));
        let route = &network.flows[flow.id].route;
        sections.extend(plan.into_iter().flat_map(|plan| {
            route
                .iter()
                .map(|&link| report::link_under_plan(network, plan, link))
        }));
        sections.iter().for_each(|section| writer.section(section));
    }
    if findings
        .flows
        .first()
        .is_some_and(|flow| flow.region.is_none())
    {
        writer.flows_alone();
        writer.flows_under_plan();
        writer.links();
        writer
            .report
            .section("--flow NAME gives every figure of one flow, and its feasible region.");
    }
    writer.report
}

struct Writer<'a> {
    network: &'a Network,
    findings: &'a Findings,
    rows: usize,
    report: Report,
}

impl Writer<'_> {
    fn origin(&mut self, outcome: &Outcome) {
        let (method, verdict) = (outcome.method, outcome.verdict.name());
        self.report.item(match outcome.verdict.plan() {
            Some(_) if method == "given" => format!("the plan is the given one, and is {verdict}"),
            Some(_) => format!("the plan is from method {method}, and is {verdict}"),
            None => {
                format!("there is no plan to bound: the verdict of method {method} is {verdict}")
            }
        });
        outcome
            .verdict
            .reasons()
            .iter()
            .take(1)
            .for_each(|reason| self.report.item(&reason.message));
    }

    fn section(&mut self, section: &Section) {
        self.report.section(&section.title);
        let widest = section
            .rows
            .iter()
            .map(|row| row.label.width())
            .max()
            .unwrap_or(0);
        for row in &section.rows {
            let padding = " ".repeat(widest - row.label.width());
            let paper = if row.paper.is_empty() {
                String::new()
            } else {
                format!("  [{}]", row.paper)
            };
            self.report
                .item(format!("{}{padding}  {}{paper}", row.label, row.value));
        }
    }

    fn flows_alone(&mut self) {
        let (network, units) = (self.network, &self.network.units);
        let rate = |rate| units.bit_rate(rate).unwrap_or_else(|| report::number(rate));
        let rows = self
            .findings
            .flows
            .iter()
            .map(|FlowFindings { id, alone, .. }| {
                let flow = &network.flows[*id];
                let only_a_bound =
                    |is_met: bool, words: &'static str| if is_met { "" } else { words };
                [
                    flow.name.clone(),
                    flow.route.len().to_string(),
                    units.show_slots(flow.deadline),
                    units.show_slots(alone.route.min_deadline())
                        + only_a_bound(alone.meets_min_deadline(), " or more"),
                    rate(&flow.rate),
                    rate(&alone.round_robin.rate),
                    rate(&alone.max_rate)
                        + only_a_bound(alone.max_rate_reached == alone.max_rate, " or less"),
                ]
            });
        let headings = [
            "flow",
            "hops",
            "deadline",
            "least [Theorem 2]",
            "rate",
            "by round-robin",
            "greatest [Section 4]",
        ];
        self.table("Each flow alone on its route", headings, rows.collect());
    }

    fn flows_under_plan(&mut self) {
        let (network, units) = (self.network, &self.network.units);
        let slots = |slots: Option<u64>, none: &str| {
            slots.map_or(none.into(), |slots| units.show_slots(slots))
        };
        let rows = self.findings.flows.iter().filter_map(|flow| {
            let bounds = flow.under_plan.as_ref()?;
            Some([
                network.flows[flow.id].name.clone(),
                units.show_rate(&bounds.max_rate),
                slots(bounds.delay_lower_bound, "for ever"),
                slots(bounds.worst_delay, "for ever"),
                slots(bounds.delay_bound_by_frame, "-"),
                slots(bounds.delay_bound_by_gaps, "-"),
            ])
        });
        let headings = [
            "flow",
            "carries [Lemma 1]",
            "at least [Lemma 2]",
            "worst delay",
            "at most [Theorem 4]",
            "at most [Theorem 6]",
        ];
        self.table(
            "Each flow under the plan (- where a theorem does not apply)",
            headings,
            rows.collect(),
        );
    }

    fn links(&mut self) {
        let network = self.network;
        let row = |link: LinkId, bounds: &LinkBounds| {
            [
                network.link_name(link),
                bounds.share.to_string(),
                format!("{} to {}", bounds.least_gap, bounds.greatest_gap),
                bounds.regularity.name().into(),
                format!(
                    "{} of {}",
                    bounds.width_by_gap.rounded(),
                    network.links[link].capacity.rounded()
                ),
            ]
        };
        let links = self.findings.whole.plan.iter().flat_map(|plan| &plan.links);
        let rows = links.filter_map(|(link, bounds)| Some(row(*link, bounds.as_ref()?)));
        let headings = [
            "link",
            "share",
            "gaps",
            "kind",
            "rate × greatest gap [Corollary 3]",
        ];
        self.table("Each link under the plan", headings, rows.collect());
    }

    fn table<const N: usize>(
        &mut self,
        title: &str,
        headings: [&str; N],
        mut rows: Vec<[String; N]>,
    ) {
        let more = rows.len().saturating_sub(self.rows);
        rows.truncate(self.rows);
        if !rows.is_empty() {
            self.report.section(title);
            self.report.table(headings, rows);
        }
        if more > 0 {
            self.report
                .item(format!("and {more} more: --all lists them"));
        }
    }
}
