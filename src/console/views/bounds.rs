//! The paper's bounds, and the feasible region of the chosen flow.

use ratatui::layout::Rect;

use super::screen::Screen;
use crate::console::app::App;
use crate::console::state::Pane;
use crate::model::Place;

pub fn report(screen: &mut Screen, area: Rect) {
    screen.frame(Pane::Bounds, area, "Bounds", "");
}

pub fn region(screen: &mut Screen, area: Rect) {
    screen.frame(Pane::Region, area, "Feasible region", "");
}

pub fn bottleneck(_: &App) -> (Place, Option<String>) {
    Default::default()
}

pub fn as_text(_: &App) -> Vec<String> {
    Vec::new()
}
