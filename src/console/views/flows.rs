//! The flows: in short and in full.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::screen::Screen;
use super::table::{Column, Table, Tail, items, names, number, words};
use super::words::{Risk, absence, arrangement, at_most, gauge, name, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{Difference, FlowRow, MethodAnswer, State};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN, WARNING};
use crate::model::text::rounded;
use crate::model::{FlowId, Rational};
use crate::queues::Plan;
use crate::report::{packets, traffic};

const LINK_USE: &str = "link use";

pub fn slices(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<FlowRow>(&state.flows, state.answer());
    let inside = screen.frame(Pane::Slices, area, "Slices", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cells = |flow: &FlowRow| short_cells(state, answer, flow);
    let timing = if area.width < 70 {
        "delay"
    } else {
        "delay/deadline"
    };
    let columns = [
        words("flow", 0),
        number(
            traffic::heading(&answer.network),
            if answer.plan().is_some() { 3 } else { 0 },
        ),
        number(timing, 0),
        words("", 2),
        items("widths", 0),
    ];
    let flow = |row: usize| &answer.flows[state.flows.order[row]];
    let tail = Tail {
        heading: &|width| {
            styled(
                if width >= LINK_USE.len() {
                    LINK_USE
                } else {
                    ""
                },
                FAINT,
            )
        },
        cell: &|row, width| fullest_link(answer, flow(row), width),
        least_width: if area.width < 56 { 0 } else { 10 },
    };
    list(screen, Pane::Slices, inside, &columns, &cells, Some(tail));
}

fn short_cells(state: &State, answer: &MethodAnswer, flow: &FlowRow) -> Vec<Line<'static>> {
    let Some(id) = flow.id else {
        return vec![
            styled(name(&flow.name), FAINT),
            Line::default(),
            absence(flow).into(),
        ];
    };
    let network = &answer.network;
    let traffic = traffic::in_short(&network.units, &network.flows[id].source);
    vec![
        name(&flow.name).into(),
        traffic.into(),
        timing(answer, flow),
        delay_change(state, flow),
        widths(answer, id).into(),
    ]
}

/// The delay and the deadline, in slots.
pub fn timing(answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
    let timing = format!("{}/{}", delay_in_slots(answer, flow), flow.deadline);
    let risk = Risk::of_flow(answer, flow);
    if flow.is_late_as_packets && risk != Risk::Breach {
        styled(format!("? {timing}"), WARNING)
    } else {
        risk.marked(&timing).into()
    }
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

pub fn all(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let remark = arrangement::<FlowRow>(&state.flows, state.answer());
    let inside = screen.frame(Pane::Flows, area, "Flows", &remark);
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cells = |flow: &FlowRow| full_cells(state, answer, flow);
    let columns = [
        words("flow", 0),
        number(traffic::heading(&answer.network), 0),
        number("deadline", 0),
        number("delay", 0),
        words("", 2),
        number("margin", 0),
        number("as packets", 1),
        items("widths", 3),
        words("", 4),
        names("route", 0),
    ];
    list(screen, Pane::Flows, inside, &columns, &cells, None);
}

fn full_cells(state: &State, answer: &MethodAnswer, flow: &FlowRow) -> Vec<Line<'static>> {
    let Some(id) = flow.id else {
        return vec![styled(name(&flow.name), FAINT), absence(flow).into()];
    };
    let units = &answer.network.units;
    vec![
        name(&flow.name).into(),
        traffic::in_short(units, &answer.network.flows[id].source).into(),
        units.show_slots(flow.deadline).into(),
        delay(answer, flow),
        delay_change(state, flow),
        margin(answer, flow),
        delay_as_packets(answer, flow, id),
        widths(answer, id).into(),
        width_change(state, flow),
        flow.route.clone().into(),
    ]
}

/// In the file's units.
pub fn delay(answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
    let text = match flow.delay {
        Some(slots) => {
            let shown = answer.network.units.show_slots(slots);
            format!("{}{shown}", at_most(flow.delay_is_bound))
        }
        None => no_delay(answer).into(),
    };
    styled(text, if is_late(answer, flow) { BAD } else { PLAIN })
}

