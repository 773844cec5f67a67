//! The console in a pseudo-terminal.

use std::fs;
use std::path::{Path, PathBuf};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, ptss};
use crate::terminal::{self, Terminal, console, save_by_rename, wait_for};

const CTRL_S: &str = "\x13";
const CTRL_Z: &str = "\x1a";

/// A star whose one-hop flows take a slot each, so the header counts them.
fn network(flows: usize) -> String {
    let each = |line: fn(usize) -> String| (0..flows).map(line).collect::<String>();
    let links = each(|leaf| format!("  - [n{leaf}, gw]\n"));
    let flows = each(|leaf| {
        format!("  - {{name: f{leaf}, from: n{leaf}, to: gw, rate: 1, deadline: 20}}\n")
    });
    format!("capacity: 100\nlinks:\n{links}flows:\n{flows}")
}

struct Site {
    folder: Folder,
    file: PathBuf,
}

impl Site {
    fn new() -> Self {
        let folder = Folder::new();
        Self {
            file: folder.file("net.yaml", network(2)).into(),
            folder,
        }
    }

    fn root(&self) -> &Path {
        self.file.parent().unwrap()
    }

    fn open(&self, name: &str) -> Terminal {
        let mut terminal = Terminal::open(console(self.root(), &[name]), 100, 30);
        terminal.shows("GUARANTEED");
        terminal
    }

    fn disk(&self) -> String {
        fs::read_to_string(&self.file).unwrap()
    }

    fn kept(&self) -> Vec<String> {
        let copies = fs::read_dir(self.folder.path("state/ptss"))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        copies
            .filter(|copy| copy.extension().is_some_and(|kind| kind == "yaml"))
            .flat_map(fs::read_to_string)
            .collect()
    }
}

fn signal(terminal: &Terminal, signal: Signal) {
    kill_process(Pid::from_raw(terminal.process() as i32).unwrap(), signal).unwrap();
}

#[track_caller]
fn assert_restored(terminal: &Terminal) {
    terminal.wait("the terminal to be given back", |received| {
        let screen = received.parser.screen();
        let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
        !(screen.alternate_screen()
            || screen.hide_cursor()
            || screen.bracketed_paste()
            || has_mouse)
    });
    wait_for("raw mode to end", || {
        terminal.settings().contains("ICANON").then_some(())
    });
}

#[test]
fn without_a_terminal_it_prints_the_plan() {
    let run = ptss(&["configs/two-hops.yaml", "--ascii"]);
    assert_eq!(
        (run.status, run.stdout),
        (0, ptss(&["plan", "configs/two-hops.yaml"]).stdout)
    );
}

#[test]
fn another_tools_file_is_sent_to_import() {
    let site = Site::new();
    site.folder.file("mesh.dot", "graph { a -- b }");
    let mut terminal = Terminal::open(console(site.root(), &["mesh.dot"]), 200, 30);
    assert_eq!(terminal.shows("ptss import mesh.dot").end().exit_code(), 2);
}

#[test]
fn it_replans_after_three_saves_by_rename() {
    let site = Site::new();
    let mut terminal = site.open("net.yaml");
    for flows in 3..=5 {
        save_by_rename(&site.file, &network(flows));
        terminal.shows(&format!("GUARANTEED   {flows}/{flows} flows"));
    }
    assert!(terminal.send("q").end().success());
    assert_restored(&terminal);
}

#[test]
fn it_watches_and_saves_through_a_symbolic_link() {
    let site = Site::new();
    fs::create_dir(site.root().join("links")).unwrap();
    std::os::unix::fs::symlink("../net.yaml", site.root().join("links/current")).unwrap();
    let mut terminal = site.open("links/current");
    save_by_rename(&site.file, &network(3));
    terminal
        .shows("3/3 flows")
        .send("+")
        .send(CTRL_S)
        .shows("Saved");
    assert!(site.disk().contains("rate: 1.1") && site.root().join("links/current").is_symlink());
}

#[test]
fn a_save_conflict_is_the_users_to_settle() {
    let site = Site::new();
    let mut terminal = site.open("net.yaml");
    terminal.send("+").shows("unsaved");
    save_by_rename(&site.file, &network(3));
    terminal
        .shows("Overwrite")
        .send("k")
        .shows("asks which text to keep")
        .send(CTRL_S)
        .shows("Overwrite");
    assert_eq!(site.disk(), network(3));
    terminal.send("O").shows("Saved");
    assert_eq!(site.disk().replace("1.1", "1"), network(2));
}

#[test]
fn signals_restore_the_terminal_and_end_the_process() {
    for each in [Signal::TERM, Signal::HUP, Signal::INT] {
        let site = Site::new();
        let mut terminal = site.open("net.yaml");
        assert!(!terminal.settings().contains("ICANON"));
        signal(&terminal, each);
        assert!(terminal.end().signal().is_some());
        assert_restored(&terminal);
    }
}

#[test]
fn edits_survive_a_hang_up_and_a_kill() {
    let site = Site::new();
    let mut terminal = site.open("net.yaml");
    terminal.send("+").shows("unsaved").shows("playing");
    terminal.hang_up();
    assert_eq!(site.disk(), network(2));

    let mut terminal = site.open("./net.yaml");
    terminal
        .shows("Recover unsaved edits")
        .send("r")
        .shows("Restored")
        .send("e# again ");
    wait_for("the copy", || {
        matches!(&site.kept()[..], [copy] if copy.contains("# again ")).then_some(())
    });
    signal(&terminal, Signal::KILL);
    terminal.end();

    let mut terminal = site.open("net.yaml");
    assert!(
        terminal
            .shows("Recover unsaved edits")
            .send("r")
            .send(CTRL_S)
            .send("q")
            .end()
            .success()
    );
    assert_eq!(
        site.disk().replace("1.1", "1"),
        format!("# again {}", network(2))
    );
    assert!(site.disk().contains("1.1") && site.kept().is_empty());
}

#[test]
fn a_living_consoles_edits_are_not_offered_to_another() {
    let site = Site::new();
    let mut first = site.open("net.yaml");
    first.send("+");
    wait_for("the copy", || site.kept().pop());
    assert!(site.open("net.yaml").send("q").end().success());
    assert!(first.send("qd").end().success() && site.kept().is_empty());
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_and_fg_takes_it_back() {
    let site = Site::new();
    let script = r#""$0" net.yaml; echo stopped; read line; fg"#;
    let mut terminal = Terminal::open(
        terminal::program(
            "sh",
            site.root(),
            &["-mc", script, env!("CARGO_BIN_EXE_ptss")],
        ),
        100,
        30,
    );
    terminal.shows("GUARANTEED").send(CTRL_Z).shows("stopped");
    assert_restored(&terminal);
    assert!(
        terminal
            .send("\n")
            .shows("GUARANTEED")
            .send("q")
            .end()
            .success()
    );
}

#[test]
fn it_keeps_to_what_the_terminal_can_do() {
    let site = Site::new();
    let mut command = console(site.root(), &["net.yaml", "--no-mouse"]);
    command.env("LC_ALL", "C");
    command.env("NO_COLOR", "1");
    let mut terminal = Terminal::open(command, 100, 30);
    terminal.shows("GUARANTEED").send("y").shows("clipboard");
    let output = terminal.look(|received| String::from_utf8(received.bytes.clone()).unwrap());
    assert!(output.is_ascii() && !output.contains("[38;") && !output.contains("?1000h"));
    // OSC 52, and `f` in Base64.
    assert!(output.contains("\x1b]52;c;Zj"));
}
