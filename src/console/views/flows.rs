//! The flows: in short, in full, and the journey of one's worst packet.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::screen::{Screen, row_of, split_rows};
use super::table::{Column, Table, Tail, number, words};
use super::words::{arrangement, gauge, name, paragraph, styled};
use crate::console::app::App;
use crate::console::keys::{Action, key_for};
use crate::console::state::{Answer, Difference, FlowRow, Pane};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN, WARNING};
use crate::model::{FlowId, Rational};
use crate::queues::{Journey, Plan};

/// Widths of more hops than this are left to the journey.
const MOST_WIDTHS: usize = 28;

pub fn slices(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let inside = screen.frame(
        Pane::Slices,
        area,
        "Slices",
        &arrangement::<FlowRow>(&app.flows, app.answer()),
    );
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let units = &answer.network.units;
    let cells = |flow: &FlowRow| {
        let Some(id) = flow.id else {
            return vec![
                styled(name(&flow.name), FAINT),
                Line::default(),
                styled("off", FAINT),
            ];
        };
        let timing = format!(
            "{}/{}",
            flow.delay
                .map_or(no_delay(answer).into(), |delay| delay.to_string()),
            flow.deadline
        );
        let timing = if is_late(answer, flow) {
            styled(format!("! {timing}"), BAD)
        } else {
            timing.into()
        };
        let rate = units.show_rate(&answer.network.flows[id].rate);
        vec![
            name(&flow.name).into(),
            rate.into(),
            timing,
            delay_change(app, flow),
            widths(answer, id, usize::from(area.width) / 4).into(),
        ]
    };
    let fullest = |flow: &FlowRow, width| {
        let links = flow
            .id
            .iter()
            .flat_map(|&id| &answer.network.flows[id].route);
        links
            .map(|&link| answer.links[link].fullness)
            .reduce(f64::max)
            .map(|share| gauge(share, width))
            .unwrap_or_default()
    };
    let columns = [
        words("flow", 0),
        number("rate", if answer.plan().is_some() { 3 } else { 0 }),
        number(
            if area.width < 70 {
                "delay"
            } else {
                "delay/deadline"
            },
            0,
        ),
        words("", 2),
        words("widths", 0),
    ];
    list(
        screen,
        Pane::Slices,
        inside,
        &columns,
        &cells,
        (
            "link use",
            if area.width < 56 { 0 } else { 9 },
            &|flow, width| {
                if width < 8 {
                    Line::default()
                } else {
                    fullest(flow, width)
                }
            },
        ),
    );
}

pub fn all(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let inside = screen.frame(
        Pane::Flows,
        area,
        "Flows",
        &arrangement::<FlowRow>(&app.flows, app.answer()),
    );
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let units = &answer.network.units;
    let cells = |flow: &FlowRow| {
        let Some(id) = flow.id else {
            return vec![styled(name(&flow.name), FAINT), styled("off", FAINT)];
        };
        let margin = match flow.margin() {
            Some(margin @ 0..) => styled(
                units.show_slots(margin as u64),
                if margin == 0 { WARNING } else { GOOD },
            ),
            Some(margin) => styled(format!("-{}", units.show_slots(margin.unsigned_abs())), BAD),
            None => Line::default(),
        };
        let before = app
            .plans
            .baseline()
            .and_then(|baseline| baseline.flow_named(&flow.name))
            .filter(|before| before.width > 0.0);
        let growth = before
            .map(|before| flow.width - before.width)
            .filter(|growth| growth.abs() > flow.width * 1e-9 && flow.width > 0.0);
        vec![
            name(&flow.name).into(),
            units.show_rate(&answer.network.flows[id].rate).into(),
            units.show_slots(flow.deadline).into(),
            styled(
                flow.delay
                    .map_or(no_delay(answer).into(), |delay| units.show_slots(delay)),
                if is_late(answer, flow) { BAD } else { PLAIN },
            ),
            delay_change(app, flow),
            margin,
            widths(answer, id, MOST_WIDTHS.min(usize::from(area.width) / 6)).into(),
            styled(
                growth
                    .map(|growth| format!("({})", Difference::signed(growth)))
                    .unwrap_or_default(),
                ACCENT,
            ),
        ]
    };
    let columns = [
        words("flow", 0),
        number("rate", 0),
        number("deadline", 0),
        number("delay", 0),
        words("", 2),
        number("margin", 0),
        words("widths", 1),
        words("", 3),
    ];
    list(
        screen,
        Pane::Flows,
        inside,
        &columns,
        &cells,
        ("route", 6, &|flow, _| flow.route.clone().into()),
    );
}

