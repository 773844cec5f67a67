//! The readable report of `plan` and `check`.

use super::output::{self, Failure, Status};
use super::table::Report;
use crate::formats::plan_json;
use crate::model::text::{count, list, rounded};
use crate::model::{FlowId, LinkId, Network, Rational};
use crate::planner::ptss::{Stages, guarantees};
use crate::planner::{Outcome, Verdict};
use crate::queues::Plan;

/// Rows of each table, unless `--all` is given.
const ROWS: usize = 40;

#[derive(Default, clap::Args)]
pub struct Style {
    /// Print JSON in place of the report
    #[arg(long)]
    json: bool,
    /// List every flow, link and slot, not only the first 40
    #[arg(long, conflicts_with = "json")]
    all: bool,
}

pub fn print(network: &Network, outcome: &Outcome, style: &Style) -> Result<Status, Failure> {
    if style.json {
        output::print_json(&plan_json::document(network, outcome))?;
    } else {
        let mut writer = Writer {
            network,
            outcome,
            rows: if style.all { usize::MAX } else { ROWS },
            report: Report::default(),
        };
        writer.write();
        output::print(writer.report.text())?;
    }
    Ok(Status::from(&outcome.verdict))
}

/// On standard error, for a command that needed a plan and has none.
pub fn warn_no_plan(verdict: &Verdict) -> Status {
    output::warn(&format!(
        "ptss: there is no guaranteed plan: the verdict is {}",
        verdict.name()
    ));
    verdict
        .reasons()
        .iter()
        .take(ROWS)
        .for_each(|reason| output::warn(&format!("  {}", reason.message)));
    Status::NotGuaranteed
}

struct Writer<'a> {
    network: &'a Network,
    outcome: &'a Outcome,
    rows: usize,
    report: Report,
}

