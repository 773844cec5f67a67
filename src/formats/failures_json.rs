//! Failures as JSON: the survey, and the outage that a plan is for.

use serde::Serialize;

use crate::model::{Failure, Network, Reason};
use crate::planner::failures::{Impact, RestVerdict, Survey};
use crate::planner::{Changes, Shortfall};
use crate::report;

const FORMAT: u64 = 1;

#[derive(Serialize)]
struct Document<'a> {
    format: u64,
    verdict: &'a str,
    reasons: Vec<Reason>,
    frame: Option<usize>,
    cut_short: bool,
    failures: Vec<ImpactEntry<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum FailureEntry<'a> {
    Node(&'a str),
    Link(&'a [String; 2]),
    Direction(&'a [String; 2]),
}

#[derive(Serialize)]
struct ImpactEntry<'a> {
    #[serde(flatten)]
    failure: FailureEntry<'a>,
    cut_off: Option<&'a [String]>,
    judged: bool,
    verdict: &'a str,
    reasons: Vec<Reason>,
    rerouted: &'a [String],
    dropped: Option<&'a [String]>,
    frame: Option<usize>,
    changes: Option<Changes>,
}

#[derive(Serialize)]
pub struct OutageEntry<'a> {
    failures: Vec<FailureEntry<'a>>,
    cut_off: &'a [String],
    dropped: Vec<&'a str>,
    rerouted: Vec<&'a str>,
}

pub fn document(survey: &Survey) -> impl Serialize {
    let intact = &survey.intact;
    let entry = |impact| impact_entry(&intact.network, impact);
    Document {
        format: FORMAT,
        verdict: intact.verdict.name(),
        reasons: report::reasons(intact),
        frame: intact.verdict.guaranteed().map(|plan| plan.frame()),
        cut_short: survey.cut_short,
        failures: survey.impacts.iter().map(entry).collect(),
    }
}

/// `None` if nothing has failed.
pub fn outage(network: &Network) -> Option<OutageEntry<'_>> {
    let outage = network.outage.as_ref()?;
    Some(OutageEntry {
        failures: outage.failures.iter().map(failure_entry).collect(),
        cut_off: &outage.cut_off,
        dropped: outage.dropped(&network.flows),
        rerouted: network.flows_off_fixed_routes(),
    })
}

fn failure_entry(failure: &Failure) -> FailureEntry<'_> {
    match failure {
        Failure::Node(node) => FailureEntry::Node(node),
        Failure::Link(ends) => FailureEntry::Link(ends),
        Failure::Direction(ends) => FailureEntry::Direction(ends),
    }
}

fn impact_entry<'a>(network: &Network, impact: &'a Impact) -> ImpactEntry<'a> {
    let judgement = impact.judgement.as_ref();
    let reason = match impact.verdict() {
        None => Some(report::shortfall(network, &Shortfall::CutShort)),
        Some(RestVerdict::NotFound) => Some(report::shortfall(network, &Shortfall::Budget)),
        Some(_) => judgement.and_then(|rest| rest.proof.clone()),
    };
    ImpactEntry {
        failure: failure_entry(&impact.failure),
        cut_off: impact.cut_off.as_deref(),
        judged: judgement.is_some(),
        verdict: impact.verdict().unwrap_or(RestVerdict::NotFound).name(),
        reasons: reason.into_iter().collect(),
        rerouted: impact.rerouted(),
        dropped: judgement.and_then(|rest| rest.dropped.as_deref()),
        frame: judgement.and_then(|rest| rest.frame),
        changes: impact.changes(),
    }
}
