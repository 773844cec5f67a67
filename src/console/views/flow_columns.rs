//! Which columns each pane of flows has, and their colours and marks.

use ratatui::text::Line;

use super::table::{Placed, items, names, number, words};
use super::words::{Risk, absence, name, styled, tag};
use crate::console::state::{Difference, FlowRow, MethodAnswer, State};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, WARNING};
use crate::report::tables::{Column, FlowColumn, Wording};

use self::Field::{DelayChange, Shared, Tag, Timing, WidthChange};
use FlowColumn::{
    Arrives, Deadline, Delay, DelayAsPackets, Margin, Name, Offset, Required, Route, Slices,
    Traffic, Tries, Trips,
};

/// A column of the reports, or one that only the console has.
#[derive(Clone, Copy)]
pub enum Field {
    Shared(FlowColumn),
    /// Its mark in the grid.
    Tag,
    /// The delay and the deadline in slots, under this heading.
    Timing(&'static str),
    /// Against the baseline.
    DelayChange,
    WidthChange,
}

pub const SLICES_IN_FULL: &[Placed<Field>] = &[
    (Shared(Name), words, 0),
    (Shared(Traffic), number, 0),
    (Shared(Deadline), number, 0),
    (Shared(Delay), number, 0),
    (DelayChange, words, 2),
    (Shared(Margin), number, 0),
    (Shared(DelayAsPackets), number, 1),
    (Shared(Slices), items, 3),
    (WidthChange, words, 4),
    (Shared(Route), names, 0),
];

pub const TRIES_IN_FULL: &[Placed<Field>] = &[
    (Shared(Name), words, 0),
    (Tag, words, 7),
    (Shared(Traffic), number, 4),
    (Shared(Deadline), number, 0),
    (Shared(Delay), number, 0),
    (DelayChange, words, 2),
    (Shared(Margin), number, 6),
    (Shared(Arrives), number, 0),
    (Shared(Required), number, 3),
    (Shared(Offset), number, 5),
    (Shared(Tries), items, 1),
    (Shared(Trips), number, 8),
    (Shared(Route), names, 0),
];

pub fn slices_in_short(has_plan: bool, is_wide: bool) -> [Placed<Field>; 5] {
    let timing = if is_wide { "delay/deadline" } else { "delay" };
    [
        (Shared(Name), words, 0),
        (Shared(Traffic), number, if has_plan { 3 } else { 0 }),
        (Timing(timing), number, 0),
        (DelayChange, words, 2),
        (Shared(Slices), items, 0),
    ]
}

pub fn tries_in_short(has_plan: bool) -> [Placed<Field>; 8] {
    [
        (Shared(Name), words, 0),
        (Shared(Traffic), number, if has_plan { 4 } else { 1 }),
        (Timing("delay"), number, 0),
        (DelayChange, words, 1),
        (Shared(Arrives), number, 0),
        (Shared(Required), number, if has_plan { 3 } else { 0 }),
        (Shared(Offset), number, 5),
        (Shared(Tries), items, 2),
    ]
}

impl Field {
    pub fn heading(self, answer: &MethodAnswer) -> &'static str {
        match self {
            Shared(column) => column.heading(answer.context()),
            Tag => "tag",
            Timing(heading) => heading,
            DelayChange | WidthChange => "",
        }
    }

    pub fn cell(self, state: &State, answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
        let Some(id) = flow.id else {
            return match self {
                Shared(Name) => styled(name(&flow.name), FAINT),
                Shared(Deadline) | Timing(_) => absence(flow).into(),
                _ => Line::default(),
            };
        };
        let before = state
            .plans
            .baseline()
            .and_then(|baseline| baseline.flow_named(&flow.name));
        match self {
            Shared(column) => marked(column, answer, flow),
            Tag => styled(tag(id), GOOD),
            Timing(_) => timing(answer, flow),
            DelayChange => before
                .and_then(|before| delay_change(before, flow))
                .unwrap_or_default(),
            WidthChange => before
                .and_then(|before| width_change(before, flow))
                .unwrap_or_default(),
        }
    }
}

fn marked(column: FlowColumn, answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
    if column == DelayAsPackets && !flow.is_late_as_packets {
        return Line::default();
    }
    let text = name(&column.text(answer.context(), flow));
    let risk = Risk::of_flow(answer, flow);
    match column {
        // Under cells the margin may find no room, so the delay has its mark.
        Delay if answer.is_of_cells() => risk.marked(&text).into(),
        Delay if risk == Risk::Breach => styled(text, BAD),
        Margin if !answer.is_of_cells() && !text.is_empty() => {
            risk.marked(&text).style(risk.style(GOOD)).into()
        }
        DelayAsPackets => styled(format!("? {text}"), WARNING),
        Arrives if flow.is_unreliable() => styled(format!("! {text}"), BAD),
        _ => text.into(),
    }
}

fn timing(answer: &MethodAnswer, flow: &FlowRow) -> Line<'static> {
    let timing = format!("{}/{}", delay_in_slots(answer, flow), flow.deadline);
    let risk = Risk::of_flow(answer, flow);
    if flow.is_late_as_packets && risk != Risk::Breach {
        styled(format!("? {timing}"), WARNING)
    } else {
        risk.marked(&timing).into()
    }
}

pub fn delay_in_slots(answer: &MethodAnswer, flow: &FlowRow) -> String {
    match flow.delay {
        Some(delay) => format!("{}{delay}", Wording::Short.at_most(flow.delay_is_bound)),
        None => Delay.text(answer.context(), flow),
    }
}

/// In slots.
fn delay_change(before: &FlowRow, now: &FlowRow) -> Option<Line<'static>> {
    let change = now.delay? as i64 - before.delay? as i64;
    (change != 0).then(|| styled(format!("({change:+})"), ACCENT))
}

fn width_change(before: &FlowRow, now: &FlowRow) -> Option<Line<'static>> {
    let (before, now) = (before.width?, now.width?);
    let is_beyond_rounding = (now - before).abs() > now * 1e-9;
    let change = || styled(format!("({})", Difference::signed(now - before)), ACCENT);
    (before > 0.0 && now > 0.0 && is_beyond_rounding).then(change)
}
