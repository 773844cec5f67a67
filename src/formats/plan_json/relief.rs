//! The change that a way out makes, as JSON.

use serde::Serialize;

use crate::model::{FlowId, Network, Rational};
use crate::planner::Relief;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum ReliefEntry<'a> {
    ScaleRates {
        scale: &'a Rational,
    },
    LowerRates {
        rates: Vec<Rate<'a>>,
    },
    RaiseDeadlines {
        deadlines: Vec<Deadline<'a>>,
    },
    DropFlows {
        flows: Vec<&'a str>,
    },
    LengthenPeriods {
        periods: Vec<Period<'a>>,
        deadlines: Vec<Deadline<'a>>,
    },
    LowerReliability {
        flows: Vec<&'a str>,
        reliability: &'a Rational,
    },
    UseCells,
    PlanRoutes,
}

#[derive(Serialize)]
pub struct Rate<'a> {
    flow: &'a str,
    rate: &'a Rational,
    /// In slots. `None` unless the flow is periodic.
    period: Option<Rational>,
}

#[derive(Serialize)]
pub struct Deadline<'a> {
    flow: &'a str,
    deadline: u64,
}

#[derive(Serialize)]
pub struct Period<'a> {
    flow: &'a str,
    period: u64,
}

pub fn relief_entry<'a>(network: &'a Network, relief: &'a Relief) -> ReliefEntry<'a> {
    let name = |flow: FlowId| network.flows[flow].name.as_str();
    let deadline = |&(flow, deadline): &(FlowId, u64)| Deadline {
        flow: name(flow),
        deadline,
    };
    let period = |&(flow, period): &(FlowId, u64)| Period {
        flow: name(flow),
        period,
    };
    let rate = |(flow, rate): &'a (FlowId, Rational)| {
        let batch = network.flows[*flow].source.batch.as_ref();
        Rate {
            flow: name(*flow),
            rate,
            period: batch.map(|batch| batch / rate),
        }
    };
    match relief {
        Relief::LowerRates(lowered) => ReliefEntry::LowerRates {
            rates: lowered.iter().map(rate).collect(),
        },
        Relief::ScaleRates(scale) => ReliefEntry::ScaleRates { scale },
        Relief::RaiseDeadlines(raised) => ReliefEntry::RaiseDeadlines {
            deadlines: raised.iter().map(deadline).collect(),
        },
        Relief::DropFlows(flows) => ReliefEntry::DropFlows {
            flows: flows.iter().copied().map(name).collect(),
        },
        Relief::LengthenPeriods { periods, deadlines } => ReliefEntry::LengthenPeriods {
            periods: periods.iter().map(period).collect(),
            deadlines: deadlines.iter().map(deadline).collect(),
        },
        Relief::LowerReliability { flows, reliability } => ReliefEntry::LowerReliability {
            flows: flows.iter().copied().map(name).collect(),
            reliability,
        },
        Relief::UseCells => ReliefEntry::UseCells,
        Relief::PlanRoutes => ReliefEntry::PlanRoutes,
    }
}