impl Writer<'_> {
    fn write(&mut self) {
        let outcome = self.outcome;
        self.verdict();
        if let Some(plan) = outcome.verdict.plan() {
            self.summary(plan);
            self.flows(plan);
            self.links(plan);
            self.schedule(plan);
        }
        if let Some(stages) = &outcome.ptss {
            self.stages(stages);
        }
        if !outcome.ways_out.is_empty() {
            self.report
                .section("Ways out, each confirmed by a verified plan");
            outcome
                .ways_out
                .iter()
                .for_each(|way| self.report.item(way.relief.describe(self.network)));
        }
    }

    fn verdict(&mut self) {
        let verdict = &self.outcome.verdict;
        let meaning = match verdict {
            Verdict::Guaranteed(_) => format!(
                "every deadline is met ({})",
                count(self.network.flows.len(), "flow")
            ),
            Verdict::Impossible(_) => "no schedule serves these flows on these routes".into(),
            Verdict::NotFound { .. } => format!(
                "method {} found no plan, and nothing is proved",
                self.outcome.method
            ),
            Verdict::Violated(_) => "the given schedule does not hold".into(),
        };
        self.report
            .line(format!("{}: {meaning}", verdict.name().to_uppercase()));
        verdict
            .reasons()
            .iter()
            .take(self.rows)
            .for_each(|reason| self.report.item(&reason.message));
        self.more(verdict.reasons().len());
        if self.outcome.cut_short {
            self.report
                .item("the time limit cut this run short, so another run may differ");
        }
    }

    fn summary(&mut self, plan: &Plan) {
        let (network, outcome) = (self.network, self.outcome);
        let bound = outcome
            .width_bound
            .as_ref()
            .filter(|bound| bound.is_positive());
        let bound = bound.map(|bound| {
            format!(
                " ({:.3} times the lower bound of {})",
                (plan.total_width() / bound).to_f64(),
                bound.rounded()
            )
        });
        self.report
            .section(network.name.as_deref().unwrap_or("Plan"));
        self.report.item(format!(
            "method    {}, under {}",
            outcome.method, network.interference
        ));
        self.report.item(format!(
            "frame     {}",
            network.units.slots_in_words(plan.frame() as u64)
        ));
        self.report.item(format!(
            "slices    {} packets in all{}",
            plan.total_width().rounded(),
            bound.unwrap_or_default()
        ));
        outcome
            .exact
            .iter()
            .for_each(|exact| self.report.item(format!("          {}", exact.describe())));
        self.report
            .item(format!("channels  {}", plan.channels().needed()));
        if let Some(changes) = outcome.changes {
            let (added, removed) = (count(changes.added, "activation"), changes.removed);
            self.report.item(format!(
                "changed   {} of {} ({added} added, {removed} removed)",
                changes.slots,
                count(plan.frame(), "slot")
            ));
        }
    }

    fn flows(&mut self, plan: &Plan) {
        let (network, units) = (self.network, &self.network.units);
        let promised = self
            .outcome
            .ptss
            .as_ref()
            .map(|_| guarantees(network, plan));
        let mut flows: Vec<FlowId> = network.flow_ids().collect();
        flows.sort_by_key(|&flow| plan.margin(network, flow));
        let row = |&id: &FlowId| {
            let (flow, promised) = (
                &network.flows[id],
                promised.as_ref().map(|promised| &promised[id]),
            );
            [
                flow.name.clone(),
                units.show_rate(&flow.rate),
                plan.worst_delay(id)
                    .map_or("for ever".into(), |delay| units.show_slots(delay)),
                promised
                    .map(|promised| units.show_slots(promised.delay_bound))
                    .unwrap_or_default(),
                units.show_slots(flow.deadline),
                plan.slices(id)
                    .iter()
                    .map(Rational::rounded)
                    .collect::<Vec<_>>()
                    .join(" "),
                promised
                    .map(|promised| promised.excess_widths.iter().sum::<Rational>().rounded())
                    .unwrap_or_default(),
                network.route_names(&flow.route).join(" > "),
            ]
        };
        let headings = [
            "flow",
            "rate",
            "delay",
            "Theorem 6",
            "deadline",
            "slices",
            "excess (41)",
            "route",
        ];
        self.table("Flows, tightest first", headings, &flows, row);
    }

    fn links(&mut self, plan: &Plan) {
        let network = self.network;
        let mut links = network.used_links();
        links.sort_by_cached_key(|&link| -(plan.reserved(link) / &network.links[link].capacity));
        let row = |&link: &LinkId| {
            let gaps = plan.activations().gaps(link);
            [
                network.link_name(link),
                plan.activations().of(link).len().to_string(),
                gaps.map_or("-".into(), |gaps| {
                    format!("{} to {}", gaps.least, gaps.greatest)
                }),
                format!(
                    "{} of {}",
                    plan.reserved(link).rounded(),
                    network.links[link].capacity.rounded()
                ),
                network.units.show_rate(&plan.best_effort(network, link)),
            ]
        };
        self.table(
            "Links, fullest first",
            ["link", "slots", "gaps", "reserved", "left for best effort"],
            &links,
            row,
        );
    }

    fn schedule(&mut self, plan: &Plan) {
        let (network, most) = (self.network, self.rows.max(ROWS) / 5);
        let slots: Vec<_> = plan.schedule().slots().iter().enumerate().collect();
        let row = |&(slot, links): &(usize, &Vec<LinkId>)| {
            [
                slot.to_string(),
                if links.is_empty() {
                    "idle".into()
                } else {
                    list(links.iter().map(|&link| network.link_name(link)), most)
                },
            ]
        };
        self.table("Schedule", ["slot", "links"], &slots, row);
    }

    fn stages(&mut self, stages: &Stages) {
        let Some(periods) = &stages.periods else {
            return;
        };
        let proof = match periods.proved_optimal {
            true => "proved optimal".into(),
            false => format!(
                "not proved optimal, but none is below {}",
                rounded(periods.lower_bound)
            ),
        };
        self.report.section("PTSS, stage by stage");
        self.report.item(format!(
            "periods    rates add up to {} ({proof})",
            periods.total.rounded()
        ));
        self.report.item(format!(
            "matchings  {}, whose rates add up to {}",
            stages.matchings.len(),
            stages.matching_total().rounded()
        ));
        self.report.item(format!(
            "step-down  rates add up to {}",
            stages.step_down_total().rounded()
        ));
        if !stages.cycle.is_empty() {
            self.report.item(format!(
                "ARSC       a cycle of {}",
                count(stages.cycle.len(), "slot")
            ));
        }
    }

    fn table<T, const N: usize>(
        &mut self,
        title: &str,
        headings: [&str; N],
        items: &[T],
        row: impl Fn(&T) -> [String; N],
    ) {
        if !items.is_empty() {
            self.report.section(title);
            self.report
                .table(headings, items.iter().take(self.rows).map(row));
            self.more(items.len());
        }
    }

    fn more(&mut self, all: usize) {
        if all > self.rows {
            self.report
                .item(format!("and {} more: --all lists them", all - self.rows));
        }
    }
}
