//! The panes that list the flows, and the choice of one.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::flow_columns::{self as columns, Field};
use super::screen::Screen;
use super::table::{Placed, Table, Tail};
use super::words::{arrangement, gauge, name, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{FlowRow, MethodAnswer, State};
use crate::console::theme::FAINT;
use crate::model::FlowId;
use crate::queues::Plan;

const LINK_USE: &str = "link use";

pub fn in_short(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let title = if state.shows_cells() {
        "Tries"
    } else {
        "Slices"
    };
    let remark = arrangement::<FlowRow>(&screen.state.flows, screen.state.answer());
    let inside = screen.frame(Pane::Slices, area, title, &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let has_plan = answer.plan().is_some();
    if answer.is_of_cells() {
        let fields = columns::tries_in_short(has_plan);
        return list(screen, Pane::Slices, inside, &fields, None);
    }
    let flow = |row: usize| &answer.flows[state.flows.order[row]];
    let heading = |width| {
        if width >= LINK_USE.len() {
            LINK_USE
        } else {
            ""
        }
    };
    let tail = Tail {
        heading: &|width| styled(heading(width), FAINT),
        cell: &|row, width| fullest_link(answer, flow(row), width),
        least_width: if area.width < 56 { 0 } else { 10 },
    };
    let fields = columns::slices_in_short(has_plan, area.width >= 70);
    list(screen, Pane::Slices, inside, &fields, Some(tail));
}

pub fn in_full(screen: &mut Screen, area: Rect) {
    let remark = arrangement::<FlowRow>(&screen.state.flows, screen.state.answer());
    let inside = screen.frame(Pane::Flows, area, "Flows", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let fields = if answer.is_of_cells() {
        columns::TRIES_IN_FULL
    } else {
        columns::SLICES_IN_FULL
    };
    list(screen, Pane::Flows, inside, fields, None);
}

fn list(screen: &mut Screen, pane: Pane, area: Rect, fields: &[Placed<Field>], tail: Option<Tail>) {
    let state = screen.state;
    let Some(answer) = state.answer() else {
        return;
    };
    let flow = |row: usize| &answer.flows[state.flows.order[row]];
    let table = Table {
        pane,
        columns: fields,
        heading: &|field| field.heading(answer),
        rows: state.flows.order.len(),
        cell: &|field, row| field.cell(state, answer, flow(row)),
        tail,
    };
    table.draw(screen, area);
}

fn fullest_link(answer: &MethodAnswer, flow: &FlowRow, width: usize) -> Line<'static> {
    let Some(id) = flow.id else {
        return Line::default();
    };
    let route = &answer.network.flows[id].route;
    let shares = route.iter().map(|&link| answer.links[link].fullness);
    match shares.reduce(f64::max) {
        Some(share) if width >= LINK_USE.len() => gauge(share, width),
        _ => Line::default(),
    }
}

/// The answer, if there are flows to list. Otherwise says why not.
pub fn listed<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a MethodAnswer> {
    let answer = screen.answer(area)?;
    let why_not = if answer.flows.is_empty() {
        let key = key_for(Action::AddFlow);
        format!("There are no flows yet: {key} adds one.")
    } else if screen.state.flows.order.is_empty() {
        let key = key_for(Action::Back);
        format!("No flow matches the filter: {key} clears it.")
    } else {
        return Some(answer);
    };
    screen.remark(area, &why_not);
    None
}

/// For a pane's title.
pub fn chosen_name(state: &State) -> String {
    state
        .flow()
        .map(|flow| name(&flow.name))
        .unwrap_or_default()
}

/// The chosen flow, if it is on. Otherwise says why there is none.
pub fn chosen<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<(&'a MethodAnswer, FlowId)> {
    let answer = listed(screen, area)?;
    let row = screen.state.flow()?;
    let Some(flow) = row.id else {
        let mend = if row.is_cut_off {
            format!("{} restores what has failed", key_for(Action::RestoreAll))
        } else {
            format!("{} switches it on", key_for(Action::Switch))
        };
        screen.remark(area, &format!("{} {mend}.", row.why_absent()));
        return None;
    };
    Some((answer, flow))
}

/// The chosen flow and its plan. Otherwise says why there is none.
pub fn planned<'a>(
    screen: &mut Screen<'a>,
    area: Rect,
) -> Option<(&'a MethodAnswer, &'a Plan, FlowId)> {
    let (answer, flow) = chosen(screen, area)?;
    Some((answer, screen.plan(answer, area)?, flow))
}
