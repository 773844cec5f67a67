//! `ptss plan --method exact` and `ptss export --to lp`.

use crate::support::*;

const EXACT: [&str; 5] = ["plan", "-", "--method", "exact", "--json"];

fn two_hops(deadline: u64) -> String {
    include_str!("../../configs/two-hops.yaml")
        .replace("deadline: 10", &format!("deadline: {deadline}"))
        + "max_frame: 8\n"
}

#[test]
fn the_optimum_is_stated_with_its_frames() {
    let document = piped(&EXACT, two_hops(6)).json();
    assert_eq!(
        [
            &document["total_slice_width"]["exact"],
            &document["exact"]["status"]
        ],
        ["155/2", "optimal"]
    );
    assert_eq!(
        [
            &document["exact"]["frames_up_to"],
            &document["exact"]["gap"]
        ],
        [8.0, 0.0]
    );
    assert!(
        piped(&EXACT[..4], two_hops(6))
            .stdout
            .contains("optimal for frames of up to 8 slots")
    );
}

#[test]
fn the_solver_alone_never_says_impossible() {
    let network = "{capacity: 60, max_frame: 10, links: [[0, 1], [1, 2], [0, 3], [2, 4], [3, 5]], \
                   flows: [
        {name: f0, from: 4, to: 0, rate: 9, deadline: 8},
        {name: f1, from: 5, to: 2, rate: 2, deadline: 9},
        {name: f2, from: 0, to: 4, rate: 1, deadline: 5}]}";
    let run = piped(&EXACT, network);
    assert_eq!(run.status, 1);
    assert_eq!(
        [&run.json()["verdict"], &run.json()["exact"]["status"]],
        ["not-found", "none"]
    );
    assert_eq!(piped(&EXACT, two_hops(4)).json()["verdict"], "impossible");
}

#[test]
fn a_large_program_is_refused_with_its_size() {
    let run = piped(&EXACT, two_hops(10).replace("max_frame: 8", "frame: 1000"));
    assert_eq!(
        (run.status, &run.json()["reasons"][0]["kind"]),
        (1, &"exact-too-large".into())
    );
    assert!(run.stdout.contains("4000 of them binary"), "{}", run.stdout);
}

#[test]
fn a_time_limit_is_honoured_and_reported() {
    let document = piped(&[&EXACT[..], &["--time-limit", "0"]].concat(), two_hops(6)).json();
    assert_eq!(document["cut_short"], true);
    assert!(["best-found", "unfinished"].contains(&document["exact"]["status"].as_str().unwrap()));
}

#[test]
fn no_flows_need_no_slices() {
    let document = piped(&EXACT, "{capacity: 1, links: [[a, b]], flows: []}").json();
    assert_eq!(
        [&document["verdict"], &document["exact"]["status"]],
        ["guaranteed", "optimal"]
    );
}

#[test]
fn the_program_is_exported_without_a_plan_and_names_stay_comments() {
    let network = two_hops(6).replace("name: video", r#"name: "video\nEnd""#);
    let run = piped(&["export", "-", "--to", "lp"], network);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let headings: Vec<&str> = run
        .stdout
        .lines()
        .filter(|line| !line.starts_with([' ', '\\']))
        .collect();
    assert_eq!(
        headings,
        ["Minimize", "Subject To", "Bounds", "Generals", "End"]
    );
    assert!(run.stdout.lines().all(|line| line.len() <= 255));
    assert!(run.stderr.contains("frames of up to 8 slots"));

    let refuted = piped(&["export", "-", "--to", "lp"], two_hops(2));
    assert!(
        refuted.status == 1 && refuted.stdout.is_empty() && refuted.stderr.contains("impossible")
    );
    assert_eq!(
        piped(
            &["export", "-", "--to", "lp"],
            two_hops(10).replace("max_frame: 8", "max_frame: 60000")
        )
        .status,
        2
    );
}
