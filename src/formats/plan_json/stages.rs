//! The `ptss` field of a plan's document: the result of each stage of the paper's algorithm.

use serde::Serialize;

use crate::model::{Network, Rational};
use crate::planner::ptss::{Member, Stages, SuperMatching};

/// The names of a link's sender and receiver.
type Ends<'a> = [&'a str; 2];

#[derive(Serialize)]
pub struct StagesEntry<'a> {
    periods: Vec<Period<'a>>,
    periods_total: Option<&'a Rational>,
    periods_lower_bound: Option<f64>,
    periods_proved_optimal: bool,
    matchings: Vec<Matching<'a>>,
    matching_total: Rational,
    step_down_total: Rational,
    cycle: &'a [usize],
}

#[derive(Serialize)]
struct Period<'a> {
    link: Ends<'a>,
    period: u64,
}

#[derive(Serialize)]
struct Matching<'a> {
    period: u64,
    step_down_rate: Option<&'a Rational>,
    super_links: Vec<SuperLinkEntry<'a>>,
    filled: Vec<Ends<'a>>,
}

#[derive(Serialize)]
struct SuperLinkEntry<'a> {
    turns: usize,
    links: Vec<Ends<'a>>,
}

pub fn stages_entry<'a>(network: &'a Network, stages: &'a Stages) -> StagesEntry<'a> {
    let periods = stages.periods.as_ref();
    let mut by_link = Vec::new();
    if let Some(periods) = periods {
        for &(link, period) in &periods.by_link {
            by_link.push(Period {
                link: network.end_names(link),
                period,
            });
        }
    }
    let mut matchings = Vec::new();
    for (index, matching) in stages.matchings.iter().enumerate() {
        let step_down_rate = stages.step_down.get(index);
        matchings.push(matching_entry(network, matching, step_down_rate));
    }
    StagesEntry {
        periods: by_link,
        periods_total: periods.map(|periods| &periods.total),
        periods_lower_bound: periods.map(|periods| periods.lower_bound),
        periods_proved_optimal: periods.is_some_and(|periods| periods.proved_optimal),
        matchings,
        matching_total: stages.matching_total(),
        step_down_total: stages.step_down_total(),
        cycle: &stages.cycle,
    }
}

fn matching_entry<'a>(
    network: &'a Network,
    matching: &SuperMatching,
    step_down_rate: Option<&'a Rational>,
) -> Matching<'a> {
    let mut super_links = Vec::new();
    for super_link in &matching.super_links {
        super_links.push(SuperLinkEntry {
            turns: super_link.turns,
            links: member_names(network, &super_link.members),
        });
    }
    Matching {
        period: matching.period,
        step_down_rate,
        super_links,
        filled: member_names(network, &matching.filled),
    }
}

fn member_names<'a>(network: &'a Network, members: &[Member]) -> Vec<Ends<'a>> {
    members
        .iter()
        .map(|member| network.end_names(member.link))
        .collect()
}
