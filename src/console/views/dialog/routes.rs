//! A flow's routes to choose from, each above its effect.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::window::{extent, mark_chosen, window};
use crate::console::state::{RouteList, RouteOption};
use crate::console::theme::{BAD, FAINT, GOOD, PLAIN, STRONG};
use crate::console::views::screen::{Screen, row_of, split_rows};
use crate::console::views::viewport::Target;
use crate::console::views::words::{name, paragraph, styled};
use crate::model::Routing;
use crate::model::text::count;

const ROWS_AN_OPTION: usize = 2;

pub fn draw(screen: &mut Screen, list: &RouteList, width: usize) {
    let mut note = vec![Line::default()];
    note.extend(paragraph(&explanation(list), FAINT, width));
    let options = list.options.len();
    let height = ROWS_AN_OPTION * options.max(1) + note.len();
    let inside = window(screen, &format!("Route of {}", list.flow), width, height);
    if options == 0 {
        return screen.put(inside, styled("Looking for routes…", FAINT));
    }
    let room = usize::from(inside.height).saturating_sub(note.len()) / ROWS_AN_OPTION;
    let scroll = &mut screen.viewport.dialog;
    let in_sight = scroll.window(options, room.max(1), Some(list.cursor));
    let has_cut_off = screen.state.plans.census().cut_off > 0;
    let mut rest = inside;
    for index in in_sight.clone() {
        let option = &list.options[index];
        let [area, below] = split_rows(rest, ROWS_AN_OPTION);
        rest = below;
        screen.put_lines(area, [heading(option, width), effect(option, has_cut_off)]);
        screen.target(Target::Option(index), area);
        if index == list.cursor {
            mark_chosen(screen, row_of(area, 0));
        }
    }
    screen.put_lines(rest, note);
    extent(screen, inside, &in_sight, options);
}

fn explanation(list: &RouteList) -> String {
    let free = match list.routing {
        Routing::Planned => "the planner chooses its path, and may move it later",
        Routing::Shortest => {
            "under `routing: shortest` it takes the fewest hops, however slow or busy"
        }
    };
    let is_only_route = list.options.len() == 2;
    let alone = if is_only_route {
        "No other route was found. "
    } else {
        ""
    };
    format!("{alone}Pinning writes the flow's `route`. A free flow has none: {free}.")
}

fn heading(option: &RouteOption, width: usize) -> Line<'static> {
    let lead = match (&option.stops, option.is_in_force) {
        (Some(_), true) => "pinned now",
        (Some(_), false) => "pin",
        (None, true) => "free now",
        (None, false) => "free",
    };
    let mut line = styled(format!("  {lead:<11}"), STRONG);
    let taken = option.effect.as_ref().and_then(|it| it.route.as_ref());
    if let Some(stops) = option.stops.as_ref().or(taken) {
        line.push_span(format!("{:<8}", count(stops.len() - 1, "hop")));
        line.push_span(fitted(stops, width.saturating_sub(line.width())));
    }
    line
}

/// All routes have the same ends, so those go first if the names do not fit.
fn fitted(stops: &[String], width: usize) -> String {
    let whole = name(&stops.join("›"));
    match stops {
        [_, between @ .., _] if whole.width() > width && !between.is_empty() => {
            name(&format!("via {}", between.join("›")))
        }
        _ => whole,
    }
}

/// While flows are cut off, a verdict is only about the rest, and is not green.
fn effect(option: &RouteOption, has_cut_off: bool) -> Line<'static> {
    let Some(effect) = &option.effect else {
        return styled("    planning…", FAINT);
    };
    let (scope, good) = if has_cut_off {
        ("the rest: ", PLAIN)
    } else {
        ("", GOOD)
    };
    let style = if effect.plan.is_some() { good } else { BAD };
    let mut line = styled(format!("    {scope}{}", effect.verdict), style);
    for part in &effect.parts {
        line.push_span(Span::styled(format!(" · {}", name(part)), PLAIN));
    }
    line
}
