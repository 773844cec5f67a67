//! The panes that differ under cells. Each takes the place of one that is about slices.

mod journey;
mod limits;
mod links;
mod packets;
pub mod radios;
mod slots;
mod tries;

use ratatui::layout::Rect;

use super::screen::Screen;
use crate::console::panes::{Pane, Subject};
use crate::console::state::State;

/// `None` for a pane that serves both services.
pub fn drawer(pane: Pane) -> Option<fn(&mut Screen, Rect)> {
    Some(match pane {
        Pane::Matchings => slots::draw,
        Pane::LinkSlices => links::flows_of_chosen,
        Pane::Journey => journey::draw,
        Pane::Queues => packets::draw,
        Pane::Hops => tries::draw,
        Pane::Bounds => limits::draw,
        Pane::Region => limits::by_tries,
        _ => return None,
    })
}

/// For the clipboard. `None` for a pane that serves both services.
pub fn as_text(state: &State) -> Option<Vec<String>> {
    Some(match state.focus {
        Pane::Verdict | Pane::SlicedDelays | Pane::SharedDelays => return None,
        Pane::Bounds => limits::as_text(state),
        Pane::Matchings => slots::as_text(state),
        Pane::Radios => radios::as_text(state),
        pane if pane.subject() == Subject::Link => links::as_text(state),
        _ => journey::as_text(state),
    })
}
