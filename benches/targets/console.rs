//! The console, as the real binary in a pseudo-terminal.

use std::fs;
use std::path::PathBuf;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::support::*;
use crate::terminal::{Received, Terminal, console, save_by_rename};

/// The last bytes of a frame hide the cursor, or place it.
const FRAME_ENDS: [&[u8]; 2] = [b"\x1b[?25l", b"H"];

/// A console on a copy of a reference network.
struct Session {
    terminal: Terminal,
    file: PathBuf,
    _folder: tempfile::TempDir,
}

impl Session {
    fn open(name: &str, columns: u16, rows: u16) -> Option<Self> {
        Self::with_variables(name, columns, rows, &[])
    }

    fn with_variables(
        name: &str,
        columns: u16,
        rows: u16,
        variables: &[(&str, &str)],
    ) -> Option<Self> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("net.yaml");
        fs::write(&file, fs::read(network(name)?).unwrap()).unwrap();
        let mut command = console(folder.path(), &["net.yaml"]);
        variables
            .iter()
            .for_each(|(name, value)| command.env(name, value));
        let mut terminal = Terminal::open(command, columns, rows);
        terminal.shows("GUARANTEED");
        Some(Self {
            terminal,
            file,
            _folder: folder,
        })
    }

    /// Until the planners are done.
    fn settle(&self) {
        let is_done = |header: String| header.contains("PTSS:") && header.contains(" ms ");
        self.terminal
            .wait("the search to end", |received| is_done(header(received)));
    }

    fn bytes(&self) -> usize {
        self.terminal.look(|received| received.bytes.len())
    }

    /// Milliseconds from `act` to the end of the first frame that passes the test.
    fn time(&mut self, act: impl FnOnce(&mut Self), passes: impl Fn(&str) -> bool) -> f64 {
        let (before, start) = (self.bytes(), Instant::now());
        act(self);
        let is_whole = |received: &Received| {
            FRAME_ENDS
                .iter()
                .any(|end| received.bytes[before..].ends_with(end))
        };
        let end = self.terminal.wait("a frame", |received| {
            is_whole(received) && passes(&received.parser.screen().contents())
        });
        (end - start).as_secs_f64() * 1e3
    }

    fn time_key(&mut self, key: &str, passes: impl Fn(&str) -> bool) -> f64 {
        self.time(|session| _ = session.terminal.send(key), passes)
    }
}

fn header(received: &Received) -> String {
    received
        .parser
        .screen()
        .rows(0, u16::MAX)
        .next()
        .unwrap_or_default()
}

/// The word that follows `mark` on the screen.
fn word_after<'s>(screen: &'s str, mark: &str) -> Option<&'s str> {
    screen.split_once(mark)?.1.split_whitespace().next()
}

pub fn run() {
    key_to_frame();
    ["leipzig-tight", "rome-easy", "rome-tight", "rome-full"]
        .into_iter()
        .for_each(save_to_verdict);
    idle();
    ["leipzig-easy", "aachen-large"]
        .into_iter()
        .for_each(playing);
    memory();
}

/// Every view, moving, a what-if and typing, while a new search is started again and again.
fn key_to_frame() {
    const VIEWS: [(&str, &str); 8] = [
        ("1", "Inter-scheduling"),
        ("2", "stage by stage"),
        ("3", "Links ·"),
        ("5", "At each hop"),
        ("6", "Feasible region"),
        ("7", "┏ Map"),
        ("8", "to type"),
        ("4", "Flows ·"),
    ];
    let Some(mut session) = Session::open("aachen-large", 200, 50) else {
        return;
    };
    let (mut samples, mut while_planning) = (Vec::new(), 0_u32);
    let mut press = |session: &mut Session, key: &str, passes: &dyn Fn(&str) -> bool| {
        sleep(Duration::from_millis(25));
        while_planning += u32::from(!session.terminal.look(header).contains(" ms "));
        samples.push(session.time_key(key, passes));
    };
    session.terminal.send(" ");
    for round in 0..50 {
        press(&mut session, "R", &|screen| {
            screen.contains("Planning afresh")
        });
        for (key, title) in VIEWS {
            press(&mut session, key, &|screen| screen.contains(title));
        }
        for key in ["j", "j", "j", "k", "k", "j"] {
            let screen = session
                .terminal
                .look(|received| received.parser.screen().contents());
            press(&mut session, key, &|now| {
                word_after(now, "▸") != word_after(&screen, "▸")
            });
        }
        press(&mut session, "e", &|screen| screen.contains("· typing"));
        for (key, column) in [("#", "column 2 "), ("\x7f", "column 1 ")] {
            press(&mut session, key, &|screen| screen.contains(column));
        }
        press(&mut session, "\x1b", &|screen| screen.contains("Flows ·"));
        press(&mut session, ["+", "-"][round % 2], &|screen| {
            screen.contains("Working…") || screen.contains(": rate ")
        });
        session.terminal.shows(": rate ");
    }
    let remark = format!(
        "{} keys, {while_planning} of them while planning",
        samples.len()
    );
    row(
        "aachen-large, 200x50: key to frame, median",
        quantile(samples.clone(), 0.5),
        "ms",
        &remark,
    );
    at_most(
        "aachen-large, 200x50: key to frame, 99th percentile",
        quantile(samples, 0.99),
        16.0,
        "ms",
    );
}

