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
const HELP_COLUMN: usize = 74;
const HELP_KEYS: usize = 21;

pub fn draw(screen: &mut Screen) {
    let Some(dialog) = &screen.app.dialog else {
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
    let whole = screen
        .buffer
        .area
        .inner(Margin::new(0, u16::from(screen.buffer.area.height > 8)));
    let (width, height) = (
        (width + 4).min(whole.width.into()) as u16,
        (height + 2).min(whole.height.into()) as u16,
    );
    let area = Rect::new(
        (whole.width - width) / 2,
        whole.y + (whole.height - height) / 2,
        width,
        height,
    );
    // A wide character that starts beside the box would run into it.
    for y in (area.top()..area.bottom()).filter(|_| area.x > 0) {
        let cell = &mut screen.buffer[(area.x - 1, y)];
        if Span::raw(cell.symbol()).width() > 1 {
            cell.set_char(' ');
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
            lines.extend(hanging(
                Span::styled(format!("{:<HELP_KEYS$}", binding.label()), KEY),
                binding.help,
                PLAIN,
                width,
            ));
        }
        lines.push(Line::default());
    }
    lines.pop();
    let middle = (lines.len() * 2 / 5..lines.len())
        .find(|&row| lines[row].spans.is_empty())
        .filter(|_| room >= 2 * width + 2);
    let second = middle.map(|middle| lines.split_off(middle).split_off(1));
    scrolling(
        screen,
        "Keys",
        width,
        std::iter::once(lines).chain(second).collect(),
    );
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
        lines
            .into_iter()
            .skip(rows.start)
            .enumerate()
            .for_each(|(row, line)| screen.put(row_of(area, row), line));
    }
    if rows.len() < count {
        let note = styled(
            format!(" {}-{} of {count} ", rows.start + 1, rows.end),
            Style::reset(),
        );
        screen.put(
            Rect {
                y: inside.bottom(),
                height: 1,
                ..inside
            },
            note.right_aligned(),
        );
    }
}

fn choices(screen: &mut Screen, menu: &Menu, width: usize) {
    let question = paragraph(&menu.question, PLAIN, width);
    let inside = window(
        screen,
        menu.title,
        width,
        question.len() + 1 + menu.options.len(),
    );
    let [top, options] = split_rows(
        inside,
        usize::from(inside.height).saturating_sub(menu.options.len()),
    );
    question
        .into_iter()
        .enumerate()
        .for_each(|(row, line)| screen.put(row_of(top, row), line));
    for (index, (key, label, _)) in menu.options.iter().enumerate() {
        let (area, is_chosen) = (row_of(options, index), index == menu.cursor);
        screen.put(
            area,
            vec![
                Span::styled(
                    format!("{} {key}  ", if is_chosen { '▸' } else { ' ' }),
                    KEY,
                ),
                label.into(),
            ],
        );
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
    for (index, each) in form.fields.iter().enumerate() {
        field(
            screen,
            row_of(inside, index),
            each,
            10,
            index == form.active,
        );
        screen.target(Target::Option(index), row_of(inside, index));
    }
    remark
        .into_iter()
        .enumerate()
        .for_each(|(row, line)| screen.put(row_of(inside, form.fields.len() + row), line));
}

fn prompt(screen: &mut Screen, form: &Form) {
    let area = row_of(
        screen.buffer.area,
        usize::from(screen.buffer.area.height).saturating_sub(2),
    );
    Clear.render(area, screen.buffer);
    let [typed, remark] = split_columns(
        split_columns(area, 1)[1],
        usize::from(area.width).saturating_sub(12),
    );
    form.fields
        .iter()
        .for_each(|each| field(screen, typed, each, each.label.len() + 2, true));
    screen.put(remark, styled(form.error.clone().unwrap_or_default(), BAD));
}

fn field(screen: &mut Screen, area: Rect, field: &Field, label_width: usize, is_active: bool) {
    let [label, value] = split_columns(area, label_width);
    screen.put(
        label,
        styled(
            format!("{}:", field.label),
            if is_active { KEY } else { PLAIN },
        ),
    );
    text::one_line(screen, value, &field.editor, is_active);
}
