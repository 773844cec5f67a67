//! What the plan costs each radio.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::panes::Pane;
use crate::console::state::State;
use crate::console::theme::FAINT;
use crate::console::views::screen::Screen;
use crate::console::views::table::{Table, Tail, number, words};
use crate::console::views::words::{gauge, name, percent, styled};
use crate::model::text::count;

pub fn draw(screen: &mut Screen, area: Rect) {
    let inside = screen.frame(Pane::Stages, area, "Nodes", "cells a frame");
    let Some(answer) = screen.answer(inside) else {
        return;
    };
    let Some((_, all)) = screen.plan(answer, inside).zip(answer.cells.as_ref()) else {
        return;
    };
    let nodes = &all.nodes;
    let cells = |row: usize| {
        let node = &nodes[row];
        let texts = [
            name(&answer.network.nodes[node.node].name),
            node.sending.to_string(),
            node.receiving.to_string(),
            node.neighbours.to_string(),
        ];
        texts.map(Line::from).into()
    };
    let tail = Tail {
        heading: &|_| styled("duty cycle", FAINT),
        cell: &|row, width| gauge(nodes[row].duty_cycle.to_f64(), width),
        least_width: 10,
    };
    let table = Table {
        pane: Pane::Stages,
        columns: &[
            words("node", 0),
            number("sends", 0),
            number("hears", 0),
            number("neighbours", 1),
        ],
        rows: nodes.len(),
        cursor: None,
        cells: &cells,
        tail: Some(tail),
    };
    table.draw(screen, inside);
}

pub fn as_text(state: &State) -> Vec<String> {
    let Some(answer) = state.answer() else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for node in answer.cells.iter().flat_map(|cells| &cells.nodes) {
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
