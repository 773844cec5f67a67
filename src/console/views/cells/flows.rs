//! The flows, with their tries and their reliability.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::panes::Pane;
use crate::console::state::cells::tag;
use crate::console::state::{FlowRow, MethodAnswer, State};
use crate::console::theme::{BAD, FAINT, GOOD};
use crate::console::views::flows::{FlowTail, delay, delay_change, list, listed, margin, timing};
use crate::console::views::screen::Screen;
use crate::console::views::table::{number, words};
use crate::console::views::words::{arrangement, name, styled};
use crate::model::FlowId;
use crate::report::{cells, traffic};

/// The tries of more hops than this are left to the journey.
const MOST_HOPS: usize = 8;

pub fn in_short(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<FlowRow>(&state.flows, state.answer());
    let inside = screen.frame(Pane::Slices, area, "Tries", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cells = |flow: &FlowRow| {
        let Some(id) = flow.id else {
            return vec![
                styled(name(&flow.name), FAINT),
                Line::default(),
                styled("off", FAINT),
            ];
        };
        vec![
            name(&flow.name).into(),
            traffic_of(answer, id),
            timing(answer, flow),
            delay_change(state, flow),
            reliability(flow),
            cells::required(&answer.network, id).into(),
        ]
    };
    let has_plan = answer.plan().is_some();
    let columns = [
        words("flow", 0),
        number("traffic", if has_plan { 2 } else { 1 }),
        number("delay", 0),
        words("", 1),
        number("arrives", 0),
        number("needs", if has_plan { 3 } else { 0 }),
    ];
    let tail = FlowTail {
        heading: if has_plan { "tries" } else { "" },
        least_width: if has_plan { 5 } else { 0 },
        cell: &|flow, _| tries(flow).into(),
    };
    list(screen, Pane::Slices, inside, &columns, &cells, tail);
}

pub fn in_full(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<FlowRow>(&state.flows, state.answer());
    let inside = screen.frame(Pane::Flows, area, "Flows", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let columns = [
        words("flow", 0),
        words("tag", 5),
        number("traffic", 1),
        number("deadline", 0),
        number("delay", 0),
        words("", 2),
        number("margin", 4),
        number("arrives", 0),
        number("needs", 3),
        words("tries", 0),
        number("trips", 6),
    ];
    let tail = FlowTail {
        heading: "route",
        least_width: 10,
        cell: &|flow, _| flow.route.clone().into(),
    };
    let cells = |flow: &FlowRow| full_cells(state, answer, flow);
    list(screen, Pane::Flows, inside, &columns, &cells, tail);
}

fn full_cells(state: &State, answer: &MethodAnswer, flow: &FlowRow) -> Vec<Line<'static>> {
    let Some(id) = flow.id else {
        let mut cells = vec![Line::default(); 4];
        cells[0] = styled(name(&flow.name), FAINT);
        cells[3] = styled("off", FAINT);
        return cells;
    };
    let trips = answer.plan().map(|_| flow.cells.trips.to_string());
    vec![
        name(&flow.name).into(),
        styled(tag(id), GOOD),
        traffic_of(answer, id),
        answer.network.units.show_slots(flow.deadline).into(),
        delay(answer, flow),
        delay_change(state, flow),
        margin(answer, flow),
        reliability(flow),
        cells::required(&answer.network, id).into(),
        tries(flow).into(),
        trips.unwrap_or_default().into(),
    ]
}

pub fn traffic_of(answer: &MethodAnswer, flow: FlowId) -> Line<'static> {
    let network = &answer.network;
    traffic::in_short(&network.units, &network.flows[flow].source).into()
}

fn reliability(flow: &FlowRow) -> Line<'static> {
    match &flow.cells.delivered {
        Some(share) if flow.cells.is_unreliable => styled(format!("! {share}"), BAD),
        Some(share) => share.clone().into(),
        None => Line::default(),
    }
}

fn tries(flow: &FlowRow) -> String {
    let all = &flow.cells.tries;
    let shown: Vec<String> = all.iter().take(MOST_HOPS).map(u32::to_string).collect();
    let more = if all.len() > MOST_HOPS { "…" } else { "" };
    shown.join(" ") + more
}
