//! What the commands show of routes that the planner chooses.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::*;

/// A relay is busy for 60% of the slots with one flow, so each flow needs its own.
const DIAMOND: &str = "capacity: 100
links: [[a, m1], [m1, z], [a, m2], [m2, z]]
flows:
  - {name: v1, from: a, to: z, rate: 30, deadline: 100}
  - {name: v2, from: a, to: z, rate: 30, deadline: 100}
";

/// The direct link cannot carry the flow, so it has to take the relay.
const DETOUR: &str = "routing: planned
capacity: 100
max_frame: 4
links: [{from: a, to: z, capacity: 10}, [a, m], [m, z]]
flows: [{name: video, from: a, to: z, rate: 30, deadline: 20}]
";

fn planned(network: &str) -> String {
    format!("routing: planned\n{network}")
}

fn on(network: &str, line: &str) -> Run {
    piped(&words(line), network)
}

const BY_LESS_TRAFFIC: [&str; 3] = ["lower-rates", "drop-flows", "scale-rates"];

fn kinds_of_ways_out(outcome: &Value) -> Vec<&str> {
    let ways = items(&outcome["ways_out"]).iter();
    ways.map(|way| way["kind"].as_str().unwrap()).collect()
}

#[test]
fn the_first_way_out_is_to_plan_the_routes() {
    let outcome = on(DIAMOND, "plan - --json").json();
    assert_eq!(outcome["verdict"], "impossible");
    assert_eq!(kinds_of_ways_out(&outcome)[0], "plan-routes");

    let folder = Folder::new();
    let saved = folder.file("plan.json", outcome["ways_out"][0]["plan"].to_string());
    assert_eq!(piped(&["check", "-", &saved], planned(DIAMOND)).status, 0);

    // Eight tries of the direct link bring 57% of the packets.
    let lossy = "service: cells
links: [{from: a, to: z, pdr: 0.1}, [a, m], [m, z]]
flows: [{name: level, from: a, to: z, period: 20, deadline: 40}]
";
    let outcome = on(lossy, "plan - --json --effort 0.1").json();
    assert_eq!(kinds_of_ways_out(&outcome)[0], "plan-routes");
}

#[test]
fn given_routes_stay_even_where_they_are_in_the_way() {
    let given = "route: [a, m1, z]";
    let one = DIAMOND.replacen("from: a, to: z", given, 1);
    let plan = &on(&one, "plan - --json").json()["ways_out"][0]["plan"];
    assert_eq!(plan["flows"][0]["route"], json!(["a", "m1", "z"]));
    assert_eq!(
        plan["planned_routes"],
        json!({"flows": 1, "off_shortest": ["v2"]})
    );

    let both = DIAMOND.replace("from: a, to: z", given);
    let outcome = on(&both, "plan - --json").json();
    assert_eq!(kinds_of_ways_out(&outcome), BY_LESS_TRAFFIC);
}

#[test]
fn the_other_ways_out_use_all_routes() {
    // Three flows need 120% of the slots of `a`, and two fit only with a relay each.
    let spare = "  - {name: spare, from: a, to: z, rate: 60, deadline: 100, priority: -1}\n";
    let outcome = on(&(planned(DIAMOND) + spare), "plan - --json --effort 0.2").json();
    assert_eq!(kinds_of_ways_out(&outcome), BY_LESS_TRAFFIC);
    assert_eq!(outcome["ways_out"][0]["rates"][0]["flow"], "spare");
    assert_eq!(outcome["ways_out"][1]["flows"], json!(["spare"]));
    // With 60 through each relay, 5/6 is the most. One relay alone allows half of that.
    let scale = outcome["ways_out"][2]["scale"]["value"].as_f64().unwrap();
    assert!((0.7..=5.0 / 6.0).contains(&scale), "{scale}");
}

#[test]
fn lower_rates_are_found_far_below_the_limit_for_split_flows() {
    // Split over ten relays, the flow could keep its rate. One relay carries a tenth of it.
    let mut network = String::from("routing: planned\ncapacity: 10\ninterference: none\nlinks:\n");
    for relay in 0..10 {
        network += &format!("  - [a, m{relay}]\n  - [m{relay}, z]\n");
    }
    network += "flows: [{name: video, from: a, to: z, rate: 100, deadline: 100}]";
    let outcome = on(&network, "plan - --json --effort 0.1").json();
    assert_eq!(outcome["ways_out"][0]["scale"]["exact"], "1/10");
}

