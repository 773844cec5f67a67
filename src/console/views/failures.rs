//! The ranking of single failures, and what the chosen one does.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::Screen;
use super::table::{Placed, Table, Tail, names, number, words};
use super::words::{arrangement, hanging, name, paragraph, percent, styled};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{FailureRow, Ranking, State};
use crate::console::theme::{BAD, FAINT, PLAIN, STRONG, WARNING};
use crate::model::text::{count, list};
use crate::planner::failures::{Impact, RestVerdict};
use crate::report::failures::{FailureColumn, TITLE};

/// Flows named in a row of the table, and in the details.
const NAMED_IN_A_ROW: usize = 8;
const NAMED_IN_DETAILS: usize = 40;

const COLUMNS: [Placed<FailureColumn>; 6] = [
    (FailureColumn::Name, names, 0),
    (FailureColumn::CutOff, number, 0),
    (FailureColumn::Rerouted, number, 2),
    (FailureColumn::Rest, words, 0),
    (FailureColumn::Dropped, number, 1),
    (FailureColumn::SlotsChanged, number, 3),
];

pub fn ranking(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let ranking = state.findings.ranking.latest();
    let mut remark = arrangement::<FailureRow>(&state.failures, None);
    if let Some((activity, done)) = ranking.and_then(|ranking| ranking.progress.as_ref()) {
        remark = format!("{activity}… {} · {remark}", percent(*done));
    }
    let inside = screen.frame(Pane::Failures, area, TITLE, &remark);
    if screen.answer(inside).is_none() {
        return;
    }
    let Some(ranking) = ranking.filter(|_| !state.failures.order.is_empty()) else {
        return screen.remark(inside, &why_none(ranking));
    };
    let row_at = |row: usize| &ranking.rows[state.failures.order[row]];
    let text =
        |column: FailureColumn, at| column.text(&row_at(at).impact, ranking.flows, NAMED_IN_A_ROW);
    let cell = |column, at| match column {
        FailureColumn::Name => label(state, row_at(at)),
        FailureColumn::CutOff => styled(text(column, at), BAD),
        FailureColumn::Rest => styled(text(column, at), rest_style(&row_at(at).impact)),
        FailureColumn::Dropped => styled(text(column, at), WARNING),
        _ => text(column, at).into(),
    };
    let lost = FailureColumn::FlowsLost;
    let fits = |width| width >= lost.heading().len();
    let tail = Tail {
        heading: &|width| styled(if fits(width) { lost.heading() } else { "" }, FAINT),
        cell: &|at, width| {
            if fits(width) {
                name(&text(lost, at)).into()
            } else {
                Line::default()
            }
        },
        least_width: 0,
    };
    let table = Table {
        pane: Pane::Failures,
        columns: &COLUMNS,
        heading: &|column| column.heading(),
        rows: state.failures.order.len(),
        cell: &cell,
        tail: Some(tail),
    };
    table.draw(screen, inside);
}

fn why_none(ranking: Option<&Ranking>) -> String {
    match ranking {
        Some(ranking) if !ranking.rows.is_empty() => {
            let key = key_for(Action::Back);
            format!("No failure matches the filter: {key} clears it.")
        }
        Some(ranking) if ranking.is_complete() => "The file has no links.".into(),
        _ => "Trying the loss of each node and link…".into(),
    }
}

fn label(state: &State, row: &FailureRow) -> Line<'static> {
    if state.failed.has(&row.impact.failure) {
        styled(format!("×{}", row.name), BAD.patch(STRONG))
    } else if row.impact.is_harmless() {
        styled(format!(" {}", row.name), FAINT)
    } else {
        styled(format!(" {}", row.name), PLAIN)
    }
}

fn rest_style(impact: &Impact) -> ratatui::style::Style {
    match impact.verdict() {
        Some(RestVerdict::Impossible) => BAD,
        Some(RestVerdict::NotFound) => WARNING,
        _ => PLAIN,
    }
}

pub fn impact(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let title = match state.failure() {
        Some(row) => format!("Losing {}", row.name),
        None => "Details".into(),
    };
    let inside = screen.frame(Pane::Impact, area, &title, "with nothing else down");
    let lines = details(state, usize::from(inside.width).saturating_sub(2));
    screen.lines(Pane::Impact, inside, lines);
}

pub fn as_text(state: &State) -> Vec<String> {
    let mut lines = Vec::from_iter(state.failure().map(|row| row.name.clone()));
    lines.extend(details(state, usize::MAX).iter().map(Line::to_string));
    lines
}

fn details(state: &State, width: usize) -> Vec<Line<'static>> {
    let Some((row, ranking)) = state.failure().zip(state.findings.ranking.latest()) else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for (label, text) in facts(&row.impact) {
        let label = Span::styled(format!("{label:<10}"), FAINT);
        lines.extend(hanging(label, &text, PLAIN, width));
    }
    for line in &ranking.summary {
        lines.extend(paragraph(&format!("{line}."), FAINT, width));
    }
    lines
}

fn facts(impact: &Impact) -> Vec<(&'static str, String)> {
    if impact.is_harmless() {
        return vec![("no effect", "The plan in use goes on as it is.".into())];
    }
    let mut facts = Vec::new();
    for (fate, flows) in [
        ("cut off", impact.cut_off()),
        ("to drop", impact.dropped()),
        ("rerouted", impact.rerouted()),
    ] {
        if !flows.is_empty() {
            let names = list(flows, NAMED_IN_DETAILS);
            facts.push((fate, format!("{}: {names}", count(flows.len(), "flow"))));
        }
    }
    let proof = impact
        .judgement
        .as_ref()
        .and_then(|rest| rest.proof.as_ref());
    if let Some(proof) = proof {
        facts.push(("the rest", format!("impossible: {}", proof.message)));
    } else if impact.verdict() == Some(RestVerdict::NotFound) {
        let key = key_for(Action::Open);
        let text = format!("A short search found no plan for all. {key} searches longer.");
        facts.push(("the rest", text));
    }
    facts
}
