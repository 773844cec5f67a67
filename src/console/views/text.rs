//! The text, with line numbers and its errors marked in place.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthChar;

use super::screen::{Screen, row_of, split_columns};
use super::viewport::Target;
use super::words::{name, styled};
use crate::config::{Diagnostic, Point};
use crate::console::app::Mode;
use crate::console::keys::{Action, key_for};
use crate::console::state::{Editor, Pane};
use crate::console::theme::{ACCENT, BAD, FAINT, INVERSE, PLAIN, STRONG, UNDERLINED, WARNING};
use crate::model::text::printable;

/// Columns kept in sight beside the cursor.
const MARGIN: usize = 4;

pub fn draw(screen: &mut Screen, area: Rect) {
    let (app, is_typing) = (screen.app, screen.app.mode != Mode::Browsing);
    let (editor, cursor) = (&app.editor, app.editor.cursor());
    let state = if is_typing {
        "typing".into()
    } else {
        format!("press {} to type", key_for(Action::Type))
    };
    let inside = screen.frame(Pane::Text, area, &name(&app.document.name()), &state);
    screen.footnote(
        Pane::Text,
        &format!(
            "line {} of {}, column {}",
            cursor.line + 1,
            editor.lines().len(),
            cursor.column + 1
        ),
    );

    let digits = editor.lines().len().to_string().len();
    let [gutter, body] = split_columns(inside, digits + 2);
    screen.target(Target::Text, body);
    let scroll = screen.viewport.of(Pane::Text);
    let window = scroll.window(editor.lines().len(), body.height.into(), Some(cursor.line));
    let (x, width) = (cursor_x(editor), usize::from(body.width));
    let margin = MARGIN.min(width / 2);
    scroll.column = if x + margin < width {
        0
    } else {
        scroll
            .column
            .min(x.saturating_sub(margin))
            .max((x + margin + 1).saturating_sub(width))
    };
    let first_column = scroll.column;

    let errors = app
        .plans
        .error
        .as_ref()
        .map_or(&[][..], |error| &error.diagnostics);
    for (row, index) in window.clone().enumerate() {
        let errors: Vec<&Diagnostic> = errors
            .iter()
            .filter(|error| error.span.start.line.min(editor.lines().len() - 1) == index)
            .collect();
        let (mark, style) = if !errors.is_empty() {
            ('!', BAD.patch(STRONG))
        } else if index == cursor.line {
            (' ', STRONG)
        } else {
            (' ', FAINT)
        };
        screen.put(
            row_of(gutter, row),
            styled(format!("{mark}{:>digits$}", index + 1), style),
        );
        let marked: Vec<_> = errors
            .iter()
            .map(|error| columns_on(index, error.span.start..error.span.end))
            .collect();
        let mut line = painted(
            editor,
            index,
            &marked,
            first_column..first_column + width + 1,
            true,
        );
        if let Some(error) = errors.first().filter(|_| line.width() + 12 < width) {
            line.push_span(Span::styled(
                format!("  ← {}", printable(&error.message)),
                BAD,
            ));
        }
        screen.put(row_of(body, row), line);
    }
    let at = Position::new(
        body.x + x.saturating_sub(first_column) as u16,
        body.y + cursor.line.saturating_sub(window.start) as u16,
    );
    match body.contains(at) {
        true if is_typing => screen.cursor = Some(at),
        true if app.focus == Pane::Text => _ = screen.buffer[at].set_style(INVERSE),
        _ => {}
    }
}

/// A form's field.
pub fn one_line(screen: &mut Screen, area: Rect, editor: &Editor, is_active: bool) {
    if !is_active {
        return screen.put(area, name(&editor.text()));
    }
    let (x, width) = (cursor_x(editor), usize::from(area.width));
    let first = (x + 1).saturating_sub(width);
    screen.put(area, painted(editor, 0, &[], first..first + width, false));
    screen.cursor = (!area.is_empty()).then(|| Position::new(area.x + (x - first) as u16, area.y));
}

pub fn width_of(character: char) -> usize {
    shown(character).width().unwrap_or(1)
}

/// One character for each, so that columns stay true.
fn shown(character: char) -> char {
    match character {
        ' '..='~' => character,
        '\t' => '→',
        _ if printable(character.encode_utf8(&mut [0; 4])).len() != character.len_utf8() => '?',
        _ => character,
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
    match line {
        _ if line < start.line || line > end.line => 0..0,
        _ if line < end.line => first..usize::MAX,
        _ => first..end.column.max(first + usize::from(start == end)),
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
    let (matches, selected) = (
        editor.matches(text),
        editor
            .selection()
            .map_or(0..0, |selection| columns_on(index, selection)),
    );
    let mut syntax = Syntax::default();
    let (mut spans, mut x): (Vec<Span>, usize) = (Vec::new(), 0);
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
        let (rest, follows_space) = (
            &line[at..],
            at == 0 || line[..at].ends_with([' ', '[', '{', ',']),
        );
        let word = rest
            .find(|c: char| !(c.is_alphanumeric() || "-_.<".contains(c)))
            .unwrap_or(rest.len());
        let is_key = word > 0 && (&rest[word..] == ":" || rest[word..].starts_with(": "));
        (self.style, self.until) = match character {
            _ if self.quote.is_some() => {
                self.quote.take_if(|quote| *quote == character);
                (PLAIN, at)
            }
            '"' | '\'' if follows_space => {
                self.quote = Some(character);
                (PLAIN, at)
            }
            '#' if follows_space => (FAINT, line.len()),
            _ => (if is_key { ACCENT } else { PLAIN }, at + word),
        };
        self.style
    }
}
