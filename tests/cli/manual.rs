//! The manual's examples, and the commands that set a new user up.

use std::path::Path;

use crate::support::*;

/// The language and the text of each fenced block.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
        .collect()
}

fn pages() -> Vec<(std::path::PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    files
        .map(|file| (file.clone(), std::fs::read_to_string(file).unwrap()))
        .collect()
}

/// Each `sh` block must succeed, and print each line of the `text` block after it.
#[cfg(unix)]
#[test]
fn the_tutorial_runs_as_printed() {
    let folder = Folder::new();
    let binaries = Path::new(env!("CARGO_BIN_EXE_ptss"))
        .parent()
        .unwrap()
        .display();
    let (mut printed, mut compared) = (String::new(), 0);
    for (language, text) in blocks(include_str!("../../docs/tutorial.md")) {
        if language == "sh" {
            let mut shell = std::process::Command::new("sh");
            shell.args(["-ec", text]).current_dir(folder.path(".")).env(
                "PATH",
                format!("{binaries}:{}", std::env::var("PATH").unwrap()),
            );
            let run = run(shell, "");
            printed = run.stdout + &run.stderr;
            assert_eq!(run.status, 0, "{text}\n{printed}");
        } else if language == "text" {
            text.lines().for_each(|line| {
                assert!(
                    printed.contains(line.trim_end_matches(" ...")),
                    "{line}\nis not in\n{printed}"
                )
            });
            compared += 1;
        }
    }
    assert!(compared >= 4 && Path::new(&folder.path("schedule.xml")).exists());
}

#[test]
fn each_yaml_example_loads() {
    let pages = pages();
    let examples: Vec<_> = pages
        .iter()
        .flat_map(|(_, page)| blocks(page))
        .filter(|&(language, _)| language == "yaml")
        .collect();
    assert!(!examples.is_empty());
    for (_, text) in examples {
        let run = piped(&["bounds", "-", "--no-plan"], text);
        assert_eq!(run.status, 0, "{}", run.stderr);
    }
}

#[test]
fn each_link_between_pages_leads_to_a_file() {
    for (file, page) in pages() {
        let targets = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                file.with_file_name(target).exists(),
                "{}: {target}",
                file.display()
            );
        }
    }
}

#[test]
fn init_writes_a_file_that_has_a_plan_and_never_replaces_one() {
    let folder = Folder::new();
    let file = folder.path("network.yaml");
    assert_eq!(
        [
            ptss(&["init", &file]).status,
            ptss(&["plan", &file, "--first"]).status
        ],
        [0, 0]
    );
    let mine = folder.file("mine.yaml", "mine");
    assert_eq!(
        (
            ptss(&["init", &mine]).status,
            std::fs::read_to_string(&mine).unwrap().as_str()
        ),
        (2, "mine")
    );
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    for arguments in [
        &["completions", "bash"][..],
        &["completions", "zsh"],
        &["completions", "fish"],
        &["man"],
    ] {
        assert!(ptss(arguments).stdout.contains("headroom"), "{arguments:?}");
    }
    let folder = Folder::new();
    assert_eq!(ptss(&["man", &folder.path("man1")]).status, 0);
    assert!(
        std::fs::read_to_string(folder.path("man1/ptss-plan.1"))
            .unwrap()
            .contains("effort")
    );
}
