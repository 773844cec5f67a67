//! Typing, selecting and searching: the one module that knows tui-textarea. Undo is the document's.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

use crate::config::Point;
use crate::console::keys;
use crate::console::panes::Motion;

pub struct Editor {
    area: TextArea<'static>,
    /// What Tab would type. Any key or move takes the offer back.
    pub completion: Option<String>,
}

impl Editor {
    pub fn new(text: &str) -> Self {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.set_max_histories(0);
        area.set_tab_length(2);
        Self {
            area,
            completion: None,
        }
    }

    pub fn lines(&self) -> &[String] {
        self.area.lines()
    }

    pub fn text(&self) -> String {
        self.lines().join("\n")
    }

    /// Keeps the cursor, the search and what was cut.
    pub fn set_text(&mut self, text: &str) {
        let old = std::mem::replace(self, Self::new(text));
        self.area.set_yank_text(old.area.yank_text());
        if let Some(pattern) = old.area.search_pattern() {
            let _ = self.area.set_search_pattern(pattern.as_str());
        }
        self.jump(old.cursor());
    }

    pub fn cursor(&self) -> Point {
        point(self.area.cursor())
    }

    pub fn selection(&self) -> Option<Range<Point>> {
        self.area
            .selection_range()
            .map(|(start, end)| point(start)..point(end))
            .filter(|range| !range.is_empty())
    }

    pub fn jump(&mut self, to: Point) {
        self.area.cancel_selection();
        self.reach(to);
    }

    pub fn select_all(&mut self) {
        self.area.select_all();
    }

    /// Selects from the cursor, or from the start of the selection, up to here.
    pub fn select_to(&mut self, to: Point) {
        if !self.area.is_selecting() {
            self.area.start_selection();
        }
        self.reach(to);
    }

    pub fn go(&mut self, motion: Motion, page: usize) {
        let Point { line, column } = self.cursor();
        let column = match motion {
            Motion::Left => column.saturating_sub(1),
            Motion::Right => column + 1,
            _ => column,
        };
        self.jump(Point {
            line: motion.row_from(line, page),
            column,
        });
    }

    /// Types a key or moves by it. Returns whether the text may have changed.
    pub fn key(&mut self, key: KeyEvent) -> bool {
        let completion = self.completion.take();
        match (key.code, keys::typed(key)) {
            (KeyCode::Tab, _) if let Some(rest) = completion => self.insert(&rest),
            (KeyCode::Enter, _) => self.break_line(),
            (_, Some(character)) => self.area.insert_char(character),
            // A line feed is Ctrl-J, and some terminals paste with it.
            (KeyCode::Char('j'), _) => self.area.insert_newline(),
            (KeyCode::Home, _) if key.modifiers == KeyModifiers::CONTROL => {
                self.go(Motion::First, 0);
                return false;
            }
            (KeyCode::End, _) if key.modifiers == KeyModifiers::CONTROL => {
                self.go(Motion::Last, 0);
                return false;
            }
            // tui-textarea pages by a viewport that only its own widget keeps.
            (KeyCode::PageUp | KeyCode::PageDown | KeyCode::Char('v'), _) => return false,
            _ => return self.area.input(key),
        }
        true
    }

    /// The new line starts with the indentation of the one before.
    fn break_line(&mut self) {
        self.area.insert_newline();
        let above = &self.lines()[self.cursor().line - 1];
        let indentation = above.len() - above.trim_start_matches(' ').len();
        self.area.insert_str(" ".repeat(indentation));
    }

    /// Inserts text from outside, with any line ends.
    pub fn insert(&mut self, text: &str) {
        self.completion = None;
        let with_line_feeds = text.replace("\r\n", "\n").replace('\r', "\n");
        self.area.insert_str(with_line_feeds.replace('\0', ""));
    }

    /// The selection, or else the cursor's line.
    pub fn copy(&mut self) -> String {
        if self.selection().is_some() {
            self.area.copy();
        } else {
            let cursor = self.cursor();
            self.select_line();
            self.area.copy();
            self.jump(cursor);
        }
        self.area.yank_text()
    }

    /// Takes out the selection, or else the cursor's line.
    pub fn cut(&mut self) -> String {
        if self.selection().is_none() {
            self.select_line();
        }
        self.area.cut();
        self.area.yank_text()
    }

    /// The cursor's line, with its line end.
    fn select_line(&mut self) {
        let line = self.cursor().line;
        self.jump(Point { line, column: 0 });
        self.select_to(Point {
            line,
            column: usize::MAX,
        });
        self.area.move_cursor(CursorMove::Forward);
    }

    pub fn paste(&mut self) {
        self.completion = None;
        self.area.paste();
    }

    /// Looks for this very text, in any case, from now on.
    pub fn search_for(&mut self, text: &str) {
        let escaped: String = text
            .chars()
            .map(|c| format!("\\x{{{:x}}}", u32::from(c)))
            .collect();
        let pattern = if text.is_empty() {
            escaped
        } else {
            format!("(?i){escaped}")
        };
        let _ = self.area.set_search_pattern(pattern);
    }

    /// Goes to the next match, round the end. Returns whether there is one.
    pub fn find_next(&mut self) -> bool {
        self.jump(self.cursor());
        self.area.search_forward(false)
    }

    pub fn find_previous(&mut self) -> bool {
        self.jump(self.cursor());
        self.area.search_back(false)
    }

    /// As [`Self::find_next`], but stays on a match at the cursor.
    pub fn find_from_here(&mut self) -> bool {
        self.area.cancel_selection();
        self.area.search_forward(true)
    }

    /// The bytes of a line that match the search.
    pub fn matches(&self, line: &str) -> Vec<Range<usize>> {
        match self.area.search_pattern() {
            Some(pattern) => pattern.find_iter(line).map(|found| found.range()).collect(),
            None => Vec::new(),
        }
    }

    /// tui-textarea jumps no farther than 65,535.
    fn reach(&mut self, to: Point) {
        self.completion = None;
        let line = to.line.min(self.lines().len() - 1);
        let column = to.column.min(self.lines()[line].chars().count());
        let near_line = u16::try_from(line).unwrap_or(u16::MAX);
        let near_column = u16::try_from(column).unwrap_or(u16::MAX);
        self.area
            .move_cursor(CursorMove::Jump(near_line, near_column));
        for _ in usize::from(near_line)..line {
            self.area.move_cursor(CursorMove::Down);
        }
        if line > usize::from(near_line) {
            self.area.move_cursor(CursorMove::Head);
            for _ in 0..near_column {
                self.area.move_cursor(CursorMove::Forward);
            }
        }
        if column > usize::from(near_column) && column == self.lines()[line].chars().count() {
            self.area.move_cursor(CursorMove::End);
        }
    }
}

fn point((line, column): (usize, usize)) -> Point {
    Point { line, column }
}
