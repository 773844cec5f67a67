//! The manual's examples, and the commands that set a new user up.

use std::path::{Path, PathBuf};

use crate::support::*;

/// A fenced block of a Markdown page.
struct Block<'a> {
    language: &'a str,
    text: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    // Every other piece lies between an opening fence and its closing one.
    for fenced in page.split("```").skip(1).step_by(2) {
        if let Some((language, text)) = fenced.split_once('\n') {
            blocks.push(Block { language, text });
        }
    }
    blocks
}

fn pages() -> Vec<PathBuf> {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages = vec![project.join("README.md")];
    for entry in std::fs::read_dir(project.join("docs")).unwrap() {
        pages.push(entry.unwrap().path());
    }
    pages
}

/// Runs the script in the folder, with the binary on its path.
#[cfg(unix)]
fn run_in_shell(script: &str, folder: &Folder) -> Run {
    let binaries = Path::new(env!("CARGO_BIN_EXE_ptss")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut shell = std::process::Command::new("sh");
    shell.args(["-ec", script]);
    shell.current_dir(folder.path("."));
    shell.env("PATH", path);
    run(shell, "")
}

/// Each `sh` block must succeed, and print each line of the `text` block after it.
#[cfg(unix)]
fn follow(tutorial: &str, exported: &str) {
    let folder = Folder::new();
    let mut printed = String::new();
    let mut compared = 0;
    for block in blocks(tutorial) {
        if block.language == "sh" {
            let run = run_in_shell(block.text, &folder);
            printed = run.stdout + &run.stderr;
            assert_eq!(run.status, 0, "{}\n{printed}", block.text);
        } else if block.language == "text" {
            for line in block.text.lines() {
                assert_contains(&printed, line.trim_end_matches(" ..."));
            }
            compared += 1;
        }
    }
    assert!(compared >= 4);
    assert!(Path::new(&folder.path(exported)).exists());
}

#[cfg(unix)]
#[test]
fn the_tutorial_runs_as_printed() {
    follow(include_str!("../../docs/tutorial.md"), "schedule.xml");
}

#[cfg(unix)]
#[test]
fn the_tutorial_of_cells_runs_as_printed() {
    follow(
        include_str!("../../docs/tutorial-cells.md"),
        "simulation/script.js",
    );
}

#[test]
fn each_yaml_example_loads() {
    let mut examples = 0;
    for page in pages() {
        for block in blocks(&read(page)) {
            if block.language == "yaml" {
                let run = piped(&["bounds", "-", "--no-plan"], block.text);
                assert_eq!(run.status, 0, "{}", run.stderr);
                examples += 1;
            }
        }
    }
    assert!(examples > 0);
}

#[test]
fn each_link_between_pages_leads_to_a_file() {
    for page in pages() {
        for rest in read(&page).split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            if !target.contains("://") {
                let file = page.with_file_name(target);
                assert!(file.exists(), "{}: {target}", page.display());
            }
        }
    }
}

#[test]
fn init_writes_a_file_that_has_a_plan_and_never_replaces_one() {
    let folder = Folder::new();
    let file = folder.path("network.yaml");
    assert_eq!(ptss(&["init", &file]).status, 0);
    assert_eq!(ptss(&["plan", &file, "--first"]).status, 0);

    let cells = folder.path("cells.yaml");
    assert_eq!(ptss(&["init", &cells, "--service", "cells"]).status, 0);
    for file in [&cells, "configs/tank-farm.yaml"] {
        let plan = ptss(&["plan", file, "--first", "--json"]);
        assert_eq!(plan.status, 0, "{}", plan.stdout);
        assert!(!items(&plan.json()["flows"][0]["trips"]).is_empty());
    }

    let mine = folder.file("mine.yaml", "mine");
    assert_eq!(ptss(&["init", &mine]).status, 2);
    assert_eq!(read(&mine), "mine");
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        assert_contains(&ptss(&["completions", shell]).stdout, "headroom");
    }
    assert_contains(&ptss(&["man"]).stdout, "headroom");

    let folder = Folder::new();
    assert_eq!(ptss(&["man", &folder.path("man1")]).status, 0);
    assert_contains(&read(folder.path("man1/ptss-plan.1")), "effort");
}
