//! Reads a saved plan. Only the schedule, channels, routes, and widths or trips are taken: the
//! verifier works out the rest.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::trips::TripReader;
use super::version::FORMAT;
use crate::config::shortened;
use crate::formats::error::{ReadError, Result};
use crate::formats::json::{Json, Object};
use crate::model::{PlannedPath, Rational, SavedCell, SavedFlow, SavedPlan, Source, limits};

/// A planner's widths can be longer than any number that a person types.
const WIDTH_DIGITS: usize = 1_000;
/// Text for one link's channel. It bounds the memory, and leaves room for any indentation.
const CHANNEL_BYTES: usize = 64;
/// Each route has one node more than it has hops.
const MOST_STOPS: usize = limits::HOPS + limits::FLOWS;

pub fn read(text: &str) -> Result<SavedPlan> {
    let root = Json::document(text).object().map_err(|error| {
        ReadError::new(format!(
            "it is not a plan as `ptss plan --json` writes it: {error}"
        ))
    })?;
    check_format(&root)?;
    let slots = list(&root, "schedule", limits::FRAME, "slots")?.unwrap_or_default();
    if slots.is_empty() {
        return Err(ReadError::new("it holds no schedule"));
    }
    let flows = list(&root, "flows", limits::FLOWS, "flows")?.unwrap_or_default();
    let channels = list(&root, "channels", limits::FRAME, "slots")?;

    let mut plan = SavedPlan {
        flows: read_flows(&flows)?,
        ..SavedPlan::default()
    };
    read_schedule(&slots, &mut plan)?;
    if let Some(channels) = channels.filter(|channels| !channels.is_empty()) {
        plan.has_channels = true;
        for (&written, cells) in channels.iter().zip(&mut plan.slots) {
            read_channels(written, cells);
        }
    }
    Ok(plan)
}

fn check_format(root: &Object) -> Result<()> {
    let Some(format) = root.get("format") else {
        return Ok(());
    };
    let format = whole_number(format)?;
    if u64::from(format) > FORMAT {
        return Err(ReadError::new(format!(
            "it has format {format}, and this ptss reads up to format {FORMAT}: install a newer \
             ptss"
        )));
    }
    Ok(())
}

/// The items under `key`, if it is there. They may be at most `most` of these `things`.
fn list<'a>(
    root: &Object<'a>,
    key: &str,
    most: usize,
    things: &str,
) -> Result<Option<Vec<Json<'a>>>> {
    match root.get(key) {
        Some(list) => Ok(Some(list.items(most, things)?)),
        None => Ok(None),
    }
}

fn read_schedule(slots: &[Json], plan: &mut SavedPlan) -> Result<()> {
    let mut reader = ScheduleReader::default();
    for (slot, links) in slots.iter().enumerate() {
        let mut active = Vec::new();
        links.each(|link| {
            active.push(SavedCell {
                link: reader.turn(slot, link)?,
                channel: None,
            });
            Ok(())
        })?;
        plan.slots.push(active);
    }
    plan.links = reader.into_links();
    Ok(())
}

/// Numbers a schedule's links in the order in which they first come up.
#[derive(Default)]
struct ScheduleReader<'a> {
    by_ends: HashMap<[Cow<'a, str>; 2], usize>,
    /// A link is written the same way in each of its slots, so it is read once.
    by_text: HashMap<&'a str, usize>,
    /// For each link, the last slot that listed it.
    last_slots: Vec<Option<usize>>,
    turns: usize,
}

impl<'a> ScheduleReader<'a> {
    /// Takes one link of one slot, and returns the link's index.
    fn turn(&mut self, slot: usize, link: Json<'a>) -> Result<usize> {
        let index = self.index(link)?;
        if self.last_slots[index] == Some(slot) {
            return Err(ReadError::new(format!("slot {slot} lists a link twice")));
        }
        self.last_slots[index] = Some(slot);
        if index == limits::LINKS {
            return Err(ReadError::over_limit(limits::LINKS, "links"));
        }
        self.turns += 1;
        if self.turns > limits::VALUES {
            let things = "turns of links in the frame";
            return Err(ReadError::over_limit(limits::VALUES, things));
        }
        Ok(index)
    }

    fn index(&mut self, link: Json<'a>) -> Result<usize> {
        if let Some(&index) = self.by_text.get(link.raw()) {
            return Ok(index);
        }
        let unused = self.by_ends.len();
        let index = *self.by_ends.entry(ends(link)?).or_insert(unused);
        if index == unused {
            self.by_text.insert(link.raw(), index);
            self.last_slots.push(None);
        }
        Ok(index)
    }

    /// The names of each link's ends, by index.
    fn into_links(self) -> Vec<[String; 2]> {
        let mut links = vec![<[String; 2]>::default(); self.by_ends.len()];
        for (ends, index) in self.by_ends {
            links[index] = ends.map(String::from);
        }
        links
    }
}

/// Those of one slot. Unless they are a channel or `null` for each cell, as they may not be after
/// an edit of the schedule by hand, the cells have none. That is for `check` to say.
fn read_channels(written: Json, cells: &mut [SavedCell]) {
    if written.raw().len() <= CHANNEL_BYTES * (cells.len() + 1)
        && let Ok(channels) = serde_json::from_str::<Vec<Option<u32>>>(written.raw())
        && channels.len() == cells.len()
    {
        for (cell, channel) in cells.iter_mut().zip(channels) {
            cell.channel = channel;
        }
    }
}

