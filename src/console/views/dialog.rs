//! The help, reports, menus and forms, drawn over the view.

mod form;
mod glossary;
mod palette;
mod routes;
mod window;

use ratatui::text::{Line, Span};

use self::glossary::Glossary;
use self::window::{extent, mark_chosen, window};
use super::screen::{Screen, row_of, split_columns, split_rows};
use super::viewport::Target;
use super::words::{hanging, paragraph, styled};
use crate::console::keys;
use crate::console::state::{Dialog, Menu, State};
use crate::console::theme::{ACCENT, KEY, PLAIN, STRONG};

const WIDTH: usize = 74;
const WIDE: usize = 90;
const HELP_KEYS: usize = 21;

pub fn draw(screen: &mut Screen) {
    let Some(dialog) = &screen.state.dialog else {
        return;
    };
    screen.cursor = None;
    screen.viewport.targets.clear();
    let room = usize::from(screen.buffer.area.width).saturating_sub(4);
    match dialog {
        Dialog::Help => help(screen, room),
        Dialog::Report(report) => {
            let width = room.min(WIDE);
            let lines = report
                .lines
                .iter()
                .flat_map(|line| paragraph(line, PLAIN, width))
                .collect();
            scrolling(screen, &report.title, width, vec![lines]);
        }
        Dialog::Menu(menu) => choices(screen, menu, room.min(WIDTH)),
        Dialog::Form(form) if form.is_live() => form::prompt(screen, form),
        Dialog::Form(form) => form::draw(screen, form, room.min(WIDTH)),
        Dialog::Palette(palette) => palette::draw(screen, palette, room.min(WIDE)),
        Dialog::Routes(list) => routes::draw(screen, list, room.min(WIDE)),
    }
}

fn help(screen: &mut Screen, room: usize) {
    let width = room.min(WIDTH);
    let mut lines = words_of_pane(screen.state, width);
    for (section, bindings) in keys::sections() {
        lines.push(styled(*section, STRONG));
        for binding in *bindings {
            let keys = Span::styled(format!("{:<HELP_KEYS$}", binding.label() + " "), KEY);
            lines.extend(hanging(keys, binding.help, PLAIN, width));
        }
        lines.push(Line::default());
    }
    lines.pop();
    // With room for two columns, the second starts at a section near the middle.
    let middle = (lines.len() * 2 / 5..lines.len()).find(|&row| lines[row].spans.is_empty());
    let columns = match middle {
        Some(blank) if room >= 2 * width + 2 => {
            let second = lines.split_off(blank + 1);
            lines.pop();
            vec![lines, second]
        }
        _ => vec![lines],
    };
    scrolling(screen, "Help", width, columns);
}

fn words_of_pane(state: &State, width: usize) -> Vec<Line<'static>> {
    let Glossary(subject, terms) = glossary::of(state.focus, state.shows_cells());
    let mut lines = vec![styled("This pane", STRONG)];
    lines.extend(paragraph(subject, PLAIN, width));
    for (term, meaning) in *terms {
        let term = Span::styled(format!("{term:<HELP_KEYS$}"), ACCENT);
        lines.extend(hanging(term, meaning, PLAIN, width));
    }
    lines.push(Line::default());
    lines
}

/// Columns of lines, each `width` wide.
fn scrolling(screen: &mut Screen, title: &str, width: usize, columns: Vec<Vec<Line>>) {
    let count = columns.iter().map(Vec::len).max().unwrap_or(0);
    let inside = window(screen, title, (width + 2) * columns.len() - 2, count);
    let rows = screen
        .viewport
        .dialog
        .window(count, inside.height.into(), None);
    for (index, lines) in columns.into_iter().enumerate() {
        let [_, area] = split_columns(inside, index * (width + 2));
        screen.put_lines(area, lines.into_iter().skip(rows.start));
    }
    extent(screen, inside, &rows, count);
}

fn choices(screen: &mut Screen, menu: &Menu, width: usize) {
    let question = paragraph(&menu.question, PLAIN, width);
    let height = question.len() + 1 + menu.options.len();
    let inside = window(screen, menu.title, width, height);
    let above_options = usize::from(inside.height).saturating_sub(menu.options.len());
    let [top, options] = split_rows(inside, above_options);
    screen.put_lines(top, question);
    for (index, option) in menu.options.iter().enumerate() {
        let area = row_of(options, index);
        let key = Span::styled(format!("  {}  ", option.key), KEY);
        screen.put(area, vec![key, Span::raw(&option.label)]);
        screen.target(Target::Option(index), area);
        if index == menu.cursor {
            mark_chosen(screen, area);
        }
    }
}
