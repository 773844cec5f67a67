//! The world around the app: the terminal, threads, signals and the event loop.

mod environment;
mod lanes;
mod message;
mod recovery;
mod settings;
mod signals;
mod terminal;
mod watcher;

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use self::environment::{is_utf8_locale, variable};
use self::lanes::Lanes;
use self::message::Message;
use self::recovery::Keeper;
use self::settings::Settings;
use self::terminal::Terminal;
use self::watcher::Watcher;
use super::app::App;
use super::event::{Effect, Event};
use super::keys;
use super::state::Document;
use super::theme::Look;

/// Playing skips frames of the screen, never slots, to stay within this on a slow line.
const PLAYING_BYTES_A_SECOND: f64 = 15_000.0;
/// A result that comes this soon is drawn with the key that asked for it.
const PATIENCE: Duration = Duration::from_millis(4);
/// How often an idle console looks whether its terminal is still there.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// What the command line asks for. It wins over the settings file.
#[derive(Clone, Copy, Debug)]
pub struct Flags {
    /// Draw without Unicode, whatever the locale.
    pub ascii: bool,
    pub no_mouse: bool,
}

/// Why the event loop ended.
enum Ending {
    Quit,
    Signal(i32),
    TerminalGone,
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
pub fn run(document: Document, flags: Flags) -> io::Result<()> {
    let (sender, messages) = mpsc::channel();
    signals::forward(sender.clone())?;
    let (settings, mistake) = match Settings::of_user() {
        Ok(settings) => (settings, None),
        Err(mistake) => (Settings::default(), Some(mistake)),
    };
    keys::install(&settings.keys);
    let look = Look {
        ascii: flags.ascii || settings.ascii.unwrap_or_else(|| !is_utf8_locale()),
        colour: variable("NO_COLOR").is_none(),
    };
    let mouse = !flags.no_mouse && settings.mouse.unwrap_or(true);
    let braille = settings.braille.unwrap_or(true);
    let orphan = recovery::orphan(&document);
    let mut app = App::new(document, look, orphan);
    app.state.player.is_playing = settings.playing.unwrap_or(true);
    if let Some(mistake) = mistake {
        app.update(Event::Warning(format!("Settings not used: {mistake}")));
    }
    let mut host = Host {
        app,
        terminal: Terminal::open(mouse, braille, sender.clone())?,
        lanes: Lanes::new(sender.clone()),
        keeper: Keeper::start(sender.clone()),
        watcher: None,
        sender,
        messages,
        last_tick: Instant::now(),
        busy_until: Instant::now(),
    };
    let ending = host.run();
    let summary = host.app.summary();
    drop(host);
    match ending? {
        Ending::Quit => writeln!(io::stdout(), "{summary}"),
        Ending::Signal(signal) => signal_hook::low_level::emulate_default_handler(signal),
        Ending::TerminalGone => Ok(()),
    }
}

impl Host {
    fn run(&mut self) -> io::Result<Ending> {
        let mut message = Some(Message::Resized);
        loop {
            let began = Instant::now();
            while let Some(next) = message {
                if let ControlFlow::Break(ending) = self.handle(next)? {
                    return Ok(ending);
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

    fn handle(&mut self, message: Message) -> io::Result<ControlFlow<Ending>> {
        match message {
            Message::App(event) => self.app.update(event),
            Message::Resized => {}
            Message::Resumed => {
                self.last_tick = Instant::now();
                self.terminal.enter()?;
            }
            Message::Ended(signal) => {
                let ending = signal.map_or(Ending::TerminalGone, Ending::Signal);
                return Ok(ControlFlow::Break(ending));
            }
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
                Effect::Quit => return Ok(ControlFlow::Break(Ending::Quit)),
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
