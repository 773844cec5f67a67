//! The links: their inter-scheduling times, and how the slices share their capacity.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use super::grid::Strip;
use super::screen::{Screen, row_of, split_rows};
use super::table::{Column, Table, Tail, number, words};
use super::words::{arrangement, gauge, name, paragraph, percent, styled};
use crate::console::app::App;
use crate::console::keys::{Action, key_for};
use crate::console::state::{Answer, LinkRow, Pane};
use crate::console::theme::{ACCENT, BAD, FAINT, GOOD, PLAIN};
use crate::model::text::count;
use crate::model::{Gaps, Hop, Rational};

pub fn gaps(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let has_plan = app.answer().is_none_or(|answer| answer.plan().is_some());
    let title = if has_plan {
        "Inter-scheduling times"
    } else {
        "Load on the links"
    };
    let inside = screen.frame(
        Pane::Gaps,
        area,
        title,
        &arrangement::<LinkRow>(&app.links, app.answer()),
    );
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let cells = |link: &LinkRow| {
        let [least, _, greatest] = gap_cells(link);
        vec![label(app, link), least, greatest, allowed(link)]
    };
    let columns = [
        words("link", 0),
        number("min", 0),
        number("max", 0),
        number("allowed", 0),
    ];
    let strip = |width| {
        answer
            .plan()
            .map(|plan| Strip::following(plan, app.player.slot_in(plan.frame()), width))
    };
    let heading = |width| {
        styled(
            if width < 5 {
                ""
            } else if has_plan {
                "frame"
            } else {
                "load"
            },
            FAINT,
        )
    };
    let cell = |row: usize, width: usize| {
        let link = row_at(app, answer, row);
        strip(width).map_or_else(|| gauge(link.fullness, width), |strip| strip.of(link.id))
    };
    list(
        screen,
        Pane::Gaps,
        inside,
        &columns,
        &cells,
        Tail {
            heading: &heading,
            cell: &cell,
            least_width: 5,
        },
    );
}

pub fn all(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let inside = screen.frame(
        Pane::Links,
        area,
        "Links",
        &arrangement::<LinkRow>(&app.links, app.answer()),
    );
    let Some(answer) = listed(screen, inside) else {
        return;
    };
    let (network, units) = (&answer.network, &answer.network.units);
    let cells = |link: &LinkRow| {
        let [least, mean, greatest] = gap_cells(link);
        let plan = answer.plan().filter(|_| link.gaps.is_some());
        vec![
            label(app, link),
            units.show_rate(&network.links[link.id].capacity).into(),
            least,
            mean,
            greatest,
            allowed(link),
            link.gaps.as_ref().map_or("", regularity).into(),
            plan.map(|_| percent(link.share)).unwrap_or_default().into(),
            plan.map(|plan| units.show_rate(&plan.best_effort(network, link.id)))
                .unwrap_or_default()
                .into(),
        ]
    };
    let columns = [
        words("link", 0),
        number("capacity", 4),
        number("min", 0),
        number("mean", 1),
        number("max", 0),
        number("allowed", 5),
        words("regular", 2),
        number("slots", 1),
        number("best effort", 3),
    ];
    let heading = |_| {
        styled(
            if answer.plan().is_some() {
                "slices"
            } else {
                "load"
            },
            FAINT,
        )
    };
    let cell = |row: usize, width: usize| stacked(app, answer, row_at(app, answer, row), width);
    list(
        screen,
        Pane::Links,
        inside,
        &columns,
        &cells,
        Tail {
            heading: &heading,
            cell: &cell,
            least_width: 11,
        },
    );
}

