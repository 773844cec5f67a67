//! A survey of failures in words and rows.

use super::verdict::meaning;
use crate::model::Failure;
use crate::model::text::{count, list};
use crate::planner::failures::{Impact, RestVerdict, Survey};

pub const TITLE: &str = "Failures, worst first";
/// Single points of failure named at the top.
const POINTS_NAMED: usize = 8;

/// `node a` or `link a - b`.
pub fn name(failure: &Failure) -> String {
    match failure {
        Failure::Node(_) => format!("node {failure}"),
        _ => format!("link {failure}"),
    }
}

/// What to read first. It starts with the verdict with nothing failed, unless that is good.
pub fn summary(survey: &Survey) -> Vec<String> {
    let intact = &survey.intact;
    let mut lines = Vec::new();
    if intact.verdict.guaranteed().is_none() {
        let verdict = intact.verdict.name().to_uppercase();
        lines.push(format!(
            "{verdict} even with nothing failed: {}",
            meaning(intact)
        ));
    }
    lines.push(single_points(&survey.impacts));
    lines.extend(tally(survey));
    lines
}

fn single_points(impacts: &[Impact]) -> String {
    let mut points: Vec<&Impact> = impacts.iter().collect();
    points.retain(|impact| !impact.cut_off().is_empty());
    points.sort_by_key(|impact| std::cmp::Reverse(impact.cut_off().len()));
    let is_complete = impacts.iter().all(|impact| impact.cut_off.is_some());
    if points.is_empty() && is_complete {
        return "No single failure cuts off a flow".into();
    }
    if points.is_empty() {
        return "Single points of failure: not known, as the run was cut short".into();
    }
    let at_least = if is_complete { "" } else { "At least " };
    let with_flows = |impact: &&Impact| format!("{} ({})", impact.failure, impact.cut_off().len());
    format!(
        "{at_least}{} of failure, with the flows cut off: {}",
        count(points.len(), "single point"),
        list(points.iter().map(with_flows), POINTS_NAMED)
    )
}

/// How many failures fall in each class.
fn tally(survey: &Survey) -> Option<String> {
    const CLASSES: [&str; 5] = [
        "with flows cut off",
        "with no plan found for all flows",
        "with a standby plan for all flows",
        "of no effect",
        "not judged",
    ];
    let mut counts = [0; CLASSES.len()];
    for impact in &survey.impacts {
        let class = match impact.verdict() {
            _ if !impact.cut_off().is_empty() => 0,
            Some(RestVerdict::Impossible | RestVerdict::NotFound) => 1,
            Some(RestVerdict::Guaranteed) if !impact.is_harmless() => 2,
            Some(RestVerdict::Guaranteed) => 3,
            None => 4,
        };
        counts[class] += 1;
    }
    let mut parts = Vec::new();
    for (class, failures) in CLASSES.iter().zip(counts) {
        if failures > 0 {
            parts.push(format!("{failures} {class}"));
        }
    }
    let all = count(survey.impacts.len(), "failure");
    (!parts.is_empty()).then(|| format!("{all}: {}", parts.join(", ")))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FailureColumn {
    Name,
    CutOff,
    Rerouted,
    Rest,
    Dropped,
    SlotsChanged,
    FlowsLost,
}

impl FailureColumn {
    pub const ALL: [Self; 7] = [
        Self::Name,
        Self::CutOff,
        Self::Rerouted,
        Self::Rest,
        Self::Dropped,
        Self::SlotsChanged,
        Self::FlowsLost,
    ];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Name => "failure",
            Self::CutOff => "cut off",
            Self::Rerouted => "rerouted",
            Self::Rest => "the rest",
            Self::Dropped => "to drop",
            Self::SlotsChanged => "slots changed",
            Self::FlowsLost => "flows lost",
        }
    }

    /// In a network of so many `flows`. It names at most `named` of those lost.
    pub fn text(self, impact: &Impact, flows: usize, named: usize) -> String {
        let number = |names: &[String]| match names.len() {
            0 => String::new(),
            flows => flows.to_string(),
        };
        let is_none_left = flows > 0 && impact.cut_off().len() == flows;
        match self {
            Self::Name => name(&impact.failure),
            Self::CutOff => impact.cut_off.as_deref().map_or("?".into(), number),
            Self::Rerouted => number(impact.rerouted()),
            Self::Rest if is_none_left => "none left".into(),
            Self::Rest => impact
                .verdict()
                .map_or("not judged", RestVerdict::name)
                .into(),
            Self::Dropped => number(impact.dropped()),
            Self::SlotsChanged => {
                let frame = impact.judgement.as_ref().and_then(|rest| rest.frame);
                match impact.changes().zip(frame) {
                    Some((changes, frame)) if !is_none_left => {
                        format!("{} of {frame}", changes.slots)
                    }
                    _ => String::new(),
                }
            }
            Self::FlowsLost => {
                let mut lost = Vec::new();
                if !impact.cut_off().is_empty() {
                    lost.push(list(impact.cut_off(), named));
                }
                if !impact.dropped().is_empty() {
                    lost.push(format!("drop {}", list(impact.dropped(), named)));
                }
                lost.join("; ")
            }
        }
    }
}
