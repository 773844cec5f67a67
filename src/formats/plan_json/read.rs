//! Reads a saved plan. Only the schedule, channels, routes and widths are taken: the verifier works
//! out the rest.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::FORMAT;
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::Json;
use crate::model::{Channels, Rational, SavedFlow, SavedPlan, limits};

/// A planner's widths can be longer than any number that a person types.
const WIDTH_DIGITS: usize = 1_000;

pub fn read(text: &str) -> Result<SavedPlan> {
    let root = Json::document(text).object();
    let root = root.map_err(|error| {
        ReadError::new(format!(
            "it is not a plan as `ptss plan --json` writes it: {error}"
        ))
    })?;
    if let Some(format) = root
        .get("format")
        .map(whole)
        .transpose()?
        .filter(|&format| u64::from(format) > FORMAT)
    {
        let message = format!(
            "it has format {format}, and this ptss reads up to format {FORMAT}: install a newer \
             ptss"
        );
        return Err(ReadError::new(message));
    }
    let list = |key, most, things| {
        root.get(key)
            .map(|list| list.items(most, things))
            .transpose()
    };
    let slots = list("schedule", limits::FRAME, "slots")?.filter(|slots| !slots.is_empty());
    let slots = slots.ok_or_else(|| ReadError::new("it holds no schedule"))?;
    let (flows, channels) = (
        list("flows", limits::FLOWS, "flows")?,
        list("channels", limits::FRAME, "slots")?,
    );

    let mut plan = SavedPlan {
        flows: read_flows(&flows.unwrap_or_default())?,
        ..SavedPlan::default()
    };
    read_schedule(&slots, &mut plan)?;
    let of_slot = |(channels, links): (Json, &Vec<usize>)| {
        // The length bounds the memory, and leaves room for any indentation.
        (channels.raw().len() <= 64 * (links.len() + 1))
            .then(|| serde_json::from_str(channels.raw()).ok())?
    };
    // The verifier assigns channels again where the plan's do not fit, as after an edit of the
    // schedule by hand.
    let channels =
        channels.and_then(|slots| slots.into_iter().zip(&plan.slots).map(of_slot).collect());
    Ok(SavedPlan {
        channels: channels.map(Channels),
        ..plan
    })
}

fn read_schedule(slots: &[Json], plan: &mut SavedPlan) -> Result<()> {
    let (mut indices, mut last_slots, mut turns) = (HashMap::new(), Vec::new(), 0);
    // A link is written the same way in each of its slots, so it is read once.
    let mut as_written = HashMap::new();
    for (slot, links) in slots.iter().enumerate() {
        let mut active = Vec::new();
        links.each(|link| {
            let known = indices.len();
            let index = match as_written.get(link.raw()) {
                Some(&index) => index,
                None => *indices.entry(ends(link)?).or_insert(known),
            };
            if index == known {
                as_written.insert(link.raw(), index);
            }
            last_slots.resize(indices.len(), None);
            turns += 1;
            active.push(index);
            match last_slots[index].replace(slot) {
                Some(last) if last == slot => {
                    Err(ReadError::new(format!("slot {slot} lists a link twice")))
                }
                _ if index == limits::LINKS => Err(ReadError::over_limit(limits::LINKS, "links")),
                _ if turns > limits::VALUES => Err(ReadError::over_limit(
                    limits::VALUES,
                    "turns of links in the frame",
                )),
                _ => Ok(()),
            }
        })?;
        plan.slots.push(active);
    }
    plan.links = vec![Default::default(); indices.len()];
    indices
        .into_iter()
        .for_each(|(ends, index)| plan.links[index] = ends.map(String::from));
    Ok(())
}

fn read_flows(entries: &[Json]) -> Result<Vec<SavedFlow>> {
    // All are counted before any is kept.
    let (mut names, mut sizes, mut parts) = (HashSet::new(), [0; 2], Vec::new());
    for &entry in entries {
        let flow = entry.object()?;
        let (Some(flow_name), Some(route)) = (flow.text("name"), flow.get("route")) else {
            return Err(entry.error("this flow lacks a `name` or a `route`"));
        };
        if !names.insert(flow_name.clone()) {
            return Err(entry.error(format!("it lists flow {} twice", shortened(&flow_name))));
        }
        for (size, list) in sizes
            .iter_mut()
            .zip([route].into_iter().chain(flow.get("slices")))
        {
            list.each(|_| {
                *size += 1;
                if *size > limits::HOPS + limits::FLOWS {
                    Err(ReadError::over_limit(limits::HOPS, "hops"))
                } else {
                    Ok(())
                }
            })?;
        }
        let deadline = flow.text("deadline").and_then(|slots| slots.parse().ok());
        parts.push((
            flow_name,
            route,
            flow.get("slices"),
            flow.get("rate").and_then(width).zip(deadline),
        ));
    }
    let flow = |(flow_name, route, widths, demand): (Cow<str>, Json, Option<Json>, _)| {
        let mut flow = SavedFlow {
            name: flow_name.into(),
            route: Vec::new(),
            slices: Vec::new(),
            demand,
        };
        route.each(|stop| name(stop).map(|stop| flow.route.push(stop.into())))?;
        let bad = || {
            ReadError::new(format!(
                "flow {} has a slice that is not a positive number",
                shortened(&flow.name)
            ))
        };
        widths
            .map(|widths| {
                widths.each(|value| {
                    width(value)
                        .map(|width| flow.slices.push(width))
                        .ok_or_else(bad)
                })
            })
            .transpose()?;
        Ok(flow)
    };
    parts.into_iter().map(flow).collect()
}

/// The `exact` field of a rational, or a bare number or string as a script might write.
fn width(value: Json) -> Option<Rational> {
    let text = if value.is_object() {
        value.object().ok()?.text("exact")
    } else {
        value.text()
    };
    Rational::parse(&text?, WIDTH_DIGITS)
        .ok()
        .filter(|width| !width.is_negative())
}

fn ends(link: Json<'_>) -> Result<[Cow<'_, str>; 2]> {
    let [from, to] = link.items(2, "ends of a link")?[..] else {
        return Err(link.error("this is not a link"));
    };
    Ok([name(from)?, name(to)?])
}

fn name(value: Json<'_>) -> Result<Cow<'_, str>> {
    value
        .text()
        .ok_or_else(|| value.error("this is not a node's name"))
}

fn whole(value: Json) -> Result<u32> {
    let number = value
        .text()
        .and_then(|text| text.parse::<Rational>().ok()?.to_u64()?.try_into().ok());
    number.ok_or_else(|| {
        value.error(format!(
            "`{}` is not a whole number",
            shortened(value.raw())
        ))
    })
}
