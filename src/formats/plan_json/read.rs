//! Reads a saved plan. Only the schedule, channels, routes and widths are taken: the verifier works out the rest.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;
use serde_json::Value;

use super::FORMAT;
use crate::model::{Channels, Rational, SavedFlow, SavedPlan, limits};

/// A planner's widths can be longer than any number that a person types.
const WIDTH_DIGITS: usize = 1_000;

#[derive(Debug, thiserror::Error)]
pub enum PlanError {
    #[error("it is not a plan as `ptss plan --json` writes it: {0}")]
    Json(#[from] serde_json::Error),
    #[error("it has format {0}, and this ptss reads up to format {FORMAT}: install a newer ptss")]
    Newer(u64),
    #[error("it holds no schedule")]
    NoSchedule,
    #[error("its frame is over the limit of {} slots", limits::FRAME)]
    TooLong,
    #[error("slot {0} lists a link twice")]
    RepeatedLink(usize),
    #[error("it lists flow {0} twice")]
    RepeatedFlow(String),
    #[error("flow {0} has a slice that is not a positive number")]
    Width(String),
}

#[derive(Deserialize)]
struct Header {
    format: Option<u64>,
}

#[derive(Deserialize)]
struct Document {
    schedule: Option<Vec<Vec<[String; 2]>>>,
    channels: Option<Vec<Vec<u32>>>,
    #[serde(default)]
    flows: Vec<FlowEntry>,
}

#[derive(Deserialize)]
struct FlowEntry {
    name: String,
    route: Vec<String>,
    slices: Option<Vec<Value>>,
    rate: Option<Value>,
    deadline: Option<u64>,
}

pub fn read(text: &str) -> Result<SavedPlan, PlanError> {
    if let Some(format) = serde_json::from_str::<Header>(text)?.format.filter(|&format| format > FORMAT) {
        return Err(PlanError::Newer(format));
    }
    let document: Document = serde_json::from_str(text)?;
    let schedule = document.schedule.filter(|slots| !slots.is_empty()).ok_or(PlanError::NoSchedule)?;
    if schedule.len() > limits::FRAME {
        return Err(PlanError::TooLong);
    }
    let mut plan = SavedPlan { channels: document.channels.map(Channels), ..SavedPlan::default() };
    let mut indices = HashMap::new();
    for (slot, active) in schedule.into_iter().enumerate() {
        let index = |link| {
            *indices.entry(link).or_insert_with_key(|link: &[String; 2]| {
                plan.links.push(link.clone());
                plan.links.len() - 1
            })
        };
        let active: Vec<usize> = active.into_iter().map(index).collect();
        if active.iter().collect::<HashSet<_>>().len() < active.len() {
            return Err(PlanError::RepeatedLink(slot));
        }
        plan.slots.push(active);
    }
    let mut names = HashSet::new();
    for FlowEntry { name, route, slices, rate, deadline } in document.flows {
        if !names.insert(name.clone()) {
            return Err(PlanError::RepeatedFlow(name));
        }
        let slices =
            slices.iter().flatten().map(width).collect::<Option<_>>().ok_or_else(|| PlanError::Width(name.clone()))?;
        plan.flows.push(SavedFlow { name, route, slices, demand: rate.as_ref().and_then(width).zip(deadline) });
    }
    Ok(plan)
}

/// The `exact` field of a rational, or a bare number or string as a script might write.
fn width(value: &Value) -> Option<Rational> {
    let value = value.get("exact").unwrap_or(value);
    let text = value.as_str().map_or_else(|| value.to_string(), String::from);
    Rational::parse(&text, WIDTH_DIGITS).ok().filter(|width| !width.is_negative())
}