/// The answer, if there are flows to list. Otherwise says why not.
pub fn listed<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a Answer> {
    let answer = screen.answer(area)?;
    match (answer.flows.is_empty(), screen.app.flows.order.is_empty()) {
        (true, _) => screen.remark(
            area,
            &format!(
                "There are no flows yet: {} adds one.",
                key_for(Action::AddFlow)
            ),
        ),
        (_, true) => screen.remark(
            area,
            &format!(
                "No flow matches the filter: {} clears it.",
                key_for(Action::Back)
            ),
        ),
        _ => return Some(answer),
    }
    None
}

/// The chosen flow, if it is on. Otherwise says why there is none.
pub fn chosen<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<(&'a Answer, FlowId)> {
    let (answer, flow) = (listed(screen, area)?, screen.app.flow()?.id);
    if flow.is_none() {
        screen.remark(
            area,
            &format!(
                "This flow is off: {} switches it on.",
                key_for(Action::Switch)
            ),
        );
    }
    Some((answer, flow?))
}

/// The chosen flow and its plan. Otherwise says why there is none.
pub fn planned<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<(&'a Answer, &'a Plan, FlowId)> {
    let (answer, flow) = chosen(screen, area)?;
    Some((answer, screen.plan(answer, area)?, flow))
}

type Cell<'c> = &'c dyn Fn(&FlowRow, usize) -> Line<'static>;

fn list(
    screen: &mut Screen,
    pane: Pane,
    area: Rect,
    columns: &[Column],
    cells: &dyn Fn(&FlowRow) -> Vec<Line<'static>>,
    (heading, least_width, tail): (&str, usize, Cell),
) {
    let (listing, Some(answer)) = (&screen.app.flows, screen.app.answer()) else {
        return;
    };
    let flow = |row: usize| &answer.flows[listing.order[row]];
    let heading = |width| styled(if width >= heading.len() { heading } else { "" }, FAINT);
    let tail = Tail {
        heading: &heading,
        cell: &|row, width| tail(flow(row), width),
        least_width,
    };
    Table {
        pane,
        columns,
        rows: listing.order.len(),
        cursor: Some(listing.cursor),
        cells: &|row| cells(flow(row)),
        tail: Some(tail),
    }
    .draw(screen, area);
}

/// What stands for a delay that is not known.
pub fn no_delay(answer: &Answer) -> &'static str {
    if answer.plan().is_some() {
        "never"
    } else {
        "-"
    }
}

pub fn is_late(answer: &Answer, flow: &FlowRow) -> bool {
    answer.plan().is_some() && flow.id.is_some() && flow.margin().is_none_or(|margin| margin < 0)
}

/// In slots, against the baseline.
fn delay_change(app: &App, flow: &FlowRow) -> Line<'static> {
    let before = app
        .plans
        .baseline()
        .and_then(|baseline| baseline.flow_named(&flow.name)?.delay);
    let change = before
        .zip(flow.delay)
        .map(|(before, now)| now as i64 - before as i64)
        .filter(|&change| change != 0);
    styled(
        change
            .map(|change| format!("({change:+})"))
            .unwrap_or_default(),
        ACCENT,
    )
}

/// As many as fit in `room`.
fn widths(answer: &Answer, flow: FlowId, room: usize) -> String {
    let mut text = String::new();
    for width in answer
        .plan()
        .iter()
        .flat_map(|plan| plan.slices(flow))
        .map(Rational::rounded)
    {
        if !text.is_empty() && text.len() + width.len() > room {
            text.pop();
            return text + "…";
        }
        text = text + &width + " ";
    }
    text.trim_end().into()
}