/// The flows on the chosen link.
pub fn slices(screen: &mut Screen, area: Rect) {
    let app = screen.app;
    let inside = screen.frame(
        Pane::LinkSlices,
        area,
        "Slices",
        app.link().map_or("", |link| &link.name),
    );
    let (Some(answer), Some(link)) = (listed(screen, inside), app.link()) else {
        return;
    };
    let story = paragraph(
        &story(answer, link),
        PLAIN,
        usize::from(inside.width).saturating_sub(2),
    );
    let [top, below] = split_rows(inside, story.len());
    story
        .into_iter()
        .enumerate()
        .for_each(|(row, line)| screen.put(row_of(top.inner(Margin::new(1, 0)), row), line));

    let (network, units) = (&answer.network, &answer.network.units);
    let cells = |row: usize| {
        let (hop, flow) = (link.hops[row], &network.flows[link.hops[row].flow]);
        let place = format!("{} of {}", hop.index + 1, flow.route.len());
        let width = answer
            .plan()
            .map(|_| taken(answer, hop).rounded())
            .unwrap_or_default();
        [
            name(&flow.name),
            place,
            units.show_rate(&flow.rate),
            units.show_slots(flow.deadline),
            width,
        ]
        .map(Line::from)
        .into()
    };
    let share = |row: usize, width| {
        gauge(
            (taken(answer, link.hops[row]) / &network.links[link.id].capacity).to_f64(),
            width,
        )
    };
    let columns = [
        words("flow", 0),
        number("hop", 2),
        number("rate", 0),
        number("deadline", 1),
        number("slice", 0),
    ];
    let tail = Tail {
        heading: &|_| styled("of the capacity", FAINT),
        cell: &share,
        least_width: 15,
    };
    Table {
        pane: Pane::LinkSlices,
        columns: &columns,
        rows: link.hops.len(),
        cursor: None,
        cells: &cells,
        tail: Some(tail),
    }
    .draw(screen, below);
}

/// The answer, if there are links to list. Otherwise says why not.
pub fn listed<'a>(screen: &mut Screen<'a>, area: Rect) -> Option<&'a Answer> {
    let answer = screen.answer(area)?;
    match (answer.links.is_empty(), screen.app.links.order.is_empty()) {
        (true, _) => screen.remark(area, "The file has no links."),
        (_, true) => screen.remark(
            area,
            &format!(
                "No link matches the filter: {} clears it.",
                key_for(Action::Back)
            ),
        ),
        _ => return Some(answer),
    }
    None
}

pub fn row_at<'a>(app: &App, answer: &'a Answer, row: usize) -> &'a LinkRow {
    &answer.links[app.links.order[row]]
}

/// Returns the tail's width.
pub fn list(
    screen: &mut Screen,
    pane: Pane,
    area: Rect,
    columns: &[Column],
    cells: &dyn Fn(&LinkRow) -> Vec<Line<'static>>,
    tail: Tail,
) -> usize {
    let (app, Some(answer)) = (screen.app, screen.app.answer()) else {
        return 0;
    };
    let cells = |row| cells(row_at(app, answer, row));
    Table {
        pane,
        columns,
        rows: app.links.order.len(),
        cursor: Some(app.links.cursor),
        cells: &cells,
        tail: Some(tail),
    }
    .draw(screen, area)
}

/// The name, with a dot if the chosen flow takes the link.
pub fn label(app: &App, link: &LinkRow) -> Line<'static> {
    let chosen = app.flow().and_then(|flow| flow.id);
    match link.hops.iter().any(|hop| Some(hop.flow) == chosen) {
        true => styled(format!("•{}", link.name), ACCENT),
        false if !link.enabled => styled(format!(" {} off", link.name), FAINT),
        false => styled(
            format!(" {}", link.name),
            if link.hops.is_empty() { FAINT } else { PLAIN },
        ),
    }
}

/// Least, mean and greatest.
fn gap_cells(link: &LinkRow) -> [Line<'static>; 3] {
    let Some(gaps) = &link.gaps else {
        return Default::default();
    };
    let greatest = match link
        .allowed_gap
        .is_some_and(|allowed| gaps.greatest > allowed)
    {
        true => styled(format!("! {}", gaps.greatest), BAD),
        false => gaps.greatest.to_string().into(),
    };
    [
        gaps.least.to_string().into(),
        format!("{:.1}", gaps.mean.to_f64()).into(),
        greatest,
    ]
}

