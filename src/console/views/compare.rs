//! The plans side by side: in sum, and flow by flow.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::flows;
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::table::{Table, number, words};
use super::words::{arrangement, name, styled, verdict_style};
use crate::console::state::{Answer, FlowRow, Pane};
use crate::console::theme::{BAD, FAINT, KEY, PLAIN, STRONG};
use crate::model::Rational;
use crate::model::text::rounded;

const LABELS: [&str; 7] = [
    "verdict",
    "frame",
    "total slices",
    "  lower bound",
    "flows in time",
    "least margin",
    "planned in",
];
const LABEL_WIDTH: usize = 16;

pub fn draw(screen: &mut Screen, area: Rect) {
    let (app, plans) = (screen.app, &screen.app.plans);
    let inside = screen.frame(
        Pane::Compare,
        area,
        "Comparison",
        &arrangement::<FlowRow>(&app.flows, None),
    );
    let sources = plans
        .sources()
        .map(|source| (source.name(), plans.fresh(source).map(AsRef::as_ref)));
    let sides: Vec<(&str, Option<&Answer>)> = sources
        .chain(
            plans
                .pinned
                .as_deref()
                .map(|pinned| ("pinned", Some(pinned))),
        )
        .collect();
    let width =
        (usize::from(inside.width).saturating_sub(LABEL_WIDTH + 1) / sides.len().max(1)).min(24);

    let [top, below] = split_rows(inside, LABELS.len() + 2);
    let [labels, mut rest] = split_columns(top, LABEL_WIDTH + 1);
    LABELS.iter().enumerate().for_each(|(row, label)| {
        screen.put(row_of(labels, row + 1), styled(format!(" {label}"), FAINT))
    });
    for &(title, answer) in &sides {
        let column;
        [column, rest] = split_columns(rest, width);
        let title = if title == plans.shown.name() {
            styled(format!("[{title}]"), KEY)
        } else {
            styled(title, STRONG)
        };
        let waiting = || {
            vec![styled(
                if plans.error.is_some() {
                    "stale"
                } else {
                    "planning…"
                },
                FAINT,
            )]
        };
        for (row, line) in std::iter::once(title)
            .chain(answer.map_or_else(waiting, summary))
            .enumerate()
        {
            screen.put(row_of(column, row), line.right_aligned());
        }
    }

    let Some(shown) = flows::listed(screen, below) else {
        return;
    };
    let cells = |row: usize| {
        let flow = &shown.flows[app.flows.order[row]];
        let side = |&(_, answer): &(&str, Option<&Answer>)| {
            let found = answer
                .filter(|answer| answer.plan().is_some())
                .and_then(|answer| Some((answer, answer.flow_named(&flow.name)?)));
            let text = found.map_or("-".into(), |(answer, flow)| outcome(answer, flow));
            let style = if found.is_some_and(|(answer, flow)| flows::is_late(answer, flow)) {
                BAD
            } else {
                PLAIN
            };
            styled(format!("{text:>0$}", width.saturating_sub(2)), style)
        };
        std::iter::once(format!("{:<LABEL_WIDTH$}", name(&flow.name)).into())
            .chain(sides.iter().map(side))
            .collect()
    };
    let columns: Vec<_> = std::iter::once(words("flow", 0))
        .chain(sides.iter().map(|_| number("delay  width", 0)))
        .collect();
    Table {
        pane: Pane::Compare,
        columns: &columns,
        rows: app.flows.order.len(),
        cursor: Some(app.flows.cursor),
        cells: &cells,
        tail: None,
    }
    .draw(screen, below);
}

/// In the order of [`LABELS`].
fn summary(answer: &Answer) -> Vec<Line<'static>> {
    let figures = answer.plan().map_or(["-"; 5].map(String::from), |plan| {
        let margin = answer.flows.iter().filter_map(FlowRow::margin).min();
        [
            plan.frame().to_string(),
            plan.total_width().rounded(),
            answer
                .outcome
                .width_bound
                .as_ref()
                .map_or("-".into(), Rational::rounded),
            format!("{}/{}", answer.flows_in_time(), answer.network.flows.len()),
            margin.map_or("-".into(), |margin| margin.to_string()),
        ]
    });
    let took = if answer.is_final {
        format!("{} ms", answer.took.as_millis())
    } else {
        "working…".into()
    };
    let verdict = styled(answer.verdict(), verdict_style(&answer.outcome.verdict));
    std::iter::once(verdict)
        .chain(figures.into_iter().chain([took]).map(Line::from))
        .collect()
}

fn outcome(answer: &Answer, flow: &FlowRow) -> String {
    let delay = flow
        .delay
        .map_or(flows::no_delay(answer).into(), |delay| delay.to_string());
    let mark = if flows::is_late(answer, flow) {
        "! "
    } else {
        ""
    };
    if flow.id.is_some() {
        format!("{mark}{delay} {:>6}", rounded(flow.width))
    } else {
        "off".into()
    }
}
