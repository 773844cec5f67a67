//! Running the binary, and files to run it on.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

/// The paper's example, with a schedule of its own.
pub const TWO_HOPS: &str = include_str!("../../configs/two-hops.yaml");

pub fn two_hops_with_deadline(deadline: u64) -> String {
    TWO_HOPS.replace("deadline: 10", &format!("deadline: {deadline}"))
}

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_str(&self.stdout) {
            Ok(document) => document,
            Err(error) => panic!("{error}: {}{}", self.stdout, self.stderr),
        }
    }
}

/// The binary, started in the project's root.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ptss"));
    command.args(arguments);
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

pub fn run(mut command: Command, input: impl AsRef<[u8]>) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The command may have finished without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().expect("ended by a signal"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn ptss(arguments: &[&str]) -> Run {
    piped(arguments, "")
}

/// With `input` on standard input, for a FILE of `-`.
pub fn piped(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(command(arguments), input)
}

/// The arguments of a command line that has no quotes.
pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

#[track_caller]
pub fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "{part}\nis not in\n{text}");
}

#[track_caller]
pub fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

#[track_caller]
pub fn read(path: impl AsRef<std::path::Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}

/// A folder that is removed with the test.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Writes a file, and returns its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.path(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Saves the schedule of [`TWO_HOPS`] with its least slices, and returns the path.
    pub fn plan_of_two_hops(&self) -> String {
        let checked = ptss(&["check", "configs/two-hops.yaml", "--json"]);
        self.file("plan.json", checked.stdout)
    }
}
