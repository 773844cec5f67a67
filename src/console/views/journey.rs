//! The journey of the chosen flow's worst packet.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::flows;
use super::screen::Screen;
use super::table::{Table, Tail, number, words};
use super::words::{at_most, name, styled};
use crate::console::panes::Pane;
use crate::console::state::{FlowJourney, MethodAnswer, State};
use crate::console::theme::{FAINT, GOOD, WARNING};
use crate::model::{FlowId, Rational};
use crate::queues::{Journey, Plan};
use crate::report::{self, packets, traffic};

pub fn draw(screen: &mut Screen, area: Rect) {
    let remark = flows::chosen_name(screen.state);
    let inside = screen.frame(Pane::Journey, area, "The worst packet", &remark);
    if flows::planned(screen, inside).is_none() {
        return;
    }
    // After a what-if the last journey stays for a moment, but another flow's would mislead.
    if let Some(found) = screen.state.findings.journey.latest()
        && let Some(plan) = found.answer.plan()
        && let Some(widths) = plan.path(found.flow).widths()
        && name(&found.answer.flows[found.flow].name) == remark
    {
        hop_by_hop(screen, inside, found, plan, widths);
    } else {
        screen.remark(inside, "Working…");
    }
}

fn hop_by_hop(
    screen: &mut Screen,
    area: Rect,
    found: &FlowJourney,
    plan: &Plan,
    widths: &[Rational],
) {
    let answer = &found.answer;
    let id = found.flow;
    let Some(journey) = &found.journey else {
        return screen.remark(area, &why_none(plan, id));
    };
    let below = screen.introduction(area, &story(answer, id, journey));

    let flow = &answer.network.flows[id];
    let cells = |hop: usize| {
        let link = &answer.links[flow.route[hop]];
        let stage = journey.stages[hop];
        let queued = stage.sent + 1 - stage.slots;
        let greatest_gap = link.gaps.as_ref().map_or(0, |gaps| gaps.greatest);
        let texts = [
            link.name.clone(),
            queued.to_string(),
            stage.sent.to_string(),
            stage.slots.to_string(),
            greatest_gap.to_string(),
            widths[hop].rounded(),
            buffer(found, hop),
        ];
        texts.map(Line::from).into()
    };
    let columns = [
        words("hop", 0),
        number("queued in", 1),
        number("sent in", 0),
        number("slots", 0),
        number("max gap", 3),
        number("slice", 2),
        number("buffer", 1),
    ];
    let timeline = Timeline::new(journey, flow.deadline);
    let tail = Tail {
        heading: &|width| timeline.heading(width),
        cell: &|hop, width| timeline.wait_at(hop, width),
        least_width: 10,
    };
    let table = Table {
        pane: Pane::Journey,
        columns: &columns,
        rows: journey.stages.len(),
        cursor: None,
        cells: &cells,
        tail: Some(tail),
    };
    table.draw(screen, below);
}

pub fn why_none(plan: &Plan, id: FlowId) -> String {
    let Some(slots) = plan.worst_delay(id) else {
        return "A queue of this flow grows for ever, so no packet is the worst.".into();
    };
    let delay = report::plan::delay_in_words(&plan.network().units, slots, plan.delay_is_bound(id));
    format!("It takes {delay}. Its journey is too long to follow.")
}

/// The hop's greatest queue.
fn buffer(found: &FlowJourney, hop: usize) -> String {
    let Some(buffers) = &found.buffers else {
        return String::new();
    };
    let size = report::plan::buffer(&buffers.by_hop[hop]);
    format!("{}{size}", at_most(!buffers.is_exact))
}

/// The waits as bars, from the packet's arrival on.
pub struct Timeline<'j> {
    journey: &'j Journey,
    /// The slots that the width stands for.
    span: u64,
    ends_at_deadline: bool,
    longest_hop: usize,
}

impl<'j> Timeline<'j> {
    pub fn new(journey: &'j Journey, deadline: u64) -> Self {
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

    pub fn heading(&self, width: usize) -> Line<'static> {
        if self.ends_at_deadline && width > 14 {
            styled(format!("time{:>1$}", "deadline", width - 4), FAINT)
        } else {
            styled("time", FAINT)
        }
    }

    pub fn wait_at(&self, hop: usize, width: usize) -> Line<'static> {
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

/// The chosen flow, with its slices and its worst packet.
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
    let heading = format!(
        "{}: {route}, {label}{traffic}, deadline {deadline}",
        flow.name
    );
    let mut lines = vec![name(&heading)];
    if let Some(plan) = answer.plan()
        && let Some(widths) = plan.path(id).widths()
    {
        let slices: Vec<String> = widths.iter().map(Rational::literal).collect();
        lines.push(format!("slices: {}", slices.join(" ")));
        lines.push(format!("buffers: {}", report::plan::buffers(plan, id)));
        if let Some(journey) = plan.worst_journey(id) {
            lines.push(format!("worst packet: {}", story(answer, id, &journey)));
        }
    }
    lines
}
