//! The journey of the chosen flow's worst packet.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::flows;
use super::hop_columns::HopColumn;
use super::screen::Screen;
use super::table::{Placed, Table, Tail, number, words};
use super::words::{name, styled};
use crate::console::panes::Pane;
use crate::console::state::{FlowJourney, MethodAnswer, State};
use crate::console::theme::{FAINT, GOOD, WARNING};
use crate::model::{FlowId, Hop, PlannedPath, Rational};
use crate::queues::{Journey, Plan};
use crate::report::{self, packets, traffic};

pub const NO_TRIPS: &str =
    "This flow's trips are too few for its packets, or break a rule. The Overview says which.";

const ON_SLICES: &[Placed<HopColumn>] = &[
    (HopColumn::Link, words, 0),
    (HopColumn::Queued, number, 1),
    (HopColumn::Sent, number, 0),
    (HopColumn::Wait, number, 0),
    (HopColumn::GreatestGap, number, 3),
    (HopColumn::Slice, number, 2),
    (HopColumn::Buffer, number, 1),
];
const ON_TRIPS: &[Placed<HopColumn>] = &[
    (HopColumn::Link, words, 0),
    (HopColumn::Pdr, number, 1),
    (HopColumn::Tries, number, 0),
    (HopColumn::Crosses, number, 2),
    (HopColumn::LastTry, number, 0),
    (HopColumn::Wait, number, 0),
];

pub fn draw(screen: &mut Screen, area: Rect) {
    let remark = flows::chosen_name(screen.state);
    let inside = screen.frame(Pane::Journey, area, "The worst packet", &remark);
    if flows::planned(screen, inside).is_none() {
        return;
    }
    // After a what-if the last journey stays for a moment, but another flow's would mislead.
    if let Some(found) = screen.state.findings.journey.latest()
        && let Some(plan) = found.answer.plan()
        && name(&found.answer.flows[found.flow].name) == remark
    {
        hop_by_hop(screen, inside, found, plan);
    } else {
        screen.remark(inside, "Working…");
    }
}

fn hop_by_hop(screen: &mut Screen, area: Rect, found: &FlowJourney, plan: &Plan) {
    let (answer, flow) = (&found.answer, found.flow);
    let Some(journey) = &found.journey else {
        return screen.remark(area, &why_none(plan, flow));
    };
    let below = screen.introduction(area, &story(answer, flow, journey));
    let placed = if answer.is_of_cells() {
        ON_TRIPS
    } else {
        ON_SLICES
    };
    let timeline = Timeline::new(journey, answer.flows[flow].deadline);
    let tail = Tail {
        heading: &|width| timeline.heading(width),
        cell: &|hop, width| timeline.wait_at(hop, width),
        least_width: 10,
    };
    let table = Table {
        pane: Pane::Journey,
        columns: placed,
        heading: &|column| column.heading(answer),
        rows: journey.stages.len(),
        cell: &|column, index| column.cell(answer, Hop { flow, index }, Some(found)),
        tail: Some(tail),
    };
    table.draw(screen, below);
}

fn why_none(plan: &Plan, id: FlowId) -> String {
    let Some(slots) = plan.worst_delay(id) else {
        return match plan.path(id) {
            PlannedPath::Slices { .. } => {
                "A queue of this flow grows for ever, so no packet is the worst."
            }
            PlannedPath::Trips { .. } => NO_TRIPS,
        }
        .into();
    };
    let delay = report::plan::delay_in_words(&plan.network().units, slots, plan.delay_is_bound(id));
    format!("It takes {delay}. Its journey is too long to follow.")
}

/// The waits as bars, from the packet's arrival on.
struct Timeline<'j> {
    journey: &'j Journey,
    /// The slots that the width stands for.
    span: u64,
    ends_at_deadline: bool,
    longest_hop: usize,
}

impl<'j> Timeline<'j> {
    fn new(journey: &'j Journey, deadline: u64) -> Self {
        let delay = delay(journey);
        // Far beyond the delay, the deadline would leave no room for the hops.
        let span = deadline.clamp(delay, 2 * delay);
        let (longest_hop, _) = journey.longest_wait();
        Self {
            journey,
            span,
            ends_at_deadline: span == deadline,
            longest_hop,
        }
    }

