//! The flows on the chosen link.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::links::{listed, taken};
use super::screen::Screen;
use super::table::{Table, Tail, number, words};
use super::words::{gauge, name, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{LinkRow, MethodAnswer, State};
use crate::console::theme::FAINT;
use crate::model::Hop;
use crate::model::text::count;
use crate::report::traffic;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = state.link().map_or("", |link| &link.name);
    let inside = screen.frame_about(Pane::LinkSlices, area, "Slices", remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let Some(link) = state.link() else {
        return;
    };
    let below = screen.introduction(inside, &story(answer, link));

    let capacity = &answer.network.links[link.id].capacity;
    let share = |row: usize, width| {
        let share = taken(answer, link.hops[row]) / capacity;
        gauge(share.to_f64(), width)
    };
    let columns = [
        words("flow", 0),
        number("hop", 2),
        number(traffic::heading(&answer.network), 0),
        number("deadline", 1),
        number("slice", 0),
    ];
    let tail = Tail {
        heading: &|_| styled("of the capacity", FAINT),
        cell: &share,
        least_width: 15,
    };
    let table = Table {
        pane: Pane::LinkSlices,
        columns: &columns,
        rows: link.hops.len(),
        cursor: None,
        cells: &|row| cells(answer, link.hops[row]),
        tail: Some(tail),
    };
    table.draw(screen, below);
}

fn cells(answer: &MethodAnswer, hop: Hop) -> Vec<Line<'static>> {
    let units = &answer.network.units;
    let flow = &answer.network.flows[hop.flow];
    let place = format!("{} of {}", hop.index + 1, flow.route.len());
    let width = if answer.plan().is_some() {
        taken(answer, hop).rounded()
    } else {
        String::new()
    };
    let texts = [
        name(&flow.name),
        place,
        traffic::in_short(units, &flow.source),
        units.show_slots(flow.deadline),
        width,
    ];
    texts.map(Line::from).into()
}

fn story(answer: &MethodAnswer, link: &LinkRow) -> String {
    let network = &answer.network;
    let units = &answer.network.units;
    let capacity = &network.links[link.id].capacity;
    if !link.enabled {
        return format!("It is off: {} switches it on.", key_for(Action::Switch));
    }
    let in_bits = match network.capacity_units().bit_rate(capacity) {
        Some(rate) => format!(" ({rate})"),
        None => String::new(),
    };
    let first = format!(
        "It carries {} and sends up to {} packets a slot{in_bits}.",
        count(link.hops.len(), "flow"),
        capacity.rounded()
    );
    match answer.plan() {
        Some(plan) if link.gaps.is_some() => format!(
            "{first} It is active in {} of {}. Slices take {}, which leaves {} on average for \
             best effort.",
            plan.activations().of(link.id).len(),
            count(plan.frame(), "slot"),
            plan.reserved(link.id).rounded(),
            units.show_rate(&plan.best_effort(link.id)),
        ),
        _ => first,
    }
}

pub fn as_text(state: &State) -> Vec<String> {
    let (Some(answer), Some(link)) = (state.answer(), state.link()) else {
        return Vec::new();
    };
    let link_name = name(&answer.network.link_name(link.id));
    let mut lines = vec![format!("{link_name}: {}", story(answer, link))];
    if let Some(plan) = answer.plan() {
        lines.push(format!("slots: {:?}", plan.activations().of(link.id)));
        for &hop in &link.hops {
            let flow = name(&answer.flows[hop.flow].name);
            lines.push(format!("{flow}: {}", taken(answer, hop).literal()));
        }
    }
    lines
}
