//! The palette: the actions that match, each with its key.

use ratatui::text::Span;

use super::form::labelled;
use super::window::{extent, mark_chosen, window};
use crate::console::keys;
use crate::console::state::Palette;
use crate::console::theme::{FAINT, KEY, STRONG};
use crate::console::views::screen::{Screen, row_of, split_rows};
use crate::console::views::viewport::Target;
use crate::console::views::words::styled;

const ROWS: usize = 14;
const NAME_WIDTH: usize = 19;
const KEY_WIDTH: usize = 10;

pub fn draw(screen: &mut Screen, palette: &Palette, width: usize) {
    let inside = window(screen, "Find an action", width, ROWS + 2);
    let query = &palette.query;
    labelled(
        screen,
        row_of(inside, 0),
        query,
        query.label.len() + 2,
        true,
    );
    let [_, list] = split_rows(inside, 2);
    let matches = palette.matches();
    if matches.is_empty() {
        return screen.put(list, styled("No action has these words.", FAINT));
    }
    let scroll = &mut screen.viewport.dialog;
    let rows = scroll.window(matches.len(), list.height.into(), Some(palette.cursor));
    for (row, index) in rows.clone().enumerate() {
        let action = matches[index];
        let area = row_of(list, row);
        let key = keys::first_key(action).unwrap_or_default();
        let line = vec![
            Span::styled(format!("  {:<NAME_WIDTH$}", action.name()), STRONG),
            Span::styled(format!("{key:<KEY_WIDTH$}"), KEY),
            Span::raw(action.summary()),
        ];
        screen.put(area, line);
        screen.target(Target::Action(action), area);
        if index == palette.cursor {
            mark_chosen(screen, area);
        }
    }
    extent(screen, inside, &rows, matches.len());
}
