//! `plan` and `headroom`.

use serde_json::json;

use crate::support::*;

const GRID: &str = include_str!("../../configs/grid.yaml");
const OVERLOADED: &str = include_str!("../../configs/overloaded.yaml");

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
        let outcome = run.json();
        assert_eq!(outcome["verdict"], verdict, "{file} {method}");
        assert_eq!(run.status, status, "{file} {method}");
        assert_eq!(outcome["schedule"].is_null(), status == 1);
    }
}

#[test]
fn a_file_with_no_flows_is_guaranteed() {
    let network = "capacity: 1\nframe: 2\nlinks: [[a, b]]";
    for method in ["auto", "ptss", "ptss-gm", "round-robin", "exact"] {
        let run = piped(&["plan", "-", "--method", method, "--json"], network);
        assert_eq!(run.status, 0, "{method}");
        assert_eq!(run.json()["schedule"], json!([[], []]), "{method}");
    }
}

fn plan_on_threads(network: &str, threads: usize) -> String {
    let mut command = command(&words("plan - --json --seed 5 --effort 0.03"));
    command.env("RAYON_NUM_THREADS", threads.to_string());
    run(command, network).stdout
}

#[test]
fn one_thread_and_several_give_the_same_bytes() {
    for deadline in ["deadline: 60", "deadline: 14", "deadline: 11"] {
        let network = GRID.replace("deadline: 60", deadline);
        let alone = plan_on_threads(&network, 1);
        assert_contains(&alone, "\"verdict\"");
        assert_eq!(plan_on_threads(&network, 2), alone, "{deadline}");
        assert_eq!(plan_on_threads(&network, 5), alone, "{deadline}");
    }
}

#[test]
fn a_plan_from_a_saved_plan_reports_its_changes() {
    let folder = Folder::new();
    let first = ptss(&["plan", "configs/grid.yaml", "--first", "--json"]);
    let saved = folder.file("plan.json", first.stdout);
    let again = ptss(&["plan", "configs/grid.yaml", "--from", &saved, "--json"]).json();
    assert_eq!(again["changes"]["slots"], 0);
    assert_eq!(again["verdict"], "guaranteed");
}

#[test]
fn a_way_out_carries_a_plan_that_check_accepts() {
    let outcome = ptss(&["plan", "configs/overloaded.yaml", "--json"]).json();
    let ways = items(&outcome["ways_out"]);
    let dropping = ways.iter().find(|way| way["kind"] == "drop-flows").unwrap();
    assert_eq!(dropping["flows"], json!(["backup"]));

    let folder = Folder::new();
    let saved = folder.file("plan.json", dropping["plan"].to_string());
    let without = OVERLOADED.replace("name: backup,", "name: backup, enabled: false,");
    assert_eq!(piped(&["check", "-", &saved], without).status, 0);
}

#[test]
fn a_lower_rate_has_the_period_that_the_file_needs() {
    let network = "capacity: 10\nlinks: [[a, b]]\nflows:
  - {name: scan, from: a, to: b, period: 2, packets: 30, deadline: 50}
  - {name: log, from: a, to: b, rate: 0.1, deadline: 50}";
    let outcome = piped(&["plan", "-", "--json", "--effort", "0.1"], network).json();
    let way = &outcome["ways_out"][0];
    assert_eq!(way["kind"], "lower-rates");
    // A period of 3 would leave the log nothing.
    let message = "lower 1 rate: scan from a period of 2 to 3.1";
    assert_eq!(way["message"], message);
    assert_eq!(way["rates"][0]["period"]["exact"], "31/10");
    assert_eq!(way["rates"][0]["rate"]["exact"], "300/31");

    let folder = Folder::new();
    let saved = folder.file("plan.json", way["plan"].to_string());
    let slower = network.replace("period: 2", "period: 3.1");
    assert_eq!(piped(&["check", "-", &saved], slower).status, 0);
}

#[test]
fn a_time_limit_that_cuts_in_is_reported() {
    let outcome = ptss(&["plan", "configs/grid.yaml", "--time-limit", "0", "--json"]).json();
    assert_eq!(outcome["verdict"], "not-found");
    assert_eq!(outcome["cut_short"], true);
}

#[test]
fn headroom_of_one_flow_lies_within_its_proved_limit() {
    let arguments = words("headroom - --flow video --effort 0.1 --json");
    let room = piped(&arguments, two_hops_with_deadline(8)).json();
    let found = room["rate_scale"]["value"].as_f64().unwrap();
    let limit = room["rate_scale_limit"]["value"].as_f64().unwrap();

    // The alarm needs a seventh of b's slots on each of its hops, for a deadline of 8. The video's
    // two hops share the rest.
    let by_hand = 5.0 / 14.0 * 100.0 / 9.0;
    assert!((limit - by_hand).abs() < 0.002, "{room}");
    assert!(3.0 < found && found <= limit, "{room}");
}