pub fn journey(screen: &mut Screen, area: Rect) {
    let flow = screen
        .app
        .flow()
        .map(|flow| name(&flow.name))
        .unwrap_or_default();
    let inside = screen.frame(Pane::Journey, area, "The worst packet", &flow);
    let Some((answer, plan, id)) = planned(screen, inside) else {
        return;
    };
    let Some(journey) = plan.worst_journey(&answer.network, id) else {
        return screen.remark(
            inside,
            "A queue of this flow grows for ever, so no packet is the worst.",
        );
    };
    let story = paragraph(
        &story(answer, id, &journey),
        PLAIN,
        usize::from(inside.width).saturating_sub(2),
    );
    let [top, below] = split_rows(inside, story.len());
    story
        .into_iter()
        .enumerate()
        .for_each(|(row, line)| screen.put(row_of(top.inner(Margin::new(1, 0)), row), line));

    let (flow, stages, (longest, _)) = (
        &answer.network.flows[id],
        &journey.stages,
        journey.longest_wait(),
    );
    let cells = |hop: usize| {
        let (link, stage) = (&answer.links[flow.route[hop]], stages[hop]);
        let numbers = [
            stage.sent + 1 - stage.slots,
            stage.sent,
            stage.slots,
            link.gaps.as_ref().map_or(0, |gaps| gaps.greatest),
        ];
        let numbers = numbers.map(|number| number.to_string().into());
        [link.name.clone().into()]
            .into_iter()
            .chain(numbers)
            .chain([plan.slices(id)[hop].rounded().into()])
            .collect()
    };
    let delay: u64 = stages.iter().map(|stage| stage.slots).sum();
    // Far beyond the delay, the deadline would leave no room for the hops.
    let span = flow.deadline.clamp(delay, 2 * delay);
    let wait = |hop: usize, width: usize| {
        let column = |slot: u64| {
            ((slot - journey.arrival) as f64 / span as f64 * width.saturating_sub(1) as f64)
                as usize
        };
        let (start, end) = (
            column(stages[hop].sent + 1 - stages[hop].slots),
            column(stages[hop].sent + 1),
        );
        let bar = Span::styled(
            "━".repeat((end - start).max(1)),
            if hop == longest { WARNING } else { GOOD },
        );
        let rest = width.saturating_sub(start + bar.width() + 1);
        vec![
            " ".repeat(start).into(),
            bar,
            Span::styled(
                format!(
                    "{}{}",
                    " ".repeat(rest),
                    if span == flow.deadline { "│" } else { "" }
                ),
                FAINT,
            ),
        ]
        .into()
    };
    let heading = |width: usize| {
        styled(
            if span == flow.deadline && width > 14 {
                format!("time{:>1$}", "deadline", width - 4)
            } else {
                "time".into()
            },
            FAINT,
        )
    };
    let columns = [
        words("hop", 0),
        number("queued in", 1),
        number("sent in", 0),
        number("slots", 0),
        number("max gap", 3),
        number("slice", 2),
    ];
    let tail = Tail {
        heading: &heading,
        cell: &wait,
        least_width: 10,
    };
    Table {
        pane: Pane::Journey,
        columns: &columns,
        rows: stages.len(),
        cursor: None,
        cells: &cells,
        tail: Some(tail),
    }
    .draw(screen, below);
}

fn story(answer: &Answer, id: FlowId, journey: &Journey) -> String {
    let (network, flow) = (&answer.network, &answer.network.flows[id]);
    let delay = network
        .units
        .slots_in_words(journey.stages.iter().map(|stage| stage.slots).sum());
    let (deadline, longest) = (
        flow.deadline,
        &answer.links[flow.route[journey.longest_wait().0]].name,
    );
    format!(
        "It arrives in slot {} and takes {delay}, against a deadline of {deadline}. It waits \
         longest at {longest}.",
        journey.arrival
    )
}

pub fn as_text(app: &App) -> Vec<String> {
    let (Some(answer), Some(flow)) = (app.answer(), app.flow()) else {
        return Vec::new();
    };
    let Some(id) = flow.id else {
        return vec![format!("{}: switched off", name(&flow.name))];
    };
    let (network, units) = (&answer.network, &answer.network.units);
    let (route, rate) = (
        network.route_names(&network.flows[id].route).join(" > "),
        units.show_rate(&network.flows[id].rate),
    );
    let mut lines = vec![name(&format!(
        "{}: {route}, rate {rate}, deadline {}",
        flow.name,
        units.slots_in_words(flow.deadline)
    ))];
    if let Some(plan) = answer.plan() {
        lines.push(format!(
            "slices: {}",
            plan.slices(id)
                .iter()
                .map(Rational::literal)
                .collect::<Vec<_>>()
                .join(" ")
        ));
        lines.extend(
            plan.worst_journey(network, id)
                .map(|journey| format!("worst packet: {}", story(answer, id, &journey))),
        );
    }
    lines
}
