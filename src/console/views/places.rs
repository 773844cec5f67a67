//! Where each view puts its panes.

use ratatui::layout::Constraint::{self, Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use super::{nodes, stages, verdict};
use crate::console::panes::{Pane, Subject, View};
use crate::console::state::State;

/// From this width on, panes that need room go side by side.
const WIDE: u16 = 110;
/// The rows of a table's border and heading.
const TABLE_TRIM: usize = 3;

type Places = Vec<(Pane, Rect)>;

pub fn of_panes(state: &State, body: Rect) -> Places {
    use Pane::*;

    if state.is_zoomed {
        return vec![(state.focus, body)];
    }
    match (state.view, state.panes()) {
        (View::Overview, &[left, right, Verdict]) => under_verdict(state, body, left, right),
        (View::Overview, [_, _, _, _]) => quarters(body),
        (View::Schedule, _) => schedule(state, body),
        (View::Links, _) => with_details(state, body, Links, state.links.order.len(), LinkSlices),
        (View::Flows, _) => with_details(state, body, Flows, state.flows.order.len(), Journey),
        (View::Queues, _) => queues(state, body),
        (View::Delays, _) => delays(body),
        (View::Bounds, _) => bounds(body),
        (View::Map, _) => map(state, body),
        (View::Edit, _) => edit(state, body),
        (View::Failures, _) => failures(state, body),
        _ => vec![(state.focus, body)],
    }
}

fn under_verdict(state: &State, body: Rect, left: Pane, right: Pane) -> Places {
    let height = cells(verdict::height(state, body.width)).min(body.height * 2 / 3);
    let [top, bottom] = rows(body, Length(height));
    let [one, other] = columns(bottom, Percentage(50));
    vec![(Pane::Verdict, top), (left, one), (right, other)]
}

fn quarters(body: Rect) -> Places {
    let [top, bottom] = rows(body, Length(body.height / 2));
    let [matchings, gaps] = columns(top, Percentage(50));
    let [slices, queues] = columns(bottom, Percentage(50));
    vec![
        (Pane::Matchings, matchings),
        (Pane::Gaps, gaps),
        (Pane::Slices, slices),
        (Pane::Queues, queues),
    ]
}

fn schedule(state: &State, body: Rect) -> Places {
    let legend = usize::from(state.shows_cells());
    // The stages of PTSS and the table of nodes need more room than a plan's few figures.
    let (most, left_share) = if state.shows_cells() || stages::shows_ptss(state) {
        (body.height / 2, 55)
    } else {
        (body.height * 3 / 5, 45)
    };
    let height = cells(state.links.order.len() + TABLE_TRIM + legend).min(most);
    let [grid, bottom] = rows(body, Length(height));
    let left_pane = if state.shows_cells() {
        Pane::Radios
    } else {
        Pane::Stages
    };
    let [left, matchings] = columns(bottom, Percentage(left_share));
    vec![
        (Pane::Grid, grid),
        (left_pane, left),
        (Pane::Matchings, matchings),
    ]
}

/// Details take the room that their table leaves, and always show while they have the focus.
fn with_details(
    state: &State,
    body: Rect,
    table: Pane,
    table_rows: usize,
    details: Pane,
) -> Places {
    let spare = body.height.saturating_sub(cells(table_rows + TABLE_TRIM));
    let height = if state.focus == details {
        spare.max(body.height * 3 / 5)
    } else if spare >= 8 {
        spare
    } else if body.height >= 30 {
        body.height / 3
    } else {
        0
    };
    let [top, bottom] = rows(body, Length(body.height - height));
    vec![(table, top), (details, bottom)]
}

fn queues(state: &State, body: Rect) -> Places {
    let hops = match (state.answer(), state.flow_id()) {
        (Some(answer), Some(flow)) => answer.network.flows[flow].route.len(),
        _ => 0,
    };
    let rows_inside = if state.shows_cells() {
        // With a ruler and a legend.
        hops + 2
    } else {
        hops.max(1) * usize::from(body.height / 8).max(1)
    };
    let for_hops = cells(rows_inside + 2).min(body.height / 2);
    let [total, each] = rows(body, Length(body.height - for_hops));
    vec![(Pane::Queues, total), (Pane::Hops, each)]
}

fn delays(body: Rect) -> Places {
    let [sliced, shared] = columns(body, Percentage(50));
    vec![(Pane::SlicedDelays, sliced), (Pane::SharedDelays, shared)]
}

fn bounds(body: Rect) -> Places {
    let [report, region] = if body.width >= WIDE {
        columns(body, Percentage(55))
    } else {
        rows(body, Percentage(50))
    };
    vec![(Pane::Bounds, report), (Pane::Region, region)]
}

/// The timetable takes room from the map only while a node is chosen.
fn map(state: &State, body: Rect) -> Places {
    let wanted = cells(nodes::links_in_use(state).len() + TABLE_TRIM);
    let height = match state.map_subject {
        _ if state.focus == Pane::Timetable => wanted.min(body.height * 2 / 3),
        // It is the same for all nodes, so that the map stands still.
        Subject::Node => (body.height / 3).min(12),
        _ => 0,
    };
    let [top, timetable] = rows(body, Length(body.height - height));
    let side = (body.width / 4).clamp(22, 44);
    let [map, nodes] = columns(top, Length(body.width.saturating_sub(side)));
    vec![
        (Pane::Map, map),
        (Pane::Nodes, nodes),
        (Pane::Timetable, timetable),
    ]
}

fn failures(state: &State, body: Rect) -> Places {
    let share = if state.focus == Pane::Impact { 40 } else { 68 };
    let [ranking, impact] = rows(body, Percentage(share));
    vec![(Pane::Failures, ranking), (Pane::Impact, impact)]
}

fn edit(state: &State, body: Rect) -> Places {
    let [text, verdict, slices] = if body.width >= WIDE {
        let side_width = (body.width / 3).min(64);
        let [text, side] = columns(body, Length(body.width - side_width));
        let wanted = cells(verdict::height(state, side.width)).max(8);
        let [verdict, slices] = rows(side, Length(wanted.min(side.height * 2 / 3)));
        [text, verdict, slices]
    } else {
        let least = cells(verdict::least_height(state, body.width / 2));
        let height = least.clamp(body.height / 3, body.height / 2);
        let [text, below] = rows(body, Length(body.height - height));
        let [verdict, slices] = columns(below, Percentage(50));
        [text, verdict, slices]
    };
    vec![
        (Pane::Text, text),
        (Pane::Verdict, verdict),
        (Pane::Slices, slices),
    ]
}

fn rows(area: Rect, first: Constraint) -> [Rect; 2] {
    Layout::vertical([first, Fill(1)]).areas(area)
}

fn columns(area: Rect, first: Constraint) -> [Rect; 2] {
    Layout::horizontal([first, Fill(1)]).areas(area)
}

fn cells(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX)
}