    fn heading(&self, width: usize) -> Line<'static> {
        if self.ends_at_deadline && width > 14 {
            styled(format!("time{:>1$}", "deadline", width - 4), FAINT)
        } else {
            styled("time", FAINT)
        }
    }

    fn wait_at(&self, hop: usize, width: usize) -> Line<'static> {
        let column = |slot: u64| {
            let share = (slot - self.journey.arrival) as f64 / self.span as f64;
            (share * width.saturating_sub(1) as f64) as usize
        };
        let stage = self.journey.stages[hop];
        let start = column(stage.sent + 1 - stage.slots);
        let length = (column(stage.sent + 1) - start).max(1);
        let style = if hop == self.longest_hop {
            WARNING
        } else {
            GOOD
        };
        let mut rest = " ".repeat(width.saturating_sub(start + length + 1));
        if self.ends_at_deadline {
            rest.push('│');
        }
        Line::from(vec![
            Span::raw(" ".repeat(start)),
            Span::styled("━".repeat(length), style),
            Span::styled(rest, FAINT),
        ])
    }
}

fn delay(journey: &Journey) -> u64 {
    journey.stages.iter().map(|stage| stage.slots).sum()
}

fn story(answer: &MethodAnswer, id: FlowId, journey: &Journey) -> String {
    let flow = &answer.network.flows[id];
    let delay = answer.network.units.slots_in_words(delay(journey));
    let deadline = flow.deadline;
    if let Some((_, share)) = answer.flows[id].tries_and_share() {
        return format!(
            "It arrives in slot {} and, if it needs every try, takes {delay}, against a deadline \
             of {deadline}. At least {share} of the packets arrive if tries fail independently.",
            journey.arrival
        );
    }
    let (longest_hop, _) = journey.longest_wait();
    let longest = &answer.links[flow.route[longest_hop]].name;
    let mut story = String::new();
    if !flow.source.is_fluid() {
        story += &format!(
            "The source brings all that it may from slot {}. ",
            journey.start
        );
    }
    let packet = if story.is_empty() { "It" } else { "The packet" };
    story += &format!(
        "{packet} arrives in slot {} and takes {delay}, against a deadline of {deadline}. It waits \
         longest at {longest}.",
        journey.arrival
    );
    if answer.flows[id].is_late_as_packets
        && let Some(plan) = answer.plan()
        && let Some(delay) = packets::delay(plan, id)
    {
        story += &format!(" That is as a fluid: a whole packet would take {delay}.");
    }
    story
}

/// The chosen flow, with its slices or trips and its worst packet.
pub fn as_text(state: &State) -> Vec<String> {
    let (Some(answer), Some(flow)) = (state.answer(), state.flow()) else {
        return Vec::new();
    };
    let Some(id) = flow.id else {
        return vec![flow.why_absent()];
    };
    let network = &answer.network;
    let route = network.route_names(&network.flows[id].route).join(" > ");
    let source = &network.flows[id].source;
    let label = if source.batch.is_some() { "" } else { "rate " };
    let traffic = traffic::in_words(&network.units, source);
    let deadline = network.units.slots_in_words(flow.deadline);
    let mut heading = format!(
        "{}: {route}, {label}{traffic}, deadline {deadline}",
        flow.name
    );
    if answer.is_of_cells() {
        let required = network.required_reliability(&network.flows[id]);
        heading += &format!(", reliability {}", required.literal());
    }
    let mut lines = vec![name(&heading)];
    let Some(plan) = answer.plan() else {
        return lines;
    };
    match plan.path(id) {
        PlannedPath::Slices { widths, .. } => {
            let slices: Vec<String> = widths.iter().map(Rational::literal).collect();
            lines.push(format!("slices: {}", slices.join(" ")));
            lines.push(format!("buffers: {}", report::plan::buffers(plan, id)));
        }
        PlannedPath::Trips { trips, .. } => {
            lines.extend(trips.offset.map(|offset| format!("offset: {offset}")));
            lines.push(format!("trips: {:?}", trips.trips));
        }
    }
    if let Some(journey) = plan.worst_journey(id) {
        lines.push(format!("worst packet: {}", story(answer, id, &journey)));
    }
    lines
}
