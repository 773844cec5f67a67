//! The world around the app: the terminal, threads, signals and the event loop.

mod lanes;
mod recovery;
mod signals;
mod terminal;
mod watcher;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use self::lanes::Lanes;
use self::recovery::Keeper;
use self::terminal::Terminal;
use self::watcher::Watcher;
use super::app::App;
use super::event::{Effect, Event};
use super::state::Document;
use super::theme::Look;

/// Playing skips frames of the screen, never slots, to stay within this on a slow line.
const PLAYING_BYTES_A_SECOND: f64 = 15_000.0;
/// A result that comes this soon is drawn with the key that asked for it.
const PATIENCE: Duration = Duration::from_millis(4);
/// How often an idle console looks whether its terminal is still there.
const HEARTBEAT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Draw without Unicode, whatever the locale.
    pub ascii: bool,
    pub mouse: bool,
}

/// What the loop waits for.
enum Message {
    App(Event),
    Resized,
    /// The process was stopped, and others may have used the terminal.
    Resumed,
    /// By this signal, or else by the loss of the terminal.
    Ended(Option<i32>),
}

struct Host {
    app: App,
    terminal: Terminal,
    lanes: Lanes,
    keeper: Keeper,
    watcher: Option<Watcher>,
    sender: Sender<Message>,
    messages: Receiver<Message>,
    last_tick: Instant,
    /// The line is busy with the last frame until then.
    busy_until: Instant,
}

/// Runs the console until the user quits. A signal ends the process, once the terminal is restored.
pub fn run(document: Document, settings: Settings) -> io::Result<()> {
    let (sender, messages) = mpsc::channel();
    signals::forward(sender.clone())?;
    let look = Look {
        ascii: settings.ascii || !is_utf8_locale(),
        colour: variable("NO_COLOR").is_none(),
    };
    let orphan = recovery::orphan(&document);
    let mut host = Host {
        app: App::new(document, look, orphan),
        terminal: Terminal::open(settings.mouse, sender.clone())?,
        lanes: Lanes::new(sender.clone()),
        keeper: Keeper::start(sender.clone()),
        watcher: None,
        sender,
        messages,
        last_tick: Instant::now(),
        busy_until: Instant::now(),
    };
    let ending = host.run();
    drop(host);
    ending?.map_or(Ok(()), signal_hook::low_level::emulate_default_handler)
}

impl Host {
    /// Returns the signal that ended it, if one did.
    fn run(&mut self) -> io::Result<Option<i32>> {
        let mut message = Some(Message::Resized);
        loop {
            let began = Instant::now();
            while let Some(next) = message {
                if let ControlFlow::Break(signal) = self.handle(next)? {
                    return Ok(signal);
                }
                let patience = PATIENCE.checked_sub(began.elapsed());
                let wait = patience.map(|patience| {
                    if self.app.is_waiting() {
                        patience
                    } else {
                        Duration::ZERO
                    }
                });
                message = wait.and_then(|wait| self.messages.recv_timeout(wait).ok());
            }
            let bytes = self.terminal.draw(&mut self.app)?;
            self.busy_until =
                Instant::now() + Duration::from_secs_f64(bytes as f64 / PLAYING_BYTES_A_SECOND);
            message = Some(self.wait());
        }
    }

    fn wait(&mut self) -> Message {
        loop {
            let due = self
                .app
                .tick_interval()
                .map(|interval| (self.last_tick + interval).max(self.busy_until));
            let received = self.messages.recv_timeout(due.map_or(HEARTBEAT, |due| {
                due.saturating_duration_since(Instant::now())
            }));
            match (received, due) {
                (Ok(message), Some(_)) => return message,
                (Ok(message), None) => {
                    self.last_tick = Instant::now();
                    return message;
                }
                (Err(_), _) if !io::stdout().is_terminal() => return Message::Ended(None),
                (Err(_), Some(_)) => {
                    return Message::App(Event::Tick(
                        std::mem::replace(&mut self.last_tick, Instant::now()).elapsed(),
                    ));
                }
                (Err(_), None) => {}
            }
        }
    }

    fn handle(&mut self, message: Message) -> io::Result<ControlFlow<Option<i32>>> {
        match message {
            Message::App(event) => self.app.update(event),
            Message::Resized => {}
            Message::Resumed => {
                self.last_tick = Instant::now();
                self.terminal.enter()?;
            }
            Message::Ended(signal) => return Ok(ControlFlow::Break(signal)),
        }
        for effect in self.app.take_effects() {
            match effect {
                Effect::Run(lane, task) => self.lanes.run(lane, task),
                Effect::Watch(path) => {
                    self.watcher = Some(Watcher::start(path, self.sender.clone()))
                }
                Effect::Keep(unsaved) => self.keeper.keep(unsaved),
                Effect::Forget(copy) => self.keeper.forget(copy),
                Effect::Copy(text) => self.terminal.copy(&text)?,
                Effect::Redraw => self.terminal.enter()?,
                Effect::Suspend => self.terminal.suspend()?,
                Effect::Quit => return Ok(ControlFlow::Break(None)),
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// An environment variable that is set to something.
fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

fn is_utf8_locale() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .find_map(variable);
    locale.map_or(cfg!(windows), |locale| {
        locale
            .to_string_lossy()
            .to_lowercase()
            .replace('-', "")
            .contains("utf8")
    })
}
