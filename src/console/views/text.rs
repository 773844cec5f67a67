//! The text, with line numbers and its errors marked in place.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::glyphs::{shown, width_of};
use super::screen::{Screen, row_of, split_columns};
use super::viewport::Target;
use super::words::{name, styled};
use crate::config::{Diagnostic, Point};
use crate::console::keys::{Action, key_for};
use crate::console::panes::Pane;
use crate::console::state::{Editor, Field, State};
use crate::console::theme::{ACCENT, BAD, FAINT, INVERSE, PLAIN, STRONG, UNDERLINED, WARNING};
use crate::model::text::printable;

/// Columns kept in sight beside the cursor.
const MARGIN: usize = 4;

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    let editor = &state.editor;
    let cursor = editor.cursor();
    let line_count = editor.lines().len();
    let remark = if editor.completion.is_some() {
        "typing · Tab completes the name".into()
    } else if state.is_typing() {
        "typing".into()
    } else {
        format!("press {} to type", key_for(Action::Type))
    };
    let inside = screen.frame(Pane::Text, area, &name(&state.document.name()), &remark);
    let place = format!(
        "line {} of {line_count}, column {}",
        cursor.line + 1,
        cursor.column + 1
    );
    screen.footnote(Pane::Text, &place);

    let digits = line_count.to_string().len();
    let [gutter, body] = split_columns(inside, digits + 2);
    screen.target(Target::Text, body);
    let x = cursor_x(editor);
    let width = usize::from(body.width);
    let scroll = screen.viewport.of(Pane::Text);
    let window = scroll.window(line_count, body.height.into(), Some(cursor.line));
    let first_column = first_in_sight(scroll.column, x, width);
    scroll.column = first_column;

    for (row, index) in window.clone().enumerate() {
        let errors = errors_on(state, index);
        let (mark, style) = if !errors.is_empty() {
            ('!', BAD.patch(STRONG))
        } else if index == cursor.line {
            (' ', STRONG)
        } else {
            (' ', FAINT)
        };
        let number = styled(format!("{mark}{:>digits$}", index + 1), style);
        screen.put(row_of(gutter, row), number);
        let line = with_errors(editor, index, &errors, first_column, width);
        screen.put(row_of(body, row), line);
        if let Some(rest) = editor.completion.as_ref().filter(|_| index == cursor.line) {
            let [_, from_cursor] = split_columns(row_of(body, row), x.saturating_sub(first_column));
            let mut line = styled(name(rest), FAINT);
            line.extend(painted(editor, index, &[], x..x + width, true));
            Clear.render(from_cursor, screen.buffer);
            screen.put(from_cursor, line);
        }
    }
    let at = Position::new(
        body.x + x.saturating_sub(first_column) as u16,
        body.y + cursor.line.saturating_sub(window.start) as u16,
    );
    if !body.contains(at) {
        return;
    }
    if state.is_typing() {
        screen.cursor = Some(at);
    } else if state.focus == Pane::Text {
        screen.buffer[at].set_style(INVERSE);
    }
}

/// The first column to show: as near to the `last` as keeps the cursor at `x` in sight.
fn first_in_sight(last: usize, x: usize, width: usize) -> usize {
    let margin = MARGIN.min(width / 2);
    if x + margin < width {
        return 0;
    }
    let most = x.saturating_sub(margin);
    let least = (x + margin + 1).saturating_sub(width);
    last.min(most).max(least)
}

/// An error past the end of the text counts for the last line.
fn errors_on(state: &State, line: usize) -> Vec<&Diagnostic> {
    let last_line = state.editor.lines().len() - 1;
    let all = state
        .plans
        .error
        .iter()
        .flat_map(|error| &error.diagnostics);
    all.filter(|error| error.span.start.line.min(last_line) == line)
        .collect()
}

/// A line with its errors underlined, and the first one's message after it if there is room.
fn with_errors(
    editor: &Editor,
    index: usize,
    errors: &[&Diagnostic],
    first_column: usize,
    width: usize,
) -> Line<'static> {
    let marked: Vec<_> = errors
        .iter()
        .map(|error| columns_on(index, error.span.start..error.span.end))
        .collect();
    let in_sight = first_column..first_column + width + 1;
    let mut line = painted(editor, index, &marked, in_sight, true);
    if let Some(error) = errors.first()
        && line.width() + 12 < width
    {
        let message = format!("  ← {}", printable(&error.message));
        line.push_span(Span::styled(message, BAD));
    }
    line
}

