//! `simulate`, `trace` and the export to TSCH-Sim, under cells.

use serde_json::{Value, json};

use crate::support::*;

/// Two tries at the lossy hop deliver 3 packets in 4, in slot 5 of each frame.
const RELAY: &str = r#"
service: cells
frame: 10
reliability: 0.7
nodes: {gw: {id: 7}}
links: [{from: mote, to: relay, pdr: 0.5, directed: true}, [relay, gw]]
flows:
  - {name: "*/ `${x}` \"\\", from: mote, to: gw, period: 10, deadline: 5, offset: 1,
     trips: [[[2, 3], [5]]]}
"#;
const NAME: &str = "*/ `${x}` \"\\";

#[test]
fn a_trace_has_the_losses_that_a_simulation_counts() {
    let simulated = piped(&words("simulate - --slots 4000 --seed 5 --json"), RELAY).json();
    let flow = &simulated["flows"][0];
    let lost = flow["lost"].as_u64().unwrap();
    assert!((70..130).contains(&lost), "{flow}");
    assert_eq!(flow["sent"], 400);
    assert_eq!(flow["reliability"]["exact"], "3/4");
    assert_eq!(flow["delays"], json!([[5, 400 - lost]]));
    assert_eq!(flow["guaranteed_delay"], 5);
    assert_eq!(flow["tries"][1], 400 - lost);

    let trace = piped(&words("trace - --slots 4000 --seed 5"), RELAY).stdout;
    let count = |ending| trace.lines().filter(|line| line.ends_with(ending)).count() as u64;
    assert_eq!(count(",mote,relay,1,1,1,2,dropped,"), lost);
    assert_eq!(count(",relay,gw,1,1,1,1,delivered,5"), 400 - lost);
}

#[test]
fn the_report_sets_delivery_beside_the_plan() {
    let report = piped(&["simulate", "-"], RELAY).stdout;
    for part in [
        "none of them late",
        " 75% ",
        " of 3",
        "Real losses come in runs",
    ] {
        assert_contains(&report, part);
    }
    let shared = piped(&words("simulate - --queues shared"), RELAY).stdout;
    assert_contains(&shared, "This is no guarantee");
}

#[test]
fn tsch_sim_gets_the_links_the_cells_and_names_as_text() {
    let folder = Folder::new();
    let plan = folder.file("plan.json", piped(&words("check - --json"), RELAY).stdout);
    let out = folder.path("out");
    let run = piped(
        &[
            "export", "-", "--to", "tsch-sim", "--plan", &plan, "-o", &out,
        ],
        RELAY,
    );
    assert_eq!(run.status, 0, "{}", run.stderr);

    let config: Value = serde_json::from_str(&read(folder.path("out/config.json"))).unwrap();
    let back = json!({"FROM_ID": 2, "TO_ID": 1, "LINK_QUALITY": 0.5});
    assert!(items(&config["CONNECTIONS"]).contains(&back));
    assert_eq!(config["NODE_TYPES"][1]["START_ID"], 7);

    let script = read(folder.path("out/script.js"));
    assert_contains(&script, "[2,0,1,2],\n    [3,0,1,2],\n    [5,0,2,7],\n");
    let named: Vec<&str> = script
        .lines()
        .filter(|line| line.contains("${x}"))
        .collect();
    assert_eq!(named.len(), 1);
    let flow: Value = serde_json::from_str(named[0].trim_end_matches(',')).unwrap();
    assert_eq!(flow["name"], NAME);
    assert_eq!(
        [&flow["tries"], &flow["starts"]],
        [&json!([2, 1]), &json!([2])]
    );
}

#[test]
fn tsch_sim_is_refused_slices() {
    let folder = Folder::new();
    let arguments = ["export", "-", "--to", "tsch-sim", "-o", &folder.path("out")];
    let run = piped(&arguments, two_hops_with_deadline(10));
    assert_eq!(run.status, 2);
    assert_contains(&run.stderr, "`service: cells`");
}
