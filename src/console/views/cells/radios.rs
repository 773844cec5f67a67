//! What the plan costs each radio.

use ratatui::layout::Rect;

use crate::console::panes::Pane;
use crate::console::state::State;
use crate::console::theme::FAINT;
use crate::console::views::screen::Screen;
use crate::console::views::table::{Placed, Table, Tail, number, words};
use crate::console::views::words::{gauge, name, percent, styled};
use crate::model::text::count;
use crate::report::tables::{Column, NodeColumn};

const COLUMNS: [Placed<NodeColumn>; 4] = [
    (NodeColumn::Name, words, 0),
    (NodeColumn::Sending, number, 0),
    (NodeColumn::Receiving, number, 0),
    (NodeColumn::Neighbours, number, 1),
];

pub fn draw(screen: &mut Screen, area: Rect) {
    let inside = screen.frame(Pane::Radios, area, "Nodes", "cells a frame");
    let Some(answer) = screen.answer(inside) else {
        return;
    };
    let Some((_, nodes)) = screen.plan(answer, inside).zip(answer.radios.as_ref()) else {
        return;
    };
    let context = answer.context();
    let tail = Tail {
        heading: &|_| styled(NodeColumn::DutyCycle.heading(context), FAINT),
        cell: &|row, width| gauge(nodes[row].duty_cycle.to_f64(), width),
        least_width: 10,
    };
    let table = Table {
        pane: Pane::Radios,
        columns: &COLUMNS,
        heading: &|column| column.heading(context),
        rows: nodes.len(),
        cell: &|column, row| name(&column.text(context, &nodes[row])).into(),
        tail: Some(tail),
    };
    table.draw(screen, inside);
}

pub fn as_text(state: &State) -> Vec<String> {
    let Some(answer) = state.answer() else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for node in answer.radios.iter().flatten() {
        lines.push(format!(
            "{}: sends in {}, hears in {}, {}, duty cycle {}",
            name(&answer.network.nodes[node.node].name),
            count(node.sending, "cell"),
            node.receiving,
            count(node.neighbours, "neighbour"),
            percent(node.duty_cycle.to_f64())
        ));
    }
    lines
}
