//! The frame as a grid of links by slots.

use ratatui::layout::Rect;

use super::links;
use super::screen::Screen;
use super::strip::Strip;
use super::table::{Tail, words};
use super::words::arrangement;
use crate::console::panes::Pane;
use crate::console::state::LinkRow;
use crate::model::text::count;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let plan = state.answer().and_then(|answer| answer.plan());
    let playing = plan.map_or(0, |plan| state.player.slot_in(plan.frame()));
    let mut remark = arrangement::<LinkRow>(&state.links, state.answer());
    if let Some(plan) = plan {
        let frame = plan.frame();
        let paused = if state.player.is_playing {
            ""
        } else {
            ", paused"
        };
        let active = count(plan.schedule().slots()[playing].len(), "link");
        remark = format!("slot {playing} of {frame}{paused} · {active} active · {remark}");
    }
    let inside = screen.frame(Pane::Grid, area, "Frame", &remark);
    let Some(answer) = links::listed(screen, inside) else {
        return;
    };
    let Some(plan) = screen.plan(answer, inside) else {
        return;
    };

    let first = screen.viewport.first_slot;
    let strip = |width| Strip::new(plan, playing, width, first);
    let cell = |row, width| strip(width).of(links::row_at(state, answer, row).id);
    let tail = Tail {
        heading: &|width| strip(width).ruler(),
        cell: &cell,
        least_width: usize::from(inside.width) / 2,
    };
    let columns = [words("link", 0)];
    let cells = |link: &LinkRow| vec![links::label(state, link)];
    let width = links::list(screen, Pane::Grid, inside, &columns, &cells, tail);
    screen.viewport.of(Pane::Grid).column = strip(width).first_slot();
}
