//! `check` and `trace`.

use serde_json::json;

use crate::support::*;

const TWO_HOPS: &str = include_str!("../../configs/two-hops.yaml");

#[test]
fn the_files_own_schedule_gets_its_least_slices() {
    let run = ptss(&["check", "configs/two-hops.yaml", "--json"]);
    let plan = run.json();
    assert_eq!(
        (run.status, &plan["verdict"], &plan["method"]),
        (0, &json!("guaranteed"), &json!("given"))
    );
    assert_eq!(
        plan["schedule"],
        json!([[["a", "b"]], [["b", "c"]], [["c", "b"]], [["b", "a"]]])
    );
    assert_eq!(
        plan["total_slice_width"],
        json!({"value": 80, "exact": "80"})
    );
    assert_eq!(plan["flows"][1]["worst_delay"], 5);
}

#[test]
fn a_clash_names_the_slot_and_both_links() {
    let run = piped(
        &["check", "-"],
        TWO_HOPS.replace("- [c -> b]", "- [c -> b, a -> b]"),
    );
    assert_eq!(run.status, 1);
    assert!(
        run.stdout
            .contains("slot 2: a -> b and c -> b cannot both be active"),
        "{}",
        run.stdout
    );
}

#[test]
fn a_saved_plan_is_judged_against_the_file_as_it_is_now() {
    let folder = Folder::new();
    let saved = folder.file(
        "plan.json",
        ptss(&["check", "configs/two-hops.yaml", "--json"]).stdout,
    );
    let kind = |text: String| {
        piped(&["check", "-", &saved, "--json"], text).json()["reasons"][0]["kind"].clone()
    };
    assert_eq!(kind(TWO_HOPS.into()), json!(null));
    assert_eq!(
        kind(TWO_HOPS.replace("deadline: 10", "deadline: 4")),
        "late"
    );
    assert_eq!(kind(TWO_HOPS.replace("rate: 9", "rate: 9.01")), "unstable");
    assert_eq!(
        kind(TWO_HOPS.replace("name: video", "name: film")),
        "missing-flow"
    );
    assert_eq!(
        kind(TWO_HOPS.replace("capacity: 100", "capacity: 35")),
        "capacity"
    );
}

#[test]
fn bad_input_exits_with_2_and_prints_no_result() {
    for run in [
        piped(&["check", "-"], "links: 5"),
        ptss(&["check", "configs/site.yaml"]),
        ptss(&["plan", "no-such.yaml"]),
    ] {
        assert_eq!((run.status, run.stdout.as_str()), (2, ""));
        assert!(!run.stderr.is_empty());
    }
}

#[test]
fn a_trace_has_a_row_for_each_slot_and_hop() {
    let run = piped(
        &["trace", "-", "--flow", "=x", "--slots", "2"],
        TWO_HOPS.replace("name: video", "name: =x"),
    );
    let expected = "slot,flow,hop,from,to,active,queue,flow_queue,limit
0,'=x,1,a,b,1,9,9,90
0,'=x,2,b,c,0,0,9,90
1,'=x,1,a,b,0,9,18,90
1,'=x,2,b,c,1,9,18,90
";
    assert_eq!((run.status, run.stdout.as_str()), (0, expected));
}
