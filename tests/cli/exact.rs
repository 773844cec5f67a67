//! `ptss plan --method exact` and `ptss export --to lp`.

use crate::support::*;

const EXACT: [&str; 5] = ["plan", "-", "--method", "exact", "--json"];
const TO_LP: [&str; 4] = ["export", "-", "--to", "lp"];

/// With frames of up to 8 slots.
fn two_hops(deadline: u64) -> String {
    two_hops_with_deadline(deadline) + "max_frame: 8\n"
}

#[test]
fn the_optimum_is_stated_with_its_frames() {
    let document = piped(&EXACT, two_hops(6)).json();
    assert_eq!(document["total_slice_width"]["exact"], "155/2");
    assert_eq!(document["exact"]["status"], "optimal");
    assert_eq!(document["exact"]["frames_up_to"], 8.0);
    assert_eq!(document["exact"]["gap"], 0.0);

    let report = piped(&["plan", "-", "--method", "exact"], two_hops(6)).stdout;
    assert_contains(&report, "optimal for frames of up to 8 slots");
}

#[test]
fn the_solver_alone_never_says_impossible() {
    let network = "{capacity: 60, max_frame: 10, links: [[0, 1], [1, 2], [0, 3], [2, 4], [3, 5]],
        flows: [
        {name: f0, from: 4, to: 0, rate: 9, deadline: 8},
        {name: f1, from: 5, to: 2, rate: 2, deadline: 9},
        {name: f2, from: 0, to: 4, rate: 1, deadline: 5}]}";
    let run = piped(&EXACT, network);
    assert_eq!(run.status, 1);
    assert_eq!(run.json()["verdict"], "not-found");
    assert_eq!(run.json()["exact"]["status"], "none");
    assert_eq!(piped(&EXACT, two_hops(4)).json()["verdict"], "impossible");
}

#[test]
fn a_large_program_is_refused_with_its_size() {
    let run = piped(&EXACT, two_hops(10).replace("max_frame: 8", "frame: 1000"));
    assert_eq!(run.status, 1);
    assert_eq!(run.json()["reasons"][0]["kind"], "exact-too-large");
    assert_contains(&run.stdout, "4000 of them binary");
}

#[test]
fn a_time_limit_is_honoured_and_reported() {
    let arguments = words("plan - --method exact --json --time-limit 0");
    let document = piped(&arguments, two_hops(6)).json();
    assert_eq!(document["cut_short"], true);
    let status = &document["exact"]["status"];
    assert!(status == "best-found" || status == "unfinished", "{status}");
}

#[test]
fn no_flows_need_no_slices() {
    let document = piped(&EXACT, "{capacity: 1, links: [[a, b]], flows: []}").json();
    assert_eq!(document["verdict"], "guaranteed");
    assert_eq!(document["exact"]["status"], "optimal");
}

#[test]
fn the_program_is_exported_without_a_plan_and_names_stay_comments() {
    /// The longest line that the LP format allows.
    const LONGEST_LINE: usize = 255;

    let network = two_hops(6).replace("name: video", r#"name: "video\nEnd""#);
    let run = piped(&TO_LP, network);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let lines = run.stdout.lines();
    let headings: Vec<&str> = lines
        .filter(|line| !line.starts_with([' ', '\\']))
        .collect();
    let expected = ["Minimize", "Subject To", "Bounds", "Generals", "End"];
    assert_eq!(headings, expected);
    assert!(run.stdout.lines().all(|line| line.len() <= LONGEST_LINE));
    assert_contains(&run.stderr, "frames of up to 8 slots");

    let refuted = piped(&TO_LP, two_hops(2));
    assert_eq!(refuted.status, 1);
    assert_eq!(refuted.stdout, "");
    assert_contains(&refuted.stderr, "impossible");

    let too_large = two_hops(10).replace("max_frame: 8", "max_frame: 60000");
    assert_eq!(piped(&TO_LP, too_large).status, 2);
}
