//! The world around the app: the terminal, threads, signals and the event loop.

mod environment;
mod lanes;
mod message;
mod recovery;
mod signals;
mod terminal;
mod watcher;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use self::environment::{is_utf8_locale, variable};
use self::lanes::Lanes;
use self::message::Message;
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
    match ending? {
        Some(signal) => signal_hook::low_level::emulate_default_handler(signal),
        None => Ok(()),
    }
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
                message = self.next_before_drawing(began);
            }
            let bytes = self.terminal.draw(&mut self.app)?;
            let on_the_line = Duration::from_secs_f64(bytes as f64 / PLAYING_BYTES_A_SECOND);
            self.busy_until = Instant::now() + on_the_line;
            message = Some(self.wait());
        }
    }

    /// Another message for the frame that was begun at `began`, if one comes in time.
    fn next_before_drawing(&self, began: Instant) -> Option<Message> {
        let patience = PATIENCE.checked_sub(began.elapsed())?;
        let wait = if self.app.is_waiting() {
            patience
        } else {
            Duration::ZERO
        };
        self.messages.recv_timeout(wait).ok()
    }

    fn wait(&mut self) -> Message {
        loop {
            let interval = self.app.tick_interval();
            let next_tick =
                interval.map(|interval| (self.last_tick + interval).max(self.busy_until));
            let timeout = match next_tick {
                Some(due) => due.saturating_duration_since(Instant::now()),
                None => HEARTBEAT,
            };
            if let Ok(message) = self.messages.recv_timeout(timeout) {
                // Time in which nothing played does not count.
                if next_tick.is_none() {
                    self.last_tick = Instant::now();
                }
                return message;
            }
            if !io::stdout().is_terminal() {
                return Message::Ended(None);
            }
            if next_tick.is_some() {
                let previous = std::mem::replace(&mut self.last_tick, Instant::now());
                return Message::App(Event::Tick(previous.elapsed()));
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
