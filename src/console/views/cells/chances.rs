//! The share of the chosen flow's packets that cross each hop, for each number of tries.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::panes::Pane;
use crate::console::theme::KEY;
use crate::console::views::flows;
use crate::console::views::hop_columns::chance;
use crate::console::views::screen::Screen;
use crate::console::views::table::{Placed, Table, number};
use crate::console::views::viewport::Target;
use crate::console::views::words::{shortened, styled};
use crate::model::LinkId;

/// The least columns for the name of a hop.
const HOP_WIDTH: usize = 11;

/// The hops that get a column.
const MOST_HOPS: usize = 12;

pub fn draw(screen: &mut Screen, area: Rect) {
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
    // A column for each hop, after one for the number of tries.
    let mut columns: Vec<Placed<Option<usize>>> = vec![(None, number, 0)];
    for hop in 0..route.len() {
        columns.push((Some(hop), number, 1));
    }
    let cell = |hop: Option<usize>, row: usize| {
        let tries = row as u32 + 1;
        let Some(hop) = hop else {
            return Line::from(tries.to_string());
        };
        let chance = chance(answer, route[hop], tries);
        if planned.get(hop) == Some(&tries) {
            return styled(format!("• {chance}"), KEY);
        }
        chance.into()
    };
    // The arrows choose the flow here, so the table scrolls by itself to the most tries planned.
    let most_planned = planned.iter().max().map_or(0, |&tries| tries as usize);
    let fitting = usize::from(inside.height).saturating_sub(1);
    screen.viewport.of(Pane::Region).row = most_planned.saturating_sub(fitting);
    let table = Table {
        pane: Pane::Region,
        columns: &columns,
        rows: answer.network.cells.max_tries as usize,
        heading: &|hop| hop.map_or("tries", |hop| &titles[hop]),
        cell: &cell,
        tail: None,
    };
    table.draw(screen, inside);
    // A row is no flow, so a click on it must not choose one.
    let targets = &mut screen.viewport.targets;
    targets.retain(|(target, _)| !matches!(target, Target::Row(Pane::Region, _)));
}
