//! A saved plan is judged, exported and compared as it is. No command contradicts one that holds.

use serde_json::{Value, json};

use crate::support::*;

/// Two links that are always active, and are not neighbours.
const APART: &str = "
capacity: 4
channels: 3
links: [[p, q], [r, s]]
flows:
  - {name: one, from: p, to: q, rate: 1, deadline: 1}
  - {name: two, from: r, to: s, rate: 1, deadline: 1}
";

fn neighbours() -> String {
    APART.replace("[r, s]]", "[r, s], [q, r]]")
}

fn saved_with(folder: &Folder, channels: Value) -> String {
    let mut plan = piped(&words("plan - --json"), APART).json();
    plan["channels"] = channels;
    folder.file("plan.json", plan.to_string())
}

fn kinds(document: &Value) -> Vec<&str> {
    let reasons = items(&document["reasons"]).iter();
    reasons
        .map(|reason| reason["kind"].as_str().unwrap())
        .collect()
}

#[test]
fn channels_are_judged_and_exported_as_they_are() {
    let folder = Folder::new();
    for broken in [
        json!([[2, 2]]),
        json!([[0, 3]]),
        json!([[0, null]]),
        json!([[1]]),
        json!([["x", 1]]),
    ] {
        let plan = saved_with(&folder, broken.clone());
        let checked = piped(&["check", "-", &plan, "--json"], neighbours()).json();
        assert_eq!(checked["verdict"], "violated", "{broken}");
        assert!(
            kinds(&checked).iter().all(|&kind| kind == "channels"),
            "{broken}"
        );
        let exported = piped(
            &["export", "-", "--to", "csv", "--plan", &plan],
            neighbours(),
        );
        assert_eq!((exported.status, exported.stdout.as_str()), (1, ""));
    }

    let plan = saved_with(&folder, json!([[2, 1]]));
    let export = |to| piped(&["export", "-", "--to", to, "--plan", &plan], neighbours());
    assert_contains(&export("csv").stdout, "timetable,p,0,send,q,2,");
    assert_contains(
        &export("yaml").stderr,
        "other channels than this plan has to 1 cell",
    );
    let plan = saved_with(&folder, Value::Null);
    assert_eq!(piped(&["check", "-", &plan], neighbours()).status, 0);
}

#[test]
fn a_replan_retunes_only_what_it_must_and_counts_that() {
    let folder = Folder::new();
    let plan = saved_with(&folder, json!([[2, 2]]));
    let replanned = piped(&["plan", "-", "--from", &plan, "--json"], neighbours()).json();
    assert_eq!(replanned["channels"], json!([[2, 0]]));
    assert_eq!(
        [
            &replanned["changes"]["slots"],
            &replanned["changes"]["retuned"]
        ],
        [1, 1]
    );
    assert_contains(
        &piped(&["plan", "-", "--from", &plan], neighbours()).stdout,
        "1 of 1 slot (0 activations added, 0 removed, 1 on another channel)",
    );
    let faster = APART.replacen("rate: 1", "rate: 2", 1);
    assert_contains(
        &piped(&["plan", "-", "--from", &plan], faster).stdout,
        "0 of 1 slot (0 activations added, 0 removed), and the slices of 1 flow",
    );
}

#[test]
fn a_cell_that_carries_another_flow_has_changed() {
    let with_offsets = |level: u64, valve: u64| {
        format!(
            "service: cells\nframe: 8\nlinks: [[m, gw]]\nflows:
  - {{name: level, from: m, to: gw, period: 8, deadline: 1, offset: {level}}}
  - {{name: valve, from: m, to: gw, period: 8, deadline: 1, offset: {valve}}}"
        )
    };
    let folder = Folder::new();
    let plan = folder.file(
        "plan.json",
        piped(&words("plan - --json"), with_offsets(1, 5)).stdout,
    );
    let swapped = piped(
        &["plan", "-", "--from", &plan, "--json"],
        with_offsets(5, 1),
    )
    .json();
    for (field, count) in [
        ("slots", 2),
        ("added", 0),
        ("removed", 0),
        ("reassigned", 2),
        ("offsets", 2),
    ] {
        assert_eq!(swapped["changes"][field], count, "{field}");
    }
}

#[test]
fn no_command_contradicts_a_plan_on_other_routes_than_the_shortest() {
    // A relay has time for one of the two flows, and the shortest routes both take the same one.
    let diamond = "links: [[s, u], [u, t], [s, v], [v, t], [x, y], [y, z], [x, z]]\nflows:
  - {name: one, from: s, to: t, period: 2, deadline: 40}
  - {name: two, from: s, to: t, period: 2, deadline: 40}
  - {name: far, from: x, to: y, period: 20, deadline: 40}\n";
    for service in ["capacity: 1", "service: cells"] {
        let network = format!("{diamond}{service}\n");
        assert_eq!(
            piped(&words("plan - --json"), &network).json()["verdict"],
            "impossible"
        );
        let folder = Folder::new();
        let planned = piped(
            &words("plan - --json"),
            format!("{network}routing: planned"),
        );
        let plan = folder.file("plan.json", &planned.stdout);
        assert_eq!(piped(&["check", "-", &plan], &network).status, 0);

        for flags in [
            "",
            "--method ptss",
            "--method round-robin",
            "--time-limit 0.000001",
        ] {
            let line = format!("plan - --json --from {plan} {flags}");
            let replanned = piped(&words(&line), &network).json();
            assert_eq!(replanned["verdict"], "guaranteed", "{service} {flags}");
            if !flags.contains("--method") {
                assert_eq!(
                    replanned["schedule"],
                    planned.json()["schedule"],
                    "{service} {flags}"
                );
            }
        }
        if service != "service: cells" {
            let program = piped(&["export", "-", "--to", "lp", "--from", &plan], &network);
            assert_eq!(program.status, 0, "{}", program.stderr);
        }
        let more = network.replace(
            "flows:",
            "flows:\n  - {name: new, from: z, to: y, period: 20, deadline: 40}",
        );
        assert_eq!(piped(&["plan", "-", "--from", &plan], &more).status, 0);
        let by_turns = format!("plan - --json --from {plan} --method round-robin");
        assert_ne!(
            piped(&words(&by_turns), &more).json()["verdict"],
            "impossible"
        );

        let survey = piped(&["failures", "-", "--plan", &plan, "--json"], &network).json();
        let mut failures = items(&survey["failures"]).iter();
        let detour = failures
            .find(|failure| failure["link"] == json!(["x", "y"]))
            .unwrap();
        assert_eq!(
            (&detour["verdict"], &detour["dropped"]),
            (&json!("guaranteed"), &json!([]))
        );
    }
}

#[test]
fn replan_sets_the_files_own_trips_aside() {
    // One trip in 8 slots is too few for a packet every 4.
    let network = "service: cells\nframe: 8\nlinks: [[m, gw]]
flows: [{name: level, from: m, to: gw, period: 4, deadline: 8, trips: [[[0]]]}]";
    for command in ["trace", "simulate"] {
        let run = |flags| piped(&words(&format!("{command} - --slots 16 {flags}")), network);
        assert_eq!([run("").status, run("--replan").status], [1, 0]);
    }
}
