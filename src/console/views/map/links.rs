//! The map's links: lines in the colour of their load, and marks along them.

use std::collections::HashMap;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::projection::Projection;
use crate::console::state::MethodAnswer;
use crate::console::theme::{BAD, FAINT, GOOD, STRONG, WARNING};
use crate::console::views::screen::Screen;
use crate::console::views::words::percent;
use crate::model::{LinkId, NodeId};

/// Points to a cell, across and down. A cell has 2 by 4 Braille dots.
const SOLID: [f64; 2] = [2.0, 4.0];
const DOTTED: [f64; 2] = [0.6, 1.2];
pub const MARKED: [f64; 2] = [0.5, 1.0];
pub const SPARSELY_MARKED: [f64; 2] = [0.25, 0.5];
pub const CABLE: char = '=';
/// By eighths of a turn, anticlockwise.
const ARROWS: [char; 8] = ['→', '↗', '↑', '↖', '←', '↙', '↓', '↘'];
/// The bit of each dot of a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const NO_DOTS: u32 = 0x2800;
/// Shares of the slots from which a line has each style. Two links of a relay have one half each.
const LOADS: [(f64, Style); 3] = [(0.0, GOOD), (0.2, WARNING), (0.4, BAD)];

/// Both directions between two nodes.
pub struct Pair {
    ends: [NodeId; 2],
    load: f64,
}

/// Those of the scene with a working link, the least loaded first.
pub fn pairs(view: &Projection, answer: &MethodAnswer) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = Vec::new();
    let mut places = HashMap::new();
    for &link in &view.scene.links {
        let row = &answer.links[link];
        if !row.enabled {
            continue;
        }
        let [from, to] = answer.network.links[link].ends();
        let ends = [from.min(to), from.max(to)];
        // Most links of a large network are idle, and a line drawn twice looks the same.
        let place = if row.hops.is_empty() {
            pairs.len()
        } else {
            *places.entry(ends).or_insert(pairs.len())
        };
        if place == pairs.len() {
            pairs.push(Pair { ends, load: 0.0 });
        }
        pairs[place].load += row.load;
    }
    pairs.dedup_by(|one, other| one.ends == other.ends && one.load == 0.0);
    pairs.sort_by(|one, other| one.load.total_cmp(&other.load));
    pairs
}

fn load_style(load: f64) -> Style {
    let class = LOADS.iter().rfind(|&&(from, _)| load > from);
    class.map_or(FAINT, |&(_, style)| style)
}

/// Links that carry a flow are solid, and the others dotted. Where lines meet, the cell has the
/// colour of the most loaded.
pub fn draw_lines(screen: &mut Screen, view: &Projection, pairs: &[Pair]) {
    let area = view.area;
    let mut cells = vec![(0_u8, FAINT); area.area() as usize];
    let index = |at: Position| {
        usize::from(at.y - area.y) * usize::from(area.width) + usize::from(at.x - area.x)
    };
    for pair in pairs {
        let density = if pair.load > 0.0 { SOLID } else { DOTTED };
        let style = load_style(pair.load);
        for [x, y] in view.along(pair.ends, density) {
            if let Some(at) = view.cell([x, y]) {
                let dot = DOTS[(y * 4.0) as usize % 4][(x * 2.0) as usize % 2];
                let (dots, _) = cells[index(at)];
                cells[index(at)] = (dots | dot, style);
            }
        }
    }
    for at in area.positions() {
        let (dots, style) = cells[index(at)];
        if dots != 0
            && let Some(glyph) = char::from_u32(NO_DOTS + u32::from(dots))
        {
            screen.glyph(at, glyph, style);
        }
    }
}

/// Makes the lines of these links bold, and leaves their colour.
pub fn embolden(screen: &mut Screen, view: &Projection, ends: [NodeId; 2]) {
    for point in view.along(ends, [1.0, 1.0]) {
        if let Some(at) = view.cell(point) {
            screen.buffer[at].set_style(STRONG);
        }
    }
}

pub fn draw_marks(
    screen: &mut Screen,
    view: &Projection,
    answer: &MethodAnswer,
    links: &[LinkId],
    (glyph, style, density): (char, Style, [f64; 2]),
) {
    for &link in links {
        let [from, to] = answer.network.links[link].ends();
        // Both directions then put their marks on the same cells.
        let points = view.along([from.min(to), from.max(to)], density);
        for cell in points.filter_map(|point| view.cell(point)) {
            screen.glyph(cell, glyph, style);
        }
    }
}

/// Writes the load at the middle of each link that has more than `least`, and room for it.
pub fn draw_loads(screen: &mut Screen, view: &Projection, pairs: &[Pair], least: f64) {
    for pair in pairs.iter().filter(|pair| pair.load > least) {
        let [from, to] = pair.ends.map(|node| view.point(node));
        let text = percent(pair.load);
        let width = text.len() as f64;
        let has_room = (from[0] - to[0]).abs() >= width + 3.0 || (from[1] - to[1]).abs() >= 3.0;
        let start = [
            from[0].midpoint(to[0]) - (width / 2.0).floor(),
            from[1].midpoint(to[1]),
        ];
        if has_room && let Some(at) = view.cell(start) {
            let place = Rect::new(at.x, at.y, text.len() as u16, 1).intersection(view.area);
            let style = Style::reset().patch(load_style(pair.load));
            screen.put(place, Span::styled(text, style));
        }
    }
}

/// The least load that is not light.
pub fn heavy_load() -> f64 {
    LOADS[1].0
}

pub fn load_legend() -> Line<'static> {
    let [(_, light), (middle_from, middle), (heavy_from, heavy)] = LOADS;
    Line::from(vec![
        Span::styled(" load ━ ", light),
        Span::styled(format!("{} ━ ", percent(middle_from)), middle),
        Span::styled(format!("{} ━ ", percent(heavy_from)), heavy),
    ])
}

/// Beside the receiver.
pub fn draw_arrow(screen: &mut Screen, view: &Projection, ends: [NodeId; 2]) {
    let [from, to] = ends.map(|node| view.point(node));
    let turn = libm::atan2(2.0 * (from[1] - to[1]), to[0] - from[0]) / std::f64::consts::TAU;
    let eighths = (turn * 8.0).round() as i32;
    let arrow = ARROWS[eighths.rem_euclid(8) as usize];
    let is_free = |&cell: &Position| {
        screen.buffer[cell]
            .symbol()
            .starts_with(|glyph| matches!(glyph, '\u{2800}'..='\u{28ff}' | '•' | CABLE))
    };
    let backwards = view.along(ends, [1.0, 1.0]).rev();
    if let Some(cell) = backwards.filter_map(|point| view.cell(point)).find(is_free) {
        screen.glyph(cell, arrow, STRONG);
    }
}
