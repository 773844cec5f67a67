//! The topology, with the playing slot's links, the chosen flow's route and the bottleneck.

use ratatui::layout::{Position, Rect};
use ratatui::style::Color;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{Canvas, Points};

use super::map_nodes::{self, ROOM_FOR_MARKS};
use super::projection::Projection;
use super::screen::{Screen, split_rows};
use super::words::name;
use crate::console::panes::Pane;
use crate::console::state::{Camera, LinkRow, MethodAnswer, State, cell_limits};
use crate::console::theme::{BAD, FAINT, GOOD, KEY, STRONG};
use crate::model::{LinkId, NodeId, Reason};
use crate::planner::Verdict;

/// Points to a cell, across and down. A cell has 2 by 4 Braille dots.
const SOLID: [f64; 2] = [2.0, 4.0];
const DOTTED: [f64; 2] = [0.6, 1.2];
const MARKED: [f64; 2] = [0.5, 1.0];
const CABLE: char = '=';
/// By eighths of a turn, anticlockwise.
const ARROWS: [char; 8] = ['→', '↗', '↑', '↖', '←', '↙', '↓', '↘'];

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let zoom = if state.camera == Camera::WHOLE {
        String::new()
    } else {
        format!("zoom {:.1}×", state.camera.zoom)
    };
    let inside = screen.frame(Pane::Map, area, "Map", &zoom);
    let Some(answer) = screen.answer(inside) else {
        return;
    };
    let layout = match state.findings.layout.latest() {
        Some(layout) if layout.points.len() == answer.network.nodes.len() => layout,
        _ => return screen.remark(inside, "Laying out…"),
    };
    let [canvas, foot] = split_rows(inside, usize::from(inside.height).saturating_sub(1));
    if canvas.is_empty() {
        return;
    }
    let network = &answer.network;
    let view = Projection::new(layout, state.camera, canvas);
    screen.viewport.map_cell = view.scale.map(f64::recip);

    let route: &[LinkId] = match state.flow_id() {
        Some(flow) => &network.flows[flow].route,
        None => &[],
    };
    let active: &[LinkId] = match answer.plan() {
        Some(plan) => &plan.schedule().slots()[state.player.slot_in(plan.frame())],
        None => &[],
    };
    let busiest = cell_limits::busiest_node(answer);
    let bottleneck = bottleneck(state, answer).or(busiest.as_ref());
    let place = bottleneck
        .map(|reason| reason.place.clone())
        .unwrap_or_default();
    draw_links(screen, &view, answer, active);
    // A node's mark says all. Without one, the links that are full get the marks.
    let full: &[LinkId] = if place.nodes.is_empty() {
        &place.links
    } else {
        &[]
    };
    let mut cables: Vec<LinkId> = network.link_ids().collect();
    cables.retain(|&link| network.links[link].wired && network.links[link].enabled);
    let marks = [
        (&cables[..], CABLE, FAINT),
        (route, '•', KEY),
        (full, '◆', BAD),
    ];
    for (links, glyph, style) in marks {
        for &link in links {
            let points = view.along(network.links[link].ends(), MARKED);
            for cell in points.filter_map(|point| view.cell(point)) {
                screen.glyph(cell, glyph, style);
            }
        }
    }
    let room = map_nodes::draw(screen, &view, network, route, &place.nodes);
    for link in active {
        // In a crowd, arrows would bury the map. The links that send are still bold.
        if room >= ROOM_FOR_MARKS || route.contains(link) {
            draw_arrow(screen, &view, network.links[*link].ends());
        }
    }
    draw_legend(screen, foot, answer, bottleneck);
}

