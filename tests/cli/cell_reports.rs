//! A plan of cells in the report, in JSON and in the exports. The figures are worked out by hand.

use serde_json::json;

use crate::support::*;

/// The mote's trip runs past the end of the frame. It delivers 1 − 0.2³ = 0.992. A packet that just
/// misses slot 8 arrives in slot 23, which makes 15 slots.
const RELAY: &str = "
service: cells
slot: 10 ms
frame: 10
reserved_slots: [0]
reliability: 0.99
links: [{from: mote, to: relay, pdr: 0.8}, [relay, gw]]
flows:
  - {name: level, from: mote, to: gw, period: 20, deadline: 15, trips: [[[8, 9, 11], [13]]]}
  - {name: valve, from: gw, to: relay, period: 10, deadline: 5, offset: 4, trips: [[[5]]]}
  - {name: own, from: relay, to: gw, period: 10, deadline: 30, trips: [[[6]]]}
";

/// The report with single spaces between its words.
fn report(arguments: &str, network: &str) -> String {
    words(&piped(&words(arguments), network).stdout).join(" ")
}

fn export(network: &str, target: &str) -> Run {
    let folder = Folder::new();
    let checked = piped(&["check", "-", "--json"], network);
    let saved = folder.file("plan.json", checked.stdout);
    piped(&["export", "-", "--to", target, "--plan", &saved], network)
}

#[test]
fn the_report_says_what_is_guaranteed_and_what_it_costs() {
    let report = report("check -", RELAY);
    for part in [
        "GUARANTEED: every packet that arrives is on time, and at least the stated share arrives \
         if tries fail independently",
        "Real losses come in runs",
        "cells 6 in 3 trips",
        "air time 60 cells a second",
        "level 1 packet every 200 ms 150 ms 150 ms 99.2% 99% 1 3 1 1 mote > relay > gw",
        "valve 1 packet every 100 ms slot 4 20 ms 50 ms 100% 99% 1 1 1 gw > relay",
        "relay 60% 6 2 4 2",
        "0 reserved 1 mote -> relay (level) 2 idle 3 relay -> gw (level)",
        "6 relay -> gw (own)",
    ] {
        assert_contains(&report, part);
    }
    assert!(!report.contains("slices"));
}

#[test]
fn a_saved_plan_holds_the_trips_and_is_judged_again() {
    let checked = piped(&["check", "-", "--json"], RELAY);
    let plan = checked.json();
    assert_eq!(plan["service"], "cells");
    assert!(plan["total_slice_width"].is_null());
    let level = &plan["flows"][0];
    assert_eq!(level["trips"], json!([[[8, 9, 11], [13]]]));
    assert_eq!(level["tries"], json!([3, 1]));
    assert_eq!(
        level["reliability"],
        json!({"value": 0.992, "exact": "124/125"})
    );
    assert!(level["offset"].is_null());
    assert_eq!(plan["flows"][1]["offset"], 4);
    let relay = &plan["nodes"][1];
    assert_eq!(relay["duty_cycle"]["exact"], "3/5");
    assert_eq!([&relay["cells"], &relay["neighbours"]], [6, 2]);

    let folder = Folder::new();
    let saved = folder.file("plan.json", checked.stdout);
    let left_to_the_plan = RELAY.replace("offset: 4", "offset: auto");
    let again = piped(&["check", "-", &saved, "--json"], left_to_the_plan).json();
    assert_eq!(again, plan);

    let worse = piped(
        &["check", "-", &saved, "--json"],
        RELAY.replace("0.8", "0.7"),
    );
    assert_eq!(worse.status, 1);
    assert_eq!(worse.json()["reasons"][0]["kind"], "unreliable");
}

