//! The trip of the chosen flow's worst packet.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::links::{pdr, tries_and_chance};
use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, State};
use crate::console::views::flows;
use crate::console::views::journey::{Timeline, why_none};
use crate::console::views::screen::Screen;
use crate::console::views::table::{Table, Tail, number, words};
use crate::console::views::words::name;
use crate::model::{FlowId, Hop};
use crate::queues::Journey;
use crate::report::traffic;

pub const NO_TRIPS: &str =
    "This flow's trips are too few for its packets, or break a rule. The Overview says which.";

pub fn draw(screen: &mut Screen, area: Rect) {
    let remark = flows::chosen_name(screen.state);
    let inside = screen.frame(Pane::Journey, area, "The worst packet", &remark);
    if flows::planned(screen, inside).is_none() {
        return;
    }
    // After a what-if the last journey stays for a moment, but another flow's would mislead.
    let latest = screen.state.findings.journey.latest();
    let Some(found) = latest.filter(|found| {
        found.answer.is_of_cells() && name(&found.answer.flows[found.flow].name) == remark
    }) else {
        return screen.remark(inside, "Working…");
    };
    match (&found.journey, found.answer.plan()) {
        (Some(journey), _) => hop_by_hop(screen, inside, &found.answer, found.flow, journey),
        (None, Some(plan)) if plan.worst_delay(found.flow).is_some() => {
            screen.remark(inside, &why_none(plan, found.flow));
        }
        (None, _) => screen.remark(inside, NO_TRIPS),
    }
}

fn hop_by_hop(
    screen: &mut Screen,
    area: Rect,
    answer: &MethodAnswer,
    id: FlowId,
    journey: &Journey,
) {
    let below = screen.introduction(area, &story(answer, id, journey));
    let flow = &answer.network.flows[id];
    let cells = |index: usize| {
        let link = flow.route[index];
        let stage = journey.stages[index];
        let [tries, chance] = tries_and_chance(answer, Hop { flow: id, index });
        let texts = [
            answer.links[link].name.clone(),
            pdr(answer, link),
            tries,
            chance,
            stage.sent.to_string(),
            stage.slots.to_string(),
        ];
        texts.map(Line::from).into()
    };
    let columns = [
        words("hop", 0),
        number("pdr", 1),
        number("tries", 0),
        number("crosses", 2),
        number("last try in", 0),
        number("slots", 0),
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

fn story(answer: &MethodAnswer, id: FlowId, journey: &Journey) -> String {
    let flow = &answer.flows[id];
    let slots = journey.stages.iter().map(|stage| stage.slots).sum();
    let mut story = format!(
        "It arrives in slot {} and, if it needs every try, takes {}, against a deadline of {}.",
        journey.arrival,
        answer.network.units.slots_in_words(slots),
        flow.deadline
    );
    if let Some((_, share)) = flow.tries_and_share() {
        story += &format!(" At least {share} of the packets arrive if tries fail independently.");
    }
    story
}

/// The chosen flow, with its trips and its worst packet.
pub fn as_text(state: &State) -> Vec<String> {
    let (Some(answer), Some(row)) = (state.answer(), state.flow()) else {
        return Vec::new();
    };
    let Some(id) = row.id else {
        return vec![row.why_absent()];
    };
    let network = &answer.network;
    let flow = &network.flows[id];
    let heading = format!(
        "{}: {}, {}, deadline {}, reliability {}",
        flow.name,
        network.route_names(&flow.route).join(" > "),
        traffic::in_words(&network.units, &flow.source),
        network.units.slots_in_words(flow.deadline),
        network.required_reliability(flow).literal()
    );
    let mut lines = vec![name(&heading)];
    let Some(plan) = answer.plan() else {
        return lines;
    };
    if let Some(trips) = plan.trips(id) {
        lines.extend(trips.offset.map(|offset| format!("offset: {offset}")));
        lines.push(format!("trips: {:?}", trips.trips));
    }
    if let Some(journey) = plan.worst_journey(id) {
        lines.push(format!("worst packet: {}", story(answer, id, &journey)));
    }
    lines
}
