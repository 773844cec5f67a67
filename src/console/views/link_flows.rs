//! The flows on the chosen link, with their slices or their cells.

use ratatui::layout::Rect;

use super::hop_columns::HopColumn;
use super::links::{listed, taken};
use super::screen::Screen;
use super::table::{Placed, Table, Tail, number, words};
use super::words::{gauge, name, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{LinkRow, MethodAnswer, State};
use crate::console::theme::FAINT;
use crate::model::text::count;
use crate::model::{Hop, LinkId, PlannedPath};
use crate::report::tables::{Column, FlowColumn, LinkColumn};

/// Slots that are written out in one row.
const MOST_SLOTS: usize = 100;

const SLICES: &[Placed<HopColumn>] = &[
    (HopColumn::Flow(FlowColumn::Name), words, 0),
    (HopColumn::Place, number, 2),
    (HopColumn::Flow(FlowColumn::Traffic), number, 0),
    (HopColumn::Flow(FlowColumn::Deadline), number, 1),
    (HopColumn::Slice, number, 0),
];
const CELLS: &[Placed<HopColumn>] = &[
    (HopColumn::Flow(FlowColumn::Name), words, 0),
    (HopColumn::Tag, words, 1),
    (HopColumn::Place, number, 2),
    (HopColumn::Flow(FlowColumn::Traffic), number, 3),
    (HopColumn::Tries, number, 0),
    (HopColumn::Crosses, number, 0),
];

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let (title, columns, subject, least_width) = match (state.shows_cells(), state.has_plan()) {
        (false, _) => ("Slices", SLICES, "of the capacity", 15),
        (true, true) => ("Cells", CELLS, "slots", 12),
        (true, false) => ("Cells", CELLS, "", 12),
    };
    let remark = state.link().map_or("", |link| &link.name);
    let inside = screen.frame_about(Pane::LinkSlices, area, title, remark);
    let Some((answer, link)) = listed(screen, inside).zip(state.link()) else {
        return;
    };
    let below = screen.introduction(inside, &story(answer, link));
    let share = |row: usize, width| {
        if answer.is_of_cells() {
            return slots_of(answer, link.id, link.hops[row], MOST_SLOTS).into();
        }
        let share = taken(answer, link.hops[row]) / &answer.network.links[link.id].capacity;
        gauge(share.to_f64(), width)
    };
    let tail = Tail {
        heading: &|_| styled(subject, FAINT),
        cell: &share,
        least_width,
    };
    let table = Table {
        pane: Pane::LinkSlices,
        columns,
        heading: &|column| column.heading(answer),
        rows: link.hops.len(),
        cell: &|column, row| column.cell(answer, link.hops[row], None),
        tail: Some(tail),
    };
    table.draw(screen, below);
}

/// Those of the link's cells that are this hop's.
fn slots_of(answer: &MethodAnswer, link: LinkId, hop: Hop, most: usize) -> String {
    let Some(plan) = answer.plan() else {
        return String::new();
    };
    let slots = plan.activations().of(link).iter();
    let cells = slots.filter_map(|&slot| plan.cell(slot as usize, link));
    let own = cells
        .filter(|cell| cell.flow() == Some(hop.flow))
        .take(most);
    own.map(|cell| cell.slot.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

fn story(answer: &MethodAnswer, link: &LinkRow) -> String {
    let network = &answer.network;
    let units = &answer.network.units;
    let capacity = &network.links[link.id].capacity;
    if !link.enabled {
        return format!("It is off: {} switches it on.", key_for(Action::Switch));
    }
    let flows = count(link.hops.len(), "flow");
    if answer.is_of_cells() {
        let pdr = LinkColumn::Pdr.text(answer.context(), link);
        let mut story = format!("It carries {flows}, and a try arrives with a chance of {pdr}.");
        if let Some(plan) = answer.plan() {
            let cells = count(plan.activations().of(link.id).len(), "cell");
            story += &format!(" It has {cells} in {}.", count(plan.frame(), "slot"));
        }
        return story;
    }
    let in_bits = match network.capacity_units().bit_rate(capacity) {
        Some(rate) => format!(" ({rate})"),
        None => String::new(),
    };
    let first = format!(
        "It carries {flows} and sends up to {} packets a slot{in_bits}.",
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
            lines.push(match plan.path(hop.flow) {
                PlannedPath::Slices { .. } => format!("{flow}: {}", taken(answer, hop).literal()),
                PlannedPath::Trips { .. } => format!(
                    "{flow}: slots {}",
                    slots_of(answer, link.id, hop, usize::MAX)
                ),
            });
        }
    }
    lines
}
