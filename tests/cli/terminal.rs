//! The real binary in a pseudo-terminal, and the screen that it draws. The benchmark and the
//! screenshots use it too.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, Weak};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(5);
const BUFFER_BYTES: usize = 1 << 16;

/// What has come from the console.
pub struct Received {
    /// The screen that `bytes` draw.
    pub parser: vt100::Parser,
    /// All of them, from the start.
    pub bytes: Vec<u8>,
    /// When the last came.
    pub at: Instant,
}

impl Received {
    /// The text on the screen.
    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }
}

/// Where the reading thread leaves what it receives.
struct Inbox {
    received: Mutex<Received>,
    changed: Condvar,
}

/// It is killed when this is dropped.
struct Process(Box<dyn Child + Send + Sync>);

impl Process {
    #[track_caller]
    fn end(&mut self) -> ExitStatus {
        wait_until("the program to end", || {
            self.0.try_wait().unwrap().is_some()
        });
        self.0.wait().unwrap()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}

/// A running program.
pub struct Terminal {
    child: Process,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    inbox: Arc<Inbox>,
}

/// `ptss`, started in `folder`, which also holds its settings and the copies of unsaved text.
pub fn console(folder: &Path, arguments: &[&str]) -> CommandBuilder {
    program(env!("CARGO_BIN_EXE_ptss"), folder, arguments)
}

/// Any program, in the surroundings of [`console`].
pub fn program(name: &str, folder: &Path, arguments: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(name);
    command.args(arguments);
    command.cwd(folder);
    command.env("XDG_STATE_HOME", folder.join("state"));
    command.env("XDG_CONFIG_HOME", folder.join("config"));
    command.env("LC_ALL", "C.UTF-8");
    command.env("TERM", "xterm-256color");
    command.env_remove("NO_COLOR");
    command
}

/// Saves as most editors do.
pub fn save_by_rename(file: &Path, text: &str) {
    let draft = file.with_extension("draft");
    std::fs::write(&draft, text).unwrap();
    std::fs::rename(draft, file).unwrap();
}

impl Terminal {
    /// Starts the command in a terminal of so many columns and rows.
    pub fn open(command: CommandBuilder, columns: u16, rows: u16) -> Self {
        let size = PtySize {
            rows,
            cols: columns,
            ..PtySize::default()
        };
        let pair = portable_pty::native_pty_system().openpty(size).unwrap();
        let child = Process(pair.slave.spawn_command(command).unwrap());
        let inbox = Arc::new(Inbox {
            received: Mutex::new(Received {
                parser: vt100::Parser::new(rows, columns, 0),
                bytes: Vec::new(),
                at: Instant::now(),
            }),
            changed: Condvar::new(),
        });
        let output = pair.master.try_clone_reader().unwrap();
        let readers_inbox = Arc::downgrade(&inbox);
        std::thread::spawn(move || receive(output, &readers_inbox));
        Self {
            child,
            keyboard: pair.master.take_writer().unwrap(),
            master: pair.master,
            inbox,
        }
    }

    /// Types these bytes.
    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Looks at what has come so far.
    pub fn look<T>(&self, look: impl FnOnce(&Received) -> T) -> T {
        look(&self.inbox.received.lock().unwrap())
    }

    /// Waits until the condition holds, and returns when the bytes came that made it so.
    #[track_caller]
    pub fn wait(&self, what: &str, holds: impl Fn(&Received) -> bool) -> Instant {
        let received = self.inbox.received.lock().unwrap();
        let changed = &self.inbox.changed;
        let (received, end) = changed
            .wait_timeout_while(received, PATIENCE, |received| !holds(received))
            .unwrap();
        assert!(
            !end.timed_out(),
            "waited in vain for {what}:\n{}",
            received.screen()
        );
        received.at
    }

    /// Waits until the screen shows these words.
    #[track_caller]
    pub fn shows(&mut self, words: &str) -> &mut Self {
        self.wait(words, |received| received.screen().contains(words));
        self
    }

    /// The program's process id.
    pub fn process(&self) -> u32 {
        self.child.0.process_id().unwrap()
    }

    /// The line's settings, such as raw mode, as text.
    #[cfg(unix)]
    pub fn settings(&self) -> String {
        format!("{:?}", self.master.get_termios().unwrap().local_flags)
    }

    /// Waits for the program to end.
    #[track_caller]
    pub fn end(&mut self) -> ExitStatus {
        self.child.end()
    }

    /// Closes the line, as a dropped connection does, and waits for the program to end. It must be
    /// drawing.
    #[track_caller]
    pub fn hang_up(mut self) -> ExitStatus {
        drop(self.master);
        drop(self.keyboard);
        // The reader lets go of the line at the next bytes, once it has nowhere to put them.
        drop(self.inbox);
        self.child.end()
    }
}

/// Fills the inbox, until the line closes or the inbox is dropped.
fn receive(mut output: impl Read, inbox: &Weak<Inbox>) {
    let mut buffer = vec![0; BUFFER_BYTES];
    while let Ok(length @ 1..) = output.read(&mut buffer) {
        let Some(inbox) = inbox.upgrade() else {
            return;
        };
        let mut received = inbox.received.lock().unwrap();
        received.at = Instant::now();
        received.parser.process(&buffer[..length]);
        received.bytes.extend(&buffer[..length]);
        inbox.changed.notify_all();
    }
}

/// Asks again and again until the condition holds.
#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "waited in vain for {what}");
        std::thread::sleep(POLL_INTERVAL);
    }
}
