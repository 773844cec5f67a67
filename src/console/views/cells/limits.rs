//! In place of the paper's bounds: what the chosen flow's route allows.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::links::chance;
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::State;
use crate::console::theme::{FAINT, KEY};
use crate::console::views::bounds::section_lines;
use crate::console::views::flows;
use crate::console::views::screen::Screen;
use crate::console::views::table::{Table, number};
use crate::console::views::viewport::Target;
use crate::console::views::words::{paragraph, shortened, styled};
use crate::model::LinkId;

/// The least columns for the name of a hop.
const HOP_WIDTH: usize = 11;

/// The hops that get a column.
const MOST_HOPS: usize = 12;

pub fn draw(screen: &mut Screen, area: Rect) {
    let inside = screen.frame(Pane::Bounds, area, "Bounds", "");
    let width = usize::from(inside.width).saturating_sub(2);
    screen.lines(Pane::Bounds, inside, lines(screen.state, width));
}

pub fn as_text(state: &State) -> Vec<String> {
    lines(state, 1000).iter().map(Line::to_string).collect()
}

fn lines(state: &State, width: usize) -> Vec<Line<'static>> {
    let note = format!(
        "The paper's bounds are about slices, and do not apply to cells. {} finds the headroom.",
        key_for(Action::Headroom)
    );
    let mut lines = paragraph(&note, FAINT, width);
    let found = &state.findings.flow_bounds;
    if state.flow_id().is_some() && !found.is_pending() {
        for section in found.latest().into_iter().flatten() {
            lines.extend(section_lines(section, width, state.look.ascii));
        }
    }
    lines
}

/// The share of the packets that cross each hop, for each number of tries.
pub fn by_tries(screen: &mut Screen, area: Rect) {
    let remark = format!("{}, • as planned", flows::chosen_name(screen.state));
    let inside = screen.frame(Pane::Region, area, "What tries buy", &remark);
    let Some((answer, id)) = flows::chosen(screen, inside) else {
        return;
    };
    let route = &answer.network.flows[id].route;
    let route = &route[..route.len().min(MOST_HOPS)];
    let planned = answer.flows[id]
        .trips
        .as_ref()
        .map_or(&[][..], |trips| &trips.tries);
    let room = usize::from(inside.width).saturating_sub(6) / route.len().max(1);
    let room = room.saturating_sub(2).max(HOP_WIDTH);
    let title = |&link: &LinkId| shortened(&answer.links[link].name, room);
    let titles: Vec<String> = route.iter().map(title).collect();
    let mut columns = vec![number("tries", 0)];
    columns.extend(titles.iter().map(|title| number(title, 1)));
    let cells = |row: usize| {
        let tries = row as u32 + 1;
        let mut cells = vec![Line::from(tries.to_string())];
        for (hop, &link) in route.iter().enumerate() {
            let chance = chance(answer, link, tries);
            if planned.get(hop) == Some(&tries) {
                cells.push(styled(format!("• {chance}"), KEY));
            } else {
                cells.push(chance.into());
            }
        }
        cells
    };
    // The arrows choose the flow here, so the table scrolls by itself to the most tries planned.
    let most_planned = planned.iter().max().map_or(0, |&tries| tries as usize);
    let fitting = usize::from(inside.height).saturating_sub(1);
    screen.viewport.of(Pane::Region).row = most_planned.saturating_sub(fitting);
    let table = Table {
        pane: Pane::Region,
        columns: &columns,
        rows: answer.network.cells.max_tries as usize,
        cursor: None,
        cells: &cells,
        tail: None,
    };
    table.draw(screen, inside);
    // A row is no flow, so a click on it must not choose one.
    let targets = &mut screen.viewport.targets;
    targets.retain(|(target, _)| !matches!(target, Target::Row(Pane::Region, _)));
}
