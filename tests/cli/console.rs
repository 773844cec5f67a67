//! The console in a pseudo-terminal.

use std::fs;
use std::path::{Path, PathBuf};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{Folder, ptss};
use crate::terminal::{self, Terminal, console, save_by_rename, wait_until};

const CTRL_S: &str = "\x13";
const CTRL_Z: &str = "\x1a";
const COLUMNS: u16 = 100;
const ROWS: u16 = 30;

/// A star whose one-hop flows take a slot each, so the header counts them.
fn network(flows: usize) -> String {
    let mut text = String::from("capacity: 100\nlinks:\n");
    for leaf in 0..flows {
        text += &format!("  - [n{leaf}, gw]\n");
    }
    text += "flows:\n";
    for leaf in 0..flows {
        text += &format!("  - {{name: f{leaf}, from: n{leaf}, to: gw, rate: 1, deadline: 20}}\n");
    }
    text
}

/// A folder with a network file of two flows.
struct Site {
    folder: Folder,
    file: PathBuf,
}

impl Site {
    fn new() -> Self {
        let folder = Folder::new();
        let file = folder.file("net.yaml", network(2)).into();
        Self { folder, file }
    }

    fn root(&self) -> &Path {
        self.file.parent().unwrap()
    }

    fn open(&self, name: &str) -> Terminal {
        let mut terminal = Terminal::open(console(self.root(), &[name]), COLUMNS, ROWS);
        terminal.shows("GUARANTEED");
        terminal
    }

    fn disk(&self) -> String {
        fs::read_to_string(&self.file).unwrap()
    }

    /// The copies of unsaved text that consoles have kept.
    fn kept(&self) -> Vec<String> {
        let Ok(entries) = fs::read_dir(self.folder.path("state/ptss")) else {
            return Vec::new();
        };
        let mut copies = Vec::new();
        for entry in entries.flatten() {
            let path = entry.path();
            // A console may take its copy away at any moment.
            if path.extension().is_some_and(|kind| kind == "yaml")
                && let Ok(copy) = fs::read_to_string(path)
            {
                copies.push(copy);
            }
        }
        copies
    }
}

fn signal(terminal: &Terminal, signal: Signal) {
    let process = Pid::from_raw(terminal.process() as i32).unwrap();
    kill_process(process, signal).unwrap();
}

fn is_in_line_mode(terminal: &Terminal) -> bool {
    terminal.settings().contains("ICANON")
}

#[track_caller]
fn assert_restored(terminal: &Terminal) {
    terminal.wait("the terminal to be given back", |received| {
        let screen = received.parser.screen();
        !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    });
    wait_until("raw mode to end", || is_in_line_mode(terminal));
}

/// Types the keys, which must end the console without an error.
#[track_caller]
fn quit(terminal: &mut Terminal, keys: &str) {
    assert!(terminal.send(keys).end().success());
}

#[test]
fn without_a_terminal_it_prints_the_plan() {
    let run = ptss(&["configs/two-hops.yaml", "--ascii"]);
    assert_eq!(run.status, 0);
    assert_eq!(run.stdout, ptss(&["plan", "configs/two-hops.yaml"]).stdout);
}

#[test]
fn another_tools_file_is_sent_to_import() {
    let site = Site::new();
    site.folder.file("mesh.dot", "graph { a -- b }");
    // Wide enough that the advice is not wrapped.
    let mut terminal = Terminal::open(console(site.root(), &["mesh.dot"]), 2 * COLUMNS, ROWS);
    terminal.shows("ptss import mesh.dot");
    assert_eq!(terminal.end().exit_code(), 2);
}

#[test]
fn it_replans_after_three_saves_by_rename() {
    let site = Site::new();
    let mut terminal = site.open("net.yaml");
    for flows in 3..=5 {
        save_by_rename(&site.file, &network(flows));
        terminal.shows(&format!("GUARANTEED   {flows}/{flows} flows"));
    }
    quit(&mut terminal, "q");
    assert_restored(&terminal);
}

#[test]
fn it_watches_and_saves_through_a_symbolic_link() {
    let site = Site::new();
    let link = site.root().join("links/current");
    fs::create_dir(site.root().join("links")).unwrap();
    std::os::unix::fs::symlink("../net.yaml", &link).unwrap();

    let mut terminal = site.open("links/current");
    save_by_rename(&site.file, &network(3));
    terminal.shows("3/3 flows");
    terminal.send("+").send(CTRL_S).shows("Saved");
    assert!(site.disk().contains("rate: 1.1"));
    assert!(link.is_symlink());
}

#[test]
fn a_save_conflict_is_the_users_to_settle() {
    let site = Site::new();
    let mut terminal = site.open("net.yaml");
    terminal.send("+").shows("unsaved");
    save_by_rename(&site.file, &network(3));
    terminal.shows("Overwrite");
    terminal.send("k").shows("asks which text to keep");
    terminal.send(CTRL_S).shows("Overwrite");
    assert_eq!(site.disk(), network(3));

    terminal.send("O").shows("Saved");
    assert_eq!(site.disk().replace("1.1", "1"), network(2));
}