fn draw_legend(
    screen: &mut Screen,
    area: Rect,
    answer: &MethodAnswer,
    bottleneck: Option<&Reason>,
) {
    let state = screen.state;
    let mut legend = Line::default();
    if let Some(plan) = answer.plan() {
        legend.push_span(Span::styled(" → ", GOOD.patch(STRONG)));
        legend.push_span("sends now ");
        let frame = plan.frame();
        let slot = state.player.slot_in(frame);
        let paused = if state.player.is_playing {
            ""
        } else {
            ", paused"
        };
        screen.footnote(Pane::Map, &format!("slot {slot} of {frame}{paused}"));
    }
    if let Some(flow) = state.flow() {
        legend.push_span(Span::styled(" • ", KEY));
        legend.push_span(format!("{} ", name(&flow.name)));
    }
    if answer.network.has_cables() {
        legend.push_span(Span::styled(format!(" {CABLE} "), FAINT));
        legend.push_span("cable ");
    }
    if let Some(reason) = bottleneck {
        legend.push_span(Span::styled(" ◆ ", BAD));
        legend.push_span(format!("bottleneck: {}", name(&reason.message)));
    }
    screen.put(area, legend);
}

/// What the proof points at, or else what is full first as all rates grow.
fn bottleneck<'a>(state: &'a State, answer: &'a MethodAnswer) -> Option<&'a Reason> {
    match (&answer.outcome.verdict, state.findings.bottleneck.latest()) {
        (Verdict::Impossible(_), _) => answer.reasons.first(),
        (_, Some((edition, reason))) if *edition == answer.routed_edition() => reason.as_ref(),
        _ => None,
    }
}

/// Links that carry a flow are solid, and the others dotted.
fn draw_links(screen: &mut Screen, view: &Projection, answer: &MethodAnswer, active: &[LinkId]) {
    let height = f64::from(view.area.height);
    // The canvas counts upwards, and puts its last dot on its far edge.
    let dot = |[x, y]: [f64; 2]| {
        let across = (x * 2.0).floor() + 0.01;
        let up = height * 4.0 - 1.0 - (y * 4.0).floor() - 0.01;
        (across, up)
    };
    let dots = |link: LinkId, density: [f64; 2]| {
        let ends = answer.network.links[link].ends();
        view.along(ends, density).map(dot)
    };
    let mut quiet = Vec::new();
    for link in &answer.links {
        if link.enabled && !repeats_last_line(answer, link) {
            let density = if link.hops.is_empty() { DOTTED } else { SOLID };
            quiet.extend(dots(link.id, density));
        }
    }
    let sending: Vec<_> = active.iter().flat_map(|&link| dots(link, SOLID)).collect();
    let canvas = Canvas::default()
        .marker(Marker::Braille)
        .x_bounds([0.0, f64::from(view.area.width) * 2.0 - 1.0])
        .y_bounds([0.0, height * 4.0 - 1.0]);
    let canvas = canvas.paint(|context| {
        context.draw(&Points {
            coords: &quiet,
            color: Color::Reset,
        });
        context.layer();
        context.draw(&Points {
            coords: &sending,
            color: GOOD.fg.unwrap_or_default(),
        });
    });
    canvas.render(view.area, screen.buffer);
    for at in view.area.positions() {
        let cell = &mut screen.buffer[at];
        if cell.symbol() != " " {
            let is_quiet = cell.fg == Color::Reset;
            cell.set_style(if is_quiet { FAINT } else { STRONG });
        }
    }
}

/// The two directions of a link follow each other, and one line does for both.
fn repeats_last_line(answer: &MethodAnswer, link: &LinkRow) -> bool {
    let Some(index) = link.id.index().checked_sub(1) else {
        return false;
    };
    let last = &answer.links[index];
    let [from, to] = answer.network.links[index].ends();
    let is_reverse = [to, from] == answer.network.links[link.id].ends();
    is_reverse && last.enabled && last.hops.is_empty() == link.hops.is_empty()
}

/// Beside the receiver.
fn draw_arrow(screen: &mut Screen, view: &Projection, ends: [NodeId; 2]) {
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
        screen.glyph(cell, arrow, GOOD.patch(STRONG));
    }
}
