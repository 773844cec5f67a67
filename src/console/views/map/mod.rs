//! The topology, with each link's load, the playing slot's links, the chosen route or node, the
//! bottleneck and what is down.

mod links;
mod nodes;
mod projection;
mod scene;

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use self::links::{CABLE, MARKED, SPARSELY_MARKED};
use self::nodes::{Marks, ROOM_FOR_MARKS};
use self::projection::Projection;
use self::scene::Scene;
use super::screen::{Screen, row_of, split_rows};
use super::words::name;
use crate::console::keys::{Action, key_for};
use crate::console::panes::{Pane, Subject};
use crate::console::state::{Camera, MethodAnswer, State, cell_limits};
use crate::console::theme::{BAD, FAINT, KEY, STRONG};
use crate::model::text::count;
use crate::model::{LinkId, Reason};
use crate::planner::Verdict;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let inside = screen.frame(Pane::Map, area, "Map", &remark(state));
    let Some(answer) = screen.answer(inside) else {
        return;
    };
    let foot_rows = if inside.height >= 14 { 2 } else { 1 };
    let [canvas, foot] = split_rows(inside, usize::from(inside.height).saturating_sub(foot_rows));
    let scene = match scene(state, answer, canvas) {
        Ok(scene) => scene,
        Err(why_not) => return screen.remark(inside, &why_not),
    };
    if canvas.is_empty() {
        return;
    }
    let view = Projection::new(&scene, state.camera, canvas);
    screen.viewport.map_cell = view.scale.map(f64::recip);

    let busiest = cell_limits::busiest_node(answer);
    let bottleneck = bottleneck(state, answer).or(busiest.as_ref());
    draw_scene(screen, &view, answer, bottleneck);
    screen.put(foot, legend(state, answer, &scene));
    if let Some(reason) = bottleneck {
        let words = format!("bottleneck: {}", name(&reason.message));
        let line = vec![Span::styled(" ◆ ", BAD), words.into()];
        screen.put(row_of(foot, 1), line);
    }
    if let Some(plan) = answer.plan() {
        let frame = plan.frame();
        let slot = state.player.slot_in(frame);
        let paused = if state.player.is_playing {
            ""
        } else {
            ", paused"
        };
        screen.footnote(Pane::Map, &format!("slot {slot} of {frame}{paused}"));
    }
}

fn remark(state: &State) -> String {
    let mut parts = Vec::new();
    if !state.shows_whole_map() {
        let part = match state.map_subject {
            Subject::Node => "the node's neighbours",
            _ => "the route",
        };
        let key = key_for(Action::MapScope);
        parts.push(format!("only {part}: {key} shows all"));
    }
    if state.camera != Camera::WHOLE {
        parts.push(format!("zoom {:.1}×", state.camera.zoom));
    }
    parts.join(" · ")
}

/// Fails with what to say in its place.
fn scene(state: &State, answer: &MethodAnswer, area: Rect) -> Result<Scene, String> {
    let network = &answer.network;
    if state.shows_whole_map() {
        return match state.findings.layout.latest() {
            Some(layout) if layout.points.len() == network.nodes.len() => {
                Ok(Scene::whole(network, layout))
            }
            _ => Err("Laying out…".into()),
        };
    }
    if state.map_subject == Subject::Node {
        let node = state.node().ok_or("No node is chosen.")?;
        return Ok(Scene::surroundings(answer, node, area));
    }
    let flow = state.flow().ok_or("No flow is chosen.")?;
    match flow.id {
        Some(id) => Ok(Scene::route(network, &network.flows[id].route, area)),
        None => Err(flow.why_absent()),
    }
}

