//! The map's nodes: as many marks and names as there is room for.

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::projection::Projection;
use crate::console::state::MethodAnswer;
use crate::console::theme::{ACCENT, BAD, INVERSE, KEY, PLAIN, STRONG};
use crate::console::views::screen::Screen;
use crate::console::views::viewport::Target;
use crate::console::views::words::{shortened, styled};
use crate::model::{LinkId, NodeId};

/// Cells of the pane for each node in sight, below which the nodes are too many to name, or to
/// mark.
const ROOM_FOR_NAMES: usize = 14;
pub const ROOM_FOR_MARKS: usize = 6;
const LONGEST_NAME: usize = 24;

/// The nodes that stand out.
pub struct Marks<'a> {
    pub route: &'a [LinkId],
    pub bottleneck: &'a [NodeId],
    pub chosen: Option<NodeId>,
}

/// Returns the number of cells for each node in sight.
pub fn draw(screen: &mut Screen, view: &Projection, answer: &MethodAnswer, marks: &Marks) -> usize {
    let mut cells = vec![None; answer.nodes.len()];
    let mut in_sight = Vec::new();
    for &node in &view.scene.nodes {
        cells[node] = view.cell(view.point(node));
        if let Some(cell) = cells[node] {
            in_sight.push(node);
            // A click beside a node counts too.
            let place = Rect::new(cell.x.saturating_sub(1), cell.y, 3, 1);
            screen.target(Target::Node(node), place);
        }
    }
    let room = view.area.area() as usize / in_sight.len().max(1);
    let marks = in_order(answer, marks, &in_sight, room);

    let mut is_taken = vec![false; screen.buffer.content.len()];
    for &(node, glyph, style) in &marks {
        if let Some(cell) = cells[node] {
            screen.glyph(cell, glyph, style);
            screen.target(Target::Node(node), Rect::new(cell.x, cell.y, 1, 1));
            is_taken[screen.buffer.index_of(cell.x, cell.y)] = true;
        }
    }
    let mut is_named = vec![false; answer.nodes.len()];
    for &(node, _, style) in marks.iter().rev() {
        let is_crowded_out = style == PLAIN && room < ROOM_FOR_NAMES;
        if is_crowded_out || is_named[node] {
            continue;
        }
        is_named[node] = true;
        let name = shortened(&answer.nodes[node].name, LONGEST_NAME);
        let label = styled(name, Style::reset().patch(style));
        if let Some(cell) = cells[node]
            && let Some(place) = put_beside(screen, view.area, cell, label, &mut is_taken)
        {
            screen.target(Target::Node(node), place);
        }
    }
    room
}

/// Later marks cover earlier ones, and get their names first.
fn in_order(
    answer: &MethodAnswer,
    marks: &Marks,
    in_sight: &[NodeId],
    room: usize,
) -> Vec<(NodeId, char, Style)> {
    let mut all = Vec::new();
    if room >= ROOM_FOR_MARKS {
        for &node in in_sight {
            all.push((node, '○', PLAIN));
        }
    }
    for node in answer.network.route_nodes(marks.route) {
        all.push((node, '●', ACCENT.patch(STRONG)));
    }
    for &node in marks.bottleneck {
        all.push((node, '◆', BAD.patch(STRONG)));
    }
    if let Some(node) = marks.chosen {
        all.push((node, '■', KEY.patch(INVERSE)));
    }
    for &node in in_sight {
        if answer.nodes[node].is_down {
            all.push((node, 'X', BAD.patch(STRONG).patch(INVERSE)));
        }
    }
    all
}

/// Writes the label above, right of, left of or below the cell: the first that is free.
fn put_beside(
    screen: &mut Screen,
    area: Rect,
    cell: Position,
    label: Line,
    is_taken: &mut [bool],
) -> Option<Rect> {
    let width = label.width() as u16;
    if width == 0 {
        return None;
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
            screen.put(place, label);
            return Some(place);
        }
    }
    None
}
