//! The topology, with the playing slot's links, the chosen flow's route and the bottleneck.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{Canvas, Points};

use super::screen::{Screen, split_rows};
use super::words::{name, styled};
use crate::console::app::App;
use crate::console::state::{Answer, Camera, Layout, LinkRow, Pane};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, KEY, PLAIN, STRONG};
use crate::model::{LinkId, NodeId, Place, Reason};
use crate::planner::Verdict;

/// Cells of the pane for each node in sight, below which the nodes are too many to name, or to
/// mark.
const ROOM_FOR_NAMES: usize = 14;
const ROOM_FOR_MARKS: usize = 6;

/// From the layout's coordinates to cells, with fractions, from the top left of the area.
struct Projection<'l> {
    layout: &'l Layout,
    area: Rect,
    centre: [f64; 2],
    /// Cells for each unit.
    scale: [f64; 2],
}

impl<'l> Projection<'l> {
    fn new(layout: &'l Layout, camera: Camera, area: Rect) -> Self {
        let [reach_x, reach_y] = layout.reach().map(|reach| reach.max(0.05));
        let (x, y) = (
            (f64::from(area.width) * 0.45).max(1.0) / reach_x,
            (f64::from(area.height) / 2.0 - 0.6).max(1.0) / reach_y,
        );
        // A cell is about twice as high as it is wide. An automatic layout may be stretched to use
        // the room.
        let stretch = if layout.is_to_scale { 1.0 } else { 2.0 };
        let scale =
            [x.min(2.0 * y * stretch), y.min(x / 2.0 * stretch)].map(|scale| scale * camera.zoom);
        Self {
            layout,
            area,
            centre: camera.centre,
            scale,
        }
    }

    /// The middle of the node's cell.
    fn point(&self, node: NodeId) -> [f64; 2] {
        let [x, y] = self.layout.points[node];
        let from_middle = [
            (x - self.centre[0]) * self.scale[0],
            (self.centre[1] - y) * self.scale[1],
        ];
        [
            f64::from(self.area.width) / 2.0 + from_middle[0],
            f64::from(self.area.height) / 2.0 + from_middle[1],
        ]
        .map(|at| at.floor() + 0.5)
    }

    fn cell(&self, [x, y]: [f64; 2]) -> Option<Position> {
        let is_inside = (0.0..f64::from(self.area.width)).contains(&x)
            && (0.0..f64::from(self.area.height)).contains(&y);
        is_inside.then(|| Position::new(self.area.x + x as u16, self.area.y + y as u16))
    }

    /// Points along the part of a link that is in sight, so many to a cell across and down.
    fn along(
        &self,
        ends: [NodeId; 2],
        density: [f64; 2],
    ) -> impl DoubleEndedIterator<Item = [f64; 2]> + use<> {
        let [from, to] = ends.map(|node| self.point(node));
        let way = [to[0] - from[0], to[1] - from[1]];
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (axis, size) in [self.area.width, self.area.height].into_iter().enumerate() {
            let [one, other] = [0.0, f64::from(size)].map(|edge| (edge - from[axis]) / way[axis]);
            (enters, leaves) = (enters.max(one.min(other)), leaves.min(one.max(other)));
        }
        let steps = (way[0].abs() * density[0])
            .max(way[1].abs() * density[1])
            .ceil()
            .max(1.0);
        let in_sight = if enters <= leaves {
            (enters * steps).ceil() as usize..(leaves * steps) as usize + 1
        } else {
            0..0
        };
        in_sight.map(move |step| [0, 1].map(|axis| from[axis] + way[axis] * step as f64 / steps))
    }
}

