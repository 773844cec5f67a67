//! The app without a terminal: keys go in, tasks run in turn, and the screen comes out as text.

mod bursts;
mod cables;
mod cells;
mod delays;
mod failures;
mod files;
mod forms;
mod map;
mod outlook;
mod random;
mod routes;
mod screens;
mod starting;
mod what_ifs;

use std::collections::VecDeque;
use std::sync::Mutex;
use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::event::{Effect, Event, Input, Lane, Task};
use super::state::Document;
use super::theme::Look;
use crate::config::{Text, TextStyle};

/// The paper's two-hop example with its second schedule (delays of 5 and 9), and a side link.
const NETWORK: &str = "\
# Two flows cross a line.
capacity: 100
nodes: {a: {x: 0, y: 0}, b: {x: 2, y: 1}, c: {x: 4, y: 0}, d: {x: 2, y: -1}}
links:
  - [a, b]   # the roof
  - [b, c]
  - [a, d]
  - {from: d, to: c, capacity: 40}
flows:
  - {name: video, from: a, to: c, rate: 9, deadline: 10, slices: 24}
  - {name: alarm, route: [c, b, a], rate: 1, deadline: 10, slices: 8}
schedule: [[a -> b], [b -> c], [a -> b], [b -> c], [a -> b], [b -> c], [c -> b], [b -> a]]
";

const UNICODE: Look = Look {
    ascii: false,
    colour: true,
};

struct Session {
    app: App,
    size: Rect,
    tasks: VecDeque<(Lane, Task)>,
    /// These take long, so they run only when a test asks.
    spare_tasks: VecDeque<Task>,
    /// All other effects.
    effects: Vec<Effect>,
}

impl Session {
    fn new(text: &str) -> Self {
        let text = Text {
            content: text.into(),
            style: TextStyle::default(),
        };
        Self::of(Document::new(None, text))
    }

    fn of(document: Document) -> Self {
        let app = App::new(document, UNICODE, None);
        let mut session = Self {
            app,
            size: Rect::new(0, 0, 100, 30),
            tasks: VecDeque::new(),
            spare_tasks: VecDeque::new(),
            effects: Vec::new(),
        };
        session.send(Event::Tick(Duration::ZERO));
        session.finish();
        session
    }

    /// Tasks that it starts are left waiting. As on a lane, only the newest of a kind is kept.
    fn send(&mut self, event: Event) {
        self.app.update(event);
        for effect in self.app.take_effects() {
            match effect {
                Effect::Run(Lane::Spare(_), task) => self.spare_tasks.push_back(task),
                Effect::Run(lane, task) => {
                    self.tasks.retain(|(waiting, _)| *waiting != lane);
                    self.tasks.push_back((lane, task));
                }
                other => self.effects.push(other),
            }
        }
    }

    fn run(&mut self, task: Task) {
        let events = Mutex::new(Vec::new());
        task(&|event| events.lock().unwrap().push(event));
        for mut event in events.into_inner().unwrap() {
            if let Event::Answered(_, answer) = &mut event {
                answer.took = Duration::ZERO;
            }
            self.send(event);
        }
    }

    fn finish(&mut self) -> &mut Self {
        while let Some((_, task)) = self.tasks.pop_front() {
            self.run(task);
        }
        self
    }

    fn idle(&mut self) -> &mut Self {
        while let Some(task) = self.finish().spare_tasks.pop_front() {
            self.run(task);
        }
        self
    }

    /// Keys as the table names them, with spaces between. Each one's work is finished before the
    /// next.
    fn press(&mut self, keys: &str) -> &mut Self {
        for name in keys.split(' ') {
            self.send(key(name));
            self.finish().draw();
        }
        self
    }

    fn write(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            self.send(Event::Input(Input::Key(KeyCode::Char(character).into())));
        }
        self.finish()
    }

    /// On the first place where the screen shows these words.
    fn click(&mut self, words: &str) -> &mut Self {
        let screen = self.screen();
        for (row, line) in screen.lines().enumerate() {
            if let Some(at) = line.find(words) {
                let blanks = words.len() - words.trim_start().len();
                let column = line[..at + blanks].width() as u16;
                self.send(mouse(
                    MouseEventKind::Down(MouseButton::Left),
                    column,
                    row as u16,
                ));
                return self.finish();
            }
        }
        panic!("no `{words}` in\n{screen}");
    }

    fn draw(&mut self) -> Buffer {
        let mut buffer = Buffer::empty(self.size);
        self.app.draw(&mut buffer);
        buffer
    }

    fn screen(&mut self) -> String {
        let buffer = self.draw();
        let line = |row: Rect| {
            let mut line = String::new();
            for at in row.positions() {
                // The cell after a wide character is hidden.
                if line.width() <= at.x.into() {
                    line += buffer[at].symbol();
                }
            }
            line.trim_end().to_owned() + "\n"
        };
        self.size.rows().map(line).collect()
    }

    #[track_caller]
    fn shows(&mut self, words: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(words), "no `{words}` in\n{screen}");
        self
    }

    #[track_caller]
    fn lacks(&mut self, words: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(words), "`{words}` in\n{screen}");
        self
    }

    fn text(&self) -> &str {
        &self.app.state.document.text
    }

    fn has_quit(&self) -> bool {
        self.effects
            .iter()
            .any(|effect| matches!(effect, Effect::Quit))
    }
}

fn key(name: &str) -> Event {
    use KeyCode::*;
    let special = [
        Enter,
        Esc,
        Tab,
        BackTab,
        Backspace,
        Delete,
        Up,
        Down,
        Left,
        Right,
        Home,
        End,
        PageUp,
        PageDown,
        Char(' '),
        F(1),
        F(3),
        F(8),
    ];
    let last = name.chars().next_back().unwrap();
    let typed = [
        Char(last).into(),
        KeyEvent::new(Char(last.to_ascii_lowercase()), KeyModifiers::CONTROL),
    ];
    let key = special
        .map(KeyEvent::from)
        .into_iter()
        .chain(typed)
        .find(|&key| super::keys::name(key) == name);
    Event::Input(Input::Key(
        key.unwrap_or_else(|| panic!("no key is named {name}")),
    ))
}

fn mouse(kind: MouseEventKind, column: u16, row: u16) -> Event {
    Event::Input(Input::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    }))
}