#[test]
fn signals_restore_the_terminal_and_end_the_process() {
    for each in [Signal::TERM, Signal::HUP, Signal::INT] {
        let site = Site::new();
        let mut terminal = site.open("net.yaml");
        assert!(!is_in_line_mode(&terminal));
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
    terminal.shows("Recover unsaved edits");
    terminal.send("r").shows("Restored");
    terminal.send("e# again ");
    wait_until("the copy", || {
        let copies = site.kept();
        copies.len() == 1 && copies[0].contains("# again ")
    });
    signal(&terminal, Signal::KILL);
    terminal.end();

    let mut terminal = site.open("net.yaml");
    terminal.shows("Recover unsaved edits");
    terminal.send("r").send(CTRL_S);
    quit(&mut terminal, "q");
    let saved = site.disk();
    assert!(saved.contains("1.1"));
    assert_eq!(saved.replace("1.1", "1"), format!("# again {}", network(2)));
    assert!(site.kept().is_empty());
}

#[test]
fn a_living_consoles_edits_are_not_offered_to_another() {
    let site = Site::new();
    let mut first = site.open("net.yaml");
    first.send("+");
    wait_until("the copy", || !site.kept().is_empty());

    let mut second = site.open("net.yaml");
    quit(&mut second, "q");
    quit(&mut first, "qd");
    assert!(site.kept().is_empty());
}

#[test]
fn ctrl_z_gives_the_terminal_to_the_shell_and_fg_takes_it_back() {
    let site = Site::new();
    let script = r#""$0" net.yaml; echo stopped; read line; fg"#;
    let arguments = ["-mc", script, env!("CARGO_BIN_EXE_ptss")];
    let shell = terminal::program("sh", site.root(), &arguments);
    let mut terminal = Terminal::open(shell, COLUMNS, ROWS);
    terminal.shows("GUARANTEED");

    terminal.send(CTRL_Z).shows("stopped");
    assert_restored(&terminal);

    terminal.send("\n").shows("GUARANTEED");
    quit(&mut terminal, "q");
}

#[test]
fn it_keeps_to_what_the_terminal_can_do() {
    const SETS_A_COLOUR: &str = "[38;";
    const ASKS_FOR_THE_MOUSE: &str = "?1000h";
    /// OSC 52, and `f` in Base64.
    const COPIES_A_FLOW: &str = "\x1b]52;c;Zj";

    let site = Site::new();
    let mut command = console(site.root(), &["net.yaml", "--no-mouse"]);
    command.env("LC_ALL", "C");
    command.env("NO_COLOR", "1");
    let mut terminal = Terminal::open(command, COLUMNS, ROWS);
    terminal.shows("GUARANTEED").send("y").shows("clipboard");

    let output = terminal.look(|received| String::from_utf8(received.bytes.clone()).unwrap());
    assert!(output.is_ascii());
    assert!(!output.contains(SETS_A_COLOUR));
    assert!(!output.contains(ASKS_FOR_THE_MOUSE));
    assert!(output.contains(COPIES_A_FLOW));
}

#[test]
fn quitting_leaves_a_summary() {
    let site = Site::new();
    site.folder.file("n\x1b[2J.yaml", network(2));
    let mut terminal = site.open("n\x1b[2J.yaml");
    quit(&mut terminal, "q");
    terminal.shows("n\\u{1b}[2J.yaml: GUARANTEED, 2/2 flows, frame 2, slices 4\n");
    terminal.shows("no unsaved edits");

    let mut terminal = site.open("net.yaml");
    quit(&mut terminal, "+qd");
    terminal.shows("edits were discarded");
}

#[test]
fn a_missing_file_is_offered_a_start_only_on_a_terminal() {
    let site = Site::new();
    let path = site.folder.path("new.yaml");
    assert_eq!(ptss(&[&path]).status, 2);
    let mut lost = Terminal::open(console(site.root(), &["no/new.yaml"]), COLUMNS, ROWS);
    assert_eq!(lost.end().exit_code(), 2);

    let mut terminal = Terminal::open(console(site.root(), &["new.yaml"]), COLUMNS, ROWS);
    terminal.shows("Start from").send("s").shows("GUARANTEED");
    assert!(!Path::new(&path).exists());
    terminal.send(CTRL_S).shows("Saved");
    assert_eq!(ptss(&[&path]).status, 0);
}

fn write_settings(site: &Site, folder: &str, text: &str) {
    fs::create_dir_all(site.root().join(folder).join("ptss")).unwrap();
    let name = format!("{folder}/ptss/settings.yaml");
    site.folder.file(&name, text);
}

#[test]
fn settings_rebind_keys_and_flags_win_over_them() {
    let site = Site::new();
    let settings = "braille: false\nplaying: false\nmouse: true\nkeys: {add-flow: z, quit: Q}";
    write_settings(&site, "config", settings);
    let command = console(site.root(), &["net.yaml", "--no-mouse"]);
    let mut terminal = Terminal::open(command, COLUMNS, ROWS);
    terminal.shows("paused").shows("z add").shows("Q quit");
    terminal.send("q7").shows("bottleneck").shows("○···");
    terminal.send("z").shows("Add a flow");
    quit(&mut terminal, "\x03Q");

    let output = terminal.look(|received| String::from_utf8(received.bytes.clone()).unwrap());
    assert!(!output.contains(|glyph| ('\u{2800}'..='\u{28ff}').contains(&glyph)));
    assert!(!output.contains("?1000h"));
}

#[test]
fn relative_folders_are_ignored_and_a_mistake_in_the_settings_locks_nobody_out() {
    let site = Site::new();
    write_settings(&site, "relative", "keys: {quit: Q}");
    write_settings(&site, ".config", "keys:\n  quit: Q\n  svae: F2");
    let mut command = console(site.root(), &["net.yaml"]);
    command.env("HOME", site.root());
    command.env("XDG_CONFIG_HOME", "relative");
    command.env("XDG_STATE_HOME", "state");
    let mut terminal = Terminal::open(command, 2 * COLUMNS, ROWS);
    terminal.shows("settings.yaml:3: ").shows("mean `save`?");
    terminal.shows("GUARANTEED").send("+").shows("unsaved");
    let usual = site.root().join(".local/state/ptss");
    wait_until("the copy", || usual.exists());
    quit(&mut terminal, "qd");
    assert!(!site.root().join("state").exists());
}
