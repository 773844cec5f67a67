//! Only the command line names its flags, since the console has none.

use std::path::{Path, PathBuf};

use crate::support::{assert_contains, piped, ptss, read, words};

/// Sources whose messages the console does not show.
const NOT_IN_THE_CONSOLE: [&str; 4] = [
    "src/cli",
    "src/experiment",
    "src/formats/import",
    "src/formats/plan_json/read.rs",
];

fn sources_in(path: &Path) -> Vec<PathBuf> {
    let is_test = path.file_stem().is_some_and(|stem| stem == "tests");
    if is_test || NOT_IN_THE_CONSOLE.iter().any(|own| path.ends_with(own)) {
        return Vec::new();
    }
    if path.is_dir() {
        let entries = path.read_dir().unwrap();
        return entries
            .flat_map(|entry| sources_in(&entry.unwrap().path()))
            .collect();
    }
    let is_rust = path.extension().is_some_and(|extension| extension == "rs");
    is_rust.then(|| path.to_owned()).into_iter().collect()
}

/// Such as `--effort` or `-o`, outside a comment.
fn names_a_flag(line: &str) -> bool {
    let code = line.split("//").next().unwrap();
    code.split([' ', '`', '"']).any(|word| {
        let long = word.strip_prefix("--");
        word == "-o" || long.is_some_and(|name| name.starts_with(char::is_alphabetic))
    })
}

#[test]
fn no_message_that_the_console_shares_names_a_flag() {
    assert!(names_a_flag(r#""raise `--effort`""#) && names_a_flag(r#""add -o DIR""#));
    let sources = sources_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert!(sources.iter().any(|path| path.ends_with("shortfall.rs")));
    let mut found = Vec::new();
    for path in sources {
        let text = read(&path);
        let before_tests = text.lines().take_while(|&line| line != "mod tests {");
        for line in before_tests.filter(|line| names_a_flag(line)) {
            found.push(format!("{}: {}", path.display(), line.trim()));
        }
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn the_command_line_adds_the_flag_that_helps() {
    let tight = read("configs/grid.yaml")
        .replace("deadline: 60", "deadline: 12")
        .replace("capacity: 40", "capacity: 400");
    let run = |line| piped(&words(line), &tight);
    assert_contains(&run("plan - --effort 0.01").stdout, "--effort raises");
    let export = run("export - --to csv --effort 0.01");
    assert_contains(&export.stderr, "--effort raises");
    let short_run = ptss(&words("simulate configs/two-hops.yaml --slots 20"));
    assert_contains(&short_run.stdout, "--slots sets a longer run");
}