fn allowed(link: &LinkRow) -> Line<'static> {
    link.allowed_gap
        .map(|gap| gap.to_string())
        .unwrap_or_default()
        .into()
}

fn regularity(gaps: &Gaps) -> &'static str {
    match gaps.greatest - gaps.least {
        0 => "yes",
        1 => "almost",
        _ => "no",
    }
}

/// The flow's slice, or without a plan its rate.
fn taken(answer: &Answer, hop: Hop) -> &Rational {
    answer
        .plan()
        .and_then(|plan| plan.slices(hop.flow).get(hop.index))
        .unwrap_or(&answer.network.flows[hop.flow].rate)
}

/// The slices side by side in a bar that stands for the capacity, high and low in turn.
fn stacked(app: &App, answer: &Answer, link: &LinkRow, width: usize) -> Line<'static> {
    let (length, capacity) = (
        width.saturating_sub(6).min(60),
        answer.network.links[link.id].capacity.to_f64(),
    );
    let (chosen, is_over) = (
        app.flow().and_then(|flow| flow.id),
        link.fullness > 1.0 + 1e-9,
    );
    let (mut spans, mut sum, mut drawn) = (Vec::new(), 0.0, 0);
    for &hop in &link.hops {
        sum += taken(answer, hop).to_f64();
        let end = ((sum / capacity * length as f64 - 1e-9).ceil() as usize).min(length);
        if end > drawn {
            let style = if is_over {
                BAD
            } else if Some(hop.flow) == chosen {
                ACCENT
            } else {
                GOOD
            };
            spans.push(Span::styled(
                ["▆", "▄"][spans.len() % 2].repeat(end - drawn),
                style,
            ));
            drawn = end;
        }
    }
    if link.enabled {
        spans.push(Span::styled("·".repeat(length - drawn), FAINT));
        spans.push(Span::styled(
            format!("{:>5}", percent(link.fullness)),
            if is_over { BAD } else { PLAIN },
        ));
    }
    spans.into()
}

fn story(answer: &Answer, link: &LinkRow) -> String {
    let (network, units) = (&answer.network, &answer.network.units);
    let capacity = &network.links[link.id].capacity;
    let in_bits = units
        .bit_rate(capacity)
        .map(|rate| format!(" ({rate})"))
        .unwrap_or_default();
    let first = format!(
        "It carries {} and sends up to {} packets a slot{in_bits}.",
        count(link.hops.len(), "flow"),
        capacity.rounded()
    );
    match answer.plan().filter(|_| link.gaps.is_some()) {
        _ if !link.enabled => format!("It is off: {} switches it on.", key_for(Action::Switch)),
        None => first,
        Some(plan) => format!(
            "{first} It is active in {} of {}. Slices take {}, which leaves {} on average for \
             best effort.",
            plan.activations().of(link.id).len(),
            count(plan.frame(), "slot"),
            plan.reserved(link.id).rounded(),
            units.show_rate(&plan.best_effort(network, link.id)),
        ),
    }
}

pub fn as_text(app: &App) -> Vec<String> {
    let (Some(answer), Some(link)) = (app.answer(), app.link()) else {
        return Vec::new();
    };
    let slots = answer
        .plan()
        .map(|plan| format!("slots: {:?}", plan.activations().of(link.id)));
    let flows = link.hops.iter().map(|&hop| {
        format!(
            "{}: {}",
            name(&answer.flows[hop.flow].name),
            taken(answer, hop).literal()
        )
    });
    let heading = format!(
        "{}: {}",
        name(&answer.network.link_name(link.id)),
        story(answer, link)
    );
    std::iter::once(heading)
        .chain(slots)
        .chain(flows.filter(|_| answer.plan().is_some()))
        .collect()
}
