//! Forms: each field beside what it understood, and below them what may help.

use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::window::{extent, window};
use crate::console::state::{Expects, Field, Form};
use crate::console::theme::{ACCENT, BAD, FAINT, KEY, PLAIN};
use crate::console::views::screen::{Screen, row_of, split_columns, split_rows};
use crate::console::views::text;
use crate::console::views::viewport::Target;
use crate::console::views::words::{name, paragraph, styled};

const LEAST_LABEL_WIDTH: usize = 10;
const VALUE_WIDTH: usize = 22;
/// Kept free below fields that read their text, so that the box stays still as the user types.
const REMARK_ROWS: usize = 3;

pub fn draw(screen: &mut Screen, form: &Form, width: usize) {
    let count = form.fields.len();
    let mut remark = remark(form, width);
    if form.fields.iter().any(has_preview) {
        remark.insert(0, Line::default());
        remark.resize(remark.len().max(REMARK_ROWS), Line::default());
    }
    let inside = window(screen, &form.title, width, count + remark.len());
    let for_fields = usize::from(inside.height).saturating_sub(remark.len());
    let scroll = &mut screen.viewport.dialog;
    let rows = scroll.window(count, for_fields.max(1), Some(form.active));
    let label_widths = form.fields.iter().map(|each| each.label.len() + ": ".len());
    let label_width = label_widths.fold(LEAST_LABEL_WIDTH, usize::max);
    for (row, index) in rows.clone().enumerate() {
        let field = &form.fields[index];
        let mut area = row_of(inside, row);
        screen.target(Target::Option(index), area);
        if has_preview(field) {
            let [typed, rest] = split_columns(area, label_width + VALUE_WIDTH);
            screen.put(split_columns(rest, 1)[1], preview(field));
            area = typed;
        }
        labelled(screen, area, field, label_width, index == form.active);
    }
    screen.put_lines(split_rows(inside, rows.len())[1], remark);
    extent(screen, inside, &rows, count);
}

fn has_preview(field: &Field) -> bool {
    !matches!(field.expects, Expects::Text)
}

fn preview(field: &Field) -> Line<'static> {
    match &field.understood {
        Ok(understood) if field.is_empty() => styled(name(&understood.words), FAINT),
        Ok(understood) => styled(name(&understood.words), ACCENT),
        Err(_) if field.is_empty() => styled("needed", FAINT),
        Err(why) => styled(format!("! {}", name(why)), BAD),
    }
}

/// Why the form was refused, or else the names to choose from, or the field's fault in full.
fn remark(form: &Form, width: usize) -> Vec<Line<'static>> {
    if let Some(error) = &form.error {
        return paragraph(error, BAD, width);
    }
    let field = &form.fields[form.active];
    let mut lines = Vec::new();
    let offers_names = field.is_empty() || field.completion().is_some();
    if offers_names && !field.candidates.is_empty() {
        lines.push(styled(name(&field.candidates.join("  ")), PLAIN));
    } else if let Err(why) = &field.understood
        && !field.is_empty()
    {
        return paragraph(why, BAD, width);
    }
    lines.extend(paragraph(&form.note, FAINT, width));
    lines
}

/// A form that acts as the user types takes only the status line.
pub fn prompt(screen: &mut Screen, form: &Form) {
    let whole = screen.buffer.area;
    let area = row_of(whole, usize::from(whole.height).saturating_sub(2));
    Clear.render(area, screen.buffer);
    let [_, indented] = split_columns(area, 1);
    let [typed, remark] = split_columns(indented, usize::from(area.width).saturating_sub(12));
    for each in &form.fields {
        labelled(screen, typed, each, each.label.len() + 2, true);
    }
    screen.put(remark, styled(form.error.clone().unwrap_or_default(), BAD));
}

pub fn labelled(screen: &mut Screen, area: Rect, field: &Field, indent: usize, is_active: bool) {
    let [label, value] = split_columns(area, indent);
    let style = if is_active { KEY } else { PLAIN };
    screen.put(label, styled(format!("{}:", field.label), style));
    text::one_line(screen, value, field, is_active);
}