/// A flow whose lists have not been read yet.
struct FlowOutline<'a> {
    name: Cow<'a, str>,
    route: Json<'a>,
    slices: Option<Json<'a>>,
    offset: Option<Json<'a>>,
    trips: Option<Json<'a>>,
    sized_for: Option<(Source, u64)>,
}

fn read_flows(entries: &[Json]) -> Result<Vec<SavedFlow>> {
    // All are counted before any is kept.
    let mut outlines = Vec::new();
    let mut names = HashSet::new();
    let mut stops = 0;
    let mut widths = 0;
    for &entry in entries {
        let outline = FlowOutline::of(entry)?;
        if !names.insert(outline.name.clone()) {
            let name = shortened(&outline.name);
            return Err(entry.error(format!("it lists flow {name} twice")));
        }
        count_items(outline.route, &mut stops)?;
        if let Some(slices) = outline.slices {
            count_items(slices, &mut widths)?;
        }
        outlines.push(outline);
    }
    let mut trips = TripReader::default();
    outlines
        .into_iter()
        .map(|outline| outline.read(&mut trips))
        .collect()
}

/// Adds the items of a flow's route or slices to the `total` of all flows.
fn count_items(list: Json, total: &mut usize) -> Result<()> {
    list.each(|_| {
        *total += 1;
        if *total > MOST_STOPS {
            return Err(ReadError::over_limit(limits::HOPS, "hops"));
        }
        Ok(())
    })
}

impl<'a> FlowOutline<'a> {
    fn of(entry: Json<'a>) -> Result<Self> {
        let flow = entry.object()?;
        let (Some(name), Some(route)) = (flow.text("name"), flow.get("route")) else {
            return Err(entry.error("this flow lacks a `name` or a `route`"));
        };
        let deadline = flow.text("deadline").and_then(|slots| slots.parse().ok());
        Ok(Self {
            name,
            route,
            slices: flow.get("slices"),
            offset: flow.get("offset"),
            trips: flow.get("trips"),
            sized_for: source(&flow).zip(deadline),
        })
    }

    fn read(self, trips: &mut TripReader) -> Result<SavedFlow> {
        let mut route = Vec::new();
        self.route.each(|stop| {
            route.push(node_name(stop)?.into_owned());
            Ok(())
        })?;
        let widths = match self.slices {
            Some(slices) => read_widths(slices, &self.name)?,
            None => Vec::new(),
        };
        let trips = trips.read(self.offset, self.trips)?;
        let path = if widths.is_empty() && self.trips.is_some() {
            PlannedPath::Trips { route, trips }
        } else {
            PlannedPath::Slices { route, widths }
        };
        Ok(SavedFlow {
            name: self.name.into_owned(),
            path,
            sized_for: self.sized_for,
        })
    }
}

/// What the flow's slices were sized for. A plan with only a `rate` was made for a fluid.
fn source(flow: &Object) -> Option<Source> {
    let positive = |value| rational(value).filter(Rational::is_positive);
    let mut source = Source::fluid(positive(flow.get("rate")?)?);
    if let Some(packets) = flow.get("packets") {
        source.batch = Some(positive(packets)?);
    }
    if let Some(burst) = flow.get("burst") {
        source.burst = rational(burst)?;
    }
    Some(source)
}

fn read_widths(slices: Json, flow_name: &str) -> Result<Vec<Rational>> {
    let mut widths = Vec::new();
    slices.each(|slice| {
        let Some(width) = rational(slice) else {
            return Err(ReadError::new(format!(
                "flow {} has a slice that is not a positive number",
                shortened(flow_name)
            )));
        };
        widths.push(width);
        Ok(())
    })?;
    Ok(widths)
}

/// The `exact` field of a rational, or a bare number or string as a script might write. It must not
/// be negative.
fn rational(value: Json) -> Option<Rational> {
    let text = if value.is_object() {
        value.object().ok()?.text("exact")?
    } else {
        value.text()?
    };
    let number = Rational::parse(&text, WIDTH_DIGITS).ok()?;
    if number.is_negative() {
        return None;
    }
    Some(number)
}

fn ends(link: Json<'_>) -> Result<[Cow<'_, str>; 2]> {
    let [from, to] = link.items(2, "ends of a link")?[..] else {
        return Err(link.error("this is not a link"));
    };
    Ok([node_name(from)?, node_name(to)?])
}

fn node_name(value: Json<'_>) -> Result<Cow<'_, str>> {
    value
        .text()
        .ok_or_else(|| value.error("this is not a node's name"))
}

fn whole_number(value: Json) -> Result<u32> {
    if let Some(text) = value.text()
        && let Ok(number) = text.parse::<Rational>()
        && let Some(whole) = number.to_u64()
        && let Ok(small) = u32::try_from(whole)
    {
        return Ok(small);
    }
    let shown = shortened(value.raw());
    Err(value.error(format!("`{shown}` is not a whole number")))
}
