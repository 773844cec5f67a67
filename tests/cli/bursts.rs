//! Every output for periods and bursts, and the warning about a fluid that is late as packets.

use serde_json::{Value, json};

use crate::support::{Folder, Run, assert_contains, items, piped, words};

/// A batch of 3 that arrives in slot 1 leaves `a` in slots 4, 8 and 12, and `b` a slot later each:
/// a delay of 13, with 3 queued at `a` and 1 at `b`.
const BATCHES: &str = "\
capacity: 10
links: [[a, b], [b, c], [c, d]]
flows: [{name: scan, from: a, to: c, period: 20, packets: 3, deadline: 13, slices: 1}]
schedule: [[a -> b], [b -> c], [], []]
";

/// As a fluid it takes 5 slots. A whole packet needs 5 turns of each hop, and takes 21.
const FLUID: &str = "\
slot: 2 ms
packet: 100 B
capacity: 10
links: [[a, b], [b, c]]
flows: [{name: alarm, from: a, to: c, rate: 1/20, deadline: 20 ms, slices: 1/5}]
schedule: [[a -> b], [b -> c], [], []]
";
const WARNING: &str = "alarm would take 42 ms, against a deadline of 20 ms: write `period: 40 ms`";

fn ptss(line: &str, network: &str) -> Run {
    piped(&words(line), network)
}

fn exact(rationals: &Value) -> Vec<&str> {
    let all = items(rationals).iter();
    all.map(|number| number["exact"].as_str().unwrap())
        .collect()
}

fn single_spaced(text: &str) -> String {
    words(text).join(" ")
}

#[test]
fn the_report_has_traffic_buffers_and_busy_shares() {
    let report = single_spaced(&ptss("check -", BATCHES).stdout);
    assert_contains(
        &report,
        "scan 3 packets every 20 slots 13 13 1 1 3 1 a > b > c",
    );
    assert_contains(&report, "b 50% 2 of 4 a 25% 1 of 4 c 25% 1 of 4 Schedule");
    assert_contains(&report, "air time 0.5 activations a slot");
}

#[test]
fn so_has_the_json() {
    let plan = ptss("check - --json", BATCHES).json();
    let flow = &plan["flows"][0];
    let source = json!([flow["rate"], flow["period"], flow["packets"], flow["burst"]]);
    assert_eq!(exact(&source), ["3/20", "20", "3", "0"]);
    assert_eq!(flow["worst_delay"], 13);
    assert_eq!(flow["worst_delay_is_bound"], false);
    assert_eq!(exact(&flow["greatest_queues"]), ["3", "1"]);
    assert_eq!(plan["nodes"][1]["name"], "b");
    assert_eq!(plan["nodes"][1]["busy_share"]["exact"], "1/2");
    assert_eq!(plan["airtime"]["exact"], "1/2");
}

#[test]
fn a_fluid_that_is_late_as_packets_is_never_passed_in_silence() {
    let report = ptss("check -", FLUID);
    assert_eq!(report.status, 0);
    assert_contains(&report.stdout, WARNING);

    let saved = ptss("check - --json", FLUID);
    assert_contains(&saved.stderr, WARNING);
    let plan = saved.json();
    assert_eq!(plan["verdict"], "guaranteed");
    assert_eq!(plan["flows"][0]["packet_delay"], 21);
    assert_eq!(plan["flows"][0]["late_as_packets"], true);

    let folder = Folder::new();
    let path = folder.file("plan.json", &saved.stdout);
    for target in ["csv", "emane", "dot", "svg", "yaml"] {
        let export = piped(&["export", "-", "--to", target, "--plan", &path], FLUID);
        assert_contains(&export.stderr, WARNING);
    }

    let in_time = ptss("check - --json", &FLUID.replace("20 ms", "42 ms"));
    assert_eq!(in_time.stderr, "");
    assert_eq!(in_time.json()["flows"][0]["late_as_packets"], false);
}

#[test]
fn a_name_in_the_warning_stays_inside_its_comment() {
    let network = FLUID.replace("alarm", r#""x\nevil -->""#);
    let dot = ptss("export - --to dot", &network).stdout;
    assert_contains(&dot, r"// Flow x\nevil");
    let xml = ptss("export - --to emane", &network).stdout;
    assert_eq!(xml.matches("-->").count(), 1, "{xml}");
}

#[test]
fn a_trace_passes_its_limit_exactly_when_the_flow_is_late() {
    let slots_over_limit = |network: &str| {
        let mut over = Vec::new();
        for row in ptss("trace -", network).stdout.lines().skip(1) {
            let cells: Vec<&str> = row.split(',').collect();
            let [slot, queued, limit] = [0, 7, 8].map(|at| cells[at].parse::<f64>().unwrap());
            if cells[2] == "1" && queued > limit {
                over.push(slot);
            }
        }
        over
    };
    assert!(slots_over_limit(BATCHES).is_empty());
    let late = BATCHES.replace("deadline: 13", "deadline: 12");
    assert_eq!(slots_over_limit(&late), [13.0]);
}

#[test]
fn the_csv_export_has_each_hops_buffer() {
    let folder = Folder::new();
    let path = folder.file("plan.json", ptss("check - --json", BATCHES).stdout);
    let table = piped(&["export", "-", "--to", "csv", "--plan", &path], BATCHES).stdout;
    assert_contains(&table, "scan,1,1,1,1,3\n");
    assert_contains(&table, "scan,2,1,1,1,1\n");
}

#[test]
fn no_upper_bound_of_a_fluid_is_claimed_for_batches() {
    // For a fluid of the same rate, Theorems 4 and 6 give 7 and 8, far under the true 13.
    let fluid = BATCHES.replace("period: 20, packets: 3", "rate: 3/20");
    let bounds = ptss("bounds - --json", &fluid).json();
    assert_eq!(bounds["flows"][0]["under_plan"]["delay_bound_by_frame"], 7);
    assert_eq!(bounds["flows"][0]["under_plan"]["delay_bound_by_gaps"], 8);
    assert_eq!(bounds["plan"]["meets_sufficient_conditions"], true);

    let bounds = ptss("bounds - --json --flow scan", BATCHES).json();
    let flow = &bounds["flows"][0];
    assert_eq!(flow["is_fluid"], false);
    assert_eq!(flow["under_plan"]["worst_delay"], 13);
    assert!(flow["under_plan"]["delay_bound_by_frame"].is_null());
    assert!(flow["under_plan"]["delay_bound_by_gaps"].is_null());
    assert!(flow["region"]["at_own_rate"].is_null());
    assert!(bounds["plan"]["meets_sufficient_conditions"].is_null());

    assert_contains(
        &ptss("bounds - --flow scan", &fluid).stdout,
        "inside the region",
    );
    let text = ptss("bounds - --flow scan", BATCHES).stdout;
    assert!(!text.contains("inside the region"), "{text}");
}

#[test]
fn the_papers_methods_say_that_they_are_about_a_fluid() {
    let loose = BATCHES.replace("deadline: 13", "deadline: 40");
    for line in [
        "bounds -",
        "plan - --method ptss",
        "plan - --method exact --effort 0.01",
        "export - --to lp",
    ] {
        assert_contains(&ptss(line, &loose).stdout, "about a fluid");
    }
    let plan = ptss("plan - --method ptss --json", &loose).json();
    assert_eq!(plan["verdict"], "guaranteed");
    assert!(plan["flows"][0]["delay_bound"].is_null());
    let plan = ptss("plan - --method exact --effort 0.01 --json", &loose).json();
    assert_eq!(plan["exact"]["status"], "best-found");
}
