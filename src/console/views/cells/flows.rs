//! The flows, with their tries and their reliability.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::panes::Pane;
use crate::console::state::cells::tag;
use crate::console::state::{FlowRow, MethodAnswer, State};
use crate::console::theme::{BAD, FAINT, GOOD};
use crate::console::views::flows::{delay, delay_change, list, listed, margin_in_units, timing};
use crate::console::views::screen::Screen;
use crate::console::views::table::{items, names, number, words};
use crate::console::views::words::{Risk, absence, arrangement, name, styled};
use crate::model::FlowId;
use crate::report::{cells, traffic};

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
                absence(flow).into(),
            ];
        };
        vec![
            name(&flow.name).into(),
            traffic_of(answer, id),
            timing(answer, flow),
            delay_change(state, flow),
            reliability(flow),
            cells::required(&answer.network, id).into(),
            offset(answer, id),
            tries(flow).into(),
        ]
    };
    let has_plan = answer.plan().is_some();
    let columns = [
        words("flow", 0),
        number("traffic", if has_plan { 4 } else { 1 }),
        number("delay", 0),
        words("", 1),
        number("arrives", 0),
        number("needs", if has_plan { 3 } else { 0 }),
        number("offset", 5),
        items("tries", 2),
    ];
    list(screen, Pane::Slices, inside, &columns, &cells, None);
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
        words("tag", 7),
        number("traffic", 4),
        number("deadline", 0),
        number("delay", 0),
        words("", 2),
        number("margin", 6),
        number("arrives", 0),
        number("needs", 3),
        number("offset", 5),
        items("tries", 1),
        number("trips", 8),
        names("route", 0),
    ];
    let cells = |flow: &FlowRow| full_cells(state, answer, flow);
    list(screen, Pane::Flows, inside, &columns, &cells, None);
}

fn full_cells(state: &State, answer: &MethodAnswer, flow: &FlowRow) -> Vec<Line<'static>> {
    let Some(id) = flow.id else {
        let mut cells = vec![Line::default(); 4];
        cells[0] = styled(name(&flow.name), FAINT);
        cells[3] = absence(flow).into();
        return cells;
    };
    let margin = flow.margin().map(|margin| margin_in_units(answer, margin));
    let trips = answer.plan().map(|_| flow.cells.trips.to_string());
    vec![
        name(&flow.name).into(),
        styled(tag(id), GOOD),
        traffic_of(answer, id),
        answer.network.units.show_slots(flow.deadline).into(),
        marked_delay(answer, flow),
        delay_change(state, flow),
        margin.unwrap_or_default().into(),
        reliability(flow),
        cells::required(&answer.network, id).into(),
        offset(answer, id),
        tries(flow).into(),
        trips.unwrap_or_default().into(),
        flow.route.clone().into(),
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

/// With the mark of its risk, since the margin may find no room.
fn marked_delay(answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
    let delay = delay(answer, flow).to_string();
    Risk::of_flow(answer, flow).marked(&delay).into()
}

/// When the first batch arrives, for a flow that has an offset.
fn offset(answer: &MethodAnswer, flow: FlowId) -> Line<'static> {
    let trips = answer.plan().and_then(|plan| plan.trips(flow));
    match trips.and_then(|trips| trips.offset) {
        Some(slot) => answer.network.units.show_slots(slot).into(),
        None => Line::default(),
    }
}

fn tries(flow: &FlowRow) -> String {
    let tries: Vec<String> = flow.cells.tries.iter().map(u32::to_string).collect();
    tries.join(" ")
}
