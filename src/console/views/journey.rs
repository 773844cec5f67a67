//! The journey of the chosen flow's worst packet.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::flows;
use super::screen::Screen;
use super::table::{Table, Tail, number, words};
use super::words::{name, styled};
use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, State};
use crate::console::theme::{FAINT, GOOD, WARNING};
use crate::model::{FlowId, Rational};
use crate::queues::Journey;

pub fn draw(screen: &mut Screen, area: Rect) {
    let remark = flows::chosen_name(screen.state);
    let inside = screen.frame(Pane::Journey, area, "The worst packet", &remark);
    let Some((answer, plan, id)) = flows::planned(screen, inside) else {
        return;
    };
    let Some(journey) = plan.worst_journey(id) else {
        let why = "A queue of this flow grows for ever, so no packet is the worst.";
        return screen.remark(inside, why);
    };
    let below = screen.introduction(inside, &story(answer, id, &journey));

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
            plan.slices(id)[hop].rounded(),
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
    ];
    let timeline = Timeline::new(&journey, flow.deadline);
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
    let (longest_hop, _) = journey.longest_wait();
    let longest = &answer.links[flow.route[longest_hop]].name;
    format!(
        "It arrives in slot {} and takes {delay}, against a deadline of {deadline}. It waits \
         longest at {longest}.",
        journey.arrival
    )
}

/// The chosen flow, with its slices and its worst packet.
pub fn as_text(state: &State) -> Vec<String> {
    let (Some(answer), Some(flow)) = (state.answer(), state.flow()) else {
        return Vec::new();
    };
    let Some(id) = flow.id else {
        return vec![format!("{}: switched off", name(&flow.name))];
    };
    let network = &answer.network;
    let route = network.route_names(&network.flows[id].route).join(" > ");
    let rate = network.units.show_rate(&network.flows[id].source.rate);
    let deadline = network.units.slots_in_words(flow.deadline);
    let heading = format!("{}: {route}, rate {rate}, deadline {deadline}", flow.name);
    let mut lines = vec![name(&heading)];
    if let Some(plan) = answer.plan() {
        let slices: Vec<String> = plan.slices(id).iter().map(Rational::literal).collect();
        lines.push(format!("slices: {}", slices.join(" ")));
        if let Some(journey) = plan.worst_journey(id) {
            lines.push(format!("worst packet: {}", story(answer, id, &journey)));
        }
    }
    lines
}