pub fn draw(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let zoom = if app.camera == Camera::WHOLE {
        String::new()
    } else {
        format!("zoom {:.1}×", app.camera.zoom)
    };
    let inside = screen.frame(Pane::Map, area, "Map", &zoom);
    let Some(answer) = screen.answer(inside) else {
        return;
    };
    let fits = |layout: &&Layout| layout.points.len() == answer.network.nodes.len();
    let Some(layout) = app.findings.layout.latest().map(AsRef::as_ref).filter(fits) else {
        return screen.remark(inside, "Laying out…");
    };
    let [canvas, foot] = split_rows(inside, usize::from(inside.height).saturating_sub(1));
    if canvas.is_empty() {
        return;
    }
    let (network, view) = (&answer.network, Projection::new(layout, app.camera, canvas));
    screen.viewport.map_cell = view.scale.map(f64::recip);

    let route = app
        .flow()
        .and_then(|flow| flow.id)
        .map_or(&[][..], |flow| &network.flows[flow].route);
    let slot = answer
        .plan()
        .map(|plan| (app.player.slot_in(plan.frame()), plan));
    let active = slot.map_or(&[][..], |(slot, plan)| &plan.schedule().slots()[slot]);
    let (bottleneck, why) = bottleneck(app, answer).map_or_else(Default::default, |reason| {
        (reason.place.clone(), Some(&reason.message))
    });
    draw_links(screen, &view, answer, active);
    // A node's mark says all. Without one, the links that are full get the marks.
    let full = if bottleneck.nodes.is_empty() {
        &bottleneck.links[..]
    } else {
        &[]
    };
    for (links, glyph, style) in [(route, '•', KEY), (full, '◆', BAD)] {
        let cells = links
            .iter()
            .flat_map(|&link| view.along(network.links[link].ends(), [0.5, 1.0]));
        cells
            .filter_map(|point| view.cell(point))
            .for_each(|cell| screen.glyph(cell, glyph, style));
    }
    let room = draw_nodes(screen, &view, answer, route, &bottleneck);
    // In a crowd, arrows would bury the map. The links that send are still bold.
    for &link in active
        .iter()
        .filter(|link| room >= ROOM_FOR_MARKS || route.contains(link))
    {
        draw_arrow(screen, &view, network.links[link].ends());
    }

    let mut legend = Vec::new();
    if let Some((slot, plan)) = slot {
        legend.extend([Span::styled(" → ", GOOD.patch(STRONG)), "sends now ".into()]);
        let state = if app.player.is_playing {
            ""
        } else {
            ", paused"
        };
        screen.footnote(
            Pane::Map,
            &format!("slot {slot} of {}{state}", plan.frame()),
        );
    }
    legend.extend(app.flow().into_iter().flat_map(|flow| {
        [
            Span::styled(" • ", KEY),
            format!("{} ", name(&flow.name)).into(),
        ]
    }));
    legend.extend(why.into_iter().flat_map(|why| {
        [
            Span::styled(" ◆ ", BAD),
            format!("bottleneck: {}", name(why)).into(),
        ]
    }));
    screen.put(foot, Line::from(legend));
}

/// What the proof points at, or else what is full first as all rates grow.
fn bottleneck<'a>(app: &'a App, answer: &'a Answer) -> Option<&'a Reason> {
    match (&answer.outcome.verdict, app.findings.bottleneck.latest()) {
        (Verdict::Impossible(reasons), _) => reasons.first(),
        (_, Some((network, reason))) if Arc::ptr_eq(network, &answer.network) => reason.as_ref(),
        _ => None,
    }
}

/// Links that carry a flow are solid, and the others dotted.
fn draw_links(screen: &mut Screen, view: &Projection, answer: &Answer, active: &[LinkId]) {
    let (network, height) = (&answer.network, f64::from(view.area.height));
    let dots = |links: &mut dyn Iterator<Item = LinkId>, density: [f64; 2]| -> Vec<(f64, f64)> {
        // The canvas counts upwards, and puts its last dot on its far edge.
        let dot = |[x, y]: [f64; 2]| {
            (
                (x * 2.0).floor() + 0.01,
                height * 4.0 - 1.0 - (y * 4.0).floor() - 0.01,
            )
        };
        links
            .flat_map(|link| view.along(network.links[link].ends(), density))
            .map(dot)
            .collect()
    };
    // The two directions of a link follow each other, and one line does for both.
    let is_drawn = |link: &LinkRow| {
        let before = link
            .id
            .index()
            .checked_sub(1)
            .map(|index| (&answer.links[index], &network.links[index]));
        before.is_some_and(|(row, other)| {
            row.enabled
                && row.hops.is_empty() == link.hops.is_empty()
                && [other.to, other.from] == network.links[link.id].ends()
        })
    };
    let of_use = |is_used: bool| {
        answer
            .links
            .iter()
            .filter(move |link| link.enabled && link.hops.is_empty() != is_used && !is_drawn(link))
            .map(|link| link.id)
    };
    let mut quiet = dots(&mut of_use(true), [2.0, 4.0]);
    quiet.extend(dots(&mut of_use(false), [0.6, 1.2]));
    let sending = dots(&mut active.iter().copied(), [2.0, 4.0]);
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
            cell.set_style(if cell.fg == Color::Reset {
                FAINT
            } else {
                STRONG
            });
        }
    }
}