#[test]
fn reports_name_the_chosen_routes_and_limit_their_claims_to_them() {
    let report = on(DETOUR, "plan -").stdout;
    assert_contains(
        &report,
        "planned for 1 flow; 1 differs from the shortest: video",
    );
    assert_contains(&report, "a > m > z");
    assert_contains(&report, "lower bound of 120 on the chosen routes");

    let exact = on(DETOUR, "plan - --method exact").stdout;
    assert_contains(
        &exact,
        "optimal for frames of up to 4 slots on the chosen routes",
    );
    let ptss = on(DETOUR, "plan - --method ptss").stdout;
    assert_contains(&ptss, "PTSS chooses no routes");

    let fixed = on(TWO_HOPS, "plan -").stdout;
    assert!(!fixed.contains("routes"), "{fixed}");
}

#[test]
fn a_replan_counts_the_routes_that_it_moves() {
    let folder = Folder::new();
    let saved = folder.file("plan.json", on(DETOUR, "plan - --json").stdout);
    let again = piped(&["plan", "-", "--json", "--from", &saved], DETOUR);
    assert_eq!(again.json()["changes"]["routes"], 0);

    let other_relay = DETOUR.replace("[a, m], [m, z]", "[a, n], [n, z]");
    let moved = piped(&["plan", "-", "--from", &saved], other_relay);
    assert_contains(&moved.stdout, "removed), and 1 route\n");
}

#[test]
fn a_flows_bounds_are_on_its_chosen_route_and_the_rate_limit_on_any() {
    for line in ["bounds - --json", "bounds - --json --no-plan"] {
        let bounds = on(DETOUR, line).json();
        assert_eq!(bounds["flows"][0]["route"], json!(["a", "m", "z"]));
        assert_eq!(bounds["flows"][0]["max_rate"]["exact"], "50");
        // The relay carries 50 of the 30 that are asked for. The shortest route carries 10.
        assert!(bounds["rate_scale_limit"]["value"].as_f64().unwrap() > 1.666);
    }
    let report = on(DETOUR, "bounds - --flow video").stdout;
    assert_contains(&report, "any that the file allows");
    assert_eq!(report.matches("other routes, on which").count(), 2);
}

#[test]
fn each_output_carries_the_chosen_route() {
    for (line, part) in [
        ("export - --to svg", "video: a &gt; m &gt; z"),
        ("export - --to dot", "// Route of video: a > m > z"),
        ("export - --to lp", "h1 is m -> z"),
        ("export - --to yaml", "route: [a, m, z]"),
        ("trace -", ",video,2,m,z,"),
        ("simulate - --slots 100", "video"),
    ] {
        let run = on(DETOUR, line);
        assert_eq!(run.status, 0, "{line}: {}", run.stderr);
        assert_contains(&run.stdout, part);
    }
    // Sixty packets of the usual size would not fit a slot of EMANE's.
    let emane = on(&format!("packet: 100 B\n{DETOUR}"), "export - --to emane");
    assert_contains(&emane.stdout, "video: a &gt; m &gt; z");
    let written = on(&planned(DIAMOND), "export - --to yaml").stdout;
    assert_eq!(on(&written, "check -").status, 0);
}

#[test]
fn the_forwarding_tables_lead_each_flow_along_its_route() {
    for file in ["configs/site.yaml", "configs/tank-farm.yaml"] {
        let plan = ptss(&["plan", file, "--first", "--json"]).json();
        let mut hops = BTreeSet::new();
        for flow in items(&plan["flows"]) {
            for hop in items(&flow["route"]).windows(2) {
                let names = [&hop[0], &hop[1], &flow["name"]];
                hops.insert(names.map(|name| name.as_str().unwrap().to_owned()));
            }
        }

        let table = ptss(&["export", file, "--first", "--to", "csv"]).stdout;
        let mut entries = BTreeSet::new();
        for row in csv::Reader::from_reader(table.as_bytes()).into_records() {
            let row = row.unwrap();
            if &row[0] == "forwarding" {
                let [node, peer, flow] = [1, 4, 7].map(|column| row[column].to_owned());
                entries.insert([node, peer, flow]);
            }
        }
        assert_eq!(entries, hops);
    }
}

#[test]
fn new_files_leave_the_routes_to_the_planner() {
    for line in ["init -", "import tests/imports/yard.links.csv"] {
        assert_contains(&ptss(&words(line)).stdout, "\nrouting: planned");
    }
}
