//! `check` and `trace`.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn the_files_own_schedule_gets_its_least_slices() {
    let run = ptss(&["check", "configs/two-hops.yaml", "--json"]);
    assert_eq!(run.status, 0);
    let plan = run.json();
    assert_eq!(plan["verdict"], "guaranteed");
    assert_eq!(plan["method"], "given");
    let schedule = json!([[["a", "b"]], [["b", "c"]], [["c", "b"]], [["b", "a"]]]);
    assert_eq!(plan["schedule"], schedule);
    let width = json!({"value": 80, "exact": "80"});
    assert_eq!(plan["total_slice_width"], width);
    assert_eq!(plan["flows"][1]["worst_delay"], 5);
}

#[test]
fn a_clash_names_the_slot_and_both_links() {
    let clashing = TWO_HOPS.replace("- [c -> b]", "- [c -> b, a -> b]");
    let run = piped(&["check", "-"], clashing);
    assert_eq!(run.status, 1);
    let breach = "slot 2: a -> b and c -> b cannot both be active";
    assert_contains(&run.stdout, breach);
}

/// The kind of the first reason against the saved plan.
fn first_breach(network: &str, saved: &str) -> Value {
    let outcome = piped(&["check", "-", saved, "--json"], network).json();
    outcome["reasons"][0]["kind"].clone()
}

#[test]
fn a_saved_plan_is_judged_against_the_file_as_it_is_now() {
    let folder = Folder::new();
    let saved = folder.plan_of_two_hops();
    assert_eq!(first_breach(TWO_HOPS, &saved), Value::Null);
    for (before, after, kind) in [
        ("deadline: 10", "deadline: 4", "late"),
        ("rate: 9", "rate: 9.01", "unstable"),
        ("name: video", "name: film", "missing-flow"),
        ("capacity: 100", "capacity: 35", "capacity"),
    ] {
        assert_eq!(first_breach(&TWO_HOPS.replace(before, after), &saved), kind);
    }
}

#[test]
fn bad_input_exits_with_2_and_prints_no_result() {
    for run in [
        piped(&["check", "-"], "links: 5"),
        ptss(&["check", "configs/site.yaml"]),
        ptss(&["plan", "no-such.yaml"]),
    ] {
        assert_eq!(run.status, 2);
        assert_eq!(run.stdout, "");
        assert!(!run.stderr.is_empty());
    }
}

#[test]
fn a_trace_has_a_row_for_each_slot_and_hop() {
    let network = TWO_HOPS.replace("name: video", "name: =x");
    let run = piped(&["trace", "-", "--flow", "=x", "--slots", "2"], network);
    let expected = "slot,flow,hop,from,to,active,queue,flow_queue,limit
0,'=x,1,a,b,1,9,9,90
0,'=x,2,b,c,0,0,9,90
1,'=x,1,a,b,0,9,18,90
1,'=x,2,b,c,1,9,18,90
";
    assert_eq!(run.status, 0);
    assert_eq!(run.stdout, expected);
}
