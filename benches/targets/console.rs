//! The console, as the real binary in a pseudo-terminal.

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::open_console::{OpenConsole, Size};
use crate::process::{processor_seconds, resident_megabytes};
use crate::report::{self, at_most, median, quantile, row};
use crate::terminal::save_by_rename;

const USUAL: Size = Size {
    columns: 120,
    rows: 36,
};
const LARGE: Size = Size {
    columns: 200,
    rows: 50,
};

const PAUSE: &str = " ";
const BACKSPACE: &str = "\x7f";
const ESCAPE: &str = "\x1b";
/// Back to slot 0, and then the highest speed.
const PLAY_FAST: &str = "0>>>>>>>";
/// The status line shows this after a flow's rate is changed, and then the rate.
const RATE_CHANGED: &str = ": rate ";

/// The key of each view, and words that only it shows.
const VIEWS: [(&str, &str); 9] = [
    ("1", "Inter-scheduling"),
    ("2", "Frame ·"),
    ("3", "Links ·"),
    ("5", "At each hop"),
    ("6", "Feasible region"),
    ("7", "┏ Map"),
    ("8", "to type"),
    ("9", "worst first"),
    ("4", "Flows ·"),
];

pub fn run() {
    key_to_frame();
    for name in ["leipzig-tight", "rome-easy", "rome-tight", "rome-full"] {
        save_to_verdict(name);
    }
    idle();
    for name in ["leipzig-easy", "aachen-large"] {
        playing(name);
    }
    memory();
}

/// The word that follows `mark` on the screen.
fn word_after<'s>(screen: &'s str, mark: &str) -> Option<&'s str> {
    let (_, rest) = screen.split_once(mark)?;
    rest.split_whitespace().next()
}

/// Presses keys at the pace of a held key, and times each.
struct Typist {
    console: OpenConsole,
    times: Vec<f64>,
    times_while_planning: Vec<f64>,
}

impl Typist {
    fn press_until(&mut self, key: &str, passes: impl Fn(&str) -> bool) {
        sleep(Duration::from_millis(25));
        let is_planning = self.console.is_planning();
        let time = self.console.time_key(key, passes);
        self.times.push(time);
        if is_planning {
            self.times_while_planning.push(time);
        }
    }

    fn press(&mut self, key: &str, words: &str) {
        self.press_until(key, |screen| screen.contains(words));
    }

    fn visit_every_view(&mut self) {
        for (key, title) in VIEWS {
            self.press(key, title);
        }
    }

    /// Starts a new search, then visits every view, moves, types, and changes a rate.
    fn round(&mut self, rate_key: &str) {
        self.press("R", "fresh");
        self.visit_every_view();
        for key in ["j", "j", "j", "k", "k", "j"] {
            let before = self.console.screen();
            let chosen = word_after(&before, "▸");
            self.press_until(key, |screen| word_after(screen, "▸") != chosen);
        }
        self.press("e", "· typing");
        self.press("#", "column 2 ");
        self.press(BACKSPACE, "column 1 ");
        self.press(ESCAPE, "Flows ·");
        self.press_until(rate_key, |screen| {
            screen.contains("Working…") || screen.contains(RATE_CHANGED)
        });
        self.console.terminal.shows(RATE_CHANGED);
    }
}

fn key_to_frame() {
    let Some(mut console) = OpenConsole::new("aachen-large", LARGE) else {
        return;
    };
    console.terminal.send(PAUSE);
    let mut typist = Typist {
        console,
        times: Vec::new(),
        times_while_planning: Vec::new(),
    };
    for _ in 0..25 {
        typist.round("+");
        typist.round("-");
    }

    let times = &typist.times_while_planning;
    let what = "aachen-large, 200x50: key to frame while planning";
    let remark = format!("{} of {} keys", times.len(), typist.times.len());
    row(&format!("{what}, median"), median(times), "ms", &remark);
    let slow = quantile(times, 0.99);
    at_most(&format!("{what}, 99th percentile"), slow, 16.0, "ms");

    // A fresh plan, the headroom and the survey of failures are now found in the background.
    typist.console.settle();
    typist.times.clear();
    for _ in 0..30 {
        typist.visit_every_view();
    }
    let what = "aachen-large, 200x50: key to frame beside the outlook, 99th percentile";
    at_most(what, quantile(&typist.times, 0.99), 16.0, "ms");
}

/// Each save takes a flow out or puts it back, so the header tells the new verdict from the old.
fn save_to_verdict(name: &str) {
    let Some(mut console) = OpenConsole::new(name, USUAL) else {
        return;
    };
    console.settle();
    let text = fs::read_to_string(&console.file).unwrap();
    let lines = text.lines();
    let flows: Vec<&str> = lines.filter(|line| line.contains("{name:")).collect();

    let mut times = Vec::new();
    for flow in flows.iter().step_by(flows.len() / 10) {
        let without = text.replace(flow, "");
        times.push(time_save(&mut console, &without, flows.len() - 1));
        times.push(time_save(&mut console, &text, flows.len()));
    }
    let what = format!("{name}: save to verdict, median");
    at_most(&what, median(&times), 150.0, "ms");
}

