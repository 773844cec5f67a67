//! `plan` and `headroom`.

use serde_json::json;

use crate::support::*;

const GRID: &str = include_str!("../../configs/grid.yaml");

#[test]
fn each_verdict_has_its_exit_status() {
    let cases = [
        ("configs/site.yaml", "auto", "guaranteed", 0),
        ("configs/grid.yaml", "ptss", "guaranteed", 0),
        ("configs/grid.yaml", "round-robin", "guaranteed", 0),
        ("configs/site.yaml", "round-robin", "not-found", 1),
        ("configs/overloaded.yaml", "ptss", "impossible", 1),
    ];
    for (file, method, verdict, status) in cases {
        let run = ptss(&["plan", file, "--method", method, "--first", "--json"]);
        assert_eq!(
            (&run.json()["verdict"], run.status),
            (&json!(verdict), status),
            "{file} {method}"
        );
        assert_eq!(run.json()["schedule"].is_null(), status == 1);
    }
}

#[test]
fn a_file_with_no_flows_is_guaranteed() {
    for method in ["auto", "ptss", "ptss-gm", "round-robin", "exact"] {
        let run = piped(
            &["plan", "-", "--method", method, "--json"],
            "capacity: 1\nframe: 2\nlinks: [[a, b]]",
        );
        assert_eq!(
            (run.status, &run.json()["schedule"]),
            (0, &json!([[], []])),
            "{method}"
        );
    }
}

#[test]
fn one_thread_and_several_give_the_same_bytes() {
    for deadline in ["deadline: 60", "deadline: 14", "deadline: 11"] {
        let on = |threads: &str| {
            let mut command = command(&["plan", "-", "--json", "--seed", "5", "--effort", "0.03"]);
            command.env("RAYON_NUM_THREADS", threads);
            run(command, GRID.replace("deadline: 60", deadline)).stdout
        };
        let alone = on("1");
        assert!(
            alone.contains("\"verdict\"") && alone == on("2") && alone == on("5"),
            "{deadline}"
        );
    }
}

#[test]
fn a_plan_from_a_saved_plan_reports_its_changes() {
    let folder = Folder::new();
    let saved = folder.file(
        "plan.json",
        ptss(&["plan", "configs/grid.yaml", "--first", "--json"]).stdout,
    );
    let again = ptss(&["plan", "configs/grid.yaml", "--from", &saved, "--json"]).json();
    assert_eq!(
        (&again["changes"]["slots"], &again["verdict"]),
        (&json!(0), &json!("guaranteed"))
    );
}

#[test]
fn a_way_out_carries_a_plan_that_check_accepts() {
    let folder = Folder::new();
    let ways = ptss(&["plan", "configs/overloaded.yaml", "--json"]).json()["ways_out"].clone();
    let drop = ways
        .as_array()
        .unwrap()
        .iter()
        .find(|way| way["kind"] == "drop-flows")
        .unwrap();
    assert_eq!(drop["flows"], json!(["backup"]));
    let without = include_str!("../../configs/overloaded.yaml")
        .replace("name: backup,", "name: backup, enabled: false,");
    assert_eq!(
        piped(
            &[
                "check",
                "-",
                &folder.file("plan.json", drop["plan"].to_string())
            ],
            without
        )
        .status,
        0
    );
}

#[test]
fn a_time_limit_that_cuts_in_is_reported() {
    let plan = ptss(&["plan", "configs/grid.yaml", "--time-limit", "0", "--json"]).json();
    assert_eq!(
        (&plan["verdict"], &plan["cut_short"]),
        (&json!("not-found"), &json!(true))
    );
}

#[test]
fn headroom_of_one_flow_lies_within_its_proved_limit() {
    // The alarm needs a seventh of b's slots on each of its hops, for a deadline of 8. The video's
    // two hops share the rest.
    let text = include_str!("../../configs/two-hops.yaml").replace("deadline: 10", "deadline: 8");
    let room = piped(
        &[
            "headroom", "-", "--flow", "video", "--effort", "0.1", "--json",
        ],
        text,
    )
    .json();
    let [found, limit] =
        ["rate_scale", "rate_scale_limit"].map(|key| room[key]["value"].as_f64().unwrap());
    assert!(
        (limit - 5.0 / 14.0 * 100.0 / 9.0).abs() < 0.002 && 3.0 < found && found <= limit,
        "{room}"
    );
}