/// Each save takes a flow out or puts it back, so the header tells the new verdict from the old.
fn save_to_verdict(name: &str) {
    let Some(mut session) = Session::open(name, 120, 36) else {
        return;
    };
    session.settle();
    let text = fs::read_to_string(&session.file).unwrap();
    let flows: Vec<&str> = text
        .lines()
        .filter(|line| line.contains("{name:"))
        .collect();
    let mut samples = Vec::new();
    for flow in flows.iter().step_by(flows.len() / 10) {
        for (text, count) in [
            (text.replace(flow, ""), flows.len() - 1),
            (text.clone(), flows.len()),
        ] {
            let flows = format!("{count} flows");
            let is_new = |screen: &str| {
                screen
                    .lines()
                    .next()
                    .is_some_and(|header| header.contains(&flows) && !header.contains("PLANNING"))
            };
            samples.push(session.time(|session| save_by_rename(&session.file, &text), is_new));
            sleep(Duration::from_millis(100));
        }
    }
    at_most(
        &format!("{name}: save to verdict, median"),
        quantile(samples, 0.5),
        150.0,
        "ms",
    );
}

fn idle() {
    const SPAN: Duration = Duration::from_secs(5);
    let Some(mut session) = Session::open("aachen-large", 120, 36) else {
        return;
    };
    session.settle();
    session.terminal.send(" ").shows("paused");
    sleep(Duration::from_secs(1));
    let (bytes, busy) = (
        session.bytes(),
        processor_seconds(session.terminal.process()),
    );
    sleep(SPAN);
    let share = (processor_seconds(session.terminal.process()) - busy) / SPAN.as_secs_f64();
    at_most(
        "aachen-large: paused and idle, processor",
        share * 100.0,
        0.5,
        "%",
    );
    at_most(
        "aachen-large: paused and idle, written",
        (session.bytes() - bytes) as f64,
        0.0,
        "B",
    );
}

/// Over all threads, from Linux's scheduler.
fn processor_seconds(process: u32) -> f64 {
    let Ok(threads) = fs::read_dir(format!("/proc/{process}/task")) else {
        return f64::NAN;
    };
    let nanoseconds = |thread: fs::DirEntry| {
        fs::read_to_string(thread.path().join("schedstat"))
            .ok()?
            .split(' ')
            .next()?
            .parse::<f64>()
            .ok()
    };
    threads
        .flatten()
        .map(|thread| nanoseconds(thread).unwrap_or(f64::NAN))
        .sum::<f64>()
        / 1e9
}

fn playing(name: &str) {
    const SPAN: Duration = Duration::from_secs(4);
    let Some(mut session) = Session::open(name, 120, 36) else {
        return;
    };
    session.settle();
    for (key, view) in [
        ("1", "Overview"),
        ("2", "Schedule"),
        ("5", "Queues"),
        ("7", "Map"),
    ] {
        session.terminal.send(key);
        sleep(Duration::from_millis(1500));
        let before = session.bytes();
        sleep(SPAN);
        let rate = (session.bytes() - before) as f64 / SPAN.as_secs_f64() / 1e3;
        at_most(
            &format!("{name}, 120x36: playing in {view}"),
            rate,
            20.0,
            "KB/s",
        );
    }
}

/// The system may hand out huge pages of 2 MB at a time, which would hide a small leak or feign
/// one. So both ways are shown.
fn memory() {
    let Some((usual, fine)) = memory_with(&[]).zip(memory_with(&[("MIMALLOC_ALLOW_THP", "0")]))
    else {
        return;
    };
    row("leipzig-easy: memory after 200 replans", usual[0], "MB", "");
    row(
        "  after 1,000 more and 100,000 played slots",
        usual[1],
        "MB",
        "",
    );
    at_most("  growth without huge pages", fine[1] - fine[0], 2.0, "MB");
}

/// Resident megabytes once warm, and after the long run.
fn memory_with(variables: &[(&str, &str)]) -> Option<[f64; 2]> {
    let mut session = Session::with_variables("leipzig-easy", 120, 36, variables)?;
    session.settle();
    let process = session.terminal.process();
    let replan = |session: &mut Session, times: usize| {
        for key in ["-", "+"].into_iter().cycle().take(times) {
            let screen = session
                .terminal
                .look(|received| received.parser.screen().contents());
            let is_new = |now: &str| {
                word_after(now, ": rate ")
                    .is_some_and(|old| Some(old) != word_after(&screen, ": rate "))
            };
            session.time_key(key, |now| is_new(now) && now.contains("GUARANTEED"));
        }
        megabytes(process, "VmRSS").unwrap_or(f64::NAN)
    };
    let warm = replan(&mut session, 200);
    session.terminal.send("0>>>>>>>");
    replan(&mut session, 1000);
    let slot = |received: &Received| {
        word_after(&received.parser.screen().contents(), "─ slot ")?
            .parse::<u64>()
            .ok()
    };
    session
        .terminal
        .wait("100,000 slots", |received| slot(received) >= Some(100_000));
    Some([warm, megabytes(process, "VmRSS")?])
}