fn margin(answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
    let Some(margin) = flow.margin() else {
        return Line::default();
    };
    let risk = Risk::of_margin(margin);
    let marked = risk.marked(&margin_in_units(answer, margin));
    marked.style(risk.style(GOOD)).into()
}

pub fn margin_in_units(answer: &MethodAnswer, margin: i64) -> String {
    let sign = if margin < 0 { "-" } else { "" };
    let size = answer.network.units.show_slots(margin.unsigned_abs());
    format!("{sign}{size}")
}

/// Only where it misses the deadline.
fn delay_as_packets(answer: &MethodAnswer, flow: &FlowRow, id: FlowId) -> Line<'static> {
    if flow.is_late_as_packets
        && let Some(plan) = answer.plan()
        && let Some(delay) = packets::delay(plan, id)
    {
        return styled(format!("? {delay}"), WARNING);
    }
    Line::default()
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

pub fn list(
    screen: &mut Screen,
    pane: Pane,
    area: Rect,
    columns: &[Column],
    cells: &dyn Fn(&FlowRow) -> Vec<Line<'static>>,
    tail: Option<Tail>,
) {
    let listing = &screen.state.flows;
    let Some(answer) = screen.state.answer() else {
        return;
    };
    let flow = |row: usize| &answer.flows[listing.order[row]];
    Table {
        pane,
        columns,
        rows: listing.order.len(),
        cursor: Some(listing.cursor),
        cells: &|row| cells(flow(row)),
        tail,
    }
    .draw(screen, area);
}

/// What stands for a delay that is not known.
fn no_delay(answer: &MethodAnswer) -> &'static str {
    if answer.plan().is_some() {
        "never"
    } else {
        "-"
    }
}

pub fn delay_in_slots(answer: &MethodAnswer, flow: &FlowRow) -> String {
    match flow.delay {
        Some(delay) => format!("{}{delay}", at_most(flow.delay_is_bound)),
        None => no_delay(answer).into(),
    }
}

pub fn is_late(answer: &MethodAnswer, flow: &FlowRow) -> bool {
    Risk::of_flow(answer, flow) == Risk::Breach
}

fn in_baseline<'a>(state: &'a State, flow: &FlowRow) -> Option<&'a FlowRow> {
    state.plans.baseline()?.flow_named(&flow.name)
}

/// In slots, against the baseline.
pub fn delay_change(state: &State, flow: &FlowRow) -> Line<'static> {
    let before = in_baseline(state, flow).and_then(|before| before.delay);
    match (before, flow.delay) {
        (Some(before), Some(now)) if before != now => {
            styled(format!("({:+})", now as i64 - before as i64), ACCENT)
        }
        _ => Line::default(),
    }
}

/// Against the baseline, if the flow has slices in both.
fn width_change(state: &State, flow: &FlowRow) -> Line<'static> {
    let before = in_baseline(state, flow).map_or(0.0, |before| before.width);
    let growth = flow.width - before;
    let is_beyond_rounding = growth.abs() > flow.width * 1e-9;
    if before > 0.0 && flow.width > 0.0 && is_beyond_rounding {
        styled(format!("({})", Difference::signed(growth)), ACCENT)
    } else {
        Line::default()
    }
}

fn widths(answer: &MethodAnswer, flow: FlowId) -> String {
    let slices = answer
        .plan()
        .and_then(|plan| plan.path(flow).widths())
        .unwrap_or_default();
    let widths: Vec<String> = slices.iter().map(in_three_digits).collect();
    widths.join(" ")
}

/// Whole packets are never rounded away. The journey has a further digit.
fn in_three_digits(width: &Rational) -> String {
    let width = width.to_f64();
    if width >= 100.0 {
        return rounded(width.round());
    }
    rounded(format!("{width:.2e}").parse().unwrap_or(width))
}
