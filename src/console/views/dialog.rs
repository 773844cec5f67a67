//! The help, reports, menus and forms, drawn over the view.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::screen::{Screen, row_of, split_columns, split_rows};
use super::text;
use super::viewport::Target;
use super::words::{hanging, name, paragraph, styled};
use crate::console::keys::TABLE;
use crate::console::state::{Dialog, Field, Form, Menu};
use crate::console::theme::{ACCENT, BAD, FAINT, INVERSE, KEY, PLAIN, STRONG};

const WIDTH: usize = 68;
const LEAST_LABEL_WIDTH: usize = 10;
const HELP_COLUMN: usize = 74;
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
            let width = room.min(HELP_COLUMN + 16);
            let lines = report
                .lines
                .iter()
                .flat_map(|line| paragraph(line, PLAIN, width))
                .collect();
            scrolling(screen, &report.title, width, vec![lines]);
        }
        Dialog::Menu(menu) => choices(screen, menu, room.min(WIDTH + 6)),
        Dialog::Form(form) if form.is_live() => prompt(screen, form),
        Dialog::Form(form) => fields(screen, form, room.min(WIDTH)),
    }
}

/// A box in the middle of the screen, clear of the hint bar. Returns its inside.
fn window(screen: &mut Screen, title: &str, width: usize, height: usize) -> Rect {
    let margin = if screen.buffer.area.height > 8 { 1 } else { 0 };
    let whole = screen.buffer.area.inner(Margin::new(0, margin));
    let width = (width + 4).min(whole.width.into()) as u16;
    let height = (height + 2).min(whole.height.into()) as u16;
    let area = Rect::new(
        (whole.width - width) / 2,
        whole.y + (whole.height - height) / 2,
        width,
        height,
    );
    // A wide character that starts beside the box would run into it.
    if area.x > 0 {
        for y in area.top()..area.bottom() {
            let cell = &mut screen.buffer[(area.x - 1, y)];
            if Span::raw(cell.symbol()).width() > 1 {
                cell.set_char(' ');
            }
        }
    }
    Clear.render(area, screen.buffer);
    Block::bordered()
        .border_type(BorderType::Double)
        .border_style(ACCENT)
        .render(area, screen.buffer);
    screen.put(
        area.inner(Margin::new(1, 0)),
        styled(format!(" {} ", name(title)), KEY),
    );
    area.inner(Margin::new(2, 1))
}

fn help(screen: &mut Screen, room: usize) {
    let width = room.min(HELP_COLUMN);
    let mut lines = Vec::new();
    for (section, bindings) in TABLE {
        lines.push(styled(*section, STRONG));
        for binding in *bindings {
            let keys = Span::styled(format!("{:<HELP_KEYS$}", binding.label()), KEY);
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
    scrolling(screen, "Keys", width, columns);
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
    if rows.len() < count {
        let note = styled(
            format!(" {}-{} of {count} ", rows.start + 1, rows.end),
            Style::reset(),
        );
        let border = Rect {
            y: inside.bottom(),
            height: 1,
            ..inside
        };
        screen.put(border, note.right_aligned());
    }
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
        let is_chosen = index == menu.cursor;
        let mark = if is_chosen { '▸' } else { ' ' };
        let key = Span::styled(format!("{mark} {}  ", option.key), KEY);
        screen.put(area, vec![key, Span::raw(&option.label)]);
        screen.target(Target::Option(index), area);
        if is_chosen {
            screen.buffer.set_style(area, Style::reset().patch(INVERSE));
        }
    }
}

fn fields(screen: &mut Screen, form: &Form, width: usize) {
    let remark = match &form.error {
        Some(error) => paragraph(error, BAD, width),
        None => paragraph(&form.note, FAINT, width),
    };
    let inside = window(screen, &form.title, width, form.fields.len() + remark.len());
    let label_widths = form.fields.iter().map(|each| each.label.len() + ": ".len());
    let label_width = label_widths.fold(LEAST_LABEL_WIDTH, usize::max);
    for (index, each) in form.fields.iter().enumerate() {
        let row = row_of(inside, index);
        field(screen, row, each, label_width, index == form.active);
        screen.target(Target::Option(index), row);
    }
    let [_, below] = split_rows(inside, form.fields.len());
    screen.put_lines(below, remark);
}

fn prompt(screen: &mut Screen, form: &Form) {
    let whole = screen.buffer.area;
    let area = row_of(whole, usize::from(whole.height).saturating_sub(2));
    Clear.render(area, screen.buffer);
    let [_, indented] = split_columns(area, 1);
    let [typed, remark] = split_columns(indented, usize::from(area.width).saturating_sub(12));
    for each in &form.fields {
        field(screen, typed, each, each.label.len() + 2, true);
    }
    screen.put(remark, styled(form.error.clone().unwrap_or_default(), BAD));
}

fn field(screen: &mut Screen, area: Rect, field: &Field, label_width: usize, is_active: bool) {
    let [label, value] = split_columns(area, label_width);
    let style = if is_active { KEY } else { PLAIN };
    screen.put(label, styled(format!("{}:", field.label), style));
    text::one_line(screen, value, &field.editor, is_active);
}
