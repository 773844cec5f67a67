//! The nodes with their loads, and the chosen node's timetable.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::screen::Screen;
use super::strip::Strip;
use super::table::{self, Own, Placed, Tail, names, number};
use super::words::{arrangement, gauge, name, percent, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{MethodAnswer, NodeRow, State};
use crate::console::theme::{BAD, FAINT, PLAIN, STRONG};
use crate::model::LinkId;
use crate::model::text::count;

pub fn all(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<NodeRow>(&state.nodes, None);
    let inside = screen.frame(Pane::Nodes, area, "Nodes", &remark);
    let Some(answer) = screen.answer(inside) else {
        return;
    };
    if state.nodes.order.is_empty() && !answer.nodes.is_empty() {
        let key = key_for(Action::Back);
        let text = format!("No node matches the filter: {key} clears it.");
        return screen.remark(inside, &text);
    }
    let row_at = |row: usize| &answer.nodes[state.nodes.order[row]];
    let label = |row: usize| {
        let node = row_at(row);
        let style = match node.flows {
            _ if node.is_down => BAD.patch(STRONG),
            0 => FAINT,
            _ => PLAIN,
        };
        styled(&node.name, style)
    };
    let flows = |row: usize| row_at(row).flows.to_string().into();
    let load = |row: usize, width: usize| {
        if row_at(row).is_down {
            return styled("× down", BAD);
        }
        gauge(row_at(row).load, width)
    };
    let tail = Tail {
        heading: &|_| styled("load", FAINT),
        cell: &load,
        least_width: 7,
    };
    let columns: &[Placed<Own>] = &[(("node", &label), names, 0), (("flows", &flows), number, 1)];
    table::of_own(
        screen,
        Pane::Nodes,
        inside,
        columns,
        state.nodes.order.len(),
        Some(tail),
    );
}

/// The chosen node's links that carry a flow or are active, the most loaded first.
pub fn links_in_use(state: &State) -> Vec<LinkId> {
    let Some((answer, node)) = state.answer().zip(state.node()) else {
        return Vec::new();
    };
    let mut links = node.links.clone();
    links.retain(|&link| !answer.links[link].hops.is_empty() || answer.links[link].share > 0.0);
    links
}

pub fn timetable(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let (title, remark) = match state.answer().zip(state.node()) {
        Some((answer, node)) => (format!("Timetable of {}", node.name), load(answer, node)),
        None => ("Timetable".into(), String::new()),
    };
    let inside = screen.frame(Pane::Timetable, area, &title, &remark);
    let Some((answer, node)) = screen.answer(inside).zip(state.node()) else {
        return;
    };
    let links = links_in_use(state);
    if links.is_empty() {
        return screen.remark(inside, "It neither sends nor hears.");
    }
    let peer = |row: usize| direction(answer, node, links[row]).into();
    let load = |row: usize| percent(answer.links[links[row]].load).into();
    let first = screen.viewport.first_slot;
    let strip = |width| {
        let plan = answer.plan()?;
        let playing = state.player.slot_in(plan.frame());
        Some(Strip::new(plan, playing, width, first))
    };
    let slots = |row: usize, width: usize| match strip(width) {
        Some(strip) => strip.of(links[row], state.flow_id()),
        None => Line::default(),
    };
    let tail = Tail {
        heading: &|width| strip(width).map(|strip| strip.ruler()).unwrap_or_default(),
        cell: &slots,
        least_width: usize::from(inside.width) / 2,
    };
    let columns: &[Placed<Own>] = &[(("link", &peer), names, 0), (("load", &load), number, 0)];
    let width = table::of_own(
        screen,
        Pane::Timetable,
        inside,
        columns,
        links.len(),
        Some(tail),
    );
    if let Some(strip) = strip(width) {
        screen.viewport.of(Pane::Timetable).column = strip.first_slot();
    }
}

fn load(answer: &MethodAnswer, node: &NodeRow) -> String {
    if node.is_down {
        return "down".into();
    }
    let flows = count(node.flows, "flow");
    let mut words = format!("{flows} · load {} of the slots", percent(node.load));
    if answer.plan().is_some() && !answer.is_of_cells() {
        let on_air = node.links.iter().map(|&link| &answer.links[link]);
        let on_air = on_air.filter(|link| !link.wired);
        let share = on_air.fold(0.0, |sum, link| sum + link.share);
        words += &format!(", active in {}", percent(share));
    }
    words
}

fn direction(answer: &MethodAnswer, node: &NodeRow, link: LinkId) -> String {
    let [from, to] = answer.network.end_names(link);
    let cable = if answer.links[link].wired {
        " (cable)"
    } else {
        ""
    };
    if answer.network.links[link].from == node.id {
        format!("to {}{cable}", name(to))
    } else {
        format!("from {}{cable}", name(from))
    }
}

pub fn as_text(state: &State) -> Vec<String> {
    let Some((answer, node)) = state.answer().zip(state.node()) else {
        return Vec::new();
    };
    let mut lines = vec![format!("{}: {}", node.name, load(answer, node))];
    if let Some(plan) = answer.plan() {
        for link in links_in_use(state) {
            let active = plan.activations().of(link);
            let slots: Vec<String> = active.iter().map(u32::to_string).collect();
            let direction = direction(answer, node, link);
            lines.push(format!("{direction}: slots {}", slots.join(" ")));
        }
    }
    lines
}