/// Beside the receiver.
fn draw_arrow(screen: &mut Screen, view: &Projection, ends: [NodeId; 2]) {
    let [from, to] = ends.map(|node| view.point(node));
    let turn = libm::atan2(2.0 * (from[1] - to[1]), to[0] - from[0]) / std::f64::consts::TAU;
    let arrow = ['→', '↗', '↑', '↖', '←', '↙', '↓', '↘']
        [((turn * 8.0).round() as i32).rem_euclid(8) as usize];
    let is_free = |&cell: &Position| {
        screen.buffer[cell]
            .symbol()
            .starts_with(|glyph| matches!(glyph, '\u{2800}'..='\u{28ff}' | '•'))
    };
    if let Some(cell) = view
        .along(ends, [1.0, 1.0])
        .rev()
        .filter_map(|point| view.cell(point))
        .find(is_free)
    {
        screen.glyph(cell, arrow, GOOD.patch(STRONG));
    }
}

/// Returns the number of cells for each node in sight.
fn draw_nodes(
    screen: &mut Screen,
    view: &Projection,
    answer: &Answer,
    route: &[LinkId],
    bottleneck: &Place,
) -> usize {
    let network = &answer.network;
    let in_sight: Vec<NodeId> = network
        .node_ids()
        .filter(|&node| view.cell(view.point(node)).is_some())
        .collect();
    let room = view.area.area() as usize / in_sight.len().max(1);
    let plain = in_sight
        .iter()
        .filter(|_| room >= ROOM_FOR_MARKS)
        .map(|&node| (node, '○', PLAIN));
    let on_route = network
        .route_nodes(route)
        .map(|node| (node, '●', ACCENT.patch(STRONG)));
    // Later marks cover earlier ones, and get their names first.
    let marks: Vec<(NodeId, char, Style)> = plain
        .chain(on_route)
        .chain(
            bottleneck
                .nodes
                .iter()
                .map(|&node| (node, '◆', BAD.patch(STRONG))),
        )
        .collect();
    let mut is_taken = vec![false; screen.buffer.content.len()];
    for &(node, glyph, style) in &marks {
        if let Some(cell) = view.cell(view.point(node)) {
            screen.glyph(cell, glyph, style);
            is_taken[screen.buffer.index_of(cell.x, cell.y)] = true;
        }
    }
    let mut is_named = vec![false; network.nodes.len()];
    for &(node, _, style) in marks
        .iter()
        .rev()
        .filter(|&&(_, _, style)| style != PLAIN || room >= ROOM_FOR_NAMES)
    {
        let Some(cell) = view
            .cell(view.point(node))
            .filter(|_| !std::mem::replace(&mut is_named[node], true))
        else {
            continue;
        };
        let label = styled(name(&network.nodes[node].name), Style::reset().patch(style));
        let width = label.width().min(24) as u16;
        let centred = cell.x.saturating_sub(width / 2);
        let places = [
            (centred, cell.y.wrapping_sub(1)),
            (cell.x + 2, cell.y),
            (cell.x.wrapping_sub(width + 1), cell.y),
            (centred, cell.y + 1),
        ];
        let inside = places
            .map(|(x, y)| Rect::new(x, y, width, 1))
            .into_iter()
            .filter(|place| {
                place.area() == u32::from(width)
                    && width > 0
                    && place.intersection(view.area) == *place
            });
        // A blank on each side keeps two names apart.
        let cells = |place: &Rect| {
            screen.buffer.index_of(place.x, place.y) - 1
                ..screen.buffer.index_of(place.x, place.y) + usize::from(width) + 1
        };
        if let Some((place, cells)) = inside
            .map(|place| (place, cells(&place)))
            .find(|(_, cells)| !is_taken[cells.clone()].contains(&true))
        {
            is_taken[cells.start + 1..cells.end - 1].fill(true);
            screen.put(place, label);
        }
    }
    room
}
