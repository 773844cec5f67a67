//! Drawing: a function of the [`State`]. All that it leaves behind is the [`Viewport`]. One file
//! a pane or two.

mod bounds;
mod cells;
mod chrome;
mod compare;
mod delays;
mod dialog;
mod failures;
mod flow_columns;
mod flows;
mod glyphs;
mod grid;
mod header;
mod hints;
mod hop_columns;
mod journey;
mod link_flows;
mod links;
mod map;
mod matchings;
mod nodes;
mod places;
mod queue_page;
mod queues;
mod region;
mod screen;
mod stages;
mod strip;
mod summary;
mod table;
mod text;
mod verdict;
mod viewport;
mod words;

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use self::screen::Screen;
pub use self::viewport::{Target, Viewport};
use super::panes::{Pane, Subject};
use super::state::State;

/// Returns where the terminal's cursor belongs, if the user is typing.
pub fn draw(state: &State, viewport: &mut Viewport, buffer: &mut Buffer) -> Option<Position> {
    viewport.forget_places();
    let mut screen = Screen {
        state,
        viewport,
        buffer,
        cursor: None,
    };
    let has_cells = state.shows_cells();
    let body = chrome::above(&mut screen);
    for (pane, area) in places::of_panes(state, body) {
        let has_inside = area.width > 2 && area.height > 2;
        if !has_inside {
            continue;
        }
        let draw = match pane {
            Pane::Verdict => verdict::draw,
            Pane::Matchings if has_cells => cells::slots::draw,
            Pane::Matchings => matchings::draw,
            Pane::Stages => stages::draw,
            Pane::Radios => cells::radios::draw,
            Pane::Gaps => links::in_short,
            Pane::Links => links::in_full,
            Pane::LinkSlices => link_flows::draw,
            Pane::Slices => flows::in_short,
            Pane::Flows => flows::in_full,
            Pane::Journey => journey::draw,
            Pane::Queues if has_cells => cells::packets::draw,
            Pane::Queues => queues::total,
            Pane::Hops if has_cells => cells::tries::draw,
            Pane::Hops => queues::hops,
            Pane::SlicedDelays => delays::sliced,
            Pane::SharedDelays => delays::shared,
            Pane::Grid => grid::draw,
            Pane::Bounds => bounds::draw,
            Pane::Region if has_cells => cells::chances::draw,
            Pane::Region => region::draw,
            Pane::Map => map::draw,
            Pane::Nodes => nodes::all,
            Pane::Timetable => nodes::timetable,
            Pane::Failures => failures::ranking,
            Pane::Impact => failures::impact,
            Pane::Text => text::draw,
            Pane::Compare => compare::draw,
        };
        draw(&mut screen, area);
    }
    chrome::below(&mut screen);
    dialog::draw(&mut screen);
    let cursor = screen.cursor;
    state.look.apply(buffer);
    cursor
}

/// What the focused pane is about, for the clipboard.
pub fn as_text(state: &State) -> String {
    let lines = match state.focus {
        _ if state.subject() == Subject::Node => nodes::as_text(state),
        _ if state.subject() == Subject::Failure => failures::as_text(state),
        Pane::Radios => cells::radios::as_text(state),
        Pane::Matchings if state.shows_cells() => cells::slots::as_text(state),
        Pane::Verdict => verdict::as_text(state),
        Pane::Bounds => bounds::as_text(state),
        Pane::SlicedDelays | Pane::SharedDelays => delays::as_text(state),
        Pane::Matchings | Pane::Stages => stages::as_text(state),
        pane if pane.subject() == Subject::Link => link_flows::as_text(state),
        _ => journey::as_text(state),
    };
    lines.join("\n")
}
