//! The map's nodes: as many marks and names as there is room for.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::projection::Projection;
use super::screen::Screen;
use super::words::{name, styled};
use crate::console::theme::{ACCENT, BAD, PLAIN, STRONG};
use crate::model::{LinkId, Network, NodeId};

/// Cells of the pane for each node in sight, below which the nodes are too many to name, or to
/// mark.
const ROOM_FOR_NAMES: usize = 14;
pub const ROOM_FOR_MARKS: usize = 6;
const LONGEST_NAME: usize = 24;

/// Returns the number of cells for each node in sight.
pub fn draw(
    screen: &mut Screen,
    view: &Projection,
    network: &Network,
    route: &[LinkId],
    bottleneck: &[NodeId],
) -> usize {
    let cell_of = |node| view.cell(view.point(node));
    let in_sight: Vec<NodeId> = network
        .node_ids()
        .filter(|&node| cell_of(node).is_some())
        .collect();
    let room = view.area.area() as usize / in_sight.len().max(1);

    // Later marks cover earlier ones, and get their names first.
    let mut marks = Vec::new();
    if room >= ROOM_FOR_MARKS {
        for node in in_sight {
            marks.push((node, '○', PLAIN));
        }
    }
    for node in network.route_nodes(route) {
        marks.push((node, '●', ACCENT.patch(STRONG)));
    }
    for &node in bottleneck {
        marks.push((node, '◆', BAD.patch(STRONG)));
    }

    let mut is_taken = vec![false; screen.buffer.content.len()];
    for &(node, glyph, style) in &marks {
        if let Some(cell) = cell_of(node) {
            screen.glyph(cell, glyph, style);
            is_taken[screen.buffer.index_of(cell.x, cell.y)] = true;
        }
    }
    let mut is_named = vec![false; network.nodes.len()];
    for &(node, _, style) in marks.iter().rev() {
        let is_crowded_out = style == PLAIN && room < ROOM_FOR_NAMES;
        if is_crowded_out || is_named[node] {
            continue;
        }
        is_named[node] = true;
        if let Some(cell) = cell_of(node) {
            let label = styled(name(&network.nodes[node].name), Style::reset().patch(style));
            put_beside(screen, view.area, cell, label, &mut is_taken);
        }
    }
    room
}

/// Writes the label above, right of, left of or below the cell: the first that is free.
fn put_beside(screen: &mut Screen, area: Rect, cell: Position, label: Line, is_taken: &mut [bool]) {
    let width = label.width().min(LONGEST_NAME) as u16;
    if width == 0 {
        return;
    }
    let centred = cell.x.saturating_sub(width / 2);
    // A start that wraps round the screen's edge is outside the area.
    let starts = [
        (centred, cell.y.wrapping_sub(1)),
        (cell.x + 2, cell.y),
        (cell.x.wrapping_sub(width + 1), cell.y),
        (centred, cell.y + 1),
    ];
    for (x, y) in starts {
        let place = Rect::new(x, y, width, 1);
        let is_inside = place.area() == u32::from(width) && place.intersection(area) == place;
        if !is_inside {
            continue;
        }
        let first = screen.buffer.index_of(x, y);
        let end = first + usize::from(width);
        // A blank on each side keeps two names apart.
        if !is_taken[first - 1..=end].contains(&true) {
            is_taken[first..end].fill(true);
            return screen.put(place, label);
        }
    }
}