fn draw_scene(
    screen: &mut Screen,
    view: &Projection,
    answer: &MethodAnswer,
    bottleneck: Option<&Reason>,
) {
    let state = screen.state;
    let network = &answer.network;
    let is_whole = state.shows_whole_map();
    let mut is_shown = vec![false; network.links.len()];
    for &link in &view.scene.links {
        is_shown[link] = true;
    }
    let among = |links: &[LinkId]| -> Vec<LinkId> {
        let shown = links.iter().filter(|&&link| is_shown[link]);
        shown.copied().collect()
    };
    let route: &[LinkId] = match state.flow_id() {
        Some(flow) if state.map_subject == Subject::Flow => &network.flows[flow].route,
        _ => &[],
    };
    let active = match answer.plan() {
        Some(plan) => among(&plan.schedule().slots()[state.player.slot_in(plan.frame())]),
        None => Vec::new(),
    };
    let place = bottleneck
        .map(|reason| reason.place.clone())
        .unwrap_or_default();

    let pairs = links::pairs(view, answer);
    links::draw_lines(screen, view, &pairs);
    for &link in &active {
        links::embolden(screen, view, network.links[link].ends());
    }
    draw_conditions(screen, view, answer);
    if is_whole {
        links::draw_marks(screen, view, answer, route, ('•', KEY, MARKED));
    }
    // A node's mark says all. Without one, the links that are full get the marks.
    if place.nodes.is_empty() {
        links::draw_marks(
            screen,
            view,
            answer,
            &among(&place.links),
            ('◆', BAD, MARKED),
        );
    }
    let least_load = if is_whole { links::heavy_load() } else { 0.0 };
    links::draw_loads(screen, view, &pairs, least_load);

    let chosen = state.node().filter(|_| state.map_subject == Subject::Node);
    let marks = Marks {
        route,
        bottleneck: &place.nodes,
        chosen: chosen.map(|node| node.id),
    };
    let room = nodes::draw(screen, view, answer, &marks);
    for link in active {
        // In a crowd, arrows would bury the map. The links that send are still bold.
        if room >= ROOM_FOR_MARKS || route.contains(&link) {
            links::draw_arrow(screen, view, network.links[link].ends());
        }
    }
}

/// Marks the cables, the links that the file switches off, and those that are down.
fn draw_conditions(screen: &mut Screen, view: &Projection, answer: &MethodAnswer) {
    let mut cables = Vec::new();
    let mut off = Vec::new();
    let mut down = Vec::new();
    for &link in &view.scene.links {
        let row = &answer.links[link];
        if row.is_down {
            down.push(link);
        } else if !row.enabled {
            off.push(link);
        } else if row.wired {
            cables.push(link);
        }
    }
    links::draw_marks(screen, view, answer, &cables, (CABLE, FAINT, MARKED));
    links::draw_marks(screen, view, answer, &off, ('×', FAINT, SPARSELY_MARKED));
    links::draw_marks(screen, view, answer, &down, ('×', BAD, MARKED));
}

fn legend(state: &State, answer: &MethodAnswer, scene: &Scene) -> Line<'static> {
    let mut legend = Line::default();
    let mut explain = |mark: char, style, words: String| {
        legend.push_span(Span::styled(format!(" {mark} "), style));
        legend.push_span(words + " ");
    };
    match (state.map_subject, state.node(), state.flow()) {
        (Subject::Node, Some(node), _) => explain('■', KEY, node.name.clone()),
        (_, _, Some(flow)) => explain('•', KEY, name(&flow.name)),
        _ => {}
    }
    if scene.left_out > 0 {
        explain('+', FAINT, count(scene.left_out, "more neighbour"));
    }
    let rows = || scene.links.iter().map(|&link| &answer.links[link]);
    if rows().any(|link| link.is_down) {
        explain('×', BAD, "down".into());
    } else if rows().any(|link| !link.enabled) {
        explain('×', FAINT, "off".into());
    }
    if rows().any(|link| link.wired) {
        explain(CABLE, FAINT, "cable".into());
    }
    if answer.plan().is_some() {
        explain('→', STRONG, "sends now".into());
    }
    legend.extend(links::load_legend().spans);
    legend
}

/// What the proof points at, or else what is full first as all rates grow.
fn bottleneck<'a>(state: &'a State, answer: &'a MethodAnswer) -> Option<&'a Reason> {
    match (&answer.outcome.verdict, state.findings.bottleneck.latest()) {
        (Verdict::Impossible(_), _) => answer.reasons.first(),
        (_, Some((edition, reason))) if *edition == answer.routed_edition() => reason.as_ref(),
        _ => None,
    }
}
