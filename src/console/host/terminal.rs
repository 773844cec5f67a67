//! Taking the terminal over, reading and drawing, and giving it back on every way out.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::{panic, thread};

use base64::Engine;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    KeyEventKind, MouseEventKind,
};
use crossterm::style::{Attribute, Print, SetAttribute};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue};
use ratatui::backend::CrosstermBackend;

use super::message::Message;
use super::signals;
use crate::console::app::App;
use crate::console::event::{Event, Input};
use crate::console::theme;

/// Of the mouse's movements, only drags are wanted. The rest would load the line.
const ONLY_DRAGS: &str = "\x1b[?1003l\x1b[?1002h";

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
static BYTES_WRITTEN: AtomicUsize = AtomicUsize::new(0);

/// Standard output, written a whole frame at a time.
#[derive(Default)]
struct Output(Vec<u8>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        BYTES_WRITTEN.fetch_add(self.0.len(), Ordering::Relaxed);
        let mut out = io::stdout().lock();
        out.write_all(&std::mem::take(&mut self.0))?;
        out.flush()
    }
}

pub struct Terminal {
    /// Never dropped: ratatui would then write to a terminal that may be gone, and panic over it.
    screen: ManuallyDrop<ratatui::Terminal<CrosstermBackend<Output>>>,
    mouse: bool,
    /// Its font has Braille dots.
    braille: bool,
}

impl Terminal {
    pub fn open(mouse: bool, braille: bool, messages: Sender<Message>) -> io::Result<Self> {
        let main = thread::current().id();
        let usual = panic::take_hook();
        // A panic in a task is shown in the console, which goes on.
        panic::set_hook(Box::new(move |panic| {
            if thread::current().id() == main {
                restore();
                usual(panic);
            }
        }));
        let backend = CrosstermBackend::new(Output::default());
        let screen = ManuallyDrop::new(ratatui::Terminal::new(backend)?);
        let mut terminal = Self {
            screen,
            mouse,
            braille,
        };
        terminal.enter()?;
        // Never joined: after a hang-up, crossterm's read may not return.
        thread::spawn(move || {
            let _ = panic::catch_unwind(panic::AssertUnwindSafe(|| read_input(&messages)));
            let _ = messages.send(Message::Ended(None));
        });
        Ok(terminal)
    }

    /// Sets the terminal up, whatever state it is in. The next frame is drawn whole.
    pub fn enter(&mut self) -> io::Result<()> {
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        let out = self.screen.backend_mut();
        if !IS_TAKEN.swap(true, Ordering::SeqCst) {
            queue!(out, EnterAlternateScreen)?;
        }
        // Older Windows consoles lack it.
        let _ = queue!(out, EnableBracketedPaste);
        if self.mouse {
            queue!(out, EnableMouseCapture, Print(ONLY_DRAGS))?;
        }
        self.screen.clear()
    }

    /// Returns the number of bytes that it took.
    pub fn draw(&mut self, app: &mut App) -> io::Result<usize> {
        self.screen.draw(|frame| {
            if let Some(cursor) = app.draw(frame.buffer_mut()) {
                frame.set_cursor_position(cursor);
            }
            if !self.braille {
                theme::replace_braille(frame.buffer_mut());
            }
        })?;
        Ok(BYTES_WRITTEN.swap(0, Ordering::Relaxed))
    }

    /// Asks the terminal to fill its clipboard (OSC 52), which works over SSH.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        let encoded = base64::engine::general_purpose::STANDARD.encode(text);
        execute!(
            self.screen.backend_mut(),
            Print(format!("\x1b]52;c;{encoded}\x07"))
        )
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        signals::stop_job()?;
        // The signal may reach another thread first, and this one must not take the terminal back
        // before the stop.
        thread::sleep(std::time::Duration::from_millis(50));
        self.enter()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), DisableMouseCapture);
        let _ = execute!(
            io::stdout(),
            SetAttribute(Attribute::Reset),
            LeaveAlternateScreen,
            cursor::Show
        );
    }
    let _ = terminal::disable_raw_mode();
}

/// Returns when the terminal or the event loop is gone.
fn read_input(messages: &Sender<Message>) {
    while let Ok(read) = event::read() {
        let input = |input| Message::App(Event::Input(input));
        let message = match read {
            event::Event::Key(key) if key.kind != KeyEventKind::Release => input(Input::Key(key)),
            event::Event::Mouse(mouse) if mouse.kind != MouseEventKind::Moved => {
                input(Input::Mouse(mouse))
            }
            event::Event::Paste(text) => input(Input::Paste(text)),
            event::Event::Resize(..) => Message::Resized,
            _ => continue,
        };
        if messages.send(message).is_err() {
            return;
        }
    }
}