/// Milliseconds until the header has a verdict on so many flows.
fn time_save(console: &mut OpenConsole, text: &str, flows: usize) -> f64 {
    let count = format!("{flows} flows");
    let has_verdict = |screen: &str| {
        let header = screen.lines().next().unwrap_or_default();
        header.contains(&count) && !header.contains("PLANNING")
    };
    let time = console.time(|console| save_by_rename(&console.file, text), has_verdict);
    sleep(Duration::from_millis(100));
    time
}

fn idle() {
    const SPAN: Duration = Duration::from_secs(5);
    let Some(mut console) = OpenConsole::new("aachen-large", USUAL) else {
        return;
    };
    let began = Instant::now();
    console.await_summary();
    let what = "aachen-large: from the first plan to the whole summary";
    row(what, began.elapsed().as_secs_f64(), "s", "");
    console.terminal.send(PAUSE).shows("paused");
    sleep(Duration::from_secs(1));

    let process = console.terminal.process();
    let bytes_before = console.bytes_written();
    let busy_before = processor_seconds(process);
    sleep(SPAN);
    let busy_after = processor_seconds(process);
    let written = (console.bytes_written() - bytes_before) as f64;

    at_most("aachen-large: paused and idle, written", written, 0.0, "B");
    let Some((before, after)) = busy_before.zip(busy_after) else {
        report::skip("processor time could not be read");
        return;
    };
    let percent = (after - before) / SPAN.as_secs_f64() * 100.0;
    at_most(
        "aachen-large: paused and idle, processor",
        percent,
        0.5,
        "%",
    );
}

fn playing(name: &str) {
    const SPAN: Duration = Duration::from_secs(4);
    let Some(mut console) = OpenConsole::new(name, USUAL) else {
        return;
    };
    console.settle();
    for (key, view) in [
        ("1", "Overview"),
        ("2", "Schedule"),
        ("5", "Queues"),
        ("7", "Map"),
    ] {
        console.terminal.send(key);
        sleep(Duration::from_millis(1500));
        let before = console.bytes_written();
        sleep(SPAN);
        let kilobytes = (console.bytes_written() - before) as f64 / 1e3;
        let what = format!("{name}, 120x36: playing in {view}");
        at_most(&what, kilobytes / SPAN.as_secs_f64(), 20.0, "KB/s");
    }
}

/// Resident megabytes after 200 replans, and after 1,000 more and 100,000 played slots.
struct Memory {
    warm: f64,
    at_the_end: f64,
}

/// The system may hand out huge pages of 2 MB at a time, which would hide a small leak or feign
/// one. So growth is judged without them.
fn memory() {
    let Some(usual) = long_run(&[]) else {
        return;
    };
    row(
        "leipzig-easy: memory after 200 replans",
        usual.warm,
        "MB",
        "",
    );
    let what = "  after 1,000 more and 100,000 played slots";
    row(what, usual.at_the_end, "MB", "");

    let Some(fine) = long_run(&[("MIMALLOC_ALLOW_THP", "0")]) else {
        return;
    };
    let growth = fine.at_the_end - fine.warm;
    at_most("leipzig-easy: growth without huge pages", growth, 2.0, "MB");
}

fn long_run(variables: &[(&str, &str)]) -> Option<Memory> {
    let mut console = OpenConsole::with_variables("leipzig-easy", USUAL, variables)?;
    console.settle();
    let process = console.terminal.process();
    replan(&mut console, 200);
    finish_outlook(&mut console);
    let Some(warm) = resident_megabytes(process) else {
        report::skip("memory could not be read");
        return None;
    };

    console.terminal.send(PLAY_FAST);
    replan(&mut console, 1000);
    console.terminal.wait("100,000 slots", |received| {
        played_slot(&received.screen()).is_some_and(|slot| slot >= 100_000)
    });
    finish_outlook(&mut console);
    let at_the_end = resident_megabytes(process).unwrap();
    Some(Memory { warm, at_the_end })
}

/// Quick edits cancel the background work. Memory is compared with all of it done.
fn finish_outlook(console: &mut OpenConsole) {
    console.await_summary();
    console.terminal.send("9").shows("single point");
    console.terminal.send("1").shows("Inter-scheduling");
}

/// Lowers and raises a rate in turn, and waits for each new plan.
fn replan(console: &mut OpenConsole, times: usize) {
    for key in ["-", "+"].into_iter().cycle().take(times) {
        let before = console.screen();
        let old_rate = word_after(&before, RATE_CHANGED);
        console.time_key(key, |screen| {
            let rate = word_after(screen, RATE_CHANGED);
            rate.is_some() && rate != old_rate && screen.contains("GUARANTEED")
        });
    }
}

fn played_slot(screen: &str) -> Option<u64> {
    word_after(screen, "─ slot ")?.parse().ok()
}