#[test]
fn saved_trips_that_make_no_sense_are_refused_or_violated() {
    let folder = Folder::new();
    let mut plan = piped(&["check", "-", "--json"], RELAY).json();
    for (trips, status) in [
        (json!([[[-1]]]), 2),
        (json!([[[u64::MAX]]]), 2),
        (json!([8]), 2),
        (json!([]), 1),
        (json!([[]]), 1),
        (json!([[[], []]]), 1),
        (json!([[[9, 8], [3], [4]]]), 1),
    ] {
        plan["flows"][0]["trips"] = trips;
        let saved = folder.file("plan.json", plan.to_string());
        assert_eq!(piped(&["check", "-", &saved], RELAY).status, status);
        assert_eq!(
            piped(&["check", "-", &saved, "--json"], RELAY).status,
            status
        );
    }
}

#[test]
fn the_exports_name_each_flow_and_mark_reserved_slots() {
    let csv = export(RELAY, "csv").stdout;
    assert_contains(&csv, "timetable,mote,1,send,relay,0,10,level,1,1,3,,,\n");
    assert_contains(&csv, "timetable,gw,6,receive,relay,0,10,own,1,1,1,,,\n");
    assert_contains(&csv, "tries,gw,,,relay,,,valve,1,,,1,4,1\n");
    assert_contains(&csv, "reserved,,0,,,,10,");

    let dot = export(RELAY, "dot").stdout;
    assert_contains(
        &dot,
        r#""relay" -> "gw" [label="level: slot 3\nown: slot 6"]"#,
    );
    assert_contains(&dot, "reserved: slot 0");

    let svg = export(RELAY, "svg").stdout;
    assert_contains(&svg, "relay -&gt; gw (level)");
    assert_contains(&svg, "relay -&gt; gw (own)");
    assert_eq!(svg.matches(r#"class="turn""#).count(), 6);
    assert_eq!(svg.matches(r#"class="reserved""#).count(), 1);
}

#[test]
fn a_flow_name_stays_text() {
    let network = RELAY.replace("name: own", r#"name: '="<&\'"#);
    assert_contains(&export(&network, "csv").stdout, r#""'=""<&\""#);
    assert_contains(&export(&network, "dot").stdout, r#"=\"<&amp;\\: slot 6"#);
    roxmltree::Document::parse(&export(&network, "svg").stdout).unwrap();
}

#[test]
fn the_yaml_export_holds_the_trips_of_the_plan() {
    let folder = Folder::new();
    let checked = piped(&["check", "-", "--json"], RELAY);
    let saved = folder.file("plan.json", &checked.stdout);
    let without_trips = RELAY.replace(", trips: [[[8, 9, 11], [13]]]", "");
    let written = piped(
        &["export", "-", "--to", "yaml", "--plan", &saved],
        without_trips,
    );
    assert_eq!(
        piped(&["check", "-", "--json"], written.stdout).json(),
        checked.json()
    );
}

#[test]
fn what_is_about_slices_says_so() {
    for target in ["emane", "lp"] {
        let refused = piped(&["export", "-", "--to", target], RELAY);
        assert_eq!(refused.status, 2);
        assert_contains(&refused.stderr, "`service: slices`");
    }
    let report = report("bounds - --flow level", RELAY);
    assert_contains(&report, "The paper's bounds are about slices");
    assert!(!report.contains("Theorem"));
    let bounds = piped(&["bounds", "-", "--json"], RELAY).json();
    assert!(bounds["rate_scale_limit"].is_null());
    assert_eq!(bounds["flows"], json!([]));
    assert!(!RELAY.parse::<ptss::Network>().unwrap().bounds().apply());
}

#[test]
fn slices_say_that_they_do_not_plan_for_losses() {
    let lossy = "
        capacity: 1
        links: [{from: a, to: b, pdr: 0.9}]
        flows: [{name: f, from: a, to: b, rate: 1/4, deadline: 9}]
        schedule: [[a -> b]]";
    let note = "The `pdr` of 1 link in use is not planned for";
    assert_contains(&report("check -", lossy), note);
    assert_contains(&export(lossy, "csv").stderr, note);
    assert!(!report("check -", &lossy.replace("0.9", "1")).contains("pdr"));
}