/// A form's field, and faintly what goes with its text.
pub fn one_line(screen: &mut Screen, area: Rect, field: &Field, is_active: bool) {
    let editor = &field.editor;
    let sequel = Span::styled(name(&field.sequel()), FAINT);
    if !is_active {
        return screen.put(area, vec![name(&editor.text()).into(), sequel]);
    }
    let x = cursor_x(editor);
    let width = usize::from(area.width);
    let first = (x + 1).saturating_sub(width);
    let mut line = painted(editor, 0, &[], first..first + width, false);
    line.push_span(sequel);
    screen.put(area, line);
    if !area.is_empty() {
        screen.cursor = Some(Position::new(area.x + (x - first) as u16, area.y));
    }
}

fn cursor_x(editor: &Editor) -> usize {
    let Point { line, column } = editor.cursor();
    editor.lines()[line]
        .chars()
        .take(column)
        .map(width_of)
        .sum()
}

/// The characters of a line that lie within a range of the text. At least one, on the line where it
/// starts.
fn columns_on(line: usize, Range { start, end }: Range<Point>) -> Range<usize> {
    let first = if start.line == line { start.column } else { 0 };
    if line < start.line || line > end.line {
        0..0
    } else if line < end.line {
        first..usize::MAX
    } else if start == end {
        first..first + 1
    } else {
        first..end.column.max(first)
    }
}

/// The part of a line that lies in these columns of the screen.
fn painted(
    editor: &Editor,
    index: usize,
    errors: &[Range<usize>],
    in_sight: Range<usize>,
    is_yaml: bool,
) -> Line<'static> {
    let text = &editor.lines()[index];
    let matches = editor.matches(text);
    let selected = editor
        .selection()
        .map_or(0..0, |selection| columns_on(index, selection));
    let mut syntax = Syntax::default();
    let mut spans: Vec<Span> = Vec::new();
    let mut x = 0;
    for (column, (at, character)) in text.char_indices().enumerate() {
        let mut style = if is_yaml {
            syntax.style_at(text, at, character)
        } else {
            PLAIN
        };
        let start = x;
        x += width_of(character);
        if x > in_sight.end {
            break;
        }
        if x <= in_sight.start && start < in_sight.start {
            continue;
        }
        if errors.iter().any(|error| error.contains(&column)) {
            style = BAD.patch(UNDERLINED).patch(STRONG);
        }
        if selected.contains(&column) {
            style = INVERSE;
        } else if matches.iter().any(|found| found.contains(&at)) {
            style = WARNING.patch(INVERSE);
        }
        // Half of a wide character is a blank.
        let character = if start < in_sight.start {
            ' '
        } else {
            shown(character)
        };
        match spans.last_mut().filter(|span| span.style == style) {
            Some(span) => span.content.to_mut().push(character),
            None => spans.push(Span::styled(character.to_string(), style)),
        }
    }
    spans.into()
}

/// Enough of YAML to tell keys and comments from values, within one line.
#[derive(Default)]
struct Syntax {
    quote: Option<char>,
    style: Style,
    /// The byte up to which `style` holds.
    until: usize,
}

impl Syntax {
    fn style_at(&mut self, line: &str, at: usize, character: char) -> Style {
        if at < self.until {
            return self.style;
        }
        let rest = &line[at..];
        let follows_space = at == 0 || line[..at].ends_with([' ', '[', '{', ',']);
        let word = rest
            .find(|c: char| !(c.is_alphanumeric() || "-_.<".contains(c)))
            .unwrap_or(rest.len());
        let is_key = word > 0 && (&rest[word..] == ":" || rest[word..].starts_with(": "));
        self.style = PLAIN;
        self.until = at;
        if let Some(quote) = self.quote {
            if character == quote {
                self.quote = None;
            }
        } else if follows_space && matches!(character, '"' | '\'') {
            self.quote = Some(character);
        } else if follows_space && character == '#' {
            self.style = FAINT;
            self.until = line.len();
        } else {
            self.style = if is_key { ACCENT } else { PLAIN };
            self.until = at + word;
        }
        self.style
    }
}
